//! The core of Vytiniotis and Kennedy, *Every Bit Counts*: single, split, cast, products and sums.

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, string::String, vec};

use crate::error::{Error, ErrorKind, Result};
use crate::game::iso::{Either, Iso};
use crate::game::loss::encode_seen;
#[cfg(feature = "alloc")]
use crate::game::shape::{Part, Scope, Shape};
use crate::game::{Game, Sink, Source, bound};
use crate::place::Place;
use crate::player::parts::within;

/// The game of one value, which asks nothing. Any other value is an error.
#[doc(alias = "constGame", alias = "unitGame", alias = "constant")]
pub const fn single<T: Clone + PartialEq>(value: T) -> Single<T> {
    Single(value)
}

/// The game that [`single`] makes.
#[derive(Clone, Copy, Debug)]
pub struct Single<T>(T);

impl<T: Clone + PartialEq> Game<T> for Single<T> {
    const MAX_BITS: Option<usize> = Some(0);

    #[inline]
    fn encode<S: Sink>(&self, value: &T, _: &mut S) -> Result<()> {
        if *value == self.0 {
            return Ok(());
        }
        Err(Error::fixed(ErrorKind::OutOfDomain, "the value is not the only one that its game plays"))
    }

    #[inline]
    fn decode<S: Source>(&self, _: &mut S) -> Result<T> {
        Ok(self.0.clone())
    }

    #[cfg(feature = "alloc")]
    fn shape(&self, _: &mut Scope) -> Shape {
        Shape::Single
    }
}

/// Asks one question through `iso`, then plays `yes` on a `Left` (the bit 1) or `no` on a `Right` (the bit 0).
///
/// ```
/// use gamecodec::games::{Plain, single, split};
/// use gamecodec::iso::{self, Either::{Left, Right}};
/// use gamecodec::Codec;
///
/// let is_some = iso::new(
///     |option: Option<u8>| option.map_or(Right(()), Left),
///     |either| match either { Left(byte) => Some(byte), Right(()) => None },
/// );
/// let game = split(is_some, Plain, single(()));
/// assert_eq!(Codec::of(game).to_bits(&Some(7))?, gamecodec::to_bits(&Some(7u8))?);
/// # Ok::<(), gamecodec::Error>(())
/// ```
pub const fn split<I, L, R, Y, N>(iso: I, yes: Y, no: N) -> Split<I, Y, N>
where
    I: Iso<To = Either<L, R>>,
    Y: Game<L>,
    N: Game<R>,
{
    Split { iso, yes, no }
}

/// The game that [`split`] makes.
#[derive(Clone, Copy, Debug)]
pub struct Split<I, Y, N> {
    iso: I,
    yes: Y,
    no: N,
}

impl<T: Clone, I, L, R, Y, N> Game<T> for Split<I, Y, N>
where
    I: Iso<From = T, To = Either<L, R>>,
    Y: Game<L>,
    N: Game<R>,
{
    const MAX_BITS: Option<usize> = bound::choice(&[N::MAX_BITS, Y::MAX_BITS]);

    #[inline]
    fn encode<S: Sink>(&self, value: &T, sink: &mut S) -> Result<()> {
        self.encode_owned(value.clone(), sink)
    }

    #[inline]
    fn encode_owned<S: Sink>(&self, value: T, sink: &mut S) -> Result<()> {
        let side = self.iso.forward(value)?;
        sink.answer(matches!(side, Either::Left(_)))?;
        match side {
            Either::Left(left) => self.yes.encode_owned(left, sink),
            Either::Right(right) => self.no.encode_owned(right, sink),
        }
    }

    #[inline]
    fn decode<S: Source>(&self, source: &mut S) -> Result<T> {
        self.iso.backward(match source.answer()? {
            true => Either::Left(self.yes.decode(source)?),
            false => Either::Right(self.no.decode(source)?),
        })
    }

    #[cfg(feature = "alloc")]
    fn shape(&self, scope: &mut Scope) -> Shape {
        Shape::Split(vec![Part::new("no", self.no.shape(scope)), Part::new("yes", self.yes.shape(scope))])
    }
}

/// Plays `game` on what `iso` makes of the value.
#[doc(alias = "+>")]
pub const fn cast<I: Iso, G: Game<I::To>>(game: G, iso: I) -> Cast<G, I> {
    Cast { game, iso }
}

/// The game that [`cast`] makes.
#[derive(Clone, Copy, Debug)]
pub struct Cast<G, I> {
    game: G,
    iso: I,
}

impl<T: Clone, I: Iso<From = T>, G: Game<I::To>> Game<T> for Cast<G, I> {
    const MAX_BITS: Option<usize> = G::MAX_BITS;

