//! The games of Vytiniotis and Kennedy, *Every Bit Counts*, beyond the codewords that the conformance test holds.

mod costs;
mod filters;
mod huffman;
mod interleave;
mod isos;
mod laws;
mod order;
mod players;
mod proper;

use gamecodec::{Codec, ErrorKind, Game};

fn encode_error<T>(game: impl Game<T>, value: T) -> ErrorKind {
    Codec::of(game).to_vec(&value).unwrap_err().kind()
}

fn decode_error<T: std::fmt::Debug>(game: impl Game<T>, code: &str) -> ErrorKind {
    Codec::of(game).from_bits::<T>(&gamecodec_tests::bits(code)).unwrap_err().kind()
}

fn code<T>(game: impl Game<T>, value: &T) -> String {
    gamecodec_tests::spell(&Codec::of(game).to_bits(value).unwrap())
}
