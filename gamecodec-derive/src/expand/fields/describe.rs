//! The description of the fields of a struct or a variant.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::{Fields, site};
use crate::additions::field_keys;
use crate::expand::Context;
use crate::expr::Expr;
use crate::translate::translate;

impl Fields<'_> {
    /// A `TypeJson`, which may leave the function with `?`. A variant's fields take their owner from its enum.
    pub(in crate::expand) fn describe(&self, style: &str, has_owner: bool) -> TokenStream {
        let Context { name: owner, private, .. } = self.context;
        let keys = field_keys(self.all);
        let fields = self.encoded().map(|(index, field)| {
            let (name, json) = (field.name(), self.describe_field(index, keys[index]));
            quote!(#private::describe::field(#owner, #name, || { let json = #json; #private::Ok(json) })?)
        });
        let fields = (!self.all.is_empty()).then(|| quote!(.with_parts("fields", [#(#fields),*])));
        let skipped = self.all.iter().filter(|field| field.skip.is_some() && style == "struct");
        let skipped: Vec<String> = skipped.map(|field| field.name()).collect();
        let skipped = (!skipped.is_empty()).then(|| quote!(.with("skipped", [#(#skipped),*].as_slice())));
        let style = if style == "newtype" && self.encoded().count() == 0 { "tuple" } else { style };
        let is_extensible = self.is_extensible;
        quote! {
            #private::describe::TypeJson::new(#style)
                .with_if(#has_owner, "owner", #owner)
                .with_if(#is_extensible, "extensible", true)
                #skipped
                #fields
        }
    }

    fn describe_field(&self, index: usize, key: Option<(u32, u32)>) -> TokenStream {
        let (Context { private, scope, .. }, field) = (self.context, &self.all[index]);
        let game = self.described(index, true, Some(&|expr| self.translated(expr, index))).game;
        let json = if field.rules.names.is_empty() {
            let describe = self.context.codec_item(field.ty, "describe_type");
            quote!(#describe(#scope))
        } else {
            site(field).call(self.context, "describe_game", quote!(#game, #scope))
        };
        let Some((since, slot)) = key else { return quote!(#json?) };
        let default = match field.written_default().filter(|default| self.depends(default, index)) {
            Some(default) => {
                let default = self.translated(default, index);
                quote!(with("default", #default))
            }
            None => {
                let (ty, default) = (field.ty, self.default(index, false));
                quote!(with_constant::<#ty>("default", &#game, &#private::identity::<#ty>(#default)))
            }
        };
        quote!(#json?.with_key(#since, #slot).#default)
    }

    /// The JSON of an expression of the field at `index`, which may leave the function with `?`.
    fn translated(&self, expr: &Expr, index: usize) -> TokenStream {
        let (private, source) = (&self.context.private, expr.0.to_string());
        let translation = translate(expr, &|name: &Ident| self.earlier(name, index).is_some());
        let (json, constants) = translation.unwrap_or_default();
        let constants = constants
            .into_iter()
            .map(|constant| self.resolve(&Expr(constant), index, false))
            .map(|constant| self.context.describe(&quote!(Literal(&(#constant)))));
        quote!(#private::describe::expression(#source, #json, &[#(#constants),*])?)
    }
}
