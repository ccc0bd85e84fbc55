//! Chooses the edits that make one list from another, in about n log n time.
//!
//! As in Bram Cohen's patience diff, elements that are unique in both lists and keep their order are anchors. The
//! stretches between anchors are searched again in other ways, and at last by a banded edit distance.

use alloc::{vec, vec::Vec};
use core::cell::Cell;

use super::cursor::Cursor;
use super::estimate::{Estimator, Summary, is_plainly_near, mix};
use super::follow;

/// A step in making a list from the base's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Edit {
    Keep(usize),
    /// The next element is a delta from the base's next.
    Change,
    Insert(usize),
    Drop(usize),
}

impl Edit {
    /// How many elements it uses, and how many it makes.
    #[inline]
    pub(super) fn counts(self) -> (usize, usize) {
        match self {
            Self::Keep(count) => (count, count),
            Self::Change => (1, 1),
            Self::Insert(count) => (0, count),
            Self::Drop(count) => (count, 0),
        }
    }
}

pub(super) struct Element<'a> {
    pub(super) cursor: Cursor<'a>,
    /// Its hash and its weight, once they are needed.
    summary: Cell<(u64, u64)>,
}

impl<'a> Element<'a> {
    const UNKNOWN: (u64, u64) = (0, u64::MAX);

    #[inline(always)]
    pub(super) fn new(cursor: Cursor<'a>) -> Self {
        Self { cursor, summary: Cell::new(Self::UNKNOWN) }
    }

    #[inline]
    fn summary(&self) -> (u64, u64) {
        if self.summary.get() == Self::UNKNOWN {
            let summary = Summary::take(&mut { self.cursor });
            self.summary.set((summary.hash, summary.weight));
        }
        self.summary.get()
    }

    #[inline]
    fn hash(&self) -> u64 {
        self.summary().0
    }

    #[inline]
    pub(super) fn weight(&self) -> u64 {
        self.summary().1
    }

    /// Its bytes in the tape, if it has a frame.
    #[inline]
    pub(super) fn size(&self) -> usize {
        if self.cursor.is_framed() { self.cursor.payload().len() } else { 0 }
    }

    /// Whether it is so much larger than `other` that to compare them would not pay.
    #[inline]
    fn dwarfs(&self, other: &Self) -> bool {
        self.size() > 4096.max(16 * other.size())
    }

    #[inline(always)]
    pub(super) fn is_same(&self, new: &Self) -> bool {
        self.cursor.is_same(&new.cursor)
    }

    /// A map's key, or most often a record's id.
    #[inline]
    pub(super) fn first_part(&self) -> Cursor<'a> {
        let mut part = self.cursor;
        part.enter();
        part.pass_raw();
        if part.is_at_end() { self.cursor } else { part }
    }

    #[inline]
    pub(super) fn first_part_hash(&self) -> u64 {
        Summary::take(&mut self.first_part()).hash
    }

    #[inline]
    pub(super) fn has_same_first_part(&self, new: &Self) -> bool {
        self.first_part().is_same(&new.first_part())
    }
}

/// What makes an element an anchor.
#[derive(Clone, Copy)]
pub(super) enum Mark {
    /// It finds elements that changed as they shifted.
    FirstPart,
    /// All of so many elements from it. Among bytes or flags only a long run is unique.
    Run(usize),
}

const MARKS: &[Mark] = &[Mark::FirstPart, Mark::Run(1), Mark::Run(8), Mark::Run(32)];

/// A longer stretch is first cut at a sample of its marks, so that none of the sorts is long.
const MOST_MARKS: usize = 1 << 14;

/// How far the edit distance strays from the shifts that the two lengths call for.
const SLACK: usize = 2;
/// A band is searched if it is no wider than this, or has no more than `FEW_CELLS`.
const NARROW: usize = 16;
const FEW_CELLS: usize = 1024;

/// About what an edit takes besides its elements.
const EDIT_COST: u64 = 4;
const CHANGE_COST: u64 = 2;

/// No two `Keep`s are neighbours.
#[inline]
pub(super) fn edits(old: &[Element<'_>], new: &[Element<'_>]) -> Vec<Edit> {
    if let Some(script) = follow::edits(old, new) {
        return script.edits;
    }
    let mut best = EditScript::default();
    best.align_fully(old, new);
    best = best.or_replacing(old, new);
    // Among elements with few values, anchors can be chance.
    if best.edits.iter().any(|edit| matches!(edit, Edit::Drop(_))) {
        let other = EditScript::by_position(old, new, best.cost);
        best = if other.cost < best.cost { other } else { best };
    }
    best.edits
}

#[derive(Default)]
pub(super) struct EditScript {
    pub(super) edits: Vec<Edit>,
    cost: u64,
    /// It will be compared with no other, so its cost need not be right.
    is_unpriced: bool,
    estimator: Estimator,
}

impl EditScript {
    #[inline]
    pub(super) fn unpriced() -> Self {
        Self { is_unpriced: true, ..Self::default() }
    }

