//! Naturals seen as pairs, sequences, trees and strings of bits, after Tarau, *Hereditarily finite
//! representations of natural numbers and self delimiting codes*.
//!
//! Each view is one-to-one. The games [`Parentheses`](crate::games::Parentheses) and
//! [`SelfDelimiting`](crate::games::SelfDelimiting) spell a number through one, and
//! [`iso::partial`](crate::iso::partial) makes an isomorphism of any:
//!
//! ```
//! use gamecodec::games::{Gamma, cast, list};
//! use gamecodec::naturals::{from_sequence, to_sequence};
//! use gamecodec::{Codec, iso};
//!
//! let gaps = iso::partial(|n: u128| Ok(to_sequence(&n)), |gaps: Vec<u64>| from_sequence(&gaps));
//! let sparse = Codec::of(cast(list(Gamma), gaps));
//! assert_eq!(sparse.bit_len(&(1 << 100 | 1 << 101))?, 18);
//! # Ok::<(), gamecodec::Error>(())
//! ```
//!
//! A result that does not fit its type, or that would take more than the default memory limit of 16 MiB,
//! is the error [`Limit`](crate::ErrorKind::Limit).

mod digits;
mod tree;

use alloc::vec::Vec;

use bitvec::{order::Msb0, slice::BitSlice, vec::BitVec};

pub use self::digits::Natural;
use self::digits::build;
pub(crate) use self::digits::check_width;
pub use self::tree::{Hylo, Tree, hylo, rank, sequences, unrank};
use crate::error::Result;

/// 2^`head` · (2 · `tail` + 1), which is each positive number once.
///
/// # Errors
/// If the result is too large.
pub fn cons<N: Natural>(head: u64, tail: &N) -> Result<N> {
    build(u128::from(head) + 1 + u128::from(tail.width()), [head].into_iter().chain(above(head, tail)))
}

/// The inverse of [`cons`]. Zero has no head and no tail.
///
/// ```
/// assert_eq!(gamecodec::naturals::uncons(&2008u32), Some((3, 125)));
/// ```
#[doc(alias = "hd", alias = "tl")]
pub fn uncons<N: Natural>(number: &N) -> Option<(u64, N)> {
    number.ones().next().map(|head| (head, past(head, number)))
}

/// The pairing function of Pepis, Kalmár and Robinson: one less than [`cons`].
///
/// # Errors
/// If the result is too large.
pub fn pair<N: Natural>(first: u64, second: &N) -> Result<N> {
    let higher = if second.width() == 0 { 0 } else { 1 + u128::from(second.width()) };
    build(u128::from(first) + higher, (0..first).chain(above(first, second)))
}

/// The inverse of [`pair`].
///
/// ```
/// assert_eq!(gamecodec::naturals::unpair(&u64::MAX), (64, 0));
/// ```
pub fn unpair<N: Natural>(number: &N) -> (u64, N) {
    let first = trailing_ones(number);
    (first, past(first, number))
}

/// The count of zeros before each set bit, from the lowest: the heads that [`uncons`] gives in turn.
///
/// ```
/// assert_eq!(gamecodec::naturals::to_sequence(&2008u32), [3, 0, 1, 0, 0, 0, 0]);
/// ```
#[doc(alias = "nat2fun")]
pub fn to_sequence<N: Natural>(number: &N) -> Vec<u64> {
    number.ones().scan(0, |next, place| Some(place - core::mem::replace(next, place + 1))).collect()
}

/// The inverse of [`to_sequence`].
///
/// # Errors
/// If the result is too large.
#[doc(alias = "fun2nat")]
pub fn from_sequence<N: Natural>(sequence: &[u64]) -> Result<N> {
    build(width_of(sequence), ones_of(sequence))
}

/// How many bits the number of a sequence has.
#[inline]
pub(crate) fn width_of(sequence: &[u64]) -> u128 {
    sequence.iter().map(|&gap| u128::from(gap) + 1).sum()
}

/// The places of its set bits, once its width is known to fit.
#[inline]
pub(crate) fn ones_of(sequence: &[u64]) -> impl Iterator<Item = u64> {
    sequence.iter().scan(0, |next, gap| {
        *next += gap + 1;
        Some(*next - 1)
    })
}

/// The bits of `number` + 1 from the lowest, without the highest. Every string of bits is one number's.
///
/// The string does not tell where it ends, so this is not a game.
///
/// ```
/// use gamecodec::bitvec::prelude::*;
///
/// assert_eq!(gamecodec::naturals::to_bit_string(&8u8), bits![1, 0, 0]);
/// ```
#[doc(alias = "nat2bits")]
pub fn to_bit_string<N: Natural>(number: &N) -> BitVec<u8, Msb0> {
    let carried = trailing_ones(number);
    let mut bits = BitVec::repeat(false, number.width().max(carried + 1) as usize);
    for place in number.ones().filter(|&place| place > carried).chain([carried]) {
        bits.set(place as usize, true);
    }
    bits.pop();
    bits
}

/// The inverse of [`to_bit_string`].
///
/// # Errors
/// If the result is too large.
#[doc(alias = "bits2nat")]
pub fn from_bit_string<N: Natural>(bits: &BitSlice<u8, Msb0>) -> Result<N> {
    let mut ones = bits.iter_ones().chain([bits.len()]).map(|place| place as u64);
    let borrowed = ones.next().unwrap_or_default();
    build(bits.len() as u128 + u128::from(bits.any()), (0..borrowed).chain(ones))
}

#[inline]
pub(crate) fn gcd(first: u64, second: u64) -> u64 {
    if first == 0 { second } else { gcd(second % first, first) }
}

fn trailing_ones(number: &impl Natural) -> u64 {
    number.ones().zip(0..).take_while(|(place, rank)| place == rank).count() as u64
}

/// The set bits of `number`, moved to just above `place`.
fn above(place: u64, number: &impl Natural) -> impl Iterator<Item = u64> {
    number.ones().map(move |one| one + place + 1)
}

/// The number that the bits above `place` spell.
fn past<N: Natural>(place: u64, number: &N) -> N {
    let ones = number.ones().filter_map(|one| one.checked_sub(place + 1));
    N::from_ones(number.width().saturating_sub(place + 1), ones)
}
