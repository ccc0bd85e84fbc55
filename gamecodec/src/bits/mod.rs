//! Bits in and out. Bits fill bytes from the most significant end.
//!
//! [`Put`] and [`Take`] spell everything through one required method each. [`Writer`] and [`Reader`]
//! override the rest with faster code that gives the same bits. All the crate's unsafe code is here.
//!
//! # Fusing
//!
//! Neighbouring small fields share one store or one load. Each field says how many bits it takes at
//! `most`, which is a constant, and the writer and the reader keep a tally of those bounds. The compiler
//! can follow the tally through straight code, so it decides where the stores and loads go, and no check
//! is left. A `fence` gives the tally a known value after a loop or a call. It never changes the bits.
#![allow(unsafe_code)]

#[cfg(feature = "alloc")]
mod bit_slice;
mod bounded;
#[cfg(feature = "alloc")]
mod buffer;
mod bulk;
pub(crate) mod codes;
mod deferred;
mod head;
mod packing;
#[cfg(feature = "alloc")]
mod pieces;
mod reader;
#[cfg(all(test, feature = "alloc"))]
mod reference;
mod run;
#[cfg(feature = "std")]
mod stream;
pub(crate) mod text;
mod window;
mod word;
mod writer;

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, string::String, vec::Vec};

#[cfg(feature = "alloc")]
use self::bounded::BoundedReader;
use self::bounded::BoundedWriter;
#[cfg(feature = "alloc")]
pub(crate) use self::packing::{ascii_in, assign_ascii_in, short_header};
#[cfg(feature = "alloc")]
pub(crate) use self::pieces::{PieceSlot, Pieces, put_pieces};
#[cfg(not(feature = "alloc"))]
pub(crate) use self::window::Windows;
#[cfg(feature = "alloc")]
pub(crate) use self::{
    bit_slice::bytes_under,
    buffer::{BitBuffer, push_low_bytes},
};
pub(crate) use self::{
    bounded::BOUNDED_BITS,
    deferred::Deferred,
    head::{Counter, Head, WordInput},
    reader::Reader,
    window::{ON_STACK, Window},
    writer::{Storage, Writer},
};
pub use self::{bulk::Bulk, word::Word};
use crate::error::Result;
#[cfg(feature = "std")]
pub(crate) use stream::Stream;

/// Whether to trade speed for flash: no field is fused or inlined, and nothing moves in bulk. `build.rs` decides.
pub(crate) const SMALL_CODE: bool = cfg!(small_code);

/// The most bits that one [`Put::put`] or [`Take::take`] moves.
pub(crate) const STEP: u32 = 56;

/// Without a heap there are no pieces.
#[cfg(not(feature = "alloc"))]
pub(crate) type PieceSlot = ();

/// Somewhere to put bits. Putting cannot fail: a full buffer is reported once, at the end.
pub trait Put {
    /// Appends `bits`, which fit in `count` bits. `count` is at most [`STEP`].
    fn put(&mut self, bits: u64, count: u32);

    /// The same, for a `count` that is at `most` a constant no greater than [`STEP`].
    #[inline(always)]
    fn put_within(&mut self, bits: u64, count: u32, _most: u32) {
        self.put(bits, count);
    }

    /// Ends a run of fused fields.
    #[inline(always)]
    fn fence(&mut self) {}

    /// How many bits have been put.
    fn position(&mut self) -> u64;

    /// Where a long code may be kept in place of being copied, and the position that it would have.
    #[cfg(feature = "alloc")]
    fn piece_slot(&mut self) -> Option<(&PieceSlot, u64)> {
        None
    }

    /// Whether fields with `since` are left out. Nothing forwards it: the fingerprints of version 0.1.0 depend on that.
    #[inline(always)]
    fn omits_additions(&self) -> bool {
        false
    }

    /// Appends all 64 bits.
    #[inline]
    fn put_u64(&mut self, bits: u64) {
        self.put(bits >> 32, 32);
        self.put(bits & u64::from(u32::MAX), 32);
    }

    /// Appends the items at once, or returns `false` to have them put one by one.
    #[inline]
    fn put_bulk<T>(&mut self, _: Bulk<T>, _: &[T]) -> bool
    where
        Self: Sized,
    {
        false
    }

