//! The filters of section 6 of Vytiniotis and Kennedy, *Every Bit Counts*.

use alloc::{string::ToString, vec::Vec};
use core::marker::PhantomData;

use crate::bits::BitBuffer;
use crate::error::{Error, ErrorKind, Result};
use crate::game::replay::{code_of, decode_as_leaf, encode_as_leaf, resume};
use crate::game::shape::{Scope, Shape};
use crate::game::walk::TreeWalk;
use crate::game::{Game, Sink, Source};
use crate::games::{Unary, Validated, Void, validated};
use crate::limits::Limits;

/// The values of `game` that `keep` accepts, with their codes unchanged. It is [`validated`] with a predicate:
/// quick, but not proper.
#[doc(alias = "filterGame")]
pub const fn filter<T, G: Game<T>, F: Fn(&T) -> bool>(game: G, keep: F) -> Validated<G, F> {
    validated(game, keep)
}

fn not_kept() -> Error {
    Error::fixed(ErrorKind::OutOfDomain, "the value does not pass its filter")
}

const QUESTION: &str = "which of the values that pass the filter?";

/// The values of a finite `game` that `keep` accepts, without the questions that then tell no two apart.
///
/// It is proper, even if `game` is not. It searches the whole game now, as
/// [`Codec::enumerate`](crate::Codec::enumerate) does, so make it once.
///
/// ```
/// use gamecodec::{Codec, games::{filter_finite, range}};
///
/// let even = filter_finite(range(0..8u8), |number| number % 2 == 0, 1000)?;
/// assert_eq!(Codec::of(even).bit_len(&4)?, 2);
/// # Ok::<(), gamecodec::Error>(())
/// ```
///
/// # Errors
/// [`Limit`](ErrorKind::Limit) if `steps` run out, or a value passes the default limits.
#[doc(alias = "filterFinGame")]
pub fn filter_finite<T, G: Game<T>>(
    game: G,
    mut keep: impl FnMut(&T) -> bool,
    steps: u64,
) -> Result<FiniteFilter<G, T>> {
    let (mut walk, mut codes) = (TreeWalk::new(steps, Limits::new()), Vec::new());
    while let Some((code, value)) = walk.next_value(&game).transpose()? {
        if keep(&value) {
            codes.push(code);
        }
    }
    codes.sort_unstable();
    Ok(FiniteFilter { game, codes, of: PhantomData })
}

/// The game that [`filter_finite`] makes.
#[derive(Clone, Debug)]
pub struct FiniteFilter<G, T> {
    game: G,
    /// The codes in `game` of the values that are kept, in ascending order.
    codes: Vec<BitBuffer>,
    /// A game may play several types, and the codes are those of one.
    of: PhantomData<fn(T) -> T>,
}

impl<G, T> FiniteFilter<G, T> {
    /// How many values are kept.
    pub fn len(&self) -> usize {
        self.codes.len()
    }

    /// Whether none is kept, so that the game is [`Void`].
    pub fn is_empty(&self) -> bool {
        self.codes.is_empty()
    }

    /// Narrows the codes down to one. `answer` is given each position at which those that are left differ.
    fn narrow(&self, mut answer: impl FnMut(u64) -> Result<bool>) -> Result<Option<&BitBuffer>> {
        let (mut left, mut position) = (&self.codes[..], 0);
        while let [first, .., last] = left {
            if first.get(position, 1) != last.get(position, 1) {
                let (zeros, ones) = left.split_at(left.partition_point(|code| code.get(position, 1) == 0));
                left = if answer(position)? { ones } else { zeros };
            }
            position += 1;
        }
        Ok(left.first())
    }
}

impl<T, G: Game<T>> Game<T> for FiniteFilter<G, T> {
    const MAX_BITS: Option<usize> = G::MAX_BITS;

