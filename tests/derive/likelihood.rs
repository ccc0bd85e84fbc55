//! `weight` and `usually`.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};
use std::fmt::Debug;

use fastrand::Rng;
use gamecodec::games::{Gamma, Plain, range, usually, weighted};
use gamecodec::{Codec, ErrorKind, Game, GameCodec, Limits};
use gamecodec_tests::{assert_code, assert_code_in, laws, spell};

use crate::{assert_field, assert_refused, count_field, round_trip, wrapper};

#[test]
fn weights_give_a_canonical_huffman_code() {
    const OFTEN: u32 = 90;
    #[derive(GameCodec, Debug, PartialEq)]
    enum Event {
        Join(bool),
        #[game(weight = OFTEN)]
        Move(u8),
        Leave,
        #[game(weight = 8)]
        Fire,
    }
    assert_code(Event::Move(3), "0 00000011");
    assert_code(Event::Fire, "10");
    assert_code(Event::Join(true), "110 1");
    assert_code(Event::Leave, "111");
    assert_code_in(weighted([1, 90, 1, 8]), 2, "111");
    assert_eq!((Event::MAX_BITS, laws::count_values::<Event>(Plain)), (Some(9), 2 + 256 + 2));
    laws::check::<Event>();
}

#[test]
fn equal_weights_are_truncated_binary() {
    fn check<const N: usize>() {
        for index in 0..N {
            assert_eq!(
                Codec::of(weighted([7; N])).to_bits(&index).unwrap(),
                Codec::of(range(0..N)).to_bits(&index).unwrap()
            );
        }
        laws::check_game(weighted([7; N]));
    }
    [check::<1>, check::<2>, check::<3>, check::<5>, check::<6>, check::<100>]
        .iter()
        .for_each(|check| check());
}

#[test]
fn weights_give_the_least_mean_length() {
    let mut rng = Rng::with_seed(8);
    for _ in 0..50 {
        let weights: [u32; 40] = std::array::from_fn(|_| 1 + (rng.u32(..) >> rng.u32(6..32)));
        let (mut trees, mut least) = (BinaryHeap::from(weights.map(|weight| Reverse(u64::from(weight)))), 0);
        while let (Some(Reverse(first)), Some(Reverse(second))) = (trees.pop(), trees.pop()) {
            least += first + second;
            trees.push(Reverse(first + second));
        }
        let cost = |index: usize| {
            u64::from(weights[index]) * Codec::of(weighted(weights)).bit_len(&index).unwrap() as u64
        };
        assert_eq!((0..40).map(cost).sum::<u64>(), least);
        assert_eq!(laws::count_values(weighted(weights)), 40);
    }
}

#[test]
fn the_most_lopsided_weights_fit() {
    let mut weights = [1; 45];
    for index in 3..45 {
        weights[index] = weights[..index - 1].iter().sum::<u32>() + 1;
    }
    assert_eq!(Codec::of(weighted(weights)).bit_len(&1).unwrap(), 44);
    assert_eq!(laws::count_values(weighted(weights)), 45);
    laws::check_game(weighted(weights));
}

