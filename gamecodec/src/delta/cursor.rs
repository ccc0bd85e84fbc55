//! Reads a [tape](super::token) step by step.

use super::leaf::Leaf;
use super::tape::{End, Tape};
use super::token::{self, Head, INLINE, Token, step};
use crate::bits::{Put, STEP, text};

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    pub(super) tape: &'a Tape<'a>,
    /// The payload of the current token.
    pub(super) at: usize,
    /// What is left of its steps.
    pub(super) steps: u64,
    pub(super) size: u8,
    pub(super) token: u8,
}

impl<'a> Cursor<'a> {
    #[inline(always)]
    pub(super) fn step(&self) -> u8 {
        self.steps as u8
    }

    /// How many places the rest of the token enters. It must leave none.
    #[inline(always)]
    pub(super) fn downs(&self) -> usize {
        let before_last = (self.steps | 1).ilog2() / 8;
        before_last as usize
            + usize::from(matches!((self.steps >> (8 * before_last)) as u8, step::ELEMENT..step::FRAME))
    }

    /// Where the current token starts.
    #[inline(always)]
    pub(super) fn token_start(&self) -> usize {
        self.at - if self.token == INLINE { self.tape.bytes[self.at - 1].into() } else { 1 }
    }

    /// Whether the current place has nothing more.
    #[inline(always)]
    pub(super) fn is_at_end(&self) -> bool {
        self.step() <= step::END
    }

    #[inline(always)]
    pub(super) fn is_place(&self) -> bool {
        matches!(self.step(), step::ELEMENT..step::BIT)
    }

    #[inline(always)]
    pub(super) fn is_framed(&self) -> bool {
        matches!(self.step(), step::FRAME | step::UNORDERED)
    }

    #[inline(always)]
    pub(super) fn is_element(&self) -> bool {
        self.step() == step::ELEMENT || self.is_framed()
    }

    /// What must agree for two items to be compared, in the form of [`step_to`](super::token::step_to).
    #[inline(always)]
    pub(super) fn kind(&self) -> (u8, u32) {
        match self.step() {
            far @ (step::FAR_FIELD | step::FAR_VARIANT) => (far, self.index() as u32),
            step::FRAME | step::UNORDERED => (step::ELEMENT, 0),
            step => (step, 0),
        }
    }

    #[inline(always)]
    pub(super) fn load(&mut self, start: usize) -> Head {
        let (head, at) = token::head_at(self.tape.bytes, self.tape.table, start);
        *self = Self { at, steps: head.steps, size: head.size, token: self.tape.bytes[start], ..*self };
        head
    }

    #[inline(always)]
    pub(super) fn payload_end(&self) -> usize {
        token::payload_end(self.tape.bytes, self.at, self.size)
    }

    /// Goes on to the next step that is not about a span, unless it is at one.
    #[inline(always)]
    pub(super) fn settle(&mut self) {
        while self.step().wrapping_sub(1) >= step::CODE - 1 {
            self.load(self.payload_end());
        }
    }

    /// Passes one step, other than a frame or the end.
    #[inline(always)]
    pub(super) fn advance(&mut self) {
        self.steps >>= 8;
        self.settle();
    }

    /// Passes the last step of a token, with its payload.
    #[inline(always)]
    pub(super) fn pass_token(&mut self) {
        self.steps = 0;
        self.settle();
    }

    /// Goes to the first of the tokens in the payload.
    #[inline(always)]
    pub(super) fn open_payload(&mut self) {
        self.load(token::varint(self.tape.bytes, self.at).1);
    }

    /// Enters the place that it is at.
    #[inline(always)]
    pub(super) fn enter(&mut self) {
        if self.is_framed() {
            self.open_payload();
        }
        self.advance();
    }

    /// Passes what is left of the current place, and leaves it.
    #[inline(always)]
    pub(super) fn leave(&mut self) {
        if self.step() == step::LEAVE { self.advance() } else { _ = self.pass_rest(1) }
    }

    /// Passes the place or the leaf that it is at.
    #[inline(always)]
    pub(super) fn pass(&mut self) {
        if self.step() < step::FRAME { _ = self.pass_place() } else { self.pass_token() }
    }

    /// Passes a place with no frame.
    #[inline(always)]
    pub(super) fn pass_place(&mut self) -> End {
        self.pass_rest(0)
    }

    #[inline]
    fn pass_rest(&mut self, depth: usize) -> End {
        if self.step() == step::END {
            return (self.at, 0);
        }
        let (start, leaves) = self.tape.end_of(self.at, self.size, depth + self.downs());
        self.load(start);
        self.steps = self.steps.unbounded_shr(8 * leaves as u32);
        self.settle();
        (start, leaves)
    }

