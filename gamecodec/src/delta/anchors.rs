//! Finds the elements that are unique in two lists and keep their order, as Bram Cohen's patience diff does.

use alloc::{vec, vec::Vec};

use super::estimate::{hash_of_bytes, mix};
use super::item::Item;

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
        // `shared` makes a table of its second list, which should not be far the longer.
        if 2 * old.len() >= new.len() {
            return longest_chain(shared(old, new));
        }
        return longest_chain(
            shared(new, old).into_iter().map(|(new, old, count)| (old, new, count)).collect(),
        );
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
    pub(super) fn anchors<E: Item>(self, old: &[E], new: &[E]) -> Vec<Stretch> {
        let by = |marks: &dyn Fn(&[E]) -> Vec<u64>| of_marks(&marks(old), &marks(new));
        let shorter = old.len().min(new.len());
        match self {
            Self::FirstPart => by(&|list| list.iter().map(E::mark).collect()),
            Self::Run(length) if length > shorter => Vec::new(),
            Self::Run(length) => {
                // Bytes are quicker to hash. They find too few if the domains have changed, or the numbers of the tokens.
                if length == 1 && shorter >= 16 && old.iter().chain(new).all(|item| item.frame().is_some()) {
                    let found = by(&|list| {
                        list.iter().filter_map(E::frame).map(|frame| hash_of_bytes(0, frame)).collect()
                    });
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
fn hashes_of_runs(list: &[impl Item], length: usize) -> Vec<u64> {
    const BASE: u64 = 0xD6E8_FEB8_6659_FD93;
    let mut hashes: Vec<u64> = list.iter().map(|element| mix(element.summary().hash, 0)).collect();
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

/// The marks that each list has once, in the order of `new`.
#[inline]
fn shared(old: &[u64], new: &[u64]) -> Vec<Stretch> {
    const NONE: u32 = u32::MAX;
    const MANY: u32 = NONE - 1;
    /// Marks that were made to collide are then left out, and cannot take quadratic time.
    const MOST_PROBES: usize = 64;
    /// About how many slots fit in a core's own cache.
    const CACHED: usize = 1 << 16;
    /// Many marks are looked up among a few more quickly if most slots are free.
    const SPARSE: usize = 256;
    const BATCH: usize = 256;
    let (old, new) = (&old[..old.len().min(MANY as usize)], &new[..new.len().min(MANY as usize)]);
    // A hash table of positions in `new`, and for each of those the position in `old`. A slot's spare bits have more
    // of the hash, so that a probe seldom has to read `new`.
    let mut slots = vec![NONE; (2 * new.len() + 2).max(old.len().min(SPARSE)).next_power_of_two()];
    let (mut partners, mask) = (vec![NONE; new.len()], slots.len() - 1);
    let (shift, spare) = (64 - mask.count_ones(), !(mask >> 1) as u32);
    let first = |mark: u64| (mix(0, mark) >> shift) as usize;
    let tag = |mark: u64| (mix(0, mark) >> 8) as u32 & spare;
    // Loads that decide nothing overlap their cache misses, which probes cannot.
    let prefetch = |slots: &[u32], marks: &[u64], position: usize| {
        if mask > CACHED && position.is_multiple_of(BATCH) {
            let batch = marks[position..].iter().take(BATCH);
            core::hint::black_box(batch.fold(0, |all, &mark| all ^ slots[first(mark)]));
        }
    };
    // The slot of a mark, and the position in it unless it is free.
    let find = |slots: &[u32], mark: u64| {
        (0..MOST_PROBES).map(|probe| (first(mark) + probe) & mask).find_map(|slot| match slots[slot] {
            NONE => Some((slot, None)),
            entry => {
                let position = (entry ^ tag(mark)) as usize;
                (new.get(position) == Some(&mark)).then_some((slot, Some(position)))
            }
        })
    };
    for (position, &mark) in new.iter().enumerate() {
        prefetch(&slots, new, position);
        match find(&slots, mark) {
            Some((slot, None)) => slots[slot] = position as u32 | tag(mark),
            Some((_, Some(first))) => (partners[first], partners[position]) = (MANY, MANY),
            None => partners[position] = MANY,
        }
    }
    let mut next = 0;
    for (position, &mark) in old.iter().enumerate() {
        // Most follow the one before.
        let found = match new.get(next) == Some(&mark) {
            true => next,
            false => {
                prefetch(&slots, old, position);
                find(&slots, mark).and_then(|(_, position)| position).unwrap_or(usize::MAX)
            }
        };
        if let Some(partner) = partners.get_mut(found) {
            (*partner, next) = (if *partner == NONE { position as u32 } else { MANY }, found + 1);
        }
    }
    let mut stretches = Vec::<Stretch>::new();
    for (made, &used) in partners.iter().enumerate().filter(|(_, used)| **used < MANY) {
        match stretches.last_mut() {
            Some((old, new, count)) if (*old + *count, *new + *count) == (used as usize, made) => *count += 1,
            _ => stretches.push((used as usize, made, 1)),
        }
    }
    stretches
}

/// The stretches that ascend in both positions and have the most anchors.
#[inline]
fn longest_chain(mut shared: Vec<Stretch>) -> Vec<Stretch> {
    shared.sort_unstable();
    if shared.is_sorted_by_key(|stretch| stretch.1) {
        return shared;
    }
    // `ends[n]` has anchor `n` of the best chain of `n + 1` so far, and `before` links each stretch to the one it follows.
    let (mut ends, mut before) = (Vec::<u32>::new(), Vec::with_capacity(shared.len()));
    for (&(_, at, count), index) in shared.iter().zip(0..) {
        let length = ends.partition_point(|&end| shared[end as usize].1 < at);
        before.push(length.checked_sub(1).map(|shorter| ends[shorter]));
        ends.resize(ends.len().max(length + count), index);
        ends[length..length + count].fill(index);
    }
    let mut chain: Vec<_> = core::iter::successors(ends.last().copied(), |&index| before[index as usize])
        .map(|index| shared[index as usize])
        .collect();
    chain.reverse();
    chain
}
