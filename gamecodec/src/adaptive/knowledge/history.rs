//! The strings seen so far, and an index that finds where the last few bytes came before.

use alloc::{vec, vec::Vec};

use crate::adaptive::math::width;

/// Ends each string. UTF-8 has no such byte.
pub(in crate::adaptive) const END: u8 = 0xFF;

/// Where a string lies: its start in the high half and its length in the low.
#[derive(Clone, Copy)]
pub(in crate::adaptive) struct Span(pub(in crate::adaptive) u64);

impl Span {
    pub(in crate::adaptive) fn new(start: usize, len: usize) -> Self {
        Self((start as u64) << 32 | len as u64)
    }

    /// Its bytes, or none if it lies outside.
    #[inline]
    pub(in crate::adaptive) fn of(self, bytes: &[u8]) -> &[u8] {
        let rest = bytes.get((self.0 >> 32) as usize..).unwrap_or_default();
        rest.get(..self.0 as u32 as usize).unwrap_or_default()
    }
}

/// The last eight bytes of a string, the latest lowest. Before its start is an [`END`].
#[derive(Clone, Copy)]
pub(in crate::adaptive) struct Tail(u64);

impl Default for Tail {
    fn default() -> Self {
        Self(END.into())
    }
}

impl Tail {
    #[inline(always)]
    pub(in crate::adaptive) fn then(self, byte: u8) -> Self {
        if byte == END { Self::default() } else { Self(self.0 << 8 | u64::from(byte)) }
    }

    /// The last `count` bytes, from 1 to 8.
    #[inline(always)]
    pub(in crate::adaptive) fn last(self, count: u32) -> u64 {
        self.0 & u64::MAX >> (64 - 8 * count)
    }
}

#[derive(Clone, Default)]
pub(in crate::adaptive) struct History {
    pub(in crate::adaptive) bytes: Vec<u8>,
    tail: Tail,
    /// For each hash of a tail, the position after its last occurrence.
    index: Vec<u32>,
    /// The index has at most two to this power of buckets.
    most_bits: u32,
}

impl History {
    /// The most bits that a bucket's number can have, and what a trained model allows.
    pub(in crate::adaptive) const MOST_BITS: u32 = 20;

    pub(in crate::adaptive) fn new(bytes: Vec<u8>, most_bits: u32) -> Self {
        let mut history = Self { bytes, most_bits: most_bits.min(Self::MOST_BITS), ..Self::default() };
        if !history.bytes.is_empty() {
            history.rebuild();
        }
        history
    }

    pub(in crate::adaptive) fn clear(&mut self) {
        *self = Self::new(Vec::new(), self.most_bits);
    }

    #[inline]
    pub(in crate::adaptive) fn get(&self, span: Span) -> &[u8] {
        span.of(&self.bytes)
    }

    #[inline]
    pub(in crate::adaptive) fn push(&mut self, byte: u8) {
        self.bytes.push(byte);
        if self.index.len() < self.index_len() { self.rebuild() } else { self.note(self.bytes.len() - 1) }
    }

    /// The least power of four above the length, from 2⁸ up to the most.
    #[inline]
    fn index_len(&self) -> usize {
        1 << width(self.bytes.len() as u64).next_multiple_of(2).max(8).min(self.most_bits)
    }

    #[cold]
    fn rebuild(&mut self) {
        self.index = Vec::new();
        (self.index, self.tail) = (vec![0; self.index_len()], Tail::default());
        (0..self.bytes.len()).for_each(|position| self.note(position));
    }

    /// Files a position under the tail before it, so that a match always has a byte to predict.
    #[inline(always)]
    fn note(&mut self, position: usize) {
        for bucket in self.buckets(self.tail) {
            self.index[bucket] = position as u32;
        }
        self.tail = self.tail.then(self.bytes[position]);
    }

    #[inline(always)]
    fn buckets(&self, tail: Tail) -> [usize; 2] {
        let bucket = |count| (tail.last(count).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 44) as usize;
        [6, 3].map(|count| bucket(count) & self.index.len().wrapping_sub(1))
    }

    /// A position that comes after the same bytes as `tail` ends in, and how many agree, if more than `least`.
    #[inline]
    pub(in crate::adaptive) fn find(&self, tail: Tail, least: u32) -> Option<(usize, u32)> {
        self.buckets(tail).into_iter().find_map(|bucket| {
            let position = *self.index.get(bucket)? as usize;
            let earlier = u64::from_be_bytes(*self.bytes[..position].last_chunk()?);
            let length = (earlier ^ tail.0).trailing_zeros() / 8;
            (length > least).then_some((position, length))
        })
    }
}
