//! How the bridge applies the limits, although serde shows it no pointers.
//!
//! Each struct and enum is one level, and so is an option, tuple or collection that is not directly inside
//! one. A large value in a small slot is taken to be boxed. The decoder knows the size of every type. The
//! encoder sees elements only by reference, so it works their size out from their parts.

use crate::limits::Budget;

/// Whether a value of `size` bytes, which its parent holds in `slot` bytes, is behind a pointer.
#[inline(always)]
pub(crate) const fn is_boxed(slot: usize, size: usize) -> bool {
    slot <= 2 * size_of::<usize>() && size > 64
}

/// The levels that a value on the heap counts for its use of the stack, beside its own.
#[inline(always)]
pub(super) fn extra_levels(size: usize) -> u32 {
    if Budget::levels(size) > 1 { Budget::levels(size) } else { 0 }
}

/// What the encoder has seen of a value.
#[derive(Clone, Copy)]
pub(super) struct Footprint {
    /// Its size in memory, without what it points to.
    size: u32,
    /// How many levels the decoder needs for it.
    pub(super) depth: u32,
}

impl Footprint {
    pub(super) const EMPTY: Self = Self::flat(0);
    /// A string or a list.
    pub(super) const VECTOR: Self = Self::flat(size_of::<[usize; 3]>());
    pub(super) const MAP: Self = Self::flat(size_of::<[usize; 6]>());

    #[inline(always)]
    pub(super) const fn flat(size: usize) -> Self {
        Self { size: size as u32, depth: 0 }
    }

    #[inline(always)]
    pub(super) const fn size(self) -> usize {
        self.size as usize
    }

    #[inline(always)]
    pub(super) fn at_depth(self, depth: u32) -> Self {
        Self { depth, ..self }
    }

    /// The levels that it needs as an element of a collection or in a box.
    #[inline(always)]
    pub(super) fn depth_on_heap(self) -> u32 {
        self.depth + extra_levels(self.size())
    }
}
