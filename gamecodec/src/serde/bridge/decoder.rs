//! Serde's `Deserializer` over any source.

use serde::de::{DeserializeSeed, Deserializer, Visitor};

use super::access::{Elements, Fields, Named, Positions, Variant};
use super::errors::{self, unsupported};
use super::footprint::{extra_levels, is_boxed};
use super::{DIGITS, in_slot, numbered};
use crate::error::{Error, Result};
use crate::game::{Game, GameCodec, Source};
use crate::games::{AnyLen, Gamma, Text, optional};
use crate::place::Place;
use crate::player::limit;
use crate::player::parts::{try_repair, within};

/// Decodes a field of a struct, a variant or a tuple.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn field<'de, T: DeserializeSeed<'de>>(
    seed: T,
    source: &mut impl Source,
    in_named: bool,
) -> Result<T::Value> {
    in_slot::<T::Value, _, _>(
        source,
        size_of::<T::Value>(),
        #[cfg_attr(not(debug_assertions), inline(always))]
        move |source| seed.deserialize(Decoder::of::<T::Value>(source, in_named)),
    )
}

pub(super) struct Decoder<'a, S> {
    source: &'a mut S,
    /// The bytes in which the parent holds the value, up to 255.
    slot: u8,
    /// The value is directly inside a struct or an enum.
    in_named: bool,
}

impl<'a, S: Source> Decoder<'a, S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn of<Slot>(source: &'a mut S, in_named: bool) -> Self {
        Self {
            source,
            slot: const { if size_of::<Slot>() < 255 { size_of::<Slot>() as u8 } else { 255 } },
            in_named,
        }
    }

    /// Decodes a value that has parts, within the limits.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn compound<T>(self, is_named: bool, parts: impl FnOnce(&mut S) -> Result<T>) -> Result<T> {
        let (is_level, is_boxed) = (is_named || !self.in_named, is_boxed(self.slot.into(), size_of::<T>()));
        let is_heavy = is_boxed && extra_levels(size_of::<T>()) > 0;
        if is_boxed {
            self.source.charge::<T>(1)?;
        }
        // One call of `parts` keeps one copy of its code, and of a large value on the stack.
        if is_heavy {
            self.source.budget().descend(size_of::<T>())?;
        }
        if is_level {
            self.source.budget().descend(0)?;
        }
        let outcome = if is_heavy {
            limit::with_room_for(self.source, size_of::<T>(), parts)
        } else {
            parts(self.source)
        };
        if is_level {
            self.source.budget().ascend(0);
        }
        if is_heavy {
            self.source.budget().ascend(size_of::<T>());
        }
        outcome
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn on_new_stack<T>(self, decode: impl FnOnce(Decoder<'_, S>) -> Result<T>) -> Result<T> {
        let Self { source, slot, in_named } = self;
        limit::on_new_stack(source, move |source| decode(Decoder { source, slot, in_named }))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn elements<T>(self, visit: impl FnOnce(&mut Elements<'_, S>) -> Result<T>) -> Result<T> {
        let len = within(self.source, Place::Length, |source| AnyLen.decode(source))?;
        self.compound(false, |source| Elements::visit(source, len, visit))
    }
}

macro_rules! leaves {
    ($($method:ident $visit:ident),*) => {$(
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            visitor.$visit(GameCodec::decode(self.source)?)
        }
    )*};
}

macro_rules! refusals {
    ($($method:ident $why:ident),*) => {$(
        fn $method<V: Visitor<'de>>(self, _: V) -> Result<V::Value> {
            Err(unsupported(errors::$why))
        }
    )*};
}

