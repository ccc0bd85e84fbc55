//! Reads a [tape](super::token) step by step.

use core::cell::Cell;

use super::leaf::Leaf;
use super::token::{self, INLINE, Token, step};
use crate::bits::{Put, STEP};
use crate::stack::Stack;

#[derive(Clone, Copy)]
pub(super) struct Tape<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) table: &'a [Token],
    /// Its tokens have other numbers than those of the tape that it is compared with.
    pub(super) is_foreign: bool,
    pub(super) stack: &'a Cell<Stack>,
}

impl<'a> Tape<'a> {
    #[inline]
    pub(super) fn new(bytes: &'a [u8], table: &'a [Token], stack: &'a Cell<Stack>) -> Self {
        Self { bytes, table, is_foreign: false, stack }
    }

    /// A cursor inside the place of the whole value.
    #[inline]
    pub(super) fn start(&'a self) -> Cursor<'a> {
        let mut cursor = self.raw_start();
        cursor.settle();
        cursor
    }

    /// The same, even if that is at the code of a span.
    #[inline]
    pub(super) fn raw_start(&'a self) -> Cursor<'a> {
        let mut cursor = Cursor { tape: self, at: 0, steps: 0, size: 0, token: 0 };
        cursor.load(0);
        cursor
    }

    /// Runs one level of a recursion that is as deep as the value.
    #[inline(always)]
    pub(super) fn deeper<R: Default>(&self, level: impl FnOnce() -> R) -> R {
        if self.stack.get().has_room(0) { level() } else { self.on_new_stack(level) }
    }

    #[cold]
    #[inline(never)]
    fn on_new_stack<R: Default>(&self, level: impl FnOnce() -> R) -> R {
        let (old, mut level, mut outcome) = (self.stack.get(), Some(level), R::default());
        let mut run = |stack: Stack| {
            self.stack.set(stack);
            level.take().into_iter().for_each(|level| outcome = level());
        };
        Stack::switch(&mut run);
        // With no memory for another stack, the level has yet to run.
        run(old);
        outcome
    }
}

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    pub(super) tape: &'a Tape<'a>,
    /// The payload of the current token.
    at: usize,
    /// What is left of its steps.
    steps: u64,
    size: u8,
    token: u8,
}

impl<'a> Cursor<'a> {
    #[inline(always)]
    pub(super) fn step(&self) -> u8 {
        self.steps as u8
    }

