//! A self-describing serde format, which carries whatever JSON does.
//!
//! ```
//! use serde::{Deserialize, Serialize};
//!
//! #[derive(Serialize)]
//! struct Old { name: String, level: u8, notes: String }
//!
//! #[derive(Deserialize, Debug, PartialEq)]
//! struct New { level: u32, guild: Option<String>, name: String }
//!
//! let bytes = gamecodec::serde::any::to_vec(&Old { name: "Ada".into(), level: 7, notes: "".into() })?;
//! let read: New = gamecodec::serde::any::from_slice(&bytes)?;
//! assert_eq!(read, New { level: 7, guild: None, name: "Ada".into() });
//! # Ok::<(), gamecodec::Error>(())
//! ```
//!
//! `flatten`, `untagged`, `tag`, `skip_serializing_if` and `serde_json::Value` all work. Names and repeated strings
//! are sent once, and a value's type only where it differs from that of the last value in its position.
//!
//! | to | use |
//! | --- | --- |
//! | encode and decode | [`to_vec`] and [`from_slice`] |
//! | change the limits, or use a reader, a writer or a slice | [`Codec::of(SerdeAny)`](SerdeAny) |
//! | put a serde type in a derived one | `#[game(serde_any)]` on the field |
//!
//! # Differences from `serde_json`
//!
//! | value | here |
//! | --- | --- |
//! | `IpAddr`, `Uuid`, times | the same text, since serde's buffer for `flatten`, `untagged` and `tag` reads only that form; a UUID takes 131 bits |
//! | `Some(None)`, `Some(())`, NaN, infinities, keys of any type | kept |
//! | bytes | kept as bytes, which a `Vec<u8>` can read and a `serde_json::Value` cannot |
//! | an `f32` read as an `f64` | its exact value, not that of its shortest decimal |
//! | `i128` and `u128` inside `flatten`, `untagged` or `tag` | refused on decoding, as there: serde's buffer lacks them |
//! | `&str`, `&[u8]` | refused on decoding, as by `serde_json::from_reader` |
//! | `Box<RawValue>` | reads only what was written as a `RawValue`: use `Value` |
//! | a sequence or a map that gives a wrong length | refused on encoding |
//!
//! Where a short string nearly never repeats, the encoder saves time by looking up only a sample, so a rare repeat
//! there is sent again.

/// Makes a type that has a `budget` a player, so that it can keep within the limits as a game does.
macro_rules! player {
    ($type:ty) => {
        impl crate::player::traits::Player for $type {
            #[inline(always)]
            fn role(&self) -> crate::player::traits::Role {
                crate::player::traits::Role::Wire
            }

            #[inline(always)]
            fn budget(&mut self) -> &mut crate::limits::Budget {
                &mut self.budget
            }

            fn notify(&mut self, _: crate::player::traits::Event<'_>) -> crate::error::Result<()> {
                Ok(())
            }
        }
    };
}

mod access;
mod contexts;
mod de;
mod decoder;
mod encoder;
pub(crate) mod message;
mod numbers;
mod parts;
mod ser;
mod strings;
mod uuid;

use alloc::vec::Vec;
use core::marker::PhantomData;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use self::message::{decode, encode};
use crate::codec::Codec;
use crate::error::{Error, ErrorKind, Result};
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Sink, Source};
use crate::serde::bridge::{Halves, Reading, Writing};

/// Plays a serde type in the self-describing format. It is the game that `#[game(serde_any)]` names.
///
/// The game is not proper. Its shape is the same for every type, so the type may change as it could in JSON.
///
/// To `adaptive` and `explain`, a field is two texts and two lists of bytes, so the adaptive coder learns the names
/// that fields share. In a description it is any value, with `serde_json`'s JSON. `generate` follows the type, and
/// rarely finds a value that serde reads through its buffer or parses from text.
///
/// # Limits
///
/// Each collection, struct, variant with content, `Some` and newtype is one level. The decoder charges for a string
/// each time that it repeats, and for each element even if it took no bits.
///
/// The encoder cannot see the reader's type. It charges 32 bytes for each element, key and value, which is what a
/// `serde_json::Value` takes, so a list of larger elements that take few bits may encode and then need a higher
/// limit. It pads the code of a large and very regular value, by at most a byte for each part, so that the default
/// limits allow it. A value that repeats long strings beyond that is a `Limit` error on both sides.
///
/// ```
/// use gamecodec::{Codec, Limits, serde::any::SerdeAny};
/// use serde_json::json;
///
/// let shallow = Codec::of(SerdeAny).with_limits(Limits::new().with_depth(1));
/// assert!(shallow.to_vec(&json!([1, "two"])).is_ok());
/// assert!(shallow.to_vec(&json!([[1]])).is_err());
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct SerdeAny;

impl<T: Serialize + DeserializeOwned> Game<T> for SerdeAny {
    fn encode<S: Sink>(&self, value: &T, sink: &mut S) -> Result<()> {
        // A type may skip fields, or convert itself.
        crate::game::loss::note_loss(sink, || true);
        encode(value, sink)
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<T> {
        decode(source)
    }

    fn shape(&self, _: &mut Scope) -> Shape {
        Shape::custom("serde_any", [], [Shape::Opaque])
    }

    crate::game::described!(|self, _| Ok(TypeJson::new("any").converted(true)));
}

impl Halves for SerdeAny {
    fn encode<T: Serialize + ?Sized>(value: &T, sink: &mut impl Sink) -> Result<()> {
        encode(value, sink)
    }

    fn decode<'de, T: Deserialize<'de>>(source: &mut impl Source) -> Result<T> {
        decode(source)
    }
}

/// Encodes a value with its names and types.
///
/// # Errors
/// [`Limit`](ErrorKind::Limit) for a value that is too deep or too large, [`OutOfDomain`](ErrorKind::OutOfDomain)
/// for an error of the type's own, and [`Unsupported`](ErrorKind::Unsupported) for a sequence or a map that gives
/// a wrong length.
pub fn to_vec<T: Serialize + ?Sized>(value: &T) -> Result<Vec<u8>> {
    Codec::of(Writing(SerdeAny)).to_vec(&value)
}

/// Decodes what [`to_vec`] wrote, as any type that fits it. Nothing is borrowed from `bytes`.
///
/// # Errors
/// Those of [`from_slice`](crate::from_slice), [`Invalid`](ErrorKind::Invalid) if the type refuses what was read,
/// and [`Unsupported`](ErrorKind::Unsupported) for a `&str` or a `&[u8]`.
pub fn from_slice<'de, T: Deserialize<'de>>(bytes: &'de [u8]) -> Result<T> {
    Codec::of(Reading(SerdeAny, PhantomData)).from_slice(bytes)
}

#[cold]
fn invalid(why: &'static str) -> Error {
    Error::fixed(ErrorKind::Invalid, why)
}
