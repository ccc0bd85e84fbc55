//! Columns of strings. Each distinct string is stored once, and the column holds ids.

use alloc::{string::String, vec::Vec};
use core::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::stream::invalid;
use crate::error::Result;

/// It follows each string, and UTF-8 never has it.
const END: u8 = 0xFF;

/// A string up to this long is told from all others by its [`Key`].
const SHORT: usize = 16;

/// The length and both ends of a string, which are compared with no call and no other load.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Key {
    ends: (u64, u64),
    len: usize,
}

impl Key {
    #[inline(always)]
    fn of(text: &[u8]) -> Self {
        let len = text.len();
        let long = |at: usize| text[at..].first_chunk().map_or(0, |&bytes| u64::from_ne_bytes(bytes));
        let short = |at: usize| text[at..].first_chunk().map_or(0, |&bytes| u32::from_ne_bytes(bytes).into());
        let ends = match len {
            8.. => (long(0), long(len - 8)),
            4.. => (short(0), short(len - 4)),
            1.. => (u64::from(text[0]) << 8 | u64::from(text[len / 2]), text[len - 1].into()),
            0 => (0, 0),
        };
        Self { ends, len }
    }
}

#[derive(Clone, Copy)]
struct Entry {
    key: Key,
    /// A group ends before a string would start further on.
    start: u32,
    id: u32,
    hash: u64,
}

impl Entry {
    #[inline(always)]
    fn is(&self, key: Key, text: &[u8], joined: &[u8]) -> bool {
        self.key == key && (key.len <= SHORT || joined[self.start as usize..].starts_with(text))
    }
}

/// An encoder's distinct strings, numbered as they first appear.
#[derive(Default)]
pub(super) struct Interner {
    table: HashTable<Entry>,
    /// Many columns repeat their last string, which then needs no hash.
    last: Option<Entry>,
    pub(super) joined: Vec<u8>,
}

impl Interner {
    pub(super) fn len(&self) -> usize {
        self.table.len()
    }

    /// The id of `text`, which is added if it is new.
    #[inline(always)]
    pub(super) fn id(&mut self, text: &[u8], hasher: &DefaultHashBuilder) -> u32 {
        let key = Key::of(text);
        if let Some(last) = self.last.as_ref().filter(|last| last.is(key, text, &self.joined)) {
            return last.id;
        }
        let hash = match key {
            Key { ends, len: len @ ..=SHORT } => {
                hasher.hash_one(u128::from(ends.0) << 64 | u128::from(ends.1.wrapping_add(len as u64)))
            }
            _ => hasher.hash_one(text),
        };
        match self.table.find(hash, |entry| entry.is(key, text, &self.joined)) {
            Some(&entry) => self.last.insert(entry).id,
            None => self.add(text, hash),
        }
    }

    #[inline(never)]
    fn add(&mut self, text: &[u8], hash: u64) -> u32 {
        let entry =
            Entry { key: Key::of(text), start: self.joined.len() as u32, id: self.len() as u32, hash };
        if self.len() == self.table.capacity() {
            // Doubling would move each entry twice as often.
            self.table.reserve(3 * self.len().min(1024), |entry| entry.hash);
        }
        self.table.insert_unique(hash, entry, |entry| entry.hash);
        self.joined.extend_from_slice(text);
        self.joined.push(END);
        self.last.insert(entry).id
    }

    /// Keeps only the first `count` strings.
    pub(super) fn truncate(&mut self, count: u32) {
        self.last = None;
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
