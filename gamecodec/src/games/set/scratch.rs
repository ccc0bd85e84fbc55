//! Room for sorting, on the stack while a set is small.

use alloc::{vec, vec::Vec};

use crate::error::Result;

/// A list that needs no allocation for up to `N` items.
pub(super) enum Scratch<T, const N: usize> {
    Stack([T; N], usize),
    Heap(Vec<T>),
}

impl<T: Copy + Default, const N: usize> Scratch<T, N> {
    pub(super) const fn new() -> Self {
        Self::Heap(Vec::new())
    }

    /// Makes it `count` default items.
    #[inline(never)]
    pub(super) fn blank(&mut self, count: usize) -> &mut [T] {
        if count <= N {
            *self = Self::Stack([T::default(); N], count);
        } else {
            *self = Self::Heap(vec![T::default(); count]);
        }
        self.items()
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
        if !self.is_wanted {
            return &mut [];
        }
        let slots = self.positions.blank(positions.len());
        slots.iter_mut().zip(positions).for_each(|(slot, position)| *slot = position);
        slots
    }

    /// Empty if the order is the container's own.
    pub(super) fn positions(&mut self) -> &[usize] {
        self.positions.items()
    }

    /// Shows the container's `entries` to `visit` in this order, each with its rank.
    #[inline]
    pub(super) fn visit<'a, K: 'a, V: 'a>(
        &mut self,
        mut entries: impl ExactSizeIterator<Item = (&'a K, &'a V)>,
        mut visit: impl FnMut(usize, (&'a K, &'a V)) -> Result<()>,
    ) -> Result<()> {
        let (positions, count) = (self.positions.items(), entries.len());
        // A blank pair of options is all zeros, which take less code to write than one `None` in every other word.
        let mut listed = Scratch::<(Option<&K>, Option<&V>), SMALL>::new();
        let listed = if positions.is_empty() { &mut [] } else { listed.blank(count) };
        listed.fill_with(|| entries.next().unzip());
        for rank in 0..count {
            let entry = positions
                .get(rank)
                .map_or_else(|| entries.next(), |&position| listed[position].0.zip(listed[position].1));
            entry.map_or(Ok(()), |entry| visit(rank, entry))?;
        }
        Ok(())
    }
}
