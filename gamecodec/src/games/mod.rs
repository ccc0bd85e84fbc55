//! Games, and the combinators that build games from games.
//!
//! Name one in `#[game(with = …)]`, play one with [`Codec::of`](crate::Codec::of), or call one from a
//! hand-written [`Game`](crate::Game). Most attributes of the derive have a counterpart here. Some, such as
//! `extensible`, `since`, `tag` and `skip`, exist only in the derive.
//!
//! | for | game |
//! | --- | --- |
//! | a type's default game | [`Plain`] |
//! | integers | [`range`], [`Gamma`], [`Fixed`] |
//! | other codes of integers | [`Unary`], [`Delta`], [`Omega`], [`Fibonacci`], [`exp_golomb`], [`rice`], [`golomb`], [`SignedGamma`], [`bounded`], [`Binary`], [`bisect`], [`PrimeFactors`] |
//! | numbers with few set bits | [`Parentheses`], [`SelfDelimiting`], [`MantissaExponent`] |
//! | integers and times, to a step | [`rounded()`] |
//! | floats | [`stepped`], [`decimals`] |
//! | angles, directions, rotations | [`radians`], [`degrees`], [`unit_vector`], [`quaternion`] |
//! | strings | [`Text`], [`ascii`], [`alphabet`], [`one_of`] |
//! | values that are not equally likely | [`usually`], [`weighted`], [`huffman()`], [`Huffman::adaptive`] |
//! | options, arrays, pointers | [`optional`], [`array()`], [`pointer()`] |
//! | collections | [`list`], [`set`], [`multiset`], [`sorted`], [`runs()`], [`map`], with [`len`] |
//! | other codes of lists | [`fixed_list`], [`cons_list()`], [`unary_list`], [`gamma_list`], [`binary_list`] |
//! | other codes of sets and maps | [`set_by_game`], [`multiset_by_game`], [`gap_set`], [`gap_multiset`], [`listed_set()`], [`function()`] |
//! | no value; one value; two cases | [`Void`], [`single`], [`split`], [`sum()`] |
//! | two parts | [`prod`], [`dependent`], [`interleave()`] |
//! | a game without some of its values | [`without`], [`after`], [`starting_at`], [`filter()`], [`filter_finite`], [`filter_infinite`] |
//! | a type seen as another | [`cast`], [`via`], [`remote`] |
//! | a serde type, with the feature `serde` | `Serde`, or with its names `SerdeAny` |
//! | a type whose bounds are known only at run time | [`in_context`] |
//! | a `bitflags` type, with the feature `bitflags` | `KnownFlags` |
//! | a check on both sides | [`validated`] |
//! | recursion, and games built at run time | [`recursive`], [`lazy`], [`boxed`] |
//!
//! A game also orders and lists its values: see [`Codec::compare`](crate::Codec::compare),
//! [`Codec::sort`](crate::Codec::sort) and [`Codec::enumerate`](crate::Codec::enumerate). [`laws`](crate::laws)
//! checks a game of your own.

pub(crate) mod array;
#[cfg(feature = "alloc")]
mod boxed;
mod codes;
#[doc(hidden)]
pub(crate) mod extensible;
#[cfg(feature = "bitflags")]
mod flags;
pub(crate) mod float;
pub(crate) mod integer;
mod len;
pub(crate) mod list;
mod many;
#[cfg(any(feature = "bitflags", feature = "description"))]
pub(crate) mod masked;
pub(crate) mod one_of;
pub(crate) mod optional;
mod papers;
#[cfg(feature = "alloc")]
mod pointer;
#[cfg(feature = "generate")]
mod repair;
pub(crate) mod rounded;
#[cfg(feature = "alloc")]
mod runs;
#[cfg(feature = "alloc")]
pub(crate) mod set;
mod short_records;
pub(crate) mod sorted;
pub(crate) mod spelled;
pub(crate) mod string;
pub(crate) mod text;
pub(crate) mod usually;
pub(crate) mod validated;
pub(crate) mod via;
pub(crate) mod weighted;

pub use self::array::{Array, array};
#[cfg(feature = "alloc")]
pub use self::boxed::{Boxed, Lazy, boxed, lazy, recursive};
pub use self::codes::{Delta, ExpGolomb, Fibonacci, Golomb, Omega, Rice, SignedGamma, Unary};
pub use self::codes::{bounded, exp_golomb, golomb, rice};
#[cfg(feature = "bitflags")]
pub use self::flags::KnownFlags;
pub use self::float::{Angle, Decimals, Float, Quaternion, Stepped, UnitVector};
pub use self::float::{decimals, degrees, quaternion, radians, stepped, unit_vector};
pub use self::integer::{Fixed, Gamma, IntegerCode, Range, range};
pub use self::len::{AnyLen, Len, len};
pub use self::list::{List, list};
pub use self::one_of::{OneOf, one_of};
pub use self::optional::{Optional, optional};
pub use self::papers::*;
#[cfg(feature = "alloc")]
pub use self::pointer::{Pointer, pointer};
pub use self::rounded::{Discrete, Rounded, SortedRounded, rounded};
#[cfg(feature = "alloc")]
pub use self::runs::{Runs, runs};
#[cfg(feature = "alloc")]
pub use self::set::{Map, Set, SetByGame, map, multiset, multiset_by_game, set, set_by_game};
pub use self::sorted::{Sorted, sorted};
pub use self::spelled::{Alphabet, Ascii, Spelled, alphabet, ascii};
pub use self::text::{SizedText, Text};
pub use self::usually::{Usually, usually};
pub use self::validated::{Validated, validated};
pub use self::via::{Remote, Via, remote, via};
pub use self::weighted::{Weighted, weighted};
pub use crate::bits::codes::Uniform;
pub use crate::game::Plain;
pub use crate::game::integer::Integer;
#[cfg(feature = "serde")]
pub use crate::serde::Serde;
#[cfg(all(feature = "serde", feature = "alloc"))]
pub use crate::serde::any::SerdeAny;
pub use crate::types::context::{InContext, in_context};

/// Stands in for the decoder of a borrowed type, and stops the build of a program that would call it on its input.
#[inline]
pub(crate) fn undecodable<T>(input: &mut impl crate::bits::Take) -> crate::error::Result<T> {
    input.forbid_references::<T>();
    Err(borrowed())
}

fn borrowed() -> crate::error::Error {
    crate::error::Error::fixed(crate::error::ErrorKind::Unsupported, "a reference cannot be decoded")
}
