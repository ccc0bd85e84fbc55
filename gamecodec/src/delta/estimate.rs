//! About how many bits a delta will take. It only guides the choice of edits, and never decides what they mean.

use alloc::vec::Vec;

use super::leaf::shared_ends;
use super::tape::{Item, Tape};
use super::walk::SHORT;

/// The base and the value.
#[derive(Clone, Copy)]
pub(super) struct Pair<'a> {
    pub(super) old: &'a Tape,
    pub(super) new: &'a Tape,
}

impl Pair<'_> {
    #[inline]
    pub(super) fn is_same(self, old: usize, new: usize) -> bool {
        self.old.is_same(old, self.new, new)
    }

    /// The cost of the value's item `new` beside the base's item `old`.
    #[inline]
    pub(super) fn cost(self, old: usize, new: usize) -> u64 {
        match (&self.old.items[old], &self.new.items[new]) {
            (Item::Scalar(old), Item::Scalar(new)) if old.kind == new.kind => new.weight_beside(old),
            (Item::Text(old), Item::Text(new)) => {
                let (old, new) = (&self.old.text[old.clone()], &self.new.text[new.clone()]);
                let (start, end) = shared_ends(old, new);
                if old == new { 1 } else { 12 + 7 * (new.len() - start - end) as u64 }
            }
            (Item::Place { step, hash, .. }, Item::Place { step: new_step, hash: new_hash, .. })
                if step == new_step =>
            {
                if hash == new_hash {
                    1
                } else {
                    self.cost_of_parts(old, new)
                }
            }
            _ => self.new.weight(new),
        }
    }

    #[inline]
    fn cost_of_parts(self, old: usize, new: usize) -> u64 {
        let (mut beside, mut cost, mut count) = (self.old.children(old), 0, 0);
        for part in self.new.children(new) {
            cost += beside.next().map_or_else(|| self.new.weight(part), |old| self.cost(old, part));
            count += 1;
        }
        let is_resized = self.old.end(old) - old != self.new.end(new) - new;
        if count > SHORT || count > 1 && is_resized {
            cost = cost.min(self.cost_of_new_parts(old, new) + 8);
        }
        cost + u64::from(count > 1)
    }

    /// A list's elements may have shifted. Aligning them here would take time exponential in the depth.
    #[inline]
    fn cost_of_new_parts(self, old: usize, new: usize) -> u64 {
        let mut known: Vec<u64> = self.old.children(old).map(|part| self.old.hash(part)).collect();
        known.sort_unstable();
        let is_new = |&part: &usize| known.binary_search(&self.new.hash(part)).is_err();
        self.new.children(new).filter(is_new).map(|part| self.new.weight(part)).sum()
    }
}
