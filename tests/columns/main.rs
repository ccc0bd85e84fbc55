//! Compression by column.
#![cfg(feature = "columns")]

#[path = "../adaptive/common.rs"]
mod common;
#[allow(dead_code, reason = "the adaptive tests use the rest")]
#[path = "../adaptive/data.rs"]
mod data;
mod files;
mod format;
mod hostile;
mod kinds;
mod types;

use std::fmt::Debug;

use common::peak_memory;
use gamecodec::{GameCodec, columns};

/// Checks a round trip, and returns the size.
#[track_caller]
fn size_of<T: GameCodec + PartialEq + Debug>(value: &T) -> usize {
    let bytes = columns::to_vec(value).unwrap();
    assert!(columns::from_slice::<T>(&bytes).unwrap() == *value, "the value came back different");
    bytes.len()
}
