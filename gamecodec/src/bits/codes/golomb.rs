//! Unary, Rice and Golomb: a quotient as a run of zeros, then a remainder.

use super::{Code, CodeName, Uniform};
use crate::bits::{Put, STEP, Take, Word};
use crate::error::Result;

/// `x` zeros and a one. It suits numbers of which each is half as likely as the one before.
///
/// The greatest number needs no one. A run of 1,024 zeros or more counts against the memory limit, so a
/// huge number is an error and not a huge code. For a start other than 0, write `range(1..).coded(Unary)`.
///
/// ```
/// use gamecodec::{Codec, ErrorKind, games::Unary};
///
/// assert_eq!(Codec::of(Unary).to_vec(&3u32)?, [0b0001_0000]);
/// assert_eq!(Codec::of(Unary).to_vec(&u64::MAX).unwrap_err().kind(), ErrorKind::Limit);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[doc(alias = "unaryNatGame", alias = "geNatGame", alias = "Nu_e")]
#[derive(Clone, Copy, Debug, Default)]
pub struct Unary;

/// The game that [`rice`](crate::games::rice) makes.
#[derive(Clone, Copy, Debug)]
pub struct Rice {
    pub(crate) order: u32,
}

/// The game that [`golomb`](crate::games::golomb) makes.
#[derive(Clone, Copy, Debug)]
pub struct Golomb {
    /// Not zero.
    pub(crate) modulus: u64,
}

/// Cuts the numbers into groups of one size.
trait Groups: Copy {
    /// The size of a group, less one.
    fn last_remainder<W: Word>(self) -> W;
    fn quotient<W: Word>(self, index: W) -> W;
    /// The first number with this quotient, which some number has.
    fn first_of<W: Word>(self, quotient: W) -> W;
    fn code_name(self) -> CodeName;
}

impl Groups for Unary {
    #[inline(always)]
    fn last_remainder<W: Word>(self) -> W {
        W::ZERO
    }

    #[inline(always)]
    fn quotient<W: Word>(self, index: W) -> W {
        index
    }

    #[inline(always)]
    fn first_of<W: Word>(self, quotient: W) -> W {
        quotient
    }

    #[inline(always)]
    fn code_name(self) -> CodeName {
        Rice { order: 0 }.code_name()
    }
}

impl Groups for Rice {
    #[inline(always)]
    fn last_remainder<W: Word>(self) -> W {
        W::ones(self.order.min(W::BITS))
    }

    #[inline(always)]
    fn quotient<W: Word>(self, index: W) -> W {
        if self.order < W::BITS { index >> self.order } else { W::ZERO }
    }

    #[inline(always)]
    fn first_of<W: Word>(self, quotient: W) -> W {
        quotient << self.order.min(W::BITS - 1)
    }

    #[inline(always)]
    fn code_name(self) -> CodeName {
        CodeName { family: if self.order == 0 { "unary" } else { "rice" }, parameter: self.order.into() }
    }
}

impl Groups for Golomb {
    #[inline(always)]
    fn last_remainder<W: Word>(self) -> W {
        W::from(self.modulus - 1)
    }

    #[inline(always)]
    fn quotient<W: Word>(self, index: W) -> W {
        index / self.modulus.into()
    }

    #[inline(always)]
    fn first_of<W: Word>(self, quotient: W) -> W {
        quotient * self.modulus.into()
    }

    /// Codes with the same bits have the same name, so that they have the same fingerprint.
    #[inline(always)]
    fn code_name(self) -> CodeName {
        if self.modulus.is_power_of_two() {
            Rice { order: self.modulus.ilog2() }.code_name()
        } else {
            CodeName { family: "golomb", parameter: self.modulus }
        }
    }
}

impl<G: Groups> Code for G {
    #[inline(always)]
    fn name(self) -> CodeName {
        self.code_name()
    }

    #[inline(always)]
    fn put<W: Word>(self, out: &mut impl Put, index: W, max: W) {
        let quotient = self.quotient(index);
        let first = self.first_of(quotient);
        put_run(out, quotient, quotient < self.quotient(max));
        if self.last_remainder::<W>() > W::ZERO {
            Uniform.put(out, index - first, (max - first).min(self.last_remainder()));
        }
    }

    #[inline(always)]
    fn take<W: Word>(self, input: &mut impl Take, max: W) -> Result<W> {
        let first = self.first_of(take_run(input, self.quotient(max))?);
        if self.last_remainder::<W>() == W::ZERO {
            return Ok(first);
        }
        Ok(first + Uniform.take(input, (max - first).min(self.last_remainder()))?)
    }

    #[inline(always)]
    fn run<W: Word>(self, index: W) -> W {
        self.quotient(index)
    }

    #[inline(always)]
    fn up_to_run<W: Word>(self, max: W, run: W) -> W {
        if self.quotient(max) > run { self.first_of(run) } else { max }
    }
}

/// Appends `zeros` zeros, and a one if `is_ended`.
#[inline(always)]
fn put_run<W: Word>(out: &mut impl Put, mut zeros: W, is_ended: bool) {
    let step = W::from(u64::from(STEP));
    while zeros >= step {
        out.put(0, STEP);
        zeros = zeros - step;
    }
    out.put(is_ended.into(), zeros.low_u64() as u32 + u32::from(is_ended));
}

/// Removes zeros up to and with a one, or `most` zeros, and counts them.
#[inline(always)]
pub(super) fn take_run<W: Word>(input: &mut impl Take, most: W) -> Result<W> {
    let mut zeros = W::ZERO;
    while zeros < most {
        // All of these bits but the last are known to be zeros.
        let step = input.peek().map_or(1, |word| (word | 1 << (64 - STEP)).leading_zeros() + 1);
        let step = (most - zeros).min(u64::from(step).into());
        let is_ended = input.take(step.low_u64() as u32)? == 1;
        zeros = zeros + step;
        if is_ended {
            return Ok(zeros - W::ONE);
        }
    }
    Ok(zeros)
}
