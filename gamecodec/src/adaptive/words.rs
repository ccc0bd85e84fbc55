//! How a game's question is put to the model, which knows only words of 64 bits.

use super::leaf::{BYTE, LeafKind};
use crate::player::domain::{Domain, Number};
use crate::player::leaf::Question;

pub(super) enum Words<'a> {
    /// There is only one answer.
    None,
    /// The answer's index. `max` bounds a choice.
    One { kind: LeafKind, max: u32 },
    /// The integer itself. Its domain has at most 2⁶⁴, which their low 64 bits tell apart.
    Integer(&'a Domain),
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
            // A hole at zero is left closed: wide bounds around it would give two integers one word.
            (Question::Integer(domain, _), _) if !domain.skips_zero() => Self::Integer(domain),
            (Question::F32, _) => Self::One { kind: LeafKind::F32, max: 0 },
            (Question::F64, _) => Self::One { kind: LeafKind::F64, max: 0 },
            (Question::Bit | Question::Variant(_), max) => {
                Self::One { kind: LeafKind::Choice, max: max as u32 }
            }
            _ => Self::One { kind: LeafKind::Integer, max: 0 },
        }
    }
}
