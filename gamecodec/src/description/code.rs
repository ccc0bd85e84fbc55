//! Codes that are chosen at run time.

use alloc::vec::Vec;

use crate::bits::codes::{Code, CodeName, Magnitude, TextbookOmega, Uniform};
use crate::bits::{Put, Take, Word};
use crate::error::Result;
use crate::game::integer::{self, Primitive};
use crate::game::{Game, Sink, Source};
use crate::games::float::ByMagnitude;
use crate::games::integer::Bounded;
use crate::games::weighted::LONGEST;
use crate::games::{
    self, Binary, Bisect, Delta, ExpGolomb, Fibonacci, Fixed, Golomb, IntegerCode, Omega, Rice,
};
use crate::player::domain::{Domain, Number};

macro_rules! any_code {
    ($($code:ident)*) => {
        #[derive(Clone, Copy)]
        pub(super) enum AnyCode {
            $($code($code),)*
        }

        impl Code for AnyCode {
            fn name(self) -> CodeName {
                match self { $(Self::$code(code) => code.name(),)* }
            }

            #[inline(never)]
            fn put<W: Word>(self, out: &mut impl Put, index: W, max: W) {
                match self { $(Self::$code(code) => code.put(out, index, max),)* }
            }

            #[inline(never)]
            fn take<W: Word>(self, input: &mut impl Take, max: W) -> Result<W> {
                match self { $(Self::$code(code) => code.take(input, max),)* }
            }

            fn run<W: Word>(self, index: W) -> W {
                match self { $(Self::$code(code) => code.run(index),)* }
            }

            fn up_to_run<W: Word>(self, max: W, run: W) -> W {
                match self { $(Self::$code(code) => code.up_to_run(max, run),)* }
            }
        }
    };
}

any_code!(Uniform Magnitude ByMagnitude Fixed ExpGolomb Rice Golomb Delta Omega TextbookOmega Fibonacci Bisect Binary);

impl IntegerCode for AnyCode {}

impl Bounded for AnyCode {
    const SLOPE_AND_INTERCEPT: Option<(usize, usize)> = None;
}

impl AnyCode {
    pub(super) const UNIFORM: Self = Self::Uniform(Uniform);

    /// The codes by magnitude have no name here. They suit only the domains whose default they are.
    pub(super) fn named(family: &str, parameter: u64) -> Option<Self> {
        Some(match (family, parameter) {
            ("uniform", 0) => Self::UNIFORM,
            ("fixed", 0) => Self::Fixed(Fixed),
            ("exp-golomb", order) => Self::ExpGolomb(games::exp_golomb(order.try_into().ok()?)),
            ("unary", order @ 0) | ("rice", order) => Self::Rice(games::rice(order.try_into().ok()?)),
            ("golomb", modulus @ 1..) => Self::Golomb(games::golomb(modulus)),
            ("delta", 0) => Self::Delta(Delta),
            ("bounded-omega", 0) => Self::Omega(Omega),
            ("omega", 0) => Self::TextbookOmega(TextbookOmega),
            ("fibonacci", 0) => Self::Fibonacci(Fibonacci),
            ("bisect", 0) => Self::Bisect(Bisect),
            ("binary", 0) => Self::Binary(Binary),
            _ => return None,
        })
    }
}

/// The code of [`weighted`](games::weighted), for a count of cases that is not a constant.
pub(super) struct Canonical {
    /// Each index's codeword and its length.
    codewords: Vec<(u64, u32)>,
    by_rank: Vec<u64>,
    /// How many codewords have each length.
    counts: [u64; LONGEST + 1],
}

impl Canonical {
    /// `None` unless the lengths are those of a code with no unused codeword.
    pub(super) fn new(lengths: &[u32]) -> Option<Self> {
        let (codewords, by_rank) = (alloc::vec![(0, 0); lengths.len()], Vec::new());
        let (mut code, mut next) = (Self { codewords, by_rank, counts: [0; LONGEST + 1] }, 0);
        for length in 0..=LONGEST as u32 {
            next <<= 1;
            for index in (0..lengths.len()).filter(|&index| lengths[index] == length) {
                code.codewords[index] = (next, length);
                code.by_rank.push(index as u64);
                code.counts[length as usize] += 1;
                next += 1;
            }
        }
        (next == 1 << LONGEST && code.by_rank.len() == lengths.len()).then_some(code)
    }

    fn domain(&self) -> Domain {
        u64::DOMAIN.between(Number::ZERO, (self.by_rank.len() as u128 - 1).into()).unwrap_or(u64::DOMAIN)
    }
}

impl Game<u64> for Canonical {
    fn encode<S: Sink>(&self, index: &u64, sink: &mut S) -> Result<()> {
        integer::encode(sink, self.domain(), self, *index)
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<u64> {
        integer::decode(source, self.domain(), self)
    }
}

impl Code for &Canonical {
    fn name(self) -> CodeName {
        CodeName { family: "weighted", parameter: 0 }
    }

    fn put<W: Word>(self, out: &mut impl Put, index: W, _: W) {
        let (codeword, length) = self.codewords[index.low_u64() as usize];
        out.put(codeword, length);
    }

    fn take<W: Word>(self, input: &mut impl Take, _: W) -> Result<W> {
        // The distance from the first codeword of this length, and that codeword's rank.
        let (mut offset, mut rank) = (0, 0);
        for count in self.counts {
            if offset < count {
                break;
            }
            (offset, rank) = ((offset - count) << 1 | input.take(1)?, rank + count);
        }
        Ok(self.by_rank[(rank + offset) as usize].into())
    }
}
