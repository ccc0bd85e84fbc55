//! Adaptive compression: it learns the probabilities of each field's values, so a likely one costs far less than a bit.
//!
//! It needs no attributes, and those that a type has still hold for decoded values. There are two ways to use it:
//!
//! - [`to_vec`] and [`from_slice`] learn as they go. They suit one large value, such as a `Vec` of records.
//! - A [`Model`] is trained once and then codes each message alone. It suits packets and database rows.
//!
//! ```
//! use gamecodec::{GameCodec, adaptive};
//!
//! #[derive(GameCodec, Debug, PartialEq)]
//! struct Reading {
//!     time: u64,
//!     sensor: String,
//!     celsius: f32,
//! }
//!
//! let reading = |n: u64| Reading {
//!     time: 1_700_000_000 + 60 * n,
//!     sensor: ["hall", "attic"][n as usize % 2].into(),
//!     celsius: (200 + n % 7) as f32 / 10.0,
//! };
//! let readings: Vec<Reading> = (0..1000).map(reading).collect();
//!
//! let bytes = adaptive::to_vec(&readings)?;
//! assert!(bytes.len() < gamecodec::to_vec(&readings)?.len() / 50);
//! assert_eq!(adaptive::from_slice::<Vec<Reading>>(&bytes)?, readings);
//!
//! let model = adaptive::Model::train(&readings)?;
//! let message = model.to_vec(&reading(1000))?;
//! assert!(message.len() <= 4);
//! assert_eq!(model.from_slice(&message)?, reading(1000));
//! # Ok::<(), gamecodec::Error>(())
//! ```

mod batch;
mod engine;
mod float;
mod knowledge;
mod leaf;
mod learner;
mod math;
mod mixer;
mod model;
mod path;
mod plan;
mod planner;
mod profile;
mod range;
#[cfg(feature = "file")]
pub(crate) mod records;
mod scale;
mod sink;
mod source;
mod tape;

pub use self::batch::{Adaptive, from_slice, to_vec};
pub use self::model::Model;
pub use self::profile::profile;

/// The version of the model. Batches and saved models carry it, so that a later one can stand beside it.
const VERSION: u8 = 1;

#[cold]
fn unknown_version(version: u8) -> crate::error::Error {
    let message =
        format_args!("the adaptive model has version {version}, and this library knows only {VERSION}");
    crate::error::Error::new(crate::error::ErrorKind::NewerFormat, message)
}
