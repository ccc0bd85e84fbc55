//! The encoder of a value whose parts serde hands over one call at a time.

use serde::ser::{self, Serialize, SerializeMap, SerializeSeq};

use super::encoder::{Encoder, field};
use super::errors::{self, unsupported};
use super::footprint::Footprint;
use super::numbered;
use crate::bits::Put;
use crate::error::{Error, Result};
use crate::game::player::within;
use crate::game::{Game, Sink};
use crate::games::{AnyLen, Gamma};
use crate::place::Place;

impl<'a, S: Sink> Encoder<'a, S> {
    /// Starts a struct or a variant, or with no `owner` a tuple.
    #[inline(always)]
    pub(super) fn fields(self, owner: Option<&'static str>) -> Result<Fields<'a, S>> {
        let level = Level::enter(self.sink, owner.is_some() || !self.in_named)?;
        Ok(Fields { sink: self.sink, owner, variant: None, level, count: 0, size: 0, align: 1, depth: 0 })
    }

    #[inline(always)]
    pub(super) fn variant(
        self,
        owner: &'static str,
        index: u32,
        name: &'static str,
    ) -> Result<Fields<'a, S>> {
        let (mut fields, place) = (self.fields(Some(owner))?, Place::Variant { owner, name, index });
        Gamma.encode(&index, fields.sink)?;
        fields.sink.enter(place)?;
        (fields.variant, fields.size) = (Some(place), 1);
        Ok(fields)
    }

    #[inline(always)]
    pub(super) fn elements(self, len: usize) -> Result<Elements<'a, S>> {
        within(self.sink, Place::Length, |sink| AnyLen.encode(&len, sink))?;
        let level = Level::enter(self.sink, !self.in_named)?;
        Ok(Elements { sink: self.sink, level, len, count: 0, key: 0, widest: 0, depth: 0 })
    }
}

/// A step down that serde opens in one call and closes in another.
#[derive(Clone, Copy)]
pub(super) struct Level {
    counts: bool,
}

impl Level {
    #[inline(always)]
    pub(super) fn enter(sink: &mut impl Sink, counts: bool) -> Result<Self> {
        if counts {
            sink.budget().descend(0)?;
        }
        Ok(Self { counts })
    }

    /// Returns the depth of a value whose parts need `below`.
    #[inline(always)]
    pub(super) fn leave(self, sink: &mut impl Sink, below: u32) -> u32 {
        if self.counts {
            sink.budget().ascend(0);
        }
        below + u32::from(self.counts)
    }
}

/// The fields of a struct, a variant or a tuple.
pub(super) struct Fields<'a, S> {
    sink: &'a mut S,
    owner: Option<&'static str>,
    variant: Option<Place>,
    level: Level,
    count: usize,
    size: usize,
    align: usize,
    depth: u32,
}

impl<S: Sink> Fields<'_, S> {
    #[inline(always)]
    fn next<T: Serialize + ?Sized>(&mut self, name: Option<&'static str>, value: &T) -> Result<()> {
        let place = match (self.owner, name) {
            (Some(owner), Some(name)) => Place::Field { owner, name, index: self.count as u32 },
            (Some(owner), None) => numbered(owner, self.count),
            (None, _) => Place::Element(self.count),
        };
        let in_named = self.owner.is_some();
        let seen = match within(self.sink, place, |sink| field(value, sink, in_named)) {
            Ok(seen) => seen,
            Err(error) => return Err(in_variant(error, self.variant)),
        };
        (self.count, self.size) = (self.count + 1, self.size + seen.size());
        (self.align, self.depth) = (self.align.max(align_of_val(value)), self.depth.max(seen.depth));
        Ok(())
    }

    #[inline(always)]
    pub(super) fn only<T: Serialize + ?Sized>(mut self, value: &T) -> Result<Footprint> {
        self.next(None, value)?;
        self.finish()
    }

    #[cold]
    fn skipped(&self, name: &'static str) -> Error {
        let place = Place::Field { owner: self.owner.unwrap_or_default(), name, index: self.count as u32 };
        in_variant(unsupported(errors::SKIPPED_FIELD).within(place), self.variant)
    }

    #[inline(always)]
    fn finish(self) -> Result<Footprint> {
        if self.variant.is_some() {
            self.sink.leave()?;
        }
        let size = self.size.next_multiple_of(self.align);
        Ok(Footprint::flat(size).at_depth(self.level.leave(self.sink, self.depth)))
    }
}

