//! Gives the leaves of a tape again, for a place that is as it was in the base.

use alloc::string::String;

use super::cursor::{Cursor, Tape};
use super::leaf::{Leaf, base_mismatch};
use super::token::{self, Token, step};
use crate::error::Result;

pub(super) struct Replay<'a> {
    tape: Tape<'a>,
    /// The next token.
    at: usize,
    /// The next raw bit, counted from the start of the tape, and the end of its run.
    raw: (u64, u64),
    /// A number must have been recorded in the very domain that is asked for.
    pub(super) is_strict: bool,
}

impl<'a> Replay<'a> {
    #[inline]
    pub(super) fn new(from: &Cursor<'a>) -> Self {
        Self { tape: *from.tape, at: from.token_start(), raw: (0, 0), is_strict: false }
    }

    #[inline(always)]
    pub(super) fn restart(&mut self, from: &Cursor<'a>) {
        (self.at, self.raw) = (from.token_start(), (0, 0));
    }

    /// The next answer, if it is in the next token and to this very question.
    #[inline(always)]
    pub(super) fn number(&mut self, leaf: &Leaf) -> Option<u128> {
        let Tape { bytes, table, .. } = self.tape;
        loop {
            let entry = table.get(usize::from(*bytes.get(self.at)?))?;
            if entry.leaf.is(leaf) {
                let index;
                (index, self.at) = token::index_at(bytes, self.at + 1, leaf.size());
                return Some(index);
            }
            if !self.find_leaf() {
                return None;
            }
        }
    }

    /// Passes the tokens that have no leaf. Returns whether there were any.
    #[inline(never)]
    fn find_leaf(&mut self) -> bool {
        let (Tape { bytes, table, .. }, start) = (self.tape, self.at);
        loop {
            let (head, payload) = token::head_at(bytes, table, self.at);
            self.at = match head.last {
                step::END | step::BIT..=step::RAW => return self.at > start,
                step::FRAME | step::UNORDERED => token::varint(bytes, payload).1,
                _ => token::payload_end(bytes, payload, head.size),
            };
        }
    }

    /// Passes the next leaf, which must be of this kind, and returns its payload.
    #[inline(always)]
    fn next(&mut self, kind: u8) -> Result<usize> {
        let Tape { bytes, table, .. } = self.tape;
        loop {
            let (head, payload) = token::head_at(bytes, table, self.at);
            if head.last == kind {
                self.at = token::payload_end(bytes, payload, head.size);
                return Ok(payload);
            }
            if !self.find_leaf() {
                return Err(base_mismatch());
            }
        }
    }

    /// Whether all the leaves have been given.
    #[inline]
    pub(super) fn is_over(&mut self) -> bool {
        self.next(step::END).is_ok()
    }

    #[inline]
    pub(super) fn number_slowly(&mut self, leaf: &Leaf) -> Result<u128> {
        self.find_leaf();
        let (Tape { bytes, table, .. }, start) = (self.tape, self.at);
        let payload = self.next(leaf.step())?;
        let old = table
            .get(usize::from(bytes[start]))
            .copied()
            .unwrap_or_else(|| Token::take_inline(bytes, start).0);
        let index = leaf.convert(&old.leaf, token::index_at(bytes, payload, old.head.size).0);
        index.filter(|_| !self.is_strict || old.leaf.is(leaf)).ok_or_else(base_mismatch)
    }

    #[inline]
    pub(super) fn text(&mut self) -> Result<String> {
        let start = token::varint(self.tape.bytes, self.next(step::TEXT)?).1;
        core::str::from_utf8(&self.tape.bytes[start..self.at]).map(String::from).map_err(|_| base_mismatch())
    }

    #[inline]
    pub(super) fn bits(&mut self, mut count: u32) -> Result<u64> {
        let mut bits = 0;
        while count > 0 {
            if self.raw.0 == self.raw.1 {
                let (len, start) = token::varint(self.tape.bytes, self.next(step::RAW)?);
                self.raw = (8 * start as u64, 8 * start as u64 + len);
            }
            let (position, step) = (self.raw.0, (self.raw.1 - self.raw.0).min(count.into()) as u32);
            let word =
                token::load(self.tape.bytes, (position / 8) as usize, 8).swap_bytes() << (position % 8);
            bits = bits << step | crate::bits::top(word, step);
            (self.raw.0, count) = (position + u64::from(step), count - step);
        }
        Ok(bits)
    }
}
