//! Bytes that are no key give an error, within the limits.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::time::Duration;

use fastrand::Rng;
use gamecodec::{Codec, ErrorKind, GameCodec, Limits, key};

fn kind<T: GameCodec>(bytes: &[u8]) -> Option<ErrorKind> {
    key::from_slice::<T>(bytes).err().map(|error| error.kind())
}

type Mixed =
    (Vec<Vec<u8>>, Reverse<String>, BTreeMap<i8, Option<char>>, Duration, Vec<Reverse<bool>>, PathBuf);

fn mixed() -> Vec<u8> {
    let map = [(-128, None), (3, Some('é'))].into();
    let lists = vec![vec![], vec![0, 1, 9]];
    key::to_vec::<Mixed>(&(
        lists,
        Reverse("a\0".into()),
        map,
        Duration::MAX,
        vec![Reverse(true)],
        "/a/b".into(),
    ))
    .unwrap()
}

#[test]
fn every_cut_and_every_extra_byte_is_noticed() {
    let mut bytes = mixed();
    for len in 0..bytes.len() {
        assert_eq!(kind::<Mixed>(&bytes[..len]), Some(ErrorKind::Truncated), "{len}");
    }
    bytes.push(0);
    assert_eq!(kind::<Mixed>(&bytes), Some(ErrorKind::Trailing));
}

#[test]
fn a_damaged_key_is_refused_or_is_another_value() {
    let (sound, mut rng, mut valid) = (mixed(), Rng::with_seed(3), 0);
    let value: Mixed = key::from_slice(&sound).unwrap();
    for _ in 0..3000 {
        let mut bytes = sound.clone();
        bytes[rng.usize(..sound.len())] = [rng.u8(..4), rng.u8(0xFC..), rng.u8(..)][rng.usize(..3)];
        if let Ok(other) = key::from_slice::<Mixed>(&bytes) {
            assert_eq!(other.cmp(&value), bytes.cmp(&sound));
            valid += 1;
        }
    }
    assert!((300..2700).contains(&valid), "{valid}");
}

#[test]
fn a_value_has_no_second_spelling() {
    assert_eq!(kind::<BTreeSet<u8>>(&[9, 8, 0]), Some(ErrorKind::Invalid));
    assert_eq!(kind::<BTreeSet<u8>>(&[9, 9, 0]), Some(ErrorKind::Invalid));
    assert_eq!(kind::<Vec<u8>>(&[1, 7, 0]), Some(ErrorKind::Invalid));
    assert_eq!(kind::<bool>(&[4]), Some(ErrorKind::Invalid));
    assert_eq!(kind::<Duration>(&[0xFF; 12]), Some(ErrorKind::Invalid));
}

#[test]
fn both_sides_meet_the_depth_limit() {
    #[derive(GameCodec)]
    struct Tree(Vec<Tree>);
    #[derive(GameCodec)]
    struct Link(Option<Box<Link>>);

    assert_eq!(kind::<Tree>(&[9]), Some(ErrorKind::Limit));
    assert_eq!(kind::<Link>(&[3; 100_000]), Some(ErrorKind::Limit));
    let deep = (0..257).fold(Link(None), |next, _| Link(Some(Box::new(next))));
    assert_eq!(key::to_vec(&deep).unwrap_err().kind(), ErrorKind::Limit);
    let raised = Codec::new().with_limits(Limits::new().with_depth(257));
    assert!(raised.from_key::<Link>(&raised.to_key(&deep).unwrap()).is_ok());
}

#[test]
fn both_sides_meet_the_memory_limit() {
    let strict = Codec::new().with_limits(Limits::new().with_memory(1000).with_memory_per_byte(8));
    assert_eq!(strict.from_key::<Vec<()>>(&[9]).unwrap_err().kind(), ErrorKind::Limit);
    let fitting = (0..20).filter(|&len| {
        let large = vec![None::<[u8; 99]>; len];
        let read = strict.from_key::<Vec<Option<[u8; 99]>>>(&key::to_vec(&large).unwrap());
        assert_eq!(
            read.as_ref().err().map(|error| error.kind()),
            strict.to_key(&large).err().map(|error| error.kind())
        );
        read.is_ok()
    });
    assert_eq!(fitting.count(), 11);
}
