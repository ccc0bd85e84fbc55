//! What the tests of this folder share, here and in `tests/hostile`.

/// The start of a list of `length` elements, which may be more than this target's `usize` holds.
pub fn claimed_length(length: u64) -> Vec<u8> {
    gamecodec::Codec::of(gamecodec::games::exp_golomb(1)).to_vec(&length).unwrap()
}
