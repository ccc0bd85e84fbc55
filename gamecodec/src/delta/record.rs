//! The player that writes a [tape](super::token).
//!
//! The leaves are those that the game plays, so a rounded float is its step and a delta cannot drift.

use alloc::vec::Vec;

use super::cursor::Cursor;
use super::leaf::Leaf;
use super::table::Table;
use super::token::{self, PADDING, SMALL, Token, size, step, step_to};
use crate::bits::push_low_bytes;
use crate::error::{Error, ErrorKind, Result};
use crate::game::Game;
use crate::limits::Budget;
use crate::place::Place;
use crate::player::leaf::Question;
use crate::player::span::{Codes, Span};
use crate::player::traits::Role;
use crate::player::values::{ValueSink, as_owned_sink};

/// How many tokens with no information any tape may have. Each other byte allows `EMPTY_PER_BYTE` more.
const EMPTY: usize = 1 << 20;
const EMPTY_PER_BYTE: usize = 32;

/// How deep spans may nest and keep their codes. Keeping all would be quadratic in the depth of a recursive type.
pub(super) const USUAL_SPANS: u32 = 4;

/// It is generic as a [`Differ`](super::diff::Differ) is.
pub(super) struct Recorder<const GENERIC: bool = true> {
    bytes: Vec<u8>,
    /// The steps since the last token, the latest in the low byte. In straight code the compiler knows them, and
    /// with them all that the next token's lookup needs.
    steps: u64,
    table: Table,
    /// The spans that are open, each with where its length goes.
    open: Vec<(Span, usize)>,
    /// How many more spans may nest and keep their codes. `None` if none is kept.
    spans_left: Option<i64>,
    open_codes: u32,
    /// The start and the end of the latest run of raw bits, and their count.
    raw: (usize, usize, u64),
    empty_tokens: usize,
    /// Those tokens, and the descriptions of all that are not in the table.
    empty_bytes: usize,
}

impl<const GENERIC: bool> Recorder<GENERIC> {
    /// Goes on with the tokens in `table`, and has `room` for so many bytes. It keeps the codes of spans that nest
    /// less than `spans` deep, or none.
    #[inline]
    pub(super) fn new(table: Vec<Token>, room: usize, spans: Option<u32>) -> Self {
        Self {
            bytes: Vec::with_capacity(room),
            steps: 0,
            table: Table::new(table),
            open: Vec::new(),
            spans_left: spans.map(i64::from),
            open_codes: 0,
            raw: (0, 0, 0),
            empty_tokens: 0,
            empty_bytes: 0,
        }
    }

    /// The tape of `value`, and its table.
    #[inline]
    pub(super) fn record<T>(
        self,
        game: &impl Game<T>,
        value: &T,
        budget: &mut Budget,
    ) -> Result<(Vec<u8>, Vec<Token>)> {
        let mut sink = as_owned_sink(self, budget);
        game.encode(value, &mut sink).map(|()| sink.into_player().finish())
    }

    #[inline]
    pub(super) fn finish(mut self) -> (Vec<u8>, Vec<Token>) {
        self.mark(step::END);
        self.bytes.extend_from_slice(&[0; PADDING]);
        (self.bytes, self.table.tokens)
    }

    /// The byte that goes before the payload of the token with these steps.
    #[inline(always)]
    fn token(&mut self, key: u64, leaf: Leaf) -> u8 {
        self.table.get(key, &leaf).unwrap_or_else(
            #[inline(always)]
            || {
                let [kind, last, min, high_last, high_min] = leaf.words();
                self.token_slowly(key, kind, last, min, (high_last, high_min))
            },
        )
    }

    /// The leaf comes in registers, so that the caller need not build it in memory.
    #[cold]
    #[inline(never)]
    fn token_slowly(&mut self, key: u64, kind: u64, last: u64, min: u64, high: (u64, u64)) -> u8 {
        let leaf = Leaf::from_words([kind, last, min, high.0, high.1]);
        self.table.find_or_add(key, leaf).unwrap_or_else(|| {
            let len = Token::new(key, leaf).put_inline(&mut self.bytes);
            self.empty_bytes += usize::from(len - 1);
            len
        })
    }

    /// Appends a token and `len` bytes of payload.
    #[inline(always)]
    fn push(&mut self, token: u8, payload: u128, len: usize) {
        if len < 8 {
            push_low_bytes(&mut self.bytes, (payload as u64) << 8 | u64::from(token), 1 + len);
        } else {
            push_low_bytes(&mut self.bytes, (payload as u64) << 8 | u64::from(token), 8);
            self.bytes.extend_from_slice(&payload.to_le_bytes()[7..len]);
        }
        self.steps = 0;
    }

