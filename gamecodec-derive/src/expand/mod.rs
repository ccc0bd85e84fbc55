//! Writes the implementation. It is flat: a choice of variant, then one call for each field.

mod describe;
mod fields;
mod game;
mod generics;
mod variants;
mod whole;

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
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
    /// No field is seen to allocate. Only then does inlining repay its code. It never affects the bits.
    is_flat: bool,
    /// The type that is encoded: `Self`, unless this is the definition of one in another crate.
    target: TokenStream,
    /// The same, as a pattern or a constructor has it.
    constructor: TokenStream,
    /// The encoder's reference to the value.
    value: TokenStream,
}

/// The same tokens, so placed that an error about them points at `span`.
fn located(tokens: &TokenStream, span: Span) -> TokenStream {
    let relocate = |mut token: TokenTree| {
        let placed = token.span().located_at(span);
        if let TokenTree::Group(group) = &token {
            token = Group::new(group.delimiter(), located(&group.stream(), span)).into();
        }
        token.set_span(placed);
        token
    };
    tokens.clone().into_iter().map(relocate).collect()
}

/// A local variable that no user's code can see.
fn local(name: &str) -> Ident {
    Ident::new(&format!("__{name}"), Span::mixed_site())
}

fn allocates(ident: &Ident) -> bool {
    let name = ident.to_string();
    ["String", "Vec", "Box", "Rc", "Arc", "Cow", "Map", "Set"].iter().any(|ending| name.ends_with(ending))
}

impl<'a> Context<'a> {
    fn new(container: &'a Container<'a>) -> Self {
        let krate =
            container.krate.as_ref().map_or_else(|| quote!(::gamecodec), |path| path.value.to_token_stream());
        let (target, constructor, value) = match &container.remote {
            Some(remote) => (
                remote.value.to_token_stream(),
                whole::without_arguments(&remote.value).into_token_stream(),
                local("whole").into_token_stream(),
            ),
            None => (quote!(Self), quote!(Self), quote!(self)),
        };
        Self {
            container,
            name: container.ident.unraw().to_string(),
            private: quote!(#krate::__private),
            krate,
            player: local("player"),
            scope: local("scope"),
            is_flat: !container
                .field_lists()
                .into_iter()
                .flatten()
                .any(|field| mentions(field.ty, allocates)),
            target,
            constructor,
            value,
        }
    }

    /// The first parameter of `encode`, and the items that only this kind of implementation has.
    fn receiver_and_items(&self) -> (TokenStream, TokenStream) {
        let Self { target, value, .. } = self;
        match &self.container.remote {
            Some(remote) => (quote!(#value: &#target), whole::remote_items(self, &remote.value)),
            None => (quote!(&self), TokenStream::new()),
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
    /// Over the value in the variable `old`. `None` if nothing could be reused.
    decode_into: Option<TokenStream>,
    shape: TokenStream,
    /// Constant expressions that fail on a bad attribute.
    checks: Vec<TokenStream>,
}

pub(crate) fn implementation(container: &Container<'_>) -> TokenStream {
    let context = Context::new(container);
    let Context { name, krate, private, player, scope, target, .. } = &context;
    let mut bodies = match (&container.into, &container.data) {
        (Some(wire), _) => whole::converted(&context, wire),
        (None, Data::Struct(fields)) => {
            struct_bodies(&context, &Fields::new(&context, fields, container.extensible.is_some()))
        }
        (None, Data::Enum(variants)) => variants::bodies(&context, variants),
    };
    if let Some(check) = &container.validate {
        bodies = whole::validated(&context, check, bodies);
    }
    let Bodies { max_bits, encode, decode, decode_into, shape, checks } = bodies;
    // A packed struct's fields cannot be borrowed.
    let decode_into = decode_into.filter(|_| container.remote.is_none() && !container.is_packed).map(|body| {
        let old = local("old");
        quote!(fn decode_into<__S: #krate::Source>(#old: &mut Self, #player: &mut __S) -> #krate::Result<()> { #body })
    });
    let (receiver, items) = context.receiver_and_items();
    // A free constant is checked even if the type is never encoded, and by `cargo check`.
    let (generic_checks, checks): (Vec<_>, Vec<_>) =
        checks.into_iter().partition(|check| context.is_generic(check));
    let header = generics::header(&context, true);
    let (floats, describe) = (floats(&context), describe::hook(&context));
    let inline = context.is_flat.then(|| quote!(#[inline]));
    quote! {
        #(const _: () = #checks;)*

        #[automatically_derived]
        #header {
            #items

            const MAX_BITS: #private::Option<#private::usize> = #max_bits;
            #floats

            #inline
            fn encode<__S: #krate::Sink>(#receiver, #player: &mut __S) -> #krate::Result<()> {
                #(const { #generic_checks };)*
                #encode
            }

            #inline
            fn decode<__S: #krate::Source>(#player: &mut __S) -> #krate::Result<#target> {
                #decode
            }

            #describe
            #decode_into

            #private::if_alloc! {
                #[inline]
                fn shape(#scope: &mut #krate::shape::Scope) -> #krate::Shape {
                    #krate::shape::Scope::named::<Self>(#scope, #name, |#scope| #shape)
                }
            }
        }
    }
}

/// Lets a list of plain structs that hold only `f32`s move in bulk.
fn floats(context: &Context<'_>) -> Option<TokenStream> {
    let Context { container, private, is_flat, .. } = context;
    let Data::Struct(fields) = &container.data else { return None };
    let is_plain = container.remote.is_none() && container.into.is_none() && container.validate.is_none();
    let has_plain_fields = fields.iter().all(|field| field.rules.names.is_empty() && field.skip.is_none());
    let counts = fields.iter().map(|field| context.codec_item(field.ty, "FLOATS"));
    (*is_flat && is_plain && container.extensible.is_none() && has_plain_fields)
        .then(|| quote!(const FLOATS: #private::usize = #private::floats(&[#(#counts),*]);))
}

fn struct_bodies(context: &Context<'_>, fields: &Fields<'_>) -> Bodies {
    let (Context { container, constructor, value, .. }, encode) = (context, fields.encode());
    let borrows = if container.remote.is_some() {
        let pattern = fields.pattern();
        quote!(let #constructor #pattern = *#value;)
    } else {
        fields.borrow_from_self(container.is_packed)
    };
    Bodies {
        max_bits: fields.max_bits(),
        encode: quote!(#borrows #encode),
        decode: fields.decode(constructor),
        decode_into: fields.decode_into().map(|(pattern, body)| {
            let old = local("old");
            quote!(let Self #pattern = *#old; #body)
        }),
        shape: fields.shape(),
        checks: fields.checks(),
    }
}

/// An implementation to stand beside an error, so that the type's users do not each add one.
pub(crate) fn stub(container: &Container<'_>) -> TokenStream {
    let context = Context::new(container);
    let (header, krate) = (generics::header(&context, false), &context.krate);
    let ((receiver, items), target) = (context.receiver_and_items(), &context.target);
    quote! {
        #[automatically_derived]
        #header {
            #items

            fn encode<__S: #krate::Sink>(#receiver, _: &mut __S) -> #krate::Result<()> {
                ::core::unreachable!()
            }

            fn decode<__S: #krate::Source>(_: &mut __S) -> #krate::Result<#target> {
                ::core::unreachable!()
            }
        }
    }
}
