//! The keys of the fields of a struct or a variant.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Fields, site, variable};
use crate::expand::Context;

/// The code for each method of a `KeyCodec`.
pub(in crate::expand) struct KeyCode {
    pub(in crate::expand) check_type: TokenStream,
    /// An arm of a `match` on the value.
    pub(in crate::expand) write: TokenStream,
    pub(in crate::expand) read: TokenStream,
}

impl Fields<'_> {
    /// `source` has the fields in the order that a derived `Ord` follows. `choose` writes which `variant` it is.
    pub(in crate::expand) fn key(
        &self,
        source: &syn::Fields,
        variant: Option<&syn::Ident>,
        choose: &TokenStream,
    ) -> KeyCode {
        let Context { container, name: owner, private, player, value, .. } = self.context;
        let path = variant.map_or_else(|| quote!(Self), |variant| quote!(Self::#variant));
        let variant =
            variant.map(|variant| syn::ext::IdentExt::unraw(variant).to_string()).unwrap_or_default();
        let step = |index: usize, call: TokenStream| {
            let name = self.all[index].name();
            quote!(#private::key::in_field(#call, [#owner, #variant, #name])?)
        };
        let declared: Vec<usize> = (source.members())
            .filter_map(|member| self.all.iter().position(|field| field.member == member))
            .collect();
        let calls = |method: TokenStream, takes_field: bool| -> Vec<TokenStream> {
            let call = |&index: &usize| {
                let (ty, field) = (self.all[index].ty, takes_field.then(|| variable(index)).into_iter());
                let codec = quote!(&#private::key::IfGame::<#ty>::gamecodec_key());
                step(index, quote!(#private::key::KeyCodec::<#ty>::#method(#codec, #(#field,)* #player)))
            };
            declared.iter().map(call).collect()
        };
        let (check_type, write, read) =
            (calls(quote!(check_type), false), calls(quote!(write), true), calls(quote!(read), false));
        // These follow the fields' own keys, so that an attribute's code meets only parts that have passed their checks.
        let checks = self.encoded().filter_map(|(index, field)| {
            let (encoder, variable) =
                (site(field).call(self.context, "encoder", self.game(index, true)?), variable(index));
            let arguments = quote!(#player, #encoder, #variable);
            Some(step(index, site(field).call(self.context, "check_key_field", arguments)))
        });
        let members: Vec<_> = declared.iter().map(|&index| &self.all[index].member).collect();
        let variables = declared.iter().map(|&index| variable(index));
        let (pattern, borrows) = match container.is_packed {
            true => (quote!({ .. }), quote!(#(let #variables = &{ #value.#members };)*)),
            false => (quote!({ #(#members: ref #variables),* }), quote!()),
        };
        KeyCode {
            check_type: quote!(#(#check_type;)*),
            write: quote!(#path #pattern => { #borrows #choose #(#write;)* #(#checks;)* }),
            read: quote!(#private::Ok(#path { #(#members: #read),* })),
        }
    }
}
