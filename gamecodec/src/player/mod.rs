//! Visits the places and the leaves of any value, or makes a value from them. It needs `alloc`.
//!
//! A *player* is the other side of a game. The wire format is one, and compression, deltas and generated values
//! are others. Write your own as a `ValueSink` or a `ValueSource`, and it works for every type with a game.
//!
//! ```
//! use gamecodec::player::{Question, ValueSink};
//! use gamecodec::{Codec, Result};
//!
//! /// Collects the strings in a value.
//! struct Strings(Vec<String>);
//!
//! impl ValueSink for Strings {
//!     fn text(&mut self, text: &str) -> Result<()> {
//!         self.0.push(text.into());
//!         Ok(())
//!     }
//!
//!     fn number(&mut self, _: &Question, _: u128) -> Result<()> {
//!         Ok(())
//!     }
//!
//!     fn bits(&mut self, _: u64, _: u32) {}
//! }
//!
//! let mut strings = Strings(Vec::new());
//! Codec::new().to_values(&(7u8, Some("a"), vec!["b", "c"]), &mut strings)?;
//! assert_eq!(strings.0, ["a", "b", "c"]);
//! # Ok::<(), gamecodec::Error>(())
//! ```

pub(crate) mod domain;
#[cfg(feature = "alloc")]
pub(crate) mod echo;
pub(crate) mod erased;
#[cfg(feature = "key")]
pub(crate) mod key;
pub(crate) mod leaf;
pub(crate) mod limit;
pub(crate) mod parts;
pub(crate) mod pruned;
pub(crate) mod span;
#[cfg(feature = "alloc")]
pub(crate) mod tracer;
pub(crate) mod traits;
#[cfg(feature = "alloc")]
pub(crate) mod values;
pub(crate) mod wire;

#[cfg(feature = "alloc")]
pub use self::leaf::Question;
#[cfg(feature = "alloc")]
pub use self::values::{ValueSink, ValueSource};
#[cfg(feature = "alloc")]
pub use crate::limits::Budget;
