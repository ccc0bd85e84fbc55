//! Floats that are short decimals.

use core::fmt::{self, Display};
use core::marker::PhantomData;
use core::ops::RangeInclusive;

use super::stepped::step_bound;
use super::{EMPTY, Float, as_one_leaf, held_by, outside, refuse, round};
use crate::bits::codes::{Code, CodeName, Uniform};
use crate::bits::{Put, Take, Word};
use crate::error::{Error, ErrorKind, Result};
#[cfg(feature = "alloc")]
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Sink, Source, integer};
use crate::games::integer::{Bounded, IntegerCode, Range, max_bits};
use crate::player::domain::{Domain, Numbering};
use crate::player::leaf::{Checked, EndCheck, Unchecked};

/// The floats with at most `places` digits after the point, played as the integer that those digits spell.
///
/// It is exact: any other float is an error, and so is −0.0. The integer has at most 23 bits in an `f32` and
/// 50 in an `f64`, beyond which the type cannot tell neighbours apart. `places` is at most 15.
///
/// ```
/// use gamecodec::{Codec, games::decimals};
///
/// let price = Codec::of(decimals::<f64>(2));
/// assert_eq!(price.bit_len(&19.99)?, 16);
/// assert_eq!(price.to_vec(&0.125).unwrap_err().to_string(), "0.125 has more than 2 decimals");
/// assert_eq!(Codec::of(decimals::<f64>(1).within(0.0..=10.0)).bit_len(&7.5)?, 7);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[inline(always)]
pub const fn decimals<F: Float>(places: u32) -> Decimals<F> {
    let (unit, fault) = match places {
        ..=15 => (10_u64.pow(places) as f64, None),
        _ => (1.0, Some("a float holds at most 15 decimals")),
    };
    let domain = Domain::of_type(width::<F>(), true, false).signed_as(Numbering::Zigzag);
    Decimals { places, unit, domain, code: ByMagnitude, clamps: false, fault, of: PhantomData }
}

/// The width of the signed integers whose decimals `F` keeps apart.
const fn width<F: Float>() -> u32 {
    if F::IS_SINGLE { 24 } else { 51 }
}

/// The game that [`decimals`] makes.
#[derive(Clone, Copy, Debug)]
pub struct Decimals<F, C = ByMagnitude> {
    places: u32,
    unit: f64,
    pub(crate) domain: Domain,
    code: C,
    clamps: bool,
    /// Why it has no values. A range that earlier fields bound may turn out to have none.
    pub(crate) fault: Option<&'static str>,
    of: PhantomData<fn(F) -> F>,
}

impl<F: Float> Decimals<F> {
    /// Allows only the decimals in `range`, and takes them all to be as likely.
    #[inline(always)]
    pub const fn within(self, range: RangeInclusive<f64>) -> Decimals<F, Uniform> {
        let (min, max) = (held_by::<F>(*range.start()), held_by::<F>(*range.end()));
        let (mut game, most) = (self.coded(Uniform), (1_u64 << (width::<F>() - 1)) as f64);
        if game.fault.is_some() {
            return game;
        }
        if !((min * self.unit).abs() < most && (max * self.unit).abs() < most) {
            game.fault =
                Some("the float cannot hold so many decimals in this range: narrow the range, or use `f64`");
            return game;
        }
        let (first, last) = (round(min * self.unit), round(max * self.unit));
        let (first, last) = (first + (self.at(first) < min) as i64, last - (self.at(last) > max) as i64);
        match Range::<i64>::between(step_bound(first), step_bound(last)).domain {
            Some(domain) => game.domain = domain,
            None => game.fault = Some(EMPTY),
        }
        game
    }
}

impl<F: Float, C: IntegerCode> Decimals<F, C> {
    /// Spells the integer in another code: by zigzag, or from the start of the range if there is one.
    #[inline(always)]
    pub const fn coded<D: IntegerCode>(self, code: D) -> Decimals<F, D> {
        let Self { places, unit, domain, clamps, fault, of, .. } = self;
        Decimals { places, unit, domain, code, clamps, fault, of }
    }

    /// Encodes a number outside the range as the nearest one inside it. NaN is still an error.
    #[must_use]
    #[inline(always)]
    pub const fn clamped(self) -> Self {
        Self { clamps: true, ..self }
    }

    #[inline(always)]
    const fn at(&self, digits: i64) -> f64 {
        held_by::<F>(digits as f64 / self.unit)
    }

    #[inline(always)]
    const fn bounds(&self) -> RangeInclusive<f64> {
        self.at(self.domain.min().bits() as i64)..=self.at(self.domain.max().bits() as i64)
    }

