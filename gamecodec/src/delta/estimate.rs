//! About how many bits a delta will take. It only guides the choice of edits, and never decides what they mean.

use alloc::vec::Vec;

use super::cursor::Cursor;
use super::leaf::{Leaf, shared_ends};
use super::token::{self, Token, step};
use crate::bits::Word;
use crate::player::domain::Number;

/// An array of at most so many elements is compared by position, as fields are.
pub(super) const SHORT: usize = 8;

#[inline]
pub(super) fn mix(hash: u64, word: u64) -> u64 {
    (hash.rotate_left(26) ^ word).wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

#[inline]
pub(super) fn hash_of_bytes(seed: u64, bytes: &[u8]) -> u64 {
    let (words, rest) = bytes.as_chunks();
    mix(words.iter().copied().map(u64::from_le_bytes).fold(seed, mix), crate::bits::load_short(rest))
}

/// Of a place or a leaf.
#[derive(Clone, Copy, Default)]
pub(super) struct Summary {
    pub(super) hash: u64,
    /// About how many bits it takes with no base.
    pub(super) weight: u64,
    /// How many places and leaves it holds.
    pub(super) items: u64,
}

#[inline(always)]
fn hash_of_number(number: Number) -> u64 {
    mix(mix(1, number.bits() as u64), (number.bits() >> 64) as u64)
}

/// The hash of an element's [first part](Cursor::first_part).
#[inline(always)]
pub(super) fn first_part_hash(element: &Cursor<'_>) -> u64 {
    // Most often that is a number, and alone in the first token of a frame.
    let (bytes, table) = (element.tape.bytes, element.tape.table);
    if element.is_framed()
        && let start = token::varint(bytes, element.at).1
        && let Some(Token { head, leaf, .. }) = table.get(usize::from(bytes[start]))
        && matches!(head.last, step::BIT..=step::CHAR)
        && let (index, end) = token::index_at(bytes, start + 1, head.size)
        && table.get(usize::from(bytes[end])).is_some_and(|next| next.head.ups + 1 >= head.downs)
    {
        let hash = hash_of_number(leaf.number(index));
        return if head.downs == 2 {
            mix(0, hash)
        } else {
            (1..head.downs).fold(hash, |hash, _| mix(0, hash))
        };
    }
    Summary::of(&element.first_part()).hash
}

impl Summary {
    #[inline]
    pub(super) fn of(cursor: &Cursor<'_>) -> Self {
        const LONG: usize = 4096;
        if !cursor.is_framed() || cursor.payload().len() < LONG {
            return Self::take(&mut { *cursor });
        }
        *cursor.tape.summaries.borrow_mut().entry(cursor.at).or_insert_with(|| Self::take(&mut { *cursor }))
    }

    /// Passes what is left of the current place, and gives `each` its items other than raw bits.
    #[inline(always)]
    fn add_rest(&mut self, cursor: &mut Cursor<'_>, mut each: impl FnMut(Self)) {
        let mut sum = *self;
        while !cursor.is_at_end() {
            if cursor.step() == step::ELEMENT {
                cursor.pass_numbers(|leaf, index, _| {
                    let mut element = Self::default();
                    element.add(Self::of_number(leaf, index));
                    sum.add(element);
                    each(element);
                    true
                });
            }
            let is_raw = cursor.step() == step::RAW;
            let part = if cursor.is_place() { Self::take(cursor) } else { Self::take_leaf(cursor) };
            sum.add(part);
            if !is_raw {
                each(part);
            }
        }
        cursor.leave();
        *self = sum;
    }

    #[inline(always)]
    fn of_number(leaf: &Leaf, index: u128) -> Self {
        Self { hash: hash_of_number(leaf.number(index)), weight: leaf.weight(index), items: 0 }
    }

    /// Passes the item at `cursor`.
    #[inline]
    fn take(cursor: &mut Cursor<'_>) -> Self {
        if !cursor.is_place() {
            return Self::take_leaf(cursor);
        }
        cursor.tape.deeper(|| {
            let mut summary = Self::default();
            cursor.enter();
            summary.add_rest(cursor, |_| {});
            summary
        })
    }

    #[inline(always)]
    fn take_leaf(cursor: &mut Cursor<'_>) -> Self {
        let summary = match cursor.step() {
            kind @ (step::TEXT | step::RAW) => {
                let (count, bytes) = cursor.counted();
                let weight = if kind == step::TEXT { 6 + 7 * count } else { count };
                Self { hash: hash_of_bytes(mix(2, count), bytes), weight, items: 0 }
            }
            _ => Self::of_number(&cursor.leaf(), cursor.index()),
        };
        cursor.advance();
        summary
    }

    #[inline(always)]
    fn add(&mut self, part: Self) {
        let items = self.items + part.items + 1;
        *self = Self { hash: mix(self.hash, part.hash), weight: self.weight + part.weight, items };
    }
}

/// What a number of `weight` bits takes beside one that is `difference` from it.
#[inline(always)]
pub(super) fn cost_of_number(difference: u128, weight: u64) -> u64 {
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
        while !old.is_at_end() && !new.is_at_end() {
            if old.step() == step::RAW {
                before.add(Summary::take(old));
            } else if new.step() == step::RAW {
                after.add(Summary::take(new));
            } else {
                let (part_cost, from, to) = self.compare(old, new);
                cost += part_cost;
                before.add(from);
                after.add(to);
                self.old.push(from.hash);
                self.new.push(to);
            }
        }
        before.add_rest(old, |part| self.old.push(part.hash));
        // A list's elements may have shifted. Aligning them here would take time exponential in the depth.
        let (known, parts) = (&mut self.old[old_start..], &self.new[new_start..]);
        let may_have_shifted = |count: usize, after: &Summary| {
            before.hash != after.hash && (count > SHORT || count > 1 && before.items != after.items)
        };
        if !new.is_at_end() || may_have_shifted(parts.len(), &after) {
            known.sort_unstable();
        }
        let if_unknown =
            |part: &Summary| if known.binary_search(&part.hash).is_err() { part.weight } else { 0 };
        let (mut count, mut unknown) = (parts.len(), 0);
        after.add_rest(new, |part| {
            (count, cost, unknown) = (count + 1, cost + part.weight, unknown + if_unknown(&part));
        });
        if may_have_shifted(count, &after) {
            cost = cost.min(unknown + parts.iter().map(if_unknown).sum::<u64>() + 8);
        }
        let cost = if before.hash == after.hash { 1 } else { cost + u64::from(count > 1) };
        self.old.truncate(old_start);
        self.new.truncate(new_start);
        (cost, before, after)
    }
}

