//! How a game's question is put to the model, which knows only words of 64 bits.

use super::leaf::{BYTE, LeafKind};
use crate::player::domain::{Domain, Number};
use crate::player::leaf::Question;

pub(super) enum Words<'a> {
    /// There is only one answer.
    None,
    /// The answer's index. `max` bounds a choice.
    One { kind: LeafKind, max: u32 },
    /// The integer itself.
    Integer(Integers<'a>),
    /// The high half of the index, and then the low.
    Two,
}

impl<'a> Words<'a> {
    #[inline]
    pub(super) fn of(question: &'a Question) -> Self {
        match (question, question.max()) {
            (_, 0) => Self::None,
            (_, max) if max > u64::MAX.into() => Self::Two,
            (Question::Integer(domain, _), 255) if domain.min() == Number::ZERO => {
                Self::One { kind: LeafKind::Integer, max: BYTE }
            }
            (Question::Integer(domain, _), _) => Self::Integer(Integers(domain)),
            (Question::F32, _) => Self::One { kind: LeafKind::F32, max: 0 },
            (Question::F64, _) => Self::One { kind: LeafKind::F64, max: 0 },
            (Question::Bit | Question::Variant(_), max) => {
                Self::One { kind: LeafKind::Choice, max: max as u32 }
            }
            _ => Self::One { kind: LeafKind::Integer, max: 0 },
        }
    }
}

/// A domain of at most 2⁶⁴ integers, which their low 64 bits tell apart.
pub(super) struct Integers<'a>(&'a Domain);

impl Integers<'_> {
    /// A hole at zero is left closed: wide bounds around it would give two integers one word.
    #[inline]
    pub(super) fn word(&self, index: u64) -> u64 {
        if self.0.skips_zero() { index } else { self.0.word_at(index) }
    }

    /// The inverse of [`word`](Self::word). A word outside the domain gives any index.
    #[inline]
    pub(super) fn index(&self, word: u64) -> u64 {
        if self.0.skips_zero() { word } else { self.0.index_of_word(word) }
    }
}
