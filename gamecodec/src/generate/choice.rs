//! A question as generation sees it: a choice of `0..=max` in which lower is simpler, and its bytes of entropy.

use alloc::vec::Vec;

use super::noise::{hash, mix};
use crate::error::{Error, ErrorKind, Result};
use crate::place::Place;
use crate::player::domain::Numbering;
use crate::player::leaf::Question;
use crate::player::values::ValueSink;

/// What is chosen, which tells how likely each answer should be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ChoiceKind {
    /// A bit, a variant, or a number that may be anywhere in its range.
    Even,
    /// A number whose code favours low values.
    Skewed,
    /// A number whose code grows as fast as it does.
    Unary,
    Length,
    /// ASCII starts at `a`, so that the simplest strings can be read.
    Char,
    /// The IEEE bits with the sign last, so that lower is nearer to zero.
    Float,
    /// A bit that a game spells by itself.
    Raw,
}

#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub(super) kind: ChoiceKind,
    pub(super) max: u128,
    /// The number that the answer 0 stands for, if that is a natural.
    pub(super) base: u128,
    /// The answer's last bit is a sign.
    #[cfg_attr(not(feature = "proptest"), allow(dead_code))]
    pub(super) is_signed: bool,
    /// It is the same wherever a recursive type asks the same thing.
    pub(super) key: u64,
}

/// A first byte below this is a whole short answer. One of the next 14 announces a byte, and the rest a full width.
const SHORT: u8 = 240;
const FULL: u8 = 254;
/// How many first bytes stand for each short number.
const SHARE: u8 = 24;
/// Up to here a skewed choice is as good as an even one.
const NARROW: u128 = 16;

impl Choice {
    /// `site` tells the field in which it is asked.
    pub(super) fn of(question: &Question, is_length: bool, site: u64) -> Self {
        let (max, mut base, mut key) = (question.max(), 0, site);
        let kind = match question {
            Question::Variant(names) => {
                key = names.first().into_iter().chain(names.last()).fold(0, |key, name| hash(key, name));
                ChoiceKind::Even
            }
            Question::Integer(domain, code) => {
                base = domain.min().as_u128().unwrap_or(0);
                match code.family {
                    _ if is_length => ChoiceKind::Length,
                    "uniform" | "fixed" | "magnitude" | "truncated-magnitude" => ChoiceKind::Even,
                    "unary" | "golomb" | "rice" => ChoiceKind::Unary,
                    _ => ChoiceKind::Skewed,
                }
            }
            Question::Char => ChoiceKind::Char,
            Question::F32 | Question::F64 => ChoiceKind::Float,
            _ => ChoiceKind::Even,
        };
        let is_signed = kind == ChoiceKind::Float
            || matches!(question, Question::Integer(domain, _) if domain.numbering() == Numbering::Zigzag);
        Self { kind, max, base, is_signed, key: mix(key ^ max as u64) }
    }

    pub(super) fn raw_bit(site: u64) -> Self {
        Self { kind: ChoiceKind::Raw, max: 1, base: 0, is_signed: false, key: site }
    }

    /// The count of a string's chars.
    pub(super) fn text_length(site: u64) -> Self {
        Self { kind: ChoiceKind::Length, max: u32::MAX.into(), base: 0, is_signed: false, key: !site }
    }

    /// The question's own index for an answer.
    pub(super) fn index_of(&self, answer: u128) -> u128 {
        match (self.kind, answer) {
            (ChoiceKind::Char, ..0x80) => (answer + u128::from(b'a')) % 0x80,
            (ChoiceKind::Char, 0xd800..0xe000) => char::REPLACEMENT_CHARACTER.into(),
            (ChoiceKind::Float, _) => answer >> 1 | (answer & 1) << self.max.ilog2(),
            _ => answer,
        }
    }

    /// The inverse of [`index_of`](Self::index_of).
    pub(super) fn answer_for(&self, index: u128) -> u128 {
        match (self.kind, index) {
            (ChoiceKind::Char, ..0x80) => (index + 0x80 - u128::from(b'a')) % 0x80,
            (ChoiceKind::Float, _) => (index << 1 | index >> self.max.ilog2()) & self.max,
            _ => index,
        }
    }

    /// `number`, modulo the count of answers.
    pub(super) fn wrap(&self, number: u128) -> u128 {
        self.max.checked_add(1).map_or(number, |count| number % count)
    }

    fn width(&self) -> usize {
        size_of::<u128>() - self.max.leading_zeros() as usize / 8
    }

    fn favours_low(&self) -> bool {
        matches!(self.kind, ChoiceKind::Skewed | ChoiceKind::Unary | ChoiceKind::Length) && self.max > NARROW
    }

    /// Takes an answer from entropy. Any bytes give one.
    pub(super) fn read(&self, mut byte: impl FnMut() -> u8) -> u128 {
        if self.kind == ChoiceKind::Char || self.favours_low() {
            match byte() {
                first @ ..SHORT if self.kind == ChoiceKind::Char => return (first % 0x80).into(),
                first @ ..SHORT => return (first / SHARE).into(),
                ..FULL if self.kind != ChoiceKind::Char => return self.wrap(byte().into()),
                _ => {}
            }
        }
        self.wrap((0..self.width()).fold(0, |number, _| number << 8 | u128::from(byte())))
    }

    /// Appends bytes from which [`read`](Self::read) takes `answer`.
    fn write(&self, answer: u128, entropy: &mut Vec<u8>) {
        match u8::try_from(answer) {
            Ok(ascii @ ..0x80) if self.kind == ChoiceKind::Char => return entropy.push(ascii),
            Ok(short) if self.favours_low() && short < SHORT / SHARE => return entropy.push(short * SHARE),
            Ok(byte) if self.favours_low() => return entropy.extend([SHORT, byte]),
            _ if self.kind == ChoiceKind::Char || self.favours_low() => entropy.push(FULL),
            _ => {}
        }
        entropy.extend(&answer.to_be_bytes()[size_of::<u128>() - self.width()..]);
    }
}

/// The sink that turns a value back into entropy.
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
