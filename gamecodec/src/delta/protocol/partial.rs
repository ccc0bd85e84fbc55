//! States between the last one sent and the latest, for when the whole difference does not fit in a packet.
//!
//! Such a state is the latest, except that some entries are as in the last one sent. So an entry never goes back,
//! whichever packets arrive.

use alloc::collections::BTreeMap;
use alloc::{vec, vec::Vec};
use core::fmt;

use crate::delta::anchors::Mark;
use crate::delta::cursor::Cursor;
use crate::delta::estimate::{first_part_hash, hash_of_bytes, mix};
use crate::delta::record::Recorder;
use crate::delta::replay::replay;
use crate::delta::tape::Tape;
use crate::delta::token::{Token, step};
use crate::error::Result;
use crate::game::{Game, GameCodec, Plain};
use crate::limits::Limits;
use crate::player::domain::Number;

/// After so many packets an entry goes first, whatever its priority.
const LONGEST_WAIT: u32 = 64;

/// An entry of a map, or an element of a list or set, that waits to be sent. [`Sender::send_by`](super::Sender::send_by)
/// asks for its priority.
///
/// Entries are those of the collections that are in no other. A list's elements count only if they have at least 8
/// bytes or own memory, and are not primitive numbers. An entry is sent whole or not at all.
pub struct Entry<'a> {
    element: &'a Cursor<'a>,
    collection: usize,
    index: usize,
}

impl Entry<'_> {
    /// Which of the state's collections it is in, from 0 in the order of their fields.
    #[inline]
    pub fn collection(&self) -> usize {
        self.collection
    }

    /// Its position there. A map is in the order of its code, which for integer keys is ascending.
    #[inline]
    pub fn index(&self) -> usize {
        self.index
    }

    /// A map's key, or the first field of a list's element. An integer may be read as any type that holds it.
    ///
    /// # Errors
    /// [`Invalid`](crate::ErrorKind::Invalid) if it is not a `K`.
    pub fn key<K: GameCodec>(&self) -> Result<K> {
        self.key_with(&Plain)
    }

    /// As [`key`](Self::key), for one that has a game of its own.
    ///
    /// # Errors
    /// As for [`key`](Self::key).
    pub fn key_with<K>(&self, game: &impl Game<K>) -> Result<K> {
        replay(self.element.first_part(), game, Limits::new(), false)
    }
}

impl fmt::Debug for Entry<'_> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Entry")
            .field("collection", &self.collection)
            .field("index", &self.index)
            .finish_non_exhaustive()
    }
}

/// For the id of each entry that waits: the sum of its priorities, and for how many packets.
pub(super) type Waiting = BTreeMap<u64, (f64, u32)>;

/// A collection that is in no other, and whose elements have frames.
struct Collection<'a> {
    /// A hash of the steps that lead to it.
    path: u64,
    position: usize,
    length: Cursor<'a>,
    elements: Vec<Cursor<'a>>,
    end: Cursor<'a>,
}

#[inline]
fn collections<'a>(tape: &'a Tape<'a>) -> Vec<Collection<'a>> {
    // For each open place, the hash of its path and how many unframed elements it has had.
    let (mut cursor, mut paths, mut found, mut count) = (tape.start(), vec![(0, 0)], Vec::new(), 0);
    while let Some((path, passed)) = paths.last_mut().filter(|_| cursor.step() != step::END) {
        if cursor.step() == step::LENGTH {
            let (mut length, mut elements) = (cursor, Vec::new());
            length.enter();
            cursor.pass();
            while cursor.find_element() {
                elements.extend(cursor.is_framed().then_some(cursor));
                cursor.pass();
            }
            let is_count = length.step() == step::INTEGER && length.speaks_for_itself();
            if is_count && length.leaf().number(length.index()) == Number::from(elements.len() as u128) {
                found.push(Collection { path: *path, position: count, length, elements, end: cursor });
            }
            count += 1;
        } else if cursor.is_place() {
            let (kind, index) = cursor.kind();
            *passed += u64::from(kind == step::ELEMENT);
            let path = mix(mix(*path, kind.into()), *passed + u64::from(index));
            paths.push((path, 0));
            cursor.enter();
        } else {
            paths.truncate(paths.len() - usize::from(cursor.step() == step::LEAVE));
            cursor.advance();
        }
    }
    found
}

/// An entry as it was last sent and as it is.
struct Slot<'a> {
    old: Option<Cursor<'a>>,
    new: Option<Cursor<'a>>,
    /// How many entries must be sent for this one to be.
    rank: usize,
}

/// The entries that differ, in the order in which they are to be sent.
pub(super) struct Plan<'a> {
    start: Cursor<'a>,
    collections: Vec<(Collection<'a>, Vec<Slot<'a>>)>,
    /// The id of each entry, its id once it has been sent, and the sum of its priorities.
    queue: Vec<((u64, u64), f64)>,
}

/// The positions of the same entries in the two, and of those that only one has.
#[inline]
fn pairs<'a>(old: &[Cursor<'a>], new: &[Cursor<'a>], is_map: bool) -> Vec<(Option<usize>, Option<usize>)> {
    let (mut pairs, mut used, mut made) = (Vec::with_capacity(new.len()), 0, 0);
    for (at_old, at_new, count) in
        Mark::FirstPart.anchors(old, new).into_iter().chain([(old.len(), new.len(), 0)])
    {
        let shared = if is_map { 0 } else { (at_old - used).min(at_new - made) };
        pairs.extend((0..shared).map(|offset| (Some(used + offset), Some(made + offset))));
        pairs.extend((used + shared..at_old).map(|used| (Some(used), None)));
        pairs.extend((made + shared..at_new).map(|made| (None, Some(made))));
        pairs.extend((0..count).map(|offset| (Some(at_old + offset), Some(at_new + offset))));
        (used, made) = (at_old + count, at_new + count);
    }
    pairs
}

