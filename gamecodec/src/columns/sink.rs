//! The player that gathers leaves into columns.

use alloc::{vec, vec::Vec};

use hashbrown::DefaultHashBuilder;

use super::graph::{FIRST, LENGTH, MOST_EDGES, MOST_NODES, NONE, Node, Step, Stored, TEXTS};
use super::graph::{by_kind, kind_for, to_stored};
use super::group::{BYTES_PER_TEXT, GROUP_BYTES};
use super::unsigned::Unsigned;
use crate::error::Result;
use crate::place::Place;
use crate::player::leaf::Question;
use crate::player::values::ValueSink;

/// An array's later elements share their columns.
const OWN_ELEMENTS: u16 = 16;
/// So do the later leaves of one place.
const OWN_LEAVES: u8 = 8;

/// What becomes of the leaves that a [`ColumnSink`] has gathered.
pub(super) trait Groups {
    /// Takes a group that is full.
    fn push(&mut self, group: Vec<Node>);

    /// Hears that `count` leaves went in a column of `node`.
    #[inline(always)]
    fn note(&mut self, _node: usize, _kind: usize, _count: usize) {}
}

/// The type that a place is part of, by which a recursion is noticed.
#[derive(Clone, Copy, Default, PartialEq)]
struct Owner {
    name: &'static str,
    is_enum: bool,
}

/// How a node was first reached.
#[derive(Clone, Copy, Default)]
struct Origin {
    parent: usize,
    owner: Owner,
    /// How many leaves were played since the last place was entered.
    leaves: u8,
    /// It is the element of a list.
    is_in_list: bool,
    /// How many arrays it lies in.
    arrays: u8,
}

pub(super) struct ColumnSink<G> {
    pub(super) nodes: Vec<Node>,
    origins: Vec<Origin>,
    at: usize,
    outer: Vec<usize>,
    /// The bytes that the columns have room for. Counting at each leaf would be slow.
    pub(super) reserved: usize,
    hasher: DefaultHashBuilder,
    pub(super) groups: G,
}

impl<G: Groups> ColumnSink<G> {
    pub(super) fn new(groups: G) -> Self {
        let (nodes, origins) = (vec![Node::default()], vec![Origin::default()]);
        Self {
            nodes,
            origins,
            at: 0,
            outer: Vec::new(),
            reserved: 0,
            hasher: DefaultHashBuilder::default(),
            groups,
        }
    }

    /// Goes to the root, for another value.
    #[inline]
    pub(super) fn restart(&mut self) {
        self.at = 0;
        self.outer.clear();
    }

    /// Hands the columns over, and goes on with empty ones in the same graph.
    pub(super) fn end_group(&mut self) {
        let take = |node: &mut Node| Node {
            edges: node.edges.clone(),
            columns: core::mem::take(&mut node.columns),
            ..*node
        };
        self.groups.push(self.nodes.iter_mut().map(take).collect());
        self.reserved = 0;
    }

    /// When nodes run short, what lies in a node shares its columns. Only the root's fields never share any, so that
    /// each can be read alone.
    fn add_node(&mut self, origin: Origin) -> u16 {
        let is_spent = self.nodes.len() >= MOST_NODES - MOST_EDGES - 1 && origin.parent != 0;
        if is_spent || origin.leaves >= OWN_LEAVES {
            return origin.parent as u16;
        }
        self.origins.push(origin);
        self.nodes.push(Node::default());
        self.nodes.len() as u16 - 1
    }

    #[cold]
    #[inline(never)]
    fn add_edge(&mut self, from: usize, step: Step, name: &'static str, is_enum: bool) -> usize {
        let mut arrays = self.origins[from].arrays;
        let node = &mut self.nodes[from];
        let lacks = |edge: usize| node.edges.get(edge) == NONE;
        let is_in_list = matches!(step, Step::Element(_)) && !lacks(LENGTH);
        if matches!(step, Step::Element(_)) && !is_in_list {
            if node.last_element == 0 && lacks(FIRST) {
                node.last_element = (OWN_ELEMENTS - 1) >> (2 * arrays);
            }
            arrays = 2.min(arrays + 1);
        }
        let edge = node.edge(step);
        if node.edges.get(edge) == NONE {
            let owner = Owner { name, is_enum };
            let target = match self.enclosing(from, owner) {
                Some(outer) => self.add_edge(outer, step, name, is_enum) as u16,
                None => self.add_node(Origin { parent: from, owner, leaves: 0, is_in_list, arrays }),
            };
            self.nodes[from].edges.set(edge, target);
        }
        self.nodes[from].child(step)
    }

    /// An outer node of the same type. All the levels of a recursive type then share their columns.
    fn enclosing(&self, from: usize, owner: Owner) -> Option<usize> {
        // The fields of all an enum's variants have one owner, and the variants are shared already.
        if owner.name.is_empty()
            || !owner.is_enum && self.origins[from].owner == (Owner { is_enum: true, ..owner })
        {
            return None;
        }
        let outward =
            core::iter::successors(Some(from), |&node| (node != 0).then(|| self.origins[node].parent));
        let found = outward.map(|node| self.origins[node]).find(|origin| origin.owner == owner)?;
        (found.parent != 0 || owner.is_enum).then_some(found.parent)
    }

    #[inline(always)]
    fn child(&mut self, from: usize, place: Place) -> usize {
        let child = self.nodes[from].child(Step::of(place));
        if child < self.nodes.len() {
            return child;
        }
        self.add_edge(from, Step::of(place), place.owner(), matches!(place, Place::Variant { .. }))
    }

