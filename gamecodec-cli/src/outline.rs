//! A description's types, in a notation close to Rust's.

use std::collections::HashSet;

use gamecodec::description::{Field, Kind, Meaning, Type};

use crate::text::printable;

/// Each named type that `root` leads to, once and with its name. A meaning's parts are passed over if it `is_opaque`.
pub fn named_types<'a>(root: Type<'a>, is_opaque: impl Fn(Type<'a>) -> bool) -> Vec<(&'a str, Type<'a>)> {
    let (mut found, mut seen, mut pending) = (Vec::new(), HashSet::new(), vec![root]);
    while let Some(ty) = pending.pop() {
        if ty.name().is_some_and(|name| !seen.insert(name)) {
            continue;
        }
        found.extend(ty.name().map(|name| (name, ty)));
        match ty.kind() {
            _ if is_opaque(ty) => {}
            Kind::Option(part) | Kind::Array(part, _) | Kind::List(part) => pending.push(part),
            Kind::Map(key, value) => pending.extend([value, key]),
            Kind::Struct(fields) | Kind::Tuple(fields) => {
                pending.extend(fields.iter().rev().map(|field| field.ty))
            }
            Kind::Enum(variants) => pending.extend(variants.iter().rev().filter_map(|variant| variant.ty)),
            _ => {}
        }
    }
    found
}

/// A tuple's fields as they are declared, which is their order in JSON, each with its place in the value.
pub fn by_position(fields: Vec<Field<'_>>) -> impl Iterator<Item = (usize, Field<'_>)> {
    let mut fields = Vec::from_iter(fields.into_iter().enumerate());
    fields.sort_by_key(|(_, field)| (field.name.len(), field.name));
    fields.into_iter()
}

/// A type's name, or else what it is made of.
pub fn name(ty: Type<'_>) -> String {
    ty.name().filter(|_| ty.meaning().is_none()).map_or_else(|| structure(ty, false), printable)
}

/// A paragraph for each named type.
pub fn definitions(root: Type<'_>) -> String {
    let has_meaning = |ty: Type<'_>| ty.meaning().is_some();
    let own = named_types(root, has_meaning).into_iter().filter(|&(_, ty)| !has_meaning(ty));
    own.map(|(name, ty)| format!("\n{} = {}\n", printable(name), structure(ty, true))).collect()
}

fn structure(ty: Type<'_>, has_lines: bool) -> String {
    if let Some(meaning) = ty.meaning() {
        return if meaning == Meaning::BigNatural { "BigUint".to_owned() } else { format!("{meaning:?}") };
    }
    let braces = |keyword: &str, parts: Vec<String>| match has_lines {
        true => format!(
            "{keyword} {{\n{}}}",
            parts.iter().map(|part| format!("    {part},\n")).collect::<String>()
        ),
        false => format!("{keyword} {{ {} }}", parts.join(", ")),
    };
    let labelled = |label: &str, ty: Option<Type<'_>>| {
        printable(label) + &ty.map(|ty| format!(": {}", name(ty))).unwrap_or_default()
    };
    match ty.kind() {
        Kind::Unit => "()".to_owned(),
        Kind::Bool => "bool".to_owned(),
        Kind::Integer { bits, is_signed, min, max, .. } => {
            let greatest = u128::MAX >> (128 - bits + u32::from(is_signed));
            let least = if is_signed { !(greatest as i128) } else { 0 };
            let is_whole = min.as_i128() == Some(least) && max.as_u128() == Some(greatest);
            let range = if is_whole { String::new() } else { format!(" in {min}..={max}") };
            format!("{}{bits}{range}", if is_signed { 'i' } else { 'u' })
        }
        Kind::F32 => "f32".to_owned(),
        Kind::F64 => "f64".to_owned(),
        Kind::Char => "char".to_owned(),
        Kind::Text => "String".to_owned(),
        Kind::Vocabulary(words) => format!("one of {words:?}"),
        Kind::Bytes(None) => "[u8]".to_owned(),
        Kind::Bytes(Some(count)) => format!("[u8; {count}]"),
        Kind::Option(content) => format!("Option<{}>", name(content)),
        Kind::Array(item, count) => format!("[{}; {count}]", name(item)),
        Kind::List(item) => format!("[{}]", name(item)),
        Kind::Map(key, value) => format!("Map<{}, {}>", name(key), name(value)),
        Kind::Struct(fields) => {
            braces("struct", fields.iter().map(|field| labelled(field.name, Some(field.ty))).collect())
        }
        Kind::Tuple(fields) => {
            format!("({})", Vec::from_iter(by_position(fields).map(|(_, field)| name(field.ty))).join(", "))
        }
        Kind::Enum(variants) => {
            braces("enum", variants.iter().map(|case| labelled(case.name, case.ty)).collect())
        }
        Kind::Any => "any".to_owned(),
        _ => "?".to_owned(),
    }
}