    #[inline(always)]
    fn push_index(&mut self, token: u8, index: u128, size: u8) {
        match size {
            size::NUMBER if (index as u64) < SMALL => self.push(token, index, 1),
            size::NUMBER => {
                self.push_long_number(token, index as u64);
                self.steps = 0;
            }
            _ => self.push(token, index, size.into()),
        }
    }

    #[inline(never)]
    fn push_long_number(&mut self, token: u8, number: u64) {
        let (payload, len) = token::to_varint(number);
        self.push(token, payload, len);
    }

    /// Ends a token with a step whose payload starts with `number`.
    #[inline(always)]
    fn counted(&mut self, last: u8, number: u64) {
        let token = self.token(self.steps << 8 | u64::from(last), Leaf::NONE);
        self.push_index(token, number.into(), size::NUMBER);
    }

    /// Ends a token with a step that has no payload.
    #[inline]
    fn mark(&mut self, last: u8) {
        self.steps = self.steps << 8 | u64::from(last);
        self.flush();
    }

    #[inline(always)]
    fn flush(&mut self) {
        if self.steps != 0 {
            let token = self.token(self.steps, Leaf::NONE);
            self.push(token, 0, 0);
        }
    }

    #[inline(never)]
    fn flush_apart(&mut self) {
        self.flush();
    }

    /// Adds a step that has no payload. The token keeps room for one more.
    #[inline(always)]
    pub(super) fn step(&mut self, step: u8) {
        if self.steps >> 48 != 0 {
            self.flush_apart();
            self.steps = 0;
        }
        self.steps = self.steps << 8 | u64::from(step);
    }

    #[inline(always)]
    pub(super) fn leaf(&mut self, leaf: Leaf, index: u128) -> Result<()> {
        let token = self.token(self.steps << 8 | u64::from(leaf.step()), leaf);
        self.push_index(token, index, leaf.size());
        if leaf.size() == 0 { self.count_empty() } else { Ok(()) }
    }

    /// A few bytes of input can decode to millions of elements that take no bits.
    #[inline(never)]
    fn count_empty(&mut self) -> Result<()> {
        (self.empty_tokens, self.empty_bytes) = (self.empty_tokens + 1, self.empty_bytes + 1);
        let others = self.bytes.len().saturating_sub(self.empty_bytes);
        if self.empty_tokens <= EMPTY.saturating_add(others.saturating_mul(EMPTY_PER_BYTE)) {
            return Ok(());
        }
        let message =
            "a delta cannot follow over a million parts that take no bits; send their count instead";
        Err(Error::fixed(ErrorKind::Limit, message))
    }

    /// Replaces the varint of `old_len` bytes at `at`.
    #[inline(always)]
    fn set_count(&mut self, at: usize, old_len: usize, count: u64) {
        if count < SMALL {
            self.bytes[at] = count as u8;
        } else {
            self.set_long_count(at, old_len, count);
        }
    }

    #[inline(never)]
    fn set_long_count(&mut self, at: usize, old_len: usize, count: u64) {
        let (word, len) = token::to_varint(count);
        self.bytes.splice(at..at + old_len, word.to_le_bytes()[..len].iter().copied());
    }

    /// Ends the payload whose length goes at `at`.
    #[inline(always)]
    fn close(&mut self, at: usize) {
        self.flush();
        self.set_count(at, 1, (self.bytes.len() - at - 1) as u64);
        (self.raw.1, self.steps) = (0, 0);
    }

    /// Copies the step at `cursor`, which has this table, and moves past it. A frame is copied whole.
    #[inline]
    pub(super) fn copy_step(&mut self, cursor: &mut Cursor<'_>) -> Result<()> {
        match cursor.step() {
            step::LEAVE => self.leave()?,
            plain @ ..step::FAR_FIELD => self.step(plain),
            last => {
                let token = self.token(self.steps << 8 | u64::from(last), cursor.leaf());
                self.push(token, 0, 0);
                self.bytes.extend_from_slice(cursor.payload());
                cursor.pass_token();
                return Ok(());
            }
        }
        cursor.advance();
        Ok(())
    }

    /// The same for the whole of a place.
    #[inline]
    pub(super) fn copy_place(&mut self, cursor: &mut Cursor<'_>) -> Result<()> {
        if cursor.is_framed() {
            return self.copy_step(cursor);
        }
        // Only the first token and the last may hold steps of other places.
        let (mut first, (end, leaves)) = (*cursor, cursor.pass_place());
        let (payload, start) = (first.at, first.payload_end());
        while first.at == payload {
            self.copy_step(&mut first)?;
        }
        self.flush();
        self.bytes.extend_from_slice(&cursor.tape.bytes[start..end]);
        (0..leaves).for_each(|_| self.step(step::LEAVE));
        Ok(())
    }
}