#[inline(always)]
fn in_variant(error: Error, variant: Option<Place>) -> Error {
    match variant {
        Some(variant) => error.within(variant),
        None => error,
    }
}

macro_rules! fields {
    ($($trait:ident $method:ident $($name:ident)?;)*) => {$(
        impl<S: Sink> ser::$trait for Fields<'_, S> {
            type Ok = Footprint;
            type Error = Error;

            #[inline(always)]
            fn $method<T: Serialize + ?Sized>(&mut self, $($name: &'static str,)? value: &T) -> Result<()> {
                self.next(None $(.or(Some($name)))?, value)
            }

            $(
                #[inline(always)]
                fn skip_field(&mut self, $name: &'static str) -> Result<()> {
                    Err(self.skipped($name))
                }
            )?

            #[inline(always)]
            fn end(self) -> Result<Footprint> {
                self.finish()
            }
        }
    )*};
}

fields! {
    SerializeTuple serialize_element;
    SerializeTupleStruct serialize_field;
    SerializeTupleVariant serialize_field;
    SerializeStruct serialize_field name;
    SerializeStructVariant serialize_field name;
}

/// The elements of a list, or the entries of a map.
pub(super) struct Elements<'a, S> {
    sink: &'a mut S,
    level: Level,
    len: usize,
    count: usize,
    /// The size of the key whose value comes next.
    key: usize,
    /// The size at which all the elements have been charged for so far.
    widest: usize,
    depth: u32,
}

impl<S: Sink> Elements<'_, S> {
    /// Encodes an element, or its key or value, and returns its size.
    #[inline(always)]
    fn part<T: Serialize + ?Sized>(&mut self, part: Option<Place>, value: &T) -> Result<usize> {
        let encode = |sink: &mut S| value.serialize(Encoder { sink, in_named: false });
        self.sink.out().fence();
        let seen = match part {
            Some(part) => within(self.sink, part, encode),
            None => encode(self.sink),
        };
        let seen = seen.map_err(|error| error.within(Place::Element(self.count)))?;
        self.depth = self.depth.max(seen.depth_on_heap());
        Ok(seen.size())
    }

    /// Ends an element that was seen to have `size` bytes. The variants of an enum show different sizes.
    #[inline(always)]
    fn close(&mut self, size: usize) -> Result<()> {
        if size > self.widest || self.count == 0 {
            self.sink.budget().spend(self.len, size - self.widest)?;
            self.widest = size;
        }
        self.count += 1;
        self.sink.leave()
    }

    #[inline(always)]
    fn finish(self, container: Footprint) -> Result<Footprint> {
        if self.count != self.len {
            return Err(unsupported(errors::WRONG_LENGTH));
        }
        self.sink.out().fence();
        Ok(container.at_depth(self.level.leave(self.sink, self.depth)))
    }
}

impl<S: Sink> SerializeSeq for Elements<'_, S> {
    type Ok = Footprint;
    type Error = Error;

    #[inline(always)]
    fn serialize_element<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.sink.enter(Place::Element(self.count))?;
        let size = self.part(None, value)?;
        self.close(size)
    }

    #[inline]
    fn end(self) -> Result<Footprint> {
        self.finish(Footprint::VECTOR)
    }
}

impl<S: Sink> SerializeMap for Elements<'_, S> {
    type Ok = Footprint;
    type Error = Error;

    #[inline]
    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<()> {
        self.sink.enter(Place::Element(self.count))?;
        self.part(Some(Place::Key), key).map(|size| self.key = size)
    }

    #[inline]
    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        let size = self.part(Some(Place::Value), value)?;
        self.close(self.key + size)
    }

    #[inline]
    fn end(self) -> Result<Footprint> {
        self.finish(Footprint::MAP)
    }
}
