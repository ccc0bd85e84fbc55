//! The codes that spell a number of `0..=max`, a file each.

mod delta;
mod exp_golomb;
mod fibonacci;
mod golomb;
mod magnitude;
mod omega;
mod uniform;

pub use self::golomb::{Golomb, Rice, Unary};
pub use self::{delta::Delta, fibonacci::Fibonacci, omega::Omega, uniform::Uniform};
pub(crate) use self::{exp_golomb::ExpGolomb, magnitude::Magnitude, omega::TextbookOmega};
use super::{Put, Take, Word};
use crate::error::Result;

/// A prefix code for the numbers `0..=max`. Unless it says otherwise, it has no unused codeword.
pub trait Code: Copy {
    /// Whether the two `quick` methods serve the common numbers.
    const IS_QUICK: bool = false;

    /// What a shape calls this code.
    fn name(self) -> CodeName;

    /// Appends the codeword of `index`, which is at most `max`.
    fn put<W: Word>(self, out: &mut impl Put, index: W, max: W);

    /// Removes a codeword. The result is at most `max`.
    fn take<W: Word>(self, input: &mut impl Take, max: W) -> Result<W>;

    /// The codeword of `index` and its length, if it fits in one step and is easy to make.
    #[inline(always)]
    fn quick_codeword<W: Word>(self, _index: W, _max: W) -> Option<(u64, u32)> {
        None
    }

    /// The index whose codeword starts a peeked word, and that codeword's length, if it is such a one.
    #[inline(always)]
    fn quick_parse<W: Word>(self, _word: u64, _max: W) -> Option<(u64, u32)> {
        None
    }

    /// The run of zeros that starts the codeword, in a code where it grows as fast as the number does.
    #[inline(always)]
    fn run<W: Word>(self, _index: W) -> W {
        W::ZERO
    }

    /// `max`, or the first number with so long a [`run`](Self::run) if some have longer ones.
    #[inline(always)]
    fn up_to_run<W: Word>(self, max: W, _run: W) -> W {
        max
    }
}

/// ⌊log₂(`index` + 1)⌋. The class `c` starts at the index `W::ones(c)`, and has as many more.
#[inline(always)]
fn class_of<W: Word>(index: W) -> u32 {
    let number = index.wrapping_add(W::ONE);
    if number == W::ZERO { W::BITS } else { number.width() - 1 }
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

/// Appends the quick codeword of `index`, or else leaves it to `in_parts`.
#[inline(always)]
fn put_quick_or<W: Word, P: Put>(
    code: impl Code,
    out: &mut P,
    index: W,
    max: W,
    in_parts: impl FnOnce(&mut P),
) {
    if let Some((codeword, length)) = code.quick_codeword(index, max) {
        out.put(codeword, length);
    } else {
        in_parts(out);
        out.fence();
    }
}

/// The mirror of [`put_quick_or`].
#[inline(always)]
fn take_quick_or<W: Word, T: Take>(
    code: impl Code,
    input: &mut T,
    max: W,
    in_parts: impl FnOnce(&mut T) -> Result<W>,
) -> Result<W> {
    if let Some((index, length)) = input.peek().and_then(|word| code.quick_parse(word, max)) {
        return input.take(length).map(|_| index.into());
    }
    let index = in_parts(input);
    input.fence();
    index
}
