//! `range`, `fixed` and the integer codes.

use std::num::NonZero;

use gamecodec::games::{self, Plain, range};
use gamecodec::{Codec, Game, GameCodec};
use gamecodec_tests::{assert_code, laws};

use crate::{assert_field, assert_refused, count_field, refusal, wrapper};

#[test]
fn a_range_is_truncated_binary() {
    assert_field!(#[game(range = 0..=4)] u8 { 0 => "00", 2 => "10", 3 => "110", 4 => "111" });
    assert_field!(#[game(range = -4..4)] i64 { -4 => "000", 3 => "111" });
    assert_field!(#[game(range = 5..=5)] u32 { 5 => "" });
    assert_field!(#[game(range = 254..)] u8 { 254 => "0", 255 => "1" });
    assert_field!(#[game(range = ..=-127)] i8 { -128 => "0", -127 => "1" });
    assert_field!(#[game(range = 0..256)] u8 { 255 => "11111111" });
    assert_field!(#[game(range = -1..=1)] NonZero<i8> { NonZero::new(1).unwrap() => "1" });
    assert_refused!(#[game(range = 1..=100)] u8 { 0 => ": 0 is outside 1..=100", 101 => ": 101 is outside 1..=100" });
}

#[test]
fn bounds_are_constant_expressions_of_any_width() {
    const LEVELS: usize = 3;
    const fn twice(number: u16) -> u16 {
        2 * number
    }
    assert_eq!(
        count_field!(
            #[game(range = 0..LEVELS)]
            u8
        ),
        3
    );
    assert_eq!(
        count_field!(
            #[game(range = twice(2)..=(1 << 4) + 1)]
            u64
        ),
        14
    );
    assert_eq!(
        count_field!(
            #[game(range = b'a'..=b'z')]
            u8
        ),
        26
    );
    assert_eq!(
        count_field!(
            #[game(range = u128::MAX - 2..=u128::MAX)]
            u128
        ),
        3
    );
    assert_eq!(
        count_field!(
            #[game(range = 5_000_000_000..5_000_000_007)]
            u64
        ),
        7
    );
    assert_field!(#[game(range = i128::MIN..=i128::MAX)] i128 { i128::MIN => &"0".repeat(128) });
}

#[test]
fn a_bound_may_name_an_earlier_field() {
    #[derive(GameCodec, Debug, PartialEq)]
    struct Gauge {
        #[game(range = 1..=4)]
        max: u8,
        #[game(range = 0..=max)]
        now: u8,
    }
    #[derive(GameCodec, Debug, PartialEq)]
    enum Span {
        Empty,
        Between(#[game(range = 0..4)] u8, #[game(range = _0..=3)] u16),
    }
    assert_code(Gauge { max: 1, now: 1 }, "00 1");
    assert_code(Gauge { max: 4, now: 4 }, "11 111");
    assert_eq!(laws::count_values::<Gauge>(Plain), 2 + 3 + 4 + 5);
    assert_eq!(refusal(&Gauge { max: 2, now: 3 }), "Gauge.now: 3 is outside 0..=2");
    assert_code(Span::Between(3, 3), "1 11");
    assert_eq!(laws::count_values::<Span>(Plain), 1 + 4 + 3 + 2 + 1);
    laws::check::<(Gauge, Span)>();
}

#[test]
fn fixed_is_twos_complement() {
    assert_field!(#[game(fixed)] i16 { -2 => "11111111 11111110", 5 => "00000000 00000101" });
}

#[test]
fn each_code_has_its_bits() {
    assert_field!(#[game(gamma)] u32 { 0 => "1", 4 => "00101" });
    assert_field!(#[game(gamma)] i32 { -1 => "010", 1 => "011" });
    assert_field!(#[game(delta)] u32 { 0 => "1", 4 => "011 01" });
    assert_field!(#[game(omega)] u128 { 0 => "0", 4 => "10 101 0" });
    assert_field!(#[game(unary)] u8 { 0 => "1", 3 => "0001" });
    assert_field!(#[game(fibonacci)] u32 { 0 => "11", 3 => "1011" });
    assert_field!(#[game(golomb = 3)] u16 { 0 => "1 0", 5 => "01 11" });
    assert_field!(#[game(rice = 2)] u16 { 0 => "1 00", 9 => "001 01" });
    assert_field!(#[game(exp_golomb = 2)] u64 { 0 => "1 00", 9 => "01 101" });
}

#[test]
fn a_code_counts_from_the_start_of_a_range() {
    assert_field!(#[game(range = 1900..=9999, gamma)] u16 { 1900 => "1", 1904 => "00101" });
    assert_field!(#[game(unary, range = 1..=3)] u8 { 1 => "1", 2 => "01", 3 => "00" });
    assert_eq!(
        count_field!(
            #[game(range = 0..100, rice = 3)]
            u8
        ),
        100
    );
    assert_eq!(
        count_field!(
            #[game(range = -50..50, fibonacci)]
            i32
        ),
        100
    );
}

#[test]
fn an_attribute_has_the_bits_of_its_game() {
    fn assert_same<W: GameCodec>(wrap: fn(u16) -> W, game: impl Game<u16>) {
        for number in 0..300 {
            assert_eq!(
                gamecodec::to_bits(&wrap(number)).unwrap(),
                Codec::of(&game).to_bits(&number).unwrap()
            );
        }
    }
    const ORDER: u32 = 3;
    wrapper!(Ranged(range = 0..300, delta): u16);
    wrapper!(Rice(rice = ORDER + 1): u16);
    wrapper!(With(with = games::golomb(7)): u16);
    assert_same(Ranged, range(0..300).coded(games::Delta));
    assert_same(Rice, games::rice(4));
    assert_same(With, games::golomb(7));
}
