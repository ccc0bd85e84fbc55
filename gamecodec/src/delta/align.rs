//! Chooses the edits that make one list from another, in about n log n time.
//!
//! The stretches between [anchors](super::anchors) are searched again in other ways, and at last by a banded edit distance.

use alloc::{vec, vec::Vec};

use super::anchors::{self, MARKS, Mark};
use super::elements::Elements;
use super::estimate::{Estimator, Summary};
use super::item::Item;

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

/// Each edit, with how many elements those before it have used and made.
#[inline]
pub(super) fn positions(edits: &[Edit]) -> impl Iterator<Item = (Edit, usize, usize)> {
    edits.iter().scan((0, 0), |(used, made), &edit| {
        let (step, (from, to)) = ((edit, *used, *made), edit.counts());
        (*used, *made) = (*used + from, *made + to);
        Some(step)
    })
}

#[inline]
fn weight(element: &impl Item) -> u64 {
    element.summary().weight
}

/// How far the edit distance strays from the shifts that the two lengths call for.
const SLACK: usize = 2;
/// A band is searched if it is no wider than this, or has no more than `FEW_CELLS`.
const NARROW: usize = 16;
const FEW_CELLS: usize = 1024;
/// In places and leaves.
const HUGE: u64 = 4096;

/// About what an edit takes besides its elements.
const EDIT_COST: u64 = 4;
const CHANGE_COST: u64 = 2;

/// The lists start with so many of the `same`, and `old` is not empty. No two `Keep`s are neighbours.
#[inline]
pub(super) fn edits<'a>(old: &Elements<'a>, new: &Elements<'a>, same: usize) -> Vec<Edit> {
    let scalars = || {
        let leaf = old.get(0).first_part().leaf();
        Some((old.scalars(&leaf)?, new.scalars(&leaf)?))
    };
    match scalars() {
        Some((old, new)) => cheapest(&old, &new, same),
        None => cheapest(&old.cursors(0..old.len()), &new.cursors(0..new.len()), same),
    }
}

#[inline]
fn cheapest<E: Item>(old: &[E], new: &[E], same: usize) -> Vec<Edit> {
    let mut best = EditScript::default();
    best.push(Edit::Keep(same));
    best.align(&old[same..], &new[same..], MARKS);
    best = best.or_replacing(old, new);
    // Among elements with few values, anchors can be chance.
    if best.edits.iter().any(|edit| matches!(edit, Edit::Drop(_))) {
        let other = EditScript::by_position(old, new, best.cost);
        best = if other.cost < best.cost { other } else { best };
    }
    best.edits
}

/// The first of the scripts that [`edits`] chooses from, in less time. Any `Change`
/// may be of equal elements, or cost more than to replace one.
#[inline]
pub(super) fn draft<'a>(old: &Elements<'a>, new: &Elements<'a>, same: usize) -> Vec<Edit> {
    let mut script =
        EditScript { is_draft: true, edits: Vec::with_capacity(new.len() / 4), ..EditScript::default() };
    let is_same = |back: &usize| old.get(old.len() - back).is_same(&new.get(new.len() - back));
    let end = (1..=old.len().min(new.len()) - same).take_while(is_same).count();
    let (used, made) = (same..old.len() - end, same..new.len() - end);
    let mut stretches = Vec::new();
    if !used.is_empty() && !made.is_empty() {
        let [from, to] = old.first_parts(used.clone(), new, made.clone());
        stretches = anchors::of_marks(&from, &to);
    }
    stretches.push((used.len(), made.len(), 0));
    script.push(Edit::Keep(same));
    let (mut used, mut made) = (same, same);
    for (at_old, at_new, mut left) in stretches {
        script.align(&old.cursors(used..same + at_old), &new.cursors(made..same + at_new), &MARKS[1..]);
        (used, made) = (same + at_old, same + at_new);
        while left > 0 {
            let count = old.count_same(used, new, made, left - 1);
            script.push(Edit::Keep(count));
            if count + 1 < left {
                script.push(Edit::Change);
            } else {
                script.pair(&old.get(used + count), &new.get(made + count));
            }
            (used, made, left) = (used + count + 1, made + count + 1, left - count - 1);
        }
    }
    script.push(Edit::Keep(end));
    script.edits
}

#[derive(Default)]
pub(super) struct EditScript {
    pub(super) edits: Vec<Edit>,
    cost: u64,
    is_draft: bool,
    estimator: Estimator,
}

impl EditScript {
    /// Itself, unless it is cheaper to drop all of `old` and insert all of `new`.
    #[inline]
    fn or_replacing<E: Item>(self, old: &[E], new: &[E]) -> Self {
        let is_cheaper = |cost: &u64| *cost < self.cost;
        let add = |cost: u64, element: &E| Some(cost + weight(element)).filter(is_cheaper);
        match new.iter().try_fold(2 * EDIT_COST, add) {
            Some(cost) => Self { edits: vec![Edit::Drop(old.len()), Edit::Insert(new.len())], cost, ..self },
            None => self,
        }
    }

