//! What the integration tests share.

pub mod bad_games;
#[cfg(feature = "description")]
pub mod described;
#[cfg(doctest)]
mod docs;
pub mod golden;
pub mod laws;

use gamecodec::bitvec::{order::Msb0, slice::BitSlice, vec::BitVec};
use gamecodec::{Codec, Game, GameCodec, games::Plain};

/// The bits that a string of `0` and `1` spells. Other characters only separate them.
pub fn bits(text: &str) -> BitVec<u8, Msb0> {
    text.chars().filter(|char| matches!(char, '0' | '1')).map(|char| char == '1').collect()
}

/// Bits as a string of `0` and `1`.
pub fn spell(bits: &BitSlice<u8, Msb0>) -> String {
    bits.iter().map(|bit| if *bit { '1' } else { '0' }).collect()
}

/// Asserts that `game` gives `value` exactly the bits `code`, and reads it back from them.
#[track_caller]
pub fn assert_code_in<T: PartialEq + std::fmt::Debug>(game: impl Game<T>, value: T, code: &str) {
    #[cfg(feature = "description")]
    described::check_value(&game, &value);
    let (codec, code) = (Codec::of(game), bits(code));
    assert_eq!(spell(&codec.to_bits(&value).unwrap()), spell(&code), "the code of {value:?}");
    let (decoded, rest): (T, _) = codec.from_bits(&code).unwrap();
    assert_eq!((decoded, rest.len()), (value, 0));
}

/// The same for a type's default game.
#[track_caller]
pub fn assert_code<T: GameCodec + PartialEq + std::fmt::Debug>(value: T, code: &str) {
    assert_code_in(Plain, value, code);
}
