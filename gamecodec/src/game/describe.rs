//! How a game writes itself into a description, whose form `docs/format/description.md` gives.
//!
//! The hook gives JSON and no typed graph, so that a description is only ever built by its one checked parser.
#![allow(missing_docs, reason = "only the derive's output uses it")]

use alloc::collections::BTreeMap;
use alloc::string::{String, ToString};
use alloc::{format, vec::Vec};
use core::panic::Location;

use super::Game;
use super::integer::Primitive;
use crate::bits::BitBuffer;
use crate::bits::codes::{Code, CodeName, ExpGolomb};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Limits;
use crate::place::Place;
use crate::player::domain::{Domain, Number, Numbering};
use crate::player::wire::Wire;

/// The error of a game that has no description.
#[cold]
pub fn undescribable<T: ?Sized>() -> Error {
    let name = core::any::type_name::<T>();
    Error::new(ErrorKind::Unsupported, format_args!("the game of `{name}` cannot be described"))
}

/// What can be a member of a [`TypeJson`].
pub trait ToJson {
    fn to_json(self) -> String;
}

/// Text that is JSON already.
pub struct Verbatim(pub String);

macro_rules! to_json {
    ($($($type:ty),* => |$value:ident| $json:expr;)*) => {$($(
        impl ToJson for $type {
            fn to_json(self) -> String {
                let $value = self;
                $json
            }
        }
    )*)*};
}

to_json! {
    bool, u8, u32, usize => |scalar| scalar.to_string();
    f64 => |float| if float.is_finite() { zmij::Buffer::new().format_finite(float).into() } else { "null".into() };
    &str => |text| {
        let mut json = Vec::new();
        write_string(text, &mut json);
        String::from_utf8(json).unwrap_or_default()
    };
    Verbatim => |text| text.0;
    u64 => |natural| u128::from(natural).to_json();
    u128 => |natural| Number::from(natural).to_json();
    // A program that reads numbers as floats would change a larger one.
    Number => |number| match number.as_i128() {
        Some(small) if small.unsigned_abs() <= 1 << 53 => number.to_string(),
        _ => format!("\"{number}\""),
    };
    TypeJson => |json| {
        let members: Vec<String> = json.0.iter().map(|(key, value)| format!("\"{key}\": {value}")).collect();
        format!("{{{}}}", members.join(", "))
    };
    &[&str] => |words| format!("[{}]", words.iter().map(|word| word.to_json()).collect::<Vec<_>>().join(", "));
}

/// Appends a JSON string, escaping only what must be.
pub(crate) fn write_string(text: &str, out: &mut Vec<u8>) {
    let is_special = |byte: u8| (byte < b' ') | (byte == b'"') | (byte == b'\\');
    out.reserve(text.len() + 2);
    out.push(b'"');
    // With no early exit, the search is vectorised.
    if text.bytes().fold(false, |found, byte| found | is_special(byte)) {
        for byte in text.bytes() {
            match b"\"\\\x08\x0c\n\r\t".iter().position(|&short| short == byte) {
                Some(at) => out.extend([b'\\', b"\"\\bfnrt"[at]]),
                None if is_special(byte) => out.extend(format!("\\u{byte:04x}").bytes()),
                None => out.push(byte),
            }
        }
    } else {
        out.extend_from_slice(text.as_bytes());
    }
    out.push(b'"');
}

/// An array or an object with a line for each part.
pub(crate) fn lines(open: char, parts: impl IntoIterator<Item = String>, close: char) -> String {
    let parts: Vec<String> =
        parts.into_iter().map(|part| format!("\n{part}").replace('\n', "\n  ")).collect();
    format!("{open}{}{}{close}", parts.join(","), if parts.is_empty() { "" } else { "\n" })
}

/// The members of the JSON object that describes one type.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct TypeJson(Vec<(&'static str, String)>);

impl TypeJson {
    pub fn new(kind: &str) -> Self {
        Self::default().with("type", kind)
    }

    /// Adds a member. If it has one of that name, the new one goes on an alias of it.
    pub fn with(mut self, key: &'static str, value: impl ToJson) -> Self {
        if self.0.iter().any(|(own, _)| *own == key) {
            self = Self::new("alias").with("of", self);
        }
        self.0.push((key, value.to_json()));
        self
    }

    pub fn with_if(self, is_wanted: bool, key: &'static str, value: impl ToJson) -> Self {
        if is_wanted { self.with(key, value) } else { self }
    }

    /// Adds fields or variants, a line for each.
    pub fn with_parts(self, key: &'static str, parts: impl IntoIterator<Item = Self>) -> Self {
        self.with(key, Verbatim(lines('[', parts.into_iter().map(ToJson::to_json), ']')))
    }

    pub fn with_key(self, since: u32, slot: u32) -> Self {
        self.with_if(since > 0, "since", since).with("slot", slot)
    }

    pub(crate) fn with_meaning(self, meaning: &str) -> Self {
        self.with("meaning", meaning)
    }

    /// Says that a Rust type is converted to this one, and whether the way back can fail.
    pub fn converted(self, can_fail: bool) -> Self {
        self.with("converted", true).with_if(can_fail, "validated", true)
    }

    /// Adds a collection's length, unless that has a list's default game.
    pub(crate) fn with_len(self, len: Self) -> Self {
        let any = Self::integer(u64::DOMAIN, u64::DOMAIN, ExpGolomb::LIST.name());
        self.with_if(len != any, "len", len)
    }

    /// Adds the most bytes that a string can hold.
    pub(crate) fn with_capacity(self, capacity: Option<usize>) -> Self {
        self.with_if(capacity.is_some(), "max_bytes", capacity.unwrap_or(0))
    }

