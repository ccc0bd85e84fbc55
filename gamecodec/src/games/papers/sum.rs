//! The games of no case and of two.

#[cfg(feature = "alloc")]
use alloc::vec;

use crate::error::{Error, ErrorKind, Result};
use crate::game::iso::Either;
#[cfg(feature = "alloc")]
use crate::game::shape::{Part, Scope, Shape};
use crate::game::{Game, Sink, Source, bound};

/// The game of no value, for a branch that cannot be taken. Both sides fail at once.
#[doc(alias = "voidGame")]
#[derive(Clone, Copy, Debug, Default)]
pub struct Void;

impl<T> Game<T> for Void {
    const MAX_BITS: Option<usize> = Some(0);

    fn encode<S: Sink>(&self, _: &T, _: &mut S) -> Result<()> {
        Err(Error::fixed(ErrorKind::OutOfDomain, "the game has no values"))
    }

    fn decode<S: Source>(&self, _: &mut S) -> Result<T> {
        Err(Error::fixed(ErrorKind::Invalid, "the answers lead to a game with no values"))
    }

    #[cfg(feature = "alloc")]
    fn shape(&self, _: &mut Scope) -> Shape {
        Shape::Split(vec![])
    }
}

/// The bit 1 and `left` for a `Left`; the bit 0 and `right` for a `Right`.
///
/// ```
/// use gamecodec::{Codec, games::{Plain, Unary, sum}, iso::Either};
///
/// assert_eq!(Codec::of(sum(Plain, Unary)).to_vec(&Either::<bool, u8>::Right(2))?, [0b0_001_0000]);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[doc(alias = "sumGame")]
pub const fn sum<G, H>(left: G, right: H) -> Sum<G, H> {
    Sum(left, right)
}

/// The game that [`sum`] makes.
#[derive(Clone, Copy, Debug)]
pub struct Sum<G, H>(G, H);

impl<L, R, G: Game<L>, H: Game<R>> Game<Either<L, R>> for Sum<G, H> {
    const MAX_BITS: Option<usize> = bound::choice(&[H::MAX_BITS, G::MAX_BITS]);

    fn encode<S: Sink>(&self, value: &Either<L, R>, sink: &mut S) -> Result<()> {
        sink.answer(matches!(value, Either::Left(_)))?;
        match value {
            Either::Left(left) => self.0.encode(left, sink),
            Either::Right(right) => self.1.encode(right, sink),
        }
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<Either<L, R>> {
        match source.answer()? {
            true => self.0.decode(source).map(Either::Left),
            false => self.1.decode(source).map(Either::Right),
        }
    }

    #[cfg(feature = "alloc")]
    fn shape(&self, scope: &mut Scope) -> Shape {
        Shape::Split(vec![Part::new("no", self.1.shape(scope)), Part::new("yes", self.0.shape(scope))])
    }
}
