//! A serde format, for types that have `Serialize` and `Deserialize` and no derive of ours.
//!
//! ```
//! #[derive(serde::Serialize, serde::Deserialize, Debug, PartialEq)]
//! struct Move { piece: u16, captures: bool, note: Option<String> }
//!
//! let sent = Move { piece: 5, captures: true, note: None };
//! let bytes = gamecodec::serde::to_vec(&sent)?;
//! assert_eq!(bytes, [0b0010_01_1_0]);
//! assert_eq!(gamecodec::serde::from_slice::<Move>(&bytes)?, sent);
//! # Ok::<(), gamecodec::Error>(())
//! ```
//!
//! | to | use |
//! | --- | --- |
//! | encode and decode a serde type | the functions here |
//! | carry any serde type, with its names, as JSON would | the module `any` |
//! | change the limits, or count bits | [`Codec::of(Serde)`](Serde) |
//! | hand a serde type to a call that takes a `GameCodec` | [`Bridged`] |
//! | put a serde type in a derived one | `#[game(serde)]` on the field |
//! | put a derived type in another serde format | `#[serde(with = "gamecodec::serde::packed")]` on the field |
//!
//! The bits are the derive's, except where serde does not tell enough. An enum's variant is in Elias gamma,
//! since their count is unknown. Sets and maps are lists in the order of iteration. `NonZero` numbers,
//! `Duration` and other types with invariants are coded as their plain parts.
//!
//! The format holds no names or types. It refuses as [`Unsupported`](crate::ErrorKind::Unsupported) the
//! attributes that need them: `skip_serializing_if`, `flatten`, `untagged` and `tag`. Serde hides some others
//! from it, above all `skip` on a variant that is not the last. Call [`check_round_trip`] in a test
//! to find those. The module `any` carries them all.
//!
//! A code that breaks the rules of a type such as `NonZero` is `Invalid`. A length comes before its items, so an
//! iterator of unknown length that is given to `collect_seq` or `collect_map` is collected into a `Vec`; without
//! `alloc` that is an error. `alias` is safe, but can put the wrong field's name in the path of a decoding error.

#[cfg(feature = "alloc")]
pub mod any;
mod bridge;
#[cfg(feature = "alloc")]
mod check;
#[cfg(feature = "alloc")]
pub mod packed;

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::marker::PhantomData;

use ::serde::de::DeserializeOwned;
use ::serde::{Deserialize, Serialize};

pub use self::bridge::Serde;
use self::bridge::{Reading, Writing};
#[cfg(feature = "alloc")]
pub use self::check::check_round_trip;
use crate::codec::Codec;
use crate::error::Result;
#[cfg(feature = "alloc")]
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, GameCodec, Sink, Source};

/// Gives a serde type the default game [`Serde`], for any call that takes a [`GameCodec`].
///
/// ```
/// use gamecodec::serde::Bridged;
///
/// let mut packet = gamecodec::BitWriter::new();
/// packet.write(&Bridged(std::net::Ipv4Addr::LOCALHOST))?;
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bridged<T>(pub T);

impl<T: Serialize + DeserializeOwned> GameCodec for Bridged<T> {
    #[inline]
    fn encode<S: Sink>(&self, sink: &mut S) -> Result<()> {
        Serde.encode(&self.0, sink)
    }

    #[inline]
    fn decode<S: Source>(source: &mut S) -> Result<Self> {
        Serde.decode(source).map(Self)
    }

    #[cfg(feature = "alloc")]
    fn shape(scope: &mut Scope) -> Shape {
        Game::<T>::shape(&Serde, scope)
    }

    crate::game::described!(|describer| Game::<T>::describe_type(&Serde, describer));
}

/// As [`to_vec`](crate::to_vec), for a serde type.
///
/// # Errors
/// [`Unsupported`](crate::ErrorKind::Unsupported) for an attribute that the format cannot follow,
/// [`Limit`](crate::ErrorKind::Limit) for a value that is too deep or too large, and
/// [`OutOfDomain`](crate::ErrorKind::OutOfDomain) for an error of the type's own.
#[cfg(feature = "alloc")]
#[inline]
pub fn to_vec<T: Serialize + ?Sized>(value: &T) -> Result<Vec<u8>> {
    Codec::of(Writing(Serde)).to_vec(&value)
}

/// As [`to_extend`](crate::to_extend), for a serde type.
///
/// # Errors
/// As for [`to_vec`]. The buffer then has what it had before.
#[cfg(feature = "alloc")]
#[inline]
pub fn to_extend<T: Serialize + ?Sized>(value: &T, bytes: &mut Vec<u8>) -> Result<()> {
    Codec::of(Writing(Serde)).to_extend(&value, bytes)
}

/// As [`to_slice`](crate::to_slice), for a serde type.
///
/// # Errors
/// As for [`to_vec`], or [`BufferFull`](crate::ErrorKind::BufferFull).
#[inline]
pub fn to_slice<'a, T: Serialize + ?Sized>(value: &T, buffer: &'a mut [u8]) -> Result<&'a mut [u8]> {
    Codec::of(Writing(Serde)).to_slice(&value, buffer)
}

/// As [`to_writer`](crate::to_writer), for a serde type.
///
/// # Errors
/// As for [`to_vec`], or [`Io`](crate::ErrorKind::Io).
#[cfg(feature = "std")]
pub fn to_writer<T: Serialize + ?Sized>(value: &T, writer: impl std::io::Write) -> Result<()> {
    Codec::of(Writing(Serde)).to_writer(&value, writer)
}

/// As [`bit_len`](crate::bit_len), for a serde type.
///
/// # Errors
/// Those that encoding the value would give.
#[inline]
pub fn bit_len<T: Serialize + ?Sized>(value: &T) -> Result<usize> {
    Codec::of(Writing(Serde)).bit_len(&value)
}

/// As [`from_slice`](crate::from_slice), for a serde type. Nothing is borrowed from `bytes`.
///
/// # Errors
/// Those of [`from_slice`](crate::from_slice), [`Unsupported`](crate::ErrorKind::Unsupported) for an attribute
/// that the format cannot follow, and [`Invalid`](crate::ErrorKind::Invalid) if the type refuses what was read.
#[inline]
pub fn from_slice<'de, T: Deserialize<'de>>(bytes: &'de [u8]) -> Result<T> {
    Codec::of(Reading(Serde, PhantomData)).from_slice(bytes)
}

/// As [`from_prefix`](crate::from_prefix), for a serde type.
///
/// # Errors
/// As for [`from_slice`], except that more bytes may follow.
#[inline]
pub fn from_prefix<'de, T: Deserialize<'de>>(bytes: &'de [u8]) -> Result<(T, &'de [u8])> {
    Codec::of(Reading(Serde, PhantomData)).from_prefix(bytes)
}

/// As [`from_reader`](crate::from_reader), for a serde type.
///
/// # Errors
/// As for [`from_prefix`], or [`Io`](crate::ErrorKind::Io).
#[cfg(feature = "std")]
pub fn from_reader<T: DeserializeOwned>(reader: impl std::io::Read) -> Result<T> {
    Codec::of(Reading(Serde, PhantomData)).from_reader(reader)
}
