//! The decoder of a value whose parts serde asks for one call at a time.
//!
//! A predicted part takes no bits, so each is charged at least a byte. That bounds the time.

use serde::de::value::StrDeserializer;
use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, Visitor};

use super::contexts::{Id, Kind, ROOT};
use super::decoder::Decoder;
use super::invalid;
use super::strings::Span;
use crate::bits::Take;
use crate::error::{Error, Result};
use crate::place::Place;

impl Decoder<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn part<'de, T: DeserializeSeed<'de>>(&mut self, at: Id, is_key: bool, seed: T) -> Result<T::Value> {
        (self.at, self.is_key, self.slot) = (at, is_key, size_of::<T::Value>());
        seed.deserialize(self)
    }
}

#[cold]
fn unread() -> Error {
    invalid("the input has more elements than the type reads")
}

/// A struct or an enum and its members, for the path of an error.
#[derive(Clone, Copy)]
pub(super) struct Names {
    pub(super) owner: &'static str,
    pub(super) names: &'static [&'static str],
}

impl Names {
    #[cold]
    fn find(self, name: &str) -> &'static str {
        self.names.iter().find(|&&known| known == name).unwrap_or(&"_")
    }
}

/// The elements of a list or a tuple.
pub(super) struct Elements<'a, 'r> {
    decoder: &'a mut Decoder<'r>,
    /// The context of the latest element.
    at: Id,
    /// That of an open list is known at its end.
    len: Option<usize>,
    count: usize,
    is_tuple: bool,
}

impl Elements<'_, '_> {
    #[inline(never)]
    pub(super) fn visit<'de, V: Visitor<'de>>(
        decoder: &mut Decoder<'_>,
        kind: Kind,
        visitor: V,
    ) -> Result<V::Value> {
        let (len, is_tuple) = match kind {
            Kind::Tuple => (Some(decoder.contexts[decoder.at].argument as usize), true),
            Kind::List => (Some(decoder.length()?), false),
            _ => (None, false),
        };
        let at = decoder.contexts.child(decoder.at)?;
        decoder.charge_tables()?;
        decoder.compound(|decoder| {
            let mut elements = Elements { decoder, at, len, count: 0, is_tuple };
            // Taking the value out of its `Result` would copy it twice.
            let mut outcome = visitor.visit_seq(&mut elements);
            if elements.len != Some(elements.count) {
                outcome =
                    outcome.and_then(|value| if elements.has_next()? { Err(unread()) } else { Ok(value) });
            }
            outcome
        })
    }

    #[inline(always)]
    fn has_next(&mut self) -> Result<bool> {
        if self.len.is_none() && !self.decoder.bit()? {
            self.len = Some(self.count);
        }
        Ok(self.len != Some(self.count))
    }
}

impl<'de> de::SeqAccess<'de> for Elements<'_, '_> {
    type Error = Error;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>> {
        if !self.has_next()? {
            return Ok(None);
        }
        let (index, size) = (self.count, size_of::<T::Value>().max(1));
        match self.len {
            Some(_) if self.is_tuple => {
                self.at = self.decoder.contexts.tuple_element(self.at, index)?;
                self.decoder.charge(1, size)?;
            }
            // The visitor may have reserved room for them all.
            Some(len) if index == 0 => self.decoder.charge(len, size)?,
            Some(_) => {}
            None => self.decoder.charge(1, size)?,
        }
        self.count += 1;
        match self.decoder.part(self.at, false, seed) {
            Ok(value) => Ok(Some(value)),
            Err(error) => Err(error.within(Place::Element(index))),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_element<T: Deserialize<'de>>(&mut self) -> Result<Option<T>> {
        self.next_element_seed(core::marker::PhantomData)
    }

    /// A claimed length reserves little unless the input could hold it, at a bit each.
    #[inline]
    fn size_hint(&self) -> Option<usize> {
        let most = if self.is_tuple { 0 } else { self.decoder.data.clone().available() };
        self.len.map(|len| len - self.count).filter(|&left| left as u64 <= most.max(32))
    }
}

/// The entries of a map or a record, or a variant as a map of one entry.
pub(super) struct Entries<'a, 'r> {
    decoder: &'a mut Decoder<'r>,
    /// What is left to read. It is `Unit` at the end.
    kind: Kind,
    /// The context of the keys, or of the variant.
    keys: Id,
    /// The context of the values whose keys are not fields.
    values: Id,
    previous: Id,
    /// The context of the value that comes next, and its key if that is a string.
    value_at: Id,
    name: Span,
    /// Of a `Map`, or 1 for a `Variant`.
    len: usize,
    count: usize,
    /// Set if the reader is a struct, which keeps no keys and holds its values in place.
    names: Option<Names>,
}

impl Entries<'_, '_> {
    #[inline(never)]
    pub(super) fn visit<T>(
        decoder: &mut Decoder<'_>,
        kind: Kind,
        names: Option<Names>,
        visit: impl FnOnce(&mut Entries<'_, '_>) -> Result<T>,
    ) -> Result<T> {
        let len = if kind == Kind::Map { decoder.length()? } else { 1 };
        let (keys, values) = match kind {
            Kind::Map | Kind::OpenMap => {
                (decoder.contexts.keys(decoder.at)?, decoder.contexts.child(decoder.at)?)
            }
            Kind::Record => (decoder.contexts.keys(decoder.at)?, ROOT),
            _ => (decoder.at, ROOT),
        };
        decoder.charge_tables()?;
        decoder.compound(|decoder| {
            let (previous, value_at, name) = (keys, values, Span::default());
            let mut entries =
                Entries { decoder, kind, keys, values, previous, value_at, name, len, count: 0, names };
            let mut outcome = visit(&mut entries);
            if entries.kind != Kind::Unit {
                outcome = outcome.and_then(|value| entries.finish().map(|()| value));
            }
            outcome
        })
    }

