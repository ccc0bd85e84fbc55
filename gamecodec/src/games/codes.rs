//! The classic codes of integers. Each is a game for every integer type, and a code for a range.

use core::ops::Bound;

use super::integer::{Bounded, Fixed, Gamma, Range, whole_type_game};
use super::{Integer, IntegerCode};
use crate::bits::codes::{self, Code, CodeName, TextbookOmega, Uniform};
pub use crate::bits::codes::{Delta, Fibonacci, Golomb, Omega, Rice, Unary};
use crate::bits::{Put, Take, Word};
use crate::error::{Error, ErrorKind, Result};
#[cfg(feature = "alloc")]
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Sink, Source};
use crate::player::domain::Number;
use crate::player::leaf::{self, Answer, Label};

macro_rules! integer_codes {
    ($($code:ty: $slope_and_intercept:expr;)*) => {$(
        impl IntegerCode for $code {}

        impl Bounded for $code {
            const SLOPE_AND_INTERCEPT: Option<(usize, usize)> = $slope_and_intercept;
        }
    )*};
}

pub(super) use integer_codes;

integer_codes! {
    Unary: None;
    Rice: None;
    Golomb: None;
    ExpGolomb: Some((2, 0));
    Delta: Some((1, 13));
    Omega: Some((1, 15));
    Fibonacci: Some((2, 0));
    Fixed: Some((1, 0));
}

whole_type_game!(Unary, Zigzag, Unary, |this| *this);
whole_type_game!(Rice, Zigzag, Rice, |this| *this);
whole_type_game!(Golomb, Zigzag, Golomb, |this| *this);
whole_type_game!(ExpGolomb, Zigzag, ExpGolomb, |this| *this);
whole_type_game!(Delta, Zigzag, Delta, |this| *this);
whole_type_game!(Omega, Zigzag, Omega, |_this| TextbookOmega);
whole_type_game!(Fibonacci, Zigzag, Fibonacci, |this| *this);

/// Golomb's code: `x / modulus` in [`Unary`], then the remainder in truncated binary. It is the best
/// code for the gaps between random events, if `modulus` is about 0.7 of their mean.
///
/// A signed number goes by zigzag first. Answers that the type's maximum forces are left out, and a long
/// quotient meets the same limit as in [`Unary`].
///
/// ```
/// use gamecodec::{Codec, games::golomb};
///
/// assert_eq!(Codec::of(golomb(10)).to_vec(&42u32)?, [0b00001_010]);
/// # Ok::<(), gamecodec::Error>(())
/// ```
///
/// # Panics
/// If `modulus` is zero.
#[inline]
#[track_caller]
pub const fn golomb(modulus: u64) -> Golomb {
    assert!(modulus > 0, "the modulus of a Golomb code must be at least 1");
    Golomb { modulus }
}

/// Rice's code: [`golomb`] with the modulus 2^`order`, which needs no division.
///
/// ```
/// use gamecodec::{Codec, games::rice};
///
/// assert_eq!(Codec::of(rice(4)).to_vec(&42u32)?, [0b001_1010_0]);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[inline]
pub const fn rice(order: u32) -> Rice {
    Rice { order }
}

/// Exp-Golomb: all but the low `order` bits in [`Gamma`], then those bits. It suits numbers that are mostly
/// below 2^`order`, and now and then far above.
///
/// A signed number goes by zigzag first. Answers that the type's maximum forces are left out.
///
/// ```
/// use gamecodec::{Codec, games::exp_golomb};
///
/// assert_eq!(Codec::of(exp_golomb(4)).to_vec(&42u32)?, [0b011_1010_0]);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[inline]
pub const fn exp_golomb(order: u32) -> ExpGolomb {
    ExpGolomb(codes::ExpGolomb { order })
}

/// The game that [`exp_golomb`] makes.
#[derive(Clone, Copy, Debug)]
pub struct ExpGolomb(codes::ExpGolomb);

/// An order as wide as the word leaves one class.
impl Code for ExpGolomb {
    const IS_QUICK: bool = true;

    #[inline(always)]
    fn name(self) -> CodeName {
        self.0.name()
    }

