//! The sink that turns a value back into entropy.

use alloc::vec::Vec;

use super::choice::{Choice, Kind};
use crate::bits::Put;
use crate::error::{Error, ErrorKind, Result};
use crate::game::leaf::Question;
use crate::game::player::{Hears, Player, Role};
use crate::limits::{Budget, Limits};
use crate::place::Place;

pub(super) struct Recorder {
    budget: Budget,
    entropy: Vec<u8>,
    /// The lengths of all the collections and strings together.
    elements: u128,
    is_in_length: bool,
}

impl Recorder {
    pub(super) fn new(limits: Limits) -> Self {
        Self { budget: Budget::new(limits), entropy: Vec::new(), elements: 0, is_in_length: false }
    }

    /// The entropy has a byte for each element, even for one that takes no answers.
    pub(super) fn finish(mut self) -> Result<Vec<u8>> {
        self.budget.settle(0)?;
        let elements = usize::try_from(self.elements).map_err(|_| Error::from(ErrorKind::Limit))?;
        self.entropy.resize(self.entropy.len().max(elements), 0);
        Ok(self.entropy)
    }

    fn record(&mut self, choice: Choice, index: u128) {
        if choice.kind == Kind::Length {
            self.elements += choice.base + index;
        }
        choice.write(choice.answer_for(index), &mut self.entropy);
    }
}

impl Player for Recorder {
    fn role(&self) -> Role {
        Role::Model
    }

    fn budget(&mut self) -> &mut Budget {
        &mut self.budget
    }

    fn enter(&mut self, place: Place) -> Result<()> {
        self.is_in_length = place == Place::Length;
        Ok(())
    }

    fn leave(&mut self) -> Result<()> {
        self.is_in_length = false;
        Ok(())
    }
}

impl Hears for Recorder {
    type Out = Self;

    fn out(&mut self) -> &mut Self {
        self
    }

    fn hear_number(&mut self, question: &Question<'_>, index: u128) -> Result<()> {
        self.record(Choice::of(question, self.is_in_length, 0), index);
        Ok(())
    }

    fn hear_text(&mut self, text: &str) -> Result<()> {
        self.record(Choice::text_length(0), text.chars().count() as u128);
        text.chars().try_for_each(|char| self.hear_number(&Question::Char, char.into()))
    }
}

impl Put for Recorder {
    fn put(&mut self, bits: u64, count: u32) {
        (0..count).rev().for_each(|after| self.record(Choice::raw_bit(0), (bits >> after & 1).into()));
    }

    fn position(&mut self) -> u64 {
        8 * self.entropy.len() as u64
    }
}
