//! About how many bits a delta will take. It only guides the choice of edits, and never decides what they mean.

use alloc::vec::Vec;

use super::cursor::Cursor;
use super::leaf::shared_ends;
use super::token::{self, step};
use crate::bits::Word;

/// An array of at most so many elements is compared by position, as fields are.
pub(super) const SHORT: usize = 8;

#[inline]
pub(super) fn mix(hash: u64, word: u64) -> u64 {
    (hash.rotate_left(26) ^ word).wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

/// Of a place or a leaf.
#[derive(Clone, Copy, Default)]
pub(super) struct Summary {
    pub(super) hash: u64,
    /// About how many bits it takes with no base.
    pub(super) weight: u64,
    /// How many places and leaves it holds.
    items: u64,
}

impl Summary {
    /// Passes the item at `cursor`.
    #[inline]
    pub(super) fn take(cursor: &mut Cursor<'_>) -> Self {
        if !cursor.is_place() {
            return Self::take_leaf(cursor);
        }
        cursor.tape.deeper(|| {
            let mut summary = Self::default();
            cursor.enter();
            while !cursor.is_at_end() {
                summary.add(if cursor.is_place() { Self::take(cursor) } else { Self::take_leaf(cursor) });
            }
            cursor.leave();
            summary
        })
    }

    #[inline(always)]
    fn take_leaf(cursor: &mut Cursor<'_>) -> Self {
        let (hash, weight) = match cursor.step() {
            kind @ (step::TEXT | step::RAW) => {
                let (count, bytes) = cursor.counted();
                let hash = bytes.chunks(8).map(crate::bits::load_short).fold(mix(2, count), mix);
                (hash, if kind == step::TEXT { 6 + 7 * count } else { count })
            }
            _ => {
                let (leaf, index) = (cursor.leaf(), cursor.index());
                let bits = leaf.number(index).bits();
                (mix(mix(1, bits as u64), (bits >> 64) as u64), leaf.weight(index))
            }
        };
        cursor.advance();
        Self { hash, weight, items: 0 }
    }

    #[inline(always)]
    fn add(&mut self, part: Self) {
        let items = self.items + part.items + 1;
        *self = Self { hash: mix(self.hash, part.hash), weight: self.weight + part.weight, items };
    }
}

/// What a number of `weight` bits takes beside one that is `difference` from it.
#[inline(always)]
fn cost_of_number(difference: u128, weight: u64) -> u64 {
    match u64::from((difference as i128).unsigned_abs().width()) {
        0 => 1,
        width => 1 + (width + 2 + 2 * u64::from(width.ilog2())).min(weight + 4),
    }
}

/// Finds what one item costs beside another.
#[derive(Default)]
pub(super) struct Estimator {
    /// The hashes of the base's parts in the places that are open.
    old: Vec<u64>,
    /// The value's parts there.
    new: Vec<Summary>,
}

impl Estimator {
    #[inline]
    pub(super) fn cost(&mut self, mut old: Cursor<'_>, mut new: Cursor<'_>) -> u64 {
        self.compare(&mut old, &mut new).0
    }

    /// Passes an item of each. Returns the cost, and their summaries.
    #[inline]
    fn compare(&mut self, old: &mut Cursor<'_>, new: &mut Cursor<'_>) -> (u64, Summary, Summary) {
        let (from, to) = (*old, *new);
        if old.is_place() && old.kind() == new.kind() {
            return new.tape.deeper(|| self.compare_places(old, new));
        }
        let (before, after) = (Summary::take(old), Summary::take(new));
        let cost = match to.step() {
            kind if kind != from.step() || to.is_place() => after.weight,
            _ if before.hash == after.hash => 1,
            step::TEXT => {
                let (start, end) = shared_ends(from.text(), to.text());
                12 + 7 * (to.text().len() - start - end) as u64
            }
            _ => {
                let bits = |at: Cursor<'_>| at.leaf().number(at.index()).bits();
                cost_of_number(bits(to).wrapping_sub(bits(from)), after.weight)
            }
        };
        (cost, before, after)
    }

    #[inline]
    fn compare_places(&mut self, old: &mut Cursor<'_>, new: &mut Cursor<'_>) -> (u64, Summary, Summary) {
        let (mut cost, mut before, mut after) = (0, Summary::default(), Summary::default());
        let (old_start, new_start) = (self.old.len(), self.new.len());
        old.enter();
        new.enter();
        while !old.is_at_end() || !new.is_at_end() {
            if old.step() == step::RAW {
                before.add(Summary::take(old));
            } else if new.step() == step::RAW {
                after.add(Summary::take(new));
            } else {
                let (part_cost, from, to) = if new.is_at_end() {
                    (0, Some(Summary::take(old)), None)
                } else if old.is_at_end() {
                    let to = Summary::take(new);
                    (to.weight, None, Some(to))
                } else {
                    let (cost, from, to) = self.compare(old, new);
                    (cost, Some(from), Some(to))
                };
                cost += part_cost;
                self.old.extend(from.inspect(|&from| before.add(from)).map(|from| from.hash));
                self.new.extend(to.inspect(|&to| after.add(to)));
            }
        }
        old.leave();
        new.leave();
        let (known, parts) = (&mut self.old[old_start..], &self.new[new_start..]);
        // A list's elements may have shifted. Aligning them here would take time exponential in the depth.
        if before.hash != after.hash
            && (parts.len() > SHORT || parts.len() > 1 && before.items != after.items)
        {
            known.sort_unstable();
            let unknown = parts.iter().filter(|part| known.binary_search(&part.hash).is_err());
            cost = cost.min(unknown.map(|part| part.weight).sum::<u64>() + 8);
        }
        let cost = if before.hash == after.hash { 1 } else { cost + u64::from(parts.len() > 1) };
        self.old.truncate(old_start);
        self.new.truncate(new_start);
        (cost, before, after)
    }
}

/// Whether an element is plainly cheaper beside `old` than alone. It is much quicker than an [`Estimator`], since it
/// ignores places, and stops as soon as the rest could not outweigh what has been saved.
#[inline]
pub(super) fn is_plainly_near(old: &Cursor<'_>, new: &Cursor<'_>) -> bool {
    /// About the most that a byte of a tape can cost in a delta, beyond its own code.
    const LOSS_PER_BYTE: i64 = 2;
    const ENOUGH: i64 = 256;
    if !old.is_framed() || !new.is_framed() || new.tape.is_foreign {
        return false;
    }
    let (ours, theirs, table) = (old.tape.bytes, new.tape.bytes, new.tape.table);
    let (mut from, mut to) = (token::varint(ours, old.at()).1, token::varint(theirs, new.at()).1);
    let (old_end, new_end, mut saved) = (old.payload_end(), new.payload_end(), -8);
    while from < old_end && to < new_end && ours[from] == theirs[to] {
        let Some(entry) = table.get(usize::from(theirs[to])) else { break };
        let (before, after, size) = (from + 1, to + 1, entry.head.size);
        match entry.head.last {
            step::FRAME => (from, to) = (token::varint(ours, before).1, token::varint(theirs, after).1),
            step::BIT..=step::CHAR => {
                let (old, new);
                ((old, from), (new, to)) =
                    (token::index_at(ours, before, size), token::index_at(theirs, after, size));
                let weight = entry.leaf.weight(new);
                saved += weight as i64 - cost_of_number(new.wrapping_sub(old), weight) as i64;
            }
            last => {
                (from, to) =
                    (token::payload_end(ours, before, size), token::payload_end(theirs, after, size));
                if last == step::TEXT {
                    saved += if ours[before..from] == theirs[after..to] {
                        7 * (to - after) as i64 - 2
                    } else {
                        -8
                    };
                }
            }
        }
        if saved >= ENOUGH.min(LOSS_PER_BYTE * (new_end - to) as i64) {
            return true;
        }
    }
    let ends = ours[from.min(old_end)..old_end].iter().rev().zip(theirs[to..new_end].iter().rev());
    let shared = ends.take(ENOUGH as usize).take_while(|(old, new)| old == new).count() as i64;
    saved + LOSS_PER_BYTE * shared >= ENOUGH.min(LOSS_PER_BYTE * ((new_end - to) as i64 - shared))
}
