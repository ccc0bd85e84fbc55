//! Elias delta: a number's class in gamma, then its place in the class.

use super::{Code, CodeName, ExpGolomb, Uniform, class_of, put_quick_or, take_quick_or};
use crate::bits::{Put, STEP, Take, Word};
use crate::error::Result;

/// Elias delta of `x + 1`: one bit for 0, four for 1 and 2, 16 for a thousand, 28 for a million. It suits
/// numbers that are often tiny and sometimes huge.
///
/// A signed number goes by zigzag first, and a `NonZero` one is coded without adding one. Answers that the
/// type's maximum forces are left out, which shortens the codes of the upper half of its numbers.
///
/// ```
/// use gamecodec::{Codec, games::Delta};
///
/// assert_eq!(Codec::of(Delta).to_vec(&9u32)?, [0b00100_010]);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Delta;

const HEADER: ExpGolomb = ExpGolomb { order: 0 };

/// The length of each class's codewords.
const LENGTHS: [u8; 64] = {
    let (mut lengths, mut class) = ([0; 64], 0);
    while class < lengths.len() {
        lengths[class] = (2 * (class + 1).ilog2() + 1) as u8 + class as u8;
        class += 1;
    }
    lengths
};

/// How many classes have codewords that fit in one step.
const SHORT_CLASSES: u32 = 46;
const _: () = assert!(LENGTHS[SHORT_CLASSES as usize - 1] as u32 == STEP);

/// How many classes have such codewords with no answer left out.
#[inline(always)]
fn quick_classes<W: Word>(max: W) -> u32 {
    let header_classes = class_of(u64::from(class_of(max)));
    ((1 << header_classes) - 1).min(SHORT_CLASSES)
}

#[inline(never)]
fn put_in_parts<W: Word>(out: &mut impl Put, index: W, max: W) {
    let class = class_of(index);
    let first = W::ones(class);
    HEADER.put(out, u64::from(class), class_of(max).into());
    Uniform.put(out, index - first, (max - first).min(first));
}

#[inline(never)]
fn take_in_parts<W: Word>(input: &mut impl Take, max: W) -> Result<W> {
    let first = W::ones(HEADER.take(input, u64::from(class_of(max)))? as u32);
    Ok(first + Uniform.take(input, (max - first).min(first))?)
}

impl Code for Delta {
    const IS_QUICK: bool = true;

    #[inline(always)]
    fn name(self) -> CodeName {
        CodeName { family: "delta", parameter: 0 }
    }

    #[inline(always)]
    fn put<W: Word>(self, out: &mut impl Put, index: W, max: W) {
        put_quick_or(self, out, index, max, |out| put_in_parts(out, index, max));
    }

    #[inline(always)]
    fn take<W: Word>(self, input: &mut impl Take, max: W) -> Result<W> {
        take_quick_or(self, input, max, |input| take_in_parts(input, max))
    }

    #[inline(always)]
    fn quick_codeword<W: Word>(self, index: W, max: W) -> Option<(u64, u32)> {
        (index < W::ones(quick_classes(max))).then(|| {
            // The number's highest bit adds the one that gamma adds to the class.
            let number = index.low_u64() + 1;
            let class = number.ilog2();
            (number + (u64::from(class) << class), LENGTHS[class as usize].into())
        })
    }

    #[inline(always)]
    fn quick_parse<W: Word>(self, word: u64, max: W) -> Option<(u64, u32)> {
        // The header of a quick class starts with at most five zeros.
        if word >> 58 == 0 {
            return None;
        }
        let zeros = word.leading_zeros();
        let class = (word >> (63 - 2 * zeros)) as u32 - 1;
        let length = 2 * zeros + 1 + class;
        (class < quick_classes(max))
            .then(|| ((word >> (64 - length)) - (u64::from(class) << class) - 1, length))
    }
}
