//! The other side of a game: sinks that hear its answers, and sources that give them.
//!
//! [`Sink`] and [`Source`] are what a hand-written game sees. A player implements the sealed traits
//! behind them, and takes one of three [`Role`]s.

#[cfg(feature = "alloc")]
use alloc::string::String;

use super::erased::{Erased, ErasedSink, ErasedSource};
use super::leaf::{self, Answer, Question};
use crate::bits::{Put, Take, codes::Uniform};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Budget;
use crate::place::Place;
use crate::stack;

/// How a player wants its leaves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// As the bits of the wire format.
    Wire,
    /// As those bits too, each leaf between [`Player::open_leaf`] and [`Player::close_leaf`].
    Trace,
    /// As values, through `hear_*` and `ask_*`. Sets and maps come as lists in canonical order. A game
    /// may still spell raw bits, and its two sides need not group them alike.
    Model,
}

/// What sinks and sources share.
pub trait Player: Sized {
    /// The role is [`Role::Wire`] and places are ignored, so games may skip and merge steps.
    const PLAIN: bool = false;

    fn role(&self) -> Role;

    /// It is a [`Role::Model`] that makes its answers up, so a game should mend one that it would refuse.
    #[cfg(feature = "generate")]
    fn is_generating(&self) -> bool {
        false
    }

    fn budget(&mut self) -> &mut Budget;

    /// What follows is in `place`.
    #[inline(always)]
    fn enter(&mut self, _place: Place) -> Result<()> {
        Ok(())
    }

    /// The place last entered is complete. After an error it is not called.
    #[inline(always)]
    fn leave(&mut self) -> Result<()> {
        Ok(())
    }

    /// The field just entered has the type that the compiler calls `name`. Only a sink is told.
    #[inline(always)]
    fn note_type(&mut self, _name: &'static str) {}

    /// The bits that follow answer `question`. Leaves and places inside it are only its spelling.
    #[inline(always)]
    fn open_leaf(&mut self, _question: &Question<'_>) {}

    /// The leaf last opened is complete. After an error it is not called.
    #[inline(always)]
    fn close_leaf(&mut self, _answer: Answer<'_>) {}
}

/// The sealed side of [`Sink`].
pub trait Hears: Player {
    type Out: Put;

    fn out(&mut self) -> &mut Self::Out;

    /// Hears a leaf in the role [`Role::Model`]. `index` is at most the question's maximum.
    fn hear_number(&mut self, _question: &Question<'_>, _index: u128) -> Result<()> {
        Err(not_a_model())
    }

    /// Hears a string in the role [`Role::Model`].
    fn hear_text(&mut self, _text: &str) -> Result<()> {
        Err(not_a_model())
    }

    fn erased(&mut self) -> ErasedSink<'_> {
        Erased(self)
    }
}

/// The sealed side of [`Source`].
pub trait Asks: Player {
    type In: Take;

    fn input(&mut self) -> &mut Self::In;

    /// Gives a leaf in the role [`Role::Model`]. The result is at most the question's maximum.
    fn ask_number(&mut self, _question: &Question<'_>) -> Result<u128> {
        Err(not_a_model())
    }

    /// Gives a string in the role [`Role::Model`]. The caller charges for it afterwards, so the player
    /// must itself stop at a length that the limits cannot allow.
    #[cfg(feature = "alloc")]
    fn ask_text(&mut self) -> Result<String> {
        Err(not_a_model())
    }

    fn erased(&mut self) -> ErasedSource<'_> {
        Erased(self)
    }
}

#[cold]
fn not_a_model() -> Error {
    Error::fixed(ErrorKind::Invalid, "this player takes its leaves as bits")
}

/// Plays `part` in `place`, and adds the place to the path of its error.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn within<P: Player, T>(
    player: &mut P,
    place: Place,
    part: impl FnOnce(&mut P) -> Result<T>,
) -> Result<T> {
    let outcome = if const { P::PLAIN } { part(player) } else { visit(player, place, part) };
    match outcome {
        Ok(value) => Ok(value),
        Err(error) => Err(error.within(place)),
    }
}

/// Plays `part` in `place`, and leaves its error as it is.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn visit<P: Player, T>(
    player: &mut P,
    place: Place,
    part: impl FnOnce(&mut P) -> Result<T>,
) -> Result<T> {
    player.enter(place)?;
    let value = part(player)?;
    player.leave().map(|()| value)
}

/// Plays `part` one level down, among elements of `size` bytes.
#[inline(always)]
pub(crate) fn nested<P: Player, T>(
    player: &mut P,
    size: usize,
    part: impl FnOnce(&mut P) -> Result<T>,
) -> Result<T> {
    descend(player, size, true, part)
}

