//! Aligns a long list of records in one pass, where most stay in step. Only what lies between matches is searched.

use super::align::{Edit, EditScript, Element};
use super::estimate::Estimator;

/// A list with fewer bytes, or smaller elements, is searched in full.
const LONG: usize = 1024;
const LARGE: usize = 12;

/// How many elements of the two lists together may lie between matches.
const REACH: usize = 24;
/// How many of each may.
const MOST_REPLACED: usize = 4;

/// So many first parts must differ from each other for them to count as ids.
const SAMPLE: usize = 12;

/// `None` if the best edits are not plain to see.
#[inline]
pub(super) fn edits(old: &[Element<'_>], new: &[Element<'_>]) -> Option<EditScript> {
    let (first, last) = new.first().zip(new.last())?;
    if !first.cursor.is_framed()
        || last.cursor.payload_end() - first.cursor.at() < LONG.max(LARGE * new.len())
    {
        return None;
    }
    let sample = &new[..new.len().min(SAMPLE)];
    let pairs =
        || (1..sample.len()).flat_map(|later| sample[..later].iter().map(move |one| (one, &sample[later])));
    let has_ids = !pairs().any(|(one, other)| one.has_same_first_part(other));
    // Among repeats, a match can be chance.
    if !has_ids && pairs().any(|(one, other)| one.is_same(other)) {
        return None;
    }
    let is_match =
        |old: &Element<'_>, new: &Element<'_>| old.is_same(new) || has_ids && old.has_same_first_part(new);

    let (mut script, mut old_rest, mut new_rest) = (EditScript::unpriced(), old, new);
    loop {
        let count = old_rest.iter().zip(new_rest).take_while(|(old, new)| old.is_same(new)).count();
        script.push(Edit::Keep(count));
        (old_rest, new_rest) = (&old_rest[count..], &new_rest[count..]);
        let (dropped, added) = match (old_rest, new_rest) {
            ([], _) | (_, []) => {
                script.align_fully(old_rest, new_rest);
                return (!may_be_better_by_position(&script.edits, old, new)).then_some(script);
            }
            ([old, ..], [new, ..]) if has_ids && old.has_same_first_part(new) => {
                script.change(old, new);
                (old_rest, new_rest) = (&old_rest[1..], &new_rest[1..]);
                continue;
            }
            _ => next_match(old_rest, new_rest, is_match)?,
        };
        // Elements may have moved into or out of a long stretch.
        if dropped.min(added) > MOST_REPLACED {
            return None;
        }
        script.align_fully(&old_rest[..dropped], &new_rest[..added]);
        (old_rest, new_rest) = (&old_rest[dropped..], &new_rest[added..]);
    }
}

/// How many elements of each list come before the two are in step again.
#[inline]
fn next_match<'a>(
    old: &[Element<'a>],
    new: &[Element<'a>],
    is_match: impl Fn(&Element<'a>, &Element<'a>) -> bool,
) -> Option<(usize, usize)> {
    let gaps = (1..=REACH).flat_map(|sum| (0..=sum).map(move |dropped| (dropped, sum - dropped)));
    let is_in_step = |&(dropped, added): &(usize, usize)| {
        // A shift must keep more than it passes, or elements that swapped could be taken for one.
        let needed = if dropped == added { dropped } else { dropped + added + 1 };
        let mut pairs = old[dropped..].iter().zip(&new[added..]).take(needed);
        let is_last = old.len() - dropped == new.len() - added;
        (pairs.len() == needed || is_last) && pairs.all(|(old, new)| is_match(old, new))
    };
    let found = gaps.filter(|&(dropped, added)| dropped <= old.len() && added <= new.len()).find(is_in_step);
    found.or_else(|| (old.len().min(new.len()) <= REACH).then_some((old.len(), new.len())))
}

/// Whether changing each element where it stands might beat `edits`, as when neighbours are much alike.
#[inline]
fn may_be_better_by_position(edits: &[Edit], old: &[Element<'_>], new: &[Element<'_>]) -> bool {
    let (mut used, mut made, mut shifted, mut changed, mut bits, mut sample) = (0, 0, 0, 0, 0, None);
    for &edit in edits {
        let (from, to) = edit.counts();
        if from != to {
            bits += 8 + new[made..made + to].iter().map(|element| 8 * element.size() as u64).sum::<u64>();
        } else if used != made {
            (shifted, changed) = (shifted + to as u64, changed + u64::from(edit == Edit::Change));
            sample = sample.or(old.get(made).zip(new.get(made)));
        }
        (used, made) = (used + from, made + to);
    }
    sample.map_or(shifted > 0, |(old, new)| {
        let cost = Estimator::default().cost(old.cursor, new.cursor).min(new.weight());
        shifted * cost / 2 < bits + changed * cost / 3
    })
}
