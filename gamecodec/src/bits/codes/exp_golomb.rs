//! Exp-Golomb, the code of lengths. Its order 0 is Elias gamma.

use super::{Code, CodeName, Uniform};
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
        let rank = (index >> self.order).wrapping_add(W::ONE);
        if rank == W::ZERO { W::BITS } else { rank.width() - 1 }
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
        for class in 0..last {
            if input.take(1)? == 1 {
                return Ok(self.first_of::<W>(class) + W::take(input, class + self.order)?);
            }
        }
        let first = self.first_of::<W>(last);
        Ok(first + Uniform.take(input, max - first)?)
    }
}

impl Code for ExpGolomb {
    #[inline(always)]
    fn name(self) -> CodeName {
        CodeName { family: "exp-golomb", parameter: self.order.into() }
    }

    #[inline(always)]
    fn put<W: Word>(self, out: &mut impl Put, index: W, max: W) {
        if index < self.first_of(self.quick_classes(max)) {
            let (codeword, length) = self.codeword(index.low_u64());
            out.put(codeword, length);
        } else {
            self.put_in_parts(out, index, max);
            out.fence();
        }
    }

    #[inline(always)]
    fn take<W: Word>(self, input: &mut impl Take, max: W) -> Result<W> {
        match input.peek().map(|word| (word | 1).leading_zeros()) {
            Some(class) if class < self.quick_classes(max) => {
                Ok((input.take(2 * class + 1 + self.order)? - (1 << self.order)).into())
            }
            _ => {
                let index = self.take_in_parts(input, max);
                input.fence();
                index
            }
        }
    }
}