impl<const GENERIC: bool> ValueSink for Recorder<GENERIC> {
    #[inline(always)]
    fn enter(&mut self, place: Place) -> Result<()> {
        match step_to(place) {
            (near @ ..step::FAR_FIELD, _) => self.step(near),
            (far, index) => self.counted(far, index.into()),
        }
        Ok(())
    }

    #[inline(always)]
    fn leave(&mut self) -> Result<()> {
        if self.steps as u8 > step::LEAVE {
            self.flush_apart();
            self.count_empty()?;
            self.steps = 0;
        }
        self.step(step::LEAVE);
        Ok(())
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn number(&mut self, question: &Question, index: u128) -> Result<()> {
        self.leaf(Leaf::of(question), index)
    }

    #[inline(always)]
    fn numbers(
        &mut self,
        question: &Question,
        mut indices: impl ExactSizeIterator<Item = u64>,
    ) -> Option<Result<()>> {
        let leaf = Leaf::of(question);
        let key = u64::from_le_bytes([leaf.step(), step::ELEMENT, step::LEAVE, 0, 0, 0, 0, 0]);
        let Some(first) = indices.next() else { return Some(Ok(())) };
        self.step(step::ELEMENT);
        let outcome = self.leaf(leaf, first.into());
        for index in indices {
            let token = self.token(key, leaf);
            self.push_index(token, index.into(), leaf.size());
        }
        self.steps = step::LEAVE.into();
        Some(outcome)
    }

    #[inline(always)]
    fn text(&mut self, text: &str) -> Result<()> {
        self.counted(step::TEXT, text.len() as u64);
        self.bytes.extend_from_slice(text.as_bytes());
        // The compiler would not know that it still is.
        self.steps = 0;
        Ok(())
    }

    #[inline(never)]
    fn bits(&mut self, bits: u64, count: u32) {
        if self.steps != 0 || self.raw.1 != self.bytes.len() || self.raw.1 == 0 {
            self.counted(step::RAW, 0);
            self.raw = (self.bytes.len() - 1, 0, 0);
        }
        let (start, _, before) = self.raw;
        let used = (before % 8) as u32;
        let partial = if used > 0 { self.bytes.pop().unwrap_or(0) } else { 0 };
        let word = u64::from(partial) << 56 | bits.unbounded_shl(64 - used - count);
        let end = self.bytes.len() + (used + count).div_ceil(8) as usize;
        self.bytes.extend_from_slice(&word.to_be_bytes());
        self.bytes.truncate(end);
        let (all, old_len) = (before + u64::from(count), token::to_varint(before).1);
        match token::to_varint(all) {
            (word, len) if len == old_len => {
                (0..len).for_each(|byte| self.bytes[start + byte] = (word >> (8 * byte)) as u8);
            }
            _ => self.set_long_count(start, old_len, all),
        }
        self.raw = (start, self.bytes.len(), all);
    }

    #[inline(always)]
    fn role(&self) -> Role {
        Role::Record(match self.spans_left {
            None => Codes::None,
            _ if self.open_codes > 0 => Codes::Only,
            Some(..=0) => Codes::Missing,
            Some(_) => Codes::Beside,
        })
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn span(&mut self, span: Span) {
        let last = match span {
            Span::Element => step::FRAME,
            Span::UnorderedElement => step::UNORDERED,
            Span::Code => step::CODE,
            Span::KeysCode => step::KEYS_CODE,
            Span::CountCode => step::COUNT_CODE,
            Span::ElementEnd => {
                if let Some((_, at)) = self.open.pop() {
                    self.close(at);
                }
                return;
            }
            Span::CodeEnd | Span::End => return self.end_span(span),
        };
        self.open_codes += u32::from(last >= step::CODE);
        self.counted(last, 0);
        self.open.push((span, self.bytes.len() - 1));
        self.steps = 0;
    }
}

impl<const GENERIC: bool> Recorder<GENERIC> {
    #[inline(never)]
    fn end_span(&mut self, end: Span) {
        let Some(&(span, at)) = self.open.last() else { return };
        if end == Span::CodeEnd {
            self.open_codes -= 1;
            // An empty payload means that the code was not kept.
            if self.bytes.len() == at + 1 && (self.open_codes > 0 || self.spans_left > Some(0)) {
                self.counted(step::RAW, 0);
            }
            self.close(at);
        } else if span != Span::CountCode {
            self.mark(step::SPAN_END);
        }
        if let (Span::Code, Some(left)) = (span, &mut self.spans_left) {
            *left += if end == Span::End { 1 } else { -1 };
        }
        if end == Span::End {
            self.open.pop();
        }
    }
}
