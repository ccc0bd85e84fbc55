//! Reads bits from memory by position, with one unaligned 8-byte load for each run of fused fields.

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, string::String, vec::Vec};
use core::ops::Range;

#[cfg(all(feature = "alloc", not(small_code)))]
use super::{BoundedReader, packing};
use super::{Bulk, SMALL_CODE, STEP, Take, bulk, load_short, take_alone, top};
use crate::error::{Error, Result};

/// Takes bits from a slice.
#[derive(Clone, Debug)]
pub(crate) struct Reader<'a> {
    /// At least 8 bytes, except in small code, which loads one at a time and never a word.
    bytes: &'a [u8],
    /// The last offset at which a load fits. Loading there for all the tail saves a branch.
    last_load: u64,
    /// Past `end` only after a deferred take.
    position: u64,
    /// Never past the end of `bytes`.
    end: u64,
    /// The bits from `position`, of which at least the first `valid` were loaded.
    window: u64,
    /// As wide as `window`, so that one store clears both.
    valid: u64,
}

/// Out of line, since the decoder of every small type would have a copy.
#[inline(never)]
fn padded(bytes: &[u8]) -> [u8; 8] {
    load_short(bytes).to_le_bytes()
}

impl<'a> Reader<'a> {
    /// Reads all of `bytes`. An input shorter than one load is copied to `spare`.
    #[inline]
    pub(crate) fn new(bytes: &'a [u8], spare: &'a mut [u8; 8]) -> Self {
        let end = 8 * bytes.len() as u64;
        let bytes = if bytes.len() < 8 && !SMALL_CODE {
            *spare = padded(bytes);
            spare
        } else {
            bytes
        };
        Self { bytes, last_load: (bytes.len() as u64).wrapping_sub(8), position: 0, end, window: 0, valid: 0 }
    }

    /// Narrows the input to the part of `bits` that it has. Positions still count from its first byte.
    #[inline]
    pub(crate) fn over(self, bits: Range<u64>) -> Self {
        let end = bits.end.min(self.end);
        Self { position: bits.start.min(end), end, valid: 0, ..self }
    }

    /// The 57 or more bits from `position`, as far as the input has them.
    #[inline(always)]
    #[allow(clippy::assertions_on_constants, reason = "small code has this function, and must never call it")]
    pub(super) fn word_at(&self, position: u64) -> u64 {
        assert!(!SMALL_CODE);
        let offset = (position / 8).min(self.last_load);
        // SAFETY: 8 bytes follow any offset up to `last_load`.
        let bytes = unsafe { self.bytes.as_ptr().add(offset as usize).cast::<[u8; 8]>().read() };
        u64::from_be_bytes(bytes).wrapping_shl((position - 8 * offset) as u32)
    }

    #[inline(never)]
    fn take_alone(&mut self, count: u32) -> Result<u64> {
        self.expect(count.into())?;
        self.position += u64::from(count);
        Ok(self.look_at(self.position - u64::from(count), count))
    }

    /// The `count` bits from `position`, at most [`STEP`].
    #[cfg_attr(small_code, inline(never))]
    #[cfg_attr(not(small_code), inline(always))]
    pub(super) fn look_at(&self, position: u64, mut count: u32) -> u64 {
        if !SMALL_CODE {
            return top(self.word_at(position), count);
        }
        let (mut bits, mut offset, mut skipped) = (0, (position / 8) as usize, position as u32 % 8);
        while count > 0 {
            let (byte, step) =
                (self.bytes.get(offset).map_or(0, |byte| byte << skipped), count.min(8 - skipped));
            bits = bits << step | u64::from(u32::from(byte) >> (8 - step));
            (offset, skipped, count) = (offset + 1, 0, count - step);
        }
        bits
    }

    /// Whether nothing is left but the zeros that fill the last byte.
    #[inline(always)]
    pub(crate) fn has_only_padding(&self) -> bool {
        let left = self.end.wrapping_sub(self.position);
        left < 8 && self.look_at(self.position, left as u32) == 0
    }

    /// The input from the byte that holds the bit at `position`, and how many of that byte's bits come before it.
    #[inline(always)]
    pub(super) fn source_at(&self, position: u64) -> (&'a [u8], u32) {
        (self.bytes.get((position / 8) as usize..).unwrap_or_default(), (position % 8) as u32)
    }

