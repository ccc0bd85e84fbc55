//! Which column a leaf belongs to. A code holds a graph whose edges are places, and a player walks it.

use alloc::vec::Vec;

use super::text::{Interner, Strings};
use super::unsigned::Unsigned;
use crate::place::Place;
use crate::player::domain::Numbering;
use crate::player::leaf::Question;

pub(super) const MOST_NODES: usize = 4096;
pub(super) const MOST_EDGES: usize = 1024;
/// The edge of a collection's length.
pub(super) const LENGTH: usize = 0;
/// The edge of the first field, variant or element.
pub(super) const FIRST: usize = 3;
/// An edge that leads nowhere.
pub(super) const NONE: u16 = u16::MAX;

/// A point in a type, and the leaves that are played there.
#[derive(Default)]
pub(super) struct Node {
    pub(super) edges: Edges,
    /// Later elements take this one's edge.
    pub(super) last_element: u16,
    /// Where a leaf leads.
    pub(super) next: u16,
    pub(super) columns: NodeColumns,
}

/// What a graph needs of a place. Unlike a place it is passed in registers, so a rare call costs the usual path nothing.
#[derive(Clone, Copy)]
pub(super) enum Step {
    Edge(usize),
    Element(usize),
}

impl Step {
    #[inline(always)]
    pub(super) fn of(place: Place) -> Self {
        match place {
            Place::Length => Self::Edge(LENGTH),
            Place::Key => Self::Edge(1),
            Place::Value => Self::Edge(2),
            Place::Field { index, .. } | Place::Variant { index, .. } => {
                Self::Edge(FIRST + (index as usize).min(MOST_EDGES - FIRST - 1))
            }
            Place::Element(index) => Self::Element(index),
        }
    }
}

impl Node {
    #[inline(always)]
    pub(super) fn edge(&self, step: Step) -> usize {
        match step {
            Step::Edge(edge) => edge,
            Step::Element(index) => FIRST + index.min(self.last_element.into()),
        }
    }

    /// The node that `step` leads to. An edge that is missing leads past all nodes.
    #[inline(always)]
    pub(super) fn child(&self, step: Step) -> usize {
        self.edges.get(self.edge(step)).into()
    }
}

/// Most fields' edges lie in the node itself, and are found with no check.
#[derive(Clone)]
pub(super) struct Edges {
    first: [u16; 32],
    others: Vec<u16>,
}

impl Default for Edges {
    fn default() -> Self {
        Self { first: [NONE; 32], others: Vec::new() }
    }
}

impl Edges {
    #[inline(always)]
    pub(super) fn get(&self, edge: usize) -> u16 {
        self.first.get(edge).or_else(|| self.others.get(edge - self.first.len())).copied().unwrap_or(NONE)
    }

    pub(super) fn set(&mut self, edge: usize, target: u16) {
        let Some(other) = edge.checked_sub(self.first.len()) else { return self.first[edge] = target };
        self.others.resize(self.others.len().max(other + 1), NONE);
        self.others[other] = target;
    }

    /// One more than the last edge that leads anywhere.
    pub(super) fn len(&self) -> usize {
        (0..self.first.len() + self.others.len())
            .rfind(|&edge| self.get(edge) != NONE)
            .map_or(0, |last| last + 1)
    }
}

/// A node has a column for each kind of leaf, so that no leaf has to check the kind. Most stay empty.
#[derive(Default)]
pub(super) struct NodeColumns {
    u8s: Column<u8>,
    u16s: Column<u16>,
    u32s: Column<u32>,
    u64s: Column<u64>,
    /// Of strings, which an encoder has in `interner` and a decoder in `strings`.
    pub(super) ids: Column<u32>,
    pub(super) interner: Interner,
    pub(super) strings: Strings,
    pub(super) has_floats: bool,
    pub(super) has_bytes: bool,
}

/// The columns of a node are numbered in the order of its fields.
pub(super) const TEXTS: usize = 4;

/// Runs `$body` with `$number` as the type of the numbers in column `$kind`, or else `$texts`.
macro_rules! by_kind {
    ($kind:expr, |$number:ident| $body:expr, $texts:expr) => {
        by_kind!(@each $kind, $number, $body, $texts, 0 u8, 1 u16, 2 u32, 3 u64)
    };
    (@each $kind:expr, $number:ident, $body:expr, $texts:expr, $($index:literal $type:ty),*) => {
        match $kind {
            $($index => {
                type $number = $type;
                $body
            })*
            _ => $texts,
        }
    };
}
pub(super) use by_kind;

#[derive(Default)]
pub(super) struct Column<T> {
    pub(super) values: Vec<T>,
    /// How many of them a decoder has taken.
    pub(super) taken: usize,
}

/// A type of number that has a column in each node.
pub(super) trait Stored: Unsigned {
    const KIND: usize = Self::BITS.ilog2() as usize - 3;

    fn column(columns: &mut NodeColumns) -> &mut Column<Self>;
}

macro_rules! stored {
    ($($type:ty: $field:ident),*) => {$(
        impl Stored for $type {
            #[inline(always)]
            fn column(columns: &mut NodeColumns) -> &mut Column<Self> {
                &mut columns.$field
            }
        }
    )*};
}

stored!(u8: u8s, u16: u16s, u32: u32s, u64: u64s);

/// The narrowest column that holds each index up to `max`. [`TEXTS`] stands for none.
#[inline(always)]
pub(super) fn kind_for(max: u128) -> usize {
    match max {
        0..=0xFF => 0,
        0x100..=0xFFFF => 1,
        0x1_0000..=0xFFFF_FFFF => 2,
        0x1_0000_0000..=0xFFFF_FFFF_FFFF_FFFF => 3,
        _ => TEXTS,
    }
}

/// What a column holds for an index. Signed integers go in their own order, in which near values differ little.
#[inline(always)]
pub(super) fn to_stored(question: &Question, index: u64) -> u64 {
    match question {
        Question::Integer(domain, _) if domain.numbering() != Numbering::Ascending => {
            domain.word_at(index).wrapping_sub(domain.min().bits() as u64)
        }
        _ => index,
    }
}

/// The inverse of [`to_stored`].
#[inline(always)]
pub(super) fn to_index(question: &Question, stored: u64) -> u64 {
    match question {
        Question::Integer(domain, _) if domain.numbering() != Numbering::Ascending => {
            domain.index_of_word(stored.wrapping_add(domain.min().bits() as u64))
        }
        _ => stored,
    }
}