    #[inline(always)]
    fn decode_in(&self, mode: impl EndCheck, source: &mut impl Source) -> Result<F> {
        refuse(self.fault, ErrorKind::Invalid)?;
        as_one_leaf(
            source,
            &Asked(self),
            #[inline(always)]
            |source| Ok(F::narrow(self.at(integer::decode_in(mode, source, self.domain, self.code)?))),
        )
    }

    #[cold]
    #[inline(never)]
    fn refusal(self, value: F) -> Error {
        let (bounds, places) = (self.bounds(), self.places);
        if !bounds.contains(&value.into()) {
            outside(value, *bounds.start(), *bounds.end())
        } else if value.into() == 0.0 {
            Error::fixed(ErrorKind::OutOfDomain, "-0.0 is not a decimal: add 0.0 to drop its sign")
        } else {
            Error::new(ErrorKind::OutOfDomain, format_args!("{value:?} has more than {places} decimals"))
        }
    }
}

struct Asked<'a, F, C>(&'a Decimals<F, C>);

impl<F: Float, C: IntegerCode> Display for Asked<'_, F, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ((min, max), places) = (self.0.bounds().into_inner(), self.0.places);
        match self.0.domain.numbering() {
            Numbering::Ascending => {
                write!(f, "which of {:?}..={:?}, to {places} decimals?", F::narrow(min), F::narrow(max))
            }
            _ => write!(f, "which number, to {places} decimals?"),
        }
    }
}

impl<F: Float, C: IntegerCode> Game<F> for Decimals<F, C> {
    const MAX_BITS: Option<usize> = max_bits::<C>(width::<F>());

    #[inline(always)]
    fn encode<S: Sink>(&self, value: &F, sink: &mut S) -> Result<()> {
        refuse(self.fault, ErrorKind::OutOfDomain)?;
        let value = &if self.clamps { super::clamp(*value, self.bounds(), sink) } else { *value };
        let wide: f64 = (*value).into();
        let digits = round(wide * self.unit);
        if !self.bounds().contains(&wide) || self.at(digits).to_bits() != wide.to_bits() {
            return Err(self.refusal(*value));
        }
        as_one_leaf(
            sink,
            &Asked(self),
            #[inline(always)]
            |sink| integer::encode(sink, self.domain, self.code, digits).map(|()| *value),
        )
        .map(drop)
    }

    #[inline(always)]
    fn decode<S: Source>(&self, source: &mut S) -> Result<F> {
        self.decode_in(Checked, source)
    }

    #[inline(always)]
    fn decode_deferred<S: Source>(&self, source: &mut S) -> Result<F> {
        self.decode_in(Unchecked, source)
    }

    #[cfg(feature = "alloc")]
    fn shape(&self, _: &mut Scope) -> Shape {
        let digits = Shape::Integer(self.domain, self.code.name());
        Shape::custom("decimals", [alloc::format!("{}", self.places)], [digits])
    }

    crate::game::described!(|self, _| {
        refuse(self.fault, ErrorKind::Unsupported)?;
        let (has_range, end) = (self.domain.numbering() == Numbering::Ascending, |digits: u128| {
            digits as i64 as f64 / self.unit
        });
        let json =
            TypeJson::new(super::name_of::<F>()).with_if(has_range, "min", end(self.domain.min().bits()));
        let json =
            json.with_if(has_range, "max", end(self.domain.max().bits())).with("decimals", self.places);
        let json = json.with_if(self.clamps, "clamp", true);
        Ok(json.with_code(self.code.name(), if has_range { "uniform" } else { ByMagnitude.name().family }))
    });
}

/// The default code of an integer, for a width that is no power of two: the place of the highest set bit
/// is in truncated binary.
#[derive(Clone, Copy, Debug)]
pub struct ByMagnitude;

impl Code for ByMagnitude {
    fn name(self) -> CodeName {
        CodeName { family: "truncated-magnitude", parameter: 0 }
    }

    #[inline(always)]
    fn put<W: Word>(self, out: &mut impl Put, index: W, max: W) {
        let place = (index | W::ONE).width() - 1;
        Uniform.put(out, u64::from(place), u64::from(max.width() - 1));
        out.put(index.low_u64() & u64::ones(place.max(1)), place.max(1));
    }

    #[inline(always)]
    fn take<W: Word>(self, input: &mut impl Take, max: W) -> Result<W> {
        let place = Uniform.take(input, u64::from(max.width() - 1))? as u32;
        Ok((1 << place & !1 | input.take(place.max(1))?).into())
    }
}

impl IntegerCode for ByMagnitude {}

impl Bounded for ByMagnitude {
    const SLOPE_AND_INTERCEPT: Option<(usize, usize)> = Some((1, 5));
}