/// As [`nested`]. A caller that has seen to the stack's room clears `needs_room`, and keeps one copy of `part`.
#[inline(always)]
pub(crate) fn descend<P: Player, T>(
    player: &mut P,
    size: usize,
    needs_room: bool,
    part: impl FnOnce(&mut P) -> Result<T>,
) -> Result<T> {
    player.budget().descend(size)?;
    let outcome = if Budget::levels(size) > 1 || needs_room && !stack::has_room(player) {
        stack::with_room_for(player, size, part)
    } else {
        part(player)
    };
    player.budget().ascend(size);
    outcome
}

/// Hears the answers of a game: the bit writer, the counter, the tracer, the adaptive coder.
///
/// Numbers, text and collections go through their own games, as in `42u8.encode(sink)`. The trait is
/// sealed.
pub trait Sink: Hears {
    /// Answers one yes/no question. Yes is the bit 1.
    #[inline]
    fn answer(&mut self, yes: bool) -> Result<()> {
        leaf::encode(self, Question::Bit, Uniform, u64::from(yes), 1)
    }

    /// Says which of the variants `names` the value is, in truncated binary.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn variant(&mut self, index: usize, names: &'static [&'static str]) -> Result<()> {
        if index >= names.len() {
            return Err(Error::fixed(ErrorKind::OutOfDomain, "the variant's index is past the last name"));
        }
        leaf::encode(self, Question::Variant(names), Uniform, index as u64, names.len() as u64 - 1)
    }

    /// Encodes a part of the value, saying where it lies.
    #[inline(always)]
    fn within(&mut self, place: Place, part: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        within(self, place, part)
    }

    /// Encodes a part one level nearer the depth limit. A game that calls itself does so in here.
    #[inline]
    fn nested(&mut self, part: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        nested(self, 0, part)
    }

    /// Counts `count` values of `T` against the memory limit, as the decoder will.
    #[inline]
    fn charge<T>(&mut self, count: usize) -> Result<()> {
        self.budget().spend(count, size_of::<T>())
    }
}

impl<S: Hears> Sink for S {}

/// Gives the answers of a game: the bit reader, the tracer, the adaptive decoder, a source of entropy.
///
/// Each method mirrors one of [`Sink`]. The trait is sealed.
pub trait Source: Asks {
    /// Asks one yes/no question.
    #[inline]
    fn answer(&mut self) -> Result<bool> {
        Ok(leaf::decode(self, Question::Bit, Uniform, 1_u64)? == 1)
    }

    /// Asks which of the variants `names` the value is. The result is an index into them.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn variant(&mut self, names: &'static [&'static str]) -> Result<usize> {
        let Some(last) = names.len().checked_sub(1) else {
            return Err(Error::fixed(ErrorKind::Invalid, "the type has no values"));
        };
        Ok(leaf::decode(self, Question::Variant(names), Uniform, last as u64)? as usize)
    }

    /// Decodes a part of the value, saying where it lies.
    #[inline(always)]
    fn within<T>(&mut self, place: Place, part: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        within(self, place, part)
    }

    /// Decodes a part one level nearer the depth limit. A game that calls itself does so in here.
    #[inline]
    fn nested<T>(&mut self, part: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        nested(self, 0, part)
    }

    /// Counts `count` values of `T` against the memory limit. Call it before allocating them.
    #[inline]
    fn charge<T>(&mut self, count: usize) -> Result<()> {
        charge(self, count, size_of::<T>())
    }
}

impl<S: Asks> Source for S {}

/// As [`Source::charge`], for values of `size` bytes.
#[inline]
pub(crate) fn charge(source: &mut impl Asks, count: usize, size: usize) -> Result<()> {
    source.budget().spend(count, size)?;
    if source.budget().is_overdrawn() { settle(source, 0) } else { Ok(()) }
}

/// The same for values that take at least a bit each, so that an input which cannot hold them is `Truncated`.
#[inline]
pub(crate) fn charge_coded<S: Asks>(source: &mut S, count: usize, size: usize) -> Result<()> {
    source.budget().spend(count, size)?;
    if source.budget().is_overdrawn() { settle(source, if S::PLAIN { count } else { 0 }) } else { Ok(()) }
}

/// No machine holds an input of this many bytes, so none waits for one.
const ENDLESS: u64 = 1 << 48;

/// The value has at least `bits` more.
#[cold]
#[inline(never)]
fn settle(source: &mut impl Asks, bits: usize) -> Result<()> {
    let enough = source.budget().length_needed()?;
    let length = source.input().length(enough)?;
    let Err(error) = source.budget().settle(length) else { return Ok(()) };
    if enough < ENDLESS {
        source.input().expect(bits as u64)?;
    }
    Err(error.wanting_input(enough < ENDLESS))
}
