//! The decoder of a value whose parts serde asks for one call at a time.

use serde::de::value::U32Deserializer;
use serde::de::{self, Deserialize, DeserializeSeed, Visitor};

use super::decoder::{Decoder, field};
use super::errors::{self, unsupported};
use super::footprint::extra_levels;
use super::{DIGITS, name_at, named, numbered};
use crate::bits::Take;
use crate::error::{Error, Result};
use crate::game::Source;
use crate::place::Place;
use crate::player::limit::{charge_coded, nested};
use crate::player::parts::within;

/// How a kind of product calls its fields.
pub(super) trait Places {
    const IS_NAMED: bool = true;

    fn at(&self, index: usize) -> Place;
}

pub(super) struct Positions;

impl Places for Positions {
    const IS_NAMED: bool = false;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn at(&self, index: usize) -> Place {
        Place::Element(index)
    }
}

/// Serde lists aliases among the names, so there may be more names than fields.
pub(super) struct Named(pub(super) &'static str, pub(super) &'static [&'static str]);

impl Places for Named {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn at(&self, index: usize) -> Place {
        named(self.0, self.1, index)
    }
}

/// The fields of a struct, a variant or a tuple.
pub(super) struct Fields<'a, S, P> {
    source: &'a mut S,
    places: P,
    len: usize,
    count: usize,
}

impl<'a, S, P> Fields<'a, S, P> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new(source: &'a mut S, len: usize, places: P) -> Self {
        Self { source, places, len, count: 0 }
    }
}

impl<'de, S: Source, P: Places> de::SeqAccess<'de> for Fields<'_, S, P> {
    type Error = Error;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>> {
        let index = self.count;
        if index == self.len {
            return Ok(None);
        }
        self.count += 1;
        if index == 0 {
            self.source.input().fence();
        }
        self.source.enter(self.places.at(index))?;
        match field(seed, self.source, P::IS_NAMED) {
            Ok(value) => self.source.leave().map(|()| Some(value)),
            Err(error) => Err(error.within(self.places.at(index))),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_element<T: Deserialize<'de>>(&mut self) -> Result<Option<T>> {
        self.next_element_seed(core::marker::PhantomData)
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        Some(self.len - self.count)
    }
}

/// The elements of a list, or the entries of a map. They are all charged for when the first shows their type.
pub(super) struct Elements<'a, S> {
    source: &'a mut S,
    len: usize,
    count: usize,
    /// The size of a key.
    key: usize,
    /// How many bits were known to follow the length.
    available: u64,
}

impl<'a, S: Source> Elements<'a, S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn visit<T>(
        source: &'a mut S,
        len: usize,
        visit: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let available = source.input().available();
        let mut elements = Self { source, len, count: 0, key: 0, available };
        let value = visit(&mut elements)?;
        if elements.count < len { Err(unsupported(errors::UNREAD_ELEMENTS)) } else { Ok(value) }
    }

    /// Decodes an element, or its key or value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn part<'de, T: DeserializeSeed<'de>>(&mut self, part: Option<Place>, seed: T) -> Result<T::Value> {
        let decode = |source: &mut S| {
            source.input().fence();
            on_heap(source, size_of::<T::Value>(), |source| {
                seed.deserialize(Decoder::of::<T::Value>(source, false))
            })
        };
        let value = match part {
            Some(part) => within(self.source, part, decode),
            None => decode(self.source),
        };
        value.map_err(|error| error.within(Place::Element(self.count)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self) -> Result<()> {
        self.count += 1;
        self.source.leave()
    }

    /// A claimed length reserves nothing unless the input could hold it, at a bit each.
    #[inline]
    fn hint(&self) -> Option<usize> {
        let left = self.len.saturating_sub(self.count);
        (left as u64 <= self.available).then_some(left)
    }
}

