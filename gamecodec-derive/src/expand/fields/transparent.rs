//! The code of a struct with `transparent`.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Fields, variable};
use crate::expand::{Bodies, Context, generics, local, whole};

impl Fields<'_> {
    /// The bodies, the further items of the implementation, and the implementations beside it.
    pub(in crate::expand) fn transparent(&self) -> (Bodies, TokenStream, TokenStream) {
        let Context { krate, private, player, scope, .. } = self.context;
        let game = quote!(&#private::Transparent(<Self as #private::Newtype>::game()));
        let old = local("old");
        let bodies = Bodies {
            max_bits: self.max_bits(),
            encode: quote!(#krate::Game::<Self>::encode(#game, self, #player)),
            decode: quote!(#krate::Game::<Self>::decode(#game, #player)),
            decode_into: Some(quote!(#krate::Game::<Self>::decode_into(#game, #old, #player))),
            shape: quote!(#krate::Game::<Self>::shape(#game, #scope)),
            checks: self.checks(),
        };
        let items = quote! {
            #[inline]
            fn decode_deferred<__S: #krate::Source>(#player: &mut __S) -> #krate::Result<Self> {
                #krate::Game::<Self>::decode_deferred(#game, #player)
            }

            #[inline]
            fn ordinal() -> #private::Option<#private::Ordinal<Self>> {
                #krate::Game::<Self>::ordinal(#game)
            }

            #[inline]
            fn borrowed_ordinal<'__a>() -> #private::Option<#private::Ordinal<&'__a Self>> {
                #private::borrowed_ordinal()
            }
        };
        let inner = self.all.iter().position(|field| field.is_content());
        (bodies, items, inner.map(|inner| self.newtype(inner)).unwrap_or_default())
    }

    /// The implementations for a struct that is its field at `inner`.
    fn newtype(&self, inner: usize) -> TokenStream {
        let (Context { container, krate, private, .. }, field) = (self.context, &self.all[inner]);
        let (ty, member, given, kind) = (field.ty, &field.member, local("given"), local("kind"));
        let values = self.all.iter().enumerate().map(|(index, field)| {
            let (variable, ty) = (variable(index), field.ty);
            let value = if index == inner { quote!(#given) } else { self.default(index, false) };
            quote!(let #variable: #ty = #value;)
        });
        let (members, variables) =
            (self.all.iter().map(|field| &field.member), (0..self.all.len()).map(variable));
        let game = self.game(inner, false).unwrap_or_else(|| {
            let max_bits = self.context.codec_item(ty, "MAX_BITS");
            super::Site::of(ty).call(self.context, "plain", max_bits)
        });
        let (is_checked, is_lossy) = (container.validate.is_some(), self.note_skipped().is_some());
        let check = container.validate.as_ref().map(|check| {
            let check = whole::check(self.context, check, &quote!(self), &quote!(#kind));
            quote!(fn check(&self, #kind: #krate::ErrorKind) -> #krate::Result<()> { #check })
        });
        let header = |name: TokenStream| generics::header(self.context, &quote!(#private::#name), true);
        // Another game in place of the field's own could give a value that its attributes refuse.
        let holder = field.rules.names.is_empty().then(|| header(quote!(Holder))).map(|header| {
            quote!(#header {
                type Item = #ty;
                type Kind = #private::kind::Newtype;
                type Game<__G> = #private::Transparent<__G>;

                #[inline(always)]
                fn around<__G>(#given: __G) -> #private::Transparent<__G> {
                    #private::Transparent(#given)
                }
            })
        });
        let (header, name) = (header(quote!(Newtype)), field.name());
        quote! {
            #holder

            #header {
                type Field = #ty;
                const FIELD_NAME: &'static #private::str = #name;
                const IS_CHECKED: #private::bool = #is_checked;
                const IS_LOSSY: #private::bool = #is_lossy;

                #[inline(always)]
                fn field(&self) -> &#ty {
                    &self.#member
                }

                #[inline(always)]
                fn field_mut(&mut self) -> &mut #ty {
                    &mut self.#member
                }

                #[inline(always)]
                fn from_field(#given: #ty) -> Self {
                    #(#values)*
                    Self { #(#members: #variables),* }
                }

                #[inline(always)]
                fn game() -> impl #krate::Game<#ty> {
                    #game
                }

                #check
            }
        }
    }
}
