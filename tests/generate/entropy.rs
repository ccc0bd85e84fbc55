//! Any bytes give a valid value, and a value gives its bytes back.

use std::collections::{BTreeSet, HashMap};
use std::fmt::Debug;

use fastrand::Rng;
use gamecodec::generate::{from_entropy, to_entropy};
use gamecodec::{Codec, ErrorKind, GameCodec, Limits, to_vec};
use gamecodec_tests::laws::noise;

use crate::types::*;

/// Checks that every input gives a value that encodes, and that comes back from its own entropy.
#[track_caller]
fn check<T: GameCodec + Debug>() {
    let mut rng = Rng::with_seed(3);
    let flat = [vec![], vec![0; 300], vec![1; 300], vec![0xff; 300]];
    let mut codes = BTreeSet::new();
    for entropy in flat.into_iter().chain((0..40).map(|_| noise(&mut rng))) {
        let value: T = from_entropy(&entropy).unwrap_or_else(|error| panic!("{error} from {entropy:?}"));
        let code = to_vec(&value).unwrap_or_else(|error| panic!("{error} for {value:?}"));
        let again: T = from_entropy(&to_entropy(&value).unwrap()).unwrap();
        assert_eq!(to_vec(&again).unwrap(), code, "{value:?} came back as {again:?}");
        codes.insert(code);
    }
    assert!(codes.len() > 5, "only {} values were made", codes.len());
}

#[test]
fn every_attribute_holds() {
    check::<Numbers>();
    check::<Texts>();
    check::<Collections>();
    check::<Checked>();
    check::<HashMap<String, BTreeSet<(bool, Option<bool>)>>>();
}

#[test]
fn recursion_ends() {
    check::<Expr>();
    check::<Statement>();
    check::<Tree>();
    check::<Chain>();
}

#[test]
fn no_entropy_gives_the_simplest_value() {
    assert_eq!(
        from_entropy::<(u32, Option<bool>, String, Weather)>(&[]).unwrap(),
        (0, None, String::new(), Weather::Snow)
    );
    assert_eq!(from_entropy::<Expr>(&[]).unwrap(), Expr::Digit(0));
    assert_eq!(from_entropy::<Texts>(&[]).unwrap().name, "AAA");
}

#[test]
fn golden_entropy() {
    let value = (true, 0x1234_u16, vec![Weather::Rain(7), Weather::Fog], "bé".to_owned(), -2.0_f32);
    let entropy = [1, 0x12, 0x34, 48, 1, 7, 2, 48, 1, 254, 0, 0, 0xe9, 0x80, 0, 0, 1];
    assert_eq!(to_entropy(&value).unwrap(), entropy);
    assert_eq!(from_entropy::<(bool, u16, Vec<Weather>, String, f32)>(&entropy).unwrap(), value);
}

#[test]
fn large_and_deep_values_come_back() {
    let chain = (0..256).fold(Chain(None), |rest, _| Chain(Some(Box::new(rest))));
    let value = (chain, vec![(); 1000], "é".repeat(5000), (0..5000_u32).collect::<BTreeSet<_>>());
    assert!(value == from_entropy(&to_entropy(&value).unwrap()).unwrap());
    assert_eq!(to_entropy(&Odd(1)).unwrap(), [0, 1]);
    assert_eq!(to_entropy(&Span { start: 1, end: 0 }).unwrap_err().kind(), ErrorKind::OutOfDomain);
}

#[test]
fn the_size_is_bounded_by_the_entropy() {
    fn count(tree: &Tree) -> usize {
        1 + tree.children.iter().map(count).sum::<usize>()
    }

    for byte in [30, 239, 250, 255] {
        assert!(count(&from_entropy(&[byte; 2000]).unwrap()) <= 2001);
        assert!(from_entropy::<Vec<Vec<()>>>(&[byte; 50]).unwrap().iter().map(Vec::len).sum::<usize>() <= 50);
    }
    assert!(from_entropy::<Collections>(&[0, 0x10, 0, 0]).unwrap().counted.len() < 5000);
}

#[test]
fn the_limits_hold() {
    let strict =
        Codec::new().with_limits(Limits::new().with_depth(6).with_memory(2000).with_memory_per_byte(0));
    for byte in [0, 1, 100, 255] {
        strict.to_vec(&strict.from_entropy::<Expr>(&[byte; 500]).unwrap()).unwrap();
        strict.to_vec(&strict.from_entropy::<Vec<Option<[u64; 40]>>>(&[byte; 500]).unwrap()).unwrap();
    }
}

#[test]
fn a_long_fixed_length_is_allowed() {
    #[derive(GameCodec)]
    struct Page(u8, #[game(len = 5000)] Vec<bool>);

    let Page(number, cells) = from_entropy(&[7, 1]).unwrap();
    assert_eq!((number, cells.len(), cells[0]), (7, 5000, true));
}

#[test]
fn a_refused_part_leaves_the_others_as_they_were() {
    let (before, odd, after) = from_entropy::<(u8, Odd, u8)>(&[5, 0, 2, 9]).unwrap();
    assert_eq!((before, odd.0 % 2, after), (5, 1, 9));
}

#[test]
fn a_type_without_values_is_an_error() {
    #[derive(GameCodec, Debug)]
    struct Endless(Box<Endless>);

    #[derive(GameCodec, Debug)]
    struct Refused(#[game(validate = |_: &u8| false)] u8);

    assert_eq!(from_entropy::<Endless>(&[1]).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(from_entropy::<std::convert::Infallible>(&[]).unwrap_err().kind(), ErrorKind::Invalid);
    assert_eq!(from_entropy::<Option<std::convert::Infallible>>(&[1]).unwrap(), None);
    let error = from_entropy::<Refused>(&[]).unwrap_err().to_string();
    assert_eq!(
        error,
        "no valid value was found; the last attempt gave: Refused.0: the value fails its check"
    );
}

#[cfg(feature = "serde")]
#[test]
fn a_serde_type_can_be_generated() {
    #[derive(serde::Serialize, serde::Deserialize, Debug)]
    enum Json {
        Pair(Box<Json>, Box<Json>),
        List(Vec<Json>),
        Leaf { count: std::num::NonZero<u8>, text: String },
    }

    check::<gamecodec::serde::Bridged<Json>>();
}

#[cfg(all(feature = "arrayvec", feature = "chrono", feature = "indexmap", feature = "jiff"))]
#[test]
fn the_types_of_other_crates_can_be_generated() {
    check::<(arrayvec::ArrayString<3>, arrayvec::ArrayVec<Odd, 4>, indexmap::IndexMap<bool, u8>)>();
    check::<(chrono::DateTime<chrono::FixedOffset>, chrono::TimeDelta, jiff::Span, jiff::ZonedDateTime)>();
}

#[cfg(feature = "arbitrary")]
#[test]
fn the_arbitrary_adaptor_takes_only_its_own_bytes() {
    use gamecodec::generate::Generated;

    let entropy = [to_entropy(&Weather::Rain(3)).unwrap(), to_entropy(&Odd(5)).unwrap()].concat();
    let mut input = arbitrary::Unstructured::new(&entropy);
    assert_eq!(input.arbitrary(), Ok((Generated(Weather::Rain(3)), Generated(Odd(5)))));
    assert_eq!(input.arbitrary(), Ok(Generated(Expr::Digit(0))));
}
