//! The bits of a leaf, beside the leaf that the base has there or with none.

use super::token::{size, step};
use crate::bits::codes::{Code, Delta, ExpGolomb, Magnitude, Uniform};
use crate::bits::{Put, Take, Word, text};
use crate::error::{Error, ErrorKind, Result};
use crate::player::domain::{Domain, Number, Numbering};
use crate::player::leaf::Question;
use crate::player::span::KnownCode;

/// The code of counts, which are mostly small.
pub(super) const GAMMA: ExpGolomb = ExpGolomb { order: 0 };

/// With at most so many other answers, none is taken to be nearer than the rest.
const FEW: u64 = 8;

/// A float whose low bits are as they were, as between round numbers, says so if there are this many.
const ROUND: u32 = 8;

/// What a delta needs of a [`Question`], in a form that is small and quick to compare.
#[derive(Clone, Copy)]
pub(super) struct Leaf {
    /// From the low byte: its step, the flags below, the order of an exp-Golomb code, and if it is `COMPACT` its
    /// count of answers.
    kind: u64,
    /// The low halves of the greatest index and of the least integer.
    last: u64,
    min: u64,
    /// Their high halves, as far as they are not the extension of the low ones.
    high: [u64; 2],
}

const WIDE: u64 = 1 << 8;
const NEGATIVE: u64 = 1 << 9;
const SKIPS_ZERO: u64 = 1 << 10;
const ZIGZAG: u64 = 1 << 11;
const TWOS_COMPLEMENT: u64 = 1 << 12;
const UNEVEN: u64 = 1 << 13;
const MAGNITUDE: u64 = 1 << 14;
/// Its `kind` says all the rest.
const COMPACT: u64 = 1 << 15;
const ORDER_SHIFT: u32 = 16;
const COUNT_SHIFT: u32 = 24;

impl Leaf {
    /// Stands in a token that has none.
    pub(super) const NONE: Self = Self { kind: 0, last: 0, min: 0, high: [0; 2] };

    #[inline(always)]
    pub(super) fn of(question: &Question) -> Self {
        let (kind, min) = match question {
            Question::Bit => (step::BIT.into(), Number::ZERO),
            Question::Variant(_) => (step::CHOICE.into(), Number::ZERO),
            Question::F32 => (step::F32.into(), Number::ZERO),
            Question::F64 => (step::F64.into(), Number::ZERO),
            Question::Char => (u64::from(step::CHAR) | UNEVEN, Number::ZERO),
            Question::Integer(domain, code) => {
                let numbering = match domain.numbering() {
                    Numbering::Ascending => 0,
                    Numbering::Zigzag => ZIGZAG,
                    Numbering::TwosComplement => TWOS_COMPLEMENT,
                };
                let code = match KnownCode::of(*code) {
                    Some(KnownCode::Uniform) => 0,
                    Some(KnownCode::Magnitude) => UNEVEN | MAGNITUDE,
                    Some(KnownCode::ExpGolomb(order)) => UNEVEN | u64::from(order) << ORDER_SHIFT,
                    _ => UNEVEN,
                };
                let skips_zero = SKIPS_ZERO * u64::from(domain.skips_zero());
                (u64::from(step::INTEGER) | numbering | code | skips_zero, domain.min())
            }
        };
        let (last, sign) = (question.max(), u64::from(min.is_negative()).wrapping_neg());
        let high = [(last >> 64) as u64, (min.bits() >> 64) as u64 ^ sign];
        let kind = kind | NEGATIVE & sign | (WIDE * u64::from(high[0] | high[1] != 0));
        let count = (last as u64).wrapping_add(1);
        let is_compact = kind & WIDE == 0
            && count >> (64 - COUNT_SHIFT) == 0
            && (min.bits() == 0 || kind & (ZIGZAG | TWOS_COMPLEMENT) != 0);
        let kind = if is_compact { kind | COMPACT | count << COUNT_SHIFT } else { kind };
        Self { kind, last: last as u64, min: min.bits() as u64, high }
    }

    #[inline(always)]
    pub(super) fn words(&self) -> [u64; 5] {
        [self.kind, self.last, self.min, self.high[0], self.high[1]]
    }

    #[inline(always)]
    pub(super) fn from_words([kind, last, min, high @ ..]: [u64; 5]) -> Self {
        Self { kind, last, min, high }
    }

    /// Equality, which is quick where the compiler knows `other`.
    #[inline(always)]
    pub(super) fn is(&self, other: &Self) -> bool {
        self.kind == other.kind
            && (other.step() == 0
                || other.has(COMPACT)
                || self.last == other.last
                    && self.min == other.min
                    && (!other.has(WIDE) || self.high == other.high))
    }

    #[inline(always)]
    fn has(&self, flags: u64) -> bool {
        self.kind & flags != 0
    }

    #[inline(always)]
    pub(super) fn step(&self) -> u8 {
        self.kind as u8
    }

