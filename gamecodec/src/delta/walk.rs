//! Finds what in the base stands beside each place and leaf of a value. Both sides take this same walk.

use alloc::{vec, vec::Vec};

use super::leaf::ScalarKind;
use super::tape::{Children, Item, PlaceKind, ROOT, Tape};
use crate::error::Result;
use crate::player::leaf::Question;
use crate::player::traits::Role;

/// An array of at most so many elements is compared by position, as fields are.
pub(super) const SHORT: usize = 8;

/// A step in making a list from the base's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Edit {
    Keep(usize),
    /// The next element is a delta from the base's next.
    Change,
    Insert(usize),
    Drop(usize),
}

/// Knows what the walk cannot: the encoder from the value, and the decoder from the bits.
pub(super) trait Guide {
    /// Whether the place being entered differs from the base's node `old`.
    fn is_changed(&mut self, old: usize) -> Result<bool>;

    /// The place being entered is the first element of a list, which in the base has the elements `old`.
    fn start_list(&mut self, _old: &Children<'_>) {}

    /// The next edit, when the base has `left` more elements. Every other one is a `Keep`, perhaps of none.
    fn edit(&mut self, is_keep: bool, left: usize) -> Result<Edit>;
}

/// How a place is played.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum PlaceState {
    /// Part by part, beside the base's.
    Changed,
    /// In no bits: it is this node of the base.
    Same(usize),
    /// In the wire format, since the base has nothing like it.
    Fresh,
}

/// How far the edits of a list have come.
struct List {
    left: usize,
    /// What is left of the latest edit.
    edit: Edit,
}

/// A changed place.
struct Frame<'a> {
    /// What the base has there and has not been used.
    rest: Children<'a>,
    follows_length: bool,
    list: Option<List>,
}

pub(super) struct Walk<'a> {
    pub(super) base: &'a Tape,
    frames: Vec<Frame<'a>>,
    pub(super) mode: PlaceState,
    /// How many places have been entered inside the one that set a mode other than `Changed`.
    depth: usize,
}

impl<'a> Walk<'a> {
    #[inline]
    pub(super) fn new(base: &'a Tape, mode: PlaceState) -> Self {
        Self { base, frames: vec![Frame::new(base, ROOT)], mode, depth: 0 }
    }

    #[inline]
    pub(super) fn role(&self) -> Role {
        if self.mode == PlaceState::Fresh { Role::Wire } else { Role::Compare }
    }

    /// Enters a place, if that needs no decision.
    #[inline]
    pub(super) fn passes_through(&mut self) -> bool {
        self.depth += usize::from(self.mode != PlaceState::Changed);
        self.mode != PlaceState::Changed
    }

    /// Enters any other place.
    pub(super) fn enter(&mut self, step: PlaceKind, guide: &mut impl Guide) -> Result<()> {
        let base = self.base;
        let Some(frame) = self.frames.last_mut() else { return Ok(()) };
        let is_short = |frame: &Frame<'_>| frame.rest.elements().nth(SHORT).is_none();
        if step != PlaceKind::Element {
            frame.end_list();
        } else if frame.list.is_none() && (frame.follows_length || !is_short(frame)) {
            guide.start_list(&frame.rest);
            frame.list = Some(List { left: frame.rest.elements().count(), edit: Edit::Change });
        }
        frame.follows_length = step == PlaceKind::Length;
        let beside = match &mut frame.list {
            Some(list) => list.next(&mut frame.rest, guide)?,
            None => match frame.rest.next_if(|old| base.step(old) == Some(step)) {
                Some(old) => Some((old, speaks_for_itself(base, old) || guide.is_changed(old)?)),
                None => None,
            },
        };
        match beside {
            Some((old, true)) => self.frames.push(Frame::new(base, old)),
            Some((old, false)) => self.mode = PlaceState::Same(old),
            None => self.mode = PlaceState::Fresh,
        }
        Ok(())
    }

    /// Returns whether the place that is left was a changed one.
    #[inline]
    pub(super) fn leave(&mut self) -> bool {
        match (self.mode, self.depth) {
            (PlaceState::Changed, _) => return self.frames.pop().is_some(),
            (_, 0) => self.mode = PlaceState::Changed,
            _ => self.depth -= 1,
        }
        false
    }

    /// The base's answer beside the next leaf of a changed place, if it is an answer to `question` too.
    #[inline]
    pub(super) fn number(&mut self, question: &Question) -> Option<u128> {
        match self.leaf(|item| matches!(item, Item::Scalar(old) if old.kind == ScalarKind::of(question)))? {
            Item::Scalar(old) => old.index_in(question),
            _ => None,
        }
    }

    /// The same for a string.
    #[inline]
    pub(super) fn text(&mut self) -> Option<&'a str> {
        match self.leaf(|item| matches!(item, Item::Text(_)))? {
            Item::Text(old) => Some(&self.base.text[old.clone()]),
            _ => None,
        }
    }

    fn leaf(&mut self, is_alike: impl FnOnce(&Item) -> bool) -> Option<&'a Item> {
        let (items, frame) = (&self.base.items, self.frames.last_mut()?);
        frame.end_list();
        frame.rest.next_if(|old| is_alike(&items[old])).map(|old| &items[old])
    }
}

/// Whether the node holds one thing at most, whose own bit says whether it changed.
#[inline]
fn speaks_for_itself(base: &Tape, node: usize) -> bool {
    let (first, end) = (node + 1, base.end(node));
    first == end
        || base.end(first) == end
            && !matches!(base.items[first], Item::Raw(_) | Item::Place { step: PlaceKind::Element, .. })
}

impl<'a> Frame<'a> {
    #[inline]
    fn new(base: &'a Tape, node: usize) -> Self {
        Self { rest: base.children(node), follows_length: false, list: None }
    }

    /// Passes the elements that the value has no use for.
    #[inline]
    fn end_list(&mut self) {
        while self.rest.next_element().is_some() {}
        (self.list, self.follows_length) = (None, false);
    }
}

impl List {
    /// The base's element beside the next one, and whether that differs from it.
    fn next(&mut self, rest: &mut Children<'_>, guide: &mut impl Guide) -> Result<Option<(usize, bool)>> {
        while self.left > 0 {
            let is_changed = match &mut self.edit {
                Edit::Insert(count @ 1..) => {
                    *count -= 1;
                    return Ok(None);
                }
                Edit::Drop(count @ 1..) => {
                    (*count, self.left) = (*count - 1, self.left - 1);
                    rest.next();
                    continue;
                }
                Edit::Keep(count @ 1..) => {
                    *count -= 1;
                    false
                }
                spent => {
                    self.edit = guide.edit(*spent != Edit::Keep(0), self.left)?;
                    if self.edit != Edit::Change {
                        continue;
                    }
                    true
                }
            };
            self.left -= 1;
            return Ok(rest.next().map(|old| (old, is_changed)));
        }
        Ok(None)
    }
}
