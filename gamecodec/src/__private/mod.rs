//! What the derive's output calls. None of it is public API.

mod attributes;
#[cfg(feature = "alloc")]
pub mod dependent;
#[cfg(feature = "description")]
pub mod describe;
mod fields;
#[cfg(feature = "key")]
pub mod key;
mod reuse;
mod seen;

#[cfg(feature = "alloc")]
pub use alloc::vec::Vec;
pub use core::clone::Clone;
pub use core::convert::{TryInto, identity};
pub use core::default::Default;
pub use core::fmt::Display;
pub use core::marker::Copy;
pub use core::ops::Bound;
pub use core::option::Option::{self, None, Some};
pub use core::primitive::{bool, f64, i128, str, u128, usize};
pub use core::result::Result::{Err, Ok};

pub use self::attributes::*;
#[cfg(feature = "description")]
pub use self::describe::describe_game;
pub use self::fields::*;
#[cfg(feature = "key")]
pub use self::key::check_key_field;
pub use self::reuse::*;
pub use self::seen::*;
use crate::error::Result;
pub use crate::game::bound::{choice, longest, sum};
pub use crate::game::integer::Ordinal;
pub use crate::game::loss::{checked, note_loss};
#[cfg(feature = "alloc")]
use crate::game::shape::{Part, Scope, Shape};
use crate::game::{Game, Sink, Source};
pub use crate::games::extensible::*;
use crate::games::{Integer, IntegerCode, Len, Range, integer};
pub use crate::player::domain::Number;
pub use crate::types::amount::{Amount, unit_of};
pub use crate::types::collection::*;
pub use crate::types::context::Contextual;
pub use crate::types::newtype::*;
pub use crate::types::numbers::*;
pub use crate::types::reach::*;
pub use crate::{
    __gamecodec_amount as amount, __gamecodec_if_alloc as if_alloc,
    __gamecodec_if_description as if_description, __gamecodec_if_key as if_key, __gamecodec_number as number,
    __gamecodec_runs_game as runs_game, __gamecodec_serde_game as serde_game,
};

/// The derive cannot see this crate's features, so it asks here.
#[cfg(feature = "alloc")]
#[doc(hidden)]
#[macro_export]
macro_rules! __gamecodec_if_alloc {
    ($($item:tt)*) => { $($item)* };
}

/// The derive cannot see this crate's features, so it asks here.
#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __gamecodec_if_alloc {
    ($($item:tt)*) => {};
}

/// As `if_alloc`.
#[cfg(feature = "description")]
#[doc(hidden)]
#[macro_export]
macro_rules! __gamecodec_if_description {
    ($($item:tt)*) => { $($item)* };
}

/// As `if_alloc`.
#[cfg(not(feature = "description"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __gamecodec_if_description {
    ($($item:tt)*) => {};
}

/// As `if_alloc`.
#[cfg(feature = "key")]
#[doc(hidden)]
#[macro_export]
macro_rules! __gamecodec_if_key {
    ($($item:tt)*) => { $($item)* };
}

/// As `if_alloc`.
#[cfg(not(feature = "key"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __gamecodec_if_key {
    ($($item:tt)*) => {};
}

/// The game of `#[game(serde)]`.
#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! __gamecodec_serde_game {
    (serde, $type:ty) => {
        $crate::__private::with::<$type, _>($crate::games::Serde)
    };
    (serde_any, $type:ty) => {
        $crate::__gamecodec_serde_any_game!($type)
    };
}

/// Says what `#[game(serde)]` lacks.
#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __gamecodec_serde_game {
    ($name:ident, $type:ty) => {
        ::core::compile_error!(::core::concat!(
            "`#[game(",
            ::core::stringify!($name),
            ")]` needs gamecodec's feature `serde`"
        ))
    };
}

/// The game of `#[game(serde_any)]`.
#[cfg(feature = "alloc")]
#[doc(hidden)]
#[macro_export]
macro_rules! __gamecodec_serde_any_game {
    ($type:ty) => {
        $crate::__private::with::<$type, _>($crate::games::SerdeAny)
    };
}

/// Says what `#[game(serde_any)]` lacks.
#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __gamecodec_serde_any_game {
    ($type:ty) => {
        ::core::compile_error!("`#[game(serde_any)]` needs gamecodec's feature `alloc`")
    };
}

