//! Searching damaged bytes for the blocks that they hold.

use alloc::collections::BinaryHeap;
use core::cmp::Reverse;
use std::io::{self, BufReader, Bytes, Read, Seek};

use crc32fast::Hasher;

use super::block::{self, HEAD, MOST_RECORDS};
use super::input::Input;

/// A block that a [`Scan`] has found.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Found {
    /// Where it lies.
    pub(super) position: u64,
    /// Where it was written.
    pub(super) offset: u64,
}

impl Found {
    /// How far it has moved.
    pub(super) fn shift(self) -> i64 {
        self.position.wrapping_sub(self.offset) as i64
    }
}

/// The blocks that were written after an unsound one: each head that is sound where it lies, and each whole block
/// that has moved, as its end is reached.
///
/// A block that was written at an offset inside the unsound one is taken for part of a record, which may itself
/// hold a file.
///
/// A CRC can be run backwards, so a head tells at which offset it was written. The body's checksum then says whether it
/// really is a head. One running CRC serves every candidate, so the input is read once.
pub(super) struct Scan<'a, R> {
    bytes: Bytes<BufReader<&'a mut Input<R>>>,
    start: Found,
    read_to: u64,
    end: u64,
    /// The last 16 bytes, which may be a head and the first 4 bytes after it.
    window: u128,
    /// Covers what has been read, but for the last 4 bytes.
    running: Hasher,
    /// Where each candidate ends, and how its checksum differs from the running one there.
    candidates: BinaryHeap<Reverse<(u64, u32, Found)>>,
    least_offset: u64,
}

impl<'a, R: Read + Seek> Scan<'a, R> {
    /// The unsound block is at `start`.
    pub(super) fn new(input: &'a mut Input<R>, start: Found) -> io::Result<Self> {
        let end = input.length()?;
        input.go_to(start.position)?;
        Ok(Self {
            bytes: BufReader::new(input).bytes(),
            start,
            read_to: start.position,
            end,
            window: 0,
            running: Hasher::new(),
            candidates: BinaryHeap::new(),
            least_offset: start.offset,
        })
    }

    /// The next block, unless there is none before the input's end or before `limit`.
    pub(super) fn next(&mut self, limit: u64) -> io::Result<Option<Found>> {
        loop {
            while let Some(&Reverse((_, difference, found))) =
                self.candidates.peek().filter(|next| next.0.0 == self.read_to)
            {
                self.candidates.pop();
                if self.running.clone().finalize() ^ difference == self.window as u32 {
                    return Ok(Some(found));
                }
            }
            if self.read_to >= limit {
                return Ok(None);
            }
            let Some(byte) = self.bytes.next() else { return Ok(None) };
            self.window = self.window << 8 | u128::from(byte?);
            self.read_to += 1;
            self.running.update(&[(self.window >> 32) as u8]);
            if let Some(found) = self.try_head() {
                return Ok(Some(found));
            }
        }
    }

    /// Returns the head in the window if it has not moved, or else notes it as a candidate.
    fn try_head(&mut self) -> Option<Found> {
        let passed =
            (self.read_to - self.start.position).checked_sub(block::size(0)).filter(|_| self.window != 0)?;
        let (position, unmoved) = (self.start.position + passed, self.start.offset + passed);
        let (bytes, count, length) =
            (self.window.to_be_bytes(), (self.window >> 96) as u32, (self.window >> 64) as u32);
        if block::parse_head(unmoved, &bytes[..HEAD]).is_some() {
            if passed > 0 {
                return Some(Found { position, offset: unmoved });
            }
            self.least_offset += block::size(length);
        } else if count <= MOST_RECORDS && self.read_to + u64::from(length) <= self.end {
            let (offset, offset_sum) = written_at(&bytes, unmoved);
            if offset >= self.least_offset {
                let difference = shift(offset_sum ^ self.running.clone().finalize(), length);
                let found = Found { position, offset };
                self.candidates.push(Reverse((self.read_to + u64::from(length), difference, found)));
            }
        }
        None
    }
}

/// The offset at which the head in `bytes` would be sound, and that offset's CRC. Its high half is `near`'s.
pub(super) fn written_at(bytes: &[u8; 16], near: u64) -> (u64, u32) {
    let word = |at: usize| u32::from_le_bytes([bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]]);
    let after_offset = unwind(unwind(!word(8).swap_bytes()) ^ word(4)) ^ word(0);
    let after_high = !crc32fast::hash(&near.to_be_bytes()[..4]);
    let low = (unwind(after_offset) ^ after_high).swap_bytes();
    (near >> 32 << 32 | u64::from(low), !after_offset)
}

/// Runs a CRC's register back over 4 bytes.
fn unwind(register: u32) -> u32 {
    (0..4).fold(register, |register, _| unwind_byte(register))
}

pub(super) fn unwind_byte(register: u32) -> u32 {
    const POLYNOMIAL: u32 = 0xEDB8_8320;
    (0..8).fold(register, |bits, _| if bits >> 31 == 1 { (bits ^ POLYNOMIAL) << 1 | 1 } else { bits << 1 })
}

/// What a `difference` between two CRCs becomes when both go on over the same `length` bytes.
fn shift(difference: u32, length: u32) -> u32 {
    let mut hasher = Hasher::new_with_initial(difference);
    hasher.combine(&Hasher::new_with_initial_len(0, length.into()));
    hasher.finalize()
}
