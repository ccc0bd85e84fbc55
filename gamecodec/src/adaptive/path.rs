//! Follows the places that a game enters, to tell which leaves share their statistics.
//!
//! Only positions count, never names, so that renaming a type or a field changes no code.

use alloc::vec::Vec;

use super::leaf::LeafKind;
use super::math::mix;
use crate::place::Place;

/// An array's later elements share one site.
const OWN_ELEMENTS: usize = 16;
/// So do the later leaves of one place.
const OWN_LEAVES: u8 = 32;
/// Below this depth, a step that repeats an outer one is taken for recursion.
const DISTINCT_DEPTH: usize = 10;

const FIELD: u64 = 1;
const VARIANT: u64 = 2;
const LENGTH: u64 = 3;
const ELEMENT: u64 = 4;
const KEY: u64 = 5;
const VALUE: u64 = 6;

#[derive(Clone, Copy, Default)]
struct Frame {
    hash: u64,
    /// The step that led here.
    step: u64,
    /// The position in the innermost list.
    index: u32,
    /// The greatest answer of the last choice made here, which stands for the type of an enum.
    last_max: u32,
    leaves: u8,
    is_list: bool,
}

#[derive(Default)]
pub(super) struct Path {
    outer: Vec<Frame>,
    here: Frame,
}

impl Path {
    #[inline]
    pub(super) fn enter(&mut self, place: Place) {
        let (mut parent, mut index) = (self.here.hash, self.here.index);
        let step = match place {
            Place::Field { index, .. } => u64::from(index) << 3 | FIELD,
            Place::Variant { index, .. } => {
                parent = self.enclosing_enum().unwrap_or(parent);
                u64::from(index) << 3 | VARIANT
            }
            Place::Length => {
                self.here.is_list = true;
                LENGTH
            }
            Place::Element(position) if self.here.is_list || position >= OWN_ELEMENTS => {
                index = position as u32;
                (OWN_ELEMENTS as u64) << 3 | ELEMENT
            }
            Place::Element(position) => (position as u64) << 3 | ELEMENT,
            Place::Key => KEY,
            Place::Value => VALUE,
        };
        self.outer.push(self.here);
        let repeated = if self.outer.len() > DISTINCT_DEPTH { self.repeated(step) } else { None };
        self.here = Frame { hash: repeated.unwrap_or(mix(parent, step)), step, index, ..Frame::default() };
    }

    #[inline]
    pub(super) fn leave(&mut self) {
        self.here = self.outer.pop().unwrap_or_default();
    }

    /// The outermost enum that this one lies in and that has as many variants, and so is likely the same type.
    fn enclosing_enum(&self) -> Option<u64> {
        let inner = self.outer.iter().skip(1).chain([&self.here]);
        let mut pairs = self.outer.iter().zip(inner).take(DISTINCT_DEPTH);
        let found =
            pairs.find(|(frame, inner)| inner.step & 7 == VARIANT && frame.last_max == self.here.last_max);
        found.map(|(frame, _)| frame.hash)
    }

    /// The place where the last step and this one were taken before.
    fn repeated(&self, step: u64) -> Option<u64> {
        let mut pairs = self.outer[..DISTINCT_DEPTH].windows(2).rev();
        pairs.find(|pair| (pair[0].step, pair[1].step) == (self.here.step, step)).map(|pair| pair[1].hash)
    }

    /// The key of the next leaf's site, and the position in the innermost list.
    #[inline]
    pub(super) fn leaf(&mut self, kind: LeafKind, max: u32) -> (u64, u32) {
        let key = mix(self.here.hash, u64::from(self.here.leaves) << 6 | (kind as u64) << 3);
        self.here.leaves = (self.here.leaves + 1).min(OWN_LEAVES);
        if kind == LeafKind::Choice {
            self.here.last_max = max;
        }
        (key << 3 | kind as u64, self.here.index)
    }
}