/// An integer of any type as a `Number`, in a constant too.
#[doc(hidden)]
#[macro_export]
macro_rules! __gamecodec_number {
    ($integer:expr) => {
        match $integer {
            __integer => {
                $crate::__private::Number::new((__integer | 1) < 1, __integer as $crate::__private::u128)
            }
        }
    };
}

/// A number or a time as an `Amount`, in a constant too.
#[doc(hidden)]
#[macro_export]
macro_rules! __gamecodec_amount {
    ($amount:expr) => {
        match $amount {
            __amount => {
                let (__cast, __number) = $crate::__private::unit_of(&__amount).split(__amount);
                __cast.of(
                    __number as $crate::__private::i128,
                    __number as $crate::__private::u128,
                    __number as $crate::__private::f64,
                )
            }
        }
    };
}

/// The game of `#[game(runs)]`.
#[cfg(feature = "alloc")]
#[doc(hidden)]
#[macro_export]
macro_rules! __gamecodec_runs_game {
    ($item:expr) => {
        $crate::games::runs($item)
    };
}

/// Says what `#[game(runs)]` lacks.
#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __gamecodec_runs_game {
    ($item:expr) => {
        ::core::compile_error!("`#[game(runs)]` needs gamecodec's feature `alloc`")
    };
}

/// For the arm that `Source::variant` never leads to.
#[cold]
pub fn no_variant() -> crate::error::Error {
    crate::error::ErrorKind::Invalid.into()
}

/// For a variant that the copy of a `non_exhaustive` enum lacks.
#[cold]
pub fn unlisted_variant(copy: &str) -> crate::error::Error {
    let message = format_args!("the variant is not one that `{copy}` lists");
    crate::error::Error::new(crate::error::ErrorKind::OutOfDomain, message)
}

#[inline(always)]
pub fn encoder<T, S: Sink>(game: impl Game<T>) -> impl FnOnce(&T, &mut S) -> Result<()> {
    #[inline(always)]
    move |value, sink| game.encode(value, sink)
}

#[inline(always)]
pub fn decoder<T, S: Source>(game: impl Game<T>) -> impl FnOnce(&mut S) -> Result<T> {
    #[inline(always)]
    move |source| game.decode_deferred(source)
}

/// Checks a user's game against its field in one place, so that a mismatch gives one error.
#[inline(always)]
pub fn with<T, G: Game<T>>(game: G) -> impl Game<T> {
    game
}

/// The bound of the game that `game` would return. It is not called.
pub const fn max_bits_of<T, G: Game<T>>(_game: fn() -> G) -> Option<usize> {
    G::MAX_BITS
}

#[inline(always)]
pub const fn range<I: Integer>(start: Bound<Number>, end: Bound<Number>) -> Range<I> {
    Range::between(start, end)
}

pub const fn range_max_bits<I: Integer, C: IntegerCode>(range: Range<I>, _code: fn() -> C) -> Option<usize> {
    integer::max_bits::<C>(range.width())
}

#[inline(always)]
pub const fn len(start: Bound<Number>, end: Bound<Number>) -> Len {
    Len::between(start, end)
}

/// Stops the build unless the bounds make a range within `I`.
#[track_caller]
pub const fn check_bounds<I: Integer>(start: Bound<Number>, end: Bound<Number>) {
    check_within(I::DOMAIN, (start, end));
}

/// The name in a shape of a field or a variant with `rename`.
#[cfg(feature = "alloc")]
pub fn renamed(scope: &Scope, in_source: &'static str, in_files: &'static str) -> &'static str {
    scope.pick_name(in_source, in_files)
}

/// The shape of a type with `context`, which `body` describes.
#[cfg(feature = "alloc")]
#[track_caller]
pub fn in_context<T>(scope: &mut Scope, name: &'static str, body: impl FnOnce(&mut Scope) -> Shape) -> Shape {
    scope.named_for_now::<T>(name, body)
}

#[cfg(feature = "alloc")]
pub fn parts<const N: usize>(parts: [(&'static str, Shape); N]) -> Vec<Part> {
    parts.into_iter().map(|(name, shape)| Part::new(name, shape)).collect()
}

#[cfg(feature = "alloc")]
pub fn dependent(rule: &str, widest: Shape) -> Shape {
    Shape::Dependent { rule: rule.into(), widest: widest.into() }
}
