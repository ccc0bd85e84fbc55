//! Turns Rust values into very few bytes, and back.
//!
//! gamecodec is for places where bytes are scarce: multiplayer games, radio links, logs and archives. Tell it what a
//! field can hold, and it spends only the bits that this needs, and refuses any other value. It works beside serde,
//! and without `std` or an allocator.
//!
//! ```
//! use gamecodec::GameCodec;
//!
//! #[derive(GameCodec, Debug, PartialEq)]
//! struct Player {
//!     #[game(range = 1..=100)]
//!     max_health: u8,
//!     #[game(range = 0..=max_health)] // A bound can name an earlier field.
//!     health: u8,
//!     score: u32, // No attribute is needed.
//!     name: String,
//! }
//!
//! let player = Player { max_health: 60, health: 42, score: 12, name: "ada".into() };
//! let bytes = gamecodec::to_vec(&player)?;
//! assert_eq!(bytes.len(), 6);
//! assert_eq!(gamecodec::from_slice::<Player>(&bytes)?, player);
//! # Ok::<(), gamecodec::Error>(())
//! ```
//!
//! The manual, in the repository's `docs` folder, has a tutorial, recipes and the reference for every attribute.
//!
//! # Which mode to pick
//!
//! The same derive serves all three modes. Start with plain.
//!
//! | for | mode | call | needs the feature |
//! | --- | --- | --- | --- |
//! | messages, logs and hashes | plain, the fastest | `to_vec` and [`from_slice`] | `alloc` |
//! | a device with no heap | plain | [`to_slice`] and [`from_slice`] | |
//! | hundreds of records or more | columns, compressed and fast | `columns::to_vec` | `columns` |
//! | data that is seldom read | adaptive, the smallest and slowest | `adaptive::to_vec` | `adaptive` |
//! | small messages that resemble each other | adaptive, with a trained model | `adaptive::Model` | `adaptive` |
//!
//! A message holds no names, types or checksum. So both sides need the same type, or versions of an `extensible`
//! one, and stored data belongs in a checked `file`. Before you hash or sign a type's bytes, call
//! `laws::check_canonical`: a float, an `extensible` type or a serde field can give equal values different bytes.
//!
//! # Games and codes
//!
//! A *game* is a scheme of yes/no questions that tells a type's values apart, and a value's *code* is its answers.
//! A *message* is a code padded to whole bytes. The derive gives a type its default game, which is what the functions
//! at the root use, with the default [`Limits`]. [`Codec`] has the same calls for any [`Game`] and any limits.
//!
//! # Modules
//!
//! | module | for | needs the feature |
//! | --- | --- | --- |
//! | `serde` | any serde type, with no further derive | `serde` |
//! | `explain` | where the bits go, and attributes that would spend fewer | `alloc` |
//! | `delta` | sending only what changed | `alloc` |
//! | `frame` | frames for TCP and for serial lines | `tokio-util` or `cobs` |
//! | `file` | checked files, logs and archives | `file` |
//! | `columns` | fast compression of many records | `columns` |
//! | `adaptive` | the strongest compression, for batches and for single messages | `adaptive` |
//! | `key` | database keys: bytes that sort as the values do | `key` |
//! | `description` | types as data, and their values with no Rust type | `description` |
//! | `generate` | valid values for fuzzers and property tests | `generate` |
//! | [`games`] | ready-made games, and the combinators that build others | |
//! | [`iso`] | isomorphisms, through which a game sees one type as another | |
//! | `laws` | checking that a type can be hashed, or that a game of your own is sound | `alloc` |
//! | [`player`] | visiting the fields and numbers of any value | `alloc` |
//! | `shape` | a game's structure, as data | `alloc` |
//! | `prefix` | whether a table of codewords can be decoded | `alloc` |
//! | `naturals` | natural numbers as pairs, sequences and trees | `alloc` |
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
