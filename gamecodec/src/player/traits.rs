//! [`Sink`] and [`Source`], which a hand-written game sees, and the sealed traits behind them.

#[cfg(feature = "alloc")]
use alloc::string::String;
use core::cell::Cell;

use super::erased::{Erased, ErasedSink, ErasedSource};
use super::leaf::{self, Answer, Label, Question};
use super::limit::{charge, nested};
use super::parts::within;
use super::span::{Codes, Span};
use crate::bits::{Put, Take, codes::Uniform};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{Budget, Limits};
use crate::place::Place;

/// How a player wants its leaves. Only the operations in this folder look at it.
#[derive(Clone, Copy)]
pub enum Role {
    /// As the bits of the wire format.
    Wire,
    /// As those bits too, each leaf between [`Event::OpenLeaf`] and [`Event::CloseLeaf`].
    Trace,
    /// As values.
    Values,
    /// As values, which it compares with those of a base.
    Compare,
    /// As values, which it makes up, so a game should repair one that it would refuse.
    Generate(MakeUp),
    /// As values, which it keeps, with the [spans](super::span) that it needs to spell them later.
    Record(Codes),
}

/// Runs a decoder, within some limits, on as many bytes of entropy as asked, drawn from a seed.
pub(crate) type MakeUp =
    fn(Limits, u64, usize, &mut dyn FnMut(&mut ErasedSource<'_>) -> Result<()>) -> Result<()>;

impl Role {
    #[inline(always)]
    pub(super) fn is_values(self) -> bool {
        matches!(self, Self::Values | Self::Compare | Self::Generate(_) | Self::Record(_))
    }
}

/// What a player is told besides the answers. After an error, nothing that is open is closed.
#[derive(Clone, Copy)]
pub enum Event<'a> {
    /// What follows is in this place.
    Enter(Place),
    Leave,
    /// The field just entered has the type that the compiler calls this. Only a sink is told. A game that
    /// advice must leave alone gives a second name.
    FieldType(&'static str),
    /// The bits that follow answer this. Leaves and places inside it are only its spelling.
    OpenLeaf(&'a Label<'a>),
    CloseLeaf(&'a Answer<'a>),
    Span(Span),
    /// Of the next yes/no question, this answer leads to an end soonest. Only a source is told.
    Simplest(bool),
    /// A field with this key and name is next. A source of values sets the flag if its writer had no such field.
    AddedField((u32, u32), &'static str, &'a Cell<bool>),
    /// The next question is which of these variants, whose keys the function gives. Only a source of values is told.
    KeyedVariants(&'static [&'static str], &'a dyn Fn(usize) -> (u32, u32)),
}

/// What sinks and sources share. A wrapper has three methods to pass on, and none has a default.
pub trait Player: Sized {
    /// It is [`Wire`](super::wire::Wire) itself, which needs no events, so steps may be skipped and merged.
    const IS_WIRE: bool = false;

    fn role(&self) -> Role;

    fn budget(&mut self) -> &mut Budget;

    fn notify(&mut self, event: Event<'_>) -> Result<()>;

    #[inline(always)]
    fn enter(&mut self, place: Place) -> Result<()> {
        if const { Self::IS_WIRE } { Ok(()) } else { self.notify(Event::Enter(place)) }
    }

    #[inline(always)]
    fn leave(&mut self) -> Result<()> {
        if const { Self::IS_WIRE } { Ok(()) } else { self.notify(Event::Leave) }
    }

    /// As `enter`, for a caller that keeps the result for `leave_to`. A player then needs no stack of its own.
    #[inline(always)]
    fn enter_from(&mut self, place: Place) -> Result<usize> {
        self.enter(place).map(|()| 0)
    }

    #[inline(always)]
    fn leave_to(&mut self, _outer: usize) -> Result<()> {
        self.leave()
    }
}

/// The sealed side of [`Sink`]. Numbers and strings are put as values only in a role that wants them so.
pub trait SinkImpl: Player {
    type Out: Put;

    fn out(&mut self) -> &mut Self::Out;

    fn put_number(&mut self, _question: &Question, _index: u128) -> Result<()> {
        Err(only_bits())
    }

    fn put_string(&mut self, _text: &str) -> Result<()> {
        Err(only_bits())
    }

    /// As `ValueSink::numbers`.
    #[inline(always)]
    fn put_numbers(&mut self, _: &Question, _: impl ExactSizeIterator<Item = u64>) -> Option<Result<()>> {
        None
    }

    /// Only a tracer has one. A wrapper that changes the bits must not pass it on.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn rehearsal(&mut self) -> Option<(&mut super::tracer::Rehearsal, &mut crate::bits::Counter)> {
        None
    }

    fn erased(&mut self) -> ErasedSink<'_> {
        Erased(self)
    }
}

/// The sealed side of [`Source`], and the mirror of [`SinkImpl`].
pub trait SourceImpl: Player {
    type In: Take;

    fn input(&mut self) -> &mut Self::In;

    fn take_number(&mut self, _question: &Question) -> Result<u128> {
        Err(only_bits())
    }

    #[cfg(feature = "alloc")]
    fn take_string(&mut self) -> Result<String> {
        Err(only_bits())
    }

    #[inline(always)]
    fn take_numbers(
        &mut self,
        _: &Question,
        _: usize,
        _: impl FnMut(u64) -> Result<()>,
    ) -> Option<Result<()>> {
        None
    }

    /// Decodes all that the place just entered holds. It may have another source play that, which is quicker at it.
    #[inline(always)]
    fn decode_part<T>(&mut self, game: &impl Decoder<T>) -> Result<T> {
        game.decode_from(self)
    }

    /// Plays a `part` that is not inlined, so that only this path needs the source in memory.
    #[inline(always)]
    fn lend<R>(&mut self, part: impl FnOnce(&mut Self) -> R) -> R {
        part(self)
    }

    fn erased(&mut self) -> ErasedSource<'_> {
        Erased(self)
    }
}