    /// Counts `bytes` more for this node's columns, in a new group if this one would be too large. Returns whether it
    /// is still the same.
    fn reserve(&mut self, bytes: usize) -> bool {
        let fits = self.reserved + bytes <= GROUP_BYTES;
        if fits {
            self.reserved += bytes
        } else {
            self.end_group()
        }
        fits
    }

    /// Makes room in the column that `column` finds.
    fn grow<T>(&mut self, column: fn(&mut Node) -> &mut Vec<T>) {
        let mut more = 0;
        while more == 0 || !self.reserve(more * size_of::<T>()) {
            more = column(&mut self.nodes[self.at]).len().max(16);
        }
        column(&mut self.nodes[self.at]).reserve_exact(more);
        if self.nodes[self.at].next == 0 {
            let origin = self.origins[self.at];
            let next =
                Origin { parent: self.at, owner: Owner::default(), leaves: origin.leaves + 1, ..origin };
            self.nodes[self.at].next = self.add_node(next);
        }
    }

    #[inline(always)]
    fn push<T: Stored>(&mut self, value: T, is_float: bool) {
        let node = &mut self.nodes[self.at];
        let (next, values) = (node.next, &mut T::column(&mut node.columns).values);
        if values.len() < values.capacity() {
            values.push(value);
            self.groups.note(self.at, T::KIND, 1);
            self.at = next.into();
        } else {
            self.grow_and_push(value, is_float);
        }
    }

    #[cold]
    #[inline(never)]
    fn grow_and_push<T: Stored>(&mut self, value: T, is_float: bool) {
        self.grow(|node| &mut T::column(&mut node.columns).values);
        let columns = &mut self.nodes[self.at].columns;
        columns.has_floats |= is_float;
        columns.has_bytes = self.origins[self.at].is_in_list;
        self.push(value, is_float);
    }

    #[inline(always)]
    fn push_elements<T: Stored>(&mut self, question: &Question, indices: impl Iterator<Item = u64>) {
        let (mut values, mut index) = (indices.map(|index| T::truncate(to_stored(question, index))), 0);
        let list = self.at;
        while let Some(value) = values.next() {
            let element = self.child(list, Place::Element(index));
            self.at = element;
            self.push(value, is_float(question));
            if index >= self.nodes[list].last_element.into() {
                let column = &mut T::column(&mut self.nodes[element].columns).values;
                let before = column.len();
                column.extend(values.by_ref().take(column.capacity() - before));
                self.groups.note(element, T::KIND, column.len() - before);
            }
            index += 1;
        }
        self.at = list;
    }

    #[inline(never)]
    fn push_text(&mut self, text: &[u8]) {
        let Node { columns, next, .. } = &mut self.nodes[self.at];
        let (ids, distinct) = (&mut columns.ids.values, columns.interner.len());
        // One string may overfill a group, or none would hold a long one.
        if ids.len() == ids.capacity() || self.reserved > GROUP_BYTES {
            return self.grow_and_push_text(text);
        }
        ids.push(columns.interner.id(text, &self.hasher));
        if columns.interner.len() > distinct {
            self.reserved += text.len() + 1 + BYTES_PER_TEXT;
        }
        self.groups.note(self.at, TEXTS, 1);
        self.at = (*next).into();
    }

    #[cold]
    #[inline(never)]
    fn grow_and_push_text(&mut self, text: &[u8]) {
        self.grow(|node| &mut node.columns.ids.values);
        self.push_text(text);
    }
}

#[inline(always)]
fn is_float(question: &Question) -> bool {
    matches!(question, Question::F32 | Question::F64)
}

impl<G: Groups> ValueSink for ColumnSink<G> {
    #[inline]
    fn enter(&mut self, place: Place) -> Result<()> {
        self.enter_from(place).map(|outer| self.outer.push(outer))
    }

    #[inline]
    fn leave(&mut self) -> Result<()> {
        self.at = self.outer.pop().unwrap_or(0);
        Ok(())
    }

    #[inline(always)]
    fn enter_from(&mut self, place: Place) -> Result<usize> {
        let outer = self.at;
        self.at = self.child(outer, place);
        Ok(outer)
    }

    #[inline(always)]
    fn leave_to(&mut self, outer: usize) -> Result<()> {
        self.at = outer;
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn number(&mut self, question: &Question, index: u128) -> Result<()> {
        if question.max() > 0 {
            by_kind!(
                kind_for(question.max()),
                |T| self.push(T::truncate(to_stored(question, index as u64)), is_float(question)),
                [index >> 64, index].into_iter().for_each(|half| self.push(half as u64, false))
            );
        }
        Ok(())
    }

    #[inline(always)]
    fn text(&mut self, text: &str) -> Result<()> {
        self.push_text(text.as_bytes());
        Ok(())
    }

    /// Each is a leaf of its own, since the decoder may ask for them in other groups.
    fn bits(&mut self, bits: u64, count: u32) {
        (0..count).rev().for_each(|shift| self.push((bits >> shift) as u8 & 1, false));
    }

    #[inline(always)]
    fn numbers(
        &mut self,
        question: &Question,
        indices: impl ExactSizeIterator<Item = u64>,
    ) -> Option<Result<()>> {
        by_kind!(kind_for(question.max()), |T| self.push_elements::<T>(question, indices), return None);
        Some(Ok(()))
    }
}