    /// Itself, unless it is cheaper to drop all of `old` and insert all of `new`.
    #[inline]
    fn or_replacing(self, old: &[Element<'_>], new: &[Element<'_>]) -> Self {
        let is_cheaper = |cost: &u64| *cost < self.cost;
        let add = |cost: u64, element: &Element<'_>| Some(cost + element.weight()).filter(is_cheaper);
        match new.iter().try_fold(2 * EDIT_COST, add) {
            Some(cost) => Self { edits: vec![Edit::Drop(old.len()), Edit::Insert(new.len())], cost, ..self },
            None => self,
        }
    }

    /// It gives up at the cost `most`.
    #[inline]
    fn by_position(old: &[Element<'_>], new: &[Element<'_>], most: u64) -> Self {
        let (mut script, shared) = (Self::default(), old.len().min(new.len()));
        for (old, new) in old.iter().zip(new) {
            script.pair(old, new);
            if script.cost >= most {
                return script;
            }
        }
        script.replace(&old[shared..], &new[shared..]);
        script
    }

    #[inline]
    pub(super) fn push(&mut self, edit: Edit) {
        match (self.edits.as_mut_slice(), edit) {
            (_, Edit::Keep(0) | Edit::Insert(0) | Edit::Drop(0)) => {}
            ([.., Edit::Keep(count)], Edit::Keep(more))
            | ([.., Edit::Insert(count)], Edit::Insert(more))
            | ([.., Edit::Drop(count)] | [.., Edit::Drop(count), Edit::Insert(_)], Edit::Drop(more)) => {
                *count += more
            }
            _ => {
                self.cost += if edit == Edit::Change { CHANGE_COST } else { EDIT_COST };
                self.edits.push(edit);
            }
        }
    }

    #[inline]
    fn replace(&mut self, old: &[Element<'_>], new: &[Element<'_>]) {
        self.push(Edit::Drop(old.len()));
        self.push(Edit::Insert(new.len()));
        if !self.is_unpriced {
            self.cost += new.iter().map(Element::weight).sum::<u64>();
        }
    }

    /// Makes one element from another, in the cheapest way.
    #[inline]
    fn pair(&mut self, old: &Element<'_>, new: &Element<'_>) {
        if old.is_same(new) { self.push(Edit::Keep(1)) } else { self.change(old, new) }
    }

    /// The same for two that differ.
    #[inline]
    pub(super) fn change(&mut self, old: &Element<'_>, new: &Element<'_>) {
        if !self.is_unpriced || !is_plainly_near(&old.cursor, &new.cursor) {
            let cost = self.cost_beside(old, new);
            if cost + CHANGE_COST > 2 * EDIT_COST && cost + CHANGE_COST > new.weight() + 2 * EDIT_COST {
                return self.replace(core::slice::from_ref(old), core::slice::from_ref(new));
            }
            self.cost += cost;
        }
        self.push(Edit::Change);
    }

    #[inline]
    fn cost_beside(&mut self, old: &Element<'_>, new: &Element<'_>) -> u64 {
        if new.dwarfs(old) { new.weight() } else { self.estimator.cost(old.cursor, new.cursor) }
    }

    #[inline]
    pub(super) fn align_fully(&mut self, old: &[Element<'_>], new: &[Element<'_>]) {
        self.align(old, new, MARKS, true);
    }

    #[inline]
    fn align(&mut self, old: &[Element<'_>], new: &[Element<'_>], marks: &[Mark], may_sample: bool) {
        let is_same = |(old, new): &(&Element<'_>, &Element<'_>)| old.is_same(new);
        let start = old.iter().zip(new).take_while(is_same).count();
        let (old, new) = (&old[start..], &new[start..]);
        let end = old.iter().rev().zip(new.iter().rev()).take_while(is_same).count();
        let (old, new) = (&old[..old.len() - end], &new[..new.len() - end]);
        self.push(Edit::Keep(start));
        match (old, new, marks) {
            ([], _, _) | (_, [], _) => self.replace(old, new),
            ([old], [new], _) => self.change(old, new),
            (_, _, [mark, finer @ ..]) => {
                let spacing =
                    if may_sample { (old.len().min(new.len()) / MOST_MARKS).next_power_of_two() } else { 1 };
                let anchors = anchors(old, new, *mark, spacing as u64);
                // Between the anchors of a sample, the same mark may find more.
                let is_sample = spacing > 1 && !anchors.is_empty();
                let (marks, mut old_start, mut new_start) = (if is_sample { marks } else { finer }, 0, 0);
                for (at_old, at_new) in anchors {
                    self.align(&old[old_start..at_old], &new[new_start..at_new], marks, !is_sample);
                    self.pair(&old[at_old], &new[at_new]);
                    (old_start, new_start) = (at_old + 1, at_new + 1);
                }
                self.align(&old[old_start..], &new[new_start..], marks, !is_sample);
            }
            _ => {
                let near = Self::banded(old, new).unwrap_or_else(|| Self::by_position(old, new, u64::MAX));
                let Self { edits, cost, .. } = near.or_replacing(old, new);
                let total = self.cost + cost;
                edits.into_iter().for_each(|edit| self.push(edit));
                self.cost = total;
            }
        }
        self.push(Edit::Keep(end));
    }

