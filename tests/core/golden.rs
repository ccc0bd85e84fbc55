//! Bytes that every release must write and read. A line of the golden file is never changed, only added.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::net::SocketAddr;
use std::num::NonZero;
use std::time::{Duration, UNIX_EPOCH};

use gamecodec::GameCodec;

#[derive(GameCodec, Debug, PartialEq)]
enum Shape {
    Point,
    Circle { radius: f32 },
    Group(Vec<Shape>),
}

#[derive(GameCodec, Debug, PartialEq)]
struct Player {
    #[game(range = 1..=100)]
    max_health: u8,
    #[game(range = 0..=max_health)]
    health: u8,
    #[game(gamma)]
    score: i32,
    #[game(fixed)]
    id: u32,
    #[game(set, range = 0..64)]
    items: Vec<u8>,
    #[game(len = 1..=16)]
    name: String,
}

fn check<T: GameCodec + PartialEq + std::fmt::Debug>(golden: &mut HashMap<&str, &str>, name: &str, value: T) {
    let hex: String = gamecodec::to_vec(&value).unwrap().iter().map(|byte| format!("{byte:02x}")).collect();
    let expected = golden.remove(name).unwrap_or_default();
    assert_eq!(hex, expected, "{name}");
    let bytes: Vec<u8> =
        (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(&expected[at..at + 2], 16).unwrap()).collect();
    assert_eq!(gamecodec::from_slice::<T>(&bytes).unwrap(), value, "{name}");
}

#[test]
fn format_1() {
    let lines = include_str!("../golden/default-games.txt").lines().filter(|line| !line.starts_with('#'));
    let golden = &mut lines.map(|line| line.split_once(' ').unwrap()).collect();

    check(golden, "unsigned", (200_u8, 300_u16, 70_000_u32, u64::MAX, 1_u128 << 100, 0_usize));
    check(golden, "signed", (-100_i8, -300_i16, 70_000_i32, i64::MIN, -1_i128));
    check(golden, "nonzero", (NonZero::new(200_u8).unwrap(), NonZero::new(-7_i32).unwrap()));
    check(golden, "floats", (true, 0.1_f32, -0.1_f64, vec![[1.0_f32, 2.0, 3.0]; 6]));
    check(
        golden,
        "ascii",
        "The quick brown fox jumps over the lazy dog, and then over the next one.".to_owned(),
    );
    check(golden, "unicode", "naïve Ελλάδα नमस्ते 你好 \u{fffd} 😀".to_owned());
    check(golden, "lists", (vec![true, false, true], vec![0_u16, 1, 2, 500, 65_535], vec![None, Some('x')]));
    check(golden, "set-unsigned", (0..100_u32).map(|number| number * number).collect::<BTreeSet<_>>());
    check(golden, "set-signed", BTreeSet::from([-1000_i64, -3, 0, 4, 90]));
    check(golden, "set-bytes", BTreeSet::from([-128_i8, -1, 0, 127]));
    check(golden, "set-strings", BTreeSet::from(["", "a", "ab", "b", "né"].map(String::from)));
    check(golden, "map-integers", BTreeMap::from([(3_u16, true), (1, false), (900, true)]));
    check(golden, "map-strings", HashMap::from([("one".to_owned(), 1_u8), ("two".to_owned(), 2)]));
    check(golden, "times", (Duration::new(90, 5), UNIX_EPOCH + Duration::from_millis(1_700_000_000_123)));
    check(golden, "addresses", ["10.0.0.1:80", "[::1]:8080"].map(|text| text.parse::<SocketAddr>().unwrap()));
    check(golden, "enum", Shape::Group(vec![Shape::Point, Shape::Circle { radius: 2.0 }]));
    let (items, name) = (vec![3, 17, 18, 40], "ada".to_owned());
    check(
        golden,
        "attributes",
        Player { max_health: 60, health: 42, score: -12, id: 0xdead_beef, items, name },
    );
    assert!(golden.is_empty(), "no value is checked against {golden:?}");
}
