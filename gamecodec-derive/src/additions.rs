//! The rules of `extensible`, `since`, `tag` and `other`, and the order in which they have parts played.

use std::collections::HashMap;

use crate::ast::{Attr, Container, Data, Field, Variant};
use crate::errors::Errors;

/// A part's `since`, or 0, and its slot among those with the same.
pub(crate) type Key = (u32, u32);

fn version(since: Option<&Attr<u32>>) -> u32 {
    since.map_or(0, |since| since.value)
}

/// Puts additions last, oldest first. A skipped field stays after all that its default could name.
pub(crate) fn order_fields(fields: Vec<Field<'_>>) -> Vec<Field<'_>> {
    let (mut latest, mut keyed) = (0, Vec::new());
    for field in fields {
        let since = version(field.since.as_ref());
        latest = latest.max(since);
        keyed.push((if field.skip.is_some() { latest } else { since }, field));
    }
    keyed.sort_by_key(|&(since, _)| since);
    keyed.into_iter().map(|(_, field)| field).collect()
}

/// The key of each of the ordered fields that has a `since`.
pub(crate) fn field_keys(fields: &[Field<'_>]) -> Vec<Option<Key>> {
    let mut slots = Slots::default();
    fields.iter().map(|field| Some(slots.take(field.since.as_ref()?.value, None))).collect()
}

/// Gives each variant its key, and puts them in that order.
pub(crate) fn order_variants(mut variants: Vec<Variant<'_>>) -> Vec<Variant<'_>> {
    let mut slots = Slots::default();
    for variant in &mut variants {
        variant.key = slots.take(version(variant.since.as_ref()), variant.tag.as_ref().map(|tag| tag.value));
    }
    variants.sort_by_key(|variant| variant.key);
    variants
}

/// The next slot of each `since`.
#[derive(Default)]
struct Slots(HashMap<u32, u32>);

impl Slots {
    fn take(&mut self, since: u32, tag: Option<u32>) -> Key {
        let next = self.0.entry(since).or_default();
        let slot = tag.unwrap_or(*next);
        *next = slot + 1;
        (since, slot)
    }
}

/// Whether the variants with no `since` are told apart by their tags.
pub(crate) fn is_tagged(variants: &[Variant<'_>]) -> bool {
    variants.iter().any(|variant| variant.since.is_none() && variant.tag.is_some())
}

pub(crate) fn check(container: &Container<'_>, errors: &mut Errors) {
    match &container.data {
        Data::Struct(fields) => check_fields(fields, container.extensible.is_some(), "struct", errors),
        Data::Enum(variants) => {
            for variant in variants {
                check_fields(&variant.fields, variant.extensible.is_some(), "variant", errors);
                check_variant(variant, container, is_tagged(variants), errors);
            }
            keys_differ(variants, errors);
            for other in variants.iter().filter_map(|variant| variant.other.as_ref()).skip(1) {
                errors.at(other.span(), "only one variant can be `other`: remove this one");
            }
        }
    }
}

fn check_fields(fields: &[Field<'_>], is_extensible: bool, owner: &str, errors: &mut Errors) {
    for field in fields {
        let Some(since) = &field.since else { continue };
        if field.skip.is_some() {
            errors.at(since.span(), "a skipped field is not encoded: remove `since` or `skip`");
        } else if !is_extensible {
            errors.at(
                since.span(),
                format!("`since` needs room for additions: put `extensible` on the {owner}"),
            );
        }
    }
}

fn check_variant(variant: &Variant<'_>, container: &Container<'_>, is_tagged: bool, errors: &mut Errors) {
    let Variant { since, other, weight, .. } = variant;
    let needs_room = since.iter().map(|since| &since.name).chain(other.iter().map(|other| &other.name));
    if container.into.is_some() {
        return;
    }
    for name in needs_room.filter(|_| container.extensible.is_none()) {
        errors.at(name.span(), format!("`{name}` needs room for additions: put `extensible` on the enum"));
    }
    if let Some(other) = other.as_ref().filter(|_| !variant.fields.is_empty()) {
        errors.at(other.span(), "nothing is known of an unknown variant: put `other` on one with no fields");
    }
    if let Some(weight) = weight.as_ref().filter(|_| since.is_some() || is_tagged) {
        errors.at(weight.span(), "`since` and `tag` fix a variant's code: remove `weight`");
    }
}

fn keys_differ(variants: &[Variant<'_>], errors: &mut Errors) {
    for pair in variants.windows(2).filter(|pair| pair[0].key == pair[1].key) {
        let span = pair[1].tag.as_ref().map_or(pair[1].ident.span(), |tag| tag.name.span());
        errors.at(
            span,
            format!("`{}` has the tag {} too: give each its own `tag`", pair[0].ident, pair[0].key.1),
        );
    }
}
