//! The bits of a leaf, beside the leaf that the base has there or with none.

use alloc::string::String;

use crate::bits::codes::{Code, Delta, ExpGolomb, Uniform};
use crate::bits::{Put, Take};
use crate::error::{Error, ErrorKind, Result};
use crate::game::integer::Primitive;
use crate::limits::Budget;
use crate::player::domain::{Domain, Number};
use crate::player::leaf::Question;

/// The code of counts, which are mostly small.
pub(super) const GAMMA: ExpGolomb = ExpGolomb { order: 0 };

/// With at most so many other answers, none is taken to be nearer than the rest.
const FEW: u128 = 8;

/// A float whose low bits are as they were, as between round numbers, says so if there are this many.
const ROUND: u32 = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ScalarKind {
    Bit,
    Variant,
    Integer,
    F32,
    F64,
    Char,
}

impl ScalarKind {
    #[inline]
    pub(super) fn of(question: &Question) -> Self {
        match question {
            Question::Variant(_) => Self::Variant,
            Question::Integer(..) => Self::Integer,
            Question::F32 => Self::F32,
            Question::F64 => Self::F64,
            Question::Char => Self::Char,
            Question::Bit => Self::Bit,
        }
    }
}

/// An answer. An integer is kept as itself and not as its index, since its domain may depend on a changed field.
#[derive(Clone, Copy)]
pub(super) struct Scalar {
    pub(super) kind: ScalarKind,
    is_negative: bool,
    /// About how many bits it takes with no base.
    pub(super) weight: u8,
    /// The low half first. A `u128` would pad each item of a tape.
    pub(super) bits: [u64; 2],
}

#[inline]
fn width(number: u128) -> u32 {
    u128::BITS - number.leading_zeros()
}

impl Scalar {
    #[inline]
    pub(super) fn new(question: &Question, index: u128) -> Self {
        let number =
            if let Question::Integer(domain, _) = question { domain.number_at(index) } else { index.into() };
        let weight = if is_uniform(question) { width(question.max()) } else { width(index) + 4 };
        let bits = [number.bits() as u64, (number.bits() >> 64) as u64];
        Self { kind: ScalarKind::of(question), is_negative: number.is_negative(), weight: weight as u8, bits }
    }

    #[inline]
    fn number(&self) -> Number {
        Number::new(self.is_negative, u128::from(self.bits[1]) << 64 | u128::from(self.bits[0]))
    }

    #[inline]
    pub(super) fn is_same(&self, other: &Self) -> bool {
        self.kind == other.kind && self.number() == other.number()
    }

    /// Its index as an answer to `question`, if it is one.
    #[inline]
    pub(super) fn index_in(&self, question: &Question) -> Option<u128> {
        match question {
            _ if self.kind != ScalarKind::of(question) => None,
            Question::Integer(domain, _) => domain.index_of(self.number()),
            _ => Some(self.number().bits()).filter(|&index| index <= question.max()),
        }
    }

    /// About how many bits it takes beside `old`.
    #[inline]
    pub(super) fn weight_beside(&self, old: &Self) -> u64 {
        let difference = self.number().bits().wrapping_sub(old.number().bits()) as i128;
        let width = width(difference.unsigned_abs());
        1 + u64::from(if width == 0 {
            0
        } else {
            (width + 2 + 2 * width.ilog2()).min(u32::from(self.weight) + 4)
        })
    }
}

#[inline]
fn is_uniform(question: &Question) -> bool {
    match question {
        Question::Integer(_, code) => code.family == Uniform.name().family,
        Question::Char => false,
        _ => true,
    }
}

fn put_in(is_uniform: bool, out: &mut impl Put, index: u128, max: u128) {
    if is_uniform { Uniform.put(out, index, max) } else { Delta.put(out, index, max) }
}

fn take_in(is_uniform: bool, input: &mut impl Take, max: u128) -> Result<u128> {
    if is_uniform { Uniform.take(input, max) } else { Delta.take(input, max) }
}

/// The same integers in ascending order, in which near ones have near indices.
#[inline]
fn ascending(domain: &Domain) -> Domain {
    domain.between(domain.min(), domain.max()).unwrap_or(*domain)
}

#[inline]
fn renumber(index: u128, from: &Domain, to: &Domain) -> u128 {
    to.index_of_word(from.word_at(index))
}

