//! Serde's `Deserializer`. It shows a value as JSON would, wherever JSON loses nothing.

use alloc::string::{String, ToString};

use serde::de::value::{MapAccessDeserializer, SeqDeserializer, StrDeserializer};
use serde::de::{Deserialize, Deserializer, Visitor};

use super::access::{Elements, Entries, Names, Variant};
use super::contexts::Kind;
use super::decoder::Decoder;
use super::numbers::{Int, take_f64};
use crate::bits::{Take, text::take_char};
use crate::error::{Error, Result};
use crate::player::limit::nested;
use crate::serde::bridge::footprint::is_boxed;

impl Decoder<'_> {
    /// Decodes a value that has parts, one level down.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn compound<T>(&mut self, parts: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.charge_box::<T>()?;
        nested(self, size_of::<T>(), parts)
    }

    #[inline(always)]
    fn charge_box<T>(&mut self) -> Result<()> {
        let slot = core::mem::replace(&mut self.slot, size_of::<T>());
        if is_boxed(slot, size_of::<T>()) { self.charge(1, size_of::<T>()) } else { Ok(()) }
    }

    /// Visits a value of a kind that JSON does not have.
    #[inline(never)]
    fn visit_rare<'de, V: Visitor<'de>>(&mut self, kind: Kind, visitor: V) -> Result<V::Value> {
        match kind {
            Kind::F32 => visitor.visit_f32(f32::from_bits(self.data.take(32)? as u32)),
            Kind::Char => visitor.visit_char(take_char(&mut self.data)?),
            Kind::U128 => visitor.visit_u128(self.u128()?),
            Kind::I128 => visitor.visit_i128(self.i128()?),
            Kind::Bytes => visitor.visit_byte_buf(self.bytes()?),
            Kind::Variant | Kind::NewVariant => match self.variant(kind)? {
                (variant, true) => {
                    self.at = variant;
                    Entries::visit(self, Kind::Variant, None, |entries| visitor.visit_map(entries))
                }
                (variant, false) => {
                    self.name = self.contexts[variant].name;
                    visitor.visit_str(self.text(Kind::Field, true)?)
                }
            },
            // A `Some` is left out, as in JSON, unless its content could then be taken for `None`.
            _ => match *self.peek()? {
                Kind::Unit | Kind::Option => {
                    self.charge(1, size_of::<V::Value>().max(1))?;
                    self.compound(|decoder| visitor.visit_some(decoder))
                }
                _ => self.deserialize_any(visitor),
            },
        }
    }

    fn peek(&mut self) -> Result<&Kind> {
        let kind = self.kind()?;
        Ok(self.peeked.insert(kind))
    }

    /// Visits a value whose kind is not the one that its reader asked for.
    #[inline(never)]
    fn visit_other<'de, V: Visitor<'de>>(&mut self, kind: Kind, visitor: V) -> Result<V::Value> {
        self.peeked = Some(kind);
        self.deserialize_any(visitor)
    }

    /// JSON's keys are strings, so a reader may ask for a number where a string was written.
    #[cold]
    fn parsed_key<T: core::str::FromStr>(&mut self) -> Result<Option<T>> {
        let Some(kind @ (Kind::Text | Kind::Field)) = self.peeked else { return Ok(None) };
        let key = self.text(kind, true)?.parse().ok();
        self.peeked = key.is_none().then_some(Kind::Field);
        Ok(key)
    }

    /// And for a string where a number or a `bool` was.
    #[cold]
    fn spelled_key(&mut self, kind: Kind) -> Result<String> {
        self.peeked = Some(kind);
        match kind {
            Kind::Bool => bool::deserialize(self).map(|key| key.to_string()),
            Kind::U128 => u128::deserialize(self).map(|key| key.to_string()),
            _ => i128::deserialize(self).map(|key| key.to_string()),
        }
    }
}

macro_rules! scalars {
    ($($method:ident $visit:ident),*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            if self.is_key && let Some(key) = self.parsed_key()? {
                return visitor.$visit(key);
            }
            self.deserialize_any(visitor)
        }
    )*};
}