    /// Moves past `count` bits, at most 2⁶³, and returns the position after them.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(super) fn skip(&mut self, count: u64) -> Option<u64> {
        self.fence();
        self.position = Some(self.position + count).filter(|&next| next <= self.end)?;
        Some(self.position)
    }

    /// Moves past `count` bits, and returns the input from the byte that holds the first of them, and
    /// how many of that byte's bits come before it.
    #[inline(always)]
    pub(super) fn claim(&mut self, count: u64) -> Option<(&'a [u8], u32)> {
        self.fence();
        let start = self.position;
        self.position = start.checked_add(count).filter(|&next| next <= self.end)?;
        // SAFETY: `start` is not past `end`, which is not past the end of `bytes`.
        Some((unsafe { self.bytes.get_unchecked((start / 8) as usize..) }, (start % 8) as u32))
    }
}

impl Take for Reader<'_> {
    fn forbid_references<T>(&self) {
        super::forbid_references::<T>();
    }

    #[inline(always)]
    fn take(&mut self, count: u32) -> Result<u64> {
        take_alone(self, count)
    }

    #[inline(always)]
    fn take_within(&mut self, count: u32, most: u32) -> Result<u64> {
        if SMALL_CODE {
            return self.take_alone(count);
        }
        if self.position + u64::from(count) > self.end {
            return Err(Error::truncated());
        }
        self.take_deferred(count, most)
    }

    #[inline(always)]
    fn take_deferred(&mut self, count: u32, most: u32) -> Result<u64> {
        debug_assert!(count <= most && most <= STEP);
        if SMALL_CODE {
            return self.take_alone(count);
        }
        self.peek_within(most);
        let window = self.window;
        // Rotating leaves stale bits in place of zeros, and lets a caller mask its field out of the result.
        (self.window, self.valid) = (window.rotate_left(count), self.valid - u64::from(most));
        self.position += u64::from(count);
        Ok(top(window, count))
    }

    #[inline(always)]
    fn extent(&self) -> Option<(u64, u64)> {
        Some((self.position, self.end))
    }

    fn rewind(&mut self, position: u64) {
        self.position = position.min(self.end);
        self.fence();
    }

    #[inline]
    fn fork(&self) -> Option<Self> {
        Some(self.clone())
    }

    #[inline(always)]
    fn peek_within(&mut self, most: u32) -> Option<u64> {
        if SMALL_CODE {
            return None;
        }
        if self.valid < most.into() {
            (self.window, self.valid) = (self.word_at(self.position), u64::from(STEP) + 1);
        }
        Some(self.window)
    }

    #[inline(always)]
    fn fence(&mut self) {
        // Clearing the window too spares the stores that would have kept it up to date.
        if !SMALL_CODE {
            (self.window, self.valid) = (0, 0);
        }
    }

    #[inline(always)]
    fn position(&mut self) -> u64 {
        self.position
    }

    fn look(&mut self, skipped: u64, count: u32) -> Option<u64> {
        let start = self.position + skipped;
        (start + u64::from(count) <= self.end).then(|| self.look_at(start, count))
    }

    fn length(&mut self, _: u64) -> Result<u64> {
        Ok(self.end.div_ceil(8))
    }

    #[inline(always)]
    fn available(&mut self) -> u64 {
        self.end.saturating_sub(self.position)
    }

    #[inline]
    fn expect(&mut self, count: u64) -> Result<()> {
        if count > self.available() { Err(Error::truncated()) } else { Ok(()) }
    }

    #[inline(always)]
    fn peek(&self) -> Option<u64> {
        (!SMALL_CODE).then(|| self.word_at(self.position))
    }

    #[cfg(all(feature = "alloc", not(small_code)))]
    #[inline(always)]
    fn take_while(&mut self, parse: impl Fn(u64) -> Option<(u64, u32)>, mut keep: impl FnMut(u64) -> bool) {
        /// Trying a pair after each failure would make a branch that cannot be predicted.
        const SINGLES: usize = 64;
        let (mut ahead, end) = (Lookahead::new(self, 0), self.end);
        'all: loop {
            while let Some((first, length)) = parse(ahead.word)
                && let Some((second, more)) = parse(ahead.word << length)
                && length + more <= STEP
                && ahead.position + u64::from(length + more) <= end
                && keep(first)
            {
                if !keep(second) {
                    ahead.advance(length);
                    break 'all;
                }
                ahead.advance(length + more);
            }
            for _ in 0..SINGLES {
                match parse(ahead.word) {
                    Some((index, length)) if ahead.position + u64::from(length) <= end && keep(index) => {
                        ahead.advance(length);
                    }
                    _ => break 'all,
                }
            }
        }
        ahead.commit(self);
    }

    #[cfg(all(feature = "alloc", not(small_code)))]
    #[inline(always)]
    fn take_bounded(&mut self, mut take: impl FnMut(BoundedReader<'_>) -> Option<u64>) {
        let (bytes, mut position) = (&self.bytes[..(self.end / 8) as usize], self.position);
        while let Some(room) = bytes.get((position / 8) as usize..).and_then(<[u8]>::first_chunk)
            && let Some(end) = take(BoundedReader::new(room, (position % 8) as u32))
        {
            position = position / 8 * 8 + end;
        }
        self.position = position;
        self.fence();
    }

    #[cfg(not(small_code))]
    #[inline(always)]
    fn take_u64(&mut self) -> Result<u64> {
        let (bytes, skipped) = self.claim(64).ok_or_else(Error::truncated)?;
        // SAFETY: the 64 bits claimed are in `bytes`, after `skipped` others.
        Ok(unsafe { bulk::load_u64(bytes.as_ptr(), skipped) })
    }

    #[cfg(not(small_code))]
    #[inline(always)]
    fn take_bulk<T>(&mut self, bulk: Bulk<T>) -> Option<Result<T>> {
        Some(bulk::take(self, bulk).ok_or_else(Error::truncated))
    }

    #[cfg(not(small_code))]
    #[inline]
    fn take_floats(&mut self, floats: &mut [f32]) -> bool {
        bulk::take_floats(self, floats)
    }

    #[cfg(all(feature = "alloc", not(small_code)))]
    #[inline]
    fn take_bulk_vec<T>(
        &mut self,
        bulk: Bulk<T>,
        count: usize,
        spare: Option<&mut Vec<T>>,
    ) -> Option<Vec<T>> {
        bulk::take_vec(self, bulk, count, spare)
    }

    #[cfg(all(feature = "alloc", not(small_code)))]
    #[inline(always)]
    fn take_short_text(&mut self) -> Option<Box<str>> {
        packing::take_short(self)
    }

    #[cfg(all(feature = "alloc", not(small_code)))]
    #[inline(always)]
    fn take_ascii(&mut self, count: usize) -> Option<Box<str>> {
        let text = packing::take_unflagged(self, count);
        self.fence();
        text
    }

    #[cfg(all(feature = "alloc", not(small_code)))]
    #[inline(always)]
    fn take_text_body(&mut self, count: usize) -> Result<Box<str>> {
        let text = packing::take_body(self, count);
        self.fence();
        text
    }

    #[cfg(all(feature = "alloc", not(small_code)))]
    #[inline(always)]
    fn take_short_text_into(&mut self, text: &mut String) -> bool {
        packing::take_short_into(self, text)
    }

    #[cfg(all(feature = "alloc", not(small_code)))]
    #[inline(always)]
    fn take_ascii_into(&mut self, count: usize, text: &mut String) -> bool {
        packing::take_ascii_into(self, 0, count, text)
    }

    #[cfg(all(feature = "alloc", not(small_code)))]
    #[inline(always)]
    fn take_text_body_into(&mut self, count: usize, text: &mut String) -> Result<()> {
        packing::take_body_into(self, count, text)
    }
}