/// `old` is the index of the base's answer.
pub(super) fn put_number(out: &mut impl Put, question: &Question, old: Option<u128>, new: u128) {
    let max = question.max();
    let Some(old) = old.filter(|_| max > 0) else { return put_in(is_uniform(question), out, new, max) };
    out.put((new != old).into(), 1);
    match question {
        _ if new == old => {}
        Question::Integer(domain, _) => {
            let [old, new] = [old, new].map(|index| renumber(index, domain, &ascending(domain)));
            put_in(max <= FEW, out, nearness(old, new, max), max - 1);
        }
        Question::F32 | Question::F64 => {
            let shift = Some((old ^ new).trailing_zeros()).filter(|&kept| kept >= ROUND).unwrap_or(0);
            out.put((shift > 0).into(), 1);
            if shift > 0 {
                Uniform.put(out, u64::from(shift - ROUND), (width(max) - 1 - ROUND).into());
            }
            Delta.put(out, nearness(old >> shift, new >> shift, max >> shift), (max >> shift) - 1);
        }
        _ => put_in(is_uniform(question), out, nearness(old, new, max), max - 1),
    }
}

/// The mirror of [`put_number`].
pub(super) fn take_number(input: &mut impl Take, question: &Question, old: Option<u128>) -> Result<u128> {
    let max = question.max();
    let Some(old) = old.filter(|_| max > 0) else { return take_in(is_uniform(question), input, max) };
    Ok(match question {
        _ if input.take(1)? == 0 => old,
        Question::Integer(domain, _) => {
            let ranks = ascending(domain);
            let new = near(renumber(old, domain, &ranks), take_in(max <= FEW, input, max - 1)?, max);
            renumber(new, &ranks, domain)
        }
        Question::F32 | Question::F64 => {
            let shift = match input.take(1)? {
                0 => 0,
                _ => ROUND + Uniform.take(input, u64::from(width(max) - 1 - ROUND))? as u32,
            };
            let high = near(old >> shift, Delta.take(input, (max >> shift) - 1)?, max >> shift);
            high << shift | old & ((1 << shift) - 1)
        }
        _ => near(old, take_in(is_uniform(question), input, max - 1)?, max),
    })
}

/// Where `new` comes in `old + 1`, `old − 1`, `old + 2` and so on. They wrap round `0..=max`, as angles do.
#[inline]
fn nearness(old: u128, new: u128, max: u128) -> u128 {
    let up = if new > old { new - old } else { max - (old - new) + 1 };
    let down = max - up + 1;
    if up <= down { 2 * (up - 1) } else { 2 * (down - 1) + 1 }
}

/// The inverse of [`nearness`].
#[inline]
fn near(old: u128, nearness: u128, max: u128) -> u128 {
    let up = if nearness.is_multiple_of(2) { nearness / 2 + 1 } else { max - nearness / 2 };
    if up <= max - old { old + up } else { up - (max - old) - 1 }
}

/// How many bytes two strings share at the start, and then at the end, in whole chars.
#[inline]
pub(super) fn shared_ends(old: &str, new: &str) -> (usize, usize) {
    fn shared(pairs: impl Iterator<Item = (char, char)>) -> usize {
        pairs.take_while(|(old, new)| old == new).map(|(char, _)| char.len_utf8()).sum()
    }
    let start = shared(old.chars().zip(new.chars()));
    (start, shared(old[start..].chars().rev().zip(new[start..].chars().rev())))
}

pub(super) fn put_text(out: &mut impl Put, old: Option<&str>, new: &str) {
    let Some(old) = old else { return out.put_text(new) };
    out.put((new != old).into(), 1);
    if new != old {
        let (start, end) = shared_ends(old, new);
        GAMMA.put(out, start as u64, old.len() as u64);
        GAMMA.put(out, end as u64, (old.len() - start) as u64);
        out.put_text(&new[start..new.len() - end]);
    }
}

/// The mirror of [`put_text`].
pub(super) fn take_text(input: &mut impl Take, old: Option<&str>, budget: &Budget) -> Result<String> {
    let Some(old) = old else { return take_whole_text(input, budget) };
    if input.take(1)? == 0 {
        return Ok(old.into());
    }
    let start = GAMMA.take(input, old.len() as u64)? as usize;
    let end = GAMMA.take(input, (old.len() - start) as u64)? as usize;
    let (start, end) = old.get(..start).zip(old.get(old.len() - end..)).ok_or_else(base_mismatch)?;
    Ok([start, &take_whole_text(input, budget)?, end].concat())
}

fn take_whole_text(input: &mut impl Take, budget: &Budget) -> Result<String> {
    let count = usize::from_word(ExpGolomb::TEXT.take(input, u64::MAX)?)?;
    budget.check(count, |enough| input.length(enough))?;
    input.take_text_body(count).map(String::from)
}

#[cold]
#[inline]
pub(super) fn base_mismatch() -> Error {
    Error::fixed(
        ErrorKind::Invalid,
        "the delta does not fit its base: it is damaged, or was made from another",
    )
}
