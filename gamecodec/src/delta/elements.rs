//! The elements of a list in a tape, by position.

use alloc::vec::Vec;
use core::ops::Range;

use super::compare::shared_len;
use super::cursor::Cursor;
use super::estimate::first_part_hash;
use super::item::Scalar;
use super::leaf::Leaf;
use super::tape::Tape;
use super::token::{self, size, step};

/// It is generic as a [`Differ`](super::diff::Differ) is.
pub(super) struct Elements<'a, const GENERIC: bool = true> {
    tape: &'a Tape<'a>,
    /// Eight times where each one's token starts, plus how many of its steps follow the element's.
    starts: Vec<u64>,
    /// So many numbers of one size follow the last of those, each `stride` further on.
    more: usize,
    stride: u64,
}

impl<'a, const GENERIC: bool> Elements<'a, GENERIC> {
    #[inline]
    pub(super) fn with_capacity(tape: &'a Tape<'a>, count: usize) -> Self {
        Self { tape, starts: Vec::with_capacity(count), more: 0, stride: 0 }
    }

    /// Adds the elements that `cursor` is at, up to any raw bits, and passes them.
    #[inline(never)]
    pub(super) fn take(&mut self, cursor: &mut Cursor<'a>) {
        let (&Tape { bytes, table, .. }, mut starts) = (self.tape, core::mem::take(&mut self.starts));
        while cursor.is_element() {
            if self.more > 0 {
                let last = starts[starts.len() - 1];
                starts.extend((1..=core::mem::take(&mut self.more) as u64).map(|n| last + n * self.stride));
            }
            if cursor.size == size::NUMBER {
                // One step, the number's, follows the element's.
                cursor.pass_numbers(|_, _, start| {
                    starts.push(8 * start as u64 + 1);
                    true
                });
            }
            starts.push(8 * cursor.token_start() as u64 + u64::from((cursor.steps | 1).ilog2() / 8));
            self.stride = 8 * (1 + u64::from(cursor.size));
            cursor.pass_numbers(|_, _, _| {
                self.more += 1;
                true
            });
            // All frames but the first have one token, which need not be looked up again.
            if table.get(usize::from(cursor.token)).is_some_and(|token| token.key == step::FRAME.into()) {
                let Cursor { mut at, token, .. } = *cursor;
                while let end = token::payload_end(bytes, at, size::BYTES)
                    && bytes[end] == token
                {
                    starts.push(8 * end as u64);
                    at = end + 1;
                }
                cursor.at = at;
            }
            cursor.pass();
        }
        self.starts = starts;
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.starts.len() + self.more
    }

    #[inline(always)]
    fn entry(&self, position: usize) -> u64 {
        self.starts.get(position).copied().unwrap_or_else(|| {
            let last = self.starts.len() - 1;
            self.starts[last] + (position - last) as u64 * self.stride
        })
    }

    #[inline(always)]
    fn start(&self, position: usize) -> usize {
        (self.entry(position) / 8) as usize
    }

    #[inline(always)]
    pub(super) fn get(&self, position: usize) -> Cursor<'a> {
        let mut cursor = self.tape.token_at(self.start(position));
        cursor.steps >>= ((cursor.steps | 1).ilog2() & 56) - 8 * (self.entry(position) % 8) as u32;
        cursor
    }

    #[inline]
    pub(super) fn cursors(&self, positions: Range<usize>) -> Vec<Cursor<'a>> {
        positions.map(|position| self.get(position)).collect()
    }

    /// The elements, if each is one small answer to this `leaf`.
    #[inline]
    pub(super) fn scalars(&self, leaf: &Leaf) -> Option<Vec<Scalar>> {
        let mut scalars = Vec::new();
        while scalars.len() < self.len() {
            let mut cursor = self.get(scalars.len());
            cursor.enter();
            if !matches!(cursor.step(), step::BIT..=step::CHAR) || !cursor.leaf().is(leaf) {
                return None;
            }
            scalars.reserve_exact(self.len() - scalars.len());
            cursor.pass_numbers(|leaf, index, _| {
                Scalar::new(leaf, index).map(|one| scalars.push(one)).is_some()
            });
            scalars.push(Scalar::new(leaf, cursor.index()).filter(|_| cursor.speaks_for_itself())?);
        }
        Some(scalars)
    }

    /// How many from `used` have the bytes of those from `made` in `new`, of at most `most`. It may count too few.
    #[inline(always)]
    pub(super) fn count_same(&self, used: usize, new: &Self, made: usize, most: usize) -> usize {
        let ends = self.starts.get(used + 1..self.starts.len().min(used + 1 + most)).unwrap_or_default();
        let (from, Some(&last), false) = (self.start(used), ends.last(), new.tape.is_foreign) else {
            return 0;
        };
        let len = shared_len(
            &self.tape.bytes[from..],
            &new.tape.bytes[new.start(made)..],
            (last / 8) as usize - from + 64,
        );
        // The token after an element may have its last steps.
        ends.iter().take_while(|&&end| end < 8 * (from + len) as u64).count()
    }

    /// A mark for the first part of each of the elements in `used`, and of those in `made` of `new`.
    #[inline]
    pub(super) fn first_parts(&self, used: Range<usize>, new: &Self, made: Range<usize>) -> [Vec<u64>; 2] {
        let lists = [(self, used), (new, made)];
        let hashes =
            || lists.clone().map(|(list, range)| range.map(|at| first_part_hash(&list.get(at))).collect());
        let ids = || {
            let mut first = self.get(lists[0].1.start);
            first.enter();
            let id = (!new.tape.is_foreign).then_some(first.token)?;
            Some([self.ids(lists[0].1.clone(), id)?, new.ids(lists[1].1.clone(), id)?])
        };
        ids().unwrap_or_else(hashes)
    }

    /// The numbers that the elements start with, if all are frames whose first part is the token `id` alone.
    #[inline(never)]
    fn ids(&self, positions: Range<usize>, id: u8) -> Option<Vec<u64>> {
        let Tape { bytes, table, .. } = *self.tape;
        let head_of = |token: u8| table.get(usize::from(token)).map(|token| token.head);
        let head =
            head_of(id).filter(|head| matches!(head.last, step::BIT..=step::CHAR) && head.size != 16)?;
        // The tokens before and after the latest id, which have been checked.
        let (mut known, mut ids) = (None, self.starts.get(positions)?.to_vec());
        for start in &mut ids {
            let frame = (*start / 8) as usize;
            let before = bytes[frame];
            let window: &[u8; 16] = bytes.get(token::varint(bytes, frame + 1).1..)?.first_chunk()?;
            let end;
            (*start, end) = match head.size {
                size::NUMBER => token::varint(window, 1),
                size => (token::load(window, 1, size.into()), 1 + usize::from(size)),
            };
            let around = u32::from_le_bytes([before, window[0], window[end % 16], 0]);
            if known != Some(around) {
                let is_alone = window[0] == id && head_of(window[end % 16])?.ups + 1 >= head.downs;
                known = Some((is_alone && head_of(before)?.last == step::FRAME).then_some(around)?);
            }
        }
        Some(ids)
    }
}
