//! Writes how one list differs from another, as edits.

use alloc::vec::Vec;
use core::ops::Range;

use super::align::{self, Edit, EditScript, positions};
use super::cursor::Cursor;
use super::diff::Differ;
use super::elements::Elements;
use super::estimate::least_cost;
use super::leaf::GAMMA;
use super::token::step;
use crate::bits::codes::Code;
use crate::bits::{BitBuffer, Put};

/// In a list of fewer bytes, every edit is chosen by its estimated cost.
const LONG: usize = 256;

/// About the most bits of edits that are saved, or spent, by replacing an element and not changing it.
const MARGIN: u64 = 16;

/// How many elements stand for the rest, where a cost is only needed roughly.
const SAMPLE: usize = 5;

/// The elements of two lists.
struct Lists<'a, 'b> {
    old: &'b Elements<'a>,
    new: &'b Elements<'a>,
    /// Raw bits may lie between the new elements. Each run of them is kept with the count of elements before it.
    raw: &'b [(usize, Cursor<'a>)],
    /// The changes that have been written: the positions of each new element and its counterpart, and where in `bits`.
    changes: Vec<((usize, usize), Range<u64>)>,
    bits: BitBuffer,
}

impl<const GENERIC: bool> Differ<GENERIC> {
    /// Writes all the elements that `new` is at, and passes those of both. Returns whether they differ.
    #[inline(never)]
    pub(super) fn list<'a>(&mut self, old: &mut Cursor<'a>, new: &mut Cursor<'a>, about: usize) -> bool {
        let (mut old_rest, mut new_rest, start) = (*old, *new, new.at);
        let same = old_rest.pass_same_elements(&mut new_rest);
        let is_over = |mut rest: Cursor<'_>| !rest.find_element();
        if is_over(old_rest) && is_over(new_rest) {
            GAMMA.put(&mut self.out, same, same);
            (*old, *new) = (old_rest, new_rest);
            return false;
        }
        // Numbers mostly need no room.
        let about = if new.is_framed() { about } else { about.min(LONG) };
        let ([mut from, mut to], mut raw) =
            ([old.tape, new.tape].map(|tape| <Elements<'_>>::with_capacity(tape, about)), Vec::new());
        while old.find_element() {
            from.take(old);
        }
        let count = from.len();
        loop {
            to.take(new);
            if is_over(*new) {
                break;
            }
            raw.push((to.len(), *new));
            new.advance();
        }
        let is_long = new.at - start >= LONG;
        let (old, new) = (&from, &to);
        let lists = &mut Lists { old, new, raw: &raw, changes: Vec::new(), bits: BitBuffer::default() };
        let differs = raw.is_empty() || !is_same_with_raw(old, new);
        let edits = match (count > 0).then(|| old.get(0).step()) {
            None => Vec::new(),
            _ if !differs => [Edit::Keep(count)].into(),
            // The receiver's copy of the base may be in another order.
            Some(step::UNORDERED) if count > 1 => [Edit::Drop(count)].into(),
            Some(step::FRAME) if is_long && raw.is_empty() && self.put_draft(lists, same as usize) => {
                return true;
            }
            _ => align::edits(old, new, same as usize),
        };
        self.put_edits(&edits, lists);
        differs
    }

    /// Writes the edits of a [draft](align::draft), if they are plainly no longer than any that [`align::edits`] might
    /// choose. To write a change and measure it is far quicker than to estimate its cost.
    #[inline]
    fn put_draft(&mut self, lists: &mut Lists<'_, '_>, same: usize) -> bool {
        let (old, new, mut script) = (lists.old, lists.new, EditScript::default());
        // The bits of the changed elements as fresh places, at least; and those of the changes that are not shifted.
        let (mut replaced, mut in_place) = (0, 0);
        let draft = align::draft(old, new, same);
        script.edits.reserve(draft.len());
        lists.changes.reserve(draft.len());
        core::mem::swap(&mut self.out, &mut lists.bits);
        for (edit, used, made) in positions(&draft) {
            let start = self.out.len();
            if edit != Edit::Change {
                script.push(edit);
                continue;
            }
            if !self.put_change(old.get(used), new.get(made)) {
                script.push(Edit::Keep(1));
                continue;
            }
            lists.changes.push(((made, used), start..self.out.len()));
            let bits = self.out.len() - start;
            let fresh = self.fresh.len(new.get(made), bits + MARGIN);
            if fresh > bits + MARGIN {
                script.push(Edit::Change);
            } else if fresh + MARGIN < bits && self.fresh.put(&mut BitBuffer::default(), new.get(made), bits)
            {
                [Edit::Drop(1), Edit::Insert(1)].into_iter().for_each(|edit| script.push(edit));
            } else {
                script.change(&old.get(used), &new.get(made));
            }
            if script.edits.last() == Some(&Edit::Change) {
                (replaced, in_place) = (replaced + fresh, in_place + if used == made { bits } else { 0 });
            }
        }
        core::mem::swap(&mut self.out, &mut lists.bits);

        let (edits, start, fresh_before) = (&script.edits, self.out.len(), self.fresh_bits.unwrap_or(0));
        self.put_edits(edits, lists);
        let (bits, inserted) = (self.out.len() - start, self.fresh_bits.unwrap_or(0) - fresh_before);
        let kept = positions(edits).flat_map(|(edit, _, made)| match edit {
            Edit::Keep(count) => made..made + count,
            _ => 0..0,
        });
        let beats_replacing = reaches(
            bits.saturating_sub(replaced + inserted),
            kept.map(|kept| self.fresh.len(new.get(kept), bits)),
        );
        // Twice, since a cost is only an estimate.
        let is_best = beats_replacing && beats_positions(edits, old, new, 2 * (bits - in_place));
        if !is_best {
            self.out.truncate(start);
        }
        is_best
    }

    #[inline(always)]
    fn put_change<'a>(&mut self, mut old: Cursor<'a>, mut new: Cursor<'a>) -> bool {
        old.enter();
        new.enter();
        self.changed(&mut old, &mut new)
    }

