//! Floats rounded to a step.

use core::fmt::{self, Display};
use core::marker::PhantomData;
use core::ops::{Bound, RangeInclusive};

use super::{EMPTY, Float, ROUNDABLE, as_one_leaf, held_by, note_rounding, outside, refuse, round};
use crate::bits::codes::Uniform;
use crate::error::{ErrorKind, Result};
use crate::game::integer::encode_index;
#[cfg(feature = "alloc")]
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Sink, Source};
use crate::games::integer::{IntegerCode, Range, max_bits};
use crate::player::domain::Number;

/// The floats in `range`, each rounded to the nearest `step`. It is lossy: a value comes back within half
/// a step, plus the rounding of its own type.
///
/// Steps count from zero, or from the bound nearest to it, so that number is exact. So is any decimal that
/// lies on a step: 0.3 comes back as `0.3`. NaN and values outside the range are errors, and so is every
/// value if the step is finer than `F` can hold throughout the range.
///
/// ```
/// use gamecodec::{Codec, games::stepped};
///
/// let metres = Codec::of(stepped::<f32>(-512.0..=512.0, 0.01));
/// assert_eq!(metres.bit_len(&1.2345)?, 17);
/// assert_eq!(metres.from_slice::<f32>(&metres.to_vec(&1.2345)?)?, 1.23);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[doc(alias = "quantize", alias = "quantise", alias = "step")]
#[inline(always)]
pub const fn stepped<F: Float>(range: RangeInclusive<f64>, step: f64) -> Stepped<F> {
    let (start, end) = (*range.start(), *range.end());
    let (min, max) = (held_by::<F>(start), held_by::<F>(end));
    let grid = Grid::new(0_f64.max(start).min(end), step);
    let (most_steps, finest) =
        if F::IS_SINGLE { (8e6, f32::MIN_POSITIVE as f64) } else { (1e14, f64::MIN_POSITIVE) };
    let fault = if !(min.is_finite() && max.is_finite()) {
        Some("the bounds of a range must be finite")
    } else if start > end {
        Some(EMPTY)
    } else if !step.is_finite() || step <= 0.0 {
        Some("a step must be a finite number above zero, as in `step = 0.01`")
    } else if step < finest || max.max(-min) / step > most_steps {
        Some("the step is finer than the float can hold in this range: use a larger step, or `f64`")
    } else {
        None
    };
    let (first, last) = (grid.nearest(min), grid.nearest(max));
    let (steps, overshoots) =
        (Range::between(step_bound(first), step_bound(last)), grid.at(first) < min || grid.at(last) > max);
    Stepped {
        written: (start, end),
        min,
        max,
        step,
        grid,
        overshoots,
        clamps: false,
        steps,
        fault,
        of: PhantomData,
    }
}

#[inline(always)]
pub(super) const fn step_bound(step: i64) -> Bound<Number> {
    Bound::Included(Number::new(step < 0, step as u128))
}

/// The numbers `(offset + k * stride) / unit`. Where a power of ten can be the unit, the division is the
/// only operation that rounds, so it gives the float that the decimal's literal would.
#[derive(Clone, Copy, Debug)]
struct Grid {
    origin: f64,
    offset: f64,
    stride: f64,
    unit: f64,
}

impl Grid {
    #[inline(always)]
    const fn new(origin: f64, step: f64) -> Self {
        let mut unit = 1.0;
        while unit <= 1e9 {
            if let (Some(offset), Some(stride)) = (in_units(origin, unit), in_units(step, unit)) {
                return Self { origin, offset, stride, unit };
            }
            unit *= 10.0;
        }
        Self { origin, offset: origin, stride: step, unit: 1.0 }
    }

    #[inline(always)]
    const fn nearest(&self, value: f64) -> i64 {
        round((value - self.origin) * (self.unit / self.stride))
    }

    #[inline(always)]
    const fn at(&self, step: i64) -> f64 {
        (self.offset + step as f64 * self.stride) / self.unit
    }
}

/// `number * unit`, if `number` is the float nearest to a whole count of `1 / unit`.
#[inline(always)]
const fn in_units(number: f64, unit: f64) -> Option<f64> {
    let count = round(number * unit) as f64;
    if (number * unit).abs() < ROUNDABLE && count / unit == number { Some(count) } else { None }
}

