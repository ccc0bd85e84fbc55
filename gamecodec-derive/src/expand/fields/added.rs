//! The code of the fields with `since`. Unless their owner is extensible, each function leaves things as they are.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::{Fields, label, variable};
use crate::additions::field_keys;
use crate::expand::{Context, local};

impl Fields<'_> {
    /// Each field's key, if it is an addition.
    fn keys(&self) -> impl Iterator<Item = (usize, Option<TokenStream>)> {
        let private = &self.context.private;
        let spell = move |(since, slot): (u32, u32)| quote!(#private::Key(#since, #slot));
        field_keys(self.all).into_iter().map(move |key| key.map(spell)).enumerate()
    }

    /// The arguments that the encoder and the decoder share: which field, its game and its default.
    fn addition(&self, index: usize, key: &TokenStream, by_reference: bool) -> [TokenStream; 3] {
        let (Context { krate, name: owner, .. }, field) = (self.context, &self.all[index]);
        let (ty, name, position) = (field.ty, field.name(), self.position(index));
        let default = self.default(index, by_reference);
        [
            quote!((#key, #krate::Place::Field { owner: #owner, name: #name, index: #position })),
            self.game(index, by_reference).unwrap_or_else(|| quote!(#krate::games::Plain)),
            quote!(|| -> #ty { #default }),
        ]
    }

    /// What the encoder ends with.
    pub(super) fn encode_added(&self) -> TokenStream {
        let (Context { private, player, .. }, added) = (self.context, local("added"));
        if !self.is_extensible {
            return quote!(#private::Ok(()));
        }
        let steps = self.keys().filter_map(|(index, key)| {
            let ([which, plain, default], variable) = (self.addition(index, &key?, true), variable(index));
            let (before, game, after) = self.game_to_encode(index);
            let game = game.unwrap_or(plain);
            Some(quote! {
                #before
                #private::AddedFields::encode(#added, #player, #which, #game, #variable, #default)?;
                #after
            })
        });
        quote! {
            let #added = &mut #private::AddedFields::new();
            #(#steps)*
            #private::AddedFields::end(#added, #player)
        }
    }

    /// Decodes the fields after the original ones, in place or into new variables, and then gives `built`.
    pub(super) fn decode_added(&self, built: TokenStream, is_in_place: bool) -> TokenStream {
        if !self.is_extensible {
            return built;
        }
        let Context { private, player, .. } = self.context;
        let (unread, value, error) = (local("unread"), local("value"), local("error"));
        let label = label("added");
        let or_leave = |step: TokenStream| {
            quote!(match #step {
                #private::Ok(#value) => #value,
                #private::Err(#error) => break #label #private::Err(#error),
            })
        };
        let steps = self.keys().skip(self.original_count()).map(|(index, key)| {
            let (ty, variable) = (self.all[index].ty, variable(index));
            let addition = key.map(|key| self.addition(index, &key, is_in_place));
            match (addition, is_in_place) {
                (None, true) => self.reset(index),
                (None, false) => {
                    let default = self.default(index, false);
                    quote!(let #variable: #ty = #default;)
                }
                (Some(arguments), true) => {
                    let step = or_leave(quote!(#private::UnreadFields::decode_into(#unread, #player, #(#arguments,)* #variable)));
                    quote!(#step;)
                }
                (Some(arguments), false) => {
                    let value = or_leave(quote!(#private::UnreadFields::decode(#unread, #player, #(#arguments),*)));
                    quote!(let #variable: #ty = #value;)
                }
            }
        });
        let end = or_leave(quote!(#private::UnreadFields::end(#unread, #player)));
        quote!(#label: {
            let #unread = &mut #private::UnreadFields::new();
            #(#steps)*
            #end;
            #built
        })
    }

    /// The bounds of the additions, and of the bit that ends them.
    pub(super) fn added_bounds(&self) -> impl Iterator<Item = TokenStream> {
        let private = &self.context.private;
        let bounds = self.keys().filter_map(move |(index, key)| {
            let (key, bits) = (key?, self.known(index).max_bits);
            Some(quote!(#private::addition_bits(#key, #bits)))
        });
        bounds.chain(self.is_extensible.then(|| quote!(#private::Some(1))))
    }

    /// The game in which a shape spells a field's default, unless either depends on an earlier field.
    pub(super) fn game_of_default(&self, index: usize) -> Option<TokenStream> {
        let written = self.all[index].written_default();
        self.known(index).game.filter(|_| !written.is_some_and(|expr| self.depends(expr, index)))
    }

    /// `whole` has all the fields.
    pub(super) fn added_shape(&self, whole: TokenStream) -> TokenStream {
        let Context { private, scope, .. } = self.context;
        if !self.is_extensible {
            return whole;
        }
        let keys = self.keys().filter(|&(index, _)| self.all[index].skip.is_none()).map(|(index, key)| {
            let (Some(key), field) = (key, &self.all[index]) else { return quote!(#private::unkeyed()) };
            match self.game_of_default(index) {
                Some(game) => {
                    let (ty, default) = (field.ty, self.default(index, false));
                    quote!(#private::keyed_with_default::<#ty>(#key, #game, #default, #scope))
                }
                None => {
                    let text = field
                        .written_default()
                        .map(|expr| self.stored_text(expr, index))
                        .unwrap_or_default()
                        .into_token_stream();
                    quote!(#private::keyed(#key, #text))
                }
            }
        });
        quote!(#private::extensible_shape("fields", [#(#keys),*], #whole))
    }
}
