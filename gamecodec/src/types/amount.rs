//! The bounds and steps in attributes, which may be integers, floats or times.
//!
//! The derive cannot see types, and a constant cannot call a trait's method. So a trait gives an amount's type a
//! [`Unit`], whose own method can be `const`.

use core::marker::PhantomData;

use crate::games::rounded::grid::Scale;
use crate::player::domain::Number;

#[derive(Clone, Copy)]
pub enum Amount {
    Integer(Number),
    Float(f64),
    /// A span, or the time since the start of 1970 or of a day.
    Nanoseconds(i128),
}

/// Makes an [`Amount`] of one value cast to each of three types.
#[derive(Clone, Copy)]
pub enum Cast {
    Signed,
    Unsigned,
    Float,
    Nanoseconds,
}

impl Cast {
    #[inline]
    pub const fn of(self, signed: i128, unsigned: u128, float: f64) -> Amount {
        match self {
            Self::Signed => Amount::Integer(Number::new(signed < 0, signed as u128)),
            Self::Unsigned => Amount::Integer(Number::new(false, unsigned)),
            Self::Float => Amount::Float(float),
            Self::Nanoseconds => Amount::Nanoseconds(signed),
        }
    }
}

impl Amount {
    /// NaN for a time.
    #[inline]
    pub(crate) const fn to_float(self) -> f64 {
        match self {
            Self::Integer(number) if number.is_negative() => number.bits() as i128 as f64,
            Self::Integer(number) => number.bits() as f64,
            Self::Float(float) => float,
            Self::Nanoseconds(_) => f64::NAN,
        }
    }

    /// `None` unless it is a whole count of the scale's ticks. A number counts seconds, or for a date days.
    #[inline]
    pub(crate) const fn to_ticks(self, scale: Scale) -> Option<Number> {
        const SECOND: i128 = 1_000_000_000;
        let ticks = match self {
            Self::Integer(number) if scale.tick != 1 => return Some(number),
            Self::Integer(number) if number.is_negative() => (number.bits() as i128).saturating_mul(SECOND),
            Self::Integer(number) => {
                return Some(Number::new(false, number.bits().saturating_mul(SECOND as u128)));
            }
            Self::Float(float) if scale.tick == 1 && float.is_finite() => {
                let fraction = (float - float as i128 as f64) * 1e9 + 0.5_f64.copysign(float);
                (float as i128).saturating_mul(SECOND).saturating_add(fraction as i128)
            }
            Self::Float(float) if float as i128 as f64 == float => float as i128,
            Self::Nanoseconds(count) if scale.tick > 0 && count % scale.tick == 0 => count / scale.tick,
            _ => return None,
        };
        Some(Number::new(ticks < 0, ticks as u128))
    }
}

/// Its method `split` turns a `T` into a number, and tells how to cast that.
pub struct Unit<T>(pub(crate) PhantomData<T>);

#[diagnostic::on_unimplemented(message = "a bound or a step is a number or a time, and `{Self}` is neither")]
pub trait HasUnit {
    type Unit;
    const UNIT: Self::Unit;
}

#[inline(always)]
pub const fn unit_of<T: HasUnit>(_: &T) -> T::Unit {
    T::UNIT
}

pub trait Numeric {
    const CAST: Cast;
}

/// All numbers have one unit, so that a literal has it before it has a type.
#[diagnostic::do_not_recommend]
impl<T: Numeric> HasUnit for T {
    type Unit = Unit<()>;
    const UNIT: Unit<()> = Unit(PhantomData);
}

impl Unit<()> {
    #[inline(always)]
    pub const fn split<T: Numeric>(self, number: T) -> (Cast, T) {
        (T::CAST, number)
    }
}

macro_rules! numbers {
    ($($cast:ident: $($number:ty),*;)*) => {$($(
        impl Numeric for $number {
            const CAST: Cast = Cast::$cast;
        }
    )*)*};
}

numbers! {
    Signed: i8, i16, i32, i64, i128, isize;
    Unsigned: u8, u16, u32, u64, u128, usize;
    Float: f32, f64;
}

/// Lets times take `range` and `step`, and be bounds. Each converts to nanoseconds, in a constant if it says `const`,
/// and back. `$range` has its least and greatest ticks.
macro_rules! times {
    ($($(#[$cfg:meta])* $type:ty: $meaning:literal, tick = $tick:expr, $range:expr,
       $($const:ident)? |$value:ident| $to:expr, |$nanoseconds:ident| $from:expr $(, is_leap = $is_leap:expr)?;)*) => {$(
        $(#[$cfg])*
        const _: () = {
            use $crate::error::{Error, ErrorKind, Result};
            use $crate::games::rounded::grid::{Discrete, Scale, Ticks};
            use $crate::player::domain::{Domain, Number};
            use $crate::types::amount::{Cast, HasUnit, Unit, unit_of};

            impl HasUnit for $type {
                type Unit = Unit<Self>;
                const UNIT: Unit<Self> = Unit(core::marker::PhantomData);
            }

            impl Unit<$type> {
                #[inline]
                pub $($const)? fn split(self, $value: $type) -> (Cast, i128) {
                    (Cast::Nanoseconds, $to)
                }
            }

            impl Discrete for $type {}

            impl Ticks for $type {
                type Step = core::time::Duration;

                const SCALE: Scale = {
                    let range: core::ops::RangeInclusive<i128> = $range;
                    let (min, max) = (*range.start(), *range.end());
                    let (min, max) = (Number::new(min < 0, min as u128), Number::new(false, max as u128));
                    Scale { meaning: $meaning, domain: Domain::of_type(128, true, false).between(min, max).unwrap(), tick: $tick }
                };

                #[inline]
                fn to_ticks(&self) -> Result<Number> {
                    let $value = *self;
                    $(if $is_leap {
                        return Err(Error::fixed(ErrorKind::OutOfDomain, "a leap second has no code under `range` or `step`"));
                    })?
                    Ok((unit_of(self).split($value).1 / Self::SCALE.tick).into())
                }

                #[inline]
                fn from_ticks(bits: u128) -> Result<Self> {
                    let $nanoseconds = bits as i128 * Self::SCALE.tick;
                    $from.ok_or_else(|| Error::fixed(ErrorKind::Limit, "the time does not fit this target's type"))
                }

                #[cfg(feature = "description")]
                fn describe_plain(describer: &mut $crate::game::describe::Describer) -> Result<$crate::game::describe::TypeJson> {
                    <Self as $crate::game::GameCodec>::describe_type(describer)
                }
            }

            $crate::types::reach::reach_target! { Ranges: [] $type; }
            $crate::types::reach::reach_target! { Steps: [] $type; }
            $crate::types::numbers::range_of_time!($type);
        };
    )*};
}

pub(crate) use times;