/// About the least that an element costs if it is made from `old`, be that by a change or not. It is much quicker
/// than an [`Estimator`], since it looks only at the first leaves, up to a list or a place that differs in kind.
#[inline]
pub(super) fn least_cost(old: &Cursor<'_>, new: &Cursor<'_>) -> u64 {
    const MOST_TOKENS: usize = 24;
    if !old.is_framed() || !new.is_framed() || new.tape.is_foreign || old.has_same_frame(new) {
        return 0;
    }
    let (ours, theirs, table) = (old.tape.bytes, new.tape.bytes, new.tape.table);
    let (mut from, mut to) = (token::varint(ours, old.at).1, token::varint(theirs, new.at).1);
    let (end, mut cost) = (new.payload_end(), 0);
    for _ in 0..MOST_TOKENS {
        let is_shared = |_: &&Token| to < end && ours[from] == theirs[to];
        let Some(Token { head, leaf, key }) = table.get(usize::from(theirs[to])).filter(is_shared) else {
            break;
        };
        let (before, after) = (from + 1, to + 1);
        (from, to) =
            (token::payload_end(ours, before, head.size), token::payload_end(theirs, after, head.size));
        match head.last {
            _ if (key >> 8) as u8 == step::LENGTH => break,
            step::BIT..=step::CHAR => {
                let (old, new) =
                    (token::index_at(ours, before, head.size).0, token::index_at(theirs, after, head.size).0);
                let difference = leaf.number(new).bits().wrapping_sub(leaf.number(old).bits());
                cost += cost_of_number(difference, leaf.weight(new)).min(leaf.weight(new));
            }
            step::TEXT => {
                let old = &ours[token::varint(ours, before).1..from];
                let new = &theirs[token::varint(theirs, after).1..to];
                let start = old.iter().zip(new).take_while(|(old, new)| old == new).count();
                let end = old.iter().rev().zip(new.iter().rev()).take_while(|(old, new)| old == new).count();
                cost += 7 * new.len().saturating_sub(start + end) as u64;
            }
            _ => {}
        }
    }
    cost
}
