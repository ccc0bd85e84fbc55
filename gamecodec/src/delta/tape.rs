//! A [tape](super::token) that is being read, and where its places end.

use alloc::{collections::BTreeMap, vec::Vec};
use core::cell::{Cell, OnceCell, RefCell};

use super::cursor::Cursor;
use super::estimate::Summary;
use super::token::{self, Token, step};
use crate::stack::Stack;

/// A place of fewer tokens is passed one token at a time, however often.
const LONG: usize = 64;

/// The start of a place's last token, and how many of that token's steps are the place's.
pub(super) type End = (usize, usize);

pub(super) struct Tape<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) table: &'a [Token],
    /// Its tokens have other numbers than those of the tape that it is compared with.
    pub(super) is_foreign: bool,
    pub(super) stack: &'a Cell<Stack>,
    /// How many tokens of long places have been passed. A chain of boxes has its rest passed at each link, so once
    /// that is many the `ends` of all long places are found.
    passed: Cell<usize>,
    ends: OnceCell<BTreeMap<(usize, usize), End>>,
    /// Those of long frames, by their payloads. A search for edits asks for each many times.
    pub(super) summaries: RefCell<BTreeMap<usize, Summary>>,
}

impl<'a> Tape<'a> {
    #[inline]
    pub(super) fn new(bytes: &'a [u8], table: &'a [Token], stack: &'a Cell<Stack>) -> Self {
        Self {
            bytes,
            table,
            is_foreign: false,
            stack,
            passed: Cell::new(0),
            ends: OnceCell::new(),
            summaries: RefCell::default(),
        }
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
        self.token_at(0)
    }

    #[inline(always)]
    pub(super) fn token_at(&'a self, start: usize) -> Cursor<'a> {
        let mut cursor = Cursor { tape: self, at: 0, steps: 0, size: 0, token: 0 };
        cursor.load(start);
        cursor
    }

    /// The end of the place that is `levels` out from the payload at `at`, which has this `size`.
    #[inline(always)]
    pub(super) fn end_of(&self, at: usize, size: u8, levels: usize) -> End {
        let (mut start, mut depth, mut count) = (token::payload_end(self.bytes, at, size), levels, 0);
        loop {
            let (head, payload) = token::head_at(self.bytes, self.table, start);
            if usize::from(head.ups) >= depth || head.last == step::END {
                return (start, depth.min(head.ups.into()));
            }
            depth = depth - usize::from(head.ups) + usize::from(head.downs);
            (start, count) = (token::payload_end(self.bytes, payload, head.size), count + 1);
            if count % LONG == 0
                && let Some(end) = self.known_end((at, levels))
            {
                return end;
            }
        }
    }

    #[cold]
    #[inline]
    fn known_end(&self, place: (usize, usize)) -> Option<End> {
        self.passed.set(self.passed.get().saturating_add(LONG));
        (self.passed.get() / 2 > self.bytes.len())
            .then(|| self.ends.get_or_init(|| self.find_ends()).get(&place).copied())?
    }

    #[inline]
    fn find_ends(&self) -> BTreeMap<(usize, usize), End> {
        let (mut ends, mut open, mut start) = (BTreeMap::new(), Vec::<(usize, usize)>::new(), 0);
        loop {
            let (head, at) = token::head_at(self.bytes, self.table, start);
            for leaves in 1..=usize::from(head.ups) {
                ends.extend(open.pop().filter(|place| start - place.0 > LONG).zip(Some((start, leaves))));
            }
            open.extend((1..=usize::from(head.downs)).rev().map(|levels| (at, levels)));
            start = match head.last {
                step::END => return ends,
                step::FRAME | step::UNORDERED => token::varint(self.bytes, at).1,
                _ => token::payload_end(self.bytes, at, head.size),
            };
        }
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
