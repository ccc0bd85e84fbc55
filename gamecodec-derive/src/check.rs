//! Finds attributes that are well formed but cannot hold. One function for each rule.

use std::collections::HashMap;

use proc_macro2::Ident;
use quote::ToTokens;

use crate::ast::{Attr, Code, Container, Data, Field, Precision, Rules, Variant, name};
use crate::errors::Errors;
use crate::expr::Expr;

pub(crate) fn container(container: &Container<'_>, errors: &mut Errors) {
    converts_both_ways(container, errors);
    converted_has_no_other_game(container, errors);
    crate::whole::check(container, errors);
    for fields in container.field_lists() {
        let positions: HashMap<_, _> =
            fields.iter().enumerate().map(|(index, field)| (field.variable(), index)).collect();
        let is_variable =
            |name: &str| positions.contains_key(name) || name == "context" && container.context.is_some();
        for (index, field) in fields.iter().enumerate() {
            skip_stands_alone(field, errors);
            default_needs_skip(field, errors);
            names_only_earlier_fields(fields, &positions, index, errors);
            rules(&field.rules, &is_variable, errors);
        }
    }
}

fn rules(rules: &Rules, is_variable: &dyn Fn(&str) -> bool, errors: &mut Errors) {
    // One mistake often breaks several of these, so each waits for those before it to hold.
    let checks = [
        with_stands_alone,
        parts_go_inside,
        text_is_no_number,
        fixed_is_the_whole_type,
        floats_have_a_precision,
        clamp_has_a_range,
        context_names_the_game,
    ];
    let before = errors.count();
    for check in checks {
        if errors.count() == before {
            check(rules, errors);
        }
    }
    constants_name_no_field(rules, is_variable, errors);
    context_exists(rules, is_variable, errors);
    rules.inner().for_each(|inner| self::rules(&inner.value, is_variable, errors));
}

fn converts_both_ways(container: &Container<'_>, errors: &mut Errors) {
    let text = |wire: &Attr<syn::Type>| Expr(wire.value.to_token_stream()).canonical_text();
    match (&container.from, &container.into) {
        (Some(from), None) => {
            errors
                .at(from.span(), format!("the encoder needs the other way too: add `into = {}`", text(from)));
        }
        (None, Some(into)) => {
            let wire = text(into);
            errors.at(
                into.span(),
                format!("the decoder needs the other way too: add `from = {wire}` or `try_from = {wire}`"),
            );
        }
        (Some(from), Some(into)) if text(from) != text(into) => {
            errors.at(into.span(), format!("both ways go through one type: write `into = {}`", text(from)));
        }
        _ => {}
    }
}

fn converted_has_no_other_game(container: &Container<'_>, errors: &mut Errors) {
    let (Some(_), Some(_)) = (&container.from, &container.into) else { return };
    if let Some(remote) = &container.remote {
        errors.at(
            remote.span(),
            "to convert a type of another crate, write `with = via::<Wire>()` on its field",
        );
    }
    let variants = if let Data::Enum(variants) = &container.data { variants.as_slice() } else { &[] };
    let of_variants =
        variants.iter().flat_map(|Variant { weight, since, other, tag, extensible, .. }| {
            [name(weight), name(since), name(other), name(tag), name(extensible)].into_iter().flatten()
        });
    let fields = container.field_lists().into_iter().flatten();
    let of_fields = fields.filter_map(|field| field.rules.names.first().or(name(&field.skip)));
    for name in name(&container.extensible).into_iter().chain(of_variants).chain(of_fields) {
        errors.at(name.span(), format!("this type is encoded as its wire type: move `{name}` there"));
    }
}

fn skip_stands_alone(field: &Field<'_>, errors: &mut Errors) {
    if let (Some(_), Some(other)) = (&field.skip, field.rules.names.first()) {
        errors.at(other.span(), format!("a skipped field is not encoded: remove `{other}` or `skip`"));
    }
}

fn default_needs_skip(field: &Field<'_>, errors: &mut Errors) {
    if let (Some(default), None, None) = (&field.default, &field.skip, &field.since) {
        errors.at(
            default.span(),
            "`default` is the value of a field that is not encoded: add `skip` or `since`",
        );
    }
}

