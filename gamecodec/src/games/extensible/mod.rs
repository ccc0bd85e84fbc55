//! The code of `extensible`, `since`, `other` and `tag`, after the extension marker of ASN.1's packed encoding.
//!
//! An addition is its key, its length and its code, so a version that lacks it can skip it. A player of values
//! skips nothing: it gets additions as plain fields and variants.

mod fields;
#[cfg(feature = "alloc")]
mod shape;
mod staged;
mod variants;

use core::fmt;

pub use self::fields::*;
#[cfg(feature = "alloc")]
pub use self::shape::*;
pub use self::variants::*;
use crate::bits::codes::{Code, ExpGolomb};
use crate::bits::{Put, STEP, Take};
use crate::error::{Error, ErrorKind, Result};
use crate::game::{Sink, Source, bound};
use crate::player::leaf::{self, Answer, Label};
use crate::player::parts::packed;

const GAMMA: ExpGolomb = ExpGolomb { order: 0 };
/// The code of an addition's length in bits.
const LENGTH: ExpGolomb = ExpGolomb { order: 3 };
const MOST: u64 = u32::MAX as u64;

/// An addition's `since`, and its slot among those with the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key(pub u32, pub u32);

impl Key {
    const FIRST: Self = Self(1, 0);

    /// Spells it as its distance from `least`, which is no greater.
    #[inline]
    fn put(self, least: Self, out: &mut impl Put) {
        GAMMA.put(out, u64::from(self.0 - least.0), MOST);
        GAMMA.put(out, u64::from(self.1 - if self.0 == least.0 { least.1 } else { 0 }), MOST);
    }

    fn take(least: Self, input: &mut impl Take) -> Result<Self> {
        let (versions, slots) = (GAMMA.take(input, MOST)? as u32, GAMMA.take(input, MOST)? as u32);
        let slot = slots.checked_add(if versions == 0 { least.1 } else { 0 });
        let key = least.0.checked_add(versions).zip(slot).filter(|&(_, slot)| slot < u32::MAX);
        key.map(|(since, slot)| Self(since, slot))
            .ok_or_else(|| Error::fixed(ErrorKind::Invalid, "an addition's number is too large"))
    }

    #[inline]
    fn next(self) -> Self {
        Self(self.0, self.1 + 1)
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.0, self.1)
    }
}

const fn exp_golomb_bits(number: usize, code: ExpGolomb) -> usize {
    (2 * ((number >> code.order) as u128 + 1).ilog2() + 1 + code.order) as usize
}

/// The bound of an addition whose own code has at most `bits`, with the bit that announces it.
pub const fn addition_bits(Key(since, slot): Key, bits: Option<usize>) -> Option<usize> {
    let Some(most) = bits else { return None };
    let key = exp_golomb_bits(since as usize - 1, GAMMA) + exp_golomb_bits(slot as usize, GAMMA);
    bound::sum(&[Some(1 + key + exp_golomb_bits(most, LENGTH)), bits])
}

const HOW_LONG: Label<'static> = Label::Words(&"how many bits has the addition?");

fn put_length<S: Sink>(sink: &mut S, length: u64) -> Result<()> {
    let spell = |sink: &mut S| {
        LENGTH.put(sink.out(), length, u64::MAX);
        Ok(())
    };
    leaf::traced(sink, HOW_LONG, spell, |(), tell| tell(Answer::Words(&length)))
}

fn take_length<S: Source>(source: &mut S) -> Result<u64> {
    let spell = |source: &mut S| LENGTH.take(source.input(), u64::MAX);
    leaf::traced(source, HOW_LONG, spell, |length, tell| tell(Answer::Words(length)))
}

/// Decodes an addition after its key.
#[inline]
pub fn decode_addition<T, S: Source>(source: &mut S, decode: impl FnOnce(&mut S) -> Result<T>) -> Result<T> {
    let length = packed(source, |_| Ok(None), |source| take_length(source).map(Some))?;
    let start = source.input().position();
    let value = decode(source)?;
    if length.is_none_or(|length| source.input().position() - start == length) {
        Ok(value)
    } else {
        Err(wrong_length())
    }
}

#[cold]
fn wrong_length() -> Error {
    Error::fixed(
        ErrorKind::Invalid,
        "an addition is not as long as it says: it is damaged, or its type has changed",
    )
}

/// Passes an addition after its key.
fn skip_unknown<S: Source>(source: &mut S) -> Result<()> {
    let mut left = take_length(source)?;
    source.budget().skip(left);
    let skip = |source: &mut S| {
        while left > 0 {
            let step = left.min(STEP.into());
            source.input().expect(step)?;
            source.input().take(step as u32)?;
            left -= step;
        }
        Ok(())
    };
    let question = Label::Words(&"what did another version add?");
    leaf::traced(source, question, skip, |(), tell| tell(Answer::Words(&"unknown")))
}
