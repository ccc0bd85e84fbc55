//! Room for sorting, on the stack while a set is small.

use alloc::{vec, vec::Vec};

/// A list that needs no allocation for up to `N` items.
pub(super) enum Scratch<T, const N: usize> {
    Stack([T; N], usize),
    Heap(Vec<T>),
}

impl<T: Copy, const N: usize> Scratch<T, N> {
    pub(super) const fn new() -> Self {
        Self::Heap(Vec::new())
    }

    /// Gives a new list its items.
    #[inline]
    pub(super) fn fill(&mut self, mut items: impl ExactSizeIterator<Item = T>) -> &mut [T] {
        let count = items.len();
        let Some(first) = items.next() else { return &mut [] };
        *self = if count <= N { Self::Stack([first; N], count) } else { Self::Heap(vec![first; count]) };
        let slots = self.items();
        slots[1..].iter_mut().zip(items).for_each(|(slot, item)| *slot = item);
        slots
    }

    fn items(&mut self) -> &mut [T] {
        match self {
            Self::Stack(stack, count) => &mut stack[..*count],
            Self::Heap(heap) => heap,
        }
    }
}

/// So many entries are put in order without allocating. More would strain the stack in deeply nested maps.
pub(super) const SMALL: usize = 32;

/// The order in which a container's entries are coded, unless it is the container's own.
pub(super) struct Order {
    /// Each entry's position in the container.
    positions: Scratch<usize, SMALL>,
    is_wanted: bool,
}

impl Order {
    pub(super) const fn new(is_wanted: bool) -> Self {
        Self { positions: Scratch::new(), is_wanted }
    }

    pub(super) const fn is_wanted(&self) -> bool {
        self.is_wanted
    }

    /// Keeps the positions if they are wanted, and returns those kept.
    pub(super) fn set(&mut self, positions: impl ExactSizeIterator<Item = usize>) -> &mut [usize] {
        if self.is_wanted { self.positions.fill(positions) } else { &mut [] }
    }

    /// Empty if the order is the container's own.
    pub(super) fn positions(&mut self) -> &[usize] {
        self.positions.items()
    }

    /// Hands the container's `entries` to `visit` in this order.
    pub(super) fn arrange<E: Copy, R>(
        &mut self,
        mut entries: impl ExactSizeIterator<Item = E>,
        visit: impl FnOnce(&mut dyn ExactSizeIterator<Item = E>) -> R,
    ) -> R {
        let positions = self.positions.items();
        let mut listed = Scratch::<E, SMALL>::new();
        let mut arranged;
        visit(if positions.is_empty() {
            &mut entries
        } else {
            let listed = &*listed.fill(entries);
            arranged = positions.iter().map(move |&position| listed[position]);
            &mut arranged
        })
    }
}