fn names_only_earlier_fields(
    fields: &[Field<'_>],
    positions: &HashMap<String, usize>,
    index: usize,
    errors: &mut Errors,
) {
    let mut reported = Vec::new();
    for (ident, name) in fields[index].encoder_expressions().flat_map(Expr::variables) {
        let message = match positions.get(&name) {
            _ if reported.contains(&name) => continue,
            Some(&named) if named == index => {
                format!("`{name}` cannot bound itself: name a constant or an earlier field")
            }
            Some(&named) if named > index && fields[named].since.is_some() => {
                format!("`{name}` is added after this field, so older bytes lack it: name a constant")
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
    let Some(Attr { name: with, .. }) = &rules.with else { return };
    if let Some(other) = rules.names.iter().find(|name| *name != with && !Rules::is_for_any_game(name)) {
        let advice = if with == "with" {
            "and build it in from `gamecodec::games`".into()
        } else {
            format!("or write `each({with})`")
        };
        errors.at(other.span(), format!("`{with}` names the whole game: remove `{other}`, {advice}"));
    }
}

fn parts_go_inside(rules: &Rules, errors: &mut Errors) {
    let (allowed, advice): (&[&str], _) = if rules.key.is_some() || rules.value.is_some() {
        (&["key", "value", "len"], "`key(…)` or `value(…)`")
    } else if rules.each.is_some() {
        (&["each", "len", "set", "multiset", "sorted", "runs"], "`each(…)`")
    } else {
        return;
    };
    let is_allowed = |name: &Ident| {
        Rules::is_for_any_game(name)
            || allowed.iter().any(|known| name == known)
            || rules.gap_code().is_some_and(|code| code.name == *name)
    };
    for other in rules.names.iter().filter(|name| !is_allowed(name)) {
        errors.at(other.span(), format!("write `{other}` inside {advice}"));
    }
}

fn text_is_no_number(rules: &Rules, errors: &mut Errors) {
    let for_numbers = rules.range.iter().map(|range| &range.name);
    let for_numbers = for_numbers.chain(rules.code.iter().map(|code| &code.name));
    let mut for_numbers = for_numbers.chain(rules.precision.iter().map(|precision| &precision.name));
    if let (Some(text), Some(other)) = (&rules.text, for_numbers.next()) {
        errors.at(
            other.span(),
            format!("`{other}` is for numbers and `{}` is for strings: keep one", text.name),
        );
    }
}

fn fixed_is_the_whole_type(rules: &Rules, errors: &mut Errors) {
    let part =
        rules.range.as_ref().map(|range| &range.name).or(rules.precision.as_ref().map(|each| &each.name));
    if let (Some(code @ Attr { value: Code::Fixed, .. }), Some(part)) = (&rules.code, part) {
        errors.at(
            code.span(),
            format!("`fixed` is the type's whole width, and `{part}` is a part of it: keep one"),
        );
    }
}

fn floats_have_a_precision(rules: &Rules, errors: &mut Errors) {
    match (&rules.range, &rules.precision) {
        (Some(range), Some(Attr { value: Precision::Decimals(_), .. })) if range.value.ends().count() < 2 || !range.value.includes_end => errors.at(
            range.span(),
            "a range of floats includes both ends: write `start..=end`, or for an angle `with = radians::<8>()`",
        ),
        (Some(range), None) if range.value.ends().any(Expr::is_float_literal) => {
            errors.at(range.span(), "a range of floats needs a precision: add `step = 0.01` or `decimals = 2`");
        }
        _ => {}
    }
}

fn constants_name_no_field(rules: &Rules, is_variable: &dyn Fn(&str) -> bool, errors: &mut Errors) {
    for (attribute, expr) in rules.constants() {
        if let Some((ident, name)) = expr.variables().iter().find(|(_, name)| is_variable(name)) {
            errors.at(
                ident.span(),
                format!("`{attribute}` takes a constant, and `{name}` is not one: use `with = …`"),
            );
        }
    }
}

fn clamp_has_a_range(rules: &Rules, errors: &mut Errors) {
    if let (Some(clamp), None) = (&rules.clamp, &rules.range) {
        errors.at(clamp.span(), "`clamp` pulls a value into its range: add one, as in `range = 0..=100`");
    }
}

fn context_names_the_game(rules: &Rules, errors: &mut Errors) {
    let Some(context) = &rules.context else { return };
    let is_gaps = |name: &Ident| rules.gap_code().is_some_and(|code| code.name == *name);
    let is_allowed = |name: &Ident| {
        *name == context.name
            || Rules::is_for_any_game(name)
            || Rules::is_for_collections(name)
            || is_gaps(name)
    };
    if let Some(other) = rules.names.iter().find(|name| !is_allowed(name)) {
        let advice =
            format!("a bound names it as in `range = 0..context.size`, with no `context` beside `{other}`");
        errors.at(context.span(), format!("`context` is for a field whose type takes one: {advice}"));
    }
}

fn context_exists(rules: &Rules, is_variable: &dyn Fn(&str) -> bool, errors: &mut Errors) {
    let own = rules.context.as_ref().filter(|context| context.value.canonical_text() == "context");
    if let Some(context) = own.filter(|_| !is_variable("context")) {
        errors.at(
            context.span(),
            "there is no context to pass on: put `context = Type` on this type, or write `context = earlier_field`",
        );
    }
}
