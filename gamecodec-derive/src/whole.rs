//! The rules of `transparent`, `context` and `rename`, which concern a type's parts together.

use std::collections::HashSet;

use syn::ext::IdentExt;

use crate::ast::{Attr, Container, Data, name};
use crate::errors::Errors;

pub(crate) fn check(container: &Container<'_>, errors: &mut Errors) {
    if forms_exclude_each_other(container, errors) {
        transparent_has_one_field(container, errors);
    }
    for fields in container.field_lists() {
        let played = fields.iter().filter(|field| field.skip.is_none());
        names_differ(played.map(|field| (field.name(), field.rename.as_ref())), errors);
        for field in fields {
            if let Some(rename) = field.rename.as_ref().filter(|_| {
                field.skip.is_some() || container.transparent.is_some() || container.into.is_some()
            }) {
                errors.at(rename.span(), "no file knows this field by its name: remove `rename`");
            }
            if field.name() == "context" && container.context.is_some() {
                let advice = "give the field another name, with `rename = \"context\"` if files have it";
                errors.at(
                    syn::spanned::Spanned::span(&field.member),
                    format!("`context` names the type's context: {advice}"),
                );
            }
        }
    }
    if let Data::Enum(variants) = &container.data {
        names_differ(
            variants.iter().map(|each| (each.ident.unraw().to_string(), each.rename.as_ref())),
            errors,
        );
    }
}

/// Returns whether they do.
fn forms_exclude_each_other(container: &Container<'_>, errors: &mut Errors) -> bool {
    let Container { transparent, context, remote, into, extensible, .. } = container;
    let other = name(remote).or(name(into));
    let clash =
        name(transparent).zip(other.or(name(context)).or(name(extensible))).or(name(context).zip(other));
    if let Some((first, second)) = clash {
        errors.at(first.span(), format!("`{first}` and `{second}` exclude each other: keep one"));
    }
    clash.is_none()
}

fn transparent_has_one_field(container: &Container<'_>, errors: &mut Errors) {
    let Some(transparent) = &container.transparent else { return };
    let message = match &container.data {
        Data::Enum(_) => "`transparent` is for a struct of one field: remove it",
        _ if container.is_packed => {
            "the field of a packed struct cannot be borrowed: write `repr(transparent)`"
        }
        Data::Struct(fields) if fields.iter().filter(|field| field.is_content()).count() != 1 => {
            "`transparent` needs exactly one field that is encoded: `skip` any others"
        }
        Data::Struct(_) => return,
    };
    errors.at(transparent.span(), message);
}

/// Two parts with one name in a fingerprint could swap places unnoticed.
fn names_differ<'a>(
    parts: impl Iterator<Item = (String, Option<&'a Attr<String>>)> + Clone,
    errors: &mut Errors,
) {
    let mut names: HashSet<String> =
        parts.clone().filter(|(_, rename)| rename.is_none()).map(|(name, _)| name).collect();
    for rename in parts.filter_map(|(_, rename)| rename).filter(|rename| !names.insert(rename.value.clone()))
    {
        errors.at(
            rename.span(),
            format!("files know another part as `{}`: give that one a `rename` too", rename.value),
        );
    }
}