    /// The cheapest edits that stay near the diagonal, unless that is too wide to search.
    #[inline]
    fn banded(old: &[Element<'_>], new: &[Element<'_>]) -> Option<Self> {
        let width = old.len().abs_diff(new.len()) + 2 * SLACK + 1;
        if width > NARROW && width.saturating_mul(new.len()) > FEW_CELLS {
            return None;
        }
        // The cell in `row` and `column` has made `row` elements from `row + column - lag` of the base's.
        let (lag, mut script) = (new.len().saturating_sub(old.len()) + SLACK, Self::default());
        let (mut costs, mut moves) = (vec![u64::MAX; width + 1], vec![Move::Drop; width * (new.len() + 1)]);
        costs[lag] = 0;
        for row in 0..=new.len() {
            for column in lag.saturating_sub(row)..width.min(old.len() + lag + 1 - row) {
                let used = row + column - lag;
                let mut best = (if row == 0 { costs[column] } else { u64::MAX }, Move::Drop);
                if let Some(made) = row.checked_sub(1).map(|last| &new[last]) {
                    best = (costs[column + 1].saturating_add(made.weight() + EDIT_COST), Move::Insert);
                    if let Some(from) = used.checked_sub(1).map(|last| &old[last]) {
                        let cost = match from.hash() == made.hash() {
                            true => 0,
                            false if width > NARROW && from.dwarfs(made) => made.weight() + CHANGE_COST,
                            false => script.cost_beside(from, made) + CHANGE_COST,
                        };
                        best = best.min((costs[column].saturating_add(cost), Move::Pair));
                    }
                }
                if column > 0 && used > 0 {
                    best = best.min((costs[column - 1].saturating_add(EDIT_COST), Move::Drop));
                }
                (costs[column], moves[row * width + column]) = best;
            }
        }
        let (mut used, mut made, mut path) = (old.len(), new.len(), Vec::new());
        while used + made > 0 {
            let step = moves[made * width + used + lag - made];
            (used, made) = (used - usize::from(step != Move::Insert), made - usize::from(step != Move::Drop));
            path.push((step, used, made));
        }
        for (step, used, made) in path.into_iter().rev() {
            match step {
                Move::Pair => script.pair(&old[used], &new[made]),
                Move::Insert => script.replace(&[], &new[made..=made]),
                Move::Drop => script.replace(&old[used..=used], &[]),
            }
        }
        Some(script)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Move {
    Pair,
    Insert,
    Drop,
}

/// The marks that only one of `elements` has, in ascending order, each with its position. About one in `spacing`, a
/// power of two, is kept, and the same ones in any list.
#[inline]
fn unique(elements: &[Element<'_>], mark: Mark, spacing: u64) -> Vec<(u64, usize)> {
    let of_run = |run: &[Element<'_>]| run.iter().map(Element::hash).fold(0, mix);
    let is_kept = |&(mark, _): &(u64, usize)| (mark >> 32) & (spacing - 1) == 0;
    let mut marks: Vec<(u64, usize)> = match mark {
        Mark::FirstPart => elements.iter().map(Element::first_part_hash).zip(0..).filter(is_kept).collect(),
        Mark::Run(length) => elements.windows(length).map(of_run).zip(0..).filter(is_kept).collect(),
    };
    marks.sort_unstable_by_key(|&(mark, _)| mark);
    marks.chunk_by(|a, b| a.0 == b.0).filter(|alike| alike.len() == 1).map(|alone| alone[0]).collect()
}

/// The positions of as many shared marks as come in the same order in both lists.
#[inline]
pub(super) fn anchors(
    old: &[Element<'_>],
    new: &[Element<'_>],
    mark: Mark,
    spacing: u64,
) -> Vec<(usize, usize)> {
    let (old, new) = (unique(old, mark, spacing), unique(new, mark, spacing));
    let in_old =
        |mark: u64| old.binary_search_by_key(&mark, |&(mark, _)| mark).ok().map(|index| old[index].1);
    let mut shared: Vec<(usize, usize)> =
        new.iter().filter_map(|&(mark, at)| Some((in_old(mark)?, at))).collect();
    shared.sort_unstable();
    // `ends[n]` ends the best chain of `n + 1` pairs so far, and `before` links each pair to the one it follows.
    let (mut ends, mut before) = (Vec::<usize>::new(), Vec::with_capacity(shared.len()));
    for (index, &(_, at)) in shared.iter().enumerate() {
        let length = ends.partition_point(|&end| shared[end].1 < at);
        before.push(length.checked_sub(1).map(|shorter| ends[shorter]));
        match ends.get_mut(length) {
            Some(end) => *end = index,
            None => ends.push(index),
        }
    }
    let mut chain: Vec<_> = core::iter::successors(ends.last().copied(), |&index| before[index])
        .map(|index| shared[index])
        .collect();
    chain.reverse();
    chain
}
