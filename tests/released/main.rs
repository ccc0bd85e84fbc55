//! What release 1 wrote, in `tests/golden/released`. Every later release reads it and, unless a test says otherwise,
//! writes it.
#![cfg(all(feature = "adaptive", feature = "file"))]

#[cfg(all(feature = "bitflags", feature = "chrono", feature = "glam", feature = "jiff"))]
mod alike;
mod data;
mod ecosystem;
mod files;
mod games;
mod lambda;
mod later;
mod modes;
mod pin;
#[cfg(feature = "serde")]
mod serde;
mod types;
