//! Advice. Each type here that has attributes is its plain twin with the advice pasted in.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::net::Ipv4Addr;
use std::num::{NonZero, Wrapping};
use std::time::Duration;

use fastrand::Rng;
use gamecodec::explain::{Advice, Profile};
use gamecodec::{GameCodec, bit_len, profile};

use crate::assert_snapshot;

fn total_bits(samples: impl IntoIterator<Item: GameCodec>) -> u64 {
    samples.into_iter().map(|sample| bit_len(&sample).unwrap() as u64).sum()
}

fn draw<T>(count: usize, mut sample: impl FnMut(&mut Rng) -> T) -> Vec<T> {
    let rng = &mut Rng::with_seed(7);
    (0..count).map(|_| sample(rng)).collect()
}

fn attributes<'a>(advice: impl Iterator<Item = &'a Advice>) -> Vec<String> {
    let pasted = |advice: &'a Advice| {
        advice.attributes().map(|(name, text)| format!("{text} {}.{name}", advice.owner()))
    };
    advice.flat_map(pasted).collect()
}

/// Asserts that the only advice is `attribute`, and that it takes the samples down to `advised_bits`.
#[track_caller]
fn assert_only_advice(profile: &Profile, attribute: &str, advised_bits: u64) {
    let without_spaces = |text: &str| text.split_whitespace().collect::<String>();
    let given = attributes(profile.advice()).concat();
    assert_eq!(without_spaces(&given), without_spaces(&format!("#[game({attribute})] Before.field")));
    assert_eq!(profile.advice().next().unwrap().saved_bits(), profile.total_bits() as u64 - advised_bits);
}