    #[inline]
    fn encode<S: Sink>(&self, value: &T, sink: &mut S) -> Result<()> {
        self.encode_owned(value.clone(), sink)
    }

    #[inline]
    fn encode_owned<S: Sink>(&self, value: T, sink: &mut S) -> Result<()> {
        self.game.encode_owned(self.iso.forward(value)?, sink)
    }

    #[inline]
    fn decode<S: Source>(&self, source: &mut S) -> Result<T> {
        self.iso.backward(self.game.decode(source)?)
    }

    #[cfg(feature = "alloc")]
    fn shape(&self, scope: &mut Scope) -> Shape {
        self.game.shape(scope)
    }

    crate::game::described!(|self, describer| Ok(self.game.describe_type(describer)?.converted(true)));
}

pub(super) const FIRST: Place = Place::Field { owner: "", name: "0", index: 0 };
pub(super) const SECOND: Place = Place::Field { owner: "", name: "1", index: 1 };

/// Plays `first` on the first of a pair, then `second` on the second.
#[doc(alias = "prodGame", alias = "prod_e", alias = "product")]
pub const fn prod<G, H>(first: G, second: H) -> Prod<G, H> {
    Prod(first, second)
}

/// The game that [`prod`] makes.
#[derive(Clone, Copy, Debug)]
pub struct Prod<G, H>(G, H);

impl<A, B, G: Game<A>, H: Game<B>> Game<(A, B)> for Prod<G, H> {
    const MAX_BITS: Option<usize> = bound::sum(&[G::MAX_BITS, H::MAX_BITS]);

    #[inline]
    fn encode<S: Sink>(&self, (first, second): &(A, B), sink: &mut S) -> Result<()> {
        sink.within(FIRST, |sink| self.0.encode(first, sink))?;
        sink.within(SECOND, |sink| self.1.encode(second, sink))
    }

    #[inline]
    fn encode_owned<S: Sink>(&self, (first, second): (A, B), sink: &mut S) -> Result<()> {
        sink.within(FIRST, |sink| self.0.encode_owned(first, sink))?;
        sink.within(SECOND, |sink| self.1.encode_owned(second, sink))
    }

    #[inline]
    fn decode<S: Source>(&self, source: &mut S) -> Result<(A, B)> {
        let first = source.within(FIRST, |source| self.0.decode(source))?;
        Ok((first, source.within(SECOND, |source| self.1.decode(source))?))
    }

    #[cfg(feature = "alloc")]
    fn shape(&self, scope: &mut Scope) -> Shape {
        Shape::Product(vec![Part::new("0", self.0.shape(scope)), Part::new("1", self.1.shape(scope))])
    }
}

/// Plays `first` on the first of a pair, then the game that `second` picks for that value, as it will decode.
///
/// ```
/// use gamecodec::Codec;
/// use gamecodec::games::{dependent, range};
///
/// let at_most_the_first = Codec::of(dependent(range(0..=7u8), |&most| range(0..=most)));
/// assert_eq!(at_most_the_first.bit_len(&(1, 0))?, 3 + 1);
/// assert!(at_most_the_first.to_vec(&(1, 2)).is_err());
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[doc(alias = "depGame", alias = "dep_e")]
pub const fn dependent<A, G: Game<A>, H, F: Fn(&A) -> H>(first: G, second: F) -> Dependent<G, F> {
    Dependent(first, second)
}

/// The game that [`dependent`] makes.
#[derive(Clone, Copy, Debug)]
pub struct Dependent<G, F>(G, F);

impl<A, B, G: Game<A>, H: Game<B>, F: Fn(&A) -> H> Game<(A, B)> for Dependent<G, F> {
    const MAX_BITS: Option<usize> = bound::sum(&[G::MAX_BITS, H::MAX_BITS]);

    #[inline]
    fn encode<S: Sink>(&self, (first, second): &(A, B), sink: &mut S) -> Result<()> {
        let seen = within(sink, FIRST, |sink| encode_seen(&self.0, first, sink))?;
        sink.within(SECOND, |sink| (self.1)(seen.as_ref().unwrap_or(first)).encode(second, sink))
    }

    #[inline]
    fn decode<S: Source>(&self, source: &mut S) -> Result<(A, B)> {
        let first = source.within(FIRST, |source| self.0.decode(source))?;
        let second = source.within(SECOND, |source| (self.1)(&first).decode(source))?;
        Ok((first, second))
    }

    #[cfg(feature = "alloc")]
    fn shape(&self, scope: &mut Scope) -> Shape {
        let second = Shape::Dependent { rule: String::new(), widest: Box::new(Shape::Opaque) };
        Shape::Product(vec![Part::new("0", self.0.shape(scope)), Part::new("1", second)])
    }
}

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
