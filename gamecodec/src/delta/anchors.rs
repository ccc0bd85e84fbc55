//! Finds the elements that are unique in two lists and keep their order, as Bram Cohen's patience diff does.

use alloc::{vec, vec::Vec};

use super::cursor::Cursor;
use super::estimate::{Summary, first_part_hash, hash_of_bytes, mix};

/// What makes an element an anchor.
#[derive(Clone, Copy)]
pub(super) enum Mark {
    /// It finds elements that changed as they shifted.
    FirstPart,
    /// All of so many elements from it. Among bytes or flags only a long run is unique.
    Run(usize),
}

pub(super) const MARKS: &[Mark] = &[Mark::FirstPart, Mark::Run(1), Mark::Run(8), Mark::Run(32)];

/// Anchors that are neighbours in both lists: where they start in the old and in the new, and their count.
pub(super) type Stretch = (usize, usize, usize);

/// As many of the marks that each list has once as come in the same order in both.
#[inline]
pub(super) fn of_marks(old: &[u64], new: &[u64]) -> Vec<Stretch> {
    let ascends = |marks: &[u64]| marks.is_sorted_by(|one, next| one < next);
    let mut stretches = Vec::new();
    if !ascends(old) || !ascends(new) {
        let chain = longest_chain(shared(old, new));
        let neighbours = chain.chunk_by(|one, next| (one.0 + 1, one.1 + 1) == *next);
        return neighbours.map(|pairs| (pairs[0].0, pairs[0].1, pairs.len())).collect();
    }
    let (mut used, mut made) = (0, 0);
    while let Some((from, to)) = old.get(used).zip(new.get(made)) {
        let count = old[used..].iter().zip(&new[made..]).take_while(|(old, new)| old == new).count();
        stretches.extend((count > 0).then_some((used, made, count)));
        (used, made) = (used + count + usize::from(from < to), made + count + usize::from(from > to));
    }
    stretches
}

impl Mark {
    #[inline]
    pub(super) fn anchors<'a>(self, old: &[Cursor<'a>], new: &[Cursor<'a>]) -> Vec<Stretch> {
        let by = |marks: &dyn Fn(&[Cursor<'a>]) -> Vec<u64>| of_marks(&marks(old), &marks(new));
        let shorter = old.len().min(new.len());
        match self {
            Self::FirstPart => by(&|list| list.iter().map(first_part_hash).collect()),
            Self::Run(length) if length > shorter => Vec::new(),
            Self::Run(length) => {
                // Bytes are quicker to hash. They find too few if the domains have changed, or the numbers of the tokens.
                if length == 1 && shorter >= 16 && old.iter().chain(new).all(Cursor::is_framed) {
                    let found =
                        by(&|list| list.iter().map(|frame| hash_of_bytes(0, frame.payload())).collect());
                    if 2 * found.iter().map(|stretch| stretch.2).sum::<usize>() > shorter {
                        return found;
                    }
                }
                by(&|list| hashes_of_runs(list, length))
            }
        }
    }
}

/// A rolling hash of each `length` neighbours.
#[inline]
fn hashes_of_runs(list: &[Cursor<'_>], length: usize) -> Vec<u64> {
    const BASE: u64 = 0xD6E8_FEB8_6659_FD93;
    let mut hashes: Vec<u64> = list.iter().map(|element| mix(Summary::of(element).hash, 0)).collect();
    let (mut sum, power) = (0_u64, BASE.wrapping_pow(length as u32 - 1));
    for last in 0..hashes.len() {
        sum = sum.wrapping_mul(BASE).wrapping_add(hashes[last]);
        if let Some(first) = (last + 1).checked_sub(length) {
            let leaving = core::mem::replace(&mut hashes[first], sum);
            sum = sum.wrapping_sub(leaving.wrapping_mul(power));
        }
    }
    hashes.truncate(list.len() + 1 - length);
    hashes
}

/// The positions of the marks that each list has once, in the order of `new`.
#[inline]
fn shared(old: &[u64], new: &[u64]) -> Vec<(usize, usize)> {
    const NONE: u32 = u32::MAX;
    const MANY: u32 = NONE - 1;
    /// Marks that were made to collide are then left out, and cannot take quadratic time.
    const MOST_PROBES: usize = 64;
    let (old, new) = (&old[..old.len().min(MANY as usize)], &new[..new.len().min(MANY as usize)]);
    // A hash table of positions in `new`, and for each of those the position in `old`.
    let mut slots = vec![NONE; (3 * new.len() + 2).next_power_of_two()];
    let (mut partners, mask) = (vec![NONE; new.len()], slots.len() - 1);
    let find = |slots: &[u32], mark: u64| {
        let first = (mix(0, mark) >> (64 - mask.count_ones())) as usize;
        let mut probes = (first..first + MOST_PROBES).map(|slot| slot & mask);
        probes.find(|&slot| new.get(slots[slot] as usize).is_none_or(|&other| other == mark))
    };
    for (position, &mark) in new.iter().enumerate() {
        match find(&slots, mark).map(|slot| &mut slots[slot]) {
            Some(slot @ &mut NONE) => *slot = position as u32,
            Some(&mut first) => (partners[first as usize], partners[position]) = (MANY, MANY),
            None => partners[position] = MANY,
        }
    }
    let mut next = 0;
    for (position, &mark) in old.iter().enumerate() {
        // Most follow the one before.
        let found = match new.get(next) == Some(&mark) {
            true => next,
            false => find(&slots, mark).map_or(NONE, |slot| slots[slot]) as usize,
        };
        if let Some(partner) = partners.get_mut(found) {
            (*partner, next) = (if *partner == NONE { position as u32 } else { MANY }, found + 1);
        }
    }
    let mut pairs = Vec::with_capacity(new.len());
    pairs.extend(
        partners.iter().zip(0..).filter(|(old, _)| **old < MANY).map(|(&old, new)| (old as usize, new)),
    );
    pairs
}

/// As many of the pairs as ascend in both positions.
#[inline]
fn longest_chain(mut shared: Vec<(usize, usize)>) -> Vec<(usize, usize)> {
    if shared.is_sorted_by_key(|pair| pair.0) {
        return shared;
    }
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
