//! Which integers a game plays, and how it numbers them.

use core::fmt;
use core::ops::Bound;

use crate::bits::Word;

/// An integer of any primitive type, from `i128::MIN` to `u128::MAX`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Number {
    /// First, so that the derived order is the numeric one.
    is_natural: bool,
    /// Two's complement.
    bits: u128,
}

impl Number {
    pub(crate) const ZERO: Self = Self::new(false, 0);

    #[doc(hidden)]
    #[inline(always)]
    pub const fn new(is_negative: bool, bits: u128) -> Self {
        Self { is_natural: !is_negative, bits }
    }

    /// The number, unless it is negative.
    #[inline]
    pub const fn as_u128(self) -> Option<u128> {
        if self.is_natural { Some(self.bits) } else { None }
    }

    /// The number, unless it is above `i128::MAX`.
    #[inline]
    pub const fn as_i128(self) -> Option<i128> {
        if self.is_natural && self.bits > i128::MAX as u128 { None } else { Some(self.bits as i128) }
    }

    /// Two's complement, in which differences are right modulo 2¹²⁸.
    #[inline(always)]
    pub(crate) const fn bits(self) -> u128 {
        self.bits
    }

    #[inline(always)]
    pub(crate) const fn is_negative(self) -> bool {
        !self.is_natural
    }

    #[inline(always)]
    pub(crate) const fn is_below(self, other: Self) -> bool {
        if self.is_natural == other.is_natural { self.bits < other.bits } else { other.is_natural }
    }

    #[inline(always)]
    pub(crate) const fn next(self) -> Option<Self> {
        match self.bits.checked_add(1) {
            Some(bits) => Some(Self { bits, ..self }),
            None if self.is_natural => None,
            None => Some(Self::ZERO),
        }
    }

    #[inline(always)]
    pub(crate) const fn previous(self) -> Option<Self> {
        match self.bits {
            0 => Some(Self::new(true, u128::MAX)),
            bits if !self.is_natural && bits == 1 << 127 => None,
            bits => Some(Self { bits: bits - 1, ..self }),
        }
    }
}

impl From<u128> for Number {
    fn from(number: u128) -> Self {
        Self::new(false, number)
    }
}

impl From<i128> for Number {
    fn from(number: i128) -> Self {
        Self::new(number < 0, number as u128)
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_natural { self.bits.fmt(f) } else { (self.bits as i128).fmt(f) }
    }
}

/// The order in which a [`Domain`] numbers its integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Numbering {
    /// From the least to the greatest.
    Ascending,
    /// 0, −1, 1, −2, 2 and so on.
    Zigzag,
    /// From zero to the greatest, then from the least to −1.
    TwosComplement,
}

/// The integers that a game plays: an interval, perhaps without zero, numbered from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Domain {
    min: Number,
    max: Number,
    /// Zero lies strictly inside the interval, and is left out.
    skips_zero: bool,
    /// Anything but `Ascending` numbers the whole of a signed type.
    numbering: Numbering,
}

impl Domain {
    /// All that `bits` bits hold, in ascending order.
    pub(crate) const fn of_type(bits: u32, is_signed: bool, is_nonzero: bool) -> Self {
        let max = u128::MAX >> (128 - bits + is_signed as u32);
        let min = if is_signed { Number::new(true, !max) } else { Number::new(false, is_nonzero as u128) };
        Self {
            min,
            max: Number::new(false, max),
            skips_zero: is_signed && is_nonzero,
            numbering: Numbering::Ascending,
        }
    }