    #[inline]
    fn put_edits(&mut self, edits: &[Edit], lists: &Lists<'_, '_>) {
        let (old, new, mut changes) = (lists.old, lists.new, lists.changes.iter().peekable());
        let (mut used, mut made, mut is_keep_due, mut raw) = (0, 0, true, lists.raw.iter().peekable());
        let mut put_raw = |out: &mut BitBuffer, made: usize| {
            while let Some((_, bits)) = raw.next_if(|(before, _)| *before <= made) {
                bits.put_raw(out);
            }
        };
        for &edit in edits {
            let left = (old.len() - used) as u64;
            if left == 0 || made == new.len() {
                break;
            }
            if is_keep_due {
                GAMMA.put(&mut self.out, if let Edit::Keep(count) = edit { count as u64 } else { 0 }, left);
            }
            is_keep_due = !matches!(edit, Edit::Keep(_));
            match edit {
                Edit::Keep(count) => (used, made) = (used + count, made + count),
                Edit::Change => {
                    self.out.put(0, 1);
                    while changes.next_if(|(pair, _)| pair.0 < made).is_some() {}
                    match changes.next_if(|(pair, _)| *pair == (made, used)) {
                        Some((_, range)) => lists.bits.put_range_to(range.clone(), &mut self.out),
                        None => _ = self.put_change(old.get(used), new.get(made)),
                    }
                    (used, made) = (used + 1, made + 1);
                }
                Edit::Insert(count) => {
                    self.out.put(0b10, 2);
                    GAMMA.put(&mut self.out, count as u64 - 1, u64::MAX);
                    let end = made + count;
                    while made < end {
                        made += self.fresh_elements(new.get(made), end - made);
                        put_raw(&mut self.out, made);
                    }
                }
                Edit::Drop(count) => {
                    self.out.put(0b11, 2);
                    GAMMA.put(&mut self.out, count as u64 - 1, left - 1);
                    used += count;
                }
            }
            put_raw(&mut self.out, made);
        }
        while made < new.len() {
            made += self.fresh_elements(new.get(made), new.len() - made);
            put_raw(&mut self.out, made);
        }
    }

    /// Writes the element at `new`, and if it is a number those that follow, up to `most` in all. Returns their count.
    #[inline]
    fn fresh_elements(&mut self, mut new: Cursor<'_>, most: usize) -> usize {
        let (mut count, start) = (1, self.out.len());
        new.pass_numbers(|leaf, index, _| {
            let has_more = count < most;
            if has_more {
                self.fresh.put_number(&mut self.out, leaf, index);
                count += 1;
            }
            has_more
        });
        *self.fresh_bits.get_or_insert(0) += self.out.len() - start;
        self.fresh(new);
        count
    }
}

/// Whether two lists are equal, with the raw bits between their elements.
#[cold]
#[inline]
fn is_same_with_raw<'a>(old: &Elements<'a>, new: &Elements<'a>) -> bool {
    if old.len() != new.len() || old.len() == 0 {
        return false;
    }
    let (mut old, mut new, last) = (old.get(0), new.get(0), new.get(new.len() - 1));
    while new.at <= last.at && !new.is_at_end() {
        if !old.pass_if_same(&mut new) {
            return false;
        }
    }
    true
}

/// Whether the `parts` add up to `sum`, or more.
#[inline]
fn reaches(sum: u64, mut parts: impl Iterator<Item = u64>) -> bool {
    sum == 0 || parts.try_fold(sum, |left, part| left.checked_sub(part + 1).map(|less| less + 1)).is_none()
}

/// Whether to change each element where it stands is no rival to `edits`, or would cost `bits` where it differs.
#[inline]
fn beats_positions<'a>(edits: &[Edit], old: &Elements<'a>, new: &Elements<'a>, bits: u64) -> bool {
    let is_by_position = positions(edits).all(|(edit, used, made)| match edit {
        Edit::Keep(_) | Edit::Change => used == made,
        Edit::Drop(count) => used == made && (count == 1 || made == new.len()),
        Edit::Insert(_) => true,
    });
    if is_by_position || !edits.iter().any(|edit| matches!(edit, Edit::Drop(_))) {
        return true;
    }
    let shifted = positions(edits).filter(|(_, used, made)| used != made);
    let shifted: Vec<_> =
        shifted.map(|(edit, _, made)| made..old.len().min(made + edit.counts().1)).collect();
    let (all, count) = (shifted.iter().cloned().flatten(), shifted.iter().map(Range::len).sum::<usize>());
    let cost = |at: usize| least_cost(&old.get(at), &new.get(at));
    // Most often a few elements from all along the list show that it would cost many times more.
    let least = all.clone().step_by(count / SAMPLE + 1).map(cost).min().unwrap_or(0);
    least * count as u64 >= 2 * bits || reaches(bits, all.map(cost))
}
