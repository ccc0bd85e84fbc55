//! Deltas of scalars, records and every kind of game.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fmt::Debug;
use std::num::NonZeroI8;
use std::time::Duration;

use gamecodec::delta::{self, Baseline};
use gamecodec::games::{quaternion, radians, range};
use gamecodec::{Codec, ErrorKind, GameCodec, Limits};
use gamecodec_tests::{bits, spell};

use crate::{delta_bits, flips, reread};

#[track_caller]
fn assert_delta<T: GameCodec + PartialEq + Debug>(base: T, value: T, code: &str) {
    assert_eq!(delta_bits(&base, &value), spell(&bits(code)));
}

#[test]
fn an_unchanged_value_costs_one_bit() {
    assert_delta((), (), "0");
    assert_delta(vec![String::from("long"); 1000], vec![String::from("long"); 1000], "0");
    assert_eq!(delta::to_vec("text", "text").unwrap(), [0]);
}

#[test]
fn a_number_is_its_difference() {
    assert_delta(1_000_000u64, 1_000_001, "10 1 1");
    assert_delta(1_000_000u64, 999_999, "10 1 0100");
    assert_delta(-1_000_000i32, -999_998, "10 1 0101");
    assert_delta(u128::MAX, u128::MAX - 1, "10 1 0100");
    assert_delta(100.0f32, 101.0, "10 1 1 10001 1");
    assert_delta(1.0f64, 1.0f64.next_up(), "10 1 0 1");
}

#[test]
fn a_value_that_is_nothing_like_its_base_is_sent_whole() {
    assert_delta(u32::MAX / 2, 5, "11 00010 01");
}

#[test]
fn a_change_costs_a_bit_for_each_field_on_the_way() {
    #[derive(GameCodec, Clone, Debug, PartialEq)]
    struct Unit {
        name: String,
        stats: (u32, u32),
        at: [i32; 3],
    }
    let base = Unit { name: "scout".into(), stats: (500, 600), at: [700, 800, 900] };
    assert_delta(base.clone(), Unit { stats: (500, 601), ..base.clone() }, "10  0  1 0 1 1  0");
    assert_delta(base.clone(), Unit { at: [701, 800, 900], ..base.clone() }, "10  0  0  1 1 1 0 0");
    let renamed = Unit { name: "scouts".into(), ..base.clone() };
    assert_delta(base, renamed, "10  1 0011 101 0 1110011  0  0");
}

#[test]
fn two_deltas_from_one_baseline() {
    let (base, values) = (10u32, [12, 15]);
    let baseline = Codec::of(Baseline::new(&base).unwrap());
    for value in values {
        assert_eq!(baseline.from_slice(&delta::to_vec(&base, &value).unwrap()).ok(), Some(value));
    }
}

#[test]
fn quantised_fields_never_drift() {
    #[derive(GameCodec, Clone, Debug, PartialEq)]
    struct Body {
        #[game(range = 0.0..=100.0, step = 0.1)]
        height: f32,
        #[game(with = radians::<8>())]
        yaw: f32,
        #[game(with = quaternion::<9>())]
        turn: [f32; 4],
    }
    let at = |tick: u16| {
        let (time, (sin, cos)) = (f32::from(tick), (0.05 * f32::from(tick)).sin_cos());
        Body { height: 0.04 * time, yaw: 0.1 * time, turn: [0.6 * sin, 0.8 * sin, 0.0, cos] }
    };
    let mut received: Body = reread(&at(0)).unwrap();
    for tick in 1..=100 {
        received = delta::from_slice(&received, &delta::to_vec(&at(tick - 1), &at(tick)).unwrap()).unwrap();
        assert_eq!(received, reread(&at(tick)).unwrap());
    }
}

#[test]
fn every_pair_in_small_domains() {
    fn all_pairs<T: GameCodec + PartialEq + Debug + Clone>(values: &[T]) {
        // The long field keeps the value from being sent whole.
        values
            .iter()
            .for_each(|a| values.iter().for_each(|b| drop(delta_bits(&(a.clone(), 0.5), &(b.clone(), 0.5)))));
    }
    all_pairs(&(-128..=127).step_by(5).filter_map(NonZeroI8::new).collect::<Vec<_>>());
    all_pairs(&[i128::MIN, -1, 0, 1, i128::MAX]);
    all_pairs(&[0, 1, u128::MAX / 2, u128::MAX / 2 + 1, u128::MAX]);
    all_pairs(&[0.0, -0.0, 1.5, -1.5, f32::MIN_POSITIVE, f32::INFINITY, f32::from_bits(256)]);
    all_pairs(&['\0', 'a', '\u{D7FF}', '\u{E000}', char::MAX]);
    all_pairs(&["", "a", "aa", "é", "è", "aéa", "aèa"].map(String::from));
    all_pairs(&[Ok(None), Ok(Some(vec![1u8, 2])), Ok(Some(vec![])), Err(7u16), Err(8)]);
    for size in 1..=12u8 {
        for (base, value) in (0..size).flat_map(|base| (0..size).map(move |value| (base, value))) {
            let codec = Codec::of(Baseline::of(Codec::of(range(0..size)), &base).unwrap());
            assert_eq!(codec.from_slice(&codec.to_vec(&value).unwrap()).ok(), Some(value));
        }
    }
}

