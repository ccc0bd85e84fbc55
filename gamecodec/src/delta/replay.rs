//! Gives the leaves of a tape again, for a place that is as it was in the base.

use alloc::string::String;

use super::baseline::unbounded;
use super::cursor::Cursor;
use super::leaf::{Leaf, base_mismatch};
use super::token::{self, Head, Token, step};
use crate::bits::{Take, text};
use crate::error::Result;
use crate::game::replay::Ended;
use crate::limits::{Budget, Limits};
use crate::player::leaf::Question;
use crate::player::traits::{Decoder, Role};
use crate::player::values::{ValueSource, as_owned_source};

/// The value whose leaves start at `cursor`. If it `is_whole`, they must be all the tape's, in its very domains.
#[inline]
pub(super) fn replay<T>(
    cursor: Cursor<'_>,
    game: &impl Decoder<T>,
    limits: Limits,
    is_whole: bool,
) -> Result<T> {
    let mut replay: Replay<'_> = Replay { is_strict: is_whole, ..Replay::new(&cursor) };
    let value = replay.decode(game, &mut Ended(None), &mut unbounded(limits))?;
    if !is_whole || replay.next(step::END).is_ok() { Ok(value) } else { Err(base_mismatch()) }
}

/// It is generic as a [`Differ`](super::diff::Differ) is.
#[derive(Clone, Copy)]
pub(super) struct Replay<'a, const GENERIC: bool = true> {
    bytes: &'a [u8],
    table: &'a [Token],
    /// The next token.
    at: usize,
    /// The next raw bit, counted from the start of the tape, and the end of its run.
    raw: (u64, u64),
    /// A number must have been recorded in the very domain that is asked for.
    is_strict: bool,
}

impl Replay<'_> {
    /// The length of the `delta` earns memory.
    #[inline(always)]
    pub(super) fn decode<T>(
        &mut self,
        game: &impl Decoder<T>,
        delta: &mut dyn Take,
        budget: &mut Budget,
    ) -> Result<T> {
        let mut source = as_owned_source(Kept { replay: *self, delta }, budget);
        let value = game.decode_from(&mut source);
        let Replay { at, raw, .. } = source.into_player().replay;
        (self.at, self.raw) = (at, raw);
        value
    }
}

impl<'a, const GENERIC: bool> Replay<'a, GENERIC> {
    #[inline]
    pub(super) fn new(from: &Cursor<'a>) -> Self {
        Self {
            bytes: from.tape.bytes,
            table: from.tape.table,
            at: from.token_start(),
            raw: (0, 0),
            is_strict: false,
        }
    }

    #[inline(always)]
    pub(super) fn restart(&mut self, from: &Cursor<'a>) {
        let start = if from.is_framed() { token::varint(self.bytes, from.at).1 } else { from.token_start() };
        (self.at, self.raw) = (start, (0, 0));
    }

    /// The next answer, if it is in the next token and to this very question.
    #[inline(always)]
    pub(super) fn number(&mut self, leaf: &Leaf) -> Option<u128> {
        let Self { bytes, table, .. } = *self;
        let entry = table.get(usize::from(*bytes.get(self.at)?))?;
        if !entry.leaf.is(leaf) {
            return None;
        }
        let index;
        (index, self.at) = token::index_at(bytes, self.at + 1, leaf.size());
        Some(index)
    }

    /// Passes the tokens that have no leaf. Returns the next, and its payload.
    #[inline(always)]
    fn find_leaf(&mut self) -> (Head, usize) {
        loop {
            let (head, payload) = token::head_at(self.bytes, self.table, self.at);
            self.at = match head.last {
                step::END | step::BIT..=step::RAW => return (head, payload),
                step::FRAME | step::UNORDERED => token::varint(self.bytes, payload).1,
                _ => token::payload_end(self.bytes, payload, head.size),
            };
        }
    }

    /// Passes the next leaf, which must be of this kind, and returns its payload.
    #[inline]
    fn next(&mut self, kind: u8) -> Result<usize> {
        let (head, payload) =
            Some(self.find_leaf()).filter(|(head, _)| head.last == kind).ok_or_else(base_mismatch)?;
        self.at = token::payload_end(self.bytes, payload, head.size);
        Ok(payload)
    }

    /// The leaf comes in registers, so that the caller need not build it in memory.
    #[cold]
    #[inline(never)]
    fn number_of_words(
        &mut self,
        kind: u64,
        last: u64,
        min: u64,
        high_last: u64,
        high_min: u64,
    ) -> Result<u128> {
        self.number_slowly(&Leaf::from_words([kind, last, min, high_last, high_min]))
    }

    #[inline(always)]
    pub(super) fn number_slowly(&mut self, leaf: &Leaf) -> Result<u128> {
        self.find_leaf();
        if let Some(index) = self.number(leaf) {
            return Ok(index);
        }
        let Self { bytes, table, at: start, .. } = *self;
        let payload = self.next(leaf.step())?;
        let old = table
            .get(usize::from(bytes[start]))
            .copied()
            .unwrap_or_else(|| Token::take_inline(bytes, start).0);
        let index = leaf.convert(&old.leaf, token::index_at(bytes, payload, old.head.size).0);
        index.filter(|_| !self.is_strict || old.leaf.is(leaf)).ok_or_else(base_mismatch)
    }

    #[inline(always)]
    pub(super) fn text(&mut self) -> Result<String> {
        let (Head { last: step::TEXT, .. }, payload) = self.find_leaf() else { return Err(base_mismatch()) };
        let (len, start) = token::varint(self.bytes, payload);
        self.at = start + len as usize;
        text::first_str(&self.bytes[start..], len as usize).map(String::from).ok_or_else(base_mismatch)
    }

    #[inline]
    pub(super) fn bits(&mut self, mut count: u32) -> Result<u64> {
        let mut bits = 0;
        while count > 0 {
            if self.raw.0 == self.raw.1 {
                let (len, start) = token::varint(self.bytes, self.next(step::RAW)?);
                self.raw = (8 * start as u64, 8 * start as u64 + len);
            }
            let (position, step) = (self.raw.0, (self.raw.1 - self.raw.0).min(count.into()) as u32);
            let word = token::load(self.bytes, (position / 8) as usize, 8).swap_bytes() << (position % 8);
            bits = bits << step | crate::bits::top(word, step);
            (self.raw.0, count) = (position + u64::from(step), count - step);
        }
        Ok(bits)
    }
}

/// The source of a place that is kept. It has no use for places, so it is nearly as quick as the wire format.
struct Kept<'a> {
    replay: Replay<'a>,
    delta: &'a mut dyn Take,
}

impl ValueSource for Kept<'_> {
    fn forbid_references<T>() {}

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn number(&mut self, question: &Question) -> Result<u128> {
        let leaf = Leaf::of(question);
        if let Some(index) = self.replay.number(&leaf) {
            return Ok(index);
        }
        let [kind, last, min, high_last, high_min] = leaf.words();
        self.replay.number_of_words(kind, last, min, high_last, high_min)
    }

    #[inline(always)]
    fn text(&mut self, _: &Budget) -> Result<String> {
        self.replay.text()
    }

    #[inline]
    fn bits(&mut self, count: u32) -> Result<u64> {
        self.replay.bits(count)
    }

    #[inline]
    fn input_len(&mut self, enough: u64) -> Result<u64> {
        self.delta.length(enough)
    }

    #[inline(always)]
    fn available(&mut self) -> u64 {
        self.replay.bytes.len() as u64
    }

    #[inline(always)]
    fn role(&self) -> Role {
        Role::Compare
    }
}