    pub(crate) fn named(mut self, name: &str) -> Self {
        self.0.insert(0, ("name", name.to_json()));
        self
    }

    /// A type that is built on one other.
    pub(crate) fn of(kind: &str, inner: Result<Self>) -> Result<Self> {
        Ok(Self::new(kind).with("of", inner?))
    }

    /// An integer of the type whose values are `whole`. It says only how it differs from the default game.
    pub(crate) fn integer(whole: Domain, domain: Domain, code: CodeName) -> Self {
        let (is_signed, bits) = (whole.min().is_negative(), whole.max().bits().count_ones());
        let has_range = domain != whole.signed_as(numbering_without_range(code.family));
        let default = if has_range || bits <= 8 { "uniform" } else { "magnitude" };
        Self::new(&format!("{}{}", if is_signed { 'i' } else { 'u' }, bits + u32::from(is_signed)))
            .with_if(whole.index_of(Number::ZERO).is_none(), "nonzero", true)
            .with_if(has_range, "min", domain.min())
            .with_if(has_range, "max", domain.max())
            .with_code(code, default)
    }

    pub fn with_code(self, code: CodeName, default: &str) -> Self {
        self.with_if(code.family != default, "code", code.family).with_if(
            code.parameter != 0,
            "parameter",
            code.parameter,
        )
    }

    /// Names the fields of a tuple, or with one name makes the value the only field of a struct.
    pub(crate) fn with_names(self, names: &[&str]) -> Self {
        match names {
            [name] => Self::new("alias").with("field", *name).with("of", self),
            _ => self.with("names", names),
        }
    }

    /// Adds a usual value or a default as its code in `game`, unless it has none. The loader makes that a value.
    pub fn with_constant<T>(self, key: &'static str, game: &impl Game<T>, value: &T) -> Self {
        let mut code = Wire::new(BitBuffer::default(), Limits::new());
        match super::loss::watch(&mut code, |code| game.encode(value, code)) {
            Ok(_) => self.with_code_of(key, &code.bits.to_string()),
            Err(_) => self,
        }
    }

    pub(crate) fn with_code_of(self, key: &'static str, bits: &str) -> Self {
        self.with(key, Self::default().with("bits", bits))
    }
}

/// How the whole of a signed type is numbered for a family of codes.
pub(crate) fn numbering_without_range(family: &str) -> Numbering {
    if family == "uniform" { Numbering::TwosComplement } else { Numbering::Zigzag }
}

/// A field, whose error names it.
pub fn field(
    owner: &'static str,
    name: &'static str,
    json: impl FnOnce() -> Result<TypeJson>,
) -> Result<TypeJson> {
    json().map(|json| json.named(name)).map_err(|error| error.within(Place::Field { owner, name, index: 0 }))
}

/// As [`field`], for a variant.
pub fn variant(
    owner: &'static str,
    name: &'static str,
    json: impl FnOnce() -> Result<TypeJson>,
) -> Result<TypeJson> {
    json()
        .map(|json| json.named(name))
        .map_err(|error| error.within(Place::Variant { owner, name, index: 0 }))
}

/// The named types met so far, so that each is described once and recursion ends.
#[derive(Default)]
pub struct Describer {
    /// Each type's position, by the identity that a shape gives it too.
    positions: BTreeMap<(String, &'static Location<'static>), usize>,
    pub(crate) types: Vec<(String, TypeJson)>,
    /// The types with a context that are being described, and where each one's context lies.
    contexts: BTreeMap<&'static str, usize>,
    /// The text of a description that was asked to describe itself.
    pub(crate) whole: Option<String>,
}

impl Describer {
    /// A reference to `T`, which `body` describes unless this call has been met before.
    #[track_caller]
    pub fn named<T: ?Sized>(
        &mut self,
        name: &str,
        body: impl FnOnce(&mut Self) -> Result<TypeJson>,
    ) -> Result<TypeJson> {
        self.identified(core::any::type_name::<T>(), name, body)
    }

    /// The same for the type that `identity` stands for.
    #[track_caller]
    pub(crate) fn identified(
        &mut self,
        identity: &str,
        name: &str,
        body: impl FnOnce(&mut Self) -> Result<TypeJson>,
    ) -> Result<TypeJson> {
        let (position, is_new) = self.position((identity.into(), Location::caller()), name);
        if is_new {
            self.types[position].1 = body(self)?;
        }
        Ok(TypeJson::default().with("ref", self.types[position].0.as_str()))
    }

    /// As [`named`](Self::named), for a type that is described anew for each context that it is met in.
    pub fn in_context<T, C: ?Sized>(
        &mut self,
        name: &str,
        context: &C,
        body: impl FnOnce(&mut Self) -> Result<TypeJson>,
    ) -> Result<TypeJson> {
        let (own, address) = (core::any::type_name::<T>(), core::ptr::from_ref(context).addr());
        let outer = self.contexts.insert(own, address);
        if outer.is_some_and(|outer| outer != address) {
            let message =
                format_args!("`{name}` holds itself in another context, and so cannot be described");
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        let json = self.named::<T>(name, body);
        if outer.is_none() {
            self.contexts.remove(own);
            self.positions.retain(|(other, _), _| other != own);
        }
        json
    }

    fn position(&mut self, identity: (String, &'static Location<'static>), name: &str) -> (usize, bool) {
        let next = self.types.len();
        let position = *self.positions.entry(identity).or_insert(next);
        if position == next {
            let mut names = core::iter::once(name.into()).chain((2..).map(|count| format!("{name}_{count}")));
            let unused = names.find(|name| self.types.iter().all(|(other, _)| other != name));
            self.types.push((unused.unwrap_or_default(), TypeJson::default()));
        }
        (position, position == next)
    }
}
