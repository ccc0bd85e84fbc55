//! The bytes of `docs/format/key.md`, and golden keys.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt::Debug;
use std::net::SocketAddr;
use std::path::PathBuf;
use std::time::{Duration, UNIX_EPOCH};

use gamecodec::{GameCodec, key};
use gamecodec_tests::golden::{Table, hex};

#[track_caller]
fn assert_key<T: GameCodec + PartialEq + Debug>(value: T, expected: &str) {
    let bytes = key::to_vec(&value).unwrap();
    assert_eq!(hex(&bytes), expected.replace(' ', ""), "{value:?}");
    assert_eq!(key::from_slice::<T>(&bytes).unwrap(), value);
}

#[test]
fn the_bytes_are_those_of_the_spec() {
    assert_key((258_u16, -2_i16, 1_usize), "0102 7ffe 0000000000000001");
    assert_key((1.0_f32, -1.0_f32), "bf800000 407fffff");
    assert_key((false, true, 'é', None::<u8>, Some(0_u8)), "02 03 0000e9 02 0300");
    assert_key(String::from("a\0"), "64 03 02");
    assert_key(vec![0_u8, 1, 2], "01fe 01ff 02 00");
    assert_key(vec![1_u16], "01fe01 00");
    assert_key(vec![vec![], vec![0_u8], vec![7]], "0100 01fe00 0700 00");
    assert_key(vec![(); 253], "01fc");
    assert_key(vec![(); 254], "01fd 00000000000000fd");
    assert_key(Reverse(vec![7_u8]), "f8 ff");
    assert_key(vec![Reverse(7_u8)], "02f8 00");
}

macro_rules! wide_enum {
    ($name:ident $($extra:ident)*) => {
        wide_enum!(@ $name [A0 A1 A2 A3 A4 A5 A6 A7 A8 A9 B0 B1 B2 B3 B4 B5 B6 B7 B8 B9 C0 C1 C2 C3 C4 C5 C6 C7 C8 C9
            D0 D1 D2 D3 D4 D5 D6 D7 D8 D9 E0 E1 E2 E3 E4 E5 E6 E7 E8 E9 F0 F1 F2 F3 F4 F5 F6 F7 F8 F9 G0 G1 G2 G3 G4 G5 G6 G7
            G8 G9 H0 H1 H2 H3 H4 H5 H6 H7 H8 H9 I0 I1 I2 I3 I4 I5 I6 I7 I8 I9 J0 J1 J2 J3 J4 J5 J6 J7 J8 J9 K0 K1 K2 K3 K4 K5
            K6 K7 K8 K9 L0 L1 L2 L3 L4 L5 L6 L7 L8 L9 M0 M1 M2 M3 M4 M5 M6 M7 M8 M9 N0 N1 N2 N3 N4 N5 N6 N7 N8 N9 O0 O1 O2 O3
            O4 O5 O6 O7 O8 O9 P0 P1 P2 P3 P4 P5 P6 P7 P8 P9 Q0 Q1 Q2 Q3 Q4 Q5 Q6 Q7 Q8 Q9 R0 R1 R2 R3 R4 R5 R6 R7 R8 R9 S0 S1
            S2 S3 S4 S5 S6 S7 S8 S9 T0 T1 T2 T3 T4 T5 T6 T7 T8 T9 U0 U1 U2 U3 U4 U5 U6 U7 U8 U9 V0 V1 V2 V3 V4 V5 V6 V7 V8 V9
            W0 W1 W2 W3 W4 W5 W6 W7 W8 W9 X0 X1 X2 X3 X4 X5 X6 X7 X8 X9 Y0 Y1 Y2 Y3 Y4 Y5 Y6 Y7 Y8 Y9 Z0 Z1 Z2 Z3 $($extra)*]);
    };
    (@ $name:ident [$($variant:ident)*]) => {
        #[derive(GameCodec, Debug, PartialEq)]
        enum $name { $($variant),* }
    };
}

#[test]
fn a_variant_takes_two_bytes_from_255_on() {
    wide_enum!(Narrow);
    wide_enum!(Wide Z4);
    assert_key((Narrow::A0, Narrow::Z3), "02 ff");
    assert_key(vec![Wide::A0, Wide::Z4], "01fe00 01fefe 00");
}

fn pin<T: GameCodec + PartialEq + Debug>(table: &mut Table, name: &str, value: T) {
    let stored = table.assert_row(name, &key::to_vec(&value).unwrap());
    assert_eq!(key::from_slice::<T>(&stored).unwrap(), value);
}

#[test]
fn golden_keys() {
    #[derive(GameCodec, Debug, PartialEq)]
    #[repr(u8)]
    enum Shape {
        Dot = 9,
        Line {
            #[game(range = 0..9)]
            len: u32,
            name: String,
        } = 4,
    }

    Table::check("golden/keys.txt", |table| {
        pin(table, "enum", [Shape::Dot, Shape::Line { len: 3, name: "né".into() }]);
        pin(table, "numbers", (i128::MIN + 1, -5_isize, -2.5_f64, std::cmp::Ordering::Greater));
        pin(table, "map", BTreeMap::from([(0_u8, Ok(())), (9, Err(Reverse(String::from("x"))))]));
        pin(table, "times", (Duration::from_millis(1500), UNIX_EPOCH - Duration::from_millis(1500)));
        pin(table, "sockets", ["10.0.0.1:80", "[::1%3]:443"].map(|text| text.parse::<SocketAddr>().unwrap()));
        pin(table, "path", (PathBuf::from("/../a"), c"\x01b".to_owned()));
    });
}

#[test]
#[cfg(all(
    feature = "chrono",
    feature = "jiff",
    feature = "num-bigint",
    feature = "rust_decimal",
    feature = "uuid"
))]
fn golden_keys_of_other_crates() {
    use rust_decimal::Decimal;

    Table::check("golden/keys-ecosystem.txt", |table| {
        let moment = chrono::DateTime::from_timestamp(1_700_000_000, 5).unwrap();
        pin(table, "chrono", (moment, chrono::TimeDelta::milliseconds(-1500), chrono::Month::May));
        let instant = jiff::Timestamp::from_millisecond(-1500).unwrap();
        pin(table, "jiff", (instant, jiff::civil::date(2024, 2, 29).at(23, 5, 6, 7), jiff::tz::offset(-3)));
        pin(table, "decimals", [Decimal::new(-1250, 2), Decimal::ZERO, Decimal::new(5, 3)]);
        pin(table, "wide", (num_bigint::BigUint::from(0x1_0009_u32), uuid::Uuid::from_u128(0xAB << 120)));
    });
}
