//! The one adapter that plays games against a player of values.

use alloc::string::String;
use core::ops::{Deref, DerefMut};

use super::{ValueSink, ValueSource};
use crate::bits::{Put, Take};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Budget;
use crate::place::Place;
use crate::player::leaf::Question;
use crate::player::traits::{Decoder, Event, Player, Role, SinkImpl, SourceImpl};

#[cold]
fn outside() -> Error {
    Error::fixed(ErrorKind::Invalid, "the number is outside its declared domain")
}

/// A [`ValueSink`] as a sink, or with `IS_SOURCE` a [`ValueSource`] as a source.
pub(crate) struct Adapter<'a, P, const IS_SOURCE: bool> {
    /// It dereferences to the player.
    player: P,
    budget: &'a mut Budget,
    /// How many bits games have spelled by themselves.
    position: u64,
}

type SinkAdapter<'a, P> = Adapter<'a, &'a mut P, false>;
pub(crate) type SourceAdapter<'a, P> = Adapter<'a, &'a mut P, true>;

#[inline]
pub(crate) fn as_sink<'a, P: ValueSink>(player: &'a mut P, budget: &'a mut Budget) -> SinkAdapter<'a, P> {
    Adapter { player, budget, position: 0 }
}

#[inline]
pub(crate) fn as_source<'a, P: ValueSource>(
    player: &'a mut P,
    budget: &'a mut Budget,
) -> SourceAdapter<'a, P> {
    Adapter { player, budget, position: 0 }
}

/// As [`as_sink`], with the player inside the adapter.
#[inline]
pub(crate) fn as_owned_sink<P: ValueSink>(player: P, budget: &mut Budget) -> Adapter<'_, Owned<P>, false> {
    Adapter { player: Owned(player), budget, position: 0 }
}

/// As [`as_source`], with the player inside the adapter.
#[inline]
pub(crate) fn as_owned_source<P: ValueSource>(player: P, budget: &mut Budget) -> Adapter<'_, Owned<P>, true> {
    Adapter { player: Owned(player), budget, position: 0 }
}

pub(crate) struct Owned<P>(P);

impl<P, const IS_SOURCE: bool> Adapter<'_, Owned<P>, IS_SOURCE> {
    #[inline]
    pub(crate) fn into_player(self) -> P {
        self.player.0
    }
}

impl<P> Deref for Owned<P> {
    type Target = P;

    #[inline(always)]
    fn deref(&self) -> &P {
        &self.0
    }
}

impl<P> DerefMut for Owned<P> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut P {
        &mut self.0
    }
}

impl<P: DerefMut<Target: ValueSink + Sized>> Player for Adapter<'_, P, false> {
    #[inline(always)]
    fn role(&self) -> Role {
        self.player.role()
    }

    #[inline(always)]
    fn budget(&mut self) -> &mut Budget {
        self.budget
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn notify(&mut self, event: Event<'_>) -> Result<()> {
        match event {
            Event::Enter(place) => self.player.enter(place),
            Event::Leave => self.player.leave(),
            Event::Span(span) => {
                self.player.span(span);
                Ok(())
            }
            _ => Ok(()),
        }
    }

    #[inline(always)]
    fn enter_from(&mut self, place: Place) -> Result<usize> {
        self.player.enter_from(place)
    }

    #[inline(always)]
    fn leave_to(&mut self, outer: usize) -> Result<()> {
        self.player.leave_to(outer)
    }
}

impl<P: DerefMut<Target: ValueSink + Sized>> SinkImpl for Adapter<'_, P, false> {
    type Out = Self;

    #[inline(always)]
    fn out(&mut self) -> &mut Self {
        self
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn put_number(&mut self, question: &Question, index: u128) -> Result<()> {
        self.player.note_budget(self.budget);
        self.player.number(question, index)
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn put_string(&mut self, text: &str) -> Result<()> {
        self.player.text(text)
    }

    #[inline(always)]
    fn put_numbers(
        &mut self,
        question: &Question,
        indices: impl ExactSizeIterator<Item = u64>,
    ) -> Option<Result<()>> {
        self.player.numbers(question, indices)
    }
}

impl<P: DerefMut<Target: ValueSink + Sized>> Put for Adapter<'_, P, false> {
    #[inline]
    fn put(&mut self, bits: u64, count: u32) {
        self.position += u64::from(count);
        if count > 0 {
            self.player.bits(bits, count);
        }
    }

    #[inline]
    fn position(&mut self) -> u64 {
        self.position
    }
}

impl<P: DerefMut<Target: ValueSource + Sized>> Player for Adapter<'_, P, true> {
    #[inline(always)]
    fn role(&self) -> Role {
        self.player.role()
    }

    #[inline(always)]
    fn budget(&mut self) -> &mut Budget {
        self.budget
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn notify(&mut self, event: Event<'_>) -> Result<()> {
        match event {
            Event::Enter(place) => self.informed().enter(place),
            Event::Simplest(answer) => {
                self.player.note_simplest(answer);
                Ok(())
            }
            Event::Leave => self.player.leave(),
            _ => {
                self.player.notify(event);
                Ok(())
            }
        }
    }

    #[inline(always)]
    fn enter_from(&mut self, place: Place) -> Result<usize> {
        self.informed().enter_from(place)
    }

    #[inline(always)]
    fn leave_to(&mut self, outer: usize) -> Result<()> {
        self.player.leave_to(outer)
    }
}

impl<P: DerefMut<Target: ValueSource + Sized>> Adapter<'_, P, true> {
    #[inline(always)]
    fn informed(&mut self) -> &mut P::Target {
        self.player.note_budget(self.budget);
        &mut self.player
    }
}

impl<P: DerefMut<Target: ValueSource + Sized>> SourceImpl for Adapter<'_, P, true> {
    type In = Self;

    #[inline(always)]
    fn input(&mut self) -> &mut Self {
        self
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_number(&mut self, question: &Question) -> Result<u128> {
        let index = self.informed().number(question)?;
        if index > question.max() { Err(outside()) } else { Ok(index) }
    }

    #[inline(always)]
    fn decode_part<T>(&mut self, game: &impl Decoder<T>) -> Result<T> {
        match self.player.decode_part(game, self.budget) {
            Some(outcome) => outcome,
            None => game.decode_from(self),
        }
    }

    #[inline(always)]
    fn take_string(&mut self) -> Result<String> {
        let budget = *self.budget;
        self.informed().text(&budget)
    }

    #[inline(always)]
    fn take_numbers(
        &mut self,
        question: &Question,
        count: usize,
        mut each: impl FnMut(u64) -> Result<()>,
    ) -> Option<Result<()>> {
        let max = question.max();
        let checked = |index: u64| if u128::from(index) > max { Err(outside()) } else { each(index) };
        self.player.numbers(question, count, checked)
    }
}

impl<P: DerefMut<Target: ValueSource + Sized>> Take for Adapter<'_, P, true> {
    fn forbid_references<T>(&self) {
        P::Target::forbid_references::<T>();
    }

    #[inline]
    fn take(&mut self, count: u32) -> Result<u64> {
        self.position += u64::from(count);
        let bits = self.informed().bits(count)?;
        if bits >> count == 0 { Ok(bits) } else { Err(outside()) }
    }

    #[inline]
    fn position(&mut self) -> u64 {
        self.position
    }

    #[inline]
    fn length(&mut self, enough: u64) -> Result<u64> {
        self.player.input_len(enough)
    }

    #[inline]
    fn available(&mut self) -> u64 {
        self.player.available()
    }
}
