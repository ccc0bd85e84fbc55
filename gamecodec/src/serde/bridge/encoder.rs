//! Serde's `Serializer` over any sink.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::{any::type_name, fmt::Display};

use serde::ser::{Serialize, SerializeMap, SerializeSeq, Serializer};

use super::errors::{self, unsupported};
use super::footprint::{Footprint, is_boxed};
use super::in_slot;
use super::parts::{Elements, Encoder, Level};
use crate::bits::Put;
use crate::error::{Error, Result};
use crate::game::{Game, GameCodec, Sink};
use crate::games::list::encode_slice;
use crate::games::{AnyLen, Gamma, Plain, optional};
use crate::place::Place;
use crate::player::limit;
use crate::player::parts::within;

#[inline]
pub(super) fn encode<T: Serialize + ?Sized>(value: &T, sink: &mut impl Sink) -> Result<()> {
    let whole = field(value, sink, false)?;
    sink.budget().check_depth(whole.depth)
}

/// Encodes a part that its parent holds by value or through a pointer, and gives the size of that slot.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn field<T: Serialize + ?Sized>(
    value: &T,
    sink: &mut impl Sink,
    in_named: bool,
) -> Result<Footprint> {
    let slot = size_of_val(value);
    let seen = in_slot::<T, _, _>(
        sink,
        slot,
        #[cfg_attr(not(debug_assertions), inline(always))]
        move |sink| value.serialize(&mut Encoder::new(sink, in_named)),
    )?;
    if !is_boxed(slot, seen.size()) {
        return Ok(Footprint::flat(slot).at_depth(seen.depth));
    }
    sink.budget().spend(1, seen.size())?;
    Ok(Footprint::flat(slot).at_depth(seen.depth_on_heap()))
}

