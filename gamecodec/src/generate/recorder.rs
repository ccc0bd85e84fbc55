//! The sink that turns a value back into entropy.

use alloc::vec::Vec;

use super::choice::{Choice, ChoiceKind};
use crate::error::{Error, ErrorKind, Result};
use crate::place::Place;
use crate::player::leaf::Question;
use crate::player::values::ValueSink;

#[derive(Default)]
pub(super) struct EntropyWriter {
    entropy: Vec<u8>,
    /// The lengths of all the collections and strings together.
    elements: u128,
    is_in_length: bool,
}

impl EntropyWriter {
    /// The entropy has a byte for each element, even for one that takes no answers.
    pub(super) fn finish(mut self) -> Result<Vec<u8>> {
        let elements = usize::try_from(self.elements).map_err(|_| Error::from(ErrorKind::Limit))?;
        self.entropy.resize(self.entropy.len().max(elements), 0);
        Ok(self.entropy)
    }

    fn record(&mut self, choice: Choice, index: u128) {
        if choice.kind == ChoiceKind::Length {
            self.elements += choice.base + index;
        }
        choice.write(choice.answer_for(index), &mut self.entropy);
    }
}

impl ValueSink for EntropyWriter {
    fn enter(&mut self, place: Place) -> Result<()> {
        self.is_in_length = place == Place::Length;
        Ok(())
    }

    fn leave(&mut self) -> Result<()> {
        self.is_in_length = false;
        Ok(())
    }

    fn number(&mut self, question: &Question, index: u128) -> Result<()> {
        self.record(Choice::of(question, self.is_in_length, 0), index);
        Ok(())
    }

    fn text(&mut self, text: &str) -> Result<()> {
        self.record(Choice::text_length(0), text.chars().count() as u128);
        text.chars().try_for_each(|char| self.number(&Question::Char, char.into()))
    }

    fn bits(&mut self, bits: u64, count: u32) {
        (0..count).rev().for_each(|after| self.record(Choice::raw_bit(0), (bits >> after & 1).into()));
    }
}
