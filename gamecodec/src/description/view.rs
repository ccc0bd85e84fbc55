//! A description's types, for programs that turn them into columns or into another language's types.

use alloc::{string::String, vec::Vec};
use core::fmt;

use super::graph::{Entry, Graph, Op, Style, TypeId};
use super::json::raw::{Json, refusal};
use super::play::room;
use super::{Meaning, Value};
use crate::error::Result;
use crate::limits::Limits;
use crate::player::domain::Number;

/// One of a [`Description`](super::Description)'s types: the whole, or a part of it.
///
/// A recursive type leads back to itself, always through one that has a [`name`](Self::name). Named types may be
/// shared, so the tree that a small description unfolds to can be huge: bound a walk that copies it.
#[derive(Clone, Copy)]
pub struct Type<'a> {
    pub(super) graph: &'a Graph,
    pub(super) id: TypeId,
    /// How deep the JSON of its values may nest.
    pub(super) deepest: u32,
}

/// What a [`Type`]'s values are made of, whatever their code.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Kind<'a> {
    /// [`Value::Unit`].
    Unit,
    /// [`Value::Bool`].
    Bool,
    /// [`Value::Signed`] or [`Value::Unsigned`].
    #[non_exhaustive]
    Integer {
        /// The width of the Rust type, which for `usize` is 64.
        bits: u32,
        /// Whether the Rust type has a sign.
        is_signed: bool,
        /// No value is less.
        min: Number,
        /// No value is greater.
        max: Number,
    },
    /// [`Value::F32`].
    F32,
    /// [`Value::F64`].
    F64,
    /// [`Value::Char`].
    Char,
    /// [`Value::Text`].
    Text,
    /// [`Value::Text`] that is one of these words.
    Vocabulary(Vec<&'a str>),
    /// [`Value::Bytes`], with their count if it is an array.
    Bytes(Option<usize>),
    /// See [`Value::as_option`].
    Option(Type<'a>),
    /// [`Value::List`] of a fixed count.
    Array(Type<'a>, usize),
    /// [`Value::List`], of a list or a set.
    List(Type<'a>),
    /// [`Value::Map`], with the types of its keys and of its values.
    Map(Type<'a>, Type<'a>),
    /// [`Value::Record`] whose fields have names.
    Struct(Vec<Field<'a>>),
    /// [`Value::Record`] whose fields have positions. Each is named by its own, in digits.
    Tuple(Vec<Field<'a>>),
    /// [`Value::Variant`].
    Enum(Vec<Variant<'a>>),
    /// A `serde_any` field, each of whose values has its own types. It has no records or variants: a struct is a
    /// [`Value::Map`] from names, and a variant is its name, or such a map of one entry. An empty option is
    /// [`Value::Unit`], and [`Value::Some`] holds what could be taken for one.
    Any,
}

/// A field of a struct or a tuple. Those with `since` come last, and skipped ones are left out.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Field<'a> {
    /// Its name in Rust.
    pub name: &'a str,
    /// Its type.
    pub ty: Type<'a>,
}

/// A variant of an enum.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Variant<'a> {
    /// Its name in Rust.
    pub name: &'a str,
    /// The type of its one unnamed field, or a tuple or a struct of its fields. A unit variant has none.
    pub ty: Option<Type<'a>>,
}

impl<'a> Type<'a> {
    fn entry(self) -> &'a Entry {
        &self.graph.types[self.id]
    }

    /// What its values are made of. It builds its lists on each call, so ask once for many values.
    pub fn kind(self) -> Kind<'a> {
        let (graph, at) = (self.graph, |id: TypeId| Self { id, ..self });
        match graph.form(self.id) {
            Op::Any => Kind::Any,
            Op::Bool => Kind::Bool,
            Op::Char => Kind::Char,
            Op::F32 => Kind::F32,
            Op::F64 => Kind::F64,
            Op::Integer(integer) => {
                let (min, max) = (integer.domain.min(), integer.domain.max());
                Kind::Integer { bits: integer.bits, is_signed: integer.is_signed, min, max }
            }
            Op::String | Op::Text(_) => Kind::Text,
            Op::Vocabulary(vocabulary) => {
                Kind::Vocabulary(vocabulary.words.iter().map(|word| &**word).collect())
            }
            &Op::Option(content) => Kind::Option(at(content)),
            &Op::Array(item, count) if graph.is_byte(item) => Kind::Bytes(Some(count)),
            &Op::Array(item, count) => Kind::Array(at(item), count),
            Op::Collection(list) if list.may_be_bytes() && graph.is_byte(list.item) => Kind::Bytes(None),
            Op::Collection(all) => {
                all.value.map_or(Kind::List(at(all.item)), |id| Kind::Map(at(all.item), at(id)))
            }
            Op::Record(record) if record.style != Style::Unit => {
                let fields = record.fields.iter().map(|field| Field { name: &field.name, ty: at(field.id) });
                (if record.style == Style::Struct { Kind::Struct } else { Kind::Tuple })(fields.collect())
            }
            Op::Enum(cases) => {
                let variants = cases.variants.iter();
                Kind::Enum(
                    variants.map(|case| Variant { name: &case.name, ty: case.content.map(at) }).collect(),
                )
            }
            _ => Kind::Unit,
        }
    }

    /// The name of a derived type. No other in the description has it: a second `Pair` is `Pair_2`.
    pub fn name(self) -> Option<&'a str> {
        self.entry().name.as_deref()
    }

    /// What its values stand for, beyond what their [`kind`](Self::kind) tells.
    pub fn meaning(self) -> Option<Meaning> {
        self.entry().notation.as_ref().map(|notation| notation.meaning())
    }

    /// Whether the Rust type has a check, by `validate` or `try_from`, that the description cannot run.
    pub fn is_validated(self) -> bool {
        self.entry().is_validated
    }

    /// Whether its JSON is the string of [`to_text`](Self::to_text), for each value that has one.
    #[doc(hidden)]
    pub fn is_text_in_json(self) -> bool {
        self.entry().notation.as_ref().is_some_and(|notation| notation.is_text_in_json())
    }

    /// Whether a map with keys of this type is a JSON object. Any other is an array of pairs.
    #[doc(hidden)]
    pub fn is_json_key(self) -> bool {
        self.graph.is_key(self.id)
    }

    /// The usual text of a value with a [`meaning`](Self::meaning), unless that would lose a part of it.
    pub fn to_text(self, value: &Value) -> Option<String> {
        self.entry().notation.as_ref()?.to_text(value)
    }

    /// The inverse of [`to_text`](Self::to_text).
    ///
    /// # Errors
    /// [`OutOfDomain`](crate::ErrorKind::OutOfDomain) if the text is no such value.
    pub fn from_text(self, text: &str) -> Result<Value> {
        self.entry().notation.as_ref().ok_or_else(|| refusal("the type has no text"))?.from_text(text)
    }

    /// A date, a time or a duration as a count from where its [`Meaning`] says.
    pub fn nanoseconds(self, value: &Value) -> Option<i128> {
        self.entry().notation.as_ref()?.nanoseconds(value)
    }

    /// The same type, whose JSON and whose parts' may nest as deep as `limits` let a value.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { deepest: room(limits.depth()), ..self }
    }

    /// Appends a value as JSON on one line, in the form that serde_json would give the Rust type.
    ///
    /// # Errors
    /// [`OutOfDomain`](crate::ErrorKind::OutOfDomain) if the value is not of this type. Nothing is then appended.
    pub fn write_json(self, value: &Value, out: &mut Vec<u8>) -> Result<()> {
        let start = out.len();
        self.graph.write_json(self.id, value, out, self.deepest).inspect_err(|_| out.truncate(start))
    }

    /// Reads one value. Ranges, lengths and alphabets are checked when it is encoded.
    ///
    /// # Errors
    /// [`Invalid`](crate::ErrorKind::Invalid) if the text is not JSON, and
    /// [`OutOfDomain`](crate::ErrorKind::OutOfDomain), with the field's path, if it is not of this type.
    pub fn read_json(self, text: &str) -> Result<Value> {
        self.graph.read_json(self.id, Json::new(text)?, self.deepest)
    }
}

impl fmt::Debug for Type<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Type").field("name", &self.name()).finish_non_exhaustive()
    }
}
