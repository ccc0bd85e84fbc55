//! What the search for edits needs to know of a list's element.

use super::cursor::Cursor;
use super::estimate::{Estimator, Summary, cost_of_number, first_part_hash};
use super::leaf::Leaf;

pub(super) trait Item: Copy {
    /// Its first part is all of it.
    const IS_ONE_PART: bool = false;

    fn is_same(&self, new: &Self) -> bool;

    /// A quick test, which may miss two that are the same.
    fn is_plainly_same(&self, new: &Self) -> bool;

    fn summary(&self) -> Summary;

    /// Of its [first part](Cursor::first_part).
    fn mark(&self) -> u64;

    /// The bytes of its frame, if it has one.
    fn frame(&self) -> Option<&[u8]>;

    /// About how many bits it takes to make `new`, which differs, from it.
    fn cost(&self, new: &Self, estimator: &mut Estimator) -> u64;
}

impl Item for Cursor<'_> {
    #[inline(always)]
    fn is_same(&self, new: &Self) -> bool {
        Cursor::is_same(self, new)
    }

    #[inline(always)]
    fn is_plainly_same(&self, new: &Self) -> bool {
        self.has_same_frame(new)
    }

    #[inline]
    fn summary(&self) -> Summary {
        Summary::of(self)
    }

    #[inline(always)]
    fn mark(&self) -> u64 {
        first_part_hash(self)
    }

    #[inline]
    fn frame(&self) -> Option<&[u8]> {
        self.is_framed().then(|| self.payload())
    }

    #[inline]
    fn cost(&self, new: &Self, estimator: &mut Estimator) -> u64 {
        estimator.cost(*self, *new)
    }
}

/// An element that is one number, with its weight in the low byte. It leads to the same edits as its cursor would,
/// in a quarter of the memory and with no reading of the tape.
#[derive(Clone, Copy)]
pub(super) struct Scalar(i64);

impl Scalar {
    /// `None` if the number has more than 56 bits.
    #[inline(always)]
    pub(super) fn new(leaf: &Leaf, index: u128) -> Option<Self> {
        let number = leaf.number(index).bits() as i128;
        let scalar = Self((number as i64) << 8 | leaf.weight(index) as i64);
        (i128::from(scalar.0 >> 8) == number).then_some(scalar)
    }
}

impl Item for Scalar {
    const IS_ONE_PART: bool = true;

    #[inline]
    fn is_same(&self, new: &Self) -> bool {
        self.0 == new.0
    }

    #[inline]
    fn is_plainly_same(&self, new: &Self) -> bool {
        self.is_same(new)
    }

    #[inline]
    fn summary(&self) -> Summary {
        Summary { hash: self.mark(), weight: u64::from(self.0 as u8), items: 1 }
    }

    #[inline]
    fn mark(&self) -> u64 {
        (self.0 >> 8) as u64
    }

    #[inline]
    fn frame(&self) -> Option<&[u8]> {
        None
    }

    #[inline]
    fn cost(&self, new: &Self, _: &mut Estimator) -> u64 {
        cost_of_number(i128::from((new.0 >> 8) - (self.0 >> 8)) as u128, new.summary().weight)
    }
}
