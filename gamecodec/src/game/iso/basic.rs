//! The isomorphisms of figure 3 of Vytiniotis and Kennedy, *Every Bit Counts*.
//!
//! Each refuses what lies outside its match, where the paper's only assume that nothing does.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::Either::{self, Left, Right};
use super::{Iso, new, partial};
use crate::error::{Error, ErrorKind, Result};

/// One value as `()`.
#[doc(alias = "singleIso")]
pub fn single<T: Clone + PartialEq>(only: T) -> impl Iso<From = T, To = ()> + Clone {
    let (expected, other) = (only.clone(), "the value is not the only one that is allowed");
    let forward = move |value| {
        (value == expected).then_some(()).ok_or_else(|| Error::fixed(ErrorKind::OutOfDomain, other))
    };
    partial(forward, move |()| Ok(only.clone()))
}

/// A value as `Left` if it passes `test`, and else as `Right`.
#[doc(alias = "splitIso")]
pub fn partition<T>(test: impl Fn(&T) -> bool + Clone) -> impl Iso<From = T, To = Either<T, T>> + Clone {
    let again = test.clone();
    partial(
        move |value| Ok(if test(&value) { Left(value) } else { Right(value) }),
        move |side| match side {
            Left(value) if again(&value) => Ok(value),
            Right(value) if !again(&value) => Ok(value),
            _ => Err(Error::fixed(ErrorKind::Invalid, "the value contradicts an earlier answer")),
        },
    )
}

/// `true` as `Left`, and `false` as `Right`.
#[doc(alias = "boolIso")]
pub fn boolean() -> impl Iso<From = bool, To = Either<(), ()>> + Copy {
    new(|value| if value { Left(()) } else { Right(()) }, |side| side == Left(()))
}

fn narrow<N: TryFrom<u128>>(number: Option<u128>) -> Result<N> {
    let number = number.and_then(|number| N::try_from(number).ok());
    number.ok_or_else(|| Error::fixed(ErrorKind::Limit, "the number does not fit its type"))
}

fn widen(number: impl TryInto<u128>) -> Result<u128> {
    number.try_into().map_err(|_| Error::fixed(ErrorKind::OutOfDomain, "the number is not a natural one"))
}

/// Zero as `Left`, and any other natural as `Right` of one less.
///
/// ```
/// use gamecodec::{Iso, iso::{self, Either}};
///
/// assert_eq!(iso::successor().forward(5u8)?, Either::Right(4));
/// assert!(iso::successor().backward(Either::Right(255u8)).is_err());
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[doc(alias = "succIso")]
pub fn successor<N: TryInto<u128> + TryFrom<u128>>() -> impl Iso<From = N, To = Either<(), N>> + Copy {
    partial(
        |number: N| match widen(number)? {
            0 => Ok(Left(())),
            number => narrow(Some(number - 1)).map(Right),
        },
        |side: Either<(), N>| match side {
            Left(()) => narrow(Some(0)),
            Right(less) => narrow(widen(less)?.checked_add(1)),
        },
    )
}

/// An even natural as `Left` of its half, and an odd one as `Right` of its half.
#[doc(alias = "parityIso")]
pub fn parity<N: TryInto<u128> + TryFrom<u128>>() -> impl Iso<From = N, To = Either<N, N>> + Copy {
    partial(
        |number: N| {
            let number = widen(number)?;
            narrow(Some(number / 2)).map(if number % 2 == 0 { Left } else { Right })
        },
        |side: Either<N, N>| match side {
            Left(half) => narrow(widen(half)?.checked_mul(2)),
            Right(half) => narrow(widen(half)?.checked_mul(2).map(|even| even + 1)),
        },
    )
}

/// An empty list as `Left`, and any other as `Right` of its first element and the rest.
///
/// Each use moves the rest. To code a whole list so, use [`cons_list`](crate::games::cons_list).
#[cfg(feature = "alloc")]
#[doc(alias = "listIso")]
pub fn uncons<T>() -> impl Iso<From = Vec<T>, To = Either<(), (T, Vec<T>)>> + Copy {
    new(
        |mut list: Vec<T>| if list.is_empty() { Left(()) } else { Right((list.remove(0), list)) },
        |side| match side {
            Left(()) => Vec::new(),
            Right((first, rest)) => core::iter::once(first).chain(rest).collect(),
        },
    )
}

/// A list as its length and itself.
#[cfg(feature = "alloc")]
#[doc(alias = "depListIso")]
pub fn with_length<T>() -> impl Iso<From = Vec<T>, To = (usize, Vec<T>)> + Copy {
    partial(
        |list: Vec<T>| Ok((list.len(), list)),
        |(length, list): (usize, Vec<T>)| match list.len() == length {
            true => Ok(list),
            false => Err(Error::fixed(ErrorKind::Invalid, "the list does not have the length beside it")),
        },
    )
}
