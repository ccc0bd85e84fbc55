//! The hook by which a type writes itself into a description.

use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;

use super::Context;
use super::fields::Fields;
use crate::additions::is_tagged;
use crate::ast::{Data, Variant};

pub(super) fn hook(context: &Context<'_>) -> TokenStream {
    let Context { container, name, krate, private, scope, given, .. } = context;
    let is_extensible = container.extensible.is_some();
    let body = match (&container.into, &container.data) {
        _ if container.transparent.is_some() => {
            quote!(#private::describe_game::<Self>(#private::Transparent(<Self as #private::Newtype>::game()), #scope)?)
        }
        (Some(wire), _) => {
            let (wire, can_fail) =
                (&wire.value, container.from.as_ref().is_some_and(|from| from.name == "try_from"));
            let describe = context.codec_item(wire, "describe_type");
            quote!(#describe(#scope)?.converted(#can_fail))
        }
        (None, Data::Struct(fields)) => {
            Fields::new(context, fields, is_extensible).describe(container.style, !fields.is_empty())
        }
        (None, Data::Enum(variants)) => enumeration(context, variants),
    };
    let is_validated = container.validate.is_some() && container.transparent.is_none();
    let (parameter, named) = match given {
        Some(given) => (quote!(#given: &Self::Context,), quote!(in_context::<Self, _>)),
        None => (quote!(), quote!(named::<Self>)),
    };
    let given = given.iter();
    quote! {
        #private::if_description! {
            #[inline]
            fn describe_type(#parameter #scope: &mut #private::describe::Describer) -> #krate::Result<#private::describe::TypeJson> {
                #private::describe::Describer::#named(#scope, #name, #(#given,)* |#scope| {
                    #private::Ok(#body.with_if(#is_validated, "validated", true))
                })
            }
        }
    }
}

fn enumeration(context: &Context<'_>, variants: &[Variant<'_>]) -> TokenStream {
    let Context { container, name: owner, private, .. } = context;
    let original = variants.iter().filter(|variant| variant.since.is_none());
    let weights =
        original.map(|variant| variant.weight.as_ref().map_or(quote!(1), |weight| weight.value.0.clone()));
    let described = variants.iter().map(|variant| {
        let (name, (since, slot)) = (variant.ident.unraw().to_string(), variant.key);
        let (is_extensible, is_other) = (variant.extensible.is_some(), variant.other.is_some());
        let content = match variant.style {
            "unit" if !is_extensible => quote!(<#private::describe::TypeJson as #private::Default>::default()),
            style => Fields::new(context, &variant.fields, is_extensible).describe(style, false),
        };
        let key = (since > 0 || is_tagged(variants)).then(|| quote!(.with_key(#since, #slot)));
        quote!(#private::describe::variant(#owner, #name, || #private::Ok(#content #key.with_if(#is_other, "other", true)))?)
    });
    let (mut all, is_extensible) = (quote!([#(#described),*]), container.extensible.is_some());
    if variants.iter().any(|variant| variant.weight.is_some()) {
        all = quote!(#private::describe::weighted([#(#weights),*], #all));
    }
    quote! {
        #private::describe::TypeJson::new("enum")
            .with("owner", #owner)
            .with_if(#is_extensible, "extensible", true)
            .with_parts("variants", #all)
    }
}
