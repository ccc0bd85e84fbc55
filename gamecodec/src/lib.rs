//! Serialisation as a game of yes/no questions.
//!
//! `#[derive(GameCodec)]` turns a type into a scheme of questions, and a value's code is its answers. No
//! question is wasted, so messages are small, each value has one code, and whatever decodes satisfies the
//! constraints that its type declares.
//!
//! ```
//! use gamecodec::GameCodec;
//!
//! #[derive(GameCodec, Debug, PartialEq)]
//! struct Player {
//!     #[game(range = 1..=100)]
//!     max_health: u8,
//!     #[game(range = 0..=max_health)]
//!     health: u8,
//!     #[game(gamma)]
//!     score: u32,
//! }
//!
//! let player = Player { max_health: 15, health: 12, score: 4 };
//! let bytes = gamecodec::to_vec(&player)?;
//! assert_eq!(gamecodec::bit_len(&player)?, 15);
//! assert_eq!(gamecodec::from_slice::<Player>(&bytes)?, player);
//! # Ok::<(), gamecodec::Error>(())
//! ```
#![no_std]
// Most of the crate serves the layers that need a heap; the build with them finds what is truly unused.
#![cfg_attr(not(feature = "alloc"), allow(dead_code, unused_imports))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[doc(hidden)]
pub mod __private;
#[cfg(feature = "adaptive")]
pub mod adaptive;
mod bits;
mod codec;
#[cfg(feature = "alloc")]
pub mod delta;
mod error;
#[cfg(feature = "alloc")]
pub mod explain;
#[cfg(feature = "file")]
pub mod file;
#[cfg(feature = "alloc")]
mod fingerprint;
mod game;
pub mod games;
#[cfg(feature = "generate")]
pub mod generate;
#[cfg(feature = "alloc")]
pub mod laws;
mod limits;
#[cfg(feature = "alloc")]
pub mod naturals;
mod place;
#[cfg(feature = "alloc")]
pub mod prefix;
#[cfg(feature = "serde")]
pub mod serde;
mod types;

#[cfg(feature = "alloc")]
pub use bitvec;
#[cfg(feature = "derive")]
pub use gamecodec_derive::GameCodec;

pub use self::codec::*;
pub use self::error::{Error, ErrorKind, Result};
#[cfg(feature = "alloc")]
pub use self::explain::{explain, explain_bytes, picture, profile};
#[cfg(feature = "alloc")]
pub use self::fingerprint::{Fingerprint, Schema};
pub use self::game::iso::{self, Iso};
#[cfg(feature = "alloc")]
pub use self::game::shape::{self, Shape};
pub use self::game::{Game, GameCodec, Sink, Source};
pub use self::limits::Limits;
pub use self::place::Place;