#[test]
fn the_usual_value_takes_one_bit_and_its_neighbour_one_fewer() {
    assert_field!(#[game(usually = 2, range = 0..4)] u8 { 2 => "0", 0 => "1 00", 1 => "1 01", 3 => "1 1" });
    assert_field!(#[game(usually = 0, gamma)] u32 { 0 => "0", 1 => "1 10", 4 => "1 0101" });
    assert_field!(#[game(usually = true)] bool { true => "0", false => "1" });
    assert_field!(#[game(usually = None)] Option<u8> { None => "0", Some(1) => "1 00000001" });
    assert_field!(#[game(usually = vec![])] Vec<bool> { vec![] => "0", vec![true] => "1 1 1", vec![true; 2] => "1 0100 11" });
    assert_field!(#[game(usually = "a")] String { "a".into() => "0", "`".into() => "1 101 0 110000", "".into() => "1 100" });
    assert_field!(#[game(usually = "b", one_of = ["a", "b", "c"])] &'static str { "b" => "0", "a" => "1 0", "c" => "1 1" });
    assert_field!(#[game(usually = [1; 200], fixed)] [u8; 200] { [1; 200] => "0" });
    assert_refused!(#[game(usually = 2, range = 0..4)] u8 { 4 => ": 4 is outside 0..=3" });
}

#[test]
fn usually_wastes_no_code() {
    assert_eq!(
        count_field!(
            #[game(usually = 100, range = 0..=100)]
            u8
        ),
        101
    );
    assert_eq!(
        count_field!(
            #[game(usually = (true, 7))]
            (bool, u8)
        ),
        512
    );
    assert_eq!(
        count_field!(
            #[game(usually = "ab", alphabet = "a-c", len = 0..=3)]
            String
        ),
        40
    );
    assert_eq!(count_field!(#[game(usually = [2].into(), range = 0..5)] BTreeSet<u8>), 32);
}

/// Checks the bits of `values` against the definition, applied to their plain codes.
fn assert_pruned<T: Clone + Debug + PartialEq>(game: impl Game<T>, values: &[T]) {
    let plain = |value: &T| spell(&Codec::of(&game).to_bits(value).unwrap());
    for usual in values {
        let stem = &plain(usual)[..plain(usual).len() - 1];
        for value in values {
            let expected = match plain(value).strip_prefix(stem) {
                _ if value == usual => "0".to_owned(),
                Some(rest) => format!("1{stem}{}", &rest[1..]),
                None => format!("1{}", plain(value)),
            };
            assert_code_in(usually(|| usual.clone(), &game), value.clone(), &expected);
        }
        laws::check_game(usually(|| usual.clone(), &game));
    }
}

#[test]
fn long_codes_are_pruned_like_short_ones() {
    assert_pruned(Plain, &[0, 1, 1 << 49, (1 << 49) + 1, 1 << 50, (1 << 50) + 1, u64::MAX - 1, u64::MAX]);
    assert_pruned(Gamma, &[0, 1, 1 << 40, u64::MAX]);
    assert_pruned(Plain, &[(u64::MAX, None), (u64::MAX, Some(u128::MAX)), (7, None), (7, Some(u128::MAX))]);
    assert_pruned(Plain, &["b", "c", "é"].map(|last| "long enough for several words ".repeat(9) + last));
}

#[test]
fn a_value_is_usual_by_its_code() {
    wrapper!(Exact(usually = 0.0): f32);
    wrapper!(Rounded(usually = 0.0, range = -1.0..=1.0, step = 0.1): f32);
    assert_eq!(round_trip(&Exact(-0.0)).0.to_bits(), (-0_f32).to_bits());
    assert_eq!(gamecodec::bit_len(&Rounded(0.01)).unwrap(), 1);
}

#[test]
fn the_usual_value_may_be_an_earlier_field_or_have_no_rival() {
    #[derive(GameCodec, Debug, PartialEq)]
    struct Health {
        #[game(range = 0..4)]
        max: u8,
        #[game(range = 0..=max, usually = max)]
        now: u8,
        #[game(range = 0..=max, usually = 2)]
        shield: u8,
    }
    assert_code(Health { max: 3, now: 3, shield: 2 }, "11 0 0");
    assert_code(Health { max: 1, now: 1, shield: 1 }, "01 0 1");
    assert_code(Health { max: 0, now: 0, shield: 0 }, "00");
    assert_eq!(laws::count_values::<Health>(Plain), 1 + 4 + 9 + 16);
}

#[test]
fn usually_works_on_a_recursive_type_in_linear_time() {
    #[derive(GameCodec, Debug, PartialEq)]
    struct Chain(#[game(usually = None)] Option<Box<Chain>>);
    let chain = |depth: usize| (0..depth).fold(Chain(None), |next, _| Chain(Some(next.into())));
    assert_code(chain(200), &("1".repeat(200) + "0"));
    assert_eq!(gamecodec::from_slice::<Chain>(&[0xff; 999]).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(gamecodec::to_vec(&chain(300)).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn the_usual_value_counts_against_the_memory_limit() {
    wrapper!(Page(usually = vec![0; 1000]): Vec<u8>);
    let strict = Codec::new().with_limits(Limits::new().with_memory(5000).with_memory_per_byte(0));
    for (count, fits) in [(4, true), (5, false)] {
        let pages = vec![Page(vec![0; 1000]); count];
        assert_eq!(strict.to_vec(&pages).is_ok(), fits);
        assert_eq!(strict.from_slice::<Vec<Page>>(&gamecodec::to_vec(&pages).unwrap()).is_ok(), fits);
    }
}