impl<S: Sink> Encoder<'_, S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn leaf<T: GameCodec>(&mut self, value: T) -> Result<Footprint> {
        value.encode(self.sink).map(|()| Footprint::flat(size_of::<T>()))
    }

    #[inline]
    fn seq_of<C>(&mut self, len: usize, items: impl Iterator<Item: Serialize>) -> Result<Footprint> {
        if !limit::has_room(self.sink) {
            let in_named = self.in_named;
            return limit::on_new_stack(self.sink, move |sink| {
                Encoder::new(sink, in_named).seq_of::<C>(len, items)
            });
        }
        let mut elements = self.elements(len, type_name::<C>())?;
        for item in items {
            elements.serialize_element(&item)?;
        }
        SerializeSeq::end(elements)
    }

    #[inline]
    fn map_of<C, K: Serialize, V: Serialize>(
        &mut self,
        len: usize,
        entries: impl Iterator<Item = (K, V)>,
    ) -> Result<Footprint> {
        if !limit::has_room(self.sink) {
            let in_named = self.in_named;
            return limit::on_new_stack(self.sink, move |sink| {
                Encoder::new(sink, in_named).map_of::<C, _, _>(len, entries)
            });
        }
        let mut elements = self.elements(len, type_name::<C>())?;
        for (key, value) in entries {
            elements.serialize_entry(&key, &value)?;
        }
        SerializeMap::end(elements)
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn exact_len(items: &impl Iterator) -> Option<usize> {
    let (least, most) = items.size_hint();
    most.filter(|&most| most == least)
}

macro_rules! leaves {
    ($($method:ident $type:ty),*) => {$(
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn $method(self, value: $type) -> Result<Footprint> {
            self.leaf(value)
        }
    )*};
}

impl<'a, S: Sink> Serializer for &'a mut Encoder<'_, S> {
    type Ok = Footprint;
    type Error = Error;
    type SerializeSeq = Elements<'a, S>;
    type SerializeMap = Elements<'a, S>;
    type SerializeTuple = Self;
    type SerializeTupleStruct = Self;
    type SerializeTupleVariant = Self;
    type SerializeStruct = Self;
    type SerializeStructVariant = Self;

    leaves!(
        serialize_bool bool, serialize_char char, serialize_f32 f32, serialize_f64 f64,
        serialize_u8 u8, serialize_u16 u16, serialize_u32 u32, serialize_u64 u64, serialize_u128 u128,
        serialize_i8 i8, serialize_i16 i16, serialize_i32 i32, serialize_i64 i64, serialize_i128 i128
    );

    #[inline]
    fn is_human_readable(&self) -> bool {
        false
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_str(self, text: &str) -> Result<Footprint> {
        text.encode(self.sink).map(|()| Footprint::VECTOR)
    }

    fn collect_str<T: Display + ?Sized>(self, value: &T) -> Result<Footprint> {
        #[cfg(feature = "alloc")]
        return self.serialize_str(&errors::displayed(value)?);
        #[cfg(not(feature = "alloc"))]
        self.serialize_str(crate::games::string::Str::as_str(&super::stack_text::StackText::showing(value)?))
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Result<Footprint> {
        within(self.sink, Place::Length, |sink| AnyLen.encode(&bytes.len(), sink))?;
        self.sink.charge::<u8>(bytes.len())?;
        encode_slice(&Plain, bytes, self.sink).map(|()| Footprint::VECTOR)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_none(self) -> Result<Footprint> {
        self.sink.variant(0, optional::VARIANTS).map(|()| Footprint::flat(1))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<Footprint> {
        self.sink.variant(1, optional::VARIANTS)?;
        let level = Level::enter(self.sink, !self.in_named)?;
        let inner = field(value, self.sink, false)?;
        self.sink.out().fence();
        Ok(Footprint::flat(inner.size() + align_of_val(value)).at_depth(level.leave(self.sink, inner.depth)))
    }

    #[inline]
    fn serialize_unit(self) -> Result<Footprint> {
        Ok(Footprint::EMPTY)
    }

    #[inline]
    fn serialize_unit_struct(self, _: &'static str) -> Result<Footprint> {
        Ok(Footprint::EMPTY)
    }

    #[inline]
    fn serialize_unit_variant(self, _: &'static str, index: u32, _: &'static str) -> Result<Footprint> {
        Gamma.encode(&index, self.sink).map(|()| Footprint::flat(1).at_depth(1))
    }

    #[inline]
    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        owner: &'static str,
        value: &T,
    ) -> Result<Footprint> {
        self.fields(Some(owner))?.only(value)
    }

    #[inline]
    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        owner: &'static str,
        index: u32,
        name: &'static str,
        value: &T,
    ) -> Result<Footprint> {
        self.variant(owner, index, name)?.only(value)
    }

    #[inline]
    fn serialize_seq(self, len: Option<usize>) -> Result<Elements<'a, S>> {
        self.elements(len.ok_or_else(|| unsupported(errors::LIST_OF_UNKNOWN_LENGTH))?, "")
    }

    #[inline]
    fn serialize_map(self, len: Option<usize>) -> Result<Elements<'a, S>> {
        self.elements(len.ok_or_else(|| unsupported(errors::MAP_OF_UNKNOWN_LENGTH))?, "")
    }

    #[inline]
    fn collect_seq<I: IntoIterator<Item: Serialize>>(self, items: I) -> Result<Footprint> {
        let items = items.into_iter();
        match exact_len(&items) {
            Some(len) => self.seq_of::<I>(len, items),
            #[cfg(feature = "alloc")]
            None => {
                let items: Vec<_> = items.collect();
                self.seq_of::<I>(items.len(), items.into_iter())
            }
            #[cfg(not(feature = "alloc"))]
            None => Err(unsupported(errors::LIST_OF_UNKNOWN_LENGTH)),
        }
    }

    #[inline]
    fn collect_map<K: Serialize, V: Serialize, I: IntoIterator<Item = (K, V)>>(
        self,
        entries: I,
    ) -> Result<Footprint> {
        let entries = entries.into_iter();
        match exact_len(&entries) {
            Some(len) => self.map_of::<I, _, _>(len, entries),
            #[cfg(feature = "alloc")]
            None => {
                let entries: Vec<_> = entries.collect();
                self.map_of::<I, _, _>(entries.len(), entries.into_iter())
            }
            #[cfg(not(feature = "alloc"))]
            None => Err(unsupported(errors::MAP_OF_UNKNOWN_LENGTH)),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_tuple(self, _: usize) -> Result<Self> {
        self.fields(None)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_tuple_struct(self, owner: &'static str, _: usize) -> Result<Self> {
        self.fields(Some(owner))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_struct(self, owner: &'static str, _: usize) -> Result<Self> {
        self.sink.out().fence();
        self.fields(Some(owner))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_tuple_variant(
        self,
        owner: &'static str,
        index: u32,
        name: &'static str,
        _: usize,
    ) -> Result<Self> {
        self.variant(owner, index, name)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_struct_variant(
        self,
        owner: &'static str,
        index: u32,
        name: &'static str,
        _: usize,
    ) -> Result<Self> {
        self.variant(owner, index, name)
    }
}