    /// Reads the end, which the visitor has not asked for.
    #[inline(never)]
    fn finish(&mut self) -> Result<()> {
        if self.has_next()? { Err(unread()) } else { Ok(()) }
    }

    /// Reads the kind of the next key, and leaves it to be decoded.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has_next(&mut self) -> Result<bool> {
        let decoder = &mut *self.decoder;
        decoder.at = self.keys;
        let next = match self.kind {
            Kind::Map if self.count == self.len => None,
            Kind::OpenMap if !decoder.bit()? => None,
            Kind::Map | Kind::OpenMap => Some(decoder.key(self.previous)?),
            Kind::Record => {
                Some((Kind::Field, decoder.field(self.previous)?)).filter(|&(_, field)| field != ROOT)
            }
            Kind::Variant if self.count < self.len => Some((Kind::Field, self.keys)),
            _ => None,
        };
        let Some((kind, field)) = next else {
            self.kind = Kind::Unit;
            return Ok(false);
        };
        (decoder.peeked, decoder.name) = (Some(kind), decoder.contexts[field].name);
        (self.previous, self.value_at) =
            if field == ROOT { (self.previous, self.values) } else { (field, field) };
        self.count += 1;
        Ok(true)
    }

    #[inline(always)]
    fn charge<T>(&mut self) -> Result<()> {
        self.decoder.charge(1, if self.names.is_some() { 1 } else { size_of::<T>().max(1) })
    }

    #[cold]
    fn locate(&self, error: Error, part: Place) -> Error {
        match (self.names, part) {
            (Some(_), Place::Key) => error,
            (Some(names), _) => {
                let name = names.find(self.decoder.strings.get(self.name));
                error.within(Place::Field { owner: names.owner, name, index: 0 })
            }
            (None, _) => error.within(part).within(Place::Element(self.count.saturating_sub(1))),
        }
    }
}

impl<'de> de::MapAccess<'de> for Entries<'_, '_> {
    type Error = Error;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>> {
        if !self.has_next()? {
            return Ok(None);
        }
        self.decoder.is_name = self.names.is_some();
        if self.names.is_none() {
            self.charge::<K::Value>()?;
        }
        self.decoder
            .part(self.decoder.at, true, seed)
            .map(Some)
            .map_err(|error| self.locate(error, Place::Key))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value> {
        self.charge::<V::Value>()?;
        (self.name, self.decoder.is_name) = (self.decoder.name, false);
        self.decoder.part(self.value_at, false, seed).map_err(|error| self.locate(error, Place::Value))
    }
}

/// A variant that has content.
pub(super) struct Variant<'a, 'r> {
    pub(super) decoder: &'a mut Decoder<'r>,
    pub(super) at: Id,
    pub(super) names: Names,
}

impl Variant<'_, '_> {
    fn name(&self) -> &str {
        self.decoder.strings.get(self.decoder.contexts[self.at].name)
    }

    #[inline]
    fn content<T>(self, content: impl FnOnce(&mut Decoder<'_>) -> Result<T>) -> Result<T> {
        (self.decoder.at, self.decoder.is_key, self.decoder.slot) = (self.at, false, size_of::<T>());
        self.decoder.charge(1, 1)?;
        content(self.decoder).map_err(|error| {
            error.within(Place::Variant {
                owner: self.names.owner,
                name: self.names.find(self.name()),
                index: 0,
            })
        })
    }
}

impl<'de> de::EnumAccess<'de> for Variant<'_, '_> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<V: DeserializeSeed<'de>>(self, seed: V) -> Result<(V::Value, Self)> {
        seed.deserialize(StrDeserializer::new(self.name())).map(|variant| (variant, self))
    }
}

impl<'de> de::VariantAccess<'de> for Variant<'_, '_> {
    type Error = Error;

    fn unit_variant(self) -> Result<()> {
        self.content(|decoder| <()>::deserialize(decoder))
    }

    fn newtype_variant_seed<T: DeserializeSeed<'de>>(self, seed: T) -> Result<T::Value> {
        self.content(|decoder| seed.deserialize(decoder))
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value> {
        self.content(|decoder| decoder.deserialize_seq(visitor))
    }

    fn struct_variant<V: Visitor<'de>>(self, names: &'static [&'static str], visitor: V) -> Result<V::Value> {
        let owner = self.names.owner;
        self.content(|decoder| decoder.deserialize_struct(owner, names, visitor))
    }
}
