//! Types that change, state that changes, and files that last.

#[cfg(feature = "file")]
mod constants;
mod delta_lists;
mod deltas;
mod fields;
#[cfg(feature = "file")]
mod files;
mod fingerprints;
mod golden;
#[cfg(feature = "file")]
mod meanings;
mod players;
#[cfg(feature = "file")]
mod records;
mod variants;
mod versions;

use std::fmt::Debug;

use gamecodec::{Codec, GameCodec, delta};

/// What one version of a type makes of another's bytes.
fn reread<Read: GameCodec>(written: &impl GameCodec) -> gamecodec::Result<Read> {
    gamecodec::from_slice(&gamecodec::to_vec(written)?)
}

/// The bits of a delta, which must give what the value's full code does and be at most two bits longer.
#[track_caller]
fn delta_bits<T: GameCodec + PartialEq + Debug>(base: &T, value: &T) -> String {
    let bytes = delta::to_vec(base, value).unwrap();
    assert_eq!(delta::from_slice(base, &bytes).unwrap(), reread::<T>(value).unwrap(), "from {base:?}");
    let bits = Codec::of(delta::Baseline::new(base).unwrap()).to_bits(value).unwrap();
    assert!(bits.len() <= gamecodec::bit_len(value).unwrap() + 2);
    gamecodec_tests::spell(&bits)
}

/// Each copy of `bytes` with one bit flipped.
fn flips(bytes: &[u8]) -> impl Iterator<Item = (usize, Vec<u8>)> {
    (0..8 * bytes.len()).map(|bit| {
        let mut flipped = bytes.to_vec();
        flipped[bit / 8] ^= 0x80 >> (bit % 8);
        (bit / 8, flipped)
    })
}