/// A test that a field of such values is advised `$advice`, which compiles and saves just what it says.
macro_rules! advised {
    ($($test:ident: $(#[$now:meta])? $type:ty = $sample:expr => ($($advice:tt)*), refuses: $refuses:literal;)*) => {$(
        #[test]
        fn $test() {
            #[derive(GameCodec)]
            struct Before {
                $(#[$now])?
                field: $type,
            }

            #[derive(GameCodec)]
            struct After {
                #[game($($advice)*)]
                field: $type,
            }

            let values: Vec<$type> = draw(1500, $sample);
            let profile = profile(values.iter().map(|value| Before { field: value.to_owned() })).unwrap();
            let advised_bits = total_bits(values.into_iter().map(|field| After { field }));
            assert_only_advice(&profile, stringify!($($advice)*), advised_bits);
            assert_eq!(profile.advice().next().unwrap().refuses().is_some(), $refuses);
        }
    )*};
}

/// Mostly tiny, with a long tail.
fn small(rng: &mut Rng) -> u32 {
    let first = (1 << rng.u32(1..).leading_zeros().min(18)) - 1;
    first + rng.u32(..=first)
}

fn text(rng: &mut Rng, letters: &str, len: std::ops::RangeInclusive<u32>) -> String {
    let letters: Vec<char> = letters.chars().collect();
    (0..rng.u32(len)).map(|_| letters[rng.u8(..letters.len() as u8) as usize]).collect()
}

fn ascending(rng: &mut Rng, gap: fn(&mut Rng) -> u32) -> Vec<u32> {
    let start = rng.u32(..) >> rng.u8(1..32);
    (0..rng.u8(..12)).scan(start, |last, _| Some(std::mem::replace(last, *last + gap(rng)))).collect()
}

advised! {
    a_range: u32 = |rng| rng.u32(1000..=1099) => (range = 1000..=1099), refuses: true;
    a_range_of_more_values_than_are_kept: i32 = |rng| rng.i32(-150..=150) => (range = -150..=150), refuses: true;
    a_range_at_the_top_of_u128: u128 = |rng| u128::MAX - rng.u128(..5) =>
        (range = 340282366920938463463374607431768211451..=340282366920938463463374607431768211455), refuses: true;
    a_range_without_zero: NonZero<i16> = |rng| NonZero::new(rng.i16(1..=3) * [1, -1][rng.u8(..2) as usize]).unwrap() =>
        (range = -3..=3), refuses: true;
    a_range_inside_containers: Option<Box<[Vec<u16>; 2]>> = |rng| rng.bool().then(|| [vec![rng.u16(5..9)], vec![]].into()) =>
        (range = 5..=8), refuses: true;
    gamma: u64 = |rng| small(rng).into() => (gamma), refuses: false;
    gamma_on_a_signed_type: i32 = |rng| { let zigzag = small(rng) as i32; zigzag >> 1 ^ -(zigzag & 1) } => (gamma), refuses: false;
    gamma_inside_a_declared_range: #[game(range = 0..=1_000_000)] u32 = small => (range = 0..=1000000, gamma), refuses: false;
    exp_golomb: u32 = |rng| small(rng) << 8 | rng.u32(..256) => (exp_golomb = 8), refuses: false;
    fixed: u64 = |rng| rng.u64(..) => (fixed), refuses: false;
    decimals: f64 = |rng| f64::from(rng.u32(..) >> rng.u8(..32)) / 100.0 => (decimals = 2), refuses: true;
    decimals_in_a_range: Option<f32> = |rng| rng.bool().then(|| f32::from(rng.i8(-31..=47)) / 10.0) =>
        (decimals = 1, range = -3.1..=4.7), refuses: true;
    an_alphabet: Vec<String> = |rng| vec![text(rng, "0123456789abcdef", 0..=20)] => (alphabet = "0-9a-f"), refuses: true;
    an_alphabet_with_a_length: Box<str> = |rng| text(rng, "ACGT", 12..=12).into() =>
        (alphabet = "ACGT", len = 12..=12), refuses: true;
    an_alphabet_that_needs_escapes: String = |rng| text(rng, "aaaa---\"\\\n+,é", 9..=12) =>
        (alphabet = "\n\"+,\\aé-", len = 9..=12), refuses: true;
    an_alphabet_with_short_codes: #[game(len = 0..100)] String = |rng| text(rng, "-----zzzzaaabc", 9..=12) =>
        (alphabet = "-azbc", len = 9..=12), refuses: true;
    one_of: String = |rng| ["", "POST", "POST", "GET", "GET", "GET"][rng.u8(..6) as usize].into() =>
        (one_of = ["GET", "POST", ""]), refuses: true;
    usually_a_number: u16 = |rng| if rng.u8(..10) == 0 { rng.u16(..) >> rng.u8(..16) } else { 200 } => (usually = 200), refuses: false;
    usually_a_float: f64 = |rng| if rng.u8(..4) == 0 { rng.f64() } else { -0.5 } => (usually = -0.5), refuses: false;
    usually_with_an_alphabet: String = |rng| if rng.bool() { text(rng, "01", 20..=40) } else { "1".repeat(30) } =>
        (alphabet = "01", len = 20..=40, usually = "111111111111111111111111111111"), refuses: true;
    sorted: Vec<u32> = |rng| ascending(rng, small) => (sorted), refuses: true;
    sorted_with_wide_gaps: Option<Vec<u32>> = |rng| Some(ascending(rng, |rng| rng.u32(..64))) =>
        (sorted, exp_golomb = 4), refuses: true;
    the_values_of_a_map: HashMap<u32, Vec<u8>> = |rng| [(rng.u32(..), vec![rng.u8(3..=6)])].into() =>
        (value(range = 3..=6)), refuses: true;
    the_usual_value_of_a_map: Option<BTreeMap<String, f32>> =
        |rng| Some([("key".into(), if rng.bool() { 1.0 } else { rng.f32() / 3.0 })].into()) =>
        (value(usually = 1.0)), refuses: false;
}

#[test]
fn weights() {
    #[derive(Clone, Copy, GameCodec)]
    enum Before {
        Jump,
        Walk,
        Quit,
        Run,
        Wave,
    }

    #[derive(Clone, Copy, GameCodec)]
    enum After {
        #[game(weight = 40)]
        Jump,
        #[game(weight = 800)]
        Walk,
        Quit,
        #[game(weight = 150)]
        Run,
        #[game(weight = 10)]
        Wave,
    }

    let counts = [4, 80, 0, 15, 1];
    let before = [Before::Jump, Before::Walk, Before::Quit, Before::Run, Before::Wave];
    let after = [After::Jump, After::Walk, After::Quit, After::Run, After::Wave];
    let profile =
        profile(before.into_iter().zip(counts).flat_map(|(case, count)| vec![case; count])).unwrap();
    let advised_bits = total_bits(after.into_iter().zip(counts).flat_map(|(case, count)| vec![case; count]));
    let advice = profile.safe_advice().next().unwrap();
    assert_eq!(advice.saved_bits(), profile.total_bits() as u64 - advised_bits);
    assert_snapshot("weights.txt", advice);
}

#[test]
fn advice_counts_every_use_of_a_type_and_adds_up() {
    macro_rules! line {
        ($(#[$x:meta])? x, $(#[$radius:meta])? radius) => {{
            #[derive(GameCodec)]
            struct Point {
                $(#[$x])?
                x: u32,
            }

            #[derive(GameCodec)]
            enum Figure {
                Line(Point, Point),
                Circle(Point, $(#[$radius])? f32),
            }

            draw(400, |rng| match rng.bool() {
                true => Figure::Line(Point { x: rng.u32(100..110) }, Point { x: rng.u32(110..120) }),
                false => Figure::Circle(Point { x: 105 }, f32::from(rng.u8(..4))),
            })
        }};
    }

    let before = profile(&line!(x, radius)).unwrap();
    let expected = [
        "#[game(decimals = 0, range = 0.0..=3.0)] Figure::Circle.1",
        "#[game(range = 100..=119, usually = 105)] Point.x",
    ];
    assert_eq!(attributes(before.advice()), expected);

    let after = line!(
        #[game(range = 100..=119, usually = 105)]
        x,
        #[game(decimals = 0, range = 0.0..=3.0)]
        radius
    );
    let saved: u64 = before.advice().map(Advice::saved_bits).sum();
    assert_eq!(before.total_bits() as u64 - saved, total_bits(&after));
    assert_eq!(profile(&after).unwrap().advice().count(), 0);
}

#[test]
fn advice_that_refuses_values_has_a_fallback_that_does_not() {
    #[derive(GameCodec)]
    struct Die(u32);

    #[derive(GameCodec)]
    struct SafeDie(#[game(exp_golomb = 1)] u32);

    let rolls = draw(600, |rng| rng.u32(1..=6));
    let profile = profile(rolls.iter().copied().map(Die)).unwrap();
    assert_eq!(attributes(profile.advice()), ["#[game(range = 1..=6)] Die.0"]);
    assert_eq!(attributes(profile.safe_advice()), ["#[game(exp_golomb = 1)] Die.0"]);
    let safe = profile.safe_advice().next().unwrap();
    assert_eq!(profile.total_bits() as u64 - safe.saved_bits(), total_bits(rolls.into_iter().map(SafeDie)));
    assert_eq!(profile.advice().next().unwrap().refuses(), Some("numbers outside the range"));
}

#[test]
fn a_vocabulary_that_is_still_growing_is_not_fixed() {
    #[derive(GameCodec)]
    struct Name(String);

    let profile = profile((0..200).map(|n: u32| Name(n.saturating_sub(160).to_string()))).unwrap();
    assert!(attributes(profile.advice())[0].starts_with("#[game(alphabet"));
}

#[test]
fn a_long_vocabulary_is_wrapped_whole() {
    #[derive(GameCodec)]
    struct Word(String);

    let profile = profile((0..400).map(|n| Word(format!("a \"word\", {}\\", n % 12)))).unwrap();
    assert_snapshot("vocabulary.txt", profile.advice().next().unwrap());
}

#[test]
fn no_advice_that_would_not_compile_or_would_refuse_a_sample() {
    #[derive(GameCodec, PartialEq, Eq, PartialOrd, Ord)]
    struct AlsoInASet(u32);

    #[derive(GameCodec)]
    struct Generic<T>(Option<T>);

    #[derive(GameCodec)]
    struct OutOfReach {
        address: Ipv4Addr,
        span: Duration,
        wrapped: Wrapping<u32>,
        pair: (u32, u32),
        generic: Generic<u32>,
        alone: AlsoInASet,
        set: BTreeSet<AlsoInASet>,
        #[game(len = 2)]
        sized: Vec<u32>,
        #[game(range = 0..=sized[0])]
        dependent: u32,
        #[game(sorted)]
        gaps: Vec<u32>,
        #[game(key(gamma))]
        keyed: BTreeMap<u32, u32>,
        inexact: f64,
    }

    let sample = |n: u32| OutOfReach {
        address: Ipv4Addr::LOCALHOST,
        span: Duration::from_secs(5),
        wrapped: Wrapping(5),
        pair: (5, 5),
        generic: Generic(Some(5)),
        alone: AlsoInASet(5),
        set: [AlsoInASet(n)].into(),
        sized: vec![500, 500],
        dependent: 5,
        gaps: vec![500, 600],
        keyed: [(5, 5)].into(),
        inexact: if n == 7 { f64::NAN } else { n.into() },
    };
    assert_eq!(attributes(profile((0..100).map(sample)).unwrap().advice()), [""; 0]);
}

#[test]
fn an_extensible_type_is_advised_only_outside_its_additions() {
    #[derive(GameCodec, Default)]
    struct Extra(u32);

    #[derive(GameCodec)]
    #[game(extensible)]
    enum Event {
        Old(u32),
        #[game(since = 1)]
        New(u32),
    }

    #[derive(GameCodec)]
    #[game(extensible)]
    struct Message {
        count: u32,
        event: Event,
        #[game(since = 1)]
        extra: Extra,
    }

    let event = |n: u32| if n < 50 { Event::Old(9) } else { Event::New(9) };
    let profile = profile((0..100).map(|n| Message { count: 7, event: event(n), extra: Extra(5) })).unwrap();
    let expected = ["#[game(range = 7..=7)] Message.count", "#[game(range = 9..=9)] Event::Old.0"];
    assert_eq!(attributes(profile.advice()), expected);
}

#[test]
fn a_clamped_field_gets_no_advice_since_that_would_refuse_or_move_values() {
    #[derive(GameCodec)]
    struct Gauges {
        #[game(range = 0..=1000)]
        plain: u16,
        #[game(range = 0..=1000, clamp)]
        clamped: u16,
        #[game(range = 0..=1000, clamp)]
        list: Vec<u16>,
        #[game(value(range = 0..=1000, clamp))]
        map: BTreeMap<u8, u16>,
    }
    let sample = |n: u16| Gauges { plain: n, clamped: n, list: vec![n; 40], map: [(1, n)].into() };
    let profile = profile((0..100).map(|n| sample(n % 3))).unwrap();
    let fields: Vec<&str> = profile.advice().flat_map(Advice::attributes).map(|(name, _)| name).collect();
    assert_eq!(fields, ["plain"]);
}
