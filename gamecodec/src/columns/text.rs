//! Columns of strings. Each distinct string is stored once, and the column holds ids.

use alloc::{string::String, vec::Vec};
use core::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::stream::invalid;
use crate::error::Result;

/// It follows each string, and UTF-8 never has it.
const END: u8 = 0xFF;

/// Tells strings of up to 16 bytes apart with no call and no other load. A longer one has its hash here.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Key {
    words: (u64, u64),
    len: usize,
}

impl Key {
    #[inline(always)]
    pub(super) fn of(text: &[u8], hasher: &DefaultHashBuilder) -> Self {
        let len = text.len();
        let long = |at: usize| text[at..].first_chunk().map_or(0, |&bytes| u64::from_ne_bytes(bytes));
        let short = |at: usize| text[at..].first_chunk().map_or(0, |&bytes| u32::from_ne_bytes(bytes).into());
        let words = match len {
            17.. => (hasher.hash_one(text), 0),
            8.. => (long(0), long(len - 8)),
            4.. => (short(0), short(len - 4)),
            1.. => (u64::from(text[0]) << 8 | u64::from(text[len / 2]), text[len - 1].into()),
            0 => (0, 0),
        };
        Self { words, len }
    }

    #[inline(always)]
    fn hash(&self, hasher: &DefaultHashBuilder) -> u64 {
        hasher
            .hash_one(u128::from(self.words.0) << 64 | u128::from(self.words.1.wrapping_add(self.len as u64)))
    }
}

struct Entry {
    key: Key,
    /// A group ends before a string would start further on.
    start: u32,
    id: u32,
}

/// An encoder's distinct strings, numbered as they first appear.
#[derive(Default)]
pub(super) struct Interner {
    table: HashTable<Entry>,
    pub(super) joined: Vec<u8>,
}

impl Interner {
    pub(super) fn len(&self) -> usize {
        self.table.len()
    }

    #[inline(always)]
    pub(super) fn find(&self, key: Key, text: &[u8], hasher: &DefaultHashBuilder) -> Option<u32> {
        let is_same =
            |entry: &Entry| entry.key == key && (text.len() <= 16 || self.has_at(entry.start, text));
        self.table.find(key.hash(hasher), is_same).map(|entry| entry.id)
    }

    #[inline(never)]
    fn has_at(&self, start: u32, text: &[u8]) -> bool {
        self.joined[start as usize..].starts_with(text)
    }

    #[inline(never)]
    pub(super) fn add(&mut self, key: Key, text: &[u8], hasher: &DefaultHashBuilder) -> u32 {
        let (start, id) = (self.joined.len() as u32, self.len() as u32);
        if self.len() == self.table.capacity() {
            // Doubling would move each entry twice as often.
            self.table.reserve(3 * self.len().min(1024), |entry| entry.key.hash(hasher));
        }
        self.table.insert_unique(key.hash(hasher), Entry { key, start, id }, |entry| entry.key.hash(hasher));
        self.joined.extend_from_slice(text);
        self.joined.push(END);
        id
    }

    /// Keeps only the first `count` strings.
    pub(super) fn truncate(&mut self, count: u32) {
        for entry in self.table.extract_if(|entry| entry.id >= count) {
            self.joined.truncate(entry.start as usize);
        }
    }
}

/// A decoder's strings.
#[derive(Default)]
pub(super) struct Strings {
    joined: String,
    /// Where each starts, and where one more would.
    starts: Vec<usize>,
}

impl Strings {
    /// Splits what an [`Interner`] joined, which must be `count` strings.
    pub(super) fn split(mut joined: Vec<u8>, count: usize) -> Result<Self> {
        let wrong_count = || invalid("a column's strings do not match its ids");
        let mut starts = Vec::with_capacity(count + 1);
        starts.push(1);
        let (words, rest) = joined.as_chunks();
        let last = core::array::from_fn(|index| rest.get(index).copied().unwrap_or(0));
        for (index, word) in words.iter().chain([&last]).map(|&word| u64::from_le_bytes(word)).enumerate() {
            const ONES: u64 = u64::MAX / 0xFF;
            let mut ends = ((word & (0x7F * ONES)) + ONES) & word & (0x80 * ONES);
            while ends != 0 {
                if starts.len() > count {
                    return Err(wrong_count());
                }
                starts.push(8 * index + ends.trailing_zeros() as usize / 8 + 2);
                ends &= ends - 1;
            }
        }
        if starts.get(count) != Some(&(joined.len() + 1)) {
            return Err(wrong_count());
        }
        // Slicing a string from its start takes another branch, which would be hard to predict.
        joined.reserve_exact(1);
        joined.insert(0, END);
        starts.iter().for_each(|start| joined[start - 1] = 0);
        Ok(Self { joined: String::from_utf8(joined).map_err(|_| invalid("a string is not UTF-8"))?, starts })
    }

    #[inline(always)]
    pub(super) fn get(&self, id: u32) -> &str {
        &self.joined[self.starts[id as usize]..self.starts[id as usize + 1] - 1]
    }
}
