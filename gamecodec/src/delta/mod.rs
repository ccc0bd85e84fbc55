//! Sends only what changed since a value that both sides have.
//!
//! It works for every type with a game. An unchanged value costs one bit, and a changed one about a bit for each
//! field on the way to a change. A number is sent as its difference, and a list or map as the entries that differ.
//!
//! Over a network, use a [`Sender`] and a [`Receiver`]. They agree on the base, whatever happens to the packets.
//! The bare calls leave that to you, and are never more than two bits longer than the value's own code:
//!
//! ```
//! use gamecodec::delta;
//!
//! let base: Vec<u32> = (0..1000).map(|n| n * n).collect();
//! let mut next = base.clone();
//! next.insert(10, 7);
//! next[500] += 1;
//!
//! let bytes = delta::to_vec(&base, &next)?;
//! assert!(bytes.len() <= 9);
//! assert_eq!(delta::from_slice(&base, &bytes)?, next);
//! # Ok::<(), gamecodec::Error>(())
//! ```
//!
//! They need the same type on both sides, and bases with the same code. Another base gives an error or another
//! value. A decoded value has the sender's code unless a conversion of your own changes it each time.
//!
//! A delta decodes to exactly what the full code would, so skipped fields get their defaults. Under `#[game(serde)]`,
//! a collection that changed is sent whole unless its type is known to keep its order, as `Vec`, `BTreeMap` and
//! `IndexMap` are. Two copies of a `HashMap` may differ in theirs.

mod align;
mod anchors;
mod baseline;
mod compare;
mod cursor;
mod diff;
mod elements;
mod estimate;
mod fresh;
mod input;
mod item;
mod leaf;
mod list;
mod patch;
mod protocol;
mod record;
mod replay;
mod table;
mod tape;
mod token;

use alloc::vec::Vec;

pub use self::baseline::{Baseline, between};
pub use self::protocol::{Entry, Receiver, Sender};
use self::record::USUAL_SPANS;
use crate::codec::Codec;
use crate::error::Result;
use crate::game::GameCodec;

/// Encodes how `value` differs from `base`.
///
/// # Errors
/// As for [`Baseline::new`], on either value.
pub fn to_vec<T: GameCodec + ?Sized>(base: &T, value: &T) -> Result<Vec<u8>> {
    Codec::of(Baseline::for_one_call(&base, Some(USUAL_SPANS))?).to_vec(&value)
}

/// Decodes what [`to_vec`] or [`between`] wrote, to the value that its full code would give.
///
/// # Errors
/// As for [`crate::from_slice`], and [`Invalid`](crate::ErrorKind::Invalid) if the delta does not fit `base`.
pub fn from_slice<T: GameCodec>(base: &T, bytes: &[u8]) -> Result<T> {
    Codec::of(Baseline::for_one_call(base, None)?).from_slice(bytes)
}
