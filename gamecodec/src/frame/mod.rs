//! Frames, which mark where each message ends in a stream of bytes.
//!
//! | for | use | feature |
//! | --- | --- | --- |
//! | TCP and other reliable streams, with tokio | `LengthPrefixed` | `tokio-util` |
//! | a serial line, which may drop or change bytes | `cobs` | `cobs` |

#[cfg(feature = "cobs")]
pub mod cobs;
#[cfg(feature = "tokio-util")]
mod length;

#[cfg(feature = "tokio-util")]
pub use self::length::LengthPrefixed;