    #[inline(always)]
    pub(super) fn at(&self) -> usize {
        self.at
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

    /// What must agree for two items to be compared, in the form of [`step_to`](super::record::step_to).
    #[inline(always)]
    pub(super) fn kind(&self) -> (u8, u32) {
        match self.step() {
            far @ (step::FAR_FIELD | step::FAR_VARIANT) => (far, self.index() as u32),
            step::FRAME | step::UNORDERED => (step::ELEMENT, 0),
            step => (step, 0),
        }
    }

    #[inline(always)]
    pub(super) fn load(&mut self, start: usize) {
        let (head, at) = token::head_at(self.tape.bytes, self.tape.table, start);
        *self = Self { at, steps: head.steps, size: head.size, token: self.tape.bytes[start], ..*self };
    }

    #[inline(always)]
    pub(super) fn payload_end(&self) -> usize {
        token::payload_end(self.tape.bytes, self.at, self.size)
    }

    /// Goes on to the next step that is not about a span, unless it is at one.
    #[inline(always)]
    fn settle(&mut self) {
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

    /// The same, even if the next is about a span.
    #[inline(always)]
    pub(super) fn advance_raw(&mut self) {
        self.steps >>= 8;
        if self.steps == 0 {
            self.load(self.payload_end());
        }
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

    /// Passes a place with no frame. Returns where its last token starts, and how many of its steps were the place's.
    #[inline(always)]
    pub(super) fn pass_place(&mut self) -> (usize, usize) {
        self.pass_rest(0)
    }

    #[inline]
    fn pass_rest(&mut self, mut depth: usize) -> (usize, usize) {
        let Tape { bytes, table, .. } = *self.tape;
        while self.steps != 0 {
            match self.step() {
                step::END => return (self.payload_end(), 0),
                step::LEAVE if depth == 1 => {
                    self.advance();
                    return (self.at, 0);
                }
                step::LEAVE => depth -= 1,
                step => depth += usize::from(step < step::FRAME),
            }
            self.steps >>= 8;
        }
        let mut start = self.payload_end();
        loop {
            let (head, at) = token::head_at(bytes, table, start);
            if usize::from(head.ups) >= depth || head.last == step::END {
                let leaves = depth.min(head.ups.into());
                self.load(start);
                self.steps = self.steps.unbounded_shr(8 * leaves as u32);
                self.settle();
                return (start, leaves);
            }
            depth = depth - usize::from(head.ups) + usize::from(head.downs);
            start = token::payload_end(bytes, at, head.size);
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
    pub(super) fn pass_elements(&mut self, most: usize, mut each: impl FnMut(Self)) -> usize {
        for count in 0..most {
            if !self.is_element() {
                let mut ahead = *self;
                if !ahead.pass_raw() || !ahead.is_element() {
                    return count;
                }
                *self = ahead;
            }
            each(*self);
            self.pass();
        }
        most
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
        core::str::from_utf8(self.counted().1).unwrap_or_default()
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

    #[inline(always)]
    pub(super) fn index(&self) -> u128 {
        token::index_at(self.tape.bytes, self.at, self.size).0
    }

    /// Whether the two are at one token of one table.
    #[inline(always)]
    pub(super) fn shares_token(&self, new: &Self) -> bool {
        self.token == new.token && self.token != INLINE && !new.tape.is_foreign
    }

    /// Whether the two are at leaves, or raw bits, that are equal.
    #[inline(always)]
    pub(super) fn is_same_leaf(&self, new: &Self) -> bool {
        self.step() == new.step()
            && match self.step() {
                step::TEXT | step::RAW => self.payload() == new.payload(),
                _ if self.shares_token(new) => self.index() == new.index(),
                _ => self.leaf().number(self.index()) == new.leaf().number(new.index()),
            }
    }

    #[inline(always)]
    fn has_same_frame(&self, new: &Self) -> bool {
        self.is_framed() && new.is_framed() && self.payload() == new.payload() && !new.tape.is_foreign
    }

    #[inline(always)]
    pub(super) fn is_same(&self, new: &Self) -> bool {
        self.has_same_frame(new) || { *self }.pass_same_steps(&mut { *new })
    }

    /// Passes the places or leaves that the two are at, if they are equal.
    #[inline(always)]
    pub(super) fn pass_if_same(&mut self, new: &mut Self) -> bool {
        let (mut ours, mut theirs) = (*self, *new);
        if self.has_same_frame(new) {
            self.pass_token();
            new.pass_token();
        } else if self.step() == step::ELEMENT && ours.pass_if_same_tokens(&mut theirs)
            || ours.pass_same_steps(&mut theirs)
        {
            (*self, *new) = (ours, theirs);
        } else {
            return false;
        }
        true
    }

    /// Passes two places with no frame if they are short and have the same bytes, a whole token at a time.
    #[inline]
    pub(super) fn pass_if_same_tokens(&mut self, new: &mut Self) -> bool {
        /// A longer search would be repeated at each level of a recursive type.
        const MOST: usize = 64;
        if self.steps != new.steps || !self.shares_token(new) {
            return false;
        }
        let (Tape { bytes, table, .. }, theirs) = (*self.tape, new.tape.bytes);
        let is_place = |step: &&u8| (step::ELEMENT..step::FRAME).contains(step);
        let mut depth = self.steps.to_le_bytes().iter().filter(is_place).count();
        let (mut from, mut to, mut size) = (self.at, new.at, self.size);
        for _ in 0..MOST {
            // The payload, and the token after it.
            let len = token::payload_end(bytes, from, size) + 1 - from;
            let is_same = match len {
                ..=8 => token::load(bytes, from, len) == token::load(theirs, to, len),
                _ => bytes.get(from..from + len) == theirs.get(to..to + len),
            };
            (from, to) = (from + len, to + len);
            let Some(Token { head, .. }) = table.get(usize::from(bytes[from - 1])).filter(|_| is_same) else {
                break;
            };
            if usize::from(head.ups) >= depth {
                let (steps, token) = (head.steps.unbounded_shr(8 * depth as u32), bytes[from - 1]);
                *self = Self { at: from, steps, size: head.size, token, ..*self };
                *new = Self { at: to, tape: new.tape, ..*self };
                self.settle();
                new.settle();
                return true;
            }
            if head.last == step::END {
                break;
            }
            (depth, size) = (depth - usize::from(head.ups) + usize::from(head.downs), head.size);
        }
        false
    }

    /// Equal values may have different bytes, since a field's domain may depend on another field.
    #[inline]
    fn pass_same_steps(&mut self, new: &mut Self) -> bool {
        let mut depth = 0_usize;
        loop {
            match self.step() {
                _ if self.kind() != new.kind() => return false,
                step::END => return true,
                step::LEAVE if depth == 0 => return true,
                step::LEAVE => depth -= 1,
                step::FRAME | step::UNORDERED if depth > 0 && self.has_same_frame(new) => {}
                step::BIT.. if !self.is_same_leaf(new) => return false,
                step::BIT.. => {}
                _ => {
                    depth += 1;
                    self.enter();
                    new.enter();
                    continue;
                }
            }
            self.advance();
            new.advance();
            if depth == 0 {
                return true;
            }
        }
    }
}