    /// The inverse of [`min`](Self::min), [`last_index`](Self::last_index) and the rest.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) const fn from_parts(
        min: Number,
        last_index: u128,
        skips_zero: bool,
        numbering: Numbering,
    ) -> Self {
        let max = min.bits.wrapping_add(last_index).wrapping_add(skips_zero as u128);
        Self { min, max: Number::new(min.is_negative() && (max as i128) < 0, max), skips_zero, numbering }
    }

    /// The same whole type, numbered as `numbering` if it is signed.
    #[inline(always)]
    pub(crate) const fn signed_as(self, numbering: Numbering) -> Self {
        if self.min.is_negative() { Self { numbering, ..self } } else { self }
    }

    /// The part from `min` to `max`, in ascending order, unless it is empty.
    #[inline(always)]
    pub(crate) const fn between(self, min: Number, max: Number) -> Option<Self> {
        let mut min = if min.is_below(self.min) { self.min } else { min };
        let mut max = if self.max.is_below(max) { self.max } else { max };
        if self.skips_zero && min.bits == 0 {
            min.bits = 1;
        }
        if self.skips_zero && max.bits == 0 {
            max = Number::new(true, u128::MAX);
        }
        let skips_zero = self.skips_zero && min.is_negative() && !max.is_negative();
        if max.is_below(min) {
            None
        } else {
            Some(Self { min, max, skips_zero, numbering: Numbering::Ascending })
        }
    }

    /// As [`between`](Self::between), for any bounds.
    #[inline(always)]
    pub(crate) const fn within(self, start: Bound<Number>, end: Bound<Number>) -> Option<Self> {
        let min = match start {
            Bound::Included(min) => Some(min),
            Bound::Excluded(before) => before.next(),
            Bound::Unbounded => Some(self.min),
        };
        let max = match end {
            Bound::Included(max) => Some(max),
            Bound::Excluded(after) => after.previous(),
            Bound::Unbounded => Some(self.max),
        };
        match (min, max) {
            (Some(min), Some(max)) => self.between(min, max),
            _ => None,
        }
    }

    /// `number`, or the end of the interval that it lies beyond.
    #[inline(always)]
    pub(crate) const fn nearest(&self, number: Number) -> Number {
        match (number.is_below(self.min), self.max.is_below(number)) {
            (true, _) => self.min,
            (_, true) => self.max,
            _ => number,
        }
    }

    /// The least integer.
    pub const fn min(&self) -> Number {
        self.min
    }

    /// The greatest integer.
    pub const fn max(&self) -> Number {
        self.max
    }

    /// Whether zero is left out from between them.
    pub const fn skips_zero(&self) -> bool {
        self.skips_zero
    }

    /// The order in which they are numbered.
    pub const fn numbering(&self) -> Numbering {
        self.numbering
    }

    /// How many integers there are, less one.
    #[inline(always)]
    pub const fn last_index(&self) -> u128 {
        self.max.bits.wrapping_sub(self.min.bits) - self.skips_zero as u128
    }

    /// The integer with this index, which is at most [`last_index`](Self::last_index).
    #[inline]
    pub fn number_at(&self, index: u128) -> Number {
        let bits = self.word_at(index);
        Number::new(self.min.is_negative() && (bits as i128) < 0, bits)
    }

    /// The index of an integer, if it is in the domain.
    #[inline(always)]
    pub fn index_of(&self, number: Number) -> Option<u128> {
        let is_outside =
            number.is_below(self.min) || self.max.is_below(number) || self.skips_zero && number.bits == 0;
        (!is_outside).then(|| self.index_of_word(number.bits))
    }

    /// The index of a sign-extended integer. One that is outside the interval gets an index past the last.
    #[inline(always)]
    pub(crate) fn index_of_word<W: Word>(&self, word: W) -> W {
        let skipped = W::from(self.skips_zero);
        match self.numbering {
            Numbering::Ascending => {
                let is_past_zero = W::from(word >> (W::BITS - 1) == W::ZERO);
                word.wrapping_sub(W::truncate(self.min.bits)).wrapping_sub(skipped & is_past_zero)
            }
            Numbering::Zigzag => (word << 1 ^ word.signed_shr(W::BITS - 1)).wrapping_sub(skipped),
            Numbering::TwosComplement => (word & W::truncate(self.max.bits << 1 | 1)).wrapping_sub(skipped),
        }
    }

    /// The inverse of [`index_of_word`](Self::index_of_word).
    #[inline(always)]
    pub(crate) fn word_at<W: Word>(&self, index: W) -> W {
        let skipped = W::from(self.skips_zero);
        match self.numbering {
            Numbering::Ascending => {
                let word = index.wrapping_add(W::truncate(self.min.bits));
                word.wrapping_add(skipped & W::from(word >> (W::BITS - 1) == W::ZERO))
            }
            Numbering::Zigzag => (index + skipped) >> 1 ^ W::ZERO.wrapping_sub((index + skipped) & W::ONE),
            Numbering::TwosComplement => {
                let unused = W::BITS - 1 - self.max.bits.width();
                ((index + skipped) << unused).signed_shr(unused)
            }
        }
    }
}

/// Writes the interval as a Rust range.
impl fmt::Display for Domain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}..={}", self.min, self.max)
    }
}
