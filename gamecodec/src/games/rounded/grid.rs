//! The types that count in whole ticks, and the steps in a range of them.

use core::fmt::Debug;
use core::ops::Bound;

use crate::error::Result;
use crate::game::integer::Primitive;
use crate::player::domain::{Domain, Number};

/// A primitive integer, a time or a duration. The trait is sealed.
#[diagnostic::on_unimplemented(message = "this is for primitive integers and times, and `{Self}` is neither")]
pub trait Discrete: Ticks {}

/// A type whose values are whole counts of a tick: one for an integer, a day for a date, and else a nanosecond.
pub trait Ticks: Sized + Debug {
    /// What a step is given as by hand.
    type Step: Ticks;

    const SCALE: Scale;

    fn to_ticks(&self) -> Result<Number>;

    /// From the two's complement of a number in the scale's domain.
    fn from_ticks(bits: u128) -> Result<Self>;

    /// The description of its default game.
    #[cfg(feature = "description")]
    fn describe_plain(_: &mut crate::game::describe::Describer) -> Result<crate::game::describe::TypeJson> {
        let name = core::any::type_name::<Self>().replace("size", "64");
        Ok(crate::game::describe::TypeJson::new(&name))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Scale {
    /// Tells apart the types whose ticks count different things.
    pub(crate) meaning: &'static str,
    pub(crate) domain: Domain,
    /// The nanoseconds in a tick, or zero for an integer.
    pub(crate) tick: i128,
}

impl Scale {
    pub(crate) const fn of_integer<I: Primitive>() -> Self {
        Self { meaning: "integer", domain: I::DOMAIN, tick: 0 }
    }
}

macro_rules! integers {
    ($($integer:ty),*) => {$(
        impl Discrete for $integer {}

        impl Ticks for $integer {
            type Step = Self;

            const SCALE: Scale = Scale::of_integer::<Self>();

            #[inline(always)]
            fn to_ticks(&self) -> Result<Number> {
                Ok(self.to_number())
            }

            #[inline(always)]
            fn from_ticks(bits: u128) -> Result<Self> {
                Self::from_word(bits as _)
            }
        }
    )*};
}

integers!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);

/// The steps in a range, numbered from 0.
#[derive(Clone, Copy, Debug)]
pub struct Grid {
    pub(super) domain: Domain,
    pub(super) step: u128,
    /// How far the first step lies past the range's start.
    first: u128,
    /// The index of the step that the others count from.
    pub(super) origin: u128,
    pub(super) last: u128,
    /// Whether a step is told by its sign and size, and not by its index.
    pub(super) has_sign: bool,
}

pub(crate) const EMPTY: &str = "this range is empty: write the lower bound first, as in `1..=100`";
pub(crate) const NO_STEP: &str = "a step must be above zero, as in `step = 10`";

impl Grid {
    /// The steps of a part of `whole`, or why there are none.
    #[inline]
    pub(crate) const fn new(
        whole: Domain,
        (start, end): (Bound<Number>, Bound<Number>),
        step: Number,
    ) -> Result<Self, &'static str> {
        let Some(domain) = whole.within(start, end) else { return Err(EMPTY) };
        let Some(step @ 1..) = step.as_u128() else { return Err(NO_STEP) };
        let origin = domain.nearest(Number::ZERO).bits().wrapping_sub(domain.min().bits());
        let (first, is_whole) = (origin % step, matches!((start, end), (Bound::Unbounded, Bound::Unbounded)));
        let last = (domain.last_index() - first) / step;
        Ok(Self { domain, step, first, origin: origin / step, last, has_sign: is_whole && origin >= step })
    }

    /// A bound on the bits of a step, if `code` is that of the codewords for indices of its width.
    pub(crate) const fn max_bits<C: crate::games::IntegerCode>(&self) -> Option<usize> {
        let code = crate::games::integer::max_bits::<C>(u128::BITS - self.last.leading_zeros());
        crate::game::bound::sum(&[Some(self.has_sign as usize), code])
    }

    /// The index of the step nearest to a number in the range. A tie goes to an even count from the origin.
    #[inline(always)]
    pub(super) fn nearest(&self, number: Number) -> u128 {
        let offset = number.bits().wrapping_sub(self.domain.min().bits()).saturating_sub(self.first);
        let (below, rest) = (offset / self.step, offset % self.step);
        let is_odd = (below ^ self.origin) & 1 == 1;
        let is_up = rest > self.step - rest || rest == self.step - rest && is_odd;
        self.last.min(below + u128::from(is_up))
    }

    /// The two's complement of a step's number.
    #[inline(always)]
    pub(super) fn at(&self, index: u128) -> u128 {
        self.domain.min().bits().wrapping_add(self.first + index * self.step)
    }
}