impl<'de, S: Source> Deserializer<'de> for Decoder<'_, S> {
    type Error = Error;

    leaves!(
        deserialize_bool visit_bool, deserialize_char visit_char,
        deserialize_f32 visit_f32, deserialize_f64 visit_f64,
        deserialize_u8 visit_u8, deserialize_u16 visit_u16, deserialize_u32 visit_u32,
        deserialize_u64 visit_u64, deserialize_u128 visit_u128,
        deserialize_i8 visit_i8, deserialize_i16 visit_i16, deserialize_i32 visit_i32,
        deserialize_i64 visit_i64, deserialize_i128 visit_i128
    );

    refusals!(deserialize_identifier IDENTIFIER, deserialize_ignored_any IGNORED);

    /// Only a generator can answer. It does so for `serde::any`, which has it follow the type through here.
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        const KINDS: &[&str] = &["unit", "bool", "integer", "string", "list", "map"];
        match try_repair(self.source, |source, _| source.variant(KINDS)).transpose()? {
            None => Err(errors::asks_for_any(&visitor)),
            Some(0) => self.deserialize_unit(visitor),
            Some(1) => self.deserialize_bool(visitor),
            Some(2) => self.deserialize_i64(visitor),
            Some(3) => self.deserialize_string(visitor),
            Some(4) => self.deserialize_seq(visitor),
            Some(_) => self.deserialize_map(visitor),
        }
    }

    #[inline]
    fn is_human_readable(&self) -> bool {
        false
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserialize_string(visitor)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        #[cfg(feature = "alloc")]
        return visitor.visit_string(Text.decode(self.source)?);
        #[cfg(not(feature = "alloc"))]
        {
            let text: super::stack_text::StackText = Text.decode(self.source)?;
            visitor.visit_str(crate::games::string::Str::as_str(&text))
        }
    }

    #[inline]
    fn deserialize_bytes<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserialize_byte_buf(visitor)
    }

    fn deserialize_byte_buf<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let len = within(self.source, Place::Length, |source| AnyLen.decode(source))?;
        limit::charge_coded(self.source, len, 1)?;
        #[cfg(feature = "alloc")]
        return visitor.visit_byte_buf(crate::games::list::decode_vec(
            &crate::games::Plain,
            len,
            self.source,
        )?);
        #[cfg(not(feature = "alloc"))]
        {
            let mut bytes = super::stack_text::StackText::new();
            for index in 0..len {
                bytes.extend(&[within(self.source, Place::Element(index), u8::decode)?])?;
            }
            visitor.visit_bytes(bytes.as_bytes())
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.source.variant(optional::VARIANTS)? == 1 {
            return self.compound(false, |source| {
                in_slot::<V::Value, _, _>(source, size_of::<V::Value>(), |source| {
                    visitor.visit_some(Decoder::of::<V::Value>(source, false))
                })
            });
        }
        if is_boxed(self.slot.into(), size_of::<V::Value>()) {
            self.source.charge::<V::Value>(1)?;
        }
        visitor.visit_none()
    }

    #[inline]
    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_unit()
    }

    #[inline]
    fn deserialize_unit_struct<V: Visitor<'de>>(self, _: &'static str, visitor: V) -> Result<V::Value> {
        visitor.visit_unit()
    }

    #[inline]
    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        owner: &'static str,
        visitor: V,
    ) -> Result<V::Value> {
        self.compound(true, |source| {
            within(source, numbered(owner, 0), |source| {
                in_slot::<V::Value, _, _>(source, size_of::<V::Value>(), |source| {
                    visitor.visit_newtype_struct(Decoder::of::<V::Value>(source, true))
                })
            })
        })
    }

    #[inline]
    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if !limit::has_room(self.source) {
            return self.on_new_stack(|decoder| decoder.deserialize_seq(visitor));
        }
        self.elements(|elements| visitor.visit_seq(elements))
    }

    #[inline]
    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if !limit::has_room(self.source) {
            return self.on_new_stack(|decoder| decoder.deserialize_map(visitor));
        }
        self.elements(|elements| visitor.visit_map(elements))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deserialize_tuple<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value> {
        self.compound(false, |source| visitor.visit_seq(Fields::new(source, len, Positions)))
    }

    #[inline]
    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        owner: &'static str,
        len: usize,
        visitor: V,
    ) -> Result<V::Value> {
        self.compound(true, |source| visitor.visit_seq(Fields::new(source, len, Named(owner, &DIGITS))))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        owner: &'static str,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        self.compound(true, |source| visitor.visit_seq(Fields::new(source, names.len(), Named(owner, names))))
    }

    #[inline]
    fn deserialize_enum<V: Visitor<'de>>(
        self,
        owner: &'static str,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        self.compound(true, |source| {
            let index: u32 = Gamma.decode(source)?;
            let index = try_repair(source, |_, _| index % names.len().max(1) as u32).unwrap_or(index);
            visitor.visit_enum(Variant { source, owner, names, index })
        })
    }
}
