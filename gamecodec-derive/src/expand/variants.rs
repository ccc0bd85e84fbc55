//! The code of an enum.

use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;

use super::fields::Fields;
use super::{Bodies, Context, local};
use crate::ast::Variant;

pub(super) fn bodies(context: &Context<'_>, variants: &[Variant<'_>]) -> Bodies {
    let Context { name: owner, krate, private, player, .. } = context;
    let names: Vec<String> = variants.iter().map(|variant| variant.ident.unraw().to_string()).collect();
    let fields: Vec<Fields<'_>> =
        variants.iter().map(|variant| Fields::new(context, &variant.fields)).collect();
    let (mut indices, mut encodes, mut decodes) = (Vec::new(), Vec::new(), Vec::new());

    for (index, (variant, fields)) in variants.iter().zip(&fields).enumerate() {
        let (ident, name, position) = (variant.ident, &names[index], index as u32);
        let place = quote!(#krate::Place::Variant { owner: #owner, name: #name, index: #position });
        let (pattern, encode, decode) =
            (fields.pattern(), fields.encode(), fields.decode(&quote!(Self::#ident)));
        indices.push(quote!(Self::#ident { .. } => #index));
        // A closure gives each variant a stack frame of its own, so a debug build can recurse through a large enum.
        if fields.is_empty() {
            decodes.push(quote!(#index => { #decode }));
        } else {
            encodes.push(
                quote!(Self::#ident #pattern => #krate::Sink::within(#player, #place, |#player| { #encode })),
            );
            decodes.push(quote!(#index => #krate::Source::within(#player, #place, |#player| { #decode })));
        }
    }
    if encodes.len() < variants.len() {
        encodes.push(quote!(_ => #private::Ok(())));
    }

    let index = local("index");
    let encode: TokenStream = if variants.is_empty() {
        quote!(match *self {})
    } else {
        quote! {
            let #index = match *self { #(#indices,)* };
            #krate::Sink::variant(#player, #index, &[#(#names),*])?;
            match *self { #(#encodes,)* }
        }
    };
    let (bounds, shapes) = (fields.iter().map(Fields::max_bits), fields.iter().map(Fields::shape));
    Bodies {
        max_bits: quote!(#private::choice(&[#(#bounds),*])),
        encode,
        decode: quote! {
            match #krate::Source::variant(#player, &[#(#names),*])? {
                #(#decodes,)*
                _ => #private::Err(#private::no_variant()),
            }
        },
        shape: quote!(#krate::Shape::Split(#private::parts([#((#names, #shapes)),*]))),
        checks: fields.iter().flat_map(Fields::checks).collect(),
    }
}
