//! Players with their types erased, for games that are chosen at run time.

#[cfg(feature = "alloc")]
use alloc::string::String;

use super::leaf::{Answer, Question};
use super::player::{Asks, Hears, Player, Role};
use crate::bits::{Put, Take};
use crate::error::Result;
use crate::limits::Budget;
use crate::place::Place;

/// [`Player`] as a trait object.
pub trait AnyPlayer {
    fn any_role(&self) -> Role;
    #[cfg(feature = "generate")]
    fn any_is_generating(&self) -> bool;
    fn any_budget(&mut self) -> &mut Budget;
    fn any_enter(&mut self, place: Place) -> Result<()>;
    fn any_leave(&mut self) -> Result<()>;
    fn any_note_type(&mut self, name: &'static str);
    fn any_open_leaf(&mut self, question: &Question<'_>);
    fn any_close_leaf(&mut self, answer: Answer<'_>);
}

impl<P: Player> AnyPlayer for P {
    fn any_role(&self) -> Role {
        self.role()
    }

    #[cfg(feature = "generate")]
    fn any_is_generating(&self) -> bool {
        self.is_generating()
    }

    fn any_budget(&mut self) -> &mut Budget {
        self.budget()
    }

    fn any_enter(&mut self, place: Place) -> Result<()> {
        self.enter(place)
    }

    fn any_leave(&mut self) -> Result<()> {
        self.leave()
    }

    fn any_note_type(&mut self, name: &'static str) {
        self.note_type(name);
    }

    fn any_open_leaf(&mut self, question: &Question<'_>) {
        self.open_leaf(question);
    }

    fn any_close_leaf(&mut self, answer: Answer<'_>) {
        self.close_leaf(answer);
    }
}

/// [`Hears`] as a trait object.
pub trait AnySink: AnyPlayer {
    fn any_out(&mut self) -> &mut dyn Put;
    fn any_erased(&mut self) -> ErasedSink<'_>;
    fn any_hear_number(&mut self, question: &Question<'_>, index: u128) -> Result<()>;
    fn any_hear_text(&mut self, text: &str) -> Result<()>;
}

impl<S: Hears> AnySink for S {
    fn any_erased(&mut self) -> ErasedSink<'_> {
        self.erased()
    }

    fn any_out(&mut self) -> &mut dyn Put {
        self.out()
    }

    fn any_hear_number(&mut self, question: &Question<'_>, index: u128) -> Result<()> {
        self.hear_number(question, index)
    }

    fn any_hear_text(&mut self, text: &str) -> Result<()> {
        self.hear_text(text)
    }
}

/// [`Asks`] as a trait object.
pub trait AnySource: AnyPlayer {
    fn any_input(&mut self) -> &mut dyn Take;
    fn any_erased(&mut self) -> ErasedSource<'_>;
    fn any_ask_number(&mut self, question: &Question<'_>) -> Result<u128>;
    #[cfg(feature = "alloc")]
    fn any_ask_text(&mut self) -> Result<String>;
}

impl<S: Asks> AnySource for S {
    fn any_erased(&mut self) -> ErasedSource<'_> {
        self.erased()
    }

    fn any_input(&mut self) -> &mut dyn Take {
        self.input()
    }

    fn any_ask_number(&mut self, question: &Question<'_>) -> Result<u128> {
        self.ask_number(question)
    }

    #[cfg(feature = "alloc")]
    fn any_ask_text(&mut self) -> Result<String> {
        self.ask_text()
    }
}

/// A sink or a source of one type, whatever the player behind it.
pub struct Erased<'a, P: ?Sized>(pub(crate) &'a mut P);

pub type ErasedSink<'a> = Erased<'a, dyn AnySink + 'a>;
pub type ErasedSource<'a> = Erased<'a, dyn AnySource + 'a>;

impl<P: AnyPlayer + ?Sized> Player for Erased<'_, P> {
    fn role(&self) -> Role {
        self.0.any_role()
    }

    #[cfg(feature = "generate")]
    fn is_generating(&self) -> bool {
        self.0.any_is_generating()
    }

    fn budget(&mut self) -> &mut Budget {
        self.0.any_budget()
    }

    fn enter(&mut self, place: Place) -> Result<()> {
        self.0.any_enter(place)
    }

    fn leave(&mut self) -> Result<()> {
        self.0.any_leave()
    }

    fn note_type(&mut self, name: &'static str) {
        self.0.any_note_type(name);
    }

    fn open_leaf(&mut self, question: &Question<'_>) {
        self.0.any_open_leaf(question);
    }

    fn close_leaf(&mut self, answer: Answer<'_>) {
        self.0.any_close_leaf(answer);
    }
}

impl Put for ErasedSink<'_> {
    fn put(&mut self, bits: u64, count: u32) {
        self.0.any_out().put(bits, count);
    }

    fn position(&mut self) -> u64 {
        self.0.any_out().position()
    }

    #[cfg(feature = "alloc")]
    fn piece_slot(&mut self) -> Option<(&crate::bits::PieceSlot, u64)> {
        self.0.any_out().piece_slot()
    }
}

impl Hears for ErasedSink<'_> {
    type Out = Self;

    fn out(&mut self) -> &mut Self {
        self
    }

    fn hear_number(&mut self, question: &Question<'_>, index: u128) -> Result<()> {
        self.0.any_hear_number(question, index)
    }

    fn hear_text(&mut self, text: &str) -> Result<()> {
        self.0.any_hear_text(text)
    }

    fn erased(&mut self) -> ErasedSink<'_> {
        self.0.any_erased()
    }
}

impl Take for ErasedSource<'_> {
    fn take(&mut self, count: u32) -> Result<u64> {
        self.0.any_input().take(count)
    }

    fn position(&mut self) -> u64 {
        self.0.any_input().position()
    }

    fn look(&mut self, skipped: u64, count: u32) -> Option<u64> {
        self.0.any_input().look(skipped, count)
    }

    fn length(&mut self, enough: u64) -> Result<u64> {
        self.0.any_input().length(enough)
    }

    fn available(&mut self) -> u64 {
        self.0.any_input().available()
    }

    fn expect(&mut self, count: u64) -> Result<()> {
        self.0.any_input().expect(count)
    }
}

impl Asks for ErasedSource<'_> {
    type In = Self;

    fn input(&mut self) -> &mut Self {
        self
    }

    fn ask_number(&mut self, question: &Question<'_>) -> Result<u128> {
        self.0.any_ask_number(question)
    }

    #[cfg(feature = "alloc")]
    fn ask_text(&mut self) -> Result<String> {
        self.0.any_ask_text()
    }

    fn erased(&mut self) -> ErasedSource<'_> {
        self.0.any_erased()
    }
}
