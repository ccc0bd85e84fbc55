//! The default code of integers wider than a byte.

use super::{Code, CodeName};
use crate::bits::{Put, STEP, Take, Word, top};
use crate::error::Result;

/// The place of the highest set bit, then the bits below it. It covers the whole of an integer type, or
/// all but zero, in which case a number is its index plus one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Magnitude {
    pub(crate) skips_zero: bool,
}

impl Magnitude {
    /// How many bits spell the place.
    #[inline(always)]
    fn header<W: Word>(max: W) -> u32 {
        max.width().ilog2()
    }

    /// How many bits follow a place. Zero shares the lowest place with one.
    #[inline(always)]
    fn body(self, place: u32) -> u32 {
        place.max(u32::from(!self.skips_zero))
    }

    /// What turns a number with `body` bits below its highest into its whole codeword, by addition.
    #[inline(always)]
    fn lift(body: u32) -> u64 {
        u64::from(body).wrapping_sub(1) << body
    }

    #[inline(never)]
    fn put_in_parts<W: Word>(self, out: &mut impl Put, number: W, header: u32) {
        let place = (number | W::ONE).width() - 1;
        out.put(place.into(), header);
        (number & W::ones(self.body(place))).put(out, self.body(place));
    }

    #[inline(never)]
    fn take_in_parts<W: Word>(self, input: &mut impl Take, header: u32) -> Result<W> {
        let place = input.take(header)? as u32;
        let highest = W::from(place > 0 || self.skips_zero) << place;
        Ok(highest | W::take(input, self.body(place))?)
    }
}

impl Code for Magnitude {
    #[inline(always)]
    fn name(self) -> CodeName {
        CodeName { family: "magnitude", parameter: 0 }
    }

    #[inline(always)]
    fn put<W: Word>(self, out: &mut impl Put, index: W, max: W) {
        let header = Self::header(max);
        let number = index + self.skips_zero.into();
        if max.width() + header <= STEP || number >> (STEP - header + 1) == W::ZERO {
            let body = (number.low_u64() | 1 << self.body(0)).ilog2();
            out.put(number.low_u64().wrapping_add(Self::lift(body)), header + body);
        } else {
            self.put_in_parts(out, number, header);
        }
    }

    #[inline(always)]
    fn take<W: Word>(self, input: &mut impl Take, max: W) -> Result<W> {
        let header = Self::header(max);
        let number = match input.peek().map(|word| self.body(top(word, header) as u32)) {
            Some(body) if header + body <= STEP => {
                input.take(header + body)?.wrapping_sub(Self::lift(body)).into()
            }
            _ => self.take_in_parts::<W>(input, header)?,
        };
        Ok(number - self.skips_zero.into())
    }
}
