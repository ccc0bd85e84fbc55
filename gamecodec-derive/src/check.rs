//! Finds attributes that are well formed but cannot hold. One function for each rule.

use std::collections::HashMap;

use crate::ast::{Code, Container, Field, Rules};
use crate::errors::Errors;

pub(crate) fn container(container: &Container<'_>, errors: &mut Errors) {
    for fields in container.field_lists() {
        let positions = fields.iter().enumerate().map(|(index, field)| (field.variable(), index)).collect();
        for (index, field) in fields.iter().enumerate() {
            skip_stands_alone(field, errors);
            default_needs_skip(field, errors);
            names_only_earlier_fields(fields, &positions, index, errors);
            rules(&field.rules, errors);
        }
    }
}

fn rules(rules: &Rules, errors: &mut Errors) {
    with_stands_alone(rules, errors);
    fixed_has_no_range(rules, errors);
    map_takes_key_and_value(rules, errors);
    rules.key.iter().chain(&rules.value).for_each(|inner| self::rules(&inner.value, errors));
}

fn skip_stands_alone(field: &Field<'_>, errors: &mut Errors) {
    if let (Some(_), Some(other)) = (&field.skip, field.rules.names.first()) {
        errors.at(other.span(), format!("a skipped field is not encoded: remove `{other}` or `skip`"));
    }
}

fn default_needs_skip(field: &Field<'_>, errors: &mut Errors) {
    if let (Some(default), None) = (&field.default, &field.skip) {
        errors.at(default.span(), "`default` is the value of a field that is not encoded: add `skip`");
    }
}

fn names_only_earlier_fields(
    fields: &[Field<'_>],
    positions: &HashMap<String, usize>,
    index: usize,
    errors: &mut Errors,
) {
    let mut reported = Vec::new();
    for (ident, name) in fields[index].rules.expressions().iter().flat_map(|(_, expr)| expr.variables()) {
        let message = match positions.get(&name) {
            _ if reported.contains(&name) => continue,
            Some(&named) if named == index => {
                format!("`{name}` cannot bound itself: name a constant or an earlier field")
            }
            Some(&named) if named > index => format!("`{name}` is decoded after this field: move it above"),
            Some(&named) if fields[named].skip.is_some() => {
                format!("`{name}` is skipped, so the decoder would not know it: remove its `skip`")
            }
            _ => continue,
        };
        errors.at(ident.span(), message);
        reported.push(name);
    }
}

fn with_stands_alone(rules: &Rules, errors: &mut Errors) {
    if let (Some(_), Some(other)) = (&rules.with, rules.names.iter().find(|name| *name != "with")) {
        let message =
            format!("`with` names the whole game: remove `{other}`, and build it in from `gamecodec::games`");
        errors.at(other.span(), message);
    }
}

fn fixed_has_no_range(rules: &Rules, errors: &mut Errors) {
    if let (Some(code), Some(_)) = (&rules.code, &rules.range)
        && matches!(code.value, Code::Fixed)
    {
        errors.at(code.span(), "`fixed` is the type's whole width, and `range` is a part of it: keep one");
    }
}

fn map_takes_key_and_value(rules: &Rules, errors: &mut Errors) {
    let is_for_maps =
        |name: &&proc_macro2::Ident| ["key", "value", "len", "with"].iter().any(|known| *name == known);
    if rules.key.is_some() || rules.value.is_some() {
        for other in rules.names.iter().filter(|name| !is_for_maps(name)) {
            errors.at(other.span(), format!("on a map, write `{other}` inside `key(…)` or `value(…)`"));
        }
    }
}
