//! Floats as a mantissa and an exponent, as in Karayel, *A Combinator Library for Prefix-Free Codes*.

use crate::error::{Error, ErrorKind, Result};
#[cfg(feature = "alloc")]
use crate::game::shape::{Part, Scope, Shape};
use crate::game::{Game, Sink, Source, bound};
use crate::games::SignedGamma;
use crate::place::Place;

/// The number `mantissa` · 2^`exponent`, in lowest terms: the mantissa is odd, or both are zero.
///
/// ```
/// use gamecodec::games::Dyadic;
///
/// let three_quarters = Dyadic::new(12, -4).unwrap();
/// assert_eq!((three_quarters.mantissa(), three_quarters.exponent()), (3, -2));
/// assert_eq!(Dyadic::from_f64(0.75), Some(three_quarters));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Dyadic {
    mantissa: i64,
    exponent: i64,
}

const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
/// The exponent of the least positive `f64`.
const LEAST_EXPONENT: i64 = -1074;

impl Dyadic {
    /// Brings a number to lowest terms, unless its exponent then overflows.
    pub const fn new(mantissa: i64, exponent: i64) -> Option<Self> {
        if mantissa == 0 {
            return Some(Self { mantissa, exponent: 0 });
        }
        let twos = mantissa.trailing_zeros();
        match exponent.checked_add(twos as i64) {
            Some(exponent) => Some(Self { mantissa: mantissa >> twos, exponent }),
            None => None,
        }
    }

    /// The exact value of a float. NaN, the infinities and −0 have none.
    pub fn from_f64(float: f64) -> Option<Self> {
        if !float.is_finite() || float.to_bits() == (-0.0_f64).to_bits() {
            return None;
        }
        let bits = float.abs().to_bits() as i64;
        // The first two binades share an exponent, and only the second has the hidden bit.
        let binades_below = (bits >> FRACTION_BITS).max(1) - 1;
        let magnitude = bits - (binades_below << FRACTION_BITS);
        Self::new(if float < 0.0 { -magnitude } else { magnitude }, LEAST_EXPONENT + binades_below)
    }

    /// The float with exactly this value, if there is one.
    pub fn to_f64(self) -> Option<f64> {
        let magnitude = self.mantissa.unsigned_abs();
        let Some(highest) = magnitude.checked_ilog2() else { return Some(0.0) };
        let spare = u64::from(FRACTION_BITS.checked_sub(highest)?);
        let above_least = u64::try_from(self.exponent.checked_sub(LEAST_EXPONENT)?).ok()?;
        let shift = spare.min(above_least);
        let bits = (above_least - shift).checked_mul(1 << FRACTION_BITS)?.checked_add(magnitude << shift)?;
        let float = (bits < f64::INFINITY.to_bits()).then_some(f64::from_bits(bits))?;
        Some(if self.mantissa < 0 { -float } else { float })
    }

    /// The odd factor, or zero.
    pub const fn mantissa(self) -> i64 {
        self.mantissa
    }

    /// The power of two.
    pub const fn exponent(self) -> i64 {
        self.exponent
    }
}

/// A float or a [`Dyadic`] as its odd mantissa and its exponent, each in [`SignedGamma`].
///
/// It suits whole numbers, halves and quarters: 0 takes 2 bits and 6 takes 8, but 0.1 takes 118. NaN, the
/// infinities and −0 are [`OutOfDomain`](ErrorKind::OutOfDomain). A pair that is not in lowest terms, or
/// that the float type cannot hold exactly, decodes as [`Invalid`](ErrorKind::Invalid).
///
/// ```
/// use gamecodec::{Codec, games::MantissaExponent};
///
/// assert_eq!(Codec::of(MantissaExponent).to_vec(&6.0f32)?, [0b00110_010]);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[doc(alias = "F_e")]
#[derive(Clone, Copy, Debug, Default)]
pub struct MantissaExponent;

const MANTISSA: Place = Place::Field { owner: "", name: "mantissa", index: 0 };
const EXPONENT: Place = Place::Field { owner: "", name: "exponent", index: 1 };

impl Game<Dyadic> for MantissaExponent {
    const MAX_BITS: Option<usize> = bound::times(2, <SignedGamma as Game<i64>>::MAX_BITS);

    fn encode<S: Sink>(&self, value: &Dyadic, sink: &mut S) -> Result<()> {
        sink.within(MANTISSA, |sink| SignedGamma.encode(&value.mantissa, sink))?;
        sink.within(EXPONENT, |sink| SignedGamma.encode(&value.exponent, sink))
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<Dyadic> {
        let mantissa = source.within(MANTISSA, |source| SignedGamma.decode(source))?;
        let exponent = source.within(EXPONENT, |source| SignedGamma.decode(source))?;
        let value = Dyadic::new(mantissa, exponent).filter(|value| *value == Dyadic { mantissa, exponent });
        value.ok_or_else(|| {
            Error::fixed(ErrorKind::Invalid, "the mantissa and exponent are not in lowest terms")
        })
    }

    #[cfg(feature = "alloc")]
    #[inline]
    fn shape(&self, scope: &mut Scope) -> Shape {
        let part = |name| Part::new(name, Game::<i64>::shape(&SignedGamma, scope));
        Shape::custom("dyadic", [], [Shape::Product(["mantissa", "exponent"].map(part).into())])
    }
}

/// The length of the longest code among the integers up to `most` in magnitude.
const fn longest(most: u64) -> usize {
    2 * most.ilog2() as usize + 3
}

macro_rules! floats {
    ($($float:ident),*) => {$(
        impl Game<$float> for MantissaExponent {
            const MAX_BITS: Option<usize> = Some(
                longest((1 << $float::MANTISSA_DIGITS) - 1)
                    + longest(($float::MANTISSA_DIGITS + $float::MIN_EXP.unsigned_abs()) as u64),
            );

            fn encode<S: Sink>(&self, value: &$float, sink: &mut S) -> Result<()> {
                let Some(exact) = Dyadic::from_f64((*value).into()) else {
                    let message = format_args!("{value:?} has no mantissa and exponent");
                    return Err(Error::new(ErrorKind::OutOfDomain, message));
                };
                self.encode(&exact, sink)
            }

            fn decode<S: Source>(&self, source: &mut S) -> Result<$float> {
                let wide = Game::<Dyadic>::decode(self, source)?.to_f64();
                let float = wide.map(|wide| wide as $float).filter(|&float| Some(float.into()) == wide);
                let message = concat!("no `", stringify!($float), "` has this mantissa and exponent");
                float.ok_or_else(|| Error::fixed(ErrorKind::Invalid, message))
            }

            #[cfg(feature = "alloc")]
            #[inline]
            fn shape(&self, scope: &mut Scope) -> Shape {
                Shape::custom(stringify!($float), [], [Game::<Dyadic>::shape(self, scope)])
            }
        }
    )*};
}

floats!(f32, f64);
