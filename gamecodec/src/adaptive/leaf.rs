//! A leaf as the model sees it, and the views of it that predict other leaves.

use super::float::FloatLayout;
use super::math::{hash_bytes, mix, width};
use crate::bits::load_short;
use crate::player::domain::{Domain, Number};
use crate::player::leaf::Question;

/// What a site holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LeafKind {
    /// A bit or a variant.
    Choice,
    /// 64 bits of two's complement.
    Integer,
    F32,
    F64,
    Text,
}

impl LeafKind {
    pub(super) const ALL: [Self; 5] = [Self::Choice, Self::Integer, Self::F32, Self::F64, Self::Text];

    #[inline]
    pub(super) fn format(self) -> Option<FloatLayout> {
        match self {
            Self::F32 => Some(FloatLayout::F32),
            Self::F64 => Some(FloatLayout::F64),
            _ => None,
        }
    }

    /// An integer that rises with the value.
    #[inline]
    pub(super) fn ordered(self, value: u64) -> i64 {
        self.format().map_or(value as i64, |format| format.ordered(value))
    }
}

/// What both ends know of a leaf before it is coded.
#[derive(Clone, Copy)]
pub(super) struct SiteLeaf {
    pub(super) site: u32,
    pub(super) kind: LeafKind,
    /// The greatest answer of a choice, [`BYTE`] for a whole `u8`, and otherwise zero.
    pub(super) max: u32,
    /// The position in the innermost list.
    pub(super) index: u32,
}

/// The `max` of an integer of `0..=255`.
pub(super) const BYTE: u32 = 255;

/// How many views a leaf has.
pub(super) const VIEWS: usize = 4;
/// The view that tells values apart.
pub(super) const EXACT: u8 = 0;
/// The view of a number's rough size, or of a string's start.
pub(super) const HEAD: u8 = 1;
/// The view of a number's leading bits, or of a string's end.
pub(super) const TAIL: u8 = 2;
/// The view of how a value differs from the one before it at its site.
pub(super) const CHANGE: u8 = 3;

pub(super) type Views = [u32; VIEWS];

/// A number's sign and width, and the `bits` bits after its leading one.
#[inline]
pub(super) fn rough(number: i64, bits: u32) -> u32 {
    let size = number.unsigned_abs();
    let dropped = width(size).saturating_sub(bits + 1);
    (dropped << (bits + 1) | (size >> dropped) as u32) << 1 | u32::from(number < 0)
}

#[inline]
pub(super) fn number_views(kind: LeafKind, value: u64, previous: u64) -> Views {
    let change = rough(kind.ordered(value).wrapping_sub(kind.ordered(previous)), 0);
    let (head, finer) = match kind.format() {
        Some(format) => (format.leading(value, 0), format.leading(value, 3)),
        None => (rough(value as i64, 0), rough(value as i64, 3)),
    };
    [mix(0, value) as u32, head, finer, change]
}

/// `previous` is the exact view of the string before it.
#[inline]
pub(super) fn text_views(text: &[u8], previous: u32) -> Views {
    let exact = hash_bytes(text) as u32;
    let (head, tail) = (&text[..text.len().min(2)], &text[text.len().saturating_sub(3)..]);
    [exact, load_short(head) as u32, load_short(tail) as u32, u32::from(exact != previous)]
}

/// The exact views of the last four leaves, the latest lowest.
#[derive(Clone, Copy, Default)]
pub(super) struct RecentViews(u128);

impl RecentViews {
    #[inline]
    pub(super) fn push(&mut self, views: &Views) {
        self.0 = self.0 << 32 | u128::from(views[usize::from(EXACT)]);
    }

    /// A hash of the last `count` leaves, from 1 to 4.
    #[inline]
    pub(super) fn last(self, count: u8) -> u32 {
        let kept = self.0 & u128::MAX >> (128 - 32 * u32::from(count));
        mix((kept >> 64) as u64, kept as u64) as u32
    }
}

/// How a game's question is put to the model, which knows only words of 64 bits.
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
