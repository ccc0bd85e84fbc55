//! Games that play floats as integers.
//!
//! All arithmetic is IEEE binary64 with no fused operations and no library function, so every target
//! gives the same bits.

mod angle;
mod decimals;
mod direction;
mod stepped;

use core::fmt::Display;

pub use self::angle::{Angle, degrees, radians};
pub use self::decimals::{ByMagnitude, Decimals, decimals};
pub use self::direction::{Quaternion, UnitVector, quaternion, unit_vector};
pub use self::stepped::{Stepped, stepped};
#[cfg(feature = "description")]
pub(crate) use self::{angle::Turn, direction::Cube};
use crate::error::{Error, ErrorKind, Result};
use crate::game::loss::note_loss;
use crate::player::leaf::{self, Answer, Label};
use crate::player::traits::Player;

/// `f32` or `f64`. The trait is sealed.
pub trait Float: Ieee {}

pub trait Ieee: Copy + Display + core::fmt::Debug + Into<f64> + 'static {
    const IS_SINGLE: bool;

    /// Rounds to nearest, ties to even.
    fn narrow(wide: f64) -> Self;
}

macro_rules! floats {
    ($($float:ty),*) => {$(
        impl Float for $float {}

        impl Ieee for $float {
            const IS_SINGLE: bool = size_of::<Self>() == 4;

            #[inline(always)]
            fn narrow(wide: f64) -> Self {
                wide as Self
            }
        }
    )*};
}

floats!(f32, f64);

/// A description's name for `F`.
#[cfg(feature = "description")]
fn name_of<F: Float>() -> &'static str {
    if F::IS_SINGLE { "f32" } else { "f64" }
}

/// The nearest number that `F` holds.
#[inline(always)]
const fn held_by<F: Float>(wide: f64) -> f64 {
    if F::IS_SINGLE { wide as f32 as f64 } else { wide }
}

/// [`round`] is right below this magnitude.
const ROUNDABLE: f64 = (1_u64 << 51) as f64;

/// The nearest integer, ties to even. The sum has no room for a fraction, so the addition rounds.
#[inline(always)]
const fn round(number: f64) -> i64 {
    const SHIFT: f64 = 3.0 * ROUNDABLE;
    (number + SHIFT).to_bits().wrapping_sub(SHIFT.to_bits()) as i64
}

/// Shows a tracer the integers that `spell` plays as one leaf, whose answer is the value that they stand for.
#[inline(always)]
fn as_one_leaf<P: Player, T: core::fmt::Debug>(
    player: &mut P,
    question: &dyn Display,
    spell: impl FnOnce(&mut P) -> Result<T>,
) -> Result<T> {
    leaf::traced(player, Label::Words(question), spell, |value, tell| {
        tell(Answer::Words(&format_args!("{value:?}")));
    })
}

/// Notes a loss unless `decoded` gives `value` itself.
#[inline(always)]
fn note_rounding<F: Float>(sink: &mut impl Player, value: F, decoded: impl FnOnce() -> F) {
    note_loss(
        sink,
        #[inline(always)]
        || decoded().into().to_bits() != value.into().to_bits(),
    );
}

/// `value`, or the end of `range` that it lies beyond.
#[inline(always)]
fn clamp<F: Float>(value: F, range: core::ops::RangeInclusive<f64>, sink: &mut impl Player) -> F {
    let inside = match value.into() {
        wide if wide < *range.start() => F::narrow(*range.start()),
        wide if wide > *range.end() => F::narrow(*range.end()),
        _ => value,
    };
    note_rounding(sink, value, || inside);
    inside
}

/// Fails as `kind` if a game has no values.
#[inline(always)]
fn refuse(fault: Option<&'static str>, kind: ErrorKind) -> Result<()> {
    fault.map_or(Ok(()), |fault| Err(Error::fixed(kind, fault)))
}

#[cold]
#[inline(never)]
fn outside<F: Float>(value: F, min: f64, max: f64) -> Error {
    let (min, max) = (F::narrow(min), F::narrow(max));
    Error::new(ErrorKind::OutOfDomain, format_args!("{value:?} is outside {min:?}..={max:?}"))
}

const EMPTY: &str = "this range is empty: write the lower bound first, as in `-1.0..=1.0`";
