//! The code of the fields of a struct or a variant.

mod added;
mod describe;
#[cfg(feature = "key")]
mod key;
mod loss;
mod reuse;
mod shape;
mod transparent;

use std::collections::HashMap;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::Lifetime;
use syn::ext::IdentExt;
use syn::spanned::Spanned;

use super::game::{Builder, Known, Site};
use super::{Context, local};
use crate::ast::Field;
use crate::expr::Expr;

pub(super) struct Fields<'a> {
    context: &'a Context<'a>,
    all: &'a [Field<'a>],
    is_extensible: bool,
    /// Each field's position, by the name that expressions know it by.
    positions: HashMap<String, usize>,
}

/// The variable that holds a field: by reference in the encoder, and by value in the decoder.
fn variable(index: usize) -> Ident {
    local(&format!("field{index}"))
}

fn label(name: &str) -> Lifetime {
    Lifetime::new(&format!("'__{name}"), Span::mixed_site())
}

/// Where an error about a field's game points.
fn site(field: &Field<'_>) -> Site {
    field.rules.outermost().map_or_else(|| Site::of(field.ty), Site::of)
}

impl<'a> Fields<'a> {
    pub(super) fn new(context: &'a Context<'a>, all: &'a [Field<'a>], is_extensible: bool) -> Self {
        Self {
            context,
            all,
            is_extensible,
            positions: all.iter().enumerate().map(|(index, field)| (field.variable(), index)).collect(),
        }
    }

    fn encoded(&self) -> impl Iterator<Item = (usize, &'a Field<'a>)> {
        self.all.iter().enumerate().filter(|(_, field)| field.skip.is_none())
    }

    /// How many fields come before the first addition.
    fn original_count(&self) -> usize {
        self.all.iter().take_while(|field| field.since.is_none()).count()
    }

    /// The encoded fields that every version has.
    fn original(&self) -> impl Iterator<Item = (usize, &'a Field<'a>)> {
        self.encoded().filter(|(_, field)| field.since.is_none())
    }

    /// Whether there is nothing to encode.
    pub(super) fn is_empty(&self) -> bool {
        self.encoded().next().is_none() && !self.is_extensible
    }

    /// A few fields are likely to be inlined, and can then share a word with those before them.
    fn is_long(&self) -> bool {
        self.encoded().count() > 4 || !self.context.is_flat
    }

    /// The position of the field before `index` that `ident` names.
    fn earlier(&self, ident: &Ident, index: usize) -> Option<usize> {
        self.positions.get(&ident.unraw().to_string()).copied().filter(|&named| named < index)
    }

    /// The reference that `ident` stands for, if it names the type's context.
    fn given(&self, ident: &Ident) -> Option<&'a Ident> {
        self.context.given.as_ref().filter(|_| ident == "context")
    }

    /// Whether `ident` names what only the field at `index`, and not its shape, can know.
    fn is_variable(&self, ident: &Ident, index: usize) -> bool {
        self.earlier(ident, index).is_some() || self.given(ident).is_some() && !self.context.describes_given
    }

    fn depends(&self, expr: &Expr, index: usize) -> bool {
        expr.variables().iter().any(|(ident, _)| self.is_variable(ident, index))
    }

    /// An expression of the field at `index`, reading the earlier fields from their variables.
    fn resolve(&self, expr: &Expr, index: usize, by_reference: bool) -> TokenStream {
        expr.substitute(&mut |ident| {
            if let Some(given) = self.given(ident) {
                return Some(quote!((*#given)));
            }
            let variable = variable(self.earlier(ident, index)?);
            Some(if by_reference { quote!((*#variable)) } else { quote!(#variable) })
        })
    }

    /// The text of an expression of the field at `index`, with the names by which files know the earlier fields.
    fn stored_text(&self, expr: &Expr, index: usize) -> String {
        let stored = expr.substitute(&mut |ident| {
            let old = &self.all[self.earlier(ident, index)?].rename.as_ref()?.value;
            [old.clone(), format!("r#{old}"), format!("_{old}")].iter().find_map(|name| {
                let is_position = name.starts_with('_') || !old.starts_with(char::is_numeric);
                is_position
                    .then(|| syn::parse_str::<Ident>(name).ok())
                    .flatten()
                    .map(Ident::into_token_stream)
            })
        });
        Expr(stored).canonical_text()
    }

    /// The game of a field, if it has attributes, where the earlier fields are known.
    fn game(&self, index: usize, by_reference: bool) -> Option<TokenStream> {
        let resolve = |expr: &Expr| Some(self.resolve(expr, index, by_reference));
        let field = &self.all[index];
        let builder = Builder {
            context: self.context,
            resolve: &resolve,
            is_played: true,
            is_item: false,
            has_stand_ins: false,
            translate: None,
        };
        builder.field(field).game.filter(|_| !field.rules.names.is_empty())
    }

    /// What can be told of a field without the earlier ones.
    fn known(&self, index: usize) -> Known {
        self.described(index, false, None)
    }

    fn described(
        &self,
        index: usize,
        has_stand_ins: bool,
        translate: Option<&dyn Fn(&Expr) -> TokenStream>,
    ) -> Known {
        let resolve = |expr: &Expr| (!self.depends(expr, index)).then(|| self.resolve(expr, index, false));
        Builder {
            context: self.context,
            resolve: &resolve,
            is_played: false,
            is_item: false,
            has_stand_ins,
            translate,
        }
        .field(&self.all[index])
    }

    /// Skipped fields are not counted. They are not in the fingerprint, so they must not change what a model learns.
    fn position(&self, index: usize) -> u32 {
        self.all[..index].iter().filter(|field| field.skip.is_none()).count() as u32
    }

    fn place(&self, index: usize) -> TokenStream {
        let (owner, name, index) = (&self.context.name, self.all[index].name(), self.position(index));
        quote!((#owner, #name, #index))
    }

    /// The type's name and its fields', in one string, which is the least that an error's path can cost.
    fn names(&self) -> String {
        self.all.iter().fold(self.context.name.clone(), |names, field| names + " " + &field.name())
    }

    /// Binds the variables of a variant's fields.
    pub(super) fn pattern(&self) -> TokenStream {
        let bindings = self.encoded().map(|(index, Field { member, .. })| {
            let variable = variable(index);
            quote!(#member: ref #variable)
        });
        quote!({ #(#bindings,)* .. })
    }

    /// Binds the variables of a struct's fields. Those of a packed one are copied, since they may be unaligned.
    pub(super) fn borrow_from_self(&self, is_packed: bool) -> TokenStream {
        let borrow = |(index, Field { member, .. }): (usize, &Field<'_>)| {
            let (variable, value) = (variable(index), &self.context.value);
            if is_packed {
                quote!(let #variable = &{ #value.#member };)
            } else {
                quote!(let #variable = &#value.#member;)
            }
        };
        self.encoded().map(borrow).collect()
    }

    pub(super) fn encode(&self) -> TokenStream {
        let Context { private, player, .. } = self.context;
        let (error, names) = (local("error"), local("names"));
        let steps = self.original().map(|(index, field @ Field { ty, .. })| {
            let (place, variable) = (self.place(index), variable(index));
            let (before, game, after) = self.game_to_encode(index);
            let encode = match game {
                Some(game) => site(field).call(self.context, "encoder", game),
                None => self.context.codec_item(ty, "encode"),
            };
            let step =
                site(field).call(self.context, "encode_field", quote!(#player, #place, #encode, #variable));
            quote! {
                #before
                if let #private::Err(#error) = #step {
                    return #private::Err(#private::in_field(#error, #names, #index));
                }
                #after
            }
        });
        let start = self.is_long().then(|| quote!(#private::start_encoding(#player);));
        let (listed, noted, end) = (self.names(), self.note_skipped(), self.encode_added());
        quote!(let #names = #listed; #noted #start #(#steps)* #end)
    }

    /// Decodes the fields, and builds them into `path`.
    pub(super) fn decode(&self, path: &TokenStream) -> TokenStream {
        let private = &self.context.private;
        let steps = self.all[..self.original_count()].iter().enumerate().map(|(index, field)| {
            let (ty, variable) = (field.ty, variable(index));
            if field.skip.is_some() {
                let default = self.default(index, false);
                return quote!(let #variable: #ty = #default;);
            }
            let decode = match self.game(index, false) {
                Some(game) => site(field).call(self.context, "decoder", game),
                None => self.context.codec_item(ty, "decode_deferred"),
            };
            let step = self.decode_step(index, &decode);
            quote!(let #variable: #ty = #step;)
        });
        let (members, variables) =
            (self.all.iter().map(|field| &field.member), (0..self.all.len()).map(variable));
        let built = self.decode_added(quote!(#private::Ok(#path { #(#members: #variables),* })), false);
        self.decode_block(&steps.collect(), &built)
    }

    /// Plays `decode` as the field at `index`, inside a [`decode_block`](Self::decode_block).
    fn decode_step(&self, index: usize, decode: &TokenStream) -> TokenStream {
        let (Context { private, player, .. }, place) = (self.context, self.place(index));
        let (value, error, marks, failed) = (local("value"), local("error"), local("marks"), label("failed"));
        let step = site(&self.all[index]).call(
            self.context,
            "decode_field",
            quote!(#player, #place, &mut #marks[#index], #decode),
        );
        // Unlike `?`, this instantiates nothing for each type of field.
        quote!(match #step {
            #private::Ok(#value) => #value,
            #private::Err(#error) => break #failed #error,
        })
    }

    /// Runs `steps`, checks once for the input's end, and gives `built`.
    fn decode_block(&self, steps: &TokenStream, built: &TokenStream) -> TokenStream {
        if self.original().next().is_none() {
            return quote!(#steps #built);
        }
        let Context { private, player, .. } = self.context;
        let (value, error, marks) = (local("value"), local("error"), local("marks"));
        let [done, failed] = ["done", "failed"].map(label);
        let names = self.names();
        let (count, start) =
            (self.all.len(), self.is_long().then(|| quote!(#private::start_decoding(#player);)));
        quote! {
            #done: {
                let mut #marks = [#private::UNREACHED; #count];
                let #error = #failed: {
                    #start
                    #steps
                    if !#private::is_overrun(#player) {
                        let #value = #built;
                        break #done #value;
                    }
                    #private::overrun()
                };
                #private::Err(#private::locate_error(#player, #error, #names, &#marks))
            }
        }
    }

    fn default(&self, index: usize, by_reference: bool) -> TokenStream {
        let (field @ Field { ty, .. }, private) = (&self.all[index], &self.context.private);
        match field.written_default() {
            Some(expr) => self.resolve(expr, index, by_reference),
            None => quote_spanned!(ty.span()=> <#ty as #private::Default>::default()),
        }
    }

    pub(super) fn max_bits(&self) -> TokenStream {
        let (private, bounds) = (
            &self.context.private,
            self.original().map(|(index, _)| self.known(index).max_bits).chain(self.added_bounds()),
        );
        quote!(#private::sum(&[#(#bounds),*]))
    }

    pub(super) fn checks(&self) -> Vec<TokenStream> {
        self.encoded().flat_map(|(index, _)| self.known(index).checks).collect()
    }
}
