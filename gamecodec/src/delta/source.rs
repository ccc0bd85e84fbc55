//! The decoder's player, which answers from the base wherever the delta does not say otherwise.

use alloc::string::String;
use core::ops::Range;

use super::leaf::{self, GAMMA, base_mismatch};
use super::tape::{Item, PlaceKind, ROOT, Tape};
use super::walk::{Edit, Guide, PlaceState, Walk};
use crate::bits::Take;
use crate::bits::codes::Code;
use crate::error::Result;
use crate::limits::Budget;
use crate::place::Place;
use crate::player::leaf::Question;
use crate::player::traits::Role;
use crate::player::values::ValueSource;

pub(super) struct Patcher<'a> {
    walk: Walk<'a>,
    input: Input<'a>,
    /// In an unchanged place: the base's items that have not been played again, and the rest of a raw one.
    replay: Range<usize>,
    raw: Range<u64>,
}

impl<'a> Patcher<'a> {
    #[inline]
    pub(super) fn new(base: &'a Tape, is_changed: bool, input: &'a mut dyn Take) -> Self {
        let walk = Walk::new(base, if is_changed { PlaceState::Changed } else { PlaceState::Same(ROOT) });
        Self { walk, input: Input(input), replay: ROOT..base.end(ROOT), raw: 0..0 }
    }

    #[inline]
    fn is_replaying(&self) -> bool {
        matches!(self.walk.mode, PlaceState::Same(_))
    }

    /// The base's next leaf, or run of raw bits.
    #[inline]
    fn replayed(&mut self) -> Option<&'a Item> {
        let items = &self.walk.base.items;
        self.replay.by_ref().map(|index| &items[index]).find(|item| !matches!(item, Item::Place { .. }))
    }

    #[inline]
    fn replay_raw(&mut self, mut count: u32) -> Result<u64> {
        let mut bits = 0;
        while count > 0 {
            if self.raw.is_empty() {
                let Some(Item::Raw(raw)) = self.replayed() else { return Err(base_mismatch()) };
                self.raw = raw.clone();
            }
            let step = (self.raw.end - self.raw.start).min(count.into()) as u32;
            bits = bits << step | self.walk.base.raw.get(self.raw.start, step);
            (self.raw.start, count) = (self.raw.start + u64::from(step), count - step);
        }
        Ok(bits)
    }

    #[inline]
    fn enter_changed(&mut self, step: PlaceKind) -> Result<()> {
        self.walk.enter(step, &mut self.input)?;
        if let PlaceState::Same(node) = self.walk.mode {
            (self.replay, self.raw) = (node..self.walk.base.end(node), 0..0);
        }
        Ok(())
    }
}

/// The delta's own bits.
struct Input<'a>(&'a mut dyn Take);

impl Take for Input<'_> {
    #[inline]
    fn take(&mut self, count: u32) -> Result<u64> {
        self.0.take(count)
    }

    #[inline]
    fn position(&mut self) -> u64 {
        self.0.position()
    }

    #[inline]
    fn length(&mut self, enough: u64) -> Result<u64> {
        self.0.length(enough)
    }

    #[inline]
    fn peek(&self) -> Option<u64> {
        self.0.peek()
    }
}

impl Guide for Input<'_> {
    #[inline]
    fn is_changed(&mut self, _: usize) -> Result<bool> {
        Ok(self.take(1)? == 1)
    }

    #[inline]
    fn edit(&mut self, is_keep: bool, left: usize) -> Result<Edit> {
        Ok(if is_keep {
            Edit::Keep(GAMMA.take(self, left as u64)? as usize)
        } else if self.take(1)? == 0 {
            Edit::Change
        } else if self.take(1)? == 0 {
            let more = usize::try_from(GAMMA.take(self, u64::MAX)?);
            Edit::Insert(more.ok().and_then(|more| more.checked_add(1)).ok_or_else(base_mismatch)?)
        } else {
            Edit::Drop(GAMMA.take(self, left as u64 - 1)? as usize + 1)
        })
    }
}

impl ValueSource for Patcher<'_> {
    #[inline]
    fn role(&self) -> Role {
        self.walk.role()
    }

    #[inline]
    fn enter(&mut self, place: Place) -> Result<()> {
        if self.walk.passes_through() { Ok(()) } else { self.enter_changed(PlaceKind::to(place)) }
    }

    #[inline]
    fn leave(&mut self) -> Result<()> {
        self.walk.leave();
        Ok(())
    }

    #[inline]
    fn bits(&mut self, count: u32) -> Result<u64> {
        if self.is_replaying() { self.replay_raw(count) } else { self.input.take(count) }
    }

    #[inline]
    fn input_len(&mut self, enough: u64) -> Result<u64> {
        self.input.length(enough)
    }

    /// An element of a list needs a bit of the delta, or an item of the base.
    #[inline]
    fn available(&mut self) -> u64 {
        self.input.0.available()
            + if self.walk.mode != PlaceState::Fresh { self.walk.base.items.len() as u64 } else { 0 }
    }

    #[inline]
    fn peek(&self) -> Option<u64> {
        if self.walk.mode == PlaceState::Fresh { self.input.peek() } else { None }
    }

    #[inline]
    fn number(&mut self, question: &Question) -> Result<u128> {
        if !self.is_replaying() {
            return leaf::take_number(&mut self.input, question, self.walk.number(question));
        }
        match self.replayed() {
            Some(Item::Scalar(old)) => old.index_in(question).ok_or_else(base_mismatch),
            _ => Err(base_mismatch()),
        }
    }

    #[inline]
    fn text(&mut self, budget: &Budget) -> Result<String> {
        if !self.is_replaying() {
            let old = self.walk.text();
            return leaf::take_text(&mut self.input, old, budget);
        }
        match self.replayed() {
            Some(Item::Text(old)) => Ok(self.walk.base.text[old.clone()].into()),
            _ => Err(base_mismatch()),
        }
    }
}