    #[inline(always)]
    pub(super) fn last(&self) -> u128 {
        u128::from(self.high[0]) << 64 | u128::from(self.last)
    }

    /// Of its payload in a tape.
    #[inline(always)]
    pub(super) fn size(&self) -> u8 {
        match self.last.width().div_ceil(8) as u8 {
            _ if self.high[0] != 0 => 16,
            3.. if self.has(UNEVEN) => size::NUMBER,
            bytes => bytes,
        }
    }

    #[inline(always)]
    fn domain(&self) -> Domain {
        let high = self.high[1] ^ u64::from(self.has(NEGATIVE)).wrapping_neg();
        let min = Number::new(self.has(NEGATIVE), u128::from(high) << 64 | u128::from(self.min));
        let numbering = match self.kind & (ZIGZAG | TWOS_COMPLEMENT) {
            0 => Numbering::Ascending,
            ZIGZAG => Numbering::Zigzag,
            _ => Numbering::TwosComplement,
        };
        Domain::from_parts(min, self.last(), self.has(SKIPS_ZERO), numbering)
    }

    /// An answer as itself and not as its index, since its domain may depend on a changed field.
    #[inline(always)]
    pub(super) fn number(&self, index: u128) -> Number {
        if self.kind & (COMPACT | NEGATIVE) == COMPACT { index.into() } else { self.number_in_domain(index) }
    }

    #[inline]
    fn number_in_domain(&self, index: u128) -> Number {
        self.domain().number_at(index)
    }

    #[inline]
    pub(super) fn index_of(&self, number: Number) -> Option<u128> {
        self.domain().index_of(number)
    }

    /// The index here of the answer `index` to `other`, if it is an answer to this too.
    #[inline(always)]
    pub(super) fn convert(&self, other: &Self, index: u128) -> Option<u128> {
        if other.is(self) {
            return Some(index);
        }
        if other.step() == self.step() { self.index_of(other.number(index)) } else { None }
    }

    /// About how many bits an answer takes with no base.
    #[inline(always)]
    pub(super) fn weight(&self, index: u128) -> u64 {
        if self.has(UNEVEN) { index.width() + 4 } else { self.last().width() }.into()
    }

    /// The position of an answer in ascending order, in which near ones have near positions.
    #[inline(always)]
    fn rank<W: Word>(&self, index: W) -> W {
        if self.has(ZIGZAG | TWOS_COMPLEMENT) {
            W::truncate(self.reorder(index.into(), false))
        } else {
            index
        }
    }

    #[inline(always)]
    fn unrank<W: Word>(&self, rank: W) -> W {
        if self.has(ZIGZAG | TWOS_COMPLEMENT) { W::truncate(self.reorder(rank.into(), true)) } else { rank }
    }

    #[inline]
    fn reorder(&self, index: u128, is_rank: bool) -> u128 {
        let (own, ascending) = (self.domain(), self.domain().signed_as(Numbering::Ascending));
        if is_rank {
            own.index_of_word(ascending.word_at(index))
        } else {
            ascending.index_of_word(own.word_at(index))
        }
    }

    /// Writes an answer in the wire format. A tape has the code of any other than a [`KnownCode`] beside it.
    #[inline]
    pub(super) fn put_wire(&self, out: &mut impl Put, index: u128) {
        if self.has(WIDE) { self.put_wire_in(out, index) } else { self.put_wire_in(out, index as u64) }
    }

    #[inline(always)]
    fn put_wire_in<W: Word>(&self, out: &mut impl Put, index: W) {
        let max = W::truncate(self.last());
        if !self.has(UNEVEN) {
            Uniform.put(out, index, max);
        } else if self.step() == step::CHAR {
            let (bits, count) =
                text::char_codeword(char::from_u32(index.low_u64() as u32).unwrap_or_default());
            out.put(bits, count);
        } else if self.has(MAGNITUDE) {
            Magnitude { skips_zero: self.has(SKIPS_ZERO) || self.min == 1 }.put(out, index, max);
        } else {
            ExpGolomb { order: ((self.kind >> ORDER_SHIFT) as u8).into() }.put(out, index, max);
        }
    }

    /// Writes an answer that has no counterpart, or that differs from its counterpart `old`.
    #[inline]
    pub(super) fn put(&self, out: &mut impl Put, old: Option<u128>, new: u128) {
        match self.has(WIDE) {
            true => self.put_in(out, old, new),
            false => self.put_in(out, old.map(|old| old as u64), new as u64),
        }
    }

