//! TypeScript types for a description's values, as the JavaScript package gives them or as JSON.

use std::collections::{HashMap, HashSet};

use gamecodec::description::{Kind, Meaning, Type};

use crate::outline::{by_position, named_types};
use crate::text::quoted;

/// An array of no more elements is a tuple, so that its length is checked.
const LONGEST_TUPLE: usize = 16;

/// An option whose content may be `null` too.
const NESTED: &str = "type NestedOption<T> = T | { Some: T } | null;";

/// Names that no type can have. Each starts with a lower-case letter, as Rust's types seldom do.
const RESERVED: &str = "any as await bigint boolean break case catch class const continue debugger default delete do \
    else enum export extends false finally for function if implements import in infer instanceof interface \
    intrinsic keyof let never new null number object package private protected public readonly return static \
    string super switch symbol this throw true try typeof undefined unique unknown var void while with yield";

/// A module that exports each named type, and the whole as `Root` if it has no name.
pub fn declarations(root: Type<'_>, is_json: bool) -> String {
    let types = named_types(root, Type::is_text_in_json);
    let mut taken: HashSet<String> = RESERVED.split(' ').chain(["NestedOption"]).map(String::from).collect();
    taken.extend(root.name().is_none().then(|| "Root".to_owned()));
    let identifiers = types.iter().map(|&(name, _)| (name, identifier(name, &mut taken))).collect();
    let names = Module { identifiers, taken, is_json };

    let mut text = String::new();
    if root.name().is_none() {
        text += &format!("\nexport type Root = {};\n", names.reference(root));
    }
    for (name, ty) in types {
        let definition = names.definition(ty, true);
        let gap = if definition.starts_with('\n') { "" } else { " " };
        text += &format!("\nexport type {} ={gap}{definition};\n", names.identifiers[name]);
    }
    let helper = if text.contains("NestedOption<") { format!("\n{NESTED}\n") } else { String::new() };
    format!("// Written by `gamecodec typescript`.\n{text}{helper}")
}

fn is_identifier(name: &str) -> bool {
    name.starts_with(|first: char| !first.is_ascii_digit())
        && name.chars().all(|char| char.is_ascii_alphanumeric() || char == '_')
}

fn identifier(name: &str, taken: &mut HashSet<String>) -> String {
    let stem = name.replace(|char: char| !char.is_ascii_alphanumeric(), "_");
    let stem = if is_identifier(&stem) { stem } else { format!("_{stem}") };
    let mut free = stem.clone();
    while taken.contains(&free) {
        free = format!("{}_{}", free, taken.len());
    }
    taken.insert(free.clone());
    free
}

fn key(name: &str) -> String {
    if is_identifier(name) { name.to_owned() } else { quoted(name) }
}

fn array_of(item: &str) -> String {
    if item.contains('|') { format!("({item})[]") } else { format!("{item}[]") }
}

fn union(members: Vec<String>, has_lines: bool) -> String {
    match members.len() {
        0 => "never".to_owned(),
        2.. if has_lines => members.iter().map(|member| format!("\n  | {member}")).collect(),
        _ => members.join(" | "),
    }
}

struct Module<'a> {
    /// That of each named type.
    identifiers: HashMap<&'a str, String>,
    taken: HashSet<String>,
    is_json: bool,
}

impl Module<'_> {
    /// One of JavaScript's own types, which a type of the module may hide.
    fn global(&self, name: &str) -> String {
        if self.taken.contains(name) { format!("globalThis.{name}") } else { name.to_owned() }
    }

    fn reference(&self, ty: Type<'_>) -> String {
        ty.name()
            .and_then(|name| self.identifiers.get(name))
            .cloned()
            .unwrap_or_else(|| self.definition(ty, false))
    }

    fn definition(&self, ty: Type<'_>, has_lines: bool) -> String {
        match ty.kind() {
            _ if ty.is_text_in_json() => "string".to_owned(),
            // chrono's `TimeDelta`
            Kind::Struct(fields) | Kind::Tuple(fields)
                if ty.meaning() == Some(Meaning::Duration) && fields.len() == 1 =>
            {
                if self.is_json { "[number, number]" } else { "[bigint, number]" }.to_owned()
            }
            _ if ty.meaning() == Some(Meaning::BigNatural) && !self.is_json => "bigint".to_owned(),
            Kind::Unit => "null".to_owned(),
            Kind::Bool => "boolean".to_owned(),
            Kind::Integer { bits: 33.., .. } if !self.is_json => "bigint".to_owned(),
            // NaN and the infinities are strings.
            Kind::F32 | Kind::F64 if self.is_json => "number | string".to_owned(),
            Kind::Integer { .. } | Kind::F32 | Kind::F64 => "number".to_owned(),
            Kind::Char | Kind::Text => "string".to_owned(),
            Kind::Vocabulary(words) => union(words.into_iter().map(quoted).collect(), has_lines),
            Kind::Bytes(_) if self.is_json => "number[]".to_owned(),
            Kind::Bytes(_) => self.global("Uint8Array"),
            Kind::Option(content) => self.option(content),
            Kind::Array(item, count) => match self.reference(item) {
                // Tuples of tuples would multiply.
                item if count <= LONGEST_TUPLE && item.len() <= 40 => {
                    format!("[{}]", vec![item; count].join(", "))
                }
                item => array_of(&item),
            },
            Kind::List(item) => array_of(&self.reference(item)),
            Kind::Map(key, value) if !self.is_json => {
                format!("{}<{}, {}>", self.global("Map"), self.reference(key), self.reference(value))
            }
            Kind::Map(key, value) if key.is_json_key() => {
                format!("{{ [key: string]: {} }}", self.reference(value))
            }
            Kind::Map(key, value) => format!("[{}, {}][]", self.reference(key), self.reference(value)),
            Kind::Struct(fields) => {
                let members =
                    fields.iter().map(|field| format!("{}: {}", key(field.name), self.reference(field.ty)));
                match has_lines {
                    true => format!(
                        "{{\n{}}}",
                        members.map(|member| format!("  {member};\n")).collect::<String>()
                    ),
                    false => format!("{{ {} }}", Vec::from_iter(members).join("; ")),
                }
            }
            Kind::Tuple(fields) => {
                let parts = Vec::from_iter(by_position(fields).map(|(_, field)| self.reference(field.ty)));
                format!("[{}]", parts.join(", "))
            }
            Kind::Enum(variants) => {
                let members = variants.iter().map(|variant| match variant.ty {
                    Some(content) => format!("{{ {}: {} }}", key(variant.name), self.reference(content)),
                    None => quoted(variant.name),
                });
                union(members.collect(), has_lines)
            }
            _ => "unknown".to_owned(),
        }
    }

    fn option(&self, content: Type<'_>) -> String {
        let mut options = std::iter::successors(Some(content), |ty| match ty.kind() {
            Kind::Option(content) => Some(content),
            _ => None,
        });
        let text = self.reference(content);
        if !matches!(content.kind(), Kind::Option(_) | Kind::Unit) {
            format!("{text} | null")
        } else if options.nth(1000).is_some() {
            // An option of itself is `Some` all the way down, and TypeScript lets no union hold itself.
            format!("{{ Some: {text} }} | null")
        } else {
            format!("NestedOption<{text}>")
        }
    }
}
