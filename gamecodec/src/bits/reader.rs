//! Reads bits from memory by position, with one unaligned 8-byte load for each read.

#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};
use core::ops::Range;

#[cfg(feature = "alloc")]
use super::ascii;
use super::{Bulk, STEP, Take, bulk, load_short, top};
use crate::error::{Error, Result};

/// Takes bits from a slice.
#[derive(Clone, Debug)]
pub(crate) struct Reader<'a> {
    /// At least 8 bytes.
    bytes: &'a [u8],
    /// The last offset at which a load fits. Loading there for all the tail saves a branch.
    last_load: u64,
    /// Never past `end`.
    position: u64,
    /// Never past the end of `bytes`.
    end: u64,
}

impl<'a> Reader<'a> {
    /// Reads all of `bytes`. An input shorter than one load is copied to `spare`.
    #[inline]
    pub(crate) fn new(bytes: &'a [u8], spare: &'a mut [u8; 8]) -> Self {
        let end = 8 * bytes.len() as u64;
        let bytes = if bytes.len() < 8 {
            *spare = load_short(bytes).to_le_bytes();
            spare
        } else {
            bytes
        };
        Self { bytes, last_load: bytes.len() as u64 - 8, position: 0, end }
    }

    /// Narrows the input to the part of `bits` that it has. Positions still count from its first byte.
    #[inline]
    pub(crate) fn over(self, bits: Range<u64>) -> Self {
        let end = bits.end.min(self.end);
        Self { position: bits.start.min(end), end, ..self }
    }

    /// The 57 or more bits from `position`, as far as the input has them.
    #[inline(always)]
    pub(super) fn word_at(&self, position: u64) -> u64 {
        let offset = (position / 8).min(self.last_load);
        // SAFETY: 8 bytes follow any offset up to `last_load`.
        let bytes = unsafe { self.bytes.as_ptr().add(offset as usize).cast::<[u8; 8]>().read() };
        u64::from_be_bytes(bytes).wrapping_shl((position - 8 * offset) as u32)
    }

    /// Moves past `count` bits, and returns the input from the byte that holds the first of them, and
    /// how many of that byte's bits come before it.
    #[inline(always)]
    pub(super) fn claim(&mut self, count: u64) -> Option<(&'a [u8], u32)> {
        if count > self.available() {
            return None;
        }
        let start = self.position;
        self.position += count;
        // SAFETY: `start` is not past `end`, which is not past the end of `bytes`.
        Some((unsafe { self.bytes.get_unchecked((start / 8) as usize..) }, (start % 8) as u32))
    }
}

impl Take for Reader<'_> {
    #[inline(always)]
    fn take(&mut self, count: u32) -> Result<u64> {
        debug_assert!(count <= STEP);
        let word = self.word_at(self.position);
        let next = self.position + u64::from(count);
        if next > self.end {
            return Err(Error::truncated());
        }
        self.position = next;
        Ok(top(word, count))
    }

    #[inline(always)]
    fn position(&mut self) -> u64 {
        self.position
    }

    fn length(&mut self, _: u64) -> Result<u64> {
        Ok(self.end.div_ceil(8))
    }

    #[inline(always)]
    fn available(&mut self) -> u64 {
        self.end - self.position
    }

    #[inline]
    fn expect(&mut self, count: u64) -> Result<()> {
        if count > self.available() { Err(Error::truncated()) } else { Ok(()) }
    }

    #[inline(always)]
    fn peek(&self) -> Option<u64> {
        Some(self.word_at(self.position))
    }

    #[inline(always)]
    fn take_u64(&mut self) -> Result<u64> {
        let (bytes, skipped) = self.claim(64).ok_or_else(Error::truncated)?;
        // SAFETY: the 64 bits claimed are in `bytes`, after `skipped` others.
        Ok(unsafe { bulk::load_u64(bytes.as_ptr(), skipped) })
    }

    #[inline(always)]
    fn take_bulk<T>(&mut self, bulk: Bulk<T>) -> Option<T> {
        bulk::take(self, bulk)
    }

    #[cfg(feature = "alloc")]
    #[inline]
    fn take_bulk_vec<T>(&mut self, bulk: Bulk<T>, count: usize) -> Option<Vec<T>> {
        bulk::take_vec(self, bulk, count)
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn take_text_body(&mut self, count: usize) -> Result<String> {
        ascii::take_body(self, count)
    }
}
