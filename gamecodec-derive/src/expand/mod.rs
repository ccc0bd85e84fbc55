//! Writes the implementation. It is flat: a choice of variant, then one call for each field.

pub(crate) mod bounds;
mod describe;
mod fields;
mod game;
mod generics;
#[cfg(feature = "key")]
mod key;
mod variants;
mod whole;

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;

use self::fields::Fields;
use crate::ast::{Attr, Container, Data};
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
    /// The reference to the type's `context`, if it has one.
    given: Option<Ident>,
    /// Whether a shape is being written for a `context` that is at hand.
    describes_given: bool,
    /// Whether `clamp` has its effect. A key must not pull a value in, and so refuses it.
    clamps: bool,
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
            given: container.context.as_ref().map(|_| local("context")),
            describes_given: false,
            clamps: true,
        }
    }

    /// The trait that gives the type its game.
    fn implemented(&self) -> TokenStream {
        let Self { container, krate, private, .. } = self;
        match (&container.remote, &container.context) {
            (Some(_), _) => quote!(#private::Definition),
            (_, Some(_)) => quote!(#private::Contextual),
            _ => quote!(#krate::GameCodec),
        }
    }

    fn allowed(&self) -> Option<TokenStream> {
        let lints = &self.container.allowed;
        (!lints.is_empty()).then(|| quote!(#[allow(#(#lints),*)]))
    }

    /// The name in a shape of a field or a variant.
    fn shape_name(&self, name: &str, rename: Option<&Attr<String>>) -> TokenStream {
        let Self { private, scope, .. } = self;
        rename.map_or_else(
            || quote!(#name),
            |Attr { value, .. }| quote!(#private::renamed(#scope, #name, #value)),
        )
    }

    /// The parameters of `encode` and of `decode` before the player, and the items that only this kind of
    /// implementation has.
    fn parameters_and_items(&self) -> (TokenStream, TokenStream, TokenStream) {
        let Self { target, value, given, .. } = self;
        match (&self.container.remote, &self.container.context) {
            (Some(remote), _) => {
                (quote!(#value: &#target,), quote!(), whole::remote_items(self, &remote.value))
            }
            (_, Some(Attr { value: ty, .. })) => {
                (quote!(&self, #given: &#ty,), quote!(#given: &#ty,), quote!(type Context = #ty;))
            }
            _ => (quote!(&self,), quote!(), quote!()),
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

/// The bodies of a type that is not `transparent`.
fn bodies(context: &Context<'_>) -> Bodies {
    let container = context.container;
    let bodies = match (&container.into, &container.data) {
        (Some(wire), _) => whole::converted(context, wire),
        (None, Data::Struct(fields)) => {
            struct_bodies(context, &Fields::new(context, fields, container.extensible.is_some()))
        }
        (None, Data::Enum(variants)) => variants::bodies(context, variants),
    };
    match &container.validate {
        Some(check) => whole::validated(context, check, bodies),
        None => bodies,
    }
}

pub(crate) fn implementation(container: &Container<'_>) -> TokenStream {
    let context = Context::new(container);
    let Context { krate, private, player, target, .. } = &context;
    let (Bodies { max_bits, encode, decode, decode_into, shape, checks }, hooks, others) =
        match &container.data {
            Data::Struct(fields) if container.transparent.is_some() => {
                Fields::new(&context, fields, false).transparent()
            }
            _ => (bodies(&context), quote!(), quote!()),
        };
    // A packed struct's fields cannot be borrowed.
    let decode_into = decode_into.filter(|_| container.remote.is_none() && container.context.is_none() && !container.is_packed).map(|body| {
        let old = local("old");
        quote!(fn decode_into<__S: #krate::Source>(#old: &mut Self, #player: &mut __S) -> #krate::Result<()> { #body })
    });
    let (to_encode, to_decode, items) = context.parameters_and_items();
    // A free constant is checked even if the type is never encoded, and by `cargo check`.
    let (generic_checks, checks): (Vec<_>, Vec<_>) =
        checks.into_iter().partition(|check| context.is_generic(check));
    let header = generics::header(&context, &context.implemented(), true);
    let (floats, shape, allowed) = (floats(&context), shape_function(&context, &shape), context.allowed());
    let describe = describe::hook(&Context { describes_given: true, ..Context::new(container) });
    #[cfg(feature = "key")]
    let hooks = [hooks, key::hook(container)].into_iter().collect::<TokenStream>();
    let inline = context.is_flat.then(|| quote!(#[inline]));
    let items = quote! {
        #(#allowed const _: () = #checks;)*

        #others

        #header {
            #items

            const MAX_BITS: #private::Option<#private::usize> = #max_bits;
            #floats

            #inline
            fn encode<__S: #krate::Sink>(#to_encode #player: &mut __S) -> #krate::Result<()> {
                #(const { #generic_checks };)*
                #encode
            }

            #inline
            fn decode<__S: #krate::Source>(#to_decode #player: &mut __S) -> #krate::Result<#target> {
                #decode
            }

            #hooks

            #describe
            #decode_into

            #private::if_alloc! {
                #[inline]
                #shape
            }
        }
    };
    container.called_bounds.around(allowed, items)
}

/// `shape` leaves open whatever the type's `context` chooses.
fn shape_function(context: &Context<'_>, shape: &TokenStream) -> TokenStream {
    let Context { container, name, krate, private, scope, given, .. } = context;
    let Some(given) = given else {
        return quote!(fn shape(#scope: &mut #krate::shape::Scope) -> #krate::Shape {
            #krate::shape::Scope::named::<Self>(#scope, #name, |#scope| #shape)
        });
    };
    let exact = bodies(&Context { describes_given: true, ..Context::new(container) }).shape;
    quote!(fn shape(#given: #private::Option<&Self::Context>, #scope: &mut #krate::shape::Scope) -> #krate::Shape {
        #private::in_context::<Self>(#scope, #name, |#scope| match #given {
            #private::Some(#given) => #exact,
            #private::None => #shape,
        })
    })
}

/// Lets a list of plain structs that hold only `f32`s move in bulk.
fn floats(context: &Context<'_>) -> Option<TokenStream> {
    let Context { container, private, is_flat, .. } = context;
    let Data::Struct(fields) = &container.data else { return None };
    let is_plain = container.remote.is_none()
        && container.into.is_none()
        && container.validate.is_none()
        && container.context.is_none();
    let has_plain_fields = fields.iter().all(|field| field.rules.names.is_empty() && field.skip.is_none());
    let counts = fields.iter().map(|field| context.codec_item(field.ty, "FLOATS"));
    (*is_flat && is_plain && container.extensible.is_none() && has_plain_fields)
        .then(|| quote!(const FLOATS: #private::usize = #private::floats(&[#(#counts),*]);))
}

fn struct_bodies(context: &Context<'_>, fields: &Fields<'_>) -> Bodies {
    let (Context { container, constructor, .. }, encode) = (context, fields.encode());
    let borrows = fields.borrow_from_self(container.is_packed);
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
    let (header, krate) = (generics::header(&context, &context.implemented(), false), &context.krate);
    let ((to_encode, to_decode, items), target) = (context.parameters_and_items(), &context.target);
    quote! {
        #header {
            #items

            fn encode<__S: #krate::Sink>(#to_encode _: &mut __S) -> #krate::Result<()> {
                ::core::unreachable!()
            }

            fn decode<__S: #krate::Source>(#to_decode _: &mut __S) -> #krate::Result<#target> {
                ::core::unreachable!()
            }
        }
    }
}
