//! The encoder of a value whose parts serde hands over one call at a time.

use serde::ser::{self, Serialize};

use super::contexts::{Id, Kind, ROOT};
use super::encoder::{Encoder, Variant};
use super::ser::Part;
use crate::bits::Put;
use crate::bits::codes::{Code, ExpGolomb};
use crate::error::{Error, Result};
use crate::place::Place;
use crate::player::limit::with_room;
use crate::serde::bridge::errors::{self, unsupported};

/// What an element or a key is taken to cost a decoder, whose type the encoder cannot see. It is the size of a
/// `serde_json::Value`, and of a value in the buffer that serde fills for `flatten`, `untagged` and `tag`.
const SLOT: usize = 32;

/// How a string is written: as a value, or as a map's key.
pub(super) trait Role {
    fn text(self, encoder: &mut Encoder<'_>, at: Id, text: &str);
}

impl Role for () {
    #[inline(always)]
    fn text(self, encoder: &mut Encoder<'_>, at: Id, text: &str) {
        encoder.text(at, text);
    }
}

/// The map's latest field, and the context of the value that comes next.
struct Key {
    previous: Id,
    value_at: Id,
}

impl Role for &mut Key {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn text(self, encoder: &mut Encoder<'_>, at: Id, text: &str) {
        let field = encoder.text_key(at, self.previous, text);
        if field != ROOT {
            *self = Key { previous: field, value_at: field };
        }
    }
}

impl Encoder<'_> {
    /// Writes a part of a value, which has gone down a level for it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn part(&mut self, at: Id, value: &(impl Serialize + ?Sized)) -> Result<()> {
        with_room(self, move |encoder| value.serialize(Part::new(encoder, at)))
    }

    #[inline(always)]
    pub(super) fn bit(&mut self, bit: bool) {
        self.data.put_within(bit.into(), 1, 1);
    }

    /// Ends a sequence or a map whose length is open, or else checks it.
    #[inline(always)]
    fn check_count(&mut self, len: Option<usize>, count: usize) -> Result<()> {
        match len {
            None => self.bit(false),
            Some(len) if len == count => {}
            Some(_) => return Err(unsupported(errors::WRONG_LENGTH)),
        }
        Ok(())
    }

    /// Ends a value that has `count` parts, for which a decoder needs so much `memory`.
    #[inline(always)]
    pub(super) fn leave(&mut self, count: usize, memory: u64, variant: Option<Variant>) {
        (self.values, self.memory) = (self.values + count as u64, self.memory + memory);
        self.budget.ascend(0);
        if variant.is_some() {
            self.budget.ascend(0);
        }
    }
}

impl<'a, 'w, R> Part<'a, 'w, R> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn elements(
        self,
        len: Option<usize>,
        is_tuple: bool,
        variant: Option<Variant>,
    ) -> Result<Elements<'a, 'w>> {
        let Self { encoder, at, .. } = self;
        encoder.budget.descend(0)?;
        let is_tuple = len.is_some_and(|len| encoder.sequence(at, len, is_tuple));
        if len.is_none() {
            encoder.kind(at, Kind::OpenList);
        }
        Ok(Elements { at: encoder.contexts.child(at)?, encoder, len, count: 0, size: 0, is_tuple, variant })
    }

    #[inline]
    pub(super) fn fields(self, owner: &'static str, variant: Option<Variant>) -> Result<Fields<'a, 'w>> {
        let Self { encoder, at, .. } = self;
        encoder.budget.descend(0)?;
        encoder.kind(at, Kind::Record);
        let previous = encoder.contexts.keys(at)?;
        Ok(Fields { encoder, owner, record: at, previous, count: 0, may_be_tagged: false, variant })
    }

    #[inline]
    pub(super) fn entries(self, len: Option<usize>) -> Result<Entries<'a, 'w>> {
        let Self { encoder, at, .. } = self;
        encoder.budget.descend(0)?;
        encoder.kind(at, if len.is_some() { Kind::Map } else { Kind::OpenMap });
        if let Some(len) = len {
            ExpGolomb::LIST.put(&mut encoder.data, len as u64, u64::MAX);
        }
        let (keys, values) = (encoder.contexts.keys(at)?, encoder.contexts.child(at)?);
        Ok(Entries {
            encoder,
            keys,
            values,
            key: Key { previous: keys, value_at: values },
            len,
            count: 0,
            size: 0,
        })
    }
}

#[cold]
pub(super) fn in_variant(error: Error, variant: Option<Variant>) -> Error {
    match variant {
        Some((owner, name)) => error.within(Place::Variant { owner, name, index: 0 }),
        None => error,
    }
}