/// The game that [`stepped`] makes.
#[derive(Clone, Copy, Debug)]
pub struct Stepped<F, C = Uniform> {
    /// The range before it was narrowed to `F`.
    written: (f64, f64),
    min: f64,
    max: f64,
    step: f64,
    grid: Grid,
    /// Whether the first or the last step lies a little outside the range.
    overshoots: bool,
    clamps: bool,
    pub(crate) steps: Range<i64, C>,
    /// Why it has no values. A range that earlier fields bound may turn out to have none.
    pub(crate) fault: Option<&'static str>,
    of: PhantomData<fn(F) -> F>,
}

impl<F: Float> Stepped<F> {
    /// Spells the count of steps from the range's start in another code, to favour low values.
    #[inline(always)]
    pub const fn coded<C: IntegerCode>(self, code: C) -> Stepped<F, C> {
        let Self { written, min, max, step, grid, overshoots, clamps, steps, fault, of } = self;
        Stepped { written, min, max, step, grid, overshoots, clamps, steps: steps.coded(code), fault, of }
    }
}

impl<F: Float, C: IntegerCode> Stepped<F, C> {
    /// Encodes a number outside the range as the nearest one inside it. NaN is still an error.
    #[must_use]
    #[inline(always)]
    pub const fn clamped(self) -> Self {
        Self { clamps: true, ..self }
    }
}

impl<F: Float, C> Stepped<F, C> {
    #[inline(always)]
    fn value_at(&self, step: i64) -> F {
        let value = self.grid.at(step);
        if !self.overshoots {
            return F::narrow(value);
        }
        let value = if value < self.min { self.min } else { value };
        F::narrow(if value > self.max { self.max } else { value })
    }
}

struct Asked<'a, F, C>(&'a Stepped<F, C>);

impl<F: Float, C> Display for Asked<'_, F, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Stepped { min, max, step, .. } = *self.0;
        write!(f, "which of {:?}..={:?}, in steps of {step}?", F::narrow(min), F::narrow(max))
    }
}

impl<F: Float, C: IntegerCode> Game<F> for Stepped<F, C> {
    const MAX_BITS: Option<usize> = max_bits::<C>(if F::IS_SINGLE { 24 } else { 48 });

    #[inline(always)]
    fn encode<S: Sink>(&self, value: &F, sink: &mut S) -> Result<()> {
        refuse(self.fault, ErrorKind::OutOfDomain)?;
        let value = &if self.clamps { super::clamp(*value, self.min..=self.max, sink) } else { *value };
        if !(self.min..=self.max).contains(&(*value).into()) {
            return Err(outside(*value, self.min, self.max));
        }
        // Rounding keeps the order, so the step lies between those of the bounds.
        let (step, domain) =
            (self.grid.nearest((*value).into()), self.steps.domain.ok_or(ErrorKind::OutOfDomain)?);
        let index = domain.index_of_word(step as u64);
        note_rounding(
            sink,
            *value,
            #[inline(always)]
            || self.value_at(step),
        );
        as_one_leaf(
            sink,
            &Asked(self),
            #[inline(always)]
            |sink| encode_index(sink, domain, self.steps.code, index).map(|()| self.value_at(step)),
        )?;
        Ok(())
    }

    #[inline(always)]
    fn decode<S: Source>(&self, source: &mut S) -> Result<F> {
        refuse(self.fault, ErrorKind::Invalid)?;
        as_one_leaf(
            source,
            &Asked(self),
            #[inline(always)]
            |source| Ok(self.value_at(self.steps.decode(source)?)),
        )
    }

    #[inline(always)]
    fn decode_deferred<S: Source>(&self, source: &mut S) -> Result<F> {
        refuse(self.fault, ErrorKind::Invalid)?;
        as_one_leaf(
            source,
            &Asked(self),
            #[inline(always)]
            |source| Ok(self.value_at(self.steps.decode_deferred(source)?)),
        )
    }

    #[cfg(feature = "alloc")]
    fn shape(&self, scope: &mut Scope) -> Shape {
        let parameters = [self.min, self.max, self.step].map(|number| alloc::format!("{number}"));
        Shape::custom("stepped", parameters, [self.steps.shape(scope)])
    }

    crate::game::described!(|self, _| {
        refuse(self.fault, ErrorKind::Unsupported)?;
        let json =
            TypeJson::new(super::name_of::<F>()).with("min", self.written.0).with("max", self.written.1);
        Ok(json.with("step", self.step).with_code(self.steps.code.name(), "uniform").with_if(
            self.clamps,
            "clamp",
            true,
        ))
    });
}
