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
//!
//! The calls at the root use a type's default game and the default [`Limits`]. [`Codec`] has the same calls for
//! any game and any limits.
//!
//! # Modules
//!
//! | module | for | needs the feature |
//! | --- | --- | --- |
//! | [`games`] | the games that attributes name, and the combinators | |
//! | [`iso`] | isomorphisms, through which a game sees one type as another | |
//! | `explain` | where the bits go, and attributes that would spend fewer | `alloc` |
//! | `delta` | sending only what changed | `alloc` |
//! | `laws` | checking a game of your own | `alloc` |
//! | [`player`] | visiting the fields and numbers of any value | `alloc` |
//! | `shape` | a game as plain data | `alloc` |
//! | `prefix` | whether a table of codewords can be decoded | `alloc` |
//! | `naturals` | natural numbers as pairs, sequences and trees | `alloc` |
//! | `serde` | any serde type, with no new derive | `serde` |
//! | `description` | types as data, and their values with no Rust type | `description` |
//! | `frame` | frames for TCP and for serial lines | `tokio-util` or `cobs` |
//! | `file` | checked files, and long runs of records | `file` |
//! | `columns` | fast compression of many records | `columns` |
//! | `adaptive` | learned odds, for batches and for single messages | `adaptive` |
//! | `key` | bytes that sort as the values do | `key` |
//! | `generate` | valid values for fuzzers and property tests | `generate` |
//!
//! # Cargo features
//!
//! Only `std` and `derive` are on by default. No feature changes a format.
//!
//! | feature | adds | turns on |
//! | --- | --- | --- |
//! | `derive` | `#[derive(GameCodec)]` | |
//! | `alloc` | collections, strings, `to_vec`, and paths in errors | |
//! | `std` | `HashMap`, `Read` and `Write`, and vector instructions chosen at run time | `alloc` |
//! | `serde` | its module, `#[game(serde)]` and, with `alloc`, `#[game(serde_any)]` | |
//! | `description`, `file` | their modules | `std` |
//! | `columns` | its module; it builds zstd, which needs a C compiler | `description`, `file` |
//! | `adaptive`, `generate`, `key` | their modules | `alloc` |
//! | `cobs` | `frame::cobs` | |
//! | `tokio-util` | `frame::LengthPrefixed` | `std` |
//! | `rayon` | columns and adaptive files coded on many threads | `adaptive`, `file` |
//! | `arbitrary`, `proptest` | generated values for that crate | `generate`, `std` |
//! | `arrayvec`, `bitflags`, `chrono`, `glam`, `heapless`, `jiff`, `rust_decimal`, `uuid` | games for that crate's types | |
//! | `glam-030` to `glam-033` | the same for older releases of glam; `glam` is 0.34 | |
//! | `bytes`, `hashbrown`, `indexmap`, `num-bigint`, `smallvec` | the same | `alloc` |
#![no_std]
// Most of the crate serves the layers that need a heap; the build with them finds what is truly unused.
#![cfg_attr(any(not(feature = "alloc"), small_code), allow(dead_code, unused_imports))]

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
#[cfg(feature = "columns")]
pub mod columns;
#[cfg(any(feature = "adaptive", feature = "file"))]
mod crc;
#[cfg(feature = "alloc")]
pub mod delta;
#[cfg(feature = "description")]
pub mod description;
mod error;
#[cfg(feature = "alloc")]
pub mod explain;
#[cfg(feature = "file")]
pub mod file;
#[cfg(any(feature = "cobs", feature = "tokio-util"))]
pub mod frame;
mod game;
pub mod games;
#[cfg(feature = "generate")]
pub mod generate;
#[cfg(feature = "key")]
pub mod key;
#[cfg(feature = "alloc")]
pub mod laws;
mod limits;
#[cfg(feature = "alloc")]
pub mod naturals;
mod place;
pub mod player;
#[cfg(feature = "alloc")]
pub mod prefix;
#[cfg(feature = "alloc")]
mod schema;
#[cfg(feature = "serde")]
pub mod serde;
#[cfg(feature = "alloc")]
mod shared;
mod stack;
mod types;

#[cfg(feature = "alloc")]
pub use bitvec;
#[cfg(feature = "derive")]
pub use gamecodec_derive::GameCodec;

pub use self::codec::*;
#[cfg(feature = "description")]
pub use self::description::Description;
pub use self::error::{Error, ErrorKind, Result};
#[cfg(feature = "alloc")]
pub use self::explain::{explain, explain_bytes, picture, profile};
pub use self::game::iso::{self, Iso};
#[cfg(feature = "alloc")]
pub use self::game::shape::{self, Shape};
pub use self::game::{Game, GameCodec, Sink, Source};
pub use self::limits::Limits;
pub use self::place::Place;
#[cfg(feature = "alloc")]
pub use crate::schema::{Fingerprint, Schema};
