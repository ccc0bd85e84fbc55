//! The default code of integers wider than a byte.

use super::{Code, CodeName};
use crate::bits::{Put, SMALL_CODE, STEP, Take, Word, top};
use crate::error::Result;

/// The place of the highest set bit, then the bits below it. It covers the whole of an integer type, or
/// all but zero, in which case a number is its index plus one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Magnitude {
    pub(crate) skips_zero: bool,
}

/// For each length of body, what turns a number into its whole codeword by addition; then for each count of
/// bits, a mask of them. One load is much cheaper than a shift by a variable.
static TABLES: [[u64; 64]; 2] = {
    let (mut tables, mut count) = ([[0; 64]; 2], 0);
    while count < 64 {
        (tables[0][count], tables[1][count]) = ((count as u64).wrapping_sub(1) << count, (1 << count) - 1);
        count += 1;
    }
    tables
};

impl Magnitude {
    /// The codeword of a number of at most 50 bits, and its length.
    #[inline(always)]
    pub(crate) fn codeword(self, number: u64, header: u32) -> (u64, u32) {
        let body = (number | 1 << self.body(0)).ilog2();
        (number.wrapping_add(TABLES[0][body as usize]), header + body)
    }

    /// The number whose codeword starts `word`, and that codeword's length, if it is at most [`STEP`].
    #[inline(always)]
    pub(crate) fn parse(self, word: u64, header: u32) -> (u64, u32) {
        let body = self.body(top(word, header) as u32);
        let codeword = word.rotate_left(header + body) & TABLES[1][(header + body) as usize % 64];
        (codeword.wrapping_sub(TABLES[0][body as usize % 64]), header + body)
    }

    /// How many bits spell the place.
    #[inline(always)]
    fn header<W: Word>(max: W) -> u32 {
        max.width().ilog2()
    }

    #[inline(always)]
    fn longest<W: Word>(max: W) -> u32 {
        Self::header(max) + max.width() - 1
    }

    /// How many bits follow a place. Zero shares the lowest place with one.
    #[inline(always)]
    fn body(self, place: u32) -> u32 {
        place.max(u32::from(!self.skips_zero))
    }

    /// For a type whose codewords may not fit in one step. Inlining these would add much code for little speed.
    #[inline(never)]
    fn put_wide<W: Word>(self, out: &mut impl Put, number: W, header: u32) {
        if number >> (STEP - header + 1) != W::ZERO {
            return self.put_in_parts(out, number, header);
        }
        let (codeword, length) = self.codeword(number.low_u64(), header);
        out.put(codeword, length);
    }

    #[inline(never)]
    fn take_wide<W: Word>(self, input: &mut impl Take, header: u32) -> Result<W> {
        match input.peek().map(|word| self.parse(word, header)) {
            Some((number, length)) if length <= STEP => input.take(length).map(|_| number.into()),
            _ => self.take_in_parts(input, header),
        }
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
        let (header, longest) = (Self::header(max), Self::longest(max));
        let number = index + self.skips_zero.into();
        if SMALL_CODE {
            self.put_in_parts(out, number, header);
        } else if longest <= STEP {
            let (codeword, length) = self.codeword(number.low_u64(), header);
            out.put_within(codeword, length, longest);
        } else {
            self.put_wide(out, number, header);
            out.fence();
        }
    }

    #[inline(always)]
    fn take<W: Word>(self, input: &mut impl Take, max: W) -> Result<W> {
        let (header, longest) = (Self::header(max), Self::longest(max));
        let number = if SMALL_CODE {
            self.take_in_parts(input, header)
        } else if longest <= STEP
            && let Some((number, length)) = input.peek_within(longest).map(|word| self.parse(word, header))
        {
            input.take_within(length, longest).map(|_| number.into())
        } else {
            let number = self.take_wide::<W>(input, header);
            input.fence();
            number
        };
        Ok(number? - self.skips_zero.into())
    }
}
