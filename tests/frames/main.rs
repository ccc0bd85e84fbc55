//! Frames for streams.

#[cfg(feature = "cobs")]
mod cobs;
#[cfg(feature = "tokio-util")]
mod length;
