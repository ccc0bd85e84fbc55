//! Ordering, enumeration and removal.

use gamecodec::games::*;
use gamecodec::{Codec, ErrorKind, Game, Limits, Result};
use gamecodec_tests::laws::{check_game, count_values};
use gamecodec_tests::{assert_code_in, bad_games};

use crate::{code, decode_error, encode_error};

#[test]
fn yes_comes_before_no() {
    let codec = Codec::of(Binary);
    let mut numbers: Vec<u8> = (0..200).map(|index| (index * 7 % 50) as u8).collect();
    let mut expected = numbers.clone();
    expected.sort_by_key(|number| std::cmp::Reverse(code(Binary, number)));
    codec.sort(&mut numbers).unwrap();
    assert_eq!(numbers, expected);
    assert!(numbers.is_sorted_by(|a, b| codec.compare(a, b).unwrap().is_le()));
    assert!(codec.compare(&3u8, &2).unwrap().is_lt() && codec.compare(&3u8, &3).unwrap().is_eq());
}

#[test]
fn long_codes_are_compared_to_their_ends() {
    let mut numbers = [70, 200, 62, 3, 64, 63, 70u8];
    Codec::of(Unary).sort(&mut numbers).unwrap();
    assert_eq!(numbers, [3, 62, 63, 64, 70, 70, 200]);
}

#[test]
fn a_failed_sort_moves_nothing() {
    let mut numbers = [1, 2, 9u8];
    assert!(Codec::of(bisect(0..4)).sort(&mut numbers).is_err());
    assert_eq!(numbers, [1, 2, 9]);
}

#[test]
fn values_come_shortest_code_first() {
    let first: Result<Vec<u32>> = Codec::of(Binary).enumerate(1000).take(7).collect();
    assert_eq!(first.unwrap(), [0, 1, 2, 3, 5, 4, 6]);
    let with_gaps: Result<Vec<u8>> = Codec::of(bounded(3u8)).enumerate(1000).collect();
    assert_eq!(with_gaps.unwrap(), [2, 1, 0]);
}

#[test]
fn an_enumeration_says_what_it_could_not_reach() {
    let barren = Codec::of(bad_games::naturals());
    let errors: Vec<_> = barren.enumerate(1000).map(|value| value.unwrap_err().to_string()).collect();
    assert!(matches!(&errors[..], [only] if only.contains("used all its steps")), "{errors:?}");

    let small = Codec::of(cons_list(Plain)).with_limits(Limits::new().with_memory(1));
    let lists: Vec<_> =
        small.enumerate::<Vec<()>>(1000).map(|list| list.map_err(|error| error.kind())).collect();
    assert_eq!(lists, [Ok(vec![]), Ok(vec![()]), Err(ErrorKind::Limit)]);
}

#[test]
fn removal_leaves_a_proper_game_of_the_right_values() {
    let game = range(0..=12u8).coded(Binary);
    let mut order: Vec<u8> = (0..=12).collect();
    Codec::of(game).sort(&mut order).unwrap();
    for (rank, &bound) in order.iter().enumerate() {
        let others = [&order[..rank], &order[rank + 1..]].concat();
        let cases = [
            (after(game, bound), &order[rank + 1..]),
            (starting_at(game, bound), &order[rank..]),
            (without(game, bound), &others[..]),
        ];
        for (rest, kept) in cases {
            assert_eq!(rest.is_empty().unwrap(), kept.is_empty());
            let with_codes = order.iter().filter(|value| Codec::of(rest).bit_len(*value).is_ok());
            assert!(with_codes.eq(kept));
            assert!(kept.is_sorted_by(|a, b| Codec::of(rest).compare(a, b).unwrap().is_lt()));
            if !kept.is_empty() {
                assert_eq!(count_values(rest), kept.len());
            }
        }
    }
    check_game(after(Plain, String::from("middle")));
    assert_code_in(without(Plain, true), false, "");
}

#[test]
fn a_set_is_a_list_of_removals() {
    let members = vec![0u32, 1, 3, 2, 30];
    let mut expected = format!("0{}", code(Binary, &members[0]));
    for pair in members.windows(2) {
        expected += &format!("0{}", code(after(Binary, pair[0]), &pair[1]));
    }
    assert_code_in(set_by_game(Binary), members, &(expected + "1"));
}

#[test]
fn a_removal_with_nothing_left_fails_on_both_sides() {
    fn check(game: impl Game<u8> + Copy) {
        assert_eq!(encode_error(game, 0), ErrorKind::OutOfDomain);
        assert_eq!(decode_error::<u8>(game, "00000000"), ErrorKind::Invalid);
    }
    check(after(bisect(0..4), 0));
    check(without(single(0), 0));
    check(starting_at(bisect(0..4), 9));
}