impl<'a> Plan<'a> {
    /// Adds this packet's priorities to `waiting`. `None` if no entry differs.
    #[inline]
    pub(super) fn new(
        last: Option<&'a Tape<'a>>,
        state: &'a Tape<'a>,
        waiting: &mut Waiting,
        priority: &mut dyn FnMut(&Entry<'_>) -> f32,
    ) -> Option<Self> {
        let (sent, before) = (last.map_or(Vec::new(), collections), core::mem::take(waiting));
        let (mut all, mut queue) = (Vec::new(), Vec::new());
        for collection in collections(state) {
            let old =
                sent.iter().find(|old| old.path == collection.path).map_or(&[][..], |old| &old.elements);
            let new = &collection.elements;
            let is_map = new.first().is_some_and(|entry| entry.first_part().step() == step::KEY);
            let (mut slots, mut repeats) = (Vec::new(), BTreeMap::new());
            for (used, made) in pairs(old, new, is_map) {
                let (old, new) = (used.map(|used| &old[used]), made.map(|made| &new[made]));
                slots.push(Slot { old: old.copied(), new: new.copied(), rank: 0 });
                if old.zip(new).is_some_and(|(old, new)| old.is_same(new)) {
                    continue;
                }
                // An id must last while its entry waits. In a list only what was sent stays the same for that long.
                let id_after = |sent: Option<&Cursor<'_>>| match new.filter(|_| is_map) {
                    Some(new) => mix(collection.path, first_part_hash(new)),
                    None => {
                        sent.map_or(collection.path, |sent| hash_of_bytes(collection.path, sent.payload()))
                    }
                };
                let (id, next_id) = (id_after(old), mix(id_after(new), 0));
                let id = mix(id, *repeats.entry(id).and_modify(|count| *count += 1).or_insert(0));
                let (sum, waited) = before.get(&id).copied().unwrap_or_default();
                let entry = new.zip(made).map(|(element, index)| Entry {
                    element,
                    collection: collection.position,
                    index,
                });
                #[allow(clippy::manual_clamp, reason = "`clamp` lets NaN through")]
                let sum = entry
                    .map_or(f64::INFINITY, |entry| sum + f64::from(priority(&entry).max(0.0).min(f32::MAX)));
                waiting.insert(id, (sum, waited.saturating_add(1)));
                queue.push((sum, waited, (id, next_id), all.len(), slots.len() - 1));
            }
            all.push((collection, slots));
        }
        queue.sort_by(|a, b| b.0.total_cmp(&a.0).then(b.1.cmp(&a.1)));
        let removals = queue.partition_point(|entry| entry.0.is_infinite());
        let changes = &mut queue[removals..];
        if let Some(oldest) = (0..changes.len()).rev().max_by_key(|&position| changes[position].1)
            && changes[oldest].1 >= LONGEST_WAIT
        {
            changes[..=oldest].rotate_right(1);
        }
        for (&(.., collection, slot), rank) in queue.iter().zip(1..) {
            all[collection].1[slot].rank = rank;
        }
        let queue: Vec<_> = queue.into_iter().map(|entry| (entry.2, entry.0)).collect();
        (!queue.is_empty()).then(|| Self { start: state.start(), collections: all, queue })
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.queue.len()
    }

    /// The tape in which the first `count` entries are up to date. `None` if a collection cannot have that length.
    #[inline]
    pub(super) fn mix(&self, count: usize, table: Vec<Token>) -> Option<(Vec<u8>, Vec<Token>)> {
        let (mut recorder, mut cursor) =
            (<Recorder>::new(table, self.start.tape.bytes.len(), None), self.start);
        for (Collection { length, end, .. }, slots) in &self.collections {
            while (cursor.at, cursor.step()) != (length.at, length.step()) {
                recorder.copy_step(&mut cursor).ok()?;
            }
            let mut entries =
                slots.iter().filter_map(|slot| if slot.rank <= count { slot.new } else { slot.old });
            let len = Number::from(entries.clone().count() as u128);
            recorder.leaf(length.leaf(), length.leaf().index_of(len)?).ok()?;
            recorder.step(step::LEAVE);
            entries.try_for_each(|mut entry| recorder.copy_step(&mut entry)).ok()?;
            cursor = *end;
        }
        while cursor.step() != step::END {
            recorder.copy_step(&mut cursor).ok()?;
        }
        Some(recorder.finish())
    }

    /// The first `count` entries were sent. Each pays the sum that was just too small, and keeps as much again of the
    /// rest. To lose it all would round each wait up to whole packets, at the cost of the high priorities.
    #[inline]
    pub(super) fn note_sent(&self, count: usize, waiting: &mut Waiting) {
        let (sent, left) = self.queue.split_at(count);
        sent.iter().for_each(|((id, _), _)| _ = waiting.remove(id));
        let price = left.first().map_or(0.0, |&(_, sum)| sum);
        for &((_, id), sum) in sent.iter().filter(|(_, sum)| sum.is_finite() && *sum > price) {
            waiting.entry(id).or_insert(((sum - price).min(price), 0));
        }
    }
}
