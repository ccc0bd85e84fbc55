//! A growing string of bits, for games that work on the codes of other games.

use alloc::vec::Vec;
use core::{fmt, ops::Range};

use super::{Put, STEP, top};

/// Bits that can be appended, read at any position and cut short.
///
/// Buffers compare as their strings of bits do.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct BitBuffer {
    /// First bit highest. Bits past `len` are zero, and no word lies wholly past it.
    words: Vec<u64>,
    len: u64,
}

#[cfg(feature = "std")]
std::thread_local! {
    /// Several, since the values of a map may be maps.
    static SPARE: core::cell::Cell<Vec<Vec<u64>>> = const { core::cell::Cell::new(Vec::new()) };
}

impl BitBuffer {
    /// Lends `visit` an empty buffer. With `std`, a thread keeps the memory of up to 16, of at most 1 KiB.
    #[inline]
    pub(crate) fn with_spare<R>(visit: impl FnOnce(&mut Self) -> R) -> R {
        #[cfg(feature = "std")]
        {
            let mut spares = SPARE.try_with(core::cell::Cell::take).unwrap_or_default();
            let mut buffer = Self { words: spares.pop().unwrap_or_default(), len: 0 };
            let _ = SPARE.try_with(|cell| cell.set(spares));
            let outcome = visit(&mut buffer);
            let _ = SPARE.try_with(|cell| {
                let mut spares = cell.take();
                if spares.len() < 16 && (1..=128).contains(&buffer.words.capacity()) {
                    buffer.words.clear();
                    spares.push(buffer.words);
                }
                cell.set(spares);
            });
            outcome
        }
        #[cfg(not(feature = "std"))]
        visit(&mut Self::default())
    }

    #[inline]
    pub(crate) fn len(&self) -> u64 {
        self.len
    }

    /// The `count` bits from `position`, at most 63. Bits past the end read as zero.
    #[inline]
    pub(crate) fn get(&self, position: u64, count: u32) -> u64 {
        top(self.word_at(position), count)
    }

    /// The same for 64 bits.
    #[inline]
    pub(crate) fn word_at(&self, position: u64) -> u64 {
        let word = |index: u64| u128::from(self.words.get(index as usize).copied().unwrap_or(0));
        let pair = word(position / 64) << 64 | word(position / 64 + 1);
        (pair << (position % 64) >> 64) as u64
    }

    #[inline]
    pub(crate) fn put_to(&self, out: &mut impl Put) {
        self.put_range_to(0..self.len, out);
    }

    #[inline]
    pub(crate) fn put_range_to(&self, Range { mut start, end }: Range<u64>, out: &mut impl Put) {
        while start < end {
            let count = (end - start).min(STEP.into()) as u32;
            out.put(self.get(start, count), count);
            start += u64::from(count);
        }
    }

    /// Padded with zeros.
    #[inline]
    pub(crate) fn to_bytes(&self) -> Vec<u8> {
        let mut bytes: Vec<u8> = self.words.iter().flat_map(|word| word.to_be_bytes()).collect();
        bytes.truncate(self.len.div_ceil(8) as usize);
        bytes
    }

    /// Keeps the first `len` bits.
    #[inline]
    pub(crate) fn truncate(&mut self, len: u64) {
        self.len = self.len.min(len);
        self.words.truncate(self.len.div_ceil(64) as usize);
        if let Some(last) = self.words.last_mut() {
            *last &= u64::MAX << (self.len.wrapping_neg() % 64);
        }
    }

    #[inline]
    pub(crate) fn count_ones(&self) -> u64 {
        self.words.iter().map(|word| u64::from(word.count_ones())).sum()
    }

    /// The position of the set bit that has `rank` set bits before it.
    #[inline]
    pub(crate) fn find_one(&self, mut rank: u64) -> Option<u64> {
        for (index, mut word) in self.words.iter().copied().enumerate() {
            let ones = u64::from(word.count_ones());
            if rank < ones {
                (0..rank).for_each(|_| word ^= 1 << (word | 1).ilog2());
                return Some(64 * index as u64 + u64::from(word.leading_zeros()));
            }
            rank -= ones;
        }
        None
    }
}

impl fmt::Display for BitBuffer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (0..self.len).try_for_each(|position| write!(f, "{}", self.get(position, 1)))
    }
}

impl Put for BitBuffer {
    #[inline]
    fn put(&mut self, bits: u64, count: u32) {
        let free = (self.len.wrapping_neg() % 64) as u32;
        let placed = u128::from(bits) << (64 + free - count);
        if let Some(last) = self.words.last_mut() {
            *last |= (placed >> 64) as u64;
        }
        if count > free {
            self.words.push(placed as u64);
        }
        self.len += u64::from(count);
    }

    #[inline]
    fn position(&mut self) -> u64 {
        self.len
    }
}

/// Appends the low `len` bytes of `word`, at most 8, with one store.
#[inline(always)]
pub(crate) fn push_low_bytes(bytes: &mut Vec<u8>, word: u64, len: usize) {
    bytes.reserve(8);
    let start = bytes.len();
    // SAFETY: there is room for 8 more bytes, and the length grows by no more than the 8 that are written.
    unsafe {
        bytes.as_mut_ptr().add(start).cast::<[u8; 8]>().write(word.to_le_bytes());
        bytes.set_len(start + len.min(8));
    }
}
