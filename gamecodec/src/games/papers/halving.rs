//! The two games for numbers in Vytiniotis and Kennedy, *Every Bit Counts*, that halve what is left.

use core::ops::RangeBounds;

use crate::bits::codes::{Code, CodeName};
use crate::bits::{Put, Take, Word};
use crate::error::Result;
use crate::games::codes::integer_codes;
use crate::games::integer::{Bounded, whole_type_game};
use crate::games::{Integer, IntegerCode, Range, range};

/// The integers in `bounds`, by asking again and again whether the number is above the middle.
///
/// Its codes are as long as those of [`range`], which is faster and gives the short ones to the lowest numbers.
///
/// ```
/// use gamecodec::{Codec, games::bisect};
///
/// assert_eq!(Codec::of(bisect(3..=13u8)).to_vec(&6)?, [0b0100_0000]);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[doc(alias = "rangeGame")]
#[inline]
pub fn bisect<I: Integer>(bounds: impl RangeBounds<I>) -> Range<I, Bisect> {
    range(bounds).coded(Bisect)
}

/// The code of [`bisect`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Bisect;

impl Code for Bisect {
    fn name(self) -> CodeName {
        CodeName { family: "bisect", parameter: 0 }
    }

    fn put<W: Word>(self, out: &mut impl Put, index: W, max: W) {
        let (mut low, mut high) = (W::ZERO, max);
        while low < high {
            let middle = low + ((high - low) >> 1);
            out.put((index > middle).into(), 1);
            (low, high) = if index > middle { (middle + W::ONE, high) } else { (low, middle) };
        }
        out.fence();
    }

    fn take<W: Word>(self, input: &mut impl Take, max: W) -> Result<W> {
        let (mut low, mut high) = (W::ZERO, max);
        while low < high {
            let middle = low + ((high - low) >> 1);
            (low, high) = if input.take(1)? == 1 { (middle + W::ONE, high) } else { (low, middle) };
        }
        input.fence();
        Ok(low)
    }
}

/// Asks whether the number is zero. If it is not, asks whether one less is even, and goes on with half of that.
///
/// Its codes are as long as those of [`Gamma`](crate::games::Gamma), which is faster. A signed number goes by zigzag
/// first. Answers that the type's maximum forces are left out.
///
/// ```
/// use gamecodec::{Codec, games::Binary};
///
/// assert_eq!(Codec::of(Binary).to_vec(&8u32)?, [0b0001011_0]);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[doc(alias = "binNatGame")]
#[derive(Clone, Copy, Debug, Default)]
pub struct Binary;

/// The greatest half that can follow, when the greatest number was `max`.
fn max_half<W: Word>(max: W, is_even: bool) -> W {
    (max - W::ONE - W::from(!is_even)) >> 1
}

impl Code for Binary {
    fn name(self) -> CodeName {
        CodeName { family: "binary", parameter: 0 }
    }

    fn put<W: Word>(self, out: &mut impl Put, mut index: W, mut max: W) {
        while index > W::ZERO {
            let is_even = index & W::ONE == W::ONE;
            if max > W::ONE {
                out.put(is_even.into(), 2)
            } else {
                out.put(0, 1)
            }
            (index, max) = ((index - W::ONE) >> 1, max_half(max, is_even));
        }
        if max > W::ZERO {
            out.put(1, 1);
        }
        out.fence();
    }

    fn take<W: Word>(self, input: &mut impl Take, mut max: W) -> Result<W> {
        let (mut index, mut place) = (W::ZERO, 0);
        while max > W::ZERO && input.take(1)? == 0 {
            let is_even = max == W::ONE || input.take(1)? == 1;
            index = index + (W::ONE << (place + u32::from(!is_even)));
            (place, max) = (place + 1, max_half(max, is_even));
        }
        input.fence();
        Ok(index)
    }
}

integer_codes! {
    Bisect: Some((1, 0));
    Binary: Some((2, 0));
}

whole_type_game!(Binary, Zigzag, Binary, |this| *this);
