//! All that has been learned, apart from the mixers' weights.
//!
//! The hash maps here are exact, and nothing depends on their order, so their seeds never reach a code.

mod history;
mod slots;

use alloc::vec::Vec;

use hashbrown::HashMap;

pub(super) use self::history::{END, History, Span, Tail};
pub(super) use self::slots::{Slot, Slots};
use super::leaf::LeafKind;
use super::math::{hash_bytes, mix};
use super::plan::Plan;

/// How much of each thing may be remembered.
#[derive(Clone, Copy, Default)]
pub(super) struct Capacity {
    pub(super) sites: usize,
    pub(super) slots: usize,
    /// Bytes of text.
    pub(super) history: usize,
    /// Entries of all dictionaries together.
    pub(super) entries: usize,
    pub(super) recalls: usize,
    /// Whether a full store is emptied to make room, or keeps what it has.
    pub(super) forgets: bool,
}

impl Capacity {
    /// What fits in `bytes` of memory, with room for the mixers, the encoder's tape and a table that is growing.
    pub(super) fn within(bytes: usize) -> Self {
        // The hash maps of entries and recalls hold 7/8 of a power of two.
        let (slots, entries, recalls) = (bytes / 128, bytes / 4096 * 7, bytes / 8192 * 7);
        Self { sites: bytes >> 16, slots, history: bytes / 16, entries, recalls, forgets: true }
    }
}

/// One kind of leaf at one place in the type.
#[derive(Clone)]
pub(super) struct Site {
    /// The hash of its place, with its kind in the low three bits.
    pub(super) key: u64,
    pub(super) plan: Plan,
    /// How many of its leaves a batch has coded.
    pub(super) visits: u64,
    /// Its numbers, or the spans of its strings, in order of first appearance.
    pub(super) dictionary: Vec<u64>,
}

impl Site {
    pub(super) fn new(key: u64) -> Self {
        Self { key, plan: Plan::default_for(kind_of(key)), visits: 0, dictionary: Vec::new() }
    }

    pub(super) fn kind(&self) -> LeafKind {
        kind_of(self.key)
    }
}

fn kind_of(key: u64) -> LeafKind {
    LeafKind::ALL[(key & 7) as usize % LeafKind::ALL.len()]
}

/// A value that came before, and so may come again.
#[derive(Clone, Copy, Default)]
pub(super) struct PastValue {
    /// A number, or the span of a string.
    pub(super) value: u64,
    /// Its place in the dictionary plus one, or zero.
    pub(super) entry: u32,
    /// From 0 to 3: how well it has been repeating.
    pub(super) trust: u8,
}

#[derive(Clone, Default)]
pub(super) struct Knowledge {
    pub(super) capacity: Capacity,
    pub(super) sites: Vec<Site>,
    site_numbers: HashMap<u64, u32>,
    pub(super) slots: Slots,
    pub(super) history: History,
    /// The last value seen with each key.
    pub(super) recalls: HashMap<u32, PastValue>,
    entry_count: usize,
    /// Finds an entry from the hash of its site and its value. A decoder has no use for it.
    entries: HashMap<u32, u32>,
}

impl Knowledge {
    pub(super) fn new(capacity: Capacity) -> Self {
        let index_bits = if capacity.forgets { (capacity.history / 4).ilog2() } else { History::MOST_BITS };
        Self { capacity, history: History::new(Vec::new(), index_bits), ..Self::default() }
    }

    /// The number of a site. One that is unknown gets a number past the last.
    #[inline]
    pub(super) fn find_site(&self, key: u64) -> u32 {
        let known = self.site_numbers.get(&key).or_else(|| self.site_numbers.get(&(key & 7)));
        known.copied().unwrap_or(self.sites.len() as u32 + (key & 7) as u32)
    }

    /// The number of a site, which is added if it is new. When there are too many, the rest share one per kind.
    #[inline]
    pub(super) fn open_site(&mut self, key: u64) -> u32 {
        match self.site_numbers.get(&key) {
            Some(&number) => number,
            None if self.sites.len() < self.capacity.sites || key < 8 => self.add_site(Site::new(key)),
            None => self.open_site(key & 7),
        }
    }

    /// Adds a site whose strings are in the history.
    pub(super) fn add_site(&mut self, site: Site) -> u32 {
        let number = self.sites.len() as u32;
        for (&value, entry) in site.dictionary.iter().zip(1..) {
            let text = (site.kind() == LeafKind::Text).then(|| self.history.get(Span(value)));
            self.entries.insert(entry_key(number, value, text), entry);
        }
        self.site_numbers.insert(site.key, number);
        self.sites.push(site);
        number
    }

    #[inline]
    pub(super) fn dictionary(&self, site: u32) -> &[u64] {
        self.sites.get(site as usize).map_or(&[], |site| &site.dictionary)
    }

    /// The entry of a string, or else of a number. Zero if there is none.
    #[inline]
    pub(super) fn find_entry(&self, site: u32, number: u64, text: Option<&[u8]>) -> u32 {
        let is_same =
            |&value: &u64| text.map_or(value == number, |text| self.history.get(Span(value)) == text);
        let found = self.entries.get(&entry_key(site, number, text)).copied();
        found.filter(|&entry| self.dictionary(site).get(entry as usize - 1).is_some_and(is_same)).unwrap_or(0)
    }

    /// Returns the new entry, or zero if there is no room. It can be found later if `is_indexed`.
    pub(super) fn add_entry(&mut self, site: u32, value: u64, is_indexed: bool) -> u32 {
        if self.entry_count >= self.capacity.entries {
            return 0;
        }
        let owner = &mut self.sites[site as usize];
        owner.dictionary.push(value);
        self.entry_count += 1;
        let entry = owner.dictionary.len() as u32;
        if is_indexed {
            let text = (owner.kind() == LeafKind::Text).then(|| self.history.get(Span(value)));
            self.entries.insert(entry_key(site, value, text), entry);
        }
        entry
    }

    #[inline]
    pub(super) fn remember(&mut self, key: u32, sighting: PastValue) {
        if self.recalls.len() < self.capacity.recalls {
            self.recalls.insert(key, sighting);
        } else if let Some(known) = self.recalls.get_mut(&key) {
            *known = sighting;
        }
    }

    /// Empties the stores that are full. Spans and entries kept elsewhere go stale, alike at both ends.
    #[inline]
    pub(super) fn make_room(&mut self) {
        if !self.capacity.forgets {
            return;
        }
        if self.recalls.len() >= self.capacity.recalls {
            self.recalls.clear();
        }
        if self.entry_count >= self.capacity.entries || self.history.bytes.len() >= self.capacity.history {
            self.sites.iter_mut().for_each(|site| site.dictionary = Vec::new());
            self.entries.clear();
            self.history.clear();
            self.entry_count = 0;
        }
    }
}

#[inline]
fn entry_key(site: u32, number: u64, text: Option<&[u8]>) -> u32 {
    mix(mix(0, site.into()), text.map_or(number, hash_bytes)) as u32
}
