//! The classic codes of integers, and the games of Karayel, Tarau and *When Lists Become Bits*.

#[cfg(feature = "num-bigint")]
mod big;
mod bit_counts;
mod constructions;
mod format;
mod integers;
mod karayel;
mod lists;
mod naturals;
mod prefix;

use gamecodec::{Codec, ErrorKind, Game};

/// The kind of error with which `game` refuses the bits `code`.
#[track_caller]
fn refusal<T: std::fmt::Debug>(game: impl Game<T>, code: &str) -> ErrorKind {
    Codec::of(game).from_bits::<T>(&gamecodec_tests::bits(code)).unwrap_err().kind()
}
