//! `step` and `decimals`.

use fastrand::Rng;
use gamecodec::games::{Plain, decimals, stepped};
use gamecodec::{Codec, ErrorKind, GameCodec};
use gamecodec_tests::{assert_code, laws, spell};

use crate::{assert_field, assert_refused, count_field, refusal, round_trip, wrapper};

#[test]
fn a_step_is_an_index_in_truncated_binary() {
    assert_field!(#[game(range = 0.0..=1.0, step = 0.25)] f32 { 0.0 => "00", 0.5 => "10", 0.75 => "110", 1.0 => "111" });
    assert_field!(#[game(range = -2..=1, step = 1)] f64 { -2.0 => "00", 1.0 => "11" });
    assert_field!(#[game(range = 0.0..=9.0, step = 0.5, gamma)] f64 { 0.0 => "1", 1.0 => "011" });
    assert_field!(#[game(range = 7.0..=7.0, step = 0.5)] f32 { 7.0 => "" });
}

#[test]
fn the_arithmetic_is_binary64_with_ties_to_even() {
    wrapper!(Single(range = 0.0..=1.5, step = 0.1): f32);
    wrapper!(Double(range = 0.0..=1.5, step = 0.1): f64);
    // The `f32` nearest to 0.35 is below it by enough to show in the product; the `f64` is not.
    assert_eq!(spell(&gamecodec::to_bits(&Single(0.35)).unwrap()), "0011");
    assert_eq!(spell(&gamecodec::to_bits(&Double(0.35)).unwrap()), "0100");
    assert_eq!([0.25, 0.75].map(|tie| round_trip(&Double(tie)).0), [0.2, 0.8]);
}

#[test]
fn every_step_survives_decoding_and_encoding() {
    assert_eq!(
        count_field!(
            #[game(range = -10.0..=10.0, step = 0.1)]
            f32
        ),
        201
    );
    assert_eq!(
        count_field!(
            #[game(range = -1.0..=1.0, step = 0.3)]
            f32
        ),
        7
    );
    assert_eq!(
        count_field!(
            #[game(range = -1.0..=1.0, step = 0.35)]
            f64
        ),
        7
    );
    assert_eq!(
        count_field!(
            #[game(range = 0.1..=0.7, step = 1.0 / 30.0)]
            f32
        ),
        19
    );
    assert_eq!(
        count_field!(
            #[game(range = 79_990.0..=80_000.0, step = 0.01)]
            f32
        ),
        1001
    );
    assert_eq!(
        count_field!(
            #[game(range = -1e12..=-1e12 + 5.0, step = 0.01)]
            f64
        ),
        501
    );
    assert_eq!(
        count_field!(
            #[game(range = f64::MIN..=f64::MAX, step = 1e308)]
            f64
        ),
        5
    );
}

#[test]
fn any_grid_is_proper_and_within_half_a_step() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..200 {
        let step = 10_f64.powf(12.0 * rng.f64() - 6.0);
        let start = step * (2.0 * rng.f64() - 1.0) * [40.0, 7e6][rng.usize(..2)];
        let end = start + step * 50.0 * rng.f64();
        laws::count_values(stepped::<f32>(start..=end, step));
        let codec = Codec::of(stepped::<f64>(start..=end, step));
        for value in [start, end, start + (end - start) * rng.f64()] {
            let decoded: f64 = codec.from_slice(&codec.to_vec(&value).unwrap()).unwrap();
            assert!((start..=end).contains(&decoded) && (decoded - value).abs() <= 0.500_001 * step);
        }
    }
}

#[test]
fn zero_and_decimals_on_a_step_are_exact() {
    wrapper!(Lopsided(range = -0.77..=3.3, step = 0.3): f32);
    wrapper!(Halves(range = 0.5..=10.5, step = 1): f64);
    wrapper!(Cents(range = -9.0..=9.0, step = 0.01): f64);
    wrapper!(Tenth(range = 0.0..=0.1, step = 0.05): f32);
    assert_eq!([0.0, -0.0, -0.1].map(|small| round_trip(&Lopsided(small)).0.to_bits()), [0; 3]);
    assert_eq!(round_trip(&Halves(1.5)), Halves(1.5));
    assert_eq!(round_trip(&Tenth(0.1)), Tenth(0.1));
    for cents in -900..=900 {
        let value = Cents(format!("{cents}e-2").parse().unwrap());
        assert_eq!(round_trip(&value), value);
    }
}

#[test]
fn a_step_clamps_nothing() {
    assert_refused!(#[game(range = -1.0..=1.0, step = 0.1)] f32 {
        f32::NAN => ": NaN is outside -1.0..=1.0",
        f32::INFINITY => ": inf is outside -1.0..=1.0",
        1.0001 => ": 1.0001 is outside -1.0..=1.0",
    });
}

#[test]
fn a_grid_that_cannot_hold_is_an_error() {
    for (range, step) in
        [(1.0..=0.0, 0.1), (0.0..=1.0, 0.0), (0.0..=1.0, f64::NAN), (0.0..=1e39, 1e38), (0.0..=1e6, 0.01)]
    {
        let codec = Codec::of(stepped::<f32>(range, step));
        assert_eq!(codec.to_vec(&0.0).unwrap_err().kind(), ErrorKind::OutOfDomain);
        assert_eq!(codec.from_slice::<f32>(&[0; 4]).unwrap_err().kind(), ErrorKind::Invalid);
    }
}

#[test]
fn a_range_of_floats_may_name_an_exact_field() {
    #[derive(GameCodec, Debug, PartialEq)]
    struct Tank {
        #[game(range = 1..=2)]
        size: u8,
        #[game(range = 0..=size, step = 0.5)]
        level: f32,
        #[game(range = 0..=1)]
        places: u32,
        #[game(range = 0..=1, decimals = places)]
        share: f64,
    }
    assert_code(Tank { size: 1, level: 1.0, places: 0, share: 1.0 }, "0 11 0 1");
    assert_eq!(laws::count_values::<Tank>(Plain), (3 + 5) * (2 + 11));
    assert_eq!(
        refusal(&Tank { size: 1, level: 1.5, places: 0, share: 0.0 }),
        "Tank.level: 1.5 is outside 0.0..=1.0"
    );
}

#[test]
fn decimals_are_the_integer_of_their_digits() {
    assert_field!(#[game(decimals = 2)] f64 { 0.0 => "00000 0", -0.01 => "00000 1", 1.23 => "00111 1110110" });
    assert_field!(#[game(decimals = 1)] f32 { 0.1 => "0001 0", -838_860.8 => &"1".repeat(5 + 23) });
    assert_field!(#[game(decimals = 1, gamma)] f32 { 0.0 => "1", 0.2 => "00101" });
    assert_field!(#[game(decimals = 1, range = -0.15..=0.25)] f64 { -0.1 => "00", 0.2 => "11" });
    assert_field!(#[game(decimals = 0, range = 10..=1000, rice = 1)] f32 { 13.0 => "01 1" });
    assert_eq!(
        count_field!(
            #[game(decimals = 2, range = 0.1..=9.99)]
            f32
        ),
        990
    );
    assert_eq!(
        count_field!(
            #[game(decimals = 3, range = 8388.0..=8388.6)]
            f32
        ),
        601
    );
}

#[test]
fn decimals_are_exact_or_an_error() {
    assert_refused!(#[game(decimals = 2)] f64 {
        0.1 + 0.2 => ": 0.30000000000000004 has more than 2 decimals",
        -0.0 => ": -0.0 is not a decimal: add 0.0 to drop its sign",
        f64::NAN => ": NaN is outside -11258999068426.24..=11258999068426.23",
        1e300 => ": 1e300 is outside -11258999068426.24..=11258999068426.23",
    });
    assert_refused!(#[game(decimals = 1, range = 0..=10)] f32 { 10.1 => ": 10.1 is outside 0.0..=10.0" });
}

#[test]
fn every_short_decimal_has_a_code() {
    let mut rng = Rng::with_seed(5);
    for places in 0..=15 {
        let (single, double) = (Codec::of(decimals::<f32>(places)), Codec::of(decimals::<f64>(places)));
        for _ in 0..200 {
            let value: f32 = format!("{}e-{places}", rng.i32(-1 << 23..1 << 23)).parse().unwrap();
            assert_eq!(single.from_slice::<f32>(&single.to_vec(&value).unwrap()).unwrap(), value);
            let value: f64 = format!("{}e-{places}", rng.i64(-1 << 50..1 << 50)).parse().unwrap();
            assert_eq!(double.from_slice::<f64>(&double.to_vec(&value).unwrap()).unwrap(), value);
        }
        laws::check_game(decimals::<f32>(places));
    }
}
