//! Where a file's blocks of records start.

use alloc::vec::Vec;

use super::block::Position;
use crate::codec::{from_slice, to_extend};
use crate::error::Result;

/// The first bytes of a block that holds an index.
pub(super) const TAG: [u8; 4] = *b"\x89IDX";

/// At this count, every other entry is dropped. So they take at most 1.5 MiB, however many blocks there are.
const MOST_ENTRIES: usize = 1 << 16;

/// A reader ignores a longer index. An entry's code is shorter than 32 bytes.
pub(super) const LONGEST: u32 = 4 << 20;

/// The counts of blocks and of their bodies' bytes, and how far each position is from the one before.
type Stored = (u64, u64, Vec<(u64, u64, u64)>);

#[derive(Clone, Debug, Default)]
pub(super) struct Index {
    /// The start of each block of records whose number has this many low bits of zero.
    pub(super) entries: Vec<Position>,
    halvings: u32,
    /// The place after the last block of records.
    pub(super) end: Position,
    pub(super) blocks: u64,
    /// The sum of their lengths.
    pub(super) code_bytes: u64,
}

impl Index {
    /// Notes the block at `at`, unless it has no records or is noted already.
    pub(super) fn add(&mut self, at: Position, count: u32, length: u32) {
        if count == 0 || at.offset < self.end.offset {
            return;
        }
        if self.blocks.trailing_zeros() >= self.halvings {
            if self.entries.len() >= MOST_ENTRIES {
                let mut numbers = 0..;
                self.entries.retain(|_| numbers.next().is_some_and(|number| number % 2 == 0));
                self.halvings += 1;
            }
            self.entries.push(at);
        }
        self.end = at.after(count, length);
        self.blocks += 1;
        self.code_bytes += u64::from(length);
    }

    /// The last known place that is not after the record `number`.
    pub(super) fn before(&self, number: u64) -> Position {
        let earlier = &self.entries[..self.entries.partition_point(|entry| entry.records <= number)];
        earlier.last().copied().filter(|_| number < self.end.records).unwrap_or(self.end)
    }

    pub(super) fn to_body(&self) -> Result<Vec<u8>> {
        let mut previous = Position::default();
        let gaps = self.entries.iter().chain([&self.end]).map(|&at| {
            let from = core::mem::replace(&mut previous, at);
            (at.offset - from.offset, at.records - from.records, at.envelope - from.envelope)
        });
        let mut body = Vec::from(TAG);
        to_extend::<Stored>(&(self.blocks, self.code_bytes, gaps.collect()), &mut body)?;
        body.extend((body.len() as u32 + 4).to_be_bytes());
        Ok(body)
    }

    /// The index in the block at `offset`, unless it is none or cannot be true.
    pub(super) fn from_body(body: &[u8], offset: u64) -> Option<Self> {
        let (code, _length) = body.strip_prefix(&TAG)?.split_last_chunk::<4>()?;
        let (blocks, code_bytes, gaps): Stored = from_slice(code).ok()?;
        let (mut at, mut entries) = (Position::default(), Vec::with_capacity(gaps.len()));
        let sum = |base: u64, gap: u64, most: u64| base.checked_add(gap).filter(|&sum| sum <= most);
        for (bytes, records, envelope) in gaps {
            at.offset = sum(at.offset, bytes, offset)?;
            at.records = sum(at.records, records, i64::MAX as u64)?;
            at.envelope = sum(at.envelope, envelope, at.offset)?;
            entries.push(at);
        }
        let is_sound = entries.first()?.records == 0 && blocks.max(code_bytes) <= offset;
        entries.pop().filter(|_| is_sound).map(|end| Self { entries, halvings: 0, end, blocks, code_bytes })
    }
}
