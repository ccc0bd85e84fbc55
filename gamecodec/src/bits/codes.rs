//! The codes in which the default games spell a number of `0..=max`. None has an unused codeword.

use super::{Put, STEP, Take, Word, top};
use crate::error::Result;

/// A complete prefix code for the numbers `0..=max`.
pub trait Code: Copy {
    /// What a shape calls this code.
    fn name(self) -> CodeName;

    /// Appends the codeword of `index`, which is at most `max`.
    fn put<W: Word>(self, out: &mut impl Put, index: W, max: W);

    /// Removes a codeword. The result is at most `max`.
    fn take<W: Word>(self, input: &mut impl Take, max: W) -> Result<W>;
}

/// Identifies the code of an integer in a shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct CodeName {
    /// The family of codes, such as `"uniform"` or `"exp-golomb"`.
    pub family: &'static str,
    /// The member of the family, such as an order. Zero where there is only one.
    pub parameter: u64,
}

/// Truncated binary: every number takes the same count of bits, or the lowest ones one fewer.
#[derive(Clone, Copy, Debug, Default)]
pub struct Uniform;

impl Code for Uniform {
    #[inline(always)]
    fn name(self) -> CodeName {
        CodeName { family: "uniform", parameter: 0 }
    }

    #[inline(always)]
    fn put<W: Word>(self, out: &mut impl Put, index: W, max: W) {
        let width = max.width();
        let short_codes = W::ones(width) - max;
        let is_short = index < short_codes;
        let codeword = if is_short { index } else { index + short_codes };
        codeword.put(out, width - u32::from(is_short));
    }

    #[inline(always)]
    fn take<W: Word>(self, input: &mut impl Take, max: W) -> Result<W> {
        let width = max.width();
        let short_codes = W::ones(width) - max;
        if let Some(word) = input.peek()
            && width <= STEP
        {
            let long = W::from(top(word, width));
            let is_short = long >> 1 < short_codes;
            input.take(width - u32::from(is_short))?;
            return Ok(core::hint::select_unpredictable(is_short, long >> 1, long.wrapping_sub(short_codes)));
        }
        if short_codes == W::ZERO {
            return W::take(input, width);
        }
        let short = W::take(input, width - 1)?;
        Ok(if short < short_codes { short } else { (short << 1 | input.take(1)?.into()) - short_codes })
    }
}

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
        }
    }

    #[inline(always)]
    fn take<W: Word>(self, input: &mut impl Take, max: W) -> Result<W> {
        match input.peek().map(|word| (word | 1).leading_zeros()) {
            Some(class) if class < self.quick_classes(max) => {
                Ok((input.take(2 * class + 1 + self.order)? - (1 << self.order)).into())
            }
            _ => self.take_in_parts(input, max),
        }
    }
}
