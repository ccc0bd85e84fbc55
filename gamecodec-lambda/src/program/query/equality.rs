//! Whether two programs denote one tree, by the fingerprints of Karp and Rabin.
//!
//! A tree of n nodes is its preorder, and that is a polynomial of degree below n. Two that differ agree at fewer
//! than n points, so one random point of a field much larger than n tells them apart.

use std::hash::{BuildHasher, RandomState};

use num_bigint::BigUint;

use super::preorder::StraightLine;
use crate::program::limits::Fuel;
use crate::program::symbol::Alphabet;
use crate::program::{Error, ErrorKind, Program, Result};

/// The exponents of the Mersenne primes that serve as the sizes of fields.
const EXPONENTS: [u64; 14] =
    [127, 521, 1279, 2281, 4423, 9941, 23209, 44497, 86243, 132_049, 216_091, 756_839, 1_398_269, 2_976_221];

/// The chance of a wrong answer is below one in 2 to this power.
const CERTAINTY: u64 = 80;

impl Program {
    /// Whether both programs denote the same tree. Their formats are not compared, and neither is expanded.
    ///
    /// `false` is certain. `true` is wrong with a chance below 2⁻⁸⁰, which is drawn anew for each call.
    ///
    /// It takes polynomial time for first-order programs that use each parameter once, as Re-Pair's do. Any
    /// other program costs as much as [`count`](Self::count), so a tall one meets the step limit.
    ///
    /// ```
    /// use gamecodec_lambda::program::Program;
    ///
    /// let twice = r"let twice = \f x. f (f x) in";
    /// let many = |word: &str| format!("({}({word}){})", "twice (".repeat(1000), ")".repeat(1000));
    /// let left: Program = format!("{twice} {} (a e)", many(r"\x. a (b x)")).parse()?;
    /// let right: Program = format!("{twice} a ({} e)", many(r"\x. b (a x)")).parse()?;
    /// assert!(left != right && left.has_same_tree(&right)?);
    /// # Ok::<(), gamecodec_lambda::program::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for a query, under each program's own limits.
    #[doc(alias = "equals", alias = "equivalent")]
    pub fn has_same_tree(&self, other: &Self) -> Result<bool> {
        if self.term == other.term {
            return self.check().map(|_| true);
        }
        let length = self.node_count()?;
        if length != other.node_count()? {
            return Ok(false);
        }
        let exponent = EXPONENTS.into_iter().find(|&exponent| exponent > length.bits() + CERTAINTY);
        let too_long = || Error::new(ErrorKind::StepLimit, "the trees are too large to compare");
        let (field, mut alphabet) = (Field::new(exponent.ok_or_else(too_long)?), Alphabet::default());
        let point = field.random();
        let mut fingerprint = |program: &Self| -> Result<BigUint> {
            let (grammar, word) = program.straight_line(program.limits.steps())?;
            // A step is about 16 products of two 64-bit words, or the keeping of 4.
            let words = field.exponent as usize / 64;
            let cost = 1 + words * words.isqrt() / 16 + words / 4;
            Fuel::for_term(program.limits, program.term.nodes().len())
                .spend(grammar.pairs.len().saturating_mul(cost))?;
            let numbers: Vec<u32> =
                program.term.symbols().iter().map(|symbol| alphabet.number(symbol.clone())).collect();
            Ok(field.evaluate(&grammar, word, &numbers, &point))
        };
        Ok(fingerprint(self)? == fingerprint(other)?)
    }
}

/// The numbers modulo 2^`exponent` − 1.
struct Field {
    exponent: u64,
    prime: BigUint,
}

impl Field {
    fn new(exponent: u64) -> Self {
        Self { exponent, prime: (BigUint::from(1_u8) << exponent) - 1_u8 }
    }

    fn reduce(&self, mut number: BigUint) -> BigUint {
        while number.bits() > self.exponent {
            number = (&number >> self.exponent) + (number & &self.prime);
        }
        if number == self.prime { BigUint::ZERO } else { number }
    }

    /// The system seeds a `RandomState`, so no input can be made to suit the result.
    fn random(&self) -> BigUint {
        let key = RandomState::new();
        self.reduce(BigUint::new(
            (0..self.exponent / 32 + 4).map(|index| key.hash_one(index) as u32).collect(),
        ))
    }

    /// The polynomial whose coefficients are the `numbers` of the letters of `word`, at `point`.
    fn evaluate(&self, grammar: &StraightLine, word: u32, numbers: &[u32], point: &BigUint) -> BigUint {
        // With each value goes the point to the power of the word's length.
        let letter = |symbol: u32| (BigUint::from(numbers[symbol as usize]), point.clone());
        let join = |(left, shift): &(BigUint, BigUint), (right, more): &(BigUint, BigUint)| {
            (self.reduce(left + shift * right), self.reduce(shift * more))
        };
        grammar.fold(letter, join, word).0
    }
}
