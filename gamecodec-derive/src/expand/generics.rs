//! The bounds of the implementation.
//!
//! They go on the type parameters that fields use, and not on the fields' types, which would make the
//! compiler chase a recursive type for ever.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::{GenericArgument, PathArguments, Type, WherePredicate};

use super::Context;
use crate::ast::{Attr, Field, Order};
use crate::expr::mentions;

/// `impl<…> Trait for Type<…> where …`, with only the type's own bounds unless `infer`.
pub(super) fn header(context: &Context<'_>, implemented: &TokenStream, infer: bool) -> TokenStream {
    let container = context.container;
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
    let (ident, allowed) = (container.ident, context.allowed());
    quote! {
        #[automatically_derived]
        #allowed
        impl #parameters #implemented for #ident #arguments where #(#predicates,)*
    }
}

/// The bounds of a generic type that converts to `wire` and back.
fn converting(context: &Context<'_>, wire: &Type) -> Vec<TokenStream> {
    let Context { container, private, .. } = context;
    if container.generics.type_params().next().is_none() {
        return Vec::new();
    }
    let mut predicates = vec![
        quote!(Self: #private::Clone + #private::TryInto<#wire, Error: #private::Display>),
        quote!(#wire: #private::TryInto<Self, Error: #private::Display>),
    ];
    predicates.extend(with_games(context, wire));
    predicates
}

/// Asks a default game of each generic type in `ty`.
fn with_games(context: &Context<'_>, ty: &Type) -> Vec<TokenStream> {
    let (Context { krate, private, .. }, mut predicates) = (context, Vec::new());
    // A bound that starts with `<T>::` would be taken for parameters.
    for_each_generic(context, ty, &mut |generic| {
        predicates.push(quote!(#private::Same<#generic>: #krate::GameCodec))
    });
    predicates
}

/// Whether `ty` is a parameter that is declared as `?Sized`.
fn may_be_unsized(context: &Context<'_>, ty: &Type) -> bool {
    let generics = context.container.generics;
    let is_named =
        |other: &dyn ToTokens| other.to_token_stream().to_string() == ty.to_token_stream().to_string();
    let inline = generics.type_params().filter(|each| is_named(&each.ident)).map(|each| &each.bounds);
    let clauses =
        generics.where_clause.iter().flat_map(|clause| &clause.predicates).filter_map(|each| match each {
            WherePredicate::Type(each) if is_named(&each.bounded_ty) => Some(&each.bounds),
            _ => None,
        });
    inline.chain(clauses).flatten().any(|bound| bound.to_token_stream().to_string().starts_with('?'))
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
        predicates.push(quote!(#private::Same<#ty>: #private::Default));
    }
    if field.skip.is_some() {
        return predicates;
    }
    if container.is_packed {
        predicates.push(quote!(#private::Same<#ty>: #private::Copy));
    }
    if field.rules.with.as_ref().is_some_and(|with| with.name == "serde_any") {
        predicates.push(quote!(#krate::games::SerdeAny: #krate::Game<#ty>));
    } else if field.rules.with.as_ref().is_some_and(|with| with.name == "serde") {
        predicates.push(quote!(#krate::games::Serde: #krate::Game<#ty>));
    } else if let Some(Attr { value: wire, .. }) = &field.rules.wire {
        predicates.push(
            quote!(#private::Same<#ty>: #private::Clone + #private::TryInto<#wire, Error: #private::Display>),
        );
        predicates.push(quote!(#private::Same<#wire>: #private::TryInto<#ty, Error: #private::Display>));
        predicates.extend(with_games(context, wire));
    } else if field.rules.with.is_none() {
        predicates.extend(with_games(context, ty));
    }
    if field.rules.any(|rules| matches!(rules.order, Some(Attr { value: Order::Runs, .. }))) {
        for_each_generic(context, ty, &mut |generic| {
            predicates.push(quote!(#private::Same<#generic>: #private::Clone))
        });
    }
    predicates
}

/// Visits each `T`, `T::Item` and `<T as Trait>::Item` that a value of `ty` may hold. A macro is visited whole, and
/// so is what holds a `T: ?Sized`, since each such type has a game of its own.
fn for_each_generic(context: &Context<'_>, ty: &Type, visit: &mut dyn FnMut(&Type)) {
    let is_parameter = |ident: &Ident| is_parameter(context, ident);
    let is_recursive = mentions(ty, |ident| ident == "Self" || ident == context.container.ident);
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
        Type::Macro(_) if is_recursive => {
            let used = context
                .container
                .generics
                .type_params()
                .filter(|each| mentions(ty, |ident| *ident == each.ident));
            return used.for_each(|each| visit(&Type::Verbatim(each.ident.to_token_stream())));
        }
        Type::Macro(_) if mentions(ty, is_parameter) => return visit(ty),
        _ => Vec::new(),
    };
    if matches!(ty, Type::Path(_)) && !is_recursive && parts.iter().any(|part| may_be_unsized(context, part))
    {
        return visit(ty);
    }
    parts.into_iter().for_each(|part| for_each_generic(context, part, visit));
}
