//! Every family of games and types works under a model.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::fmt::Debug;
use std::num::NonZero;

use fastrand::Rng;
use gamecodec::adaptive::{Adaptive, Model};
use gamecodec::games::{self, Plain};
use gamecodec::{Codec, Game, GameCodec, Limits};
use gamecodec_tests::laws::noise;

/// Round-trips values that random bits spell, in both modes, and compares them by their plain codes.
#[track_caller]
pub fn check_game<T: Debug, G: Game<T>>(game: G) {
    let (plain, mut rng) = (
        Codec::of(&game).with_limits(Limits::new().with_memory(2048).with_memory_per_byte(0)),
        Rng::with_seed(8),
    );
    let samples: Vec<Vec<u8>> = (0..400)
        .map(|_| noise(&mut rng))
        .filter(|bits| plain.from_prefix::<T>(bits).is_ok())
        .take(12)
        .collect();
    assert!(samples.len() >= 4, "too few values");
    // Repeats make the code shorter than the plain one, which would otherwise be stored in its place.
    let values: Vec<T> =
        samples.iter().cycle().take(120).map(|bits| plain.from_prefix(bits).unwrap().0).collect();

    let (list, batch) = (Codec::of(games::list(&game)), Adaptive::of(games::list(&game)));
    let bytes = batch.to_vec(&values).unwrap();
    assert_eq!(bytes[0], 0x25, "the values were stored in the plain format");
    assert_eq!(
        list.to_vec(&batch.from_slice::<Vec<T>>(&bytes).unwrap()).unwrap(),
        list.to_vec(&values).unwrap()
    );

    let model = Model::train_with(plain, &values[..samples.len() / 2], 1 << 20).unwrap();
    for value in &values[..samples.len()] {
        let decoded = model.from_slice(&model.to_vec(value).unwrap()).unwrap();
        assert_eq!(plain.to_vec(&decoded).unwrap(), plain.to_vec(value).unwrap(), "{value:?}");
    }
}

#[track_caller]
fn check<T: GameCodec + Debug>() {
    check_game::<T, _>(Plain);
}

#[test]
fn default_games() {
    check::<(bool, u8, i8, u16, i32, u64, i128, usize, char, f32, f64)>();
    check::<(NonZero<u8>, NonZero<i8>, NonZero<i64>, NonZero<i128>)>();
    check::<(String, Option<Box<[i16; 20]>>, Result<Vec<u8>, ()>)>();
    check::<(std::time::Duration, std::net::SocketAddr)>();
    check::<(BTreeSet<u8>, HashSet<String>)>();
    check::<(BTreeMap<i16, bool>, HashMap<(bool, char), u8>)>();
}

#[test]
fn attributes() {
    #[derive(GameCodec, Debug)]
    struct Numbers {
        #[game(range = -3..=100)]
        most: i32,
        #[game(range = -3..=most)]
        some: i32,
        #[game(range = 5..=5)]
        only: u8,
        #[game(range = u128::MAX - 9..)]
        huge: u128,
        #[game(gamma)]
        score: i64,
        #[game(range = -1.0..=1.0, step = 0.01)]
        level: f32,
        #[game(decimals = 2)]
        price: f64,
        #[game(usually = 7)]
        days: u16,
        side: Side,
    }

    #[derive(GameCodec, Debug)]
    enum Side {
        #[game(weight = 10)]
        Left(u8),
        Right,
        Both,
    }

    #[derive(GameCodec, Debug)]
    struct Collections {
        #[game(len = 1..=4, alphabet = "a-z")]
        name: String,
        #[game(one_of = ["GET", "PUT", "POST"])]
        method: String,
        #[game(set, range = 0..20)]
        cards: Vec<u8>,
        #[game(sorted)]
        times: Vec<u32>,
    }

    check::<Numbers>();
    check::<Collections>();
}

#[test]
fn extensible_types() {
    #[derive(GameCodec, Debug)]
    #[game(extensible)]
    struct Grown {
        first: u16,
        #[game(since = 1)]
        second: Option<Shape>,
    }

    #[derive(GameCodec, Debug)]
    #[game(extensible)]
    enum Shape {
        Dot,
        #[game(since = 1)]
        Line(u8),
    }

    let grown = |n: u16| Grown {
        first: n,
        second: [None, Some(Shape::Dot), Some(Shape::Line(n as u8))]
            .into_iter()
            .nth(usize::from(n % 3))
            .flatten(),
    };
    let values: Vec<Grown> = (0..200).map(grown).collect();
    let bytes = gamecodec::adaptive::to_vec(&values).unwrap();
    assert!(bytes.len() < 100, "{}", bytes.len());
    assert_eq!(
        format!("{:?}", gamecodec::adaptive::from_slice::<Vec<Grown>>(&bytes).unwrap()),
        format!("{values:?}")
    );
}

#[test]
fn recursive_types() {
    #[derive(GameCodec, Debug)]
    struct Tree(u8, Option<Box<Tree>>, Option<Box<Tree>>);

    check::<Tree>();
    check::<crate::data::Order>();
}

#[test]
fn games_from_the_papers() {
    check_game::<u16, _>(games::Unary);
    check_game::<u64, _>(games::Omega);
    check_game::<i32, _>(games::SignedGamma);
    check_game::<u64, _>(games::SelfDelimiting);
    check_game::<u64, _>(games::Parentheses);
    check_game::<games::Dyadic, _>(games::MantissaExponent);
    check_game::<BTreeSet<u8>, _>(games::listed_set(Plain));
    check_game::<BTreeMap<u8, i16>, _>(games::function([1, 5, 9], Plain));
}

#[cfg(feature = "num-bigint")]
#[test]
fn raw_bits() {
    check::<(num_bigint::BigUint, u64)>();
}

#[cfg(feature = "serde")]
mod bridge {
    use gamecodec::games::Serde;
    use serde::{Deserialize, Serialize};

    use super::*;

    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    enum Event {
        Ping,
        Move(i16, i16),
        Wrap(Box<Event>),
        Say {
            #[serde(alias = "message")]
            text: String,
            to: Option<Name>,
        },
    }

    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    struct Name(char, [u8; 3]);

    #[test]
    fn serde_types() {
        check_game::<(Event, u64), _>(Serde);
        check_game::<(BTreeMap<u8, f32>, Vec<bool>, std::net::IpAddr), _>(Serde);
        check_game::<(std::time::Duration, std::ops::Range<u8>, Result<u8, i128>), _>(Serde);
    }

    #[test]
    fn the_bridge_compresses_as_the_derive_does() {
        let rows: Vec<(u64, String, f64)> = (0..500_u32)
            .map(|n| (u64::from(n * n), format!("host-{}", n % 9), f64::from(n % 40) / 4.0))
            .collect();
        let bytes = Adaptive::of(Serde).to_vec(&rows).unwrap();
        assert!(bytes.len().abs_diff(crate::data::batch_size(&rows)) < 8);
        assert!(20 * bytes.len() < gamecodec::serde::to_vec(&rows).unwrap().len());
    }
}
