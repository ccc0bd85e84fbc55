//! Players with their types erased, for games that are chosen at run time.

#[cfg(feature = "alloc")]
use alloc::string::String;

use super::leaf::Question;
#[cfg(feature = "alloc")]
use super::tracer::Rehearsal;
use super::traits::{Event, Player, Role, SinkImpl, SourceImpl};
#[cfg(feature = "alloc")]
use crate::bits::Counter;
use crate::bits::{Put, Take};
use crate::error::Result;
use crate::limits::Budget;

/// [`Player`] as a trait object.
pub trait AnyPlayer {
    fn any_role(&self) -> Role;
    fn any_budget(&mut self) -> &mut Budget;
    fn any_notify(&mut self, event: Event<'_>) -> Result<()>;
}

impl<P: Player> AnyPlayer for P {
    fn any_role(&self) -> Role {
        self.role()
    }

    fn any_budget(&mut self) -> &mut Budget {
        self.budget()
    }

    fn any_notify(&mut self, event: Event<'_>) -> Result<()> {
        self.notify(event)
    }
}

/// [`SinkImpl`] as a trait object.
pub trait AnySink: AnyPlayer {
    fn any_out(&mut self) -> &mut dyn Put;
    fn any_erased(&mut self) -> ErasedSink<'_>;
    fn any_put_number(&mut self, question: &Question, index: u128) -> Result<()>;
    fn any_put_string(&mut self, text: &str) -> Result<()>;
    #[cfg(feature = "alloc")]
    fn any_rehearsal(&mut self) -> Option<(&mut Rehearsal, &mut Counter)>;
}

impl<S: SinkImpl> AnySink for S {
    fn any_erased(&mut self) -> ErasedSink<'_> {
        self.erased()
    }

    fn any_out(&mut self) -> &mut dyn Put {
        self.out()
    }

    fn any_put_number(&mut self, question: &Question, index: u128) -> Result<()> {
        self.put_number(question, index)
    }

    fn any_put_string(&mut self, text: &str) -> Result<()> {
        self.put_string(text)
    }

    #[cfg(feature = "alloc")]
    fn any_rehearsal(&mut self) -> Option<(&mut Rehearsal, &mut Counter)> {
        self.rehearsal()
    }
}

/// [`SourceImpl`] as a trait object.
pub trait AnySource: AnyPlayer {
    fn any_input(&mut self) -> &mut dyn Take;
    fn any_erased(&mut self) -> ErasedSource<'_>;
    fn any_take_number(&mut self, question: &Question) -> Result<u128>;
    #[cfg(feature = "alloc")]
    fn any_take_string(&mut self) -> Result<String>;
}

impl<S: SourceImpl> AnySource for S {
    fn any_erased(&mut self) -> ErasedSource<'_> {
        self.erased()
    }

    fn any_input(&mut self) -> &mut dyn Take {
        self.input()
    }

    fn any_take_number(&mut self, question: &Question) -> Result<u128> {
        self.take_number(question)
    }

    #[cfg(feature = "alloc")]
    fn any_take_string(&mut self) -> Result<String> {
        self.take_string()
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

    fn budget(&mut self) -> &mut Budget {
        self.0.any_budget()
    }

    fn notify(&mut self, event: Event<'_>) -> Result<()> {
        self.0.any_notify(event)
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

impl SinkImpl for ErasedSink<'_> {
    type Out = Self;

    fn out(&mut self) -> &mut Self {
        self
    }

    fn put_number(&mut self, question: &Question, index: u128) -> Result<()> {
        self.0.any_put_number(question, index)
    }

    fn put_string(&mut self, text: &str) -> Result<()> {
        self.0.any_put_string(text)
    }

    #[cfg(feature = "alloc")]
    fn rehearsal(&mut self) -> Option<(&mut Rehearsal, &mut Counter)> {
        self.0.any_rehearsal()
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

impl SourceImpl for ErasedSource<'_> {
    type In = Self;

    fn input(&mut self) -> &mut Self {
        self
    }

    fn take_number(&mut self, question: &Question) -> Result<u128> {
        self.0.any_take_number(question)
    }

    #[cfg(feature = "alloc")]
    fn take_string(&mut self) -> Result<String> {
        self.0.any_take_string()
    }

    fn erased(&mut self) -> ErasedSource<'_> {
        self.0.any_erased()
    }
}
