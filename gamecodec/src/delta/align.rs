//! Chooses the edits that make one list from another, in about n log n time.
//!
//! As in Bram Cohen's patience diff, elements that are unique in both lists and keep their order are anchors. The
//! stretches between anchors are searched again in other ways, and at last by a banded edit distance.

use alloc::{vec, vec::Vec};

use super::estimate::Pair;
use super::tape::{Tape, mix};
use super::walk::Edit;

/// What makes an element an anchor.
#[derive(Clone, Copy)]
enum Mark {
    /// Its first part: a map's key, or most often a record's id. It finds elements that changed as they shifted.
    FirstPart,
    /// All of so many elements from it. Among bytes or flags only a long run is unique.
    Run(usize),
}

const MARKS: &[Mark] = &[Mark::FirstPart, Mark::Run(1), Mark::Run(8), Mark::Run(32)];

/// How far the edit distance strays from the shifts that the two lengths call for.
const SLACK: usize = 2;
/// A band is searched if it is no wider than this, or has no more than `FEW_CELLS`.
const NARROW: usize = 16;
const FEW_CELLS: usize = 1024;

/// About what an edit takes besides its elements.
const EDIT_COST: u64 = 4;
const CHANGE_COST: u64 = 2;

/// `old` and `new` are the elements' nodes. No two `Keep`s are neighbours.
#[inline]
pub(super) fn edits(tapes: Pair<'_>, old: &[usize], new: &[usize]) -> Vec<Edit> {
    let mut aligned = EditScript::new(tapes);
    aligned.align(old, new, MARKS);
    let mut best = aligned.cheaper(EditScript::replacing(tapes, old, new));
    // Among elements with few values, anchors can be chance.
    if best.edits.iter().any(|edit| matches!(edit, Edit::Drop(_))) {
        best = best.cheaper(EditScript::by_position(tapes, old, new));
    }
    best.edits
}

struct EditScript<'a> {
    tapes: Pair<'a>,
    edits: Vec<Edit>,
    cost: u64,
}

impl<'a> EditScript<'a> {
    #[inline]
    fn new(tapes: Pair<'a>) -> Self {
        Self { tapes, edits: Vec::new(), cost: 0 }
    }

    #[inline]
    fn replacing(tapes: Pair<'a>, old: &[usize], new: &[usize]) -> Self {
        let mut script = Self::new(tapes);
        script.replace(old, new);
        script
    }

    #[inline]
    fn by_position(tapes: Pair<'a>, old: &[usize], new: &[usize]) -> Self {
        let (mut script, shared) = (Self::new(tapes), old.len().min(new.len()));
        old.iter().zip(new).for_each(|(&old, &new)| script.pair(old, new));
        script.replace(&old[shared..], &new[shared..]);
        script
    }

    #[inline]
    fn cheaper(self, other: Self) -> Self {
        if other.cost < self.cost { other } else { self }
    }

