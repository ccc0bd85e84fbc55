//! Elias omega: groups of bits that each start with a one and give the next group's length, then a zero.

use super::{Code, CodeName, Uniform, class_of, put_quick_or, take_quick_or};
use crate::bits::{Put, STEP, Take, Word};
use crate::error::{Error, ErrorKind, Result};

/// Elias omega of `x + 1`: one bit for 0, three for 1 and 2, 17 for a thousand, 31 for a million.
///
/// A signed number goes by zigzag first, and a `NonZero` one is coded without adding one.
///
/// On its own it gives the textbook's bits, and a number too large for its type decodes as
/// [`Limit`](crate::ErrorKind::Limit). In `range(..).coded(Omega)` the answers that the range's end forces
/// are left out, and for all but the smallest numbers the last zero is one of them.
///
/// ```
/// use gamecodec::{Codec, games::{Omega, range}};
///
/// assert_eq!(Codec::of(Omega).to_vec(&7u32)?, [0b11_1000_0_0]);
/// assert_eq!(Codec::of(Omega).bit_len(&2008u32)?, 18);
/// assert_eq!(Codec::of(range(..).coded(Omega)).bit_len(&2008u32)?, 17);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[doc(alias = "elias", alias = "to_elias", alias = "from_elias")]
#[derive(Clone, Copy, Debug, Default)]
pub struct Omega;

/// Omega with no answer left out. The codewords of numbers past `max` are errors.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TextbookOmega;

/// The greatest place in the group that starts at the index `first`.
#[inline(always)]
fn last_place<W: Word>(first: W, max: W, is_textbook: bool) -> W {
    if is_textbook { first } else { first.min(max - first) }
}

/// Appends the groups that lead to `index`. It recurses five deep at most.
fn put_groups<W: Word>(out: &mut impl Put, index: W, max: W, is_textbook: bool) {
    let class = class_of(index);
    if class > 0 {
        put_groups(out, u64::from(class - 1).into(), max, is_textbook);
        out.put(1, 1);
        let first = W::ones(class);
        Uniform.put(out, index - first, last_place(first, max, is_textbook));
    }
}

/// Whether a number up to `max` has a group after the one that spells `index`.
#[inline(always)]
fn may_go_on<W: Word>(index: W, max: W) -> bool {
    index < u64::from(class_of(max)).into()
}

#[inline(never)]
fn put_in_parts<W: Word>(out: &mut impl Put, index: W, max: W, is_textbook: bool) {
    put_groups(out, index, max, is_textbook);
    out.put(0, u32::from(is_textbook || may_go_on(index, max)));
}

#[inline(never)]
fn take_in_parts<W: Word>(input: &mut impl Take, max: W, is_textbook: bool) -> Result<W> {
    let mut index = W::ZERO;
    while (is_textbook || may_go_on(index, max)) && input.take(1)? == 1 {
        if !may_go_on(index, max) {
            return Err(too_large());
        }
        let first = W::ones(index.low_u64() as u32 + 1);
        let place = Uniform.take(input, last_place(first, max, is_textbook))?;
        if place > max - first {
            return Err(too_large());
        }
        index = first + place;
    }
    Ok(index)
}

#[cold]
fn too_large() -> Error {
    Error::fixed(ErrorKind::Limit, "the omega code spells a number too large for its type")
}

impl Code for Omega {
    #[inline(always)]
    fn name(self) -> CodeName {
        CodeName { family: "bounded-omega", parameter: 0 }
    }

    #[inline(always)]
    fn put<W: Word>(self, out: &mut impl Put, index: W, max: W) {
        put_in_parts(out, index, max, false);
    }

    #[inline(always)]
    fn take<W: Word>(self, input: &mut impl Take, max: W) -> Result<W> {
        take_in_parts(input, max, false)
    }
}

/// The groups that lead to `number`, and their length.
const fn groups(number: u64) -> (u64, u32) {
    if number == 1 {
        return (0, 0);
    }
    let class = number.ilog2();
    let (earlier, length) = groups(class as u64);
    (earlier << (class + 1) | number, length + class + 1)
}

/// How many classes have codewords that fit in one step.
const QUICK_CLASSES: usize = 44;

/// For each of them, what turns twice an index into its codeword by addition, and that codeword's length.
const CLASSES: [(u64, u32); QUICK_CLASSES] = {
    let (mut classes, mut class) = ([(0, 0); QUICK_CLASSES], 0);
    while class < QUICK_CLASSES {
        let (bits, length) = groups(1 << class);
        classes[class] = (2 * (bits + 1 - (1 << class)), length + 1);
        class += 1;
    }
    assert!(classes[QUICK_CLASSES - 1].1 == STEP);
    classes
};

/// How many bits tell apart the quick classes.
const LOOKAHEAD: u32 = 12;

/// The length of the quick codeword that may start with these bits. Where none does it is 1, and that bit is a one.
static LENGTH_BY_START: [u8; 1 << LOOKAHEAD] = {
    let (mut lengths, mut class) = ([1; 1 << LOOKAHEAD], 0);
    while class < QUICK_CLASSES {
        let (lift, length) = CLASSES[class];
        let (mut index, last) = ((1_u64 << class) - 1, (2 << class) - 2);
        while index <= last {
            let start = ((2 * index + lift) << (64 - length) >> (64 - LOOKAHEAD)) as usize;
            let mut other = 0;
            while other < 1 << LOOKAHEAD.saturating_sub(length) {
                lengths[start + other] = length as u8;
                other += 1;
            }
            index += 1 << length.saturating_sub(LOOKAHEAD + 1);
        }
        class += 1;
    }
    lengths
};

/// The first of [`CLASSES`]' pair, by the second.
const LIFT_BY_LENGTH: [u64; 64] = {
    let (mut lifts, mut class) = ([0; 64], 0);
    while class < QUICK_CLASSES {
        lifts[CLASSES[class].1 as usize] = CLASSES[class].0;
        class += 1;
    }
    lifts
};

impl Code for TextbookOmega {
    const IS_QUICK: bool = true;

    #[inline(always)]
    fn name(self) -> CodeName {
        CodeName { family: "omega", parameter: 0 }
    }

    #[inline(always)]
    fn put<W: Word>(self, out: &mut impl Put, index: W, max: W) {
        put_quick_or(self, out, index, max, |out| put_in_parts(out, index, max, true));
    }

    #[inline(always)]
    fn take<W: Word>(self, input: &mut impl Take, max: W) -> Result<W> {
        take_quick_or(self, input, max, |input| take_in_parts(input, max, true))
    }

    #[inline(always)]
    fn quick_codeword<W: Word>(self, index: W, _: W) -> Option<(u64, u32)> {
        (index < W::ones(QUICK_CLASSES as u32)).then(|| {
            let (lift, length) = CLASSES[(index.low_u64() + 1).ilog2() as usize];
            (2 * index.low_u64() + lift, length)
        })
    }

    #[inline(always)]
    fn quick_parse<W: Word>(self, word: u64, max: W) -> Option<(u64, u32)> {
        let length = u32::from(LENGTH_BY_START[(word >> (64 - LOOKAHEAD)) as usize]);
        let codeword = word.wrapping_shr(length.wrapping_neg());
        let index = codeword.wrapping_sub(LIFT_BY_LENGTH[length as usize % 64]) >> 1;
        // A one in place of the last zero announces another group.
        (codeword & 1 == 0 && W::from(index) <= max).then_some((index, length))
    }
}