/// Runs ahead of a [`Reader`] through many short codewords. The next load does not wait for their lengths.
#[derive(Clone)]
pub(super) struct Lookahead<'a> {
    reader: Reader<'a>,
    /// It may pass the input's end, where the bits are arbitrary.
    position: u64,
    /// The 57 or more bits from `position`.
    pub(super) word: u64,
}

impl<'a> Lookahead<'a> {
    /// Starts `back` bits before the reader's position.
    #[inline(always)]
    pub(super) fn new(reader: &Reader<'a>, back: u64) -> Self {
        let position = reader.position - back;
        Self { reader: reader.clone(), position, word: reader.word_at(position) }
    }

    /// Moves on by at most [`STEP`] bits.
    #[inline(always)]
    pub(super) fn advance(&mut self, count: u32) {
        // Where the two words overlap they agree.
        self.word =
            self.word << count | self.reader.word_at(self.position + u64::from(STEP)) >> (STEP - count);
        self.position += u64::from(count);
    }

    /// Moves on by any count of bits.
    #[inline(always)]
    pub(super) fn jump(&mut self, count: u32) {
        self.position += u64::from(count);
        self.word = self.reader.word_at(self.position);
    }

    /// The input from the byte that holds the next bit, and how many of that byte's bits come before it.
    #[inline(always)]
    pub(super) fn source(&self) -> (&'a [u8], u32) {
        self.reader.source_at(self.position)
    }

    /// Brings `reader` along, or returns `false` if the input has ended.
    #[inline(always)]
    pub(super) fn commit(&self, reader: &mut Reader<'a>) -> bool {
        reader.claim(self.position.saturating_sub(reader.position)).is_some()
    }
}
