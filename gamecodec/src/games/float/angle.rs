//! Angles that wrap.

use core::f64::consts::TAU;

use super::{Float, as_one_leaf, note_rounding, round};
use crate::error::{Error, ErrorKind, Result};
#[cfg(feature = "alloc")]
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Sink, Source};
use crate::games::integer::{Range, range};

/// An angle in radians, rounded to one of 2<sup>`BITS`</sup> directions. `BITS` is in `1..=22`.
///
/// It wraps, so any finite angle up to 2²⁴ turns has a code. That decodes in `0..2π`, within
/// π / 2<sup>`BITS`</sup> of the same direction, plus the rounding of its own type.
///
/// ```
/// use gamecodec::{Codec, games::radians};
/// use std::f32::consts::PI;
///
/// let heading = Codec::of(radians::<8>());
/// assert_eq!(heading.to_vec(&(-PI / 2.0))?, [192]);
/// assert_eq!(heading.from_slice::<f32>(&[192])?, 1.5 * PI);
/// # Ok::<(), gamecodec::Error>(())
/// ```
pub const fn radians<const BITS: u32>() -> Angle<BITS> {
    Angle::new(TAU)
}

/// As [`radians`], in degrees: it decodes in `0..360`, within 180 / 2<sup>`BITS`</sup>.
pub const fn degrees<const BITS: u32>() -> Angle<BITS> {
    Angle::new(360.0)
}

/// The game that [`radians`] and [`degrees`] make.
#[derive(Clone, Copy, Debug)]
pub struct Angle<const BITS: u32> {
    turn: f64,
    is_signed: bool,
}

impl<const BITS: u32> Angle<BITS> {
    const fn new(turn: f64) -> Self {
        const { assert!(1 <= BITS && BITS <= 22, "an angle takes 1 to 22 bits") };
        Self { turn, is_signed: false }
    }

    /// Decodes the same codes in `-π..π` or `-180..180`.
    #[must_use]
    pub const fn signed(self) -> Self {
        Self { is_signed: true, ..self }
    }

    #[inline(always)]
    fn game(&self) -> Turn {
        Turn { turn: self.turn, is_signed: self.is_signed, bits: BITS }
    }
}

/// An [`Angle`] whose count of bits need not be a constant.
#[derive(Clone, Copy)]
pub(crate) struct Turn {
    pub(crate) turn: f64,
    pub(crate) is_signed: bool,
    pub(crate) bits: u32,
}

impl Turn {
    #[inline(always)]
    fn count(&self) -> u32 {
        1 << self.bits
    }

    #[inline(always)]
    fn steps(&self) -> Range<u32> {
        range(0..self.count())
    }

    #[inline(always)]
    fn value_at<F: Float>(&self, step: u32) -> F {
        let wrapped = if self.is_signed && step >= self.count() / 2 { self.count() } else { 0 };
        F::narrow(f64::from(step as i32 - wrapped as i32) * (self.turn / f64::from(self.count())))
    }
}

const ASKED: &str = "which angle?";
const MOST_TURNS: f64 = (1 << 24) as f64;

#[cold]
fn not_an_angle(value: impl Float) -> Error {
    Error::new(ErrorKind::OutOfDomain, format_args!("{value:?} is not an angle of at most 2^24 turns"))
}

impl<F: Float> Game<F> for Turn {
    #[inline(always)]
    fn encode<S: Sink>(&self, value: &F, sink: &mut S) -> Result<()> {
        let wide: f64 = (*value).into();
        if !(..=self.turn * MOST_TURNS).contains(&wide.abs()) {
            return Err(not_an_angle(*value));
        }
        let step = round(wide * (f64::from(self.count()) / self.turn)) as u32 % self.count();
        note_rounding(
            sink,
            *value,
            #[inline(always)]
            || self.value_at(step),
        );
        let spell = |sink: &mut S| self.steps().encode(&step, sink).map(|()| self.value_at::<F>(step));
        as_one_leaf(sink, &ASKED, spell).map(drop)
    }

    #[inline(always)]
    fn decode<S: Source>(&self, source: &mut S) -> Result<F> {
        as_one_leaf(source, &ASKED, |source| Ok(self.value_at(self.steps().decode(source)?)))
    }

    #[inline(always)]
    fn decode_deferred<S: Source>(&self, source: &mut S) -> Result<F> {
        as_one_leaf(
            source,
            &ASKED,
            #[inline(always)]
            |source| Ok(self.value_at(self.steps().decode_deferred(source)?)),
        )
    }
}

impl<F: Float, const BITS: u32> Game<F> for Angle<BITS> {
    const MAX_BITS: Option<usize> = Some(BITS as usize);

    #[inline(always)]
    fn encode<S: Sink>(&self, value: &F, sink: &mut S) -> Result<()> {
        self.game().encode(value, sink)
    }

    #[inline(always)]
    fn decode<S: Source>(&self, source: &mut S) -> Result<F> {
        self.game().decode(source)
    }

    #[inline(always)]
    fn decode_deferred<S: Source>(&self, source: &mut S) -> Result<F> {
        self.game().decode_deferred(source)
    }

    #[cfg(feature = "alloc")]
    fn shape(&self, scope: &mut Scope) -> Shape {
        let start = if self.is_signed { -self.turn / 2.0 } else { 0.0 };
        let parameters = [start, start + self.turn].map(|number| alloc::format!("{number}"));
        Shape::custom("angle", parameters, [self.game().steps().shape(scope)])
    }

    crate::game::described!(|self, _| {
        let json = TypeJson::new(super::name_of::<F>()).with("turn", self.turn).with("bits", BITS);
        Ok(json.with_if(self.is_signed, "signed", true))
    });
}
