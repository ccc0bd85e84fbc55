//! The runtime: the default games, the calls, and bad input.

mod calls;
mod canonical;
mod combinators;
mod edges;
mod format;
mod golden;
mod hostile;
mod laws;
mod layers;
mod limits;
mod memory;
mod new_player;
mod reuse;
mod stack;

/// The start of a list of `length` elements, which may be more than this target's `usize` holds.
fn claimed_length(length: u64) -> Vec<u8> {
    gamecodec::Codec::of(gamecodec::games::exp_golomb(1)).to_vec(&length).unwrap()
}
