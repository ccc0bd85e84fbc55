//! The exact bits of each default game, as `docs/format/README.md` gives them.

use std::collections::{BTreeMap, BTreeSet, BinaryHeap};
use std::net::{Ipv4Addr, SocketAddr};
use std::num::NonZero;
use std::ops::Bound;
use std::time::{Duration, UNIX_EPOCH};

use gamecodec::games::{Fixed, Gamma, range, set};
use gamecodec_tests::{assert_code, assert_code_in, bits, spell};

#[test]
fn choices() {
    assert_code((), "");
    assert_code(true, "1");
    assert_code(None::<bool>, "0");
    assert_code(Some(false), "1 0");
    assert_code(Ok::<bool, ()>(true), "0 1");
    assert_code(Err::<bool, ()>(()), "1");
    assert_code(Bound::<bool>::Unbounded, "11");
    for (value, code) in (0_u8..).zip(["00", "01", "10", "110", "111"]) {
        assert_code_in(range(0..=4), value, code);
    }
}

#[test]
fn integers() {
    assert_code(5_u8, "00000101");
    assert_code(-2_i8, "11111110");
    assert_code(0_u16, "0000 0");
    assert_code(1_u16, "0000 1");
    assert_code(2_u16, "0001 0");
    assert_code(u16::MAX, "1111 111111111111111");
    assert_code(5_u32, "00010 01");
    assert_code(5_u64, "000010 01");
    assert_code(5_usize, "000010 01");
    assert_code(5_u128, "0000010 01");
    assert_code(-1_i32, "00000 1");
    assert_code(1_i32, "00001 0");
    assert_code(i64::MIN, &"1".repeat(6 + 63));
    assert_code_in(Fixed, -2_i16, "1111111111111110");
}

#[test]
fn nonzero_integers() {
    assert_code(NonZero::new(1_u8).unwrap(), "0000000");
    assert_code(NonZero::new(2_u8).unwrap(), "00000010");
    assert_code(NonZero::new(-1_i8).unwrap(), "11111111");
    assert_code(NonZero::new(1_u32).unwrap(), "00000");
    assert_code(NonZero::new(5_u32).unwrap(), "00010 01");
    assert_code(NonZero::new(-1_i16).unwrap(), "0000");
}

#[test]
fn gamma() {
    assert_code_in(Gamma, 0_u32, "1");
    assert_code_in(Gamma, 4_u32, "00101");
    assert_code_in(Gamma, -1_i32, "010");
    assert_code_in(Gamma, NonZero::new(1_u32).unwrap(), "1");
    assert_code_in(Gamma, 254_u8, "0000000 11111111");
    assert_code_in(Gamma, 255_u8, "00000000");
}

#[test]
fn floats() {
    assert_code(1.5_f32, &format!("{:032b}", 0x3fc0_0000));
    assert_code(-2.0_f64, &format!("{:064b}", 0xc000_0000_0000_0000_u64));
    assert_code((true, [1.5_f32; 2]), &format!("1{0:032b}{0:032b}", 0x3fc0_0000));
}

#[test]
fn records_of_floats() {
    #[derive(gamecodec::GameCodec, Clone, Debug, PartialEq)]
    struct Vertex([f32; 3], (f32, f32));

    for (count, length) in [(1, "11"), (5, "0111"), (200, "00000011001010")] {
        let floats: Vec<f32> = (0..5 * count).map(|index| index as f32 - 0.1).collect();
        let vertices: Vec<Vertex> =
            floats.chunks(5).map(|at| Vertex([at[0], at[1], at[2]], (at[3], at[4]))).collect();
        let code: String = floats.iter().map(|float| format!("{:032b}", float.to_bits())).collect();
        assert_code((true, vertices), &format!("1 {length} {code}"));
    }
}

#[test]
fn chars_and_strings() {
    assert_code('A', "0 1000001");
    assert_code('é', "10 0001101001");
    assert_code('я', "10 10001001111");
    assert_code('\u{800}', "110 000000000000000");
    assert_code('\u{ffff}', "110 1111111111111111");
    assert_code('😀', "111 00001111011000000000");
    assert_code(String::new(), "100");
    assert_code("Hi".to_owned(), "110 0 1001000 1101001");
    assert_code("né!".to_owned(), "111 1 10 1101110 0 0001101001 0 0100001");
}

#[test]
fn lists_and_products() {
    assert_code(Vec::<bool>::new(), "10");
    assert_code(vec![true], "11 1");
    assert_code(vec![true, false], "0100 10");
    assert_code([true, false, true], "101");
    assert_code((true, Box::new(5_u32)), "1 00010 01");
    assert_code(bits("101"), "0101 101");
    assert_code(1_u8..2, "00000001 00000010");
}

#[test]
fn sets_and_maps() {
    assert_code(BTreeSet::<u32>::new(), "10");
    // The count; the middle member among 1..=6; the first among 0..=2; the last among 4..=7.
    assert_code_in(set(range(0..8_u8)), vec![1, 3, 6], "0101 100 10 10");
    // The count; the place of 9 - 1 among 0..=31 and its low bits; 2 among 0..=8.
    assert_code(BTreeSet::from([2_u32, 9]), "0100 00011 000 010");
    // The count; -3 is negative, and 2 from -1; then 2 - 1 is 4 further, by its magnitude.
    assert_code(BTreeSet::from([-3_i16, 2]), "0100 1 0010 0 0010 00");
    // No more can follow `false`, and after `true` only `false` can.
    assert_code(BTreeSet::from([false, true]), "0 1 0");
    assert_code(BTreeSet::from([true]), "0 1 1");
    assert_code(BTreeSet::from([(true, true), (true, false), (false, true)]), "0 11 0 1 0 1 1");
    assert_code(BTreeMap::from([(false, 7_u8), (true, 1)]), "0 1 0 00000001 00000111");
    assert_eq!(
        spell(&gamecodec::to_bits(&BinaryHeap::from([3_u8, 3])).unwrap()),
        spell(&bits("0100 00000011 11"))
    );
}

#[test]
fn times_and_addresses() {
    assert_code(Duration::new(5, 1), &format!("000010 01 {:029b}", 1));
    assert_code(UNIX_EPOCH - Duration::from_nanos(1), &format!("000000 1 {}", "1".repeat(30)));
    let socket = SocketAddr::from((Ipv4Addr::new(127, 0, 0, 1), 80));
    assert_code(socket, &format!("0 {:032b} {:016b}", 0x7f00_0001, 80));
    assert_code(std::path::PathBuf::from("a"), "101 0 1100001");
}
