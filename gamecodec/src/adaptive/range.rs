//! A binary range coder whose codes are prefix-free, so that a cut or an extra byte is always noticed.

use alloc::vec::Vec;

use super::math::{BIT, log2};
use crate::bits::word_at;

/// No code starts with the byte 0xFF, which leaves it free to mark a plain message.
const FIRST_RANGE: u64 = 0xFF << 56;

/// Either end of the code. The model is written once against this: it passes what it would encode, and goes
/// on with what comes back. A decoder ignores what it is passed.
pub(super) trait Coder {
    const ENCODES: bool;

    /// Codes an answer that is yes with the probability `yes`, of 1 to 65,535 in units of 2⁻¹⁶.
    fn answer(&mut self, answer: bool, yes: u32) -> bool;

    /// Codes up to 16 bits that are all as likely.
    fn digit(&mut self, digit: u64, count: u32) -> u64;

    /// Whether more has been decoded than the input can hold.
    fn is_exhausted(&self) -> bool;

    /// Codes the low `count` bits of `bits`, the highest first.
    #[inline]
    fn raw(&mut self, bits: u64, mut count: u32) -> u64 {
        let mut coded = 0;
        while count > 0 {
            let step = count.min(16);
            count -= step;
            coded = coded << step | self.digit(bits >> count & ((1 << step) - 1), step);
        }
        coded
    }
}

/// How many bytes it takes to name a block that lies wholly in the interval, and how far above `low` it starts.
fn ending(low: u64, range: u64) -> (usize, u64) {
    let fits = |bytes: usize| {
        let block = 1_u64 << (64 - 8 * bytes);
        let gap = low.wrapping_neg() & (block - 1);
        (gap + block <= range).then_some((bytes, gap))
    };
    (1..8).find_map(fits).unwrap_or((8, 0))
}

pub(super) struct RangeEncoder {
    bytes: Vec<u8>,
    low: u64,
    /// At least 2³² between calls.
    range: u64,
}

impl RangeEncoder {
    /// Appends to `bytes`, which no carry can reach.
    pub(super) fn new(bytes: Vec<u8>) -> Self {
        Self { bytes, low: 0, range: FIRST_RANGE }
    }

    /// The length of the code so far, in units of [`BIT`].
    #[inline]
    pub(super) fn cost(&self) -> u64 {
        (self.bytes.len() as u64 + 8) * u64::from(8 * BIT) - u64::from(log2(self.range))
    }

    pub(super) fn finish(mut self) -> Vec<u8> {
        let (count, gap) = ending(self.low, self.range);
        self.raise(gap);
        self.bytes.extend_from_slice(&self.low.to_be_bytes()[..count]);
        self.bytes
    }

    #[inline(always)]
    fn raise(&mut self, amount: u64) {
        let carries;
        (self.low, carries) = self.low.overflowing_add(amount);
        if carries {
            self.carry();
        }
    }

    #[cold]
    fn carry(&mut self) {
        for byte in self.bytes.iter_mut().rev() {
            *byte = byte.wrapping_add(1);
            if *byte != 0 {
                break;
            }
        }
    }

    #[inline(always)]
    fn narrow(&mut self, start: u64, range: u64) {
        self.raise(start);
        self.range = range;
        if range >> 32 == 0 {
            self.bytes.extend_from_slice(&((self.low >> 32) as u32).to_be_bytes());
            (self.low, self.range) = (self.low << 32, range << 32);
        }
    }
}

/// The start and the size of the part of `range` that an answer takes. Yes takes the first `split`.
#[inline(always)]
fn part(answer: bool, split: u64, range: u64) -> (u64, u64) {
    core::hint::select_unpredictable(answer, (0, split), (split, range - split))
}

impl Coder for RangeEncoder {
    const ENCODES: bool = true;

    #[inline(always)]
    fn answer(&mut self, answer: bool, yes: u32) -> bool {
        let (start, range) = part(answer, (self.range >> 16) * u64::from(yes), self.range);
        self.narrow(start, range);
        answer
    }

    #[inline]
    fn digit(&mut self, digit: u64, count: u32) -> u64 {
        let range = self.range >> count;
        self.narrow(digit * range, range);
        digit
    }

    #[inline(always)]
    fn is_exhausted(&self) -> bool {
        false
    }
}

/// How far a decoder has come.
#[derive(Clone, Copy)]
pub(super) struct Progress {
    /// Where the eight bytes in view start. Those past the end are zeros.
    at: usize,
    /// The bytes in view, less the encoder's `low`.
    offset: u64,
    range: u64,
}

pub(super) struct RangeDecoder<'a> {
    bytes: &'a [u8],
    pub(super) progress: Progress,
}

impl<'a> RangeDecoder<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        Self::resume(bytes, Progress { at: 0, offset: word_at(bytes, 0), range: FIRST_RANGE })
    }

    pub(super) fn resume(bytes: &'a [u8], progress: Progress) -> Self {
        Self { bytes, progress }
    }

    /// About how many bits have not been decoded.
    pub(super) fn bits_left(&self) -> u64 {
        let Progress { at, range, .. } = self.progress;
        (8 * self.bytes.len() as u64).saturating_sub(8 * at as u64 + u64::from(range.leading_zeros()))
    }

    /// What follows the code if it ends here. `None` if other bytes after the last could have changed an answer.
    pub(super) fn rest(&self) -> Option<&'a [u8]> {
        let Progress { at, offset, range } = self.progress;
        let in_view = self.bytes.len().checked_sub(at)?.min(8) as u32;
        let unknown = u64::MAX.checked_shr(8 * in_view).unwrap_or(0);
        if unknown > 0 && offset.saturating_add(unknown) >= range {
            return None;
        }
        self.bytes.get(at + ending(word_at(self.bytes, at).wrapping_sub(offset), range).0..)
    }

    #[inline(always)]
    fn narrow(&mut self, start: u64, range: u64) {
        let (at, offset) = (self.progress.at, self.progress.offset - start);
        self.progress = if range >> 32 == 0 {
            let offset = offset << 32 | word_at(self.bytes, at + 4) & u64::from(u32::MAX);
            Progress { at: at + 4, offset, range: range << 32 }
        } else {
            Progress { at, offset, range }
        };
    }
}

impl Coder for RangeDecoder<'_> {
    const ENCODES: bool = false;

    #[inline(always)]
    fn answer(&mut self, _: bool, yes: u32) -> bool {
        let split = (self.progress.range >> 16) * u64::from(yes);
        let answer = self.progress.offset < split;
        let (start, range) = part(answer, split, self.progress.range);
        self.narrow(start, range);
        answer
    }

    #[inline]
    fn digit(&mut self, _: u64, count: u32) -> u64 {
        let range = self.progress.range >> count;
        let digit = (self.progress.offset / range).min((1 << count) - 1);
        self.narrow(digit * range, range);
        digit
    }

    #[inline(always)]
    fn is_exhausted(&self) -> bool {
        self.progress.at >= self.bytes.len()
    }
}
