//! The code of an enum.

mod added;

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;

use super::fields::Fields;
use super::{Bodies, Context, local, located};
use crate::ast::Variant;

pub(super) fn bodies(context: &Context<'_>, variants: &[Variant<'_>]) -> Bodies {
    let Context { name: owner, krate, private, player, constructor, value, .. } = context;
    let names: Vec<String> = variants.iter().map(|variant| variant.ident.unraw().to_string()).collect();
    let fields: Vec<Fields<'_>> = variants
        .iter()
        .map(|variant| Fields::new(context, &variant.fields, variant.extensible.is_some()))
        .collect();
    let (mut indices, mut encodes, mut decodes) = (Vec::new(), Vec::new(), Vec::new());
    let (mut reuses, chosen, old, start) = (Vec::new(), local("chosen"), local("old"), local("start"));

    for (index, (variant, fields)) in variants.iter().zip(&fields).enumerate() {
        let (ident, name, position) = (variant.ident, &names[index], index as u32);
        let place = quote!(#krate::Place::Variant { owner: #owner, name: #name, index: #position });
        let (pattern, encode, decode) =
            (fields.pattern(), fields.encode(), fields.decode(&quote!(#constructor::#ident)));
        let noted = fields.note_skipped();
        indices.push(quote!(#constructor::#ident { .. } => #index));
        // A closure gives each variant a stack frame of its own, so a debug build can recurse through a large enum.
        let (encode, decode) = match fields.is_empty() {
            true => (quote!({ #noted #private::Ok(()) }), quote!({ #decode })),
            false => (
                quote!(#krate::Sink::within(#player, #place, |#player| { #encode })),
                quote!(#krate::Source::within(#player, #place, |#player| { #decode })),
            ),
        };
        let (encode, decode) =
            if variant.since.is_some() { added::framed(context, &encode, &decode) } else { (encode, decode) };
        if !fields.is_empty() || variant.since.is_some() || noted.is_some() {
            encodes.push(quote!(#constructor::#ident #pattern => #encode));
        }
        decodes.push(quote!(#index => #decode));
        reuses.extend(fields.decode_into().map(|(pattern, body)| {
            let mut decode = quote!(#krate::Source::within(#player, #place, |#player| { #body }));
            if variant.since.is_some() {
                decode = quote!(#private::decode_addition(#player, |#player| #decode));
            }
            quote!(Self::#ident #pattern if #chosen == #index => #decode)
        }));
    }
    decodes.extend(added::other_arm(context, variants));
    let is_open = context.container.remote.is_some() && context.container.is_non_exhaustive;
    if is_open {
        indices.push(quote!(#[allow(unreachable_patterns)] _ => return #private::Err(#private::unlisted_variant(#owner))));
    }
    if encodes.len() < variants.len() || is_open {
        let allowed = is_open.then(|| quote!(#[allow(unreachable_patterns)]));
        encodes.push(quote!(#allowed _ => #private::Ok(())));
    }

    let index = local("index");
    let shapes = fields.iter().map(Fields::shape);
    let stored =
        variants.iter().zip(&names).map(|(variant, name)| context.shape_name(name, variant.rename.as_ref()));
    let shape = quote!(#krate::Shape::Split(#private::parts([#((#stored, #shapes)),*])));
    let cases = Cases { names, bounds: fields.iter().map(Fields::max_bits).collect(), shape };
    let Bodies { max_bits, encode: encode_choice, decode: decode_choice, shape, mut checks, .. } =
        added::choice(context, variants, cases, &index);
    checks.extend(fields.iter().flat_map(Fields::checks));
    let encode: TokenStream = if variants.is_empty() {
        quote!(match *#value {})
    } else {
        quote! {
            let #index = match *#value { #(#indices,)* };
            #encode_choice?;
            match *#value { #(#encodes,)* }
        }
    };
    let decode = quote! {
        match #decode_choice? {
            #(#decodes,)*
            _ => #private::Err(#private::no_variant()),
        }
    };
    let decode_into = (!reuses.is_empty()).then(|| {
        quote! {
            match #private::enum_start(#player) {
                #private::None => #private::replace(#old, #private::None, #player),
                #start => {
                    let #chosen = #decode_choice?;
                    match *#old {
                        #(#reuses,)*
                        _ => #private::replace(#old, #start, #player),
                    }
                }
            }
        }
    });
    Bodies { max_bits, encode, decode, decode_into, shape, checks }
}

/// What a choice needs to know of the variants.
struct Cases {
    names: Vec<String>,
    bounds: Vec<TokenStream>,
    shape: TokenStream,
}

/// The choice of a variant, whose position the encoder has in `index` and the decoder returns.
fn choice(context: &Context<'_>, variants: &[Variant<'_>], cases: Cases, index: &Ident) -> Bodies {
    let (Context { krate, private, player, .. }, Cases { names, bounds, shape }) = (context, cases);
    let (names, bounds) = (quote!(&[#(#names),*]), quote!(&[#(#bounds),*]));
    let Some(first) = variants.iter().find_map(|variant| variant.weight.as_ref()) else {
        return Bodies {
            max_bits: quote!(#private::choice(#bounds)),
            encode: quote!(#krate::Sink::variant(#player, #index, #names)),
            decode: quote!(#krate::Source::variant(#player, #names)),
            decode_into: None,
            shape,
            checks: Vec::new(),
        };
    };
    let weights = variants
        .iter()
        .map(|variant| variant.weight.as_ref().map_or(quote!(1), |weight| weight.value.0.clone()));
    let weighted = located(&quote!(#krate::games::weighted), first.span());
    let weights = quote!([#(#weights),*]);
    let weighted = quote_spanned!(first.span()=> #weighted(#weights));
    Bodies {
        max_bits: quote!(#private::weighted_choice(&#weights, #bounds)),
        encode: quote!(#private::encode_weighted(#player, const { &#weighted }, #index, #names)),
        decode: quote!(#private::decode_weighted(#player, const { &#weighted }, #names)),
        decode_into: None,
        shape: quote!(#private::weighted_shape(#weights, #shape)),
        checks: vec![quote!(#private::check_builds(#weighted))],
    }
}
