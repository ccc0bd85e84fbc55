//! The codes that spell a number of `0..=max`, a file each. None has an unused codeword.

mod exp_golomb;
mod magnitude;
mod uniform;

pub use self::uniform::Uniform;
pub(crate) use self::{exp_golomb::ExpGolomb, magnitude::Magnitude};
use super::{Put, Take, Word};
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
