//! The code of an enum with `extensible` or `tag`.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::quote;

use super::Cases;
use crate::additions::is_tagged;
use crate::ast::Variant;
use crate::expand::{Bodies, Context};

/// As [`super::choice`], which it uses among the variants with no `since` unless they have tags.
pub(super) fn choice(context: &Context<'_>, variants: &[Variant<'_>], cases: Cases, index: &Ident) -> Bodies {
    let (Context { container, private, player, .. }, is_tagged) = (context, is_tagged(variants));
    let is_extensible = container.extensible.is_some();
    if !is_extensible && !is_tagged {
        return super::choice(context, variants, cases, index);
    }
    let count = variants.partition_point(|variant| variant.since.is_none());
    let Cases { names, bounds, shape } = cases;
    let original = Cases { names: names[..count].to_vec(), bounds: bounds[..count].to_vec(), shape };
    let Bodies { max_bits, encode, decode, shape, checks, .. } =
        super::choice(context, &variants[..count], original, index);

    let keys: Vec<TokenStream> = variants
        .iter()
        .map(|&Variant { key: (since, slot), .. }| quote!(#private::Key(#since, #slot)))
        .collect();
    let has_other = variants.iter().any(|variant| variant.other.is_some());
    let table = quote!(const { &#private::Variants {
        names: &[#(#names),*],
        keys: &[#(#keys),*],
        is_extensible: #is_extensible,
        is_tagged: #is_tagged,
        has_other: #has_other,
    } });

    let (tags, marker) = (variants[..count].iter().map(|variant| variant.key.1), usize::from(is_extensible));
    let original_bits = if is_tagged {
        quote!(#private::longest(&[#(#private::tagged_bits(#tags, #bounds)),*]))
    } else {
        max_bits
    };
    let (added_keys, added_bounds) = (&keys[count..], &bounds[count..]);
    let described = keys.iter().enumerate().map(|(position, key)| match position < count && !is_tagged {
        true => quote!(#private::unkeyed()),
        false => quote!(#private::keyed(#key, "")),
    });
    let attributes = match (is_extensible, is_tagged) {
        (true, true) => "variants, tags",
        (true, false) => "variants",
        (false, _) => "tags",
    };
    Bodies {
        max_bits: quote!(#private::longest(&[
            #private::sum(&[#private::Some(#marker), #original_bits]),
            #(#private::addition_bits(#added_keys, #added_bounds),)*
        ])),
        encode: quote!(#private::Variants::encode(#table, #player, #index, |#player| #encode)),
        decode: quote!(#private::Variants::decode(#table, #player, |#player| #decode)),
        decode_into: None,
        shape: quote!(#private::extensible_shape(#attributes, [#(#described),*], #shape)),
        checks,
    }
}

/// Puts the length before the fields of a variant with `since`.
pub(super) fn framed(
    context: &Context<'_>,
    encode: &TokenStream,
    decode: &TokenStream,
) -> (TokenStream, TokenStream) {
    let (Context { private, player, .. }, to_scratch) = (context, for_any_sink(encode));
    (
        quote!(#private::encode_added_variant(#player, |#player| #to_scratch, |#player| #encode)),
        quote!(#private::decode_addition(#player, |#player| #decode)),
    )
}

/// The same code, with the sink's type left to inference.
fn for_any_sink(tokens: &TokenStream) -> TokenStream {
    let replace = |token: TokenTree| match &token {
        TokenTree::Ident(ident) if ident == "__S" => Ident::new("_", ident.span()).into(),
        TokenTree::Group(group) => {
            let mut inner = Group::new(group.delimiter(), for_any_sink(&group.stream()));
            inner.set_span(group.span());
            inner.into()
        }
        _ => token,
    };
    tokens.clone().into_iter().map(replace).collect()
}

/// The decoder's arm for an addition that it does not know.
pub(super) fn other_arm(context: &Context<'_>, variants: &[Variant<'_>]) -> Option<TokenStream> {
    let Context { private, constructor, .. } = context;
    let other = variants.iter().find(|variant| variant.other.is_some())?.ident;
    Some(quote!(#private::UNKNOWN => #private::Ok(#constructor::#other {})))
}