impl<'de> Deserializer<'de> for &mut Decoder<'_> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.kind()? {
            Kind::Unit => visitor.visit_unit(),
            Kind::Bool => visitor.visit_bool(self.bit()?),
            Kind::Int | Kind::Recoded => match self.int()? {
                Int { is_negative: false, size } => visitor.visit_u64(size),
                Int { size, .. } => visitor.visit_i64(!size as i64),
            },
            Kind::F64 => visitor.visit_f64(f64::from_bits(take_f64(&mut self.data)?)),
            kind @ (Kind::Text | Kind::Field) => visitor.visit_str(self.text(kind, true)?),
            kind @ (Kind::List | Kind::OpenList | Kind::Tuple) => Elements::visit(self, kind, visitor),
            kind @ (Kind::Map | Kind::OpenMap | Kind::Record) => {
                Entries::visit(self, kind, None, |entries| visitor.visit_map(entries))
            }
            kind => self.visit_rare(kind, visitor),
        }
    }

    scalars!(
        deserialize_bool visit_bool, deserialize_f32 visit_f32, deserialize_f64 visit_f64,
        deserialize_u8 visit_u8, deserialize_u16 visit_u16, deserialize_u32 visit_u32,
        deserialize_u64 visit_u64, deserialize_u128 visit_u128,
        deserialize_i8 visit_i8, deserialize_i16 visit_i16, deserialize_i32 visit_i32,
        deserialize_i64 visit_i64, deserialize_i128 visit_i128
    );

    serde::forward_to_deserialize_any!(char bytes byte_buf unit unit_struct map);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.kind()? {
            kind @ (Kind::Text | Kind::Field) => visitor.visit_str(self.text(kind, true)?),
            kind @ (Kind::Bool | Kind::Int | Kind::Recoded | Kind::U128 | Kind::I128) if self.is_key => {
                visitor.visit_string(self.spelled_key(kind)?)
            }
            kind => self.visit_other(kind, visitor),
        }
    }

    #[inline]
    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.kind()? {
            kind @ (Kind::Text | Kind::Field) => visitor.visit_str(self.text(kind, !self.is_name)?),
            kind => self.visit_other(kind, visitor),
        }
    }

    #[inline]
    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserialize_str(visitor)
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.kind()? {
            Kind::Unit => return self.charge_box::<V::Value>().and_then(|()| visitor.visit_none()),
            Kind::Option => {}
            kind => self.peeked = Some(kind),
        }
        self.compound(|decoder| visitor.visit_some(decoder))
    }

    #[inline]
    fn deserialize_newtype_struct<V: Visitor<'de>>(self, name: &'static str, visitor: V) -> Result<V::Value> {
        // It asks for a newtype, but is written as a struct and accepts only that.
        if name == "$serde_json::private::RawValue" {
            return self.deserialize_any(visitor);
        }
        self.compound(|decoder| visitor.visit_newtype_struct(decoder))
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.bare_kind()? {
            kind @ (Kind::List | Kind::OpenList | Kind::Tuple) => Elements::visit(self, kind, visitor),
            Kind::Bytes => SeqDeserializer::new(self.bytes()?.into_iter()).deserialize_any(visitor),
            kind => self.visit_other(kind, visitor),
        }
    }

    #[inline]
    fn deserialize_tuple<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value> {
        self.deserialize_seq(visitor)
    }

    #[inline]
    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: usize,
        visitor: V,
    ) -> Result<V::Value> {
        self.deserialize_seq(visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        owner: &'static str,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        match self.bare_kind()? {
            kind @ (Kind::Map | Kind::OpenMap | Kind::Record) => {
                Entries::visit(self, kind, Some(Names { owner, names }), |entries| visitor.visit_map(entries))
            }
            kind => self.visit_other(kind, visitor),
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        owner: &'static str,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        match self.bare_kind()? {
            kind @ (Kind::Text | Kind::Field) => {
                self.charge_box::<V::Value>()?;
                visitor.visit_enum(StrDeserializer::new(self.text(kind, false)?))
            }
            kind @ (Kind::Variant | Kind::NewVariant) => match self.variant(kind)? {
                (at, true) => self.compound(|decoder| {
                    visitor.visit_enum(Variant { decoder, at, names: Names { owner, names } })
                }),
                (at, false) => {
                    self.charge_box::<V::Value>()?;
                    visitor.visit_enum(StrDeserializer::new(self.strings.get(self.contexts[at].name)))
                }
            },
            kind @ (Kind::Map | Kind::OpenMap | Kind::Record) => {
                Entries::visit(self, kind, None, |entries| {
                    visitor.visit_enum(MapAccessDeserializer::new(entries))
                })
            }
            kind => self.visit_other(kind, visitor),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.bare_kind()? {
            kind @ (Kind::Text | Kind::Field) => self.text(kind, false).and_then(|_| visitor.visit_unit()),
            kind => self.visit_other(kind, visitor),
        }
    }
}
