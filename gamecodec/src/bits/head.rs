//! A code in a register: its length, and its start for a game that must look at a short code before it plays it.

use super::{Put, STEP, Take, top};
use crate::error::{Error, Result};

/// A code's length, and as much of its start as fits in one step. That of a constant folds to a constant.
#[derive(Clone, Copy, Default)]
pub(crate) struct Head {
    pub(crate) bits: u64,
    pub(crate) len: u64,
    /// A bound on `len` that the compiler can follow.
    most: u32,
}

impl Head {
    /// How many bits are in `bits`.
    #[inline(always)]
    pub(crate) fn kept(self) -> u32 {
        self.len.min(STEP.into()) as u32
    }

    /// A bound on that, as fusing wants it.
    #[inline(always)]
    pub(crate) fn most(self) -> u32 {
        self.most.min(STEP)
    }

    /// The bits and their count, if they are the whole code.
    #[inline(always)]
    pub(crate) fn whole(self) -> Option<(u64, u32)> {
        (self.most <= STEP || self.len <= STEP.into()).then_some((self.bits, self.len as u32))
    }
}

impl Put for Head {
    #[inline(always)]
    fn put(&mut self, bits: u64, count: u32) {
        self.put_within(bits, count, STEP);
    }

    #[inline(always)]
    fn put_within(&mut self, bits: u64, count: u32, most: u32) {
        self.most = self.most.saturating_add(most);
        let kept = if self.most <= STEP { count } else { count.min(STEP - self.kept()) };
        self.bits = self.bits << kept | bits >> (count - kept);
        self.len += u64::from(count);
    }

    #[inline(always)]
    fn position(&mut self) -> u64 {
        self.len
    }
}

/// An endless input that starts with a word. The caller must see from the position how much of it was real.
pub(crate) struct WordInput {
    word: u64,
    position: u64,
}

impl WordInput {
    #[inline(always)]
    pub(crate) fn new(word: u64) -> Self {
        Self { word, position: 0 }
    }
}

impl Take for WordInput {
    #[inline(always)]
    fn take(&mut self, count: u32) -> Result<u64> {
        let bits = top(self.word, count);
        (self.word, self.position) = (self.word << count, self.position + u64::from(count));
        Ok(bits)
    }

    #[inline(always)]
    fn position(&mut self) -> u64 {
        self.position
    }

    fn length(&mut self, _: u64) -> Result<u64> {
        Err(Error::truncated())
    }

    /// Ends a skip over bits that are not real.
    #[inline(always)]
    fn expect(&mut self, count: u64) -> Result<()> {
        if self.position.saturating_add(count) > 64 { Err(Error::truncated()) } else { Ok(()) }
    }

    #[inline(always)]
    fn peek(&self) -> Option<u64> {
        Some(self.word)
    }
}

/// Counts the bits that are put.
#[derive(Clone, Copy, Debug, Default)]
pub struct Counter(u64);

impl Put for Counter {
    #[inline(always)]
    fn put(&mut self, _: u64, count: u32) {
        self.0 += u64::from(count);
    }

    #[inline]
    fn position(&mut self) -> u64 {
        self.0
    }
}
