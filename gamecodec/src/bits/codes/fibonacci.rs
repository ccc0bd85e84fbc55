//! The Fibonacci code: a number as a sum of Fibonacci numbers, no two of them neighbours, then a one.

use super::{Code, CodeName};
use crate::bits::{Put, STEP, Take, Word};
use crate::error::Result;

/// The Fibonacci code of `x + 1`: two bits for 0, three for 1, 16 for a thousand, 30 for a million. It is
/// shorter than [`Gamma`](crate::games::Gamma) on middling numbers, and slower.
///
/// A signed number goes by zigzag first, and a `NonZero` one is coded without adding one. Answers that the
/// type's maximum forces are left out; the lowest quarter of its numbers have none.
///
/// ```
/// use gamecodec::{Codec, games::Fibonacci};
///
/// // 11 is 3 + 8, of 1, 2, 3, 5, 8.
/// assert_eq!(Codec::of(Fibonacci).to_vec(&10u32)?, [0b00101_1_00]);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Fibonacci;

/// What each digit is worth: 1, 2, 3, 5 and so on, as far as a `u128` goes.
static WEIGHTS: [u128; 185] = {
    let (mut weights, mut place) = ([1; 185], 2);
    weights[1] = 2;
    while place < weights.len() {
        weights[place] = weights[place - 1] + weights[place - 2];
        place += 1;
    }
    weights
};

/// A codeword with no answer left out, first bit highest.
struct Textbook {
    words: [u64; 3],
    length: u32,
}

impl Textbook {
    #[inline]
    fn of(index: u128) -> Self {
        let highest = WEIGHTS.partition_point(|weight| weight - 1 <= index) - 1;
        let mut codeword = Self { words: [0; 3], length: highest as u32 + 2 };
        let mut set =
            |place: usize, bit: bool| codeword.words[place / 64] |= u64::from(bit) << (63 - place % 64);
        set(highest + 1, true);
        set(highest, true);
        let mut rest = index - (WEIGHTS[highest] - 1);
        for (place, &weight) in WEIGHTS[..highest].iter().enumerate().rev() {
            set(place, weight <= rest);
            rest = rest.checked_sub(weight).unwrap_or(rest);
        }
        codeword
    }

    fn bit(&self, place: usize) -> u64 {
        self.words[place / 64] >> (63 - place % 64) & 1
    }
}

/// Asks `bit` for each bit of the textbook's codeword that `max` does not force, and returns the index.
fn walk(max: u128, mut bit: impl FnMut(usize) -> Result<u64>) -> Result<u128> {
    let fits = |place: usize, most: u128| WEIGHTS.get(place).is_some_and(|&weight| weight <= most);
    let (mut sum, mut place) = (0, 0);
    loop {
        // A zero promises a later one, so the next weight must fit.
        if fits(place + 1, (max - sum).saturating_add(1)) && bit(place)? == 0 {
            place += 1;
            continue;
        }
        let index = sum + (WEIGHTS[place] - 1);
        if !fits(place + 2, max - index) || bit(place + 1)? == 1 {
            return Ok(index);
        }
        (sum, place) = (index + 1, place + 2);
    }
}

/// The weight two places above a number's highest is at most three times the number.
#[inline(always)]
fn has_no_forced_answer<W: Word>(index: W, max: W) -> bool {
    index < max >> 2
}

impl Code for Fibonacci {
    #[inline(always)]
    fn name(self) -> CodeName {
        CodeName { family: "fibonacci", parameter: 0 }
    }

    #[inline]
    fn put<W: Word>(self, out: &mut impl Put, index: W, max: W) {
        let codeword = Textbook::of(index.into());
        if codeword.length <= STEP && has_no_forced_answer(index, max) {
            return out.put(codeword.words[0] >> (64 - codeword.length), codeword.length);
        }
        let walked = walk(max.into(), |place| {
            out.put(codeword.bit(place), 1);
            Ok(codeword.bit(place))
        });
        debug_assert_eq!(walked.ok(), Some(index.into()));
    }

    #[inline]
    fn take<W: Word>(self, input: &mut impl Take, max: W) -> Result<W> {
        if let Some(word) = input.peek()
            && let length @ ..=STEP = (word & word << 1).leading_zeros() + 2
        {
            let (mut digits, mut number) = (word.reverse_bits() & u64::ones(length - 1), 0);
            while digits != 0 {
                number += WEIGHTS[digits.trailing_zeros() as usize] as u64;
                digits &= digits - 1;
            }
            if has_no_forced_answer(W::from(number - 1), max) {
                input.take(length)?;
                return Ok(W::from(number - 1));
            }
        }
        walk(max.into(), |_| input.take(1)).map(W::truncate)
    }
}
