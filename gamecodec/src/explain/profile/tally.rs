//! Adds up bits by field. It knows nothing of the player that counts them, and takes fractions of a bit.

use alloc::{vec, vec::Vec};
use core::iter::successors;

use super::Profile;
use crate::place::Place;

/// The cost of each field so far. It has one node for all the elements of a list, and one for all the levels
/// of a recursive type, so its size does not depend on the samples.
#[derive(Clone, Debug)]
pub(crate) struct Tally {
    /// The first is the value as a whole. A node comes after its parent.
    pub(super) nodes: Vec<FieldTally>,
    /// The nodes of the places that have been entered.
    entered: Vec<usize>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct FieldTally {
    /// The node that this one lies in, and where.
    pub(super) parent: Option<(usize, Place)>,
    pub(super) children: Vec<usize>,
    /// Not counting the children's.
    pub(super) bits: f64,
    /// Which child to try first. Fields mostly come in the same order.
    next_child: usize,
}

impl Default for Tally {
    #[inline]
    fn default() -> Self {
        Self { nodes: vec![FieldTally::default()], entered: Vec::new() }
    }
}

impl Tally {
    /// What follows is in `place`.
    #[inline]
    pub(crate) fn enter(&mut self, place: Place) {
        let place = if matches!(place, Place::Element(_)) { Place::Element(0) } else { place };
        let here = self.here();
        let node = self.child(here, place).unwrap_or_else(|| {
            let parent = self.outer_level(here, place.owner()).unwrap_or(here);
            self.child(parent, place).unwrap_or_else(|| self.add_child(parent, place))
        });
        self.entered.push(node);
    }

    /// The place last entered is complete.
    #[inline]
    pub(crate) fn leave(&mut self) {
        self.entered.pop();
    }

    /// Charges `bits` to the place last entered.
    #[inline]
    pub(crate) fn add(&mut self, bits: f64) {
        let here = self.here();
        self.nodes[here].bits += bits;
    }

    /// The profile, with no advice. Its means are taken over `samples`.
    #[inline]
    pub(crate) fn finish(self, samples: u64) -> Profile {
        Profile::new(self, samples)
    }

    #[inline]
    fn here(&self) -> usize {
        self.entered.last().copied().unwrap_or(0)
    }

    #[inline]
    fn child(&mut self, parent: usize, place: Place) -> Option<usize> {
        let FieldTally { children, next_child, .. } = &self.nodes[parent];
        let mut order = (*next_child..children.len()).chain(0..*next_child);
        let position =
            order.find(|&position| self.nodes[children[position]].parent == Some((parent, place)))?;
        self.nodes[parent].next_child = position + 1;
        Some(self.nodes[parent].children[position])
    }

    #[inline]
    fn add_child(&mut self, parent: usize, place: Place) -> usize {
        let node = self.nodes.len();
        self.nodes[parent].children.push(node);
        self.nodes.push(FieldTally { parent: Some((parent, place)), ..FieldTally::default() });
        node
    }

    /// The node of the value of the type `owner` that `node` lies in, if a second such value starts here.
    #[inline]
    fn outer_level(&self, node: usize, owner: &str) -> Option<usize> {
        let is_in_variant =
            matches!(self.nodes[node].parent, Some((_, Place::Variant { owner: own, .. })) if own == owner);
        if owner.is_empty() || is_in_variant {
            return None;
        }
        self.steps_up(node).filter(|(_, place)| place.owner() == owner).last().map(|(parent, _)| parent)
    }

    /// The parent and place of `node`, then those of its parent, and so on.
    #[inline]
    pub(super) fn steps_up(&self, node: usize) -> impl Iterator<Item = (usize, Place)> {
        successors(self.nodes[node].parent, |&(parent, _)| self.nodes[parent].parent)
    }
}
