//! The bounds of the implementation.
//!
//! They go on the type parameters that fields use, and not on the fields' types, which would make the
//! compiler chase a recursive type for ever.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::{GenericArgument, PathArguments, Type};

use super::Context;
use crate::ast::Field;
use crate::expr::mentions;

/// `impl<…> GameCodec for Type<…> where …`, with only the type's own bounds unless `infer`.
pub(super) fn header(context: &Context<'_>, infer: bool) -> TokenStream {
    let Context { container, krate, private, .. } = context;
    let (parameters, arguments, clause) = container.generics.split_for_impl();
    let own = clause.iter().flat_map(|clause| &clause.predicates);
    let mut predicates: Vec<TokenStream> = own.map(ToTokens::to_token_stream).collect();
    if let Some(bound) = &container.bound {
        predicates.extend(bound.value.iter().map(ToTokens::to_token_stream));
    }
    let infer = infer && container.bound.is_none();
    predicates
        .extend(container.into.iter().filter(|_| infer).flat_map(|wire| converting(context, &wire.value)));
    for field in container.field_lists().into_iter().flatten() {
        match &field.bound {
            Some(bound) => predicates.extend(bound.value.iter().map(ToTokens::to_token_stream)),
            None if infer && container.into.is_none() => predicates.extend(inferred(context, field)),
            None => {}
        }
    }
    let ident = container.ident;
    let implemented =
        if container.remote.is_some() { quote!(#private::Definition) } else { quote!(#krate::GameCodec) };
    quote!(impl #parameters #implemented for #ident #arguments where #(#predicates,)*)
}

/// The bounds of a generic type that converts to `wire` and back.
fn converting(context: &Context<'_>, wire: &Type) -> Vec<TokenStream> {
    let Context { container, krate, private, .. } = context;
    if container.generics.type_params().next().is_none() {
        return Vec::new();
    }
    let mut predicates = vec![
        quote!(Self: #private::Clone + #private::TryInto<#wire, Error: #private::Display>),
        quote!(#wire: #private::TryInto<Self, Error: #private::Display>),
    ];
    for_each_generic(wire, &|ident| is_parameter(context, ident), &mut |generic| {
        predicates.push(quote!(#generic: #krate::GameCodec));
    });
    predicates
}

fn is_parameter(context: &Context<'_>, ident: &Ident) -> bool {
    context.container.generics.type_params().any(|parameter| parameter.ident == *ident)
}

fn inferred(context: &Context<'_>, field: &Field<'_>) -> Vec<TokenStream> {
    let (Context { container, krate, private, .. }, ty) = (context, field.ty);
    let is_parameter = |ident: &Ident| is_parameter(context, ident);
    let mut predicates = Vec::new();
    if !mentions(ty, is_parameter) {
        return predicates;
    }
    let needs_default = field.skip.is_some() || field.since.is_some();
    if needs_default && field.default.as_ref().is_none_or(|default| default.value.is_none()) {
        predicates.push(quote!(#ty: #private::Default));
    }
    if field.skip.is_some() {
        return predicates;
    }
    if container.is_packed {
        predicates.push(quote!(#ty: #private::Copy));
    }
    if field.rules.with.as_ref().is_some_and(|with| with.name == "serde_any") {
        predicates.push(quote!(#krate::games::SerdeAny: #krate::Game<#ty>));
    } else if field.rules.with.as_ref().is_some_and(|with| with.name == "serde") {
        predicates.push(quote!(#krate::games::Serde: #krate::Game<#ty>));
    } else if field.rules.with.is_none() {
        for_each_generic(ty, &is_parameter, &mut |generic| {
            predicates.push(quote!(#generic: #krate::GameCodec))
        });
    }
    predicates
}

/// Visits each `T`, `T::Item` and `<T as Trait>::Item` that a value of `ty` may hold.
fn for_each_generic(ty: &Type, is_parameter: &dyn Fn(&Ident) -> bool, visit: &mut dyn FnMut(&Type)) {
    let parts: Vec<&Type> = match ty {
        Type::Array(array) => vec![&array.elem],
        Type::Group(group) => vec![&group.elem],
        Type::Paren(paren) => vec![&paren.elem],
        Type::Reference(reference) => vec![&reference.elem],
        Type::Slice(slice) => vec![&slice.elem],
        Type::Tuple(tuple) => tuple.elems.iter().collect(),
        Type::Path(path) => {
            let segments = &path.path.segments;
            let is_generic = match &path.qself {
                Some(qself) => mentions(&qself.ty, is_parameter),
                None => path.path.leading_colon.is_none() && is_parameter(&segments[0].ident),
            };
            if is_generic {
                return visit(ty);
            }
            let Some(last) = segments.last() else { return };
            let PathArguments::AngleBracketed(arguments) = &last.arguments else { return };
            let types = arguments.args.iter().filter_map(|argument| match argument {
                GenericArgument::Type(ty) => Some(ty),
                _ => None,
            });
            types.take(if last.ident == "PhantomData" { 0 } else { usize::MAX }).collect()
        }
        _ => Vec::new(),
    };
    parts.into_iter().for_each(|part| for_each_generic(part, is_parameter, visit));
}