    /// Has `put` append an element of at most [`BOUNDED_BITS`] again and again, until it keeps the writer or the
    /// room runs out. It gives back only a writer that [is whole](BoundedWriter::is_whole).
    #[inline(always)]
    fn put_bounded(&mut self, _put: impl FnMut(BoundedWriter<'_>) -> Option<BoundedWriter<'_>>)
    where
        Self: Sized,
    {
    }

    /// Appends a string's count of chars and its body.
    #[inline]
    fn put_text(&mut self, text: &str)
    where
        Self: Sized,
    {
        text::put_counted(self, text);
    }

    /// Appends the body of a string of `count` chars.
    #[inline]
    fn put_text_body(&mut self, text: &str, count: usize)
    where
        Self: Sized,
    {
        text::put_body(self, text, count);
    }

    /// Appends `header`, which is some bits and their count, and then 7 bits a char. Returns `false`, and
    /// appends nothing, unless the string is ASCII.
    #[inline]
    fn put_ascii(&mut self, header: (u64, u32), text: &str) -> bool
    where
        Self: Sized,
    {
        text::put_if_ascii(self, header, text)
    }
}

/// Somewhere to take bits from.
pub trait Take {
    /// Removes the next `count` bits, at most [`STEP`].
    fn take(&mut self, count: u32) -> Result<u64>;

    /// The same, for a `count` that is at `most` a constant no greater than [`STEP`].
    #[inline(always)]
    fn take_within(&mut self, count: u32, _most: u32) -> Result<u64> {
        self.take(count)
    }

    /// The same, except that it may give arbitrary bits past the input's end, and leave the position there.
    /// Every checked call then fails, until [`rewind`](Self::rewind).
    #[inline(always)]
    fn take_deferred(&mut self, count: u32, most: u32) -> Result<u64> {
        self.take_within(count, most)
    }

    /// The position and the input's end, if a deferred check can leave the one past the other.
    #[inline(always)]
    fn extent(&self) -> Option<(u64, u64)> {
        None
    }

    /// Goes back to a position from [`extent`](Self::extent).
    fn rewind(&mut self, _position: u64) {}

    /// As [`peek`](Self::peek), for a field that needs at `most` so many bits of the word.
    #[inline(always)]
    fn peek_within(&mut self, _most: u32) -> Option<u64> {
        self.peek()
    }

    /// Ends a run of fused fields.
    #[inline(always)]
    fn fence(&mut self) {}

    /// How many bits have been taken.
    fn position(&mut self) -> u64;

    /// The input's whole length in bytes, for the memory limit. Counting may stop at `enough`.
    fn length(&mut self, enough: u64) -> Result<u64>;

    /// How many bits are known to be left. It bounds what a claimed length may reserve.
    #[inline]
    fn available(&mut self) -> u64 {
        0
    }

    /// Says that the value has at least `count` more bits, so that a stream can fetch them at once and
    /// a short input can fail before memory is reserved.
    #[inline]
    fn expect(&mut self, _count: u64) -> Result<()> {
        Ok(())
    }

    /// The next 57 bits or more at the top of a word, if looking ahead is free. Bits past the input's
    /// end are arbitrary; taking them fails.
    #[inline]
    fn peek(&self) -> Option<u64> {
        None
    }

    /// The `count` bits after the next `skipped`, at most [`STEP`], if they can be seen without removing any.
    #[inline]
    fn look(&mut self, _skipped: u64, _count: u32) -> Option<u64> {
        None
    }

    /// Removes codewords while `parse` finds one's index and length in a peeked word, the input holds it, and
    /// `keep` accepts it. It may stop sooner.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn take_while(&mut self, _parse: impl Fn(u64) -> Option<(u64, u32)>, _keep: impl FnMut(u64) -> bool)
    where
        Self: Sized,
    {
    }

    /// Has `take` remove an element of at most [`BOUNDED_BITS`] again and again, until it returns no
    /// [end](BoundedReader::end) or the input's own is near.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn take_bounded(&mut self, _take: impl FnMut(BoundedReader<'_>) -> Option<u64>)
    where
        Self: Sized,
    {
    }

    /// A copy to lend to a call, if this input would otherwise stay in registers.
    #[inline(always)]
    fn copy(&self) -> Option<Self>
    where
        Self: Sized,
    {
        None
    }

    /// A second reader at this position, if the input is in memory.
    #[inline]
    fn fork(&self) -> Option<Self>
    where
        Self: Sized,
    {
        None
    }

    /// Stops the build, if this is a user's input. The decoder of a borrowed type calls it.
    fn forbid_references<T>(&self)
    where
        Self: Sized,
    {
    }

    /// Removes the next 64 bits.
    #[inline]
    fn take_u64(&mut self) -> Result<u64> {
        Ok((self.take(32)? << 32) | self.take(32)?)
    }

    /// Removes one small array at once, or returns `None` to have it taken item by item.
    #[inline]
    fn take_bulk<T>(&mut self, _: Bulk<T>) -> Option<Result<T>>
    where
        Self: Sized,
    {
        None
    }

    /// Fills `floats` at once, or returns `false` and removes nothing.
    #[inline]
    fn take_floats(&mut self, _floats: &mut [f32]) -> bool {
        false
    }