    #[inline]
    fn push(&mut self, edit: Edit) {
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
    fn replace(&mut self, old: &[usize], new: &[usize]) {
        self.push(Edit::Drop(old.len()));
        self.push(Edit::Insert(new.len()));
        self.cost += new.iter().map(|&new| self.tapes.new.weight(new)).sum::<u64>();
    }

    /// Makes one element from another, in the cheapest way.
    #[inline]
    fn pair(&mut self, old: usize, new: usize) {
        if self.tapes.is_same(old, new) {
            return self.push(Edit::Keep(1));
        }
        let cost = self.tapes.cost(old, new);
        if cost + CHANGE_COST > self.tapes.new.weight(new) + 2 * EDIT_COST {
            return self.replace(&[old], &[new]);
        }
        self.push(Edit::Change);
        self.cost += cost;
    }

    #[inline]
    fn align(&mut self, old: &[usize], new: &[usize], marks: &[Mark]) {
        let tapes = self.tapes;
        let is_same = |&(&old, &new): &(&usize, &usize)| tapes.is_same(old, new);
        let start = old.iter().zip(new).take_while(is_same).count();
        let (old, new) = (&old[start..], &new[start..]);
        let end = old.iter().rev().zip(new.iter().rev()).take_while(is_same).count();
        let (old, new) = (&old[..old.len() - end], &new[..new.len() - end]);
        self.push(Edit::Keep(start));
        match (old, new, marks) {
            ([], _, _) | (_, [], _) => self.replace(old, new),
            (&[old], &[new], _) => self.pair(old, new),
            (_, _, [mark, finer @ ..]) => {
                let (mut old_start, mut new_start) = (0, 0);
                for (at_old, at_new) in
                    anchors(&unique(tapes.old, old, *mark), &unique(tapes.new, new, *mark))
                {
                    self.align(&old[old_start..at_old], &new[new_start..at_new], finer);
                    self.pair(old[at_old], new[at_new]);
                    (old_start, new_start) = (at_old + 1, at_new + 1);
                }
                self.align(&old[old_start..], &new[new_start..], finer);
            }
            _ => {
                let near =
                    Self::banded(tapes, old, new).unwrap_or_else(|| Self::by_position(tapes, old, new));
                let Self { edits, cost, .. } = near.cheaper(Self::replacing(tapes, old, new));
                let total = self.cost + cost;
                edits.into_iter().for_each(|edit| self.push(edit));
                self.cost = total;
            }
        }
        self.push(Edit::Keep(end));
    }

    /// The cheapest edits that stay near the diagonal, unless that is too wide to search.
    #[inline]
    fn banded(tapes: Pair<'a>, old: &[usize], new: &[usize]) -> Option<Self> {
        let width = old.len().abs_diff(new.len()) + 2 * SLACK + 1;
        if width > NARROW && width.saturating_mul(new.len()) > FEW_CELLS {
            return None;
        }
        // The cell in `row` and `column` has made `row` elements from `row + column - lag` of the base's.
        let lag = new.len().saturating_sub(old.len()) + SLACK;
        let (mut costs, mut moves) = (vec![u64::MAX; width + 1], vec![Move::Drop; width * (new.len() + 1)]);
        costs[lag] = 0;
        for row in 0..=new.len() {
            for column in lag.saturating_sub(row)..width.min(old.len() + lag + 1 - row) {
                let used = row + column - lag;
                let mut best = (if row == 0 { costs[column] } else { u64::MAX }, Move::Drop);
                if let Some(&made) = row.checked_sub(1).map(|last| &new[last]) {
                    best =
                        (costs[column + 1].saturating_add(tapes.new.weight(made) + EDIT_COST), Move::Insert);
                    if let Some(&from) = used.checked_sub(1).map(|last| &old[last]) {
                        let is_same = tapes.old.hash(from) == tapes.new.hash(made);
                        let cost = if is_same { 0 } else { tapes.cost(from, made) + CHANGE_COST };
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
        let mut script = Self::new(tapes);
        for (step, used, made) in path.into_iter().rev() {
            match step {
                Move::Pair => script.pair(old[used], new[made]),
                Move::Insert => script.replace(&[], &[new[made]]),
                Move::Drop => script.replace(&[old[used]], &[]),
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

/// The marks that only one of `elements` has, in ascending order, each with its position.
#[inline]
fn unique(tape: &Tape, elements: &[usize], mark: Mark) -> Vec<(u64, usize)> {
    let of_run = |run: &[usize]| run.iter().map(|&element| tape.hash(element)).fold(0, mix);
    let of_first = |&element: &usize| tape.hash(tape.children(element).next().unwrap_or(element));
    let mut marks: Vec<(u64, usize)> = match mark {
        Mark::FirstPart => elements.iter().map(of_first).zip(0..).collect(),
        Mark::Run(length) => elements.windows(length).map(of_run).zip(0..).collect(),
    };
    marks.sort_unstable_by_key(|&(mark, _)| mark);
    marks.chunk_by(|a, b| a.0 == b.0).filter(|alike| alike.len() == 1).map(|alone| alone[0]).collect()
}

/// The positions of as many shared marks as come in the same order in both lists.
#[inline]
fn anchors(old: &[(u64, usize)], new: &[(u64, usize)]) -> Vec<(usize, usize)> {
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
