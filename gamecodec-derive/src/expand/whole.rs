//! The attributes that treat a value as a whole: a wire type, a check, and a type in another crate.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::{Path, PathArguments, Type};

use super::{Bodies, Context, local, located};
use crate::ast::{Attr, Data, Field};
use crate::expr::Expr;

/// The bodies of a type that converts to `wire` and back.
pub(super) fn converted(context: &Context<'_>, wire: &Attr<Type>) -> Bodies {
    let (Context { krate, private, player, scope, .. }, span, wire) = (context, wire.span(), &wire.value);
    let (via, with) =
        (located(&quote!(#krate::games::via), span), located(&quote!(#private::with::<Self, _>), span));
    let game = quote_spanned!(span=> #with(#via::<#wire>()));
    let shape = context.codec_item(wire, "shape");
    Bodies {
        max_bits: context.codec_item(wire, "MAX_BITS"),
        encode: quote!(#krate::Game::<Self>::encode(&#game, self, #player)),
        decode: quote!(#krate::Game::<Self>::decode(&#game, #player)),
        decode_into: None,
        shape: quote!(#shape(#scope)),
        checks: Vec::new(),
    }
}

/// Fails as `kind` if `value` fails the type's check.
pub(super) fn check(
    context: &Context<'_>,
    check: &Attr<Expr>,
    value: &TokenStream,
    kind: &TokenStream,
) -> TokenStream {
    let Context { name, private, target, given, .. } = context;
    let (validate, message) = (
        located(&quote!(#private::validate::<#target, _>), check.span()),
        format!("the `{name}` fails its check"),
    );
    let check = check.value.substitute(&mut |ident| {
        given.as_ref().filter(|_| ident == "context").map(|given| quote!((*#given)))
    });
    quote!(#validate(#value, #check, #kind, #message))
}

/// Makes the bodies refuse a value that fails `check`.
pub(super) fn validated(context: &Context<'_>, check: &Attr<Expr>, bodies: Bodies) -> Bodies {
    let (Context { krate, private, player, value, target, given, .. }, Bodies { encode, decode, .. }) =
        (context, &bodies);
    let decoded = local("decoded");
    let game = match (&context.container.remote, given) {
        (Some(_), _) => quote!(#krate::games::remote::<Self>()),
        (_, Some(given)) => quote!(<Self as #private::Contextual>::given(#private::Some(#given))),
        _ => quote!(#krate::games::Plain),
    };
    let before = self::check(context, check, value, &quote!(#krate::ErrorKind::OutOfDomain));
    let after = self::check(context, check, &quote!(&#decoded), &quote!(#krate::ErrorKind::Invalid));
    let encode = quote! {
        #before?;
        #private::checked::<#target, __S>(&#game, #value, #player, #[inline(always)] |#player| { #encode })
    };
    let decode = quote! {
        let #decoded: #krate::Result<#target> = { #decode };
        let #decoded = #decoded?;
        #after?;
        #private::Ok(#decoded)
    };
    let decode_into = bodies.decode_into.as_ref().map(|body| {
        let old = local("old");
        let after = self::check(context, check, &quote!(#old), &quote!(#krate::ErrorKind::Invalid));
        quote! {
            let #decoded: #krate::Result<()> = { #body };
            #decoded?;
            #after
        }
    });
    Bodies { encode, decode, decode_into, ..bodies }
}

/// The path as a pattern or a constructor has it.
pub(super) fn without_arguments(path: &Path) -> Path {
    let mut path = path.clone();
    path.segments.iter_mut().for_each(|segment| segment.arguments = PathArguments::None);
    path
}

/// The items that only the definition of a type in another crate has.
pub(super) fn remote_items(context: &Context<'_>, remote: &Path) -> TokenStream {
    let arm = |path: TokenStream, fields: &[Field<'_>]| {
        let members = fields.iter().map(|field| &field.member);
        let variables = (0..fields.len()).map(|index| format_ident!("__field{index}"));
        let whole = quote!(#path { #(#members: #variables),* });
        quote!(#whole => #whole)
    };
    let arms = match &context.container.data {
        Data::Struct(fields) => vec![arm(quote!(Self), fields)],
        Data::Enum(variants) => variants
            .iter()
            .map(|variant| (variant.ident, &variant.fields))
            .map(|(ident, fields)| arm(quote!(Self::#ident), fields))
            .collect(),
    };
    quote! {
        type Target = #remote;

        fn rebuild(self) -> Self {
            match self { #(#arms,)* }
        }
    }
}
