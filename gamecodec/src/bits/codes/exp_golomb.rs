//! Exp-Golomb, the code of lengths. Its order 0 is Elias gamma.

use super::golomb::take_run;
use super::{Code, CodeName, Uniform, class_of, put_quick_or, take_quick_or};
use crate::bits::{Put, STEP, Take, Word};
use crate::error::Result;

/// Exp-Golomb of an order below 64. Class `c` holds `2^(order + c)` numbers and is announced by `c` zeros
/// and a one. The class that holds `max` needs no one, and is spelled in [`Uniform`] over what it holds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ExpGolomb {
    pub(crate) order: u32,
}

impl ExpGolomb {
    /// The code of a list's length.
    pub(crate) const LIST: Self = Self { order: 1 };
    /// The code of a string's count of chars.
    pub(crate) const TEXT: Self = Self { order: 2 };

    #[inline(always)]
    fn class<W: Word>(self, index: W) -> u32 {
        class_of(index >> self.order)
    }

    #[inline(always)]
    fn first_of<W: Word>(self, class: u32) -> W {
        W::ones(class) << self.order
    }

    /// How many classes are complete and have codewords that fit in one step.
    #[inline(always)]
    fn quick_classes<W: Word>(self, max: W) -> u32 {
        self.class(max).min((STEP + 1).saturating_sub(self.order) / 2)
    }

    /// The codeword of a number in a quick class, and its length.
    #[inline(always)]
    pub(crate) fn codeword(self, index: u64) -> (u64, u32) {
        let codeword = index + (1 << self.order);
        (codeword, 2 * (codeword | 1).ilog2() + 1 - self.order)
    }

    #[inline(never)]
    fn put_in_parts<W: Word>(self, out: &mut impl Put, index: W, max: W) {
        let class = self.class(index);
        let first = self.first_of::<W>(class);
        W::ZERO.put(out, class);
        if class < self.class(max) {
            out.put(1, 1);
            (index - first).put(out, class + self.order);
        } else {
            Uniform.put(out, index - first, max - first);
        }
    }

    #[inline(never)]
    fn take_in_parts<W: Word>(self, input: &mut impl Take, max: W) -> Result<W> {
        let last = self.class(max);
        let class = take_run(input, u64::from(last))? as u32;
        let first = self.first_of::<W>(class);
        if class < last {
            return Ok(first + W::take(input, class + self.order)?);
        }
        Ok(first + Uniform.take(input, max - first)?)
    }
}

impl Code for ExpGolomb {
    const IS_QUICK: bool = true;

    #[inline(always)]
    fn name(self) -> CodeName {
        CodeName { family: "exp-golomb", parameter: self.order.into() }
    }

    #[inline(always)]
    fn put<W: Word>(self, out: &mut impl Put, index: W, max: W) {
        put_quick_or(self, out, index, max, |out| self.put_in_parts(out, index, max));
    }

    #[inline(always)]
    fn take<W: Word>(self, input: &mut impl Take, max: W) -> Result<W> {
        take_quick_or(self, input, max, |input| self.take_in_parts(input, max))
    }

    #[inline(always)]
    fn quick_codeword<W: Word>(self, index: W, max: W) -> Option<(u64, u32)> {
        (index < self.first_of(self.quick_classes(max))).then(|| self.codeword(index.low_u64()))
    }

    #[inline(always)]
    fn quick_parse<W: Word>(self, word: u64, max: W) -> Option<(u64, u32)> {
        let class = (word | 1).leading_zeros();
        (class < self.quick_classes(max)).then(|| {
            let length = 2 * class + 1 + self.order;
            ((word >> (64 - length)) - (1 << self.order), length)
        })
    }
}