/// The elements of a list or a tuple.
pub(super) struct Elements<'a, 'w> {
    encoder: &'a mut Encoder<'w>,
    /// The context of the latest element.
    at: Id,
    len: Option<usize>,
    count: usize,
    /// Of the largest element.
    size: usize,
    is_tuple: bool,
    variant: Option<Variant>,
}

macro_rules! elements {
    ($($trait:ident $method:ident),*) => {$(
        impl ser::$trait for Elements<'_, '_> {
            type Ok = ();
            type Error = Error;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn $method<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
                let index = self.count;
                if self.is_tuple {
                    self.at = self.encoder.contexts.tuple_element(self.at, index)?;
                } else if self.len.is_none() {
                    self.encoder.bit(true);
                }
                (self.count, self.size) = (index + 1, self.size.max(size_of_val(value)));
                self.encoder
                    .part(self.at, value)
                    .map_err(|error| in_variant(error.within(Place::Element(index)), self.variant))
            }

            #[inline]
            fn end(self) -> Result<()> {
                self.encoder.leave(self.count, self.count as u64 * self.size.max(SLOT) as u64, self.variant);
                self.encoder.check_count(self.len, self.count)
            }
        }
    )*};
}

elements!(
    SerializeSeq serialize_element, SerializeTuple serialize_element,
    SerializeTupleStruct serialize_field, SerializeTupleVariant serialize_field
);

/// The entries of a map.
pub(super) struct Entries<'a, 'w> {
    encoder: &'a mut Encoder<'w>,
    keys: Id,
    /// The context of the values whose keys are not fields.
    values: Id,
    key: Key,
    len: Option<usize>,
    count: usize,
    /// Of a value.
    size: usize,
}

impl ser::SerializeMap for Entries<'_, '_> {
    type Ok = ();
    type Error = Error;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<()> {
        if self.len.is_none() {
            self.encoder.bit(true);
        }
        self.key.value_at = self.values;
        key.serialize(Part { encoder: self.encoder, at: self.keys, role: &mut self.key })
            .map_err(|error| error.within(Place::Key).within(Place::Element(self.count)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        (self.count, self.size) = (self.count + 1, size_of_val(value));
        self.encoder
            .part(self.key.value_at, value)
            .map_err(|error| error.within(Place::Value).within(Place::Element(self.count - 1)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_entry<K: Serialize + ?Sized, V: Serialize + ?Sized>(
        &mut self,
        key: &K,
        value: &V,
    ) -> Result<()> {
        self.serialize_key(key)?;
        self.serialize_value(value)
    }

    #[inline]
    fn end(self) -> Result<()> {
        self.encoder.leave(2 * self.count, self.count as u64 * (SLOT + self.size.max(SLOT)) as u64, None);
        self.encoder.check_count(self.len, self.count)
    }
}

/// The fields of a struct or a variant.
pub(super) struct Fields<'a, 'w> {
    encoder: &'a mut Encoder<'w>,
    owner: &'static str,
    record: Id,
    previous: Id,
    /// The first field is a string, as an internal tag is. Serde then decodes the rest into a buffer, names and all.
    may_be_tagged: bool,
    count: usize,
    variant: Option<Variant>,
}

macro_rules! fields {
    ($($trait:ident),*) => {$(
        impl ser::$trait for Fields<'_, '_> {
            type Ok = ();
            type Error = Error;

            #[inline]
            fn serialize_field<T: Serialize + ?Sized>(&mut self, name: &'static str, value: &T) -> Result<()> {
                let (encoder, owner) = (&mut *self.encoder, self.owner);
                let at = encoder.struct_field(self.record, self.previous, name)?;
                encoder
                    .part(at, value)
                    .map_err(|error| in_variant(error.within(Place::Field { owner, name, index: 0 }), self.variant))?;
                self.may_be_tagged |= self.count == 0 && encoder.contexts[at].kind == Kind::Text;
                let buffered = if self.may_be_tagged { 2 * SLOT + name.len() } else { 0 };
                encoder.memory += (size_of_val(value) + 1 + buffered) as u64;
                (self.previous, self.count) = (at, self.count + 1);
                Ok(())
            }

            #[inline]
            fn end(self) -> Result<()> {
                self.encoder.field(self.previous, ROOT);
                self.encoder.leave(self.count, 0, self.variant);
                Ok(())
            }
        }
    )*};
}

fields!(SerializeStruct, SerializeStructVariant);
