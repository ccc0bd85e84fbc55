//! A block of a record file: many values in one code, each under limits of its own.

use alloc::vec::Vec;

use super::Code;
use super::graph::{Node, NodeColumns, Stored, by_kind};
use super::group::GROUP_BYTES;
use super::sink::{ColumnSink, Groups};
use crate::codec::Rollback;
use crate::error::Result;
use crate::game::Game;
use crate::limits::{Budget, Limits};
use crate::player::values::as_sink;

/// A seek decodes the records before its own in a block, so a block has no more than this.
const MOST_RECORDS: u32 = 1 << 16;

/// What it takes to undo a record.
#[derive(Default)]
struct Journal {
    /// The groups that the record has filled. Only the first has leaves of earlier records.
    full: Vec<Vec<Node>>,
    /// The node, the kind and the count of the record's leaves, in order.
    leaves: Vec<(u16, u8, u32)>,
    /// How many entries of `leaves` are for the first full group.
    in_first: usize,
}

impl Groups for Journal {
    fn push(&mut self, group: Vec<Node>) {
        if self.full.is_empty() {
            self.in_first = self.leaves.len();
        }
        self.leaves.truncate(self.in_first);
        self.full.push(group);
    }

    #[inline(always)]
    fn note(&mut self, node: usize, kind: usize, count: usize) {
        self.leaves.push((node as u16, kind as u8, count as u32));
    }
}

/// The columns of some records. It has no trace of their type, so any thread can compress it.
pub(crate) struct ColumnBlock {
    sink: ColumnSink<Journal>,
    count: u32,
    level: u8,
    limits: Limits,
    /// The length of code that earns the memory of the largest record.
    length_needed: u64,
}

impl ColumnBlock {
    pub(crate) fn new(level: u8, limits: Limits) -> Self {
        Self { sink: ColumnSink::new(Journal::default()), count: 0, level, limits, length_needed: 0 }
    }

    /// Adds a record, unless it fails or panics. Returns whether the block is full, and must then take no more.
    pub(crate) fn push<T>(&mut self, game: &impl Game<T>, record: &T) -> Result<bool> {
        self.sink.restart();
        self.sink.groups.leaves.clear();
        let (sink, mut budget) = (Rollback::new(&mut self.sink, undo), Budget::new(self.limits));
        game.encode(record, &mut as_sink(sink.target, &mut budget))?;
        self.length_needed = self.length_needed.max(budget.length_needed()?);
        sink.commit();
        self.count += 1;
        Ok(self.count == MOST_RECORDS
            || self.sink.reserved > GROUP_BYTES / 2
            || !self.sink.groups.full.is_empty())
    }

    pub(crate) fn finish(mut self) -> Result<Vec<u8>> {
        self.sink.end_group();
        Code { waiting: self.sink.groups.full, ..Code::new(self.level) }.finish(self.length_needed)
    }
}

#[cold]
fn undo(sink: &mut ColumnSink<Journal>) {
    let Journal { full, mut leaves, in_first } = core::mem::take(&mut sink.groups);
    if let Some(first) = full.into_iter().next() {
        let mut first = first.into_iter().map(|node| node.columns);
        sink.nodes.iter_mut().for_each(|node| node.columns = first.next().unwrap_or_default());
        leaves.truncate(in_first);
        sink.reserved = GROUP_BYTES;
    }
    fn drop_last<T>(values: &mut Vec<T>, count: u32) {
        values.truncate(values.len() - count as usize);
    }
    for (node, kind, count) in leaves {
        let columns = &mut sink.nodes[usize::from(node)].columns;
        by_kind!(
            kind,
            |T| drop_last(&mut T::column(columns).values, count),
            drop_last(&mut columns.ids.values, count)
        );
    }
    for Node { columns: NodeColumns { ids, interner, .. }, .. } in &mut sink.nodes {
        interner.truncate(ids.values.iter().map(|id| id + 1).fold(0, u32::max));
    }
}