    /// Passes the elements of a list of numbers but the last, in a tight loop, for as long as `each` takes the leaf, the
    /// index and the start of the token. It stays at the same step of a later token.
    #[inline(always)]
    pub(super) fn pass_numbers(&mut self, mut each: impl FnMut(&Leaf, u128, usize) -> bool) {
        const NEXT_ELEMENT: u64 = u64::from_le_bytes([step::ELEMENT, step::LEAVE, 0, 0, 0, 0, 0, 0]);
        let Self { tape: &Tape { bytes, table, .. }, mut at, size, token, .. } = *self;
        if let Some(&Token { key, leaf, .. }) = table.get(usize::from(token))
            && key >> 8 == NEXT_ELEMENT
            && matches!(key as u8, step::BIT..=step::CHAR)
            && size != 16
        {
            while let (index, end) = token::index_at(bytes, at, size)
                && bytes[end] == token
                && each(&leaf, (index as u64).into(), at - 1)
            {
                at = end + 1;
            }
            self.at = at;
        }
    }

    /// Passes any raw bits, which are the counterpart of nothing. Returns whether there were some.
    #[inline(always)]
    pub(super) fn pass_raw(&mut self) -> bool {
        let is_raw = self.step() == step::RAW;
        while self.step() == step::RAW {
            self.pass_token();
        }
        is_raw
    }

    /// Passes at most `most` elements, with the raw bits before each, and counts them.
    #[inline]
    pub(super) fn pass_elements(&mut self, most: usize) -> usize {
        for count in 0..most {
            if !self.find_element() {
                return count;
            }
            self.pass();
        }
        most
    }

    /// Whether it is at an element, or at raw bits before one, which it then passes.
    #[inline(always)]
    pub(super) fn find_element(&mut self) -> bool {
        if self.step() == step::RAW && self.count_elements(1) == 1 {
            self.pass_raw();
        }
        self.is_element()
    }

    /// How many elements could be passed, up to `most`, which is not zero.
    #[inline]
    pub(super) fn count_elements(&self, most: usize) -> usize {
        let (mut at, mut size, mut first, mut depth, mut count) =
            (self.at, self.size, self.step(), self.downs(), 0);
        loop {
            match first {
                step::ELEMENT | step::FRAME | step::UNORDERED if count + 1 == most => return most,
                step::ELEMENT | step::FRAME | step::UNORDERED => count += 1,
                0 | step::RAW.. => {}
                _ => return count,
            }
            let (start, leaves) = self.tape.end_of(at, size, depth);
            let head;
            (head, at) = token::head_at(self.tape.bytes, self.tape.table, start);
            if usize::from(head.ups) > leaves {
                return count;
            }
            (size, first, depth) = (head.size, head.first, head.downs.into());
        }
    }

    /// Whether the place just entered holds one thing at most, whose own bit says whether it changed.
    #[inline(always)]
    pub(super) fn speaks_for_itself(mut self) -> bool {
        if self.is_element() || self.step() == step::RAW {
            return false;
        }
        if !self.is_at_end() {
            self.pass();
        }
        self.is_at_end()
    }

    #[inline(always)]
    pub(super) fn payload(&self) -> &'a [u8] {
        &self.tape.bytes[self.at..self.payload_end()]
    }

    /// The count that starts the payload, and the rest.
    #[inline(always)]
    pub(super) fn counted(&self) -> (u64, &'a [u8]) {
        let (count, start) = token::varint(self.tape.bytes, self.at);
        (count, &self.tape.bytes[start..self.payload_end()])
    }

    #[inline(always)]
    pub(super) fn text(&self) -> &'a str {
        let (len, start) = token::varint(self.tape.bytes, self.at);
        text::first_str(&self.tape.bytes[start..], len as usize).unwrap_or_default()
    }

    #[inline]
    pub(super) fn put_raw(&self, out: &mut impl Put) {
        let (mut left, bytes) = self.counted();
        for chunk in bytes.chunks(STEP as usize / 8) {
            let count = left.min(STEP.into()) as u32;
            out.put(crate::bits::load_short(chunk).swap_bytes() >> (64 - count), count);
            left -= u64::from(count);
        }
    }

    #[inline(always)]
    pub(super) fn leaf(&self) -> Leaf {
        match self.tape.table.get(usize::from(self.token)) {
            Some(entry) => entry.leaf,
            None => Token::take_inline(self.tape.bytes, self.token_start()).0.leaf,
        }
    }

    /// A map's key, or most often a record's id.
    #[inline]
    pub(super) fn first_part(self) -> Self {
        let mut part = self;
        part.enter();
        part.pass_raw();
        if part.is_at_end() { self } else { part }
    }

    #[inline(always)]
    pub(super) fn index(&self) -> u128 {
        token::index_at(self.tape.bytes, self.at, self.size).0
    }
}