    #[inline(always)]
    fn put_in<W: Word>(&self, out: &mut impl Put, old: Option<W>, new: W) {
        let mut max = W::truncate(self.last());
        let index = match old {
            None => new,
            Some(old) => {
                let mut shift = 0;
                if matches!(self.step(), step::F32 | step::F64) {
                    shift = Some((old ^ new).low_u64().trailing_zeros())
                        .filter(|&kept| kept >= ROUND)
                        .unwrap_or(0);
                    out.put((shift > 0).into(), 1);
                    if shift > 0 {
                        Uniform.put(out, u64::from(shift - ROUND), (max.width() - 1 - ROUND).into());
                    }
                }
                let index = nearness(self.rank(old) >> shift, self.rank(new) >> shift, max >> shift);
                max = (max >> shift) - W::ONE;
                index
            }
        };
        if self.is_uniform(old.is_some()) { Uniform.put(out, index, max) } else { Delta.put(out, index, max) }
    }

    /// The codeword and the length that [`put`](Self::put) would write, for the commonest kind of change.
    #[inline(always)]
    pub(super) fn quick_change(&self, old: u64, new: u64) -> Option<(u64, u32)> {
        let is_plain =
            self.step() == step::INTEGER && !self.has(WIDE | ZIGZAG | TWOS_COMPLEMENT) && self.last > FEW;
        is_plain.then(|| Delta.quick_codeword(nearness(old, new, self.last), self.last - 1))?
    }

    /// The mirror of [`put`](Self::put).
    #[inline]
    pub(super) fn take(&self, input: &mut impl Take, old: Option<u128>) -> Result<u128> {
        match self.has(WIDE) {
            true => self.take_in(input, old),
            false => self.take_in(input, old.map(|old| old as u64)).map(u128::from),
        }
    }

    #[inline(always)]
    fn take_in<W: Word>(&self, input: &mut impl Take, old: Option<W>) -> Result<W> {
        let (max, mut shift) = (W::truncate(self.last()), 0);
        if old.is_some() && matches!(self.step(), step::F32 | step::F64) && input.take(1)? == 1 {
            shift = ROUND + Uniform.take(input, u64::from(max.width() - 1 - ROUND))? as u32;
        }
        let last = (max >> shift) - W::from(old.is_some());
        let index =
            if self.is_uniform(old.is_some()) { Uniform.take(input, last) } else { Delta.take(input, last) }?;
        let Some(old) = old else { return Ok(index) };
        Ok(self.unrank(near(self.rank(old) >> shift, index, max >> shift) << shift | old & W::ones(shift)))
    }

    /// Whether a delta has the answer, or its nearness, in the uniform code and not in Elias delta.
    #[inline(always)]
    fn is_uniform(&self, has_counterpart: bool) -> bool {
        match self.step() {
            step::INTEGER | step::F32 | step::F64 if has_counterpart => self.last() <= FEW.into(),
            _ => !self.has(UNEVEN),
        }
    }
}

/// Where `new` comes in `old + 1`, `old − 1`, `old + 2` and so on. They wrap round `0..=max`, as angles do.
#[inline(always)]
fn nearness<W: Word>(old: W, new: W, max: W) -> W {
    let up = if new > old { new - old } else { max - (old - new) + W::ONE };
    let down = max - up + W::ONE;
    if up <= down { (up - W::ONE) << 1 } else { (down - W::ONE) << 1 | W::ONE }
}

/// The inverse of [`nearness`].
#[inline(always)]
fn near<W: Word>(old: W, nearness: W, max: W) -> W {
    let up = if nearness & W::ONE == W::ZERO { (nearness >> 1) + W::ONE } else { max - (nearness >> 1) };
    if up <= max - old { old + up } else { up - (max - old) - W::ONE }
}

/// How many bytes two strings share at the start, and then at the end, in whole chars.
#[inline]
pub(super) fn shared_ends(old: &str, new: &str) -> (usize, usize) {
    fn shared(pairs: impl Iterator<Item = (char, char)>) -> usize {
        pairs.take_while(|(old, new)| old == new).map(|(char, _)| char.len_utf8()).sum()
    }
    let start = shared(old.chars().zip(new.chars()));
    (start, shared(old[start..].chars().rev().zip(new[start..].chars().rev())))
}

/// Writes a string that differs from its counterpart.
#[inline]
pub(super) fn put_changed_text(out: &mut impl Put, old: &str, new: &str) {
    let (start, end) = shared_ends(old, new);
    GAMMA.put(out, start as u64, old.len() as u64);
    GAMMA.put(out, end as u64, (old.len() - start) as u64);
    out.put_text(&new[start..new.len() - end]);
}

/// The start and the end of `old` that [`put_changed_text`] kept.
#[inline]
pub(super) fn take_ends<'a>(input: &mut impl Take, old: &'a str) -> Result<(&'a str, &'a str)> {
    let start = GAMMA.take(input, old.len() as u64)? as usize;
    let end = GAMMA.take(input, (old.len() - start) as u64)? as usize;
    old.get(..start).zip(old.get(old.len() - end..)).ok_or_else(base_mismatch)
}

#[cold]
#[inline]
pub(super) fn base_mismatch() -> Error {
    Error::fixed(
        ErrorKind::Invalid,
        "the delta does not fit its base: it is damaged, or was made from another",
    )
}
