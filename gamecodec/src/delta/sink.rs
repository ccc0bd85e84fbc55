//! The encoder's player, which writes how a changed value differs from its base.

use alloc::{collections::VecDeque, vec, vec::Vec};

use super::align;
use super::estimate::Pair;
use super::leaf::{self, GAMMA};
use super::tape::{Children, PlaceKind, ROOT, Tape};
use super::walk::{Edit, Guide, PlaceState, Walk};
use crate::bits::codes::Code;
use crate::bits::{BitBuffer, Put};
use crate::error::{Error, ErrorKind, Result};
use crate::place::Place;
use crate::player::leaf::Question;
use crate::player::traits::Role;
use crate::player::values::ValueSink;

/// The value has been recorded already, so that this can look ahead in it.
pub(super) struct Differ<'a> {
    walk: Walk<'a>,
    tapes: Pair<'a>,
    /// For each changed place that is open: what the value has yet to play there, and the edits of its list.
    frames: Vec<(Children<'a>, VecDeque<Edit>)>,
    pub(super) out: BitBuffer,
}

impl<'a> Differ<'a> {
    #[inline]
    pub(super) fn new(old: &'a Tape, new: &'a Tape) -> Self {
        let (walk, frames) =
            (Walk::new(old, PlaceState::Changed), vec![(new.children(ROOT), VecDeque::new())]);
        Self { walk, tapes: Pair { old, new }, frames, out: BitBuffer::default() }
    }

    #[inline]
    fn enter_changed(&mut self, step: PlaceKind) -> Result<()> {
        let (tapes, (rest, edits)) = (self.tapes, self.frames.last_mut().ok_or_else(value_changed)?);
        let node = rest.find(|&child| tapes.new.step(child).is_some()).ok_or_else(value_changed)?;
        self.walk.enter(step, &mut EditWriter { tapes, node, rest, edits, out: &mut self.out })?;
        if self.walk.mode == PlaceState::Changed {
            self.frames.push((tapes.new.children(node), VecDeque::new()));
        }
        Ok(())
    }
}

#[cold]
#[inline]
fn value_changed() -> Error {
    Error::fixed(ErrorKind::OutOfDomain, "the value changed while its delta was being encoded")
}

/// Guides the walk into `node` of the value, and writes what it says.
struct EditWriter<'a, 'b> {
    tapes: Pair<'a>,
    node: usize,
    rest: &'b Children<'a>,
    edits: &'b mut VecDeque<Edit>,
    out: &'b mut BitBuffer,
}

impl Guide for EditWriter<'_, '_> {
    #[inline]
    fn is_changed(&mut self, old: usize) -> Result<bool> {
        let is_changed = !self.tapes.is_same(old, self.node);
        self.out.put(is_changed.into(), 1);
        Ok(is_changed)
    }

    #[inline]
    fn start_list(&mut self, old: &Children<'_>) {
        let new: Vec<usize> = [self.node].into_iter().chain(self.rest.elements()).collect();
        *self.edits = align::edits(self.tapes, &old.elements().collect::<Vec<_>>(), &new).into();
    }

    #[inline]
    fn edit(&mut self, is_keep: bool, left: usize) -> Result<Edit> {
        let edit = match self.edits.front() {
            Some(Edit::Change | Edit::Insert(_) | Edit::Drop(_)) if is_keep => Edit::Keep(0),
            _ => self.edits.pop_front().ok_or_else(value_changed)?,
        };
        match edit {
            Edit::Keep(count) => GAMMA.put(self.out, count as u64, left as u64),
            Edit::Change => self.out.put(0, 1),
            Edit::Insert(count) => {
                self.out.put(0b10, 2);
                GAMMA.put(self.out, count as u64 - 1, u64::MAX);
            }
            Edit::Drop(count) => {
                self.out.put(0b11, 2);
                GAMMA.put(self.out, count as u64 - 1, left as u64 - 1);
            }
        }
        Ok(edit)
    }
}

impl ValueSink for Differ<'_> {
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
        if self.walk.leave() {
            self.frames.pop();
        }
        Ok(())
    }

    #[inline]
    fn bits(&mut self, bits: u64, count: u32) {
        if !matches!(self.walk.mode, PlaceState::Same(_)) {
            self.out.put(bits, count);
        }
    }

    #[inline]
    fn number(&mut self, question: &Question, index: u128) -> Result<()> {
        if self.walk.mode == PlaceState::Changed {
            leaf::put_number(&mut self.out, question, self.walk.number(question), index);
        }
        Ok(())
    }

    #[inline]
    fn text(&mut self, text: &str) -> Result<()> {
        if self.walk.mode == PlaceState::Changed {
            leaf::put_text(&mut self.out, self.walk.text(), text);
        }
        Ok(())
    }
}
