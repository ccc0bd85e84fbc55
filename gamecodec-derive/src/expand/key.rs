//! The hook by which a type gives keys that sort as its derived `Ord` would. Attributes only say which values have one.

use std::collections::HashMap;

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use super::fields::Fields;
use super::{Context, local, whole};
use crate::ast::{Container, Data, Variant};
use crate::expr::leaves;

pub(super) fn hook(container: &Container<'_>) -> TokenStream {
    let context =
        &Context { clamps: false, value: local("whole").into_token_stream(), ..Context::new(container) };
    let Context { krate, private, player, value, .. } = context;
    // Only a packed struct's encoded fields are known to be `Copy`.
    let has_unencoded = container.into.is_some()
        || container.field_lists().into_iter().flatten().any(|field| field.skip.is_some());
    if container.remote.is_some() || container.context.is_some() || container.is_packed && has_unencoded {
        return TokenStream::new();
    }
    let (ranks, [check_type, write, read]) = match (&container.data, &container.source.data) {
        (Data::Struct(fields), syn::Data::Struct(source)) => {
            let code = Fields::new(context, fields, false).key(&source.fields, None, &quote!());
            (None, [code.check_type, code.write, code.read])
        }
        (Data::Enum(variants), syn::Data::Enum(source)) => enumeration(context, variants, source),
        _ => return TokenStream::new(),
    };
    let kind = quote!(#krate::ErrorKind::OutOfDomain);
    let validate = container.validate.iter().map(|check| whole::check(context, check, value, &kind));
    let convert = container.into.iter().map(|_| quote!(#private::key::check_conversion(#value, #player)));
    quote! {
        #private::if_key! {
            #[inline]
            #[allow(unused_imports, unreachable_code)]
            fn key_codec() -> impl #private::key::KeyCodec<Self> {
                use #private::key::OrUnordered as _;
                #ranks
                #private::key::codec::<Self>(
                    |#player| { #check_type #private::Ok(()) },
                    move |#value, #player| {
                        match *#value { #write }
                        #(#validate?;)*
                        #(#convert?;)*
                        #private::Ok(())
                    },
                    move |#player| #read,
                )
            }
        }
    }
}

/// The statement that orders the variants, if they have discriminants, and the code of the three methods.
fn enumeration(
    context: &Context<'_>,
    variants: &[Variant<'_>],
    source: &syn::DataEnum,
) -> (Option<TokenStream>, [TokenStream; 3]) {
    let (Context { private, player, .. }, ranks, count) = (context, local("ranks"), variants.len() as u32);
    let by_name: HashMap<_, _> = variants.iter().map(|variant| (variant.ident, &variant.fields)).collect();
    let is_numbered = source.variants.iter().any(|variant| variant.discriminant.is_some());
    let (mut check_type, mut write, mut arms) = (quote!(), quote!(), quote!());
    for (variant, position) in source.variants.iter().zip(0_u32..) {
        let index = position as usize;
        let rank = if is_numbered { quote!(#ranks[#index]) } else { quote!(#position) };
        let fields = Fields::new(context, by_name[&variant.ident], false);
        let code =
            fields.key(&variant.fields, Some(&variant.ident), &quote!(#player.variant(#rank, #count);));
        let read = code.read;
        check_type.extend(code.check_type);
        write.extend(code.write);
        arms.extend(quote!(#position => #read,));
    }
    let mut chosen = quote!(#player.variant(#count)?);
    if is_numbered {
        chosen = quote!(#private::key::position(#ranks, #chosen));
    }
    let ordering = is_numbered.then(|| {
        let discriminants = discriminants(context, source);
        quote!(let #ranks = const { &#private::key::ranks([#(#discriminants),*]) };)
    });
    (
        ordering,
        [check_type, write, quote!(match #chosen { #arms _ => #private::Err(#private::no_variant()) })],
    )
}

/// Each variant's discriminant, as a `u128` that has its order.
fn discriminants(context: &Context<'_>, source: &syn::DataEnum) -> Vec<TokenStream> {
    let (private, integer) = (&context.private, representation(context.container.source));
    let sign = if integer == "u128" { 0 } else { 1_u128 << 127 };
    let (mut written, mut after) = (quote!(0), 0_u128);
    let discriminant = |variant: &syn::Variant| {
        if let Some((_, expr)) = &variant.discriminant {
            (written, after) = (expr.to_token_stream(), 0);
        }
        let number = quote!(#private::identity::<::core::primitive::#integer>(#written) as #private::u128);
        let sum = quote!(((#number) ^ #sign) + #after);
        after += 1;
        sum
    };
    source.variants.iter().map(discriminant).collect()
}

/// The type of an enum's discriminants.
fn representation(source: &syn::DeriveInput) -> Ident {
    let reprs = source.attrs.iter().filter(|attr| attr.path().is_ident("repr"));
    let integer = reprs.flat_map(|attr| leaves(attr.to_token_stream())).find_map(|leaf| match leaf {
        TokenTree::Ident(word) if word.to_string().starts_with(['i', 'u']) => Some(word),
        _ => None,
    });
    integer.unwrap_or_else(|| Ident::new("isize", proc_macro2::Span::call_site()))
}