    fn encode<S: Sink>(&self, value: &T, sink: &mut S) -> Result<()> {
        let code = code_of(&self.game, value, sink.budget())?;
        self.codes.binary_search(&code).map_err(|_| not_kept())?;
        encode_as_leaf(sink, QUESTION, (&self.game, value), |sink| {
            let is_one = |position| code.get(position, 1) == 1;
            self.narrow(|position| sink.answer(is_one(position)).map(|()| is_one(position))).map(drop)
        })
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<T> {
        decode_as_leaf(source, QUESTION, &self.game, |source| match self.narrow(|_| source.answer())? {
            Some(code) => resume(&self.game, &mut code.clone(), source),
            None => Void.decode(source),
        })
    }

    fn shape(&self, scope: &mut Scope) -> Shape {
        Shape::custom("finite filter", self.codes.iter().map(ToString::to_string), [self.game.shape(scope)])
    }
}

/// The values of `game` that `keep` accepts, numbered in the order of
/// [`Codec::enumerate`](crate::Codec::enumerate), and that number in [`Unary`].
///
/// It is proper if infinitely many are kept, even if `game` is not. Every value is searched for afresh, under the
/// default limits, in a time that may double with each bit of its code in `game`. When `steps` run out, both sides
/// fail alike with [`Limit`](ErrorKind::Limit).
///
/// ```
/// use gamecodec::{Codec, games::{Gamma, filter_infinite}};
///
/// let squares = Codec::of(filter_infinite(Gamma, |n: &u32| n.isqrt().pow(2) == *n, 10_000));
/// assert_eq!(squares.to_vec(&4)?, [0b001_00000]);
/// assert_eq!(squares.to_vec(&1_000_000).unwrap_err().kind(), gamecodec::ErrorKind::Limit);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[doc(alias = "filterInfGame")]
pub const fn filter_infinite<T, G: Game<T>, F: Fn(&T) -> bool>(
    game: G,
    keep: F,
    steps: u64,
) -> InfiniteFilter<G, F> {
    InfiniteFilter { game, keep, steps }
}

/// The game that [`filter_infinite`] makes.
#[derive(Clone, Copy, Debug)]
pub struct InfiniteFilter<G, F> {
    game: G,
    keep: F,
    steps: u64,
}

impl<G, F> InfiniteFilter<G, F> {
    /// The number and the code of the first kept value that is wanted.
    fn find<T>(&self, is_wanted: impl Fn(u64, &BitBuffer) -> bool) -> Result<Option<(u64, BitBuffer)>>
    where
        G: Game<T>,
        F: Fn(&T) -> bool,
    {
        let (mut walk, mut number) = (TreeWalk::new(self.steps, Limits::new()), 0);
        while let Some((code, value)) = walk.next_value(&self.game).transpose()? {
            if (self.keep)(&value) {
                if is_wanted(number, &code) {
                    return Ok(Some((number, code)));
                }
                number += 1;
            }
        }
        Ok(None)
    }
}

impl<T, G: Game<T>, F: Fn(&T) -> bool> Game<T> for InfiniteFilter<G, F> {
    fn encode<S: Sink>(&self, value: &T, sink: &mut S) -> Result<()> {
        if !(self.keep)(value) {
            return Err(not_kept());
        }
        let wanted = code_of(&self.game, value, sink.budget())?;
        let (number, _) = self.find(|_, code| *code == wanted)?.ok_or_else(not_kept)?;
        encode_as_leaf(sink, QUESTION, (&self.game, value), |sink| Unary.encode(&number, sink))
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<T> {
        decode_as_leaf(source, QUESTION, &self.game, |source| {
            let wanted: u64 = Unary.decode(source)?;
            let too_few =
                || Error::fixed(ErrorKind::Invalid, "the filter keeps fewer values than the bits count");
            let (_, mut code) = self.find(|number, _| number == wanted)?.ok_or_else(too_few)?;
            resume(&self.game, &mut code, source)
        })
    }

    /// The predicate decides the bits, and cannot be described.
    fn shape(&self, scope: &mut Scope) -> Shape {
        Shape::custom("infinite filter", [], [self.game.shape(scope), Shape::Opaque])
    }
}