    /// It gives up at the cost `most`.
    #[inline]
    fn by_position<E: Item>(old: &[E], new: &[E], most: u64) -> Self {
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

    #[inline(always)]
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
    fn replace<E: Item>(&mut self, old: &[E], new: &[E]) {
        self.push(Edit::Drop(old.len()));
        self.push(Edit::Insert(new.len()));
        if !self.is_draft {
            self.cost += new.iter().map(weight).sum::<u64>();
        }
    }

    /// Makes one element from another, in the cheapest way.
    #[inline(always)]
    fn pair<E: Item>(&mut self, old: &E, new: &E) {
        if old.is_plainly_same(new) || !self.is_draft && old.is_same(new) {
            self.push(Edit::Keep(1));
        } else if self.is_draft {
            self.push(Edit::Change);
        } else {
            self.change(old, new);
        }
    }

    /// The same for two that differ.
    #[inline]
    pub(super) fn change<E: Item>(&mut self, old: &E, new: &E) {
        let cost = old.cost(new, &mut self.estimator);
        if cost + CHANGE_COST > 2 * EDIT_COST && cost + CHANGE_COST > weight(new) + 2 * EDIT_COST {
            return self.replace(core::slice::from_ref(old), core::slice::from_ref(new));
        }
        self.cost += cost;
        self.push(Edit::Change);
    }

    #[inline]
    fn align<E: Item>(&mut self, old: &[E], new: &[E], marks: &[Mark]) {
        if let ([old], [new]) = (old, new) {
            return self.pair(old, new);
        }
        let is_same = |(old, new): &(&E, &E)| old.is_same(new);
        let start = old.iter().zip(new).take_while(is_same).count();
        let (old, new) = (&old[start..], &new[start..]);
        let end = old.iter().rev().zip(new.iter().rev()).take_while(is_same).count();
        let (old, new) = (&old[..old.len() - end], &new[..new.len() - end]);
        self.push(Edit::Keep(start));
        match (old, new, marks) {
            ([], _, _) | (_, [], _) => self.replace(old, new),
            ([old], [new], _) => self.pair(old, new),
            (_, _, [mark, finer @ ..]) => {
                let (anchors, mut old_start, mut new_start) = (mark.anchors(old, new), 0, 0);
                // Whole elements would be the same marks again.
                let is_repeat = E::IS_ONE_PART && matches!(mark, Mark::FirstPart) && anchors.is_empty();
                let finer = &finer[usize::from(is_repeat)..];
                for (at_old, at_new, count) in anchors {
                    self.align(&old[old_start..at_old], &new[new_start..at_new], finer);
                    (old_start, new_start) = (at_old + count, at_new + count);
                    old[at_old..old_start]
                        .iter()
                        .zip(&new[at_new..])
                        .for_each(|(old, new)| self.pair(old, new));
                }
                self.align(&old[old_start..], &new[new_start..], finer);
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
    fn banded<E: Item>(old: &[E], new: &[E]) -> Option<Self> {
        let width = old.len().abs_diff(new.len()) + 2 * SLACK + 1;
        if width > NARROW && width.saturating_mul(new.len()) > FEW_CELLS {
            return None;
        }
        // The cell in `row` and `column` has made `row` elements from `row + column - lag` of the base's.
        let (lag, mut script) = (new.len().saturating_sub(old.len()) + SLACK, Self::default());
        let (mut costs, mut moves) = (vec![u64::MAX; width + 1], vec![Move::Drop; width * (new.len() + 1)]);
        let [before, after] = [old, new].map(|list| list.iter().map(E::summary).collect::<Vec<_>>());
        costs[lag] = 0;
        for row in 0..=new.len() {
            for column in lag.saturating_sub(row)..width.min(old.len() + lag + 1 - row) {
                let used = row + column - lag;
                let mut best = (if row == 0 { costs[column] } else { u64::MAX }, Move::Drop);
                if let Some(made) = row.checked_sub(1) {
                    let Summary { hash, weight, .. } = after[made];
                    best = (costs[column + 1].saturating_add(weight + EDIT_COST), Move::Insert);
                    if let Some(from) = used.checked_sub(1) {
                        let sizes = (before[from].items, after[made].items);
                        let cost = match before[from].hash == hash {
                            true => 0,
                            // A huge element would be read once for each of many small ones.
                            false
                                if width > NARROW
                                    && sizes.0.max(sizes.1) > HUGE.max(16 * sizes.0.min(sizes.1)) =>
                            {
                                weight + CHANGE_COST
                            }
                            false => old[from].cost(&new[made], &mut script.estimator) + CHANGE_COST,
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
