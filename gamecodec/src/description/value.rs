//! A value whose type is known only at run time.

use alloc::{borrow::Cow, boxed::Box, vec::Vec};
use core::cmp::Ordering;

use super::List;
use crate::player::domain::Number;

/// A value of a described type. It holds no names: its [`Type`](super::Type) has them.
///
/// Pointers and structs of one unnamed field leave no trace: such a value is what it wraps. Values compare as
/// derived Rust types do, and floats by their bits, so a NaN equals itself.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Value {
    /// `()`, or a struct with no fields.
    Unit,
    /// A `bool`.
    Bool(bool),
    /// An integer of an unsigned type. An encoder takes either kind of integer for any type.
    Unsigned(u128),
    /// An integer of a signed type.
    Signed(i128),
    /// An `f32`.
    F32(f32),
    /// An `f64`.
    F64(f64),
    /// A `char`.
    Char(char),
    /// A string. A word of a vocabulary is borrowed.
    Text(Cow<'static, str>),
    /// A list or an array of bytes.
    Bytes(Vec<u8>),
    /// An empty option. Any other option is its content: see [`some`](Self::some).
    None,
    /// An option that holds `None` or another of these.
    Some(Box<Value>),
    /// A list, an array or a set. A set decodes in ascending order, unless its type keeps an order.
    List(List),
    /// The entries of a map, ordered as a set is.
    Map(Vec<(Value, Value)>),
    /// The fields of a struct or a tuple, in the order of its type's [`Field`](super::Field)s.
    Record(Vec<Value>),
    /// The position of an enum's variant, and what it holds unless it is a unit variant.
    Variant(usize, Option<Box<Value>>),
}

impl Value {
    /// The option that holds `content`.
    #[inline]
    pub fn some(content: Self) -> Self {
        if matches!(content, Self::None | Self::Some(_)) { Self::Some(Box::new(content)) } else { content }
    }

    /// What an option holds. It undoes [`some`](Self::some).
    #[inline]
    pub fn as_option(&self) -> Option<&Self> {
        match self {
            Self::None => None,
            Self::Some(content) => Some(content),
            content => Some(content),
        }
    }

    /// The integer, if it is one that fits.
    #[inline]
    pub fn as_i128(&self) -> Option<i128> {
        self.as_number()?.as_i128()
    }

    /// The integer, if it is one that is not negative.
    #[inline]
    pub fn as_u128(&self) -> Option<u128> {
        self.as_number()?.as_u128()
    }

    /// The float, of either width.
    #[inline]
    pub fn as_f64(&self) -> Option<f64> {
        match *self {
            Self::F32(single) => Some(single.into()),
            Self::F64(double) => Some(double),
            _ => None,
        }
    }

    /// The fields of a record.
    #[inline]
    pub fn as_record(&self) -> Option<&[Self]> {
        if let Self::Record(fields) = self { Some(fields) } else { None }
    }

    /// The elements of a list, an array or a set.
    #[inline]
    pub fn as_list(&self) -> Option<&List> {
        if let Self::List(items) = self { Some(items) } else { None }
    }

    #[inline]
    pub(super) fn as_number(&self) -> Option<Number> {
        match *self {
            Self::Unsigned(natural) => Some(natural.into()),
            Self::Signed(integer) => Some(integer.into()),
            _ => None,
        }
    }

    /// The integer, if `I` holds it.
    pub(super) fn as_integer<I: TryFrom<i128>>(&self) -> Option<I> {
        self.as_i128()?.try_into().ok()
    }

    /// The integer whose two's complement is `bits`.
    #[inline(always)]
    pub(super) fn integer(is_signed: bool, bits: u128) -> Self {
        if is_signed { Self::Signed(bits as i128) } else { Self::Unsigned(bits) }
    }

    /// How much work it is to play or to copy, in values.
    pub(super) fn weight(&self) -> u64 {
        1 + match self {
            Self::Text(text) => text.len() as u64 / 8,
            Self::Bytes(bytes) => bytes.len() as u64 / 8,
            Self::Some(inner) | Self::Variant(_, Some(inner)) => inner.weight(),
            Self::List(items) => items.weight(),
            Self::Record(parts) => parts.iter().map(Self::weight).sum(),
            Self::Map(entries) => entries.iter().map(|(key, value)| key.weight() + value.weight()).sum(),
            _ => 0,
        }
    }

    /// Its place among the kinds of value, and what an error calls it.
    pub(super) fn kind(&self) -> (u8, &'static str) {
        match self {
            Self::None => (0, "an empty option"),
            Self::Some(_) => (1, "an option"),
            Self::Unit => (2, "a unit"),
            Self::Bool(_) => (3, "a bool"),
            Self::Unsigned(_) | Self::Signed(_) => (4, "an integer"),
            Self::F32(_) => (5, "an f32"),
            Self::F64(_) => (6, "an f64"),
            Self::Char(_) => (7, "a char"),
            Self::Text(_) => (8, "a string"),
            Self::Bytes(_) => (9, "bytes"),
            Self::List(_) => (10, "a list"),
            Self::Map(_) => (11, "a map"),
            Self::Record(_) => (12, "a record"),
            Self::Variant(..) => (13, "a variant"),
        }
    }
}

impl Ord for Value {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Bool(a), Self::Bool(b)) => a.cmp(b),
            (Self::F32(a), Self::F32(b)) => a.total_cmp(b),
            (Self::F64(a), Self::F64(b)) => a.total_cmp(b),
            (Self::Char(a), Self::Char(b)) => a.cmp(b),
            (Self::Text(a), Self::Text(b)) => a.cmp(b),
            (Self::Bytes(a), Self::Bytes(b)) => a.cmp(b),
            (Self::Some(a), Self::Some(b)) => a.cmp(b),
            (Self::List(a), Self::List(b)) => a.cmp(b),
            (Self::Record(a), Self::Record(b)) => a.cmp(b),
            (Self::Map(a), Self::Map(b)) => a.cmp(b),
            (Self::Variant(a, first), Self::Variant(b, second)) => (a, first).cmp(&(b, second)),
            _ => (self.kind().0, self.as_number()).cmp(&(other.kind().0, other.as_number())),
        }
    }
}

impl PartialOrd for Value {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Value {}
