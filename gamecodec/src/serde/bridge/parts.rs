//! The encoder of a value whose parts serde hands over one call at a time.

use serde::ser::{self, Serialize, SerializeMap, SerializeSeq};

use super::encoder::field;
use super::errors::{self, unsupported};
use super::footprint::Footprint;
use super::numbered;
use crate::bits::Put;
use crate::error::{Error, Result};
use crate::game::{Game, Sink};
use crate::games::{AnyLen, Gamma};
use crate::place::Place;
use crate::player::limit;
use crate::player::parts::within;
use crate::player::span::{self, Span};

/// The encoder of one value. Serde is lent it, since a debug build keeps copies of what it holds for each variant.
pub(super) struct Encoder<'a, S> {
    pub(super) sink: &'a mut S,
    /// The value is directly inside a struct or an enum.
    pub(super) in_named: bool,
    /// This and the rest describe a struct, a variant or a tuple as far as its fields have come.
    owner: Option<&'static str>,
    variant: Option<&'static str>,
    level: Level,
    count: u32,
    size: u32,
    align: u16,
    depth: u32,
}

impl<'a, S: Sink> Encoder<'a, S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new(sink: &'a mut S, in_named: bool) -> Self {
        let level = Level { counts: false };
        Self { sink, in_named, owner: None, variant: None, level, count: 0, size: 0, align: 1, depth: 0 }
    }

    /// Starts a struct or a variant, or with no `owner` a tuple.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn fields(&mut self, owner: Option<&'static str>) -> Result<&mut Self> {
        let level = Level::enter(self.sink, owner.is_some() || !self.in_named)?;
        // Setting them all again lets the compiler follow them through the fields.
        (self.owner, self.variant, self.level) = (owner, None, level);
        (self.count, self.size, self.align, self.depth) = (0, 0, 1, 0);
        Ok(self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn variant(
        &mut self,
        owner: &'static str,
        index: u32,
        name: &'static str,
    ) -> Result<&mut Self> {
        self.fields(Some(owner))?;
        Gamma.encode(&index, self.sink)?;
        self.sink.enter(Place::Variant { owner, name, index })?;
        (self.variant, self.size) = (Some(name), 1);
        Ok(self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn elements(&mut self, len: usize, container: &'static str) -> Result<Elements<'_, S>> {
        within(self.sink, Place::Length, |sink| AnyLen.encode(&len, sink))?;
        let level = Level::enter(self.sink, !self.in_named)?;
        Ok(Elements { sink: self.sink, level, container, len, count: 0, key: 0, widest: 0, depth: 0 })
    }
}

/// A step down that serde opens in one call and closes in another.
#[derive(Clone, Copy)]
pub(super) struct Level {
    counts: bool,
}

impl Level {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn enter(sink: &mut impl Sink, counts: bool) -> Result<Self> {
        if counts {
            sink.budget().descend(0)?;
        }
        Ok(Self { counts })
    }

    /// Returns the depth of a value whose parts need `below`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn leave(self, sink: &mut impl Sink, below: u32) -> u32 {
        if self.counts {
            sink.budget().ascend(0);
        }
        below + u32::from(self.counts)
    }
}

impl<S: Sink> Encoder<'_, S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<T: Serialize + ?Sized>(&mut self, name: Option<&'static str>, value: &T) -> Result<()> {
        let place = match (self.owner, name) {
            (Some(owner), Some(name)) => Place::Field { owner, name, index: self.count },
            (Some(owner), None) => numbered(owner, self.count as usize),
            (None, _) => Place::Element(self.count as usize),
        };
        if name.is_some() && self.count == 0 && self.owner.is_some_and(|owner| is_tag(owner, value)) {
            return Err(unsupported(errors::STRUCT_TAG).within(place));
        }
        let in_named = self.owner.is_some();
        let seen = match within(
            self.sink,
            place,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |sink| field(value, sink, in_named),
        ) {
            Ok(seen) => seen,
            Err(error) => return Err(in_variant(error, self.owner, self.variant)),
        };
        (self.count, self.size) = (self.count.wrapping_add(1), self.size.wrapping_add(seen.size() as u32));
        (self.align, self.depth) = (self.align.max(align_of_val(value) as u16), self.depth.max(seen.depth));
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn only<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<Footprint> {
        self.next(None, value)?;
        self.finish()
    }

    #[cold]
    fn skipped(&self, name: &'static str) -> Error {
        let place = Place::Field { owner: self.owner.unwrap_or_default(), name, index: self.count };
        in_variant(unsupported(errors::SKIPPED_FIELD).within(place), self.owner, self.variant)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn finish(&mut self) -> Result<Footprint> {
        if self.variant.is_some() {
            self.sink.leave()?;
        }
        let size = (self.size as usize).next_multiple_of(self.align.into());
        Ok(Footprint::flat(size).at_depth(self.level.leave(self.sink, self.depth)))
    }
}

/// Whether a field is the very `str` that names its struct, which is how serde's derive writes a tag. A field that
/// only spells the same name lies elsewhere. For a sized type this is false at compile time.
#[cfg_attr(not(debug_assertions), inline(always))]
fn is_tag<T: ?Sized>(owner: &str, field: &T) -> bool {
    size_of::<&T>() == size_of::<&str>()
        && core::ptr::addr_eq(field, owner)
        && size_of_val(field) == owner.len()
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn in_variant(error: Error, owner: Option<&'static str>, variant: Option<&'static str>) -> Error {
    match owner.zip(variant) {
        Some((owner, name)) => error.within(Place::Variant { owner, name, index: 0 }),
        None => error,
    }
}

macro_rules! fields {
    ($($trait:ident $method:ident $($name:ident)?;)*) => {$(
        impl<S: Sink> ser::$trait for &mut Encoder<'_, S> {
            type Ok = Footprint;
            type Error = Error;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn $method<T: Serialize + ?Sized>(&mut self, $($name: &'static str,)? value: &T) -> Result<()> {
                self.next(None $(.or(Some($name)))?, value)
            }

            $(
                #[cfg_attr(not(debug_assertions), inline(always))]
                fn skip_field(&mut self, $name: &'static str) -> Result<()> {
                    Err(self.skipped($name))
                }
            )?

            #[cfg_attr(not(debug_assertions), inline(always))]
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
    /// The name of the collection's type, if serde tells it.
    container: &'static str,
    len: usize,
    count: usize,
    /// The size of the key whose value comes next.
    key: usize,
    /// The size at which all the elements have been charged for so far.
    widest: usize,
    depth: u32,
}

/// Whether all copies of a collection are known to have one order. A delta may rely on no other.
fn is_ordered(container: &str) -> bool {
    const ORDERED: [&str; 9] = [
        "[",
        "alloc::vec::",
        "alloc::collections::btree::",
        "alloc::collections::vec_deque::",
        "alloc::collections::linked_list::",
        "core::slice::",
        "indexmap::",
        "smallvec::",
        "arrayvec::",
    ];
    ORDERED.iter().any(|start| container.trim_start_matches('&').starts_with(start))
}

impl<S: Sink> Elements<'_, S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(&mut self) -> Result<()> {
        span::mark(self.sink, || {
            if is_ordered(self.container) { Span::Element } else { Span::UnorderedElement }
        })?;
        self.sink.enter(Place::Element(self.count))
    }

    /// Encodes an element, or its key or value, and returns its size.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn part<T: Serialize + ?Sized>(&mut self, part: Option<Place>, value: &T) -> Result<usize> {
        let serialize = move |sink: &mut S| value.serialize(&mut Encoder::new(sink, false));
        // Serde's own collections give references, and have seen to the stack. A hand-written one may not.
        let encode = |sink: &mut S| match const { core::mem::needs_drop::<T>() } {
            true => limit::with_room(sink, serialize),
            false => serialize(sink),
        };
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
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self, size: usize) -> Result<()> {
        if size > self.widest || self.count == 0 {
            self.sink.budget().spend(self.len, size - self.widest)?;
            self.widest = size;
        }
        self.count += 1;
        self.sink.leave()?;
        span::mark(self.sink, || Span::ElementEnd)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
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

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_element<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.open()?;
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
        self.open()?;
        self.part(Some(Place::Key), key).map(|size| self.key = size)
    }

    #[inline]
    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        let size = self.part(Some(Place::Value), value)?;
        self.close(self.key + size)
    }

    #[cfg(feature = "alloc")]
    #[inline]
    fn serialize_entry<K: Serialize + ?Sized, V: Serialize + ?Sized>(
        &mut self,
        key: &K,
        value: &V,
    ) -> Result<()> {
        self.serialize_key(key)?;
        self.serialize_value(value).map_err(|error| {
            crate::game::key::under_key(error, &super::Writing(super::Serde), &key, *self.sink.budget())
        })
    }

    #[inline]
    fn end(self) -> Result<Footprint> {
        self.finish(Footprint::MAP)
    }
}
