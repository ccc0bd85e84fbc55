//! `bitflags`.

use gamecodec::GameCodec;
use gamecodec::games::{KnownFlags, Plain};
use gamecodec_tests::{assert_code, assert_code_in, laws};

bitflags::bitflags! {
    #[derive(Debug, PartialEq)]
    struct Keys: u32 {
        const LEFT = 1;
        const RIGHT = 2;
        const BOTH = 3;
        const FIRE = 1 << 9;
        const MENU = 1 << 31;
    }

    #[derive(Debug, PartialEq)]
    struct Signed: i8 {
        const LOW = 1;
        const SIGN = i8::MIN;
    }

    #[derive(Debug, PartialEq)]
    struct Open: u128 {
        const _ = !0;
    }

    #[derive(Debug, PartialEq)]
    struct Bare: u8 {}
}

gamecodec::impl_flags!(Keys, Open);

#[test]
fn each_defined_bit_takes_one_bit() {
    assert_code(Keys::MENU | Keys::RIGHT, "1 0 10");
    assert_code_in(KnownFlags, Signed::SIGN, "1 0");
    assert_code_in(KnownFlags, Bare::empty(), "");
    assert_eq!((Keys::MAX_BITS, Open::MAX_BITS), (Some(4), Some(128)));
    assert_eq!(laws::count_values::<Keys>(Plain), 16);
    laws::check::<Open>();
}

#[test]
fn an_undefined_bit_is_an_error() {
    #[derive(GameCodec)]
    struct Input(#[game(with = KnownFlags)] Signed);

    let error = gamecodec::to_vec(&Input(Signed::from_bits_retain(0b111))).unwrap_err();
    assert_eq!(error.to_string(), "Input.0: the bits 0x6 belong to no flag");
}