#[derive(GameCodec, Clone, Debug, PartialEq)]
enum Tree {
    #[game(weight = 4)]
    Leaf(#[game(range = 0..5)] u8),
    Word(#[game(alphabet = "abc", len = ..4)] String),
    Pair(Box<Tree>, Box<Tree>),
    Many(#[game(len = ..4)] Vec<Tree>),
}

#[derive(GameCodec, Clone, Debug, PartialEq)]
struct Everything {
    #[game(range = 0..6)]
    count: u8,
    #[game(range = 0..=count)]
    within: u8,
    #[game(len = count, range = 0..=within)]
    items: Vec<u8>,
    #[game(usually = 7)]
    mode: u16,
    #[game(usually = "none", len = ..4)]
    note: String,
    #[game(sorted, len = ..8, range = 0..50)]
    times: Vec<u8>,
    #[game(len = ..5, range = 0..9)]
    set: BTreeSet<u8>,
    #[game(len = ..4, key(one_of = ["a", "b", "c", "d"]), value(gamma))]
    map: HashMap<String, Option<i8>>,
    #[game(decimals = 1, range = -5.0..=5.0)]
    price: f64,
    flags: [bool; 20],
    wait: Option<Duration>,
    tree: Tree,
}

/// Values that each differ from the first in a part, as a few flipped bits make them.
fn relatives(random: &mut fastrand::Rng) -> Vec<Everything> {
    let mut bytes: Vec<u8> = std::iter::repeat_with(|| random.u8(..)).take(200).collect();
    let mut next = || {
        bytes[random.usize(..30)] ^= 1 << random.u8(..8);
        let bits = gamecodec::bitvec::slice::BitSlice::from_slice(&bytes);
        gamecodec::from_bits(bits).ok().map(|(value, _)| value)
    };
    (0..4).filter_map(|_| next()).collect()
}

#[test]
fn any_value_from_any_base() {
    let (mut random, mut pairs) = (fastrand::Rng::with_seed(6), 0);
    for _ in 0..400 {
        let values = relatives(&mut random);
        for (base, value) in values.iter().zip(values.iter().skip(1)) {
            // The long field keeps the value from being sent whole.
            delta_bits(&(base.clone(), [0.5; 8]), &(value.clone(), [0.5; 8]));
            pairs += 1;
        }
    }
    assert!(pairs > 500, "{pairs}");
}

#[test]
fn a_damaged_delta_or_a_wrong_base_gives_an_error_or_a_valid_value() {
    let (mut random, mut outcomes) = (fastrand::Rng::with_seed(7), BTreeMap::new());
    for _ in 0..60 {
        let [base, value, other, ..] = &relatives(&mut random)[..] else { continue };
        let (bytes, codec) = (delta::to_vec(base, value).unwrap(), Codec::of(Baseline::new(base).unwrap()));
        let damaged = flips(&bytes).map(|(_, bytes)| codec.from_slice(&bytes));
        for outcome in damaged.chain([delta::from_slice(other, &bytes)]) {
            *outcomes.entry(outcome.map(|value| gamecodec::to_vec(&value).unwrap()).is_ok()).or_insert(0) +=
                1;
        }
        for cut in 0..bytes.len() {
            assert_eq!(codec.from_slice(&bytes[..cut]).unwrap_err().kind(), ErrorKind::Truncated);
        }
    }
    assert_eq!(outcomes.len(), 2);
    assert_eq!(delta::from_slice(&1u8, &[0, 0]).unwrap_err().kind(), ErrorKind::Trailing);
}

#[test]
fn the_base_is_free_and_growth_is_limited() {
    let limits = Limits::new().with_memory(1000).with_memory_per_byte(0);
    let base = vec![1u64; 1000];
    let codec = Codec::of(Baseline::new(&base).unwrap()).with_limits(limits);
    let grown = |count: usize| vec![1u64; 1000 + count];
    assert_eq!(codec.from_slice(&codec.to_vec(&grown(125)).unwrap()).ok(), Some(grown(125)));
    assert_eq!(codec.to_vec(&grown(126)).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(
        codec.from_slice(&delta::to_vec(&base, &grown(126)).unwrap()).unwrap_err().kind(),
        ErrorKind::Limit
    );
}

#[test]
fn the_limit_bounds_the_value_and_not_its_growth() {
    let limits = Limits::new().with_memory(9000).with_memory_per_byte(0);
    let base = vec![1u64; 1000];
    let codec = Codec::of(Baseline::new(&base).unwrap()).with_limits(limits);
    let grown = |count: usize| vec![1u64; 1000 + count];
    assert_eq!(codec.from_slice(&codec.to_vec(&grown(125)).unwrap()).ok(), Some(grown(125)));
    assert_eq!(codec.to_vec(&grown(126)).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(
        codec.from_slice(&delta::to_vec(&base, &grown(126)).unwrap()).unwrap_err().kind(),
        ErrorKind::Limit
    );
}

#[test]
fn deep_values_fit_the_stack() {
    let deep = |leaf: u8| (0..250).fold(Tree::Leaf(leaf), |inner, _| Tree::Many(vec![Tree::Leaf(0), inner]));
    delta_bits(&deep(1), &deep(2));
}

#[test]
fn a_value_outside_its_domain_names_the_field() {
    let error = delta::to_vec(&Tree::Leaf(1), &Tree::Leaf(9)).unwrap_err();
    assert_eq!(error.to_string(), "Tree::Leaf.0: 9 is outside 0..=4");
}

#[cfg(feature = "num-bigint")]
#[test]
fn raw_bits_are_kept_or_sent_again() {
    let big = |power: u32| num_bigint::BigUint::from(7u8).pow(power);
    assert_eq!(delta_bits(&(big(99), 1u8, big(98)), &(big(99), 2, big(98))).len(), 6);
    delta_bits(&vec![big(99), big(5), big(98)], &vec![big(99), big(70), big(98)]);
}
