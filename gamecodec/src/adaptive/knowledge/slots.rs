//! The counters of every context, fifteen to a slot.
//!
//! This is a hash map of its own because most of its time is spent waiting for memory. Looking up several keys
//! at once lets those waits overlap.

use alloc::{vec, vec::Vec};
use core::hash::BuildHasher;

use crate::adaptive::mixer::Probability;

/// The counters of up to four answers in a row, as a binary tree whose root is at 1. At 0 is a count of visits.
#[derive(Clone, Copy, Default)]
#[repr(align(16))]
pub(in crate::adaptive) struct Slot(pub(in crate::adaptive) [Probability; 16]);

impl Slot {
    /// The count stops here.
    const MOST_VISITS: Probability = 63;

    fn visits(&self) -> usize {
        self.0[0] as usize
    }
}

/// A key and the position of its slot. An empty cell has the position zero.
type Bucket = (u32, u32);

#[derive(Clone)]
pub(in crate::adaptive) struct Slots {
    /// One that stays blank, then the rest in order of first use, which keeps those of one value together.
    slots: Vec<Slot>,
    /// Probed in a line, and at most half full. Its length is a power of two.
    cells: Vec<Bucket>,
    /// Random, so that no input can crowd the cells. It changes only where a key lies.
    multiplier: u64,
}

impl Default for Slots {
    fn default() -> Self {
        let multiplier = hashbrown::DefaultHashBuilder::default().hash_one(0_u8) | 1;
        Self { slots: vec![Slot::default()], cells: vec![(0, 0); 64], multiplier }
    }
}

impl Slots {
    /// Counts the blank one too.
    pub(in crate::adaptive) fn len(&self) -> usize {
        self.slots.len()
    }

    /// Where the search for a key starts. Keys keep their order as the cells grow, which makes growing quick.
    #[inline(always)]
    fn home(&self, key: u32) -> usize {
        (((u64::from(key).wrapping_mul(self.multiplier) >> 32) * self.cells.len() as u64) >> 32) as usize
    }

    /// The cell that has the key, or else the empty one where it belongs.
    #[inline(always)]
    fn search(&self, key: u32) -> usize {
        let mut at = self.home(key);
        while self.cells[at].1 != 0 && self.cells[at].0 != key {
            at = (at + 1) & (self.cells.len() - 1);
        }
        at
    }

    /// The slots of these keys. A key that has none gives a blank one.
    #[inline(always)]
    pub(in crate::adaptive) fn get<const N: usize>(&self, keys: [u32; N]) -> [Slot; N] {
        let mut cells = [(0, 0); N];
        (0..N).for_each(|index| cells[index] = self.cells[self.home(keys[index])]);
        let mut slots = [Slot::default(); N];
        for (index, (key, position)) in cells.into_iter().enumerate() {
            let is_settled = key == keys[index] || position == 0;
            let position = if is_settled { position } else { self.cells[self.search(keys[index])].1 };
            slots[index] = self.slots[position as usize];
        }
        slots
    }

    /// Lets `change` work on copies of the slots of these keys, and then stores them in order.
    #[inline(always)]
    pub(in crate::adaptive) fn visit<const N: usize>(
        &mut self,
        keys: [u32; N],
        change: impl FnOnce(&mut [Slot; N]),
    ) {
        if 2 * (self.slots.len() + N) > self.cells.len() {
            self.resize(2 * self.cells.len());
        }
        let mut cells = [(0, 0); N];
        (0..N).for_each(|index| cells[index] = self.cells[self.home(keys[index])]);
        let mut slots = [Slot::default(); N];
        for (index, (key, position)) in cells.iter_mut().enumerate() {
            if *key != keys[index] || *position == 0 {
                *position = self.open(keys[index]);
            }
            slots[index] = self.slots[*position as usize];
            slots[index].0[0] = (slots[index].0[0] + 1).min(Slot::MOST_VISITS);
        }
        change(&mut slots);
        (0..N).for_each(|index| self.slots[cells[index].1 as usize] = slots[index]);
    }

    #[inline]
    fn open(&mut self, key: u32) -> u32 {
        let at = self.search(key);
        if self.cells[at].1 == 0 {
            self.cells[at] = (key, self.slots.len() as u32);
            self.slots.push(Slot::default());
        }
        self.cells[at].1
    }

    #[cold]
    fn resize(&mut self, length: usize) {
        let old = core::mem::replace(&mut self.cells, vec![(0, 0); length]);
        old.into_iter().filter(|cell| cell.1 != 0).for_each(|cell| self.place(cell));
    }

    #[inline]
    fn place(&mut self, cell: Bucket) {
        let at = self.search(cell.0);
        self.cells[at] = cell;
    }

    /// Each slot and its key, in order of first use.
    pub(in crate::adaptive) fn iter(&self) -> impl Iterator<Item = (u32, &Slot)> {
        let mut keys = vec![0; self.slots.len()];
        self.cells.iter().for_each(|&(key, position)| keys[position as usize] = key);
        keys.into_iter().zip(&self.slots).skip(1)
    }

    /// Keeps the most visited slots, and among equals the oldest, up to a total `size` of `room`.
    #[cold]
    pub(in crate::adaptive) fn prune(&mut self, mut room: usize, size: impl Fn(&Slot) -> usize) {
        let mut sizes = [0; Slot::MOST_VISITS as usize + 1];
        self.slots[1..].iter().for_each(|slot| sizes[slot.visits()] += size(slot));
        let mut least = sizes.len() - 1;
        while least > 0 && sizes[least] <= room {
            room -= sizes[least];
            least -= 1;
        }
        let keys: Vec<u32> = self.iter().map(|(key, _)| key).collect();
        self.cells.fill((0, 0));
        let mut kept = 1;
        for (key, position) in keys.into_iter().zip(1..) {
            let slot = self.slots[position];
            let fits = slot.visits() == least && size(&slot) <= room;
            room -= if fits { size(&slot) } else { 0 };
            if fits || slot.visits() > least {
                self.slots[kept] = slot;
                self.place((key, kept as u32));
                kept += 1;
            }
        }
        self.slots.truncate(kept);
    }

    /// Gives back the room that no slot uses.
    pub(in crate::adaptive) fn shrink(&mut self) {
        self.slots.shrink_to_fit();
        self.resize((2 * self.slots.len()).next_power_of_two().max(64));
    }

    /// Halves every count of visits, so that contexts which have stopped coming give way to new ones.
    pub(in crate::adaptive) fn age(&mut self) {
        self.slots.iter_mut().for_each(|slot| slot.0[0] /= 2);
    }
}
