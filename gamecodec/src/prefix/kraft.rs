//! Kraft sums, in exact arithmetic.

use alloc::collections::BTreeSet;
use core::{cmp::Ordering, fmt};

use crate::codec::Codec;
use crate::error::Result;
use crate::game::Game;

/// The exact sum of 2^−length over some codewords. Collect it from their lengths.
///
/// It is at most 1 for a code that is not ambiguous. A prefix-free code wastes no bits just when it is 1.
///
/// ```
/// use gamecodec::{games::Gamma, prefix::KraftSum};
///
/// assert_eq!(KraftSum::of(Gamma, 0..7u32)?.to_string(), "7/8");
/// assert_eq!(KraftSum::of(Gamma, 0..=u8::MAX)?, KraftSum::one());
/// assert!(KraftSum::from_iter([1, 1, 500]) > KraftSum::one());
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct KraftSum {
    /// The powers of two that add up to it.
    exponents: BTreeSet<i128>,
}

impl KraftSum {
    /// The sum of a complete code.
    #[inline]
    pub fn one() -> Self {
        Self::from_iter([0])
    }

    /// The sum over the codes that `game` gives to `values`.
    ///
    /// # Errors
    /// If a value cannot be encoded.
    pub fn of<T>(game: impl Game<T>, values: impl IntoIterator<Item = T>) -> Result<Self> {
        let codec = Codec::of(game);
        values.into_iter().map(|value| codec.bit_len(&value)).collect()
    }

    /// The numerator and the denominator in lowest terms, if they fit.
    #[inline]
    pub fn to_fraction(&self) -> Option<(u128, u128)> {
        let least = self.exponents.first().map_or(0, |&least| least.min(0));
        let power = |exponent: i128| 1_u128.checked_shl((exponent - least).try_into().ok()?);
        Some((self.exponents.iter().map(|&exponent| power(exponent)).sum::<Option<_>>()?, power(0)?))
    }

    /// The sum to within the precision of a float. Terms below 2^−1022 count as nothing.
    #[inline]
    pub fn to_f64(&self) -> f64 {
        let power = |exponent: &i128| f64::from_bits(((exponent + 1023).max(0) as u64) << 52);
        self.exponents.iter().map(power).fold(0.0, |sum, power| sum + power)
    }
}

impl Extend<usize> for KraftSum {
    fn extend<I: IntoIterator<Item = usize>>(&mut self, lengths: I) {
        for length in lengths {
            let mut exponent = -(length as i128);
            while self.exponents.remove(&exponent) {
                exponent += 1;
            }
            self.exponents.insert(exponent);
        }
    }
}

impl FromIterator<usize> for KraftSum {
    fn from_iter<I: IntoIterator<Item = usize>>(lengths: I) -> Self {
        let mut sum = Self::default();
        sum.extend(lengths);
        sum
    }
}

impl Ord for KraftSum {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.exponents.iter().rev().cmp(other.exponents.iter().rev())
    }
}

impl PartialOrd for KraftSum {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Writes a fraction, or `about` and a decimal if its parts would be too long.
impl fmt::Display for KraftSum {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.to_fraction() {
            Some((whole, 1)) => write!(f, "{whole}"),
            Some((numerator, denominator)) => write!(f, "{numerator}/{denominator}"),
            None => write!(f, "about {:?}", self.to_f64()),
        }
    }
}
