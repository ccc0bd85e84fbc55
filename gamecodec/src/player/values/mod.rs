//! Players that take leaves as values and not as bits.

mod adapter;

use alloc::string::String;

pub(crate) use self::adapter::*;
use super::leaf::Question;
use super::span::Span;
use super::traits::{Decoder, Event, Role};
use crate::error::Result;
use crate::limits::Budget;
use crate::place::Place;

/// Is told the places and the leaves of a value, by [`Codec::to_values`](crate::Codec::to_values).
///
/// A leaf is what the game plays, so a float with `step` is the integer that counts its steps. A set or a map is
/// its length and then its entries, in the order of the wire format. An added field comes as any other does.
///
/// So not every string comes as [`text`](Self::text): one under `one_of` is its position in the list, and a `usually`
/// value is one bit. A `serde_any` field comes as the parts of its message, with its names and strings run together.
pub trait ValueSink {
    /// What follows is in `place`.
    fn enter(&mut self, _place: Place) -> Result<()> {
        Ok(())
    }

    /// The place last entered is complete. After an error it is not called.
    fn leave(&mut self) -> Result<()> {
        Ok(())
    }

    /// As `Player::enter_from`.
    #[doc(hidden)]
    #[inline(always)]
    fn enter_from(&mut self, place: Place) -> Result<usize> {
        self.enter(place).map(|()| 0)
    }

    #[doc(hidden)]
    #[inline(always)]
    fn leave_to(&mut self, _outer: usize) -> Result<()> {
        self.leave()
    }

    /// The answer to `question`, which is at most its [`max`](Question::max).
    fn number(&mut self, question: &Question, index: u128) -> Result<()>;

    /// A string.
    fn text(&mut self, text: &str) -> Result<()>;

    /// The low `count` bits, at most 56, that a game spells by itself. Its decoder may group them differently.
    fn bits(&mut self, bits: u64, count: u32);

    /// Takes all the elements of a list or an array of primitive numbers at once, in place of a place and a leaf for each.
    /// `None`, with nothing taken, has them played one by one.
    #[inline(always)]
    fn numbers(
        &mut self,
        _question: &Question,
        _indices: impl ExactSizeIterator<Item = u64>,
    ) -> Option<Result<()>> {
        None
    }

    /// A delta records spans too.
    #[doc(hidden)]
    #[inline(always)]
    fn role(&self) -> Role {
        Role::Values
    }

    /// Only in [`Role::Record`].
    #[doc(hidden)]
    #[inline(always)]
    fn span(&mut self, _span: Span) {}

    /// What is left at the next number, so that `laws` can stop a game that calls itself unannounced.
    #[doc(hidden)]
    #[inline(always)]
    fn note_budget(&mut self, _budget: &Budget) {}
}

/// Gives the leaves of a value to [`Codec::from_values`](crate::Codec::from_values). It mirrors [`ValueSink`].
///
/// It need not be trusted: an answer that breaks the type's constraints is an error.
pub trait ValueSource {
    /// What follows is in `place`.
    fn enter(&mut self, _place: Place) -> Result<()> {
        Ok(())
    }

    /// The place last entered is complete. After an error it is not called.
    fn leave(&mut self) -> Result<()> {
        Ok(())
    }

    /// As `Player::enter_from`.
    #[doc(hidden)]
    #[inline(always)]
    fn enter_from(&mut self, place: Place) -> Result<usize> {
        self.enter(place).map(|()| 0)
    }

    #[doc(hidden)]
    #[inline(always)]
    fn leave_to(&mut self, _outer: usize) -> Result<()> {
        self.leave()
    }

    /// The answer to `question`.
    fn number(&mut self, question: &Question) -> Result<u128>;

    /// A string. If its length comes from untrusted input, [`check`](Budget::check) it before allocating.
    fn text(&mut self, budget: &Budget) -> Result<String>;

    /// The next `count` bits, at most 56, that a game spells by itself.
    fn bits(&mut self, count: u32) -> Result<u64>;

    /// Gives `each` all `count` elements of a list of primitive numbers. `None`, with nothing given, has them
    /// played one by one.
    #[inline(always)]
    fn numbers(
        &mut self,
        _question: &Question,
        _count: usize,
        _each: impl FnMut(u64) -> Result<()>,
    ) -> Option<Result<()>> {
        None
    }

    /// The input's length in bytes, each of which [allows more memory](crate::Limits::with_memory_per_byte).
    /// Counting may stop at `enough`.
    fn input_len(&mut self, _enough: u64) -> Result<u64> {
        Ok(0)
    }

    /// How many more answers it is known to hold. A list reserves room for no more elements than that.
    fn available(&mut self) -> u64 {
        0
    }

    /// [`Role::Generate`], or for a delta the role in which it reads a place that its base lacks.
    #[doc(hidden)]
    #[inline(always)]
    fn role(&self) -> Role {
        Role::Values
    }

    /// A delta has an unchanged element played by a source that only replays. `None` has it played as usual.
    #[doc(hidden)]
    #[inline(always)]
    fn decode_part<T>(&mut self, _game: &impl Decoder<T>, _budget: &mut Budget) -> Option<Result<T>> {
        None
    }

    /// As `Take::forbid_references`. A delta's encoder may try to decode any type, to explain it.
    #[doc(hidden)]
    fn forbid_references<T>() {
        crate::bits::forbid_references::<T>();
    }

    /// Starts or ends a leaf, in a role that takes bits.
    #[doc(hidden)]
    #[inline(always)]
    fn notify(&mut self, _event: Event<'_>) {}

    /// What is left at the next place or leaf, so that a generator can end a recursion in time.
    #[doc(hidden)]
    #[inline(always)]
    fn note_budget(&mut self, _budget: &Budget) {}

    /// As [`Event::Simplest`].
    #[doc(hidden)]
    #[inline(always)]
    fn note_simplest(&mut self, _answer: bool) {}
}
