//! Carries a derived value in another serde format: as bytes in a binary one, and as base64 in a textual one.
//!
//! ```
//! #[derive(gamecodec::GameCodec, Debug, PartialEq)]
//! struct Cell(#[game(range = 0..8)] u8, #[game(range = 0..8)] u8);
//!
//! #[derive(serde::Serialize, serde::Deserialize, Debug, PartialEq)]
//! struct Save {
//!     #[serde(with = "gamecodec::serde::packed")]
//!     king: Cell,
//! }
//!
//! let json = serde_json::to_string(&Save { king: Cell(4, 7) })?;
//! assert_eq!(json, r#"{"king":"nA=="}"#);
//! assert_eq!(serde_json::from_str::<Save>(&json)?.king, Cell(4, 7));
//! # Ok::<(), serde_json::Error>(())
//! ```

use alloc::vec::Vec;
use core::{fmt, marker::PhantomData};

use ::serde::de::{self, Deserializer, SeqAccess, Visitor};
use ::serde::ser::{self, Serializer};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use crate::game::GameCodec;

/// Serialises what [`to_vec`](crate::to_vec) makes of `value`.
///
/// # Errors
/// The format's error, which holds the message of ours if the value has no code.
pub fn serialize<T: GameCodec + ?Sized, S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error> {
    let bytes = crate::codec::to_vec(value).map_err(ser::Error::custom)?;
    if serializer.is_human_readable() {
        serializer.serialize_str(&STANDARD.encode(bytes))
    } else {
        serializer.serialize_bytes(&bytes)
    }
}

/// The mirror of [`serialize`].
///
/// # Errors
/// The format's error, which holds the message of ours if the bytes are not one value's code.
pub fn deserialize<'de, T: GameCodec, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    if deserializer.is_human_readable() {
        deserializer.deserialize_str(Code(PhantomData))
    } else {
        deserializer.deserialize_byte_buf(Code(PhantomData))
    }
}

/// It takes either form, since serde's buffer for `flatten` and `untagged` claims to be textual in any format.
struct Code<T>(PhantomData<T>);

impl<'de, T: GameCodec> Visitor<'de> for Code<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a gamecodec value, as bytes or base64")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
        let bytes = STANDARD.decode(text).map_err(|why| E::custom(format_args!("invalid base64: {why}")))?;
        self.visit_bytes(&bytes)
    }

    fn visit_bytes<E: de::Error>(self, bytes: &[u8]) -> Result<T, E> {
        crate::codec::from_slice(bytes).map_err(E::custom)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<T, A::Error> {
        let bytes: Result<Vec<u8>, _> = core::iter::from_fn(|| list.next_element().transpose()).collect();
        self.visit_bytes(&bytes?)
    }
}