    /// Removes `count` items at once, or returns `None` to have them taken one by one.
    #[cfg(feature = "alloc")]
    #[inline]
    fn take_bulk_vec<T>(&mut self, _: Bulk<T>, _count: usize, _spare: Option<&mut Vec<T>>) -> Option<Vec<T>>
    where
        Self: Sized,
    {
        None
    }

    /// Removes a whole string if it is short and ASCII, or else returns `None` and removes nothing.
    #[cfg(feature = "alloc")]
    #[inline]
    fn take_short_text(&mut self) -> Option<Box<str>> {
        None
    }

    /// Removes `count` ASCII chars at once, or returns `None` to have them taken one by one.
    #[cfg(feature = "alloc")]
    #[inline]
    fn take_ascii(&mut self, _count: usize) -> Option<Box<str>> {
        None
    }

    /// As [`take_short_text`](Self::take_short_text), in the memory of `text`. Returns whether it did.
    #[cfg(feature = "alloc")]
    #[inline]
    fn take_short_text_into(&mut self, _text: &mut String) -> bool {
        false
    }

    /// As [`take_ascii`](Self::take_ascii), likewise.
    #[cfg(feature = "alloc")]
    #[inline]
    fn take_ascii_into(&mut self, _count: usize, _text: &mut String) -> bool {
        false
    }

    /// As [`take_text_body`](Self::take_text_body), likewise.
    #[cfg(feature = "alloc")]
    #[inline]
    fn take_text_body_into(&mut self, count: usize, text: &mut String) -> Result<()>
    where
        Self: Sized,
    {
        text::take_body(self, count, text)
    }

    /// Removes the body of a string of `count` chars.
    #[cfg(feature = "alloc")]
    #[inline]
    fn take_text_body(&mut self, count: usize) -> Result<Box<str>>
    where
        Self: Sized,
    {
        let mut text = String::new();
        text::take_body(self, count, &mut text).map(|()| text.into())
    }
}

impl Put for &mut dyn Put {
    fn put(&mut self, bits: u64, count: u32) {
        (**self).put(bits, count);
    }

    fn position(&mut self) -> u64 {
        (**self).position()
    }
}

/// Stops the build. The assertion names `T` so that it is evaluated only if a program would call this.
pub(crate) fn forbid_references<T>() {
    const {
        assert!(
            align_of::<T>() == 0,
            "a reference cannot be decoded: use an owned type, such as `String`, `Vec` or `Cow`"
        );
    }
}

/// An empty vector with room for `count` items. It is `spare`'s, if that has enough.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(crate) fn empty_vec<T>(spare: Option<&mut Vec<T>>, count: usize) -> Vec<T> {
    match spare {
        Some(spare) if spare.capacity() >= count => {
            spare.clear();
            core::mem::take(spare)
        }
        _ => Vec::with_capacity(count),
    }
}

/// Moves `count` bits from `input` to `out`.
#[inline]
pub(crate) fn copy(input: &mut (impl Take + ?Sized), out: &mut impl Put, mut count: u64) -> Result<()> {
    while count > 0 {
        let step = count.min(STEP.into()) as u32;
        out.put(input.take(step)?, step);
        count -= u64::from(step);
    }
    Ok(())
}

/// [`Take::take`] for an input that fuses fields: a take that shares its load with no other.
#[inline(always)]
fn take_alone(input: &mut impl Take, count: u32) -> Result<u64> {
    input.fence();
    let bits = input.take_within(count, STEP);
    input.fence();
    bits
}

/// The first `count` bits of a peeked word. `count` is at most 63.
#[inline(always)]
pub(crate) fn top(word: u64, count: u32) -> u64 {
    (word >> 1) >> (63 - count)
}

/// The 8 bytes from `offset` as a big-endian number, with zeros past the end.
#[inline]
pub(crate) fn word_at(bytes: &[u8], offset: usize) -> u64 {
    let rest = bytes.get(offset..).unwrap_or_default();
    rest.first_chunk().map_or_else(|| load_short(rest).swap_bytes(), |word| u64::from_be_bytes(*word))
}

/// Up to 8 bytes as a little-endian number. Overlapping loads are much faster than a loop or a copy.
#[inline(always)]
pub(crate) fn load_short(bytes: &[u8]) -> u64 {
    let len = bytes.len();
    if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        u64::from(u32::from_le_bytes(*first)) | u64::from(u32::from_le_bytes(*last)) << (8 * (len - 4))
    } else if len > 0 {
        let at = |index: usize| u64::from(bytes[index]) << (8 * index);
        at(0) | at(len / 2) | at(len - 1)
    } else {
        0
    }
}
