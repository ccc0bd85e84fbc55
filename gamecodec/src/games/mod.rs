//! Games, and the combinators that build games from games.
//!
//! Name one in `#[game(with = …)]`, play one with [`Codec::of`](crate::Codec::of), or call one from a
//! hand-written [`Game`](crate::Game). Every attribute of the derive only names a game from here.
//!
//! | for | game |
//! | --- | --- |
//! | a type's default game | [`Plain`] |
//! | integers | [`range`], [`Gamma`], [`Fixed`] |
//! | other codes of integers | [`Unary`], [`Delta`], [`Omega`], [`Fibonacci`], [`exp_golomb`], [`rice`], [`golomb`], [`SignedGamma`], [`bounded`] |
//! | numbers with few set bits | [`Parentheses`], [`SelfDelimiting`], [`MantissaExponent`] |
//! | collections whose size is a simple sum | [`unary_list`], [`gamma_list`], [`listed_set()`], [`function()`] |
//! | floats | [`stepped`], [`decimals`] |
//! | angles, directions, rotations | [`radians`], [`degrees`], [`unit_vector`], [`quaternion`] |
//! | strings | [`Text`], [`ascii`], [`alphabet`], [`one_of`] |
//! | values that are not equally likely | [`usually`], [`weighted`] |
//! | options, arrays, pointers | [`optional`], [`array()`], [`pointer()`] |
//! | collections | [`list`], [`set`], [`multiset`], [`sorted`], [`map`], with [`len`] |
//! | one value; two cases; two parts | [`single`], [`split`], [`prod`], [`dependent`] |
//! | a type seen as another | [`cast`], [`via`], [`remote`] |
//! | a serde type, with the feature `serde` | `Serde` |
//! | a `bitflags` type, with the feature `bitflags` | `KnownFlags` |
//! | a check on both sides | [`validated`] |
//! | recursion, and games built at run time | [`recursive`], [`lazy`], [`boxed`] |

mod array;
#[cfg(feature = "num-bigint")]
mod big;
#[cfg(feature = "alloc")]
mod boxed;
#[cfg(feature = "serde")]
pub(crate) mod bridge;
mod codes;
mod combinators;
mod counted;
mod dyadic;
#[cfg(feature = "bitflags")]
mod flags;
pub(crate) mod float;
#[cfg(feature = "alloc")]
mod function;
#[cfg(feature = "alloc")]
mod hereditary;
pub(crate) mod integer;
mod len;
pub(crate) mod list;
#[cfg(feature = "alloc")]
mod listed_set;
mod many;
#[cfg(feature = "generate")]
mod mend;
mod one_of;
mod optional;
#[cfg(feature = "alloc")]
mod pointer;
#[cfg(feature = "alloc")]
pub(crate) mod set;
mod sorted;
pub(crate) mod spelled;
pub(crate) mod text;
mod usually;
pub(crate) mod validated;
pub(crate) mod via;
pub(crate) mod weighted;

pub use self::array::{Array, array};
#[cfg(feature = "alloc")]
pub use self::boxed::{Boxed, Lazy, boxed, lazy, recursive};
#[cfg(feature = "serde")]
pub use self::bridge::Serde;
pub use self::codes::{Delta, ExpGolomb, Fibonacci, Golomb, Omega, Rice, SignedGamma, Unary};
pub use self::codes::{bounded, exp_golomb, golomb, rice};
pub use self::combinators::{Cast, Dependent, Prod, Single, Split, cast, dependent, prod, single, split};
pub use self::counted::{gamma_list, unary_list};
pub use self::dyadic::{Dyadic, MantissaExponent};
#[cfg(feature = "bitflags")]
pub use self::flags::KnownFlags;
pub use self::float::{Angle, Decimals, Float, Quaternion, Stepped, UnitVector};
pub use self::float::{decimals, degrees, quaternion, radians, stepped, unit_vector};
#[cfg(feature = "alloc")]
pub use self::function::{Function, function};
#[cfg(feature = "alloc")]
pub use self::hereditary::{Parentheses, SelfDelimiting};
pub use self::integer::{Fixed, Gamma, IntegerCode, Range, range};
pub use self::len::{AnyLen, Len, len};
pub use self::list::{List, list};
#[cfg(feature = "alloc")]
pub use self::listed_set::{ListedSet, listed_set};
pub use self::one_of::{OneOf, one_of};
pub use self::optional::{Optional, optional};
#[cfg(feature = "alloc")]
pub use self::pointer::{Pointer, pointer};
#[cfg(feature = "alloc")]
pub use self::set::{Map, Set, map, multiset, set};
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

/// Stands in for the decoder of a borrowed type, and stops the build of a program that would call it.
///
/// The assertion always fails. It names the player's type so that it cannot be evaluated any sooner.
#[inline]
pub(crate) fn undecodable<T, P>(_player: &mut P) -> crate::Result<T> {
    const {
        assert!(
            align_of::<P>() == 0,
            "a reference cannot be decoded: use an owned type, such as `String`, `Vec` or `Cow`"
        );
    }
    Err(crate::ErrorKind::Invalid.into())
}
