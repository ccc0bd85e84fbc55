//! Checks a game or an isomorphism of your own against the laws of Vytiniotis and Kennedy, *Every Bit Counts*.
//!
//! [`check`] encodes the values that you give it, walks the game's tree as far as its steps allow, and plays seeded
//! random answers beyond that. It ends even if the game does not.
//!
//! ```
//! use gamecodec::games::{bounded, range};
//! use gamecodec::laws::{self, Law};
//!
//! assert!(laws::check(&range(0..5u8), 0..5)?.is_exhaustive());
//!
//! let wasteful = laws::check(&bounded(5u8), 0..5).unwrap_err();
//! assert_eq!((wasteful.law(), wasteful.bits()), (Law::Proper, Some("111")));
//! # Ok::<(), laws::Violation>(())
//! ```

mod canonical;
mod explore;
mod value;
mod verdict;

use alloc::{format, vec::Vec};
use core::{fmt::Debug, marker::PhantomData};

use self::value::{Subject, same};
pub use self::verdict::{Law, Report, Violation};
use crate::game::iso::Iso;
use crate::game::shape::{Detail, Scope};
use crate::game::{Game, GameCodec};
use crate::limits::Limits;

/// Checks every [`Law`] but [`Canonical`](Law::Canonical) on `game`, with the default [`Checker`].
///
/// Totality can be checked only on `samples`, so include the awkward values. Each must decode as an equal one: give
/// the members of a set in the order in which they decode.
///
/// # Errors
/// The first counterexample that is found.
pub fn check<T: PartialEq + Debug>(
    game: &impl Game<T>,
    samples: impl IntoIterator<Item = T>,
) -> Result<Report, Violation> {
    Checker::new().check(game, samples)
}

/// Checks that the bytes of a `T` can be hashed, signed or compared in place of the value.
///
/// It reads the type's shape, so it needs no samples. It takes `==` to compare the fields, and trusts conversions and
/// hand-written shapes. A part that does not describe itself fails, and so does a float: see
/// [`Checker::comparing_floats_by_bits`].
///
/// ```
/// use gamecodec::{GameCodec, laws};
/// use std::collections::HashMap;
///
/// #[derive(GameCodec)]
/// struct Order { quantities: HashMap<String, u32>, discount: f32 }
///
/// laws::check_canonical::<HashMap<String, u32>>()?;
/// assert_eq!(laws::check_canonical::<Vec<Order>>().unwrap_err().path(), Some("[].discount"));
/// # Ok::<(), laws::Violation>(())
/// ```
///
/// # Errors
/// The first field in which equal values may have several codes, and why.
#[doc(alias = "hash", alias = "sign", alias = "deterministic")]
pub fn check_canonical<T: GameCodec + ?Sized>() -> Result<(), Violation> {
    canonical::check(&T::shape(&mut Scope::new(Detail::Ambiguities)), false)
}

/// Checks that `iso` accepts each sample of its two sides, and that the other direction gives it back.
///
/// ```
/// use gamecodec::{iso, laws};
///
/// let halve = iso::new(|n: u8| n / 2, |half: u8| half * 2);
/// assert_eq!(laws::check_iso(&halve, 0..10, 0..5).unwrap_err().value(), Some("1"));
/// ```
///
/// # Errors
/// The first counterexample that is found.
pub fn check_iso<I: Iso<From: Clone + PartialEq + Debug, To: Clone + PartialEq + Debug>>(
    iso: &I,
    from: impl IntoIterator<Item = I::From>,
    to: impl IntoIterator<Item = I::To>,
) -> Result<(), Violation> {
    let (forward, backward) = (|value| iso.forward(value), |value| iso.backward(value));
    from.into_iter().try_for_each(|value| there_and_back(Law::EncodeDecode, value, forward, backward))?;
    to.into_iter().try_for_each(|value| there_and_back(Law::DecodeEncode, value, backward, forward))
}

fn there_and_back<A: Clone + PartialEq + Debug, B: Debug>(
    law: Law,
    value: A,
    there: impl Fn(A) -> crate::error::Result<B>,
    back: impl Fn(B) -> crate::error::Result<A>,
) -> Result<(), Violation> {
    let refused = |error| Violation::new(Law::Total, format!("{value:?} is refused: {error}")).of(&value);
    let image = there(value.clone()).map_err(refused)?;
    let seen_as = format!("{value:?} becomes {image:?}");
    match back(image) {
        Ok(again) if same(&again, &value) => Ok(()),
        Ok(other) => Err(Violation::new(law, format!("{seen_as}, which comes back as {other:?}")).of(&value)),
        Err(error) => Err(Violation::new(law, format!("{seen_as}, which is refused: {error}")).of(&value)),
    }
}

/// How far a game is explored, and what is asked of it.
#[derive(Clone, Copy, Debug)]
pub struct Checker {
    steps: u64,
    limits: Limits,
    must_be_proper: bool,
    compares_floats_by_bits: bool,
}

impl Checker {
    /// Every law, 2¹⁸ steps and the default limits.
    pub const fn new() -> Self {
        Self { steps: 1 << 18, limits: Limits::new(), must_be_proper: true, compares_floats_by_bits: false }
    }

    /// Sets the steps of the walk, which [`Codec::enumerate`](crate::Codec::enumerate) defines. It is also how many
    /// questions a value may be asked before its game counts as endless.
    #[must_use]
    pub const fn with_steps(self, steps: u64) -> Self {
        Self { steps, ..self }
    }

    /// Sets the limits within which the samples must have codes.
    #[must_use]
    pub const fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Leaves out [`Law::Proper`], for a game that refuses some bits on purpose.
    #[must_use]
    pub const fn allowing_unused_codes(self) -> Self {
        Self { must_be_proper: false, ..self }
    }

    /// Takes `0.0` and `-0.0` to be two values, so that floats are [canonical](Law::Canonical).
    #[must_use]
    pub const fn comparing_floats_by_bits(self) -> Self {
        Self { compares_floats_by_bits: true, ..self }
    }

    /// As [`check_canonical`], for any game. A type's own is [`Plain`](crate::games::Plain).
    ///
    /// # Errors
    /// The first field in which equal values may have several codes, and why.
    pub fn check_canonical<T>(&self, game: &impl Game<T>) -> Result<(), Violation> {
        canonical::check(&game.shape(&mut Scope::new(Detail::Ambiguities)), self.compares_floats_by_bits)
    }

    /// As [`check`].
    ///
    /// # Errors
    /// The first counterexample that is found.
    pub fn check<T: PartialEq + Debug>(
        &self,
        game: &impl Game<T>,
        samples: impl IntoIterator<Item = T>,
    ) -> Result<Report, Violation> {
        let subject = Subject { game, checker: self, of: PhantomData };
        let samples: Vec<T> = samples.into_iter().collect();
        subject.check_samples(&samples)?;
        subject.explore(samples.len())
    }
}

impl Default for Checker {
    fn default() -> Self {
        Self::new()
    }
}