    #[inline(always)]
    fn put<W: Word>(self, out: &mut impl Put, index: W, max: W) {
        if self.0.order < W::BITS { self.0.put(out, index, max) } else { Uniform.put(out, index, max) }
    }

    #[inline(always)]
    fn take<W: Word>(self, input: &mut impl Take, max: W) -> Result<W> {
        if self.0.order < W::BITS { self.0.take(input, max) } else { Uniform.take(input, max) }
    }

    #[inline(always)]
    fn quick_codeword<W: Word>(self, index: W, max: W) -> Option<(u64, u32)> {
        if self.0.order < W::BITS { self.0.quick_codeword(index, max) } else { None }
    }

    #[inline(always)]
    fn quick_parse<W: Word>(self, word: u64, max: W) -> Option<(u64, u32)> {
        if self.0.order < W::BITS { self.0.quick_parse(word, max) } else { None }
    }
}

/// The naturals below `end`, all in as many bits as the greatest needs.
///
/// Unless `end` is a power of two, some bits spell no number and decode as
/// [`Invalid`](ErrorKind::Invalid). [`range`](super::range) is never longer and has no such bits, so use
/// this only where the width must be fixed.
///
/// ```
/// use gamecodec::{Codec, games::bounded};
///
/// assert_eq!(Codec::of(bounded(314u32)).bit_len(&0)?, 9);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[doc(alias = "Nb_e")]
#[inline]
pub fn bounded<I: Integer>(end: I) -> Range<I, Fixed> {
    Range::between(Bound::Included(Number::ZERO), Bound::Excluded(end.to_number())).coded(Fixed)
}

impl Code for Fixed {
    #[inline(always)]
    fn name(self) -> CodeName {
        CodeName { family: "fixed", parameter: 0 }
    }

    #[inline(always)]
    fn put<W: Word>(self, out: &mut impl Put, index: W, max: W) {
        index.put(out, max.width());
    }

    #[inline(always)]
    fn take<W: Word>(self, input: &mut impl Take, max: W) -> Result<W> {
        match W::take(input, max.width())? {
            index if index <= max => Ok(index),
            _ => Err(Error::fixed(ErrorKind::Invalid, "the bits spell a number past the end of its range")),
        }
    }
}

/// [`Gamma`] for signed integers in the order 0, 1, −1, 2, −2: the signed exp-Golomb code of H.264.
///
/// ```
/// use gamecodec::{Codec, games::SignedGamma};
///
/// assert_eq!(Codec::of(SignedGamma).to_vec(&1i32)?, [0b010_00000]);
/// assert_eq!(Codec::of(SignedGamma).to_vec(&-1i32)?, [0b011_00000]);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[doc(alias = "I_e", alias = "se")]
#[derive(Clone, Copy, Debug, Default)]
pub struct SignedGamma;

const WHICH_INTEGER: Label<'static> = Label::Words(&"which integer?");

/// This order is the zigzag of the negation. The least integer is its own negation, and comes last in both.
macro_rules! signed_gamma {
    ($($integer:ty as $wire:ty),*) => {$(
        impl Game<$integer> for SignedGamma {
            const MAX_BITS: Option<usize> = <Gamma as Game<$wire>>::MAX_BITS;

            #[inline]
            fn encode<S: Sink>(&self, value: &$integer, sink: &mut S) -> Result<()> {
                let spell = |sink: &mut S| Gamma.encode(&(*value as $wire).wrapping_neg(), sink);
                leaf::traced(sink, WHICH_INTEGER, spell, |(), tell| tell(Answer::Words(value)))
            }

            #[inline]
            fn decode<S: Source>(&self, source: &mut S) -> Result<$integer> {
                let spell = |source: &mut S| Gamma.decode(source).map(<$wire>::wrapping_neg);
                let value = leaf::traced(source, WHICH_INTEGER, spell, |value, tell| tell(Answer::Words(value)))?;
                crate::game::integer::Primitive::from_word(value as _)
            }

            #[cfg(feature = "alloc")]
            #[inline]
            fn shape(&self, scope: &mut Scope) -> Shape {
                Shape::custom("negated", [], [Game::<$wire>::shape(&Gamma, scope)])
            }
        }
    )*};
}

signed_gamma!(i8 as i8, i16 as i16, i32 as i32, i64 as i64, i128 as i128, isize as i64);
