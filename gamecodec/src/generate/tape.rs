//! The answers that made a value, with the parts that they fall into. Shrinking edits them.
#![cfg_attr(not(feature = "proptest"), allow(dead_code))]

use alloc::vec::Vec;
use core::ops::Range;

use super::choice::{Choice, ChoiceKind};

pub(super) struct Tape {
    pub(super) answers: Vec<u128>,
    /// For each answer, its choice and the number of its innermost part.
    pub(super) choices: Vec<(Choice, usize)>,
    pub(super) parts: Vec<Part>,
}

pub(super) struct Part {
    answers: Range<usize>,
    /// If it is a list: the answer that is its length, and the parts that are its elements.
    pub(super) list: Option<(usize, Vec<usize>)>,
}

impl Tape {
    pub(super) fn new() -> Self {
        let whole = Part { answers: 0..usize::MAX, list: None };
        Self { answers: Vec::new(), choices: Vec::new(), parts: alloc::vec![whole] }
    }

    pub(super) fn record(&mut self, choice: Choice, answer: u128, part: usize) {
        self.answers.push(answer);
        self.choices.push((choice, part));
    }

    pub(super) fn enter(&mut self, parent: usize, is_length: bool, is_element: bool) {
        let (start, number) = (self.answers.len(), self.parts.len());
        match &mut self.parts[parent].list {
            list if is_length => *list = Some((start, Vec::new())),
            Some((_, elements)) if is_element => elements.push(number),
            _ => {}
        }
        self.parts.push(Part { answers: start..usize::MAX, list: None });
    }

    pub(super) fn leave(&mut self, part: usize) {
        self.parts[part].answers.end = self.answers.len();
    }

    /// The positions of the answers in a part.
    pub(super) fn span(&self, part: usize) -> Range<usize> {
        let Range { start, end } = self.parts[part].answers;
        start..end.min(self.answers.len())
    }

    /// The lengths of all its collections and strings together.
    pub(super) fn elements(&self) -> u128 {
        let lengths = self
            .choices
            .iter()
            .zip(&self.answers)
            .filter(|((choice, _), _)| choice.kind == ChoiceKind::Length);
        lengths.map(|((choice, _), answer)| choice.base + answer).sum()
    }

    /// Fewer answers are simpler, and then lower ones.
    pub(super) fn is_simpler_than(&self, other: &Self) -> bool {
        (self.answers.len(), &self.answers) < (other.answers.len(), &other.answers)
    }
}
