//! Writes the implementation. It is flat: a choice of variant, then one call for each field.

mod fields;
mod game;
mod generics;
mod variants;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;

use self::fields::Fields;
use crate::ast::{Container, Data};
use crate::expr::mentions;

/// What every part of the output needs to know.
struct Context<'a> {
    container: &'a Container<'a>,
    /// The type's name in paths and shapes.
    name: String,
    krate: TokenStream,
    private: TokenStream,
    /// The sink or the source.
    player: Ident,
    scope: Ident,
}

/// A local variable that no user's code can see.
fn local(name: &str) -> Ident {
    Ident::new(&format!("__{name}"), Span::mixed_site())
}

impl<'a> Context<'a> {
    fn new(container: &'a Container<'a>) -> Self {
        let krate =
            container.krate.as_ref().map_or_else(|| quote!(::gamecodec), |path| path.value.to_token_stream());
        Self {
            container,
            name: container.ident.unraw().to_string(),
            private: quote!(#krate::__private),
            krate,
            player: local("player"),
            scope: local("scope"),
        }
    }

    /// Whether the tokens make sense only inside the implementation.
    fn is_generic(&self, tokens: &TokenStream) -> bool {
        let generics = self.container.generics;
        mentions(tokens, |ident| {
            ident == "Self"
                || generics.type_params().any(|param| param.ident == *ident)
                || generics.const_params().any(|param| param.ident == *ident)
                || generics.lifetimes().any(|param| param.lifetime.ident == *ident)
        })
    }
}

/// The bodies of the trait's items.
struct Bodies {
    max_bits: TokenStream,
    encode: TokenStream,
    decode: TokenStream,
    shape: TokenStream,
    /// Constant expressions that fail on a bad attribute.
    checks: Vec<TokenStream>,
}

pub(crate) fn implementation(container: &Container<'_>) -> TokenStream {
    let context = Context::new(container);
    let Context { name, krate, private, player, scope, .. } = &context;
    let Bodies { max_bits, encode, decode, shape, checks } = match &container.data {
        Data::Struct(fields) => struct_bodies(&context, &Fields::new(&context, fields)),
        Data::Enum(variants) => variants::bodies(&context, variants),
    };
    // A free constant is checked even if the type is never encoded, and by `cargo check`.
    let (generic_checks, checks): (Vec<_>, Vec<_>) =
        checks.into_iter().partition(|check| context.is_generic(check));
    let header = generics::header(&context, true);
    quote! {
        #(const _: () = #checks;)*

        #[automatically_derived]
        #header {
            const MAX_BITS: #private::Option<#private::usize> = #max_bits;

            #[inline]
            fn encode<__S: #krate::Sink>(&self, #player: &mut __S) -> #krate::Result<()> {
                #(const { #generic_checks };)*
                #encode
            }

            #[inline]
            fn decode<__S: #krate::Source>(#player: &mut __S) -> #krate::Result<Self> {
                #decode
            }

            #private::if_alloc! {
                #[inline]
                fn shape(#scope: &mut #krate::shape::Scope) -> #krate::Shape {
                    #krate::shape::Scope::named::<Self>(#scope, #name, |#scope| #shape)
                }
            }
        }
    }
}

fn struct_bodies(context: &Context<'_>, fields: &Fields<'_>) -> Bodies {
    let (borrows, encode) = (fields.borrow_from_self(context.container.is_packed), fields.encode());
    Bodies {
        max_bits: fields.max_bits(),
        encode: quote!(#borrows #encode),
        decode: fields.decode(&quote!(Self)),
        shape: fields.shape(),
        checks: fields.checks(),
    }
}

/// An implementation to stand beside an error, so that the type's users do not each add one.
pub(crate) fn stub(container: &Container<'_>) -> TokenStream {
    let context = Context::new(container);
    let (header, krate) = (generics::header(&context, false), &context.krate);
    quote! {
        #[automatically_derived]
        #header {
            fn encode<__S: #krate::Sink>(&self, _: &mut __S) -> #krate::Result<()> {
                ::core::unreachable!()
            }

            fn decode<__S: #krate::Source>(_: &mut __S) -> #krate::Result<Self> {
                ::core::unreachable!()
            }
        }
    }
}