impl<'de, S: Source> de::SeqAccess<'de> for Elements<'_, S> {
    type Error = Error;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>> {
        if self.count == self.len {
            return Ok(None);
        }
        if self.count == 0 {
            charge_coded(self.source, self.len, size_of::<T::Value>())?;
        }
        self.source.enter(Place::Element(self.count))?;
        let value = self.part(None, seed)?;
        self.close().map(|()| Some(value))
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        self.hint()
    }
}

impl<'de, S: Source> de::MapAccess<'de> for Elements<'_, S> {
    type Error = Error;

    #[inline]
    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>> {
        if self.count >= self.len {
            return Ok(None);
        }
        self.key = size_of::<K::Value>();
        self.source.enter(Place::Element(self.count))?;
        self.part(Some(Place::Key), seed).map(Some)
    }

    #[inline]
    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value> {
        if self.count == 0 {
            charge_coded(self.source, self.len, self.key + size_of::<V::Value>())?;
        }
        let value = self.part(Some(Place::Value), seed)?;
        self.close().map(|()| value)
    }

    #[cfg(feature = "alloc")]
    #[inline]
    fn next_entry<K: Deserialize<'de>, V: Deserialize<'de>>(&mut self) -> Result<Option<(K, V)>> {
        let start = self.source.input().extent();
        let Some(key) = self.next_key()? else { return Ok(None) };
        match self.next_value() {
            Ok(value) => Ok(Some((key, value))),
            Err(error) => Err(crate::game::key::under_key_at(error, start, self.source, &|source| {
                K::deserialize(Decoder::of::<K>(source, false)).map(drop)
            })),
        }
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        self.hint()
    }
}

/// An enum whose variant has been read.
pub(super) struct Variant<'a, S> {
    pub(super) source: &'a mut S,
    pub(super) owner: &'static str,
    pub(super) names: &'static [&'static str],
    pub(super) index: u32,
}

impl<S: Source> Variant<'_, S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fields<T>(self, fields: impl FnOnce(&mut S, &'static str) -> Result<T>) -> Result<T> {
        let Self { source, owner, names, index } = self;
        let place = Place::Variant { owner, name: name_at(names, index as usize), index };
        within(source, place, |source| fields(source, owner))
    }
}

impl<'de, S: Source> de::EnumAccess<'de> for Variant<'_, S> {
    type Error = Error;
    type Variant = Self;

    #[inline]
    fn variant_seed<V: DeserializeSeed<'de>>(self, seed: V) -> Result<(V::Value, Self)> {
        // The type has the last word, since `#[serde(other)]` takes any index.
        match seed.deserialize(U32Deserializer::<Error>::new(self.index)) {
            Ok(variant) => Ok((variant, self)),
            Err(_) => Err(errors::no_such_variant(self.owner, self.index)),
        }
    }
}

impl<'de, S: Source> de::VariantAccess<'de> for Variant<'_, S> {
    type Error = Error;

    #[inline]
    fn unit_variant(self) -> Result<()> {
        Ok(())
    }

    #[inline]
    fn newtype_variant_seed<T: DeserializeSeed<'de>>(self, seed: T) -> Result<T::Value> {
        self.fields(|source, owner| within(source, numbered(owner, 0), |source| field(seed, source, true)))
    }

    #[inline]
    fn tuple_variant<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value> {
        self.fields(|source, owner| visitor.visit_seq(Fields::new(source, len, Named(owner, &DIGITS))))
    }

    #[inline]
    fn struct_variant<V: Visitor<'de>>(self, names: &'static [&'static str], visitor: V) -> Result<V::Value> {
        self.fields(|source, owner| visitor.visit_seq(Fields::new(source, names.len(), Named(owner, names))))
    }
}

/// Plays a part of `size` bytes that lives on the heap.
#[cfg_attr(not(debug_assertions), inline(always))]
fn on_heap<S: Source, T>(source: &mut S, size: usize, part: impl FnOnce(&mut S) -> Result<T>) -> Result<T> {
    if extra_levels(size) > 0 { nested(source, size, part) } else { part(source) }
}
