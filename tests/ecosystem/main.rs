//! The types of other crates. Each module needs its feature.

#[cfg(all(feature = "arrayvec", feature = "heapless"))]
mod bounded;
#[cfg(feature = "chrono")]
mod chrono;
#[cfg(feature = "bitflags")]
mod flags;
#[cfg(feature = "glam")]
mod glam;
#[cfg(all(feature = "bytes", feature = "indexmap", feature = "smallvec"))]
mod growing;
mod hashing;
#[cfg(feature = "jiff")]
mod jiff;
mod listed;
#[cfg(all(
    feature = "adaptive",
    feature = "chrono",
    feature = "heapless",
    feature = "indexmap",
    feature = "jiff"
))]
mod players;
#[cfg(all(feature = "rust_decimal", feature = "uuid"))]
mod scalars;