/// A game, as far as a source needs to know it.
pub trait Decoder<T> {
    fn decode_from(&self, source: &mut impl SourceImpl) -> Result<T>;
}

#[cold]
fn only_bits() -> Error {
    Error::fixed(ErrorKind::Invalid, "this player takes its leaves as bits")
}

/// Hears the answers of a game: the bit writer, the counter, the tracer, the adaptive coder.
///
/// Numbers, text and collections go through their own games, as in `42u8.encode(sink)`. The trait is
/// sealed.
pub trait Sink: SinkImpl {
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

impl<S: SinkImpl> Sink for S {}

/// Gives the answers of a game: the bit reader, the tracer, the adaptive decoder, a source of entropy.
///
/// Each method mirrors one of [`Sink`]. The trait is sealed.
pub trait Source: SourceImpl {
    /// Asks one yes/no question.
    #[inline]
    fn answer(&mut self) -> Result<bool> {
        Ok(leaf::decode(self, Question::Bit, Uniform, 1_u64)? == 1)
    }

    /// As [`answer`](Self::answer), for a question on which a recursion turns. Where answers are made up, as in
    /// `generate`, the value is brought to an end with `simplest`. The bits are the same.
    #[inline]
    fn answer_with_simplest(&mut self, simplest: bool) -> Result<bool> {
        if const { !Self::IS_WIRE } {
            self.notify(Event::Simplest(simplest))?;
        }
        self.answer()
    }

    /// Asks which of the variants `names` the value is. The result is an index into them.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn variant(&mut self, names: &'static [&'static str]) -> Result<usize> {
        let Some(last) = names.len().checked_sub(1) else {
            return Err(Error::fixed(ErrorKind::Invalid, "the type has no values"));
        };
        let index = leaf::decode(self, Question::Variant(names), Uniform, last as u64)? as usize;
        // No code spells a greater one. Saying so spares the caller's `match` an arm that fails.
        Ok(if const { Self::IS_WIRE } { index.min(last) } else { index })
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

impl<S: SourceImpl> Source for S {}
