//! What the attributes need beyond the public games that they name: bounds, checks and glue.

use crate::error::{ErrorKind, Result};
use crate::game::integer::Ordinal;
#[cfg(feature = "alloc")]
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Plain, Sink, Source, bound};
pub use crate::games::float::ByMagnitude;
use crate::games::integer::{self, IntegerCode};
pub use crate::games::spelled::letter_width;
use crate::games::validated::Verdict;
pub use crate::games::via::Definition;
use crate::games::weighted::huffman_lengths;
use crate::games::{Alphabet, Decimals, Float, Spelled, Weighted};
use crate::player::leaf::{self, Question};

/// The game that a closure makes. Its constants are part of its type, so they fold even in the loop of a list.
#[derive(Clone, Copy)]
pub struct Inlined<F>(pub F);

impl<T, G: Game<T>, F: Fn() -> G> Game<T> for Inlined<F> {
    const MAX_BITS: Option<usize> = G::MAX_BITS;

    #[inline(always)]
    fn encode<S: Sink>(&self, value: &T, sink: &mut S) -> Result<()> {
        self.0().encode(value, sink)
    }

    #[inline(always)]
    fn decode<S: Source>(&self, source: &mut S) -> Result<T> {
        self.0().decode(source)
    }

    #[inline(always)]
    fn decode_into<S: Source>(&self, value: &mut T, source: &mut S) -> Result<()> {
        self.0().decode_into(value, source)
    }

    #[inline(always)]
    fn decode_deferred<S: Source>(&self, source: &mut S) -> Result<T> {
        self.0().decode_deferred(source)
    }

    #[cfg(feature = "alloc")]
    fn shape(&self, scope: &mut Scope) -> Shape {
        self.0().shape(scope)
    }

    crate::game::described!(|self, describer| self.0().describe_type(describer));

    #[inline(always)]
    fn ordinal(&self) -> Option<Ordinal<T>> {
        self.0().ordinal()
    }
}

/// Lets the derive give a user's type another span.
pub type Same<T> = T;

#[inline(always)]
pub const fn plain(_max_bits: Option<usize>) -> Plain {
    Plain
}

#[cfg(feature = "alloc")]
pub fn shape_of<T>(game: impl Game<T>, scope: &mut Scope) -> Shape {
    game.shape(scope)
}

/// Does nothing. A constant that calls it stops the build if its argument panics.
pub const fn check_builds<T: Copy>(_game: T) {}

/// The bound of a code for indices of `width` bits. `code` is not called.
pub const fn code_max_bits<C: IntegerCode>(width: u32, _code: fn() -> C) -> Option<usize> {
    integer::max_bits::<C>(width)
}

/// How many bits the last index has.
pub const fn decimals_width<F: Float, C: Copy>(game: Decimals<F, C>) -> u32 {
    u128::BITS - game.domain.last_index().leading_zeros()
}

/// Stops the build if the game has no values.
#[track_caller]
pub const fn check_decimals<F: Float, C: Copy>(game: Decimals<F, C>) {
    if let Some(fault) = game.fault {
        panic!("{}", fault);
    }
}

#[inline(always)]
pub const fn shared_alphabet(game: &Spelled<Alphabet>) -> Spelled<&Alphabet> {
    game.by_ref()
}

/// Lets `one_of` name a constant slice as well as an array.
pub const fn as_array<const N: usize>(words: &'static [&'static str]) -> &'static [&'static str; N] {
    words.first_chunk().expect("`N` is the slice's length")
}

pub const fn choice_of_words(words: &[&str]) -> Option<usize> {
    Some(words.len().next_power_of_two().ilog2() as usize)
}

#[inline(always)]
pub fn validate<T, V: Verdict>(
    value: &T,
    check: impl FnOnce(&T) -> V,
    kind: ErrorKind,
    otherwise: &'static str,
) -> Result<()> {
    check(value).into_result(kind, otherwise)
}

/// The bound of a weighted choice among variants, and then of the chosen one.
pub const fn weighted_choice<const N: usize>(
    weights: &[u32; N],
    variants: &[Option<usize>; N],
) -> Option<usize> {
    let (lengths, mut bounds, mut index) = (huffman_lengths(weights, N), *variants, 0);
    while index < N {
        bounds[index] = bound::sum(&[Some(lengths[index] as usize), variants[index]]);
        index += 1;
    }
    bound::longest(&bounds)
}

/// As [`Sink::variant`], in the code of `game`.
#[inline(always)]
pub fn encode_weighted<const N: usize>(
    sink: &mut impl Sink,
    game: &Weighted<N>,
    index: usize,
    names: &'static [&'static str; N],
) -> Result<()> {
    leaf::encode(sink, Question::Variant(names), game, index as u64, N as u64 - 1)
}

/// As [`Source::variant`], in the code of `game`.
#[inline(always)]
pub fn decode_weighted<const N: usize>(
    source: &mut impl Source,
    game: &Weighted<N>,
    names: &'static [&'static str; N],
) -> Result<usize> {
    Ok(leaf::decode(source, Question::Variant(names), game, N as u64 - 1)? as usize)
}

#[cfg(feature = "alloc")]
pub fn weighted_shape<const N: usize>(weights: [u32; N], variants: Shape) -> Shape {
    crate::games::weighted(weights).describe(variants)
}
