//! A game without some of its values, and without the questions that only they made worth asking.

use alloc::string::ToString;

use crate::bits::{BitBuffer, Put, Take};
use crate::error::{Error, ErrorKind, Result};
use crate::game::replay::{code_of, decode_as_leaf, encode_as_leaf, resume};
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Sink, Source};
use crate::limits::{Budget, Flags, Limits};

/// The values of `game` that come after `bound` in the order of [`Codec::compare`](crate::Codec::compare).
///
/// ```
/// use gamecodec::{Codec, games::{Unary, after}};
///
/// let above_four = Codec::of(after(Unary, 4u8));
/// assert_eq!(above_four.bit_len(&5)?, 1);
/// assert!(above_four.bit_len(&4).is_err());
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[doc(alias = "removeLE")]
pub const fn after<T, G: Game<T>>(game: G, bound: T) -> Remainder<G, T> {
    Remainder { game, bound, removed: Removed::UpTo }
}

/// As [`after`], and `bound` itself.
#[doc(alias = "removeLT")]
pub const fn starting_at<T, G: Game<T>>(game: G, bound: T) -> Remainder<G, T> {
    Remainder { game, bound, removed: Removed::Before }
}

/// The values of `game` other than `value`.
///
/// ```
/// use gamecodec::{Codec, games::{Plain, without}};
///
/// assert_eq!(Codec::of(without(Plain, None)).bit_len(&Some(7u8))?, 8);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[doc(alias = "removeEQ")]
pub const fn without<T, G: Game<T>>(game: G, value: T) -> Remainder<G, T> {
    Remainder { game, bound: value, removed: Removed::Itself }
}

/// The game that [`after`], [`starting_at`] and [`without`] make.
///
/// It is proper if the whole game is. If nothing is left, or the whole game has no code for the bound, both sides
/// fail.
#[derive(Clone, Copy, Debug)]
pub struct Remainder<G, T> {
    game: G,
    bound: T,
    removed: Removed,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Removed {
    UpTo,
    Before,
    Itself,
}

/// The way from the root to the bound. Only the questions on it change.
struct Path {
    code: BitBuffer,
    /// Where the answer must differ from the bound's, since nothing is left beyond.
    turn: Option<u64>,
    removed: Removed,
}

impl Path {
    fn is_all_removed(&self) -> bool {
        self.turn.is_none() && self.removed != Removed::Before
    }

    /// The only answer that is left at `position`, if there is only one.
    fn forced(&self, position: u64) -> Option<u64> {
        let bit = self.code.get(position, 1);
        match self.turn {
            Some(turn) if turn == position => Some(bit ^ 1),
            _ => (bit == 0 && self.removed != Removed::Itself).then_some(0),
        }
    }
}

impl<T, G: Game<T>> Remainder<G, T> {
    /// Whether no value is left.
    ///
    /// # Errors
    /// If the whole game has no code for the bound.
    pub fn is_empty(&self) -> Result<bool> {
        Ok(self.path(Budget::new(Limits::new()))?.is_all_removed())
    }

    fn path(&self, mut budget: Budget) -> Result<Path> {
        // The bound is never decoded, so it need not pass a check once it is rounded.
        budget.flags.set(Flags::WATCHED, true);
        let code = code_of(&self.game, &self.bound, &mut budget)?;
        let turn = match self.removed {
            Removed::UpTo => code.count_ones().checked_sub(1).and_then(|last| code.find_one(last)),
            Removed::Before => None,
            Removed::Itself => code.len().checked_sub(1),
        };
        Ok(Path { code, turn, removed: self.removed })
    }
}

const QUESTION: &str = "which of the values that are left?";

impl<T, G: Game<T>> Game<T> for Remainder<G, T> {
    const MAX_BITS: Option<usize> = G::MAX_BITS;

    fn encode<S: Sink>(&self, value: &T, sink: &mut S) -> Result<()> {
        let removed = || Error::fixed(ErrorKind::OutOfDomain, "the value has been removed from its game");
        let path = self.path(*sink.budget())?;
        let code = code_of(&self.game, value, sink.budget())?;
        if path.is_all_removed() {
            return Err(removed());
        }
        encode_as_leaf(sink, QUESTION, (&self.game, value), |sink| {
            let mut is_on_path = true;
            for position in 0..code.len() {
                let bit = code.get(position, 1);
                match path.forced(position).filter(|_| is_on_path) {
                    Some(forced) if forced != bit => return Err(removed()),
                    Some(_) => {}
                    None => sink.out().put(bit, 1),
                }
                is_on_path &= bit == path.code.get(position, 1);
            }
            Ok(())
        })
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<T> {
        let path = self.path(*source.budget()).map_err(|error| match error.kind() {
            ErrorKind::OutOfDomain => Error::new(ErrorKind::Invalid, error),
            _ => error,
        })?;
        if path.is_all_removed() {
            return Err(Error::fixed(ErrorKind::Invalid, "every value has been removed from the game"));
        }
        decode_as_leaf(source, QUESTION, &self.game, |source| {
            let mut code = BitBuffer::default();
            for position in 0..path.code.len() {
                let bit = path.forced(position).map_or_else(|| source.input().take(1), Ok)?;
                code.put(bit, 1);
                if bit != path.code.get(position, 1) {
                    break;
                }
            }
            resume(&self.game, &mut code, source)
        })
    }

    fn shape(&self, scope: &mut Scope) -> Shape {
        let name = match self.removed {
            Removed::UpTo => "after",
            Removed::Before => "starting at",
            Removed::Itself => "without",
        };
        let bound = self.path(Budget::new(Limits::new())).ok().map(|path| path.code.to_string());
        Shape::custom(name, bound, [self.game.shape(scope)])
    }
}
