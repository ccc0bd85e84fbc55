//! Numbers, lists and sets: no code is wasted, and nothing outside a domain has one.

use std::collections::{BTreeSet, HashSet};

use gamecodec::games::*;
use gamecodec::iso::Either;
use gamecodec::{Codec, ErrorKind, Limits};
use gamecodec_tests::assert_code_in;
use gamecodec_tests::laws::{check_game, count_values};

use crate::{code, decode_error, encode_error};

#[test]
fn the_halving_codes_are_complete_for_every_maximum() {
    for most in 0..70u8 {
        assert_eq!(count_values(bisect(0..=most)), usize::from(most) + 1);
        assert_eq!(count_values(range(0..=most).coded(Binary)), usize::from(most) + 1);
    }
    assert_eq!(count_values::<i8>(Binary), 256);
    check_game::<u64, _>(Binary);
    check_game::<i128, _>(Binary);
    check_game(bisect(i128::MIN..=i128::MAX));
    assert_code_in(Binary, u128::MAX, &"01".repeat(127).chars().chain(['0']).collect::<String>());
    assert_code_in(bisect(-3..=3i8), 3, "11");
}

#[test]
fn a_value_outside_the_domain_is_an_error() {
    assert_eq!(encode_error(bisect(0..=15u8), 99), ErrorKind::OutOfDomain);
    assert_eq!(encode_error(fixed_list(Plain, 2), vec![true]), ErrorKind::OutOfDomain);
    assert_eq!(encode_error(Void, ()), ErrorKind::OutOfDomain);
    assert_eq!(decode_error::<u8>(Void, "0101"), ErrorKind::Invalid);
    assert_eq!(encode_error(gap_set(Gamma), vec![4u8, 9, 4]), ErrorKind::OutOfDomain);
    assert_eq!(encode_error(gap_set(Gamma), vec![u128::MAX; 2]), ErrorKind::OutOfDomain);
    assert_eq!(encode_error(gap_multiset(Gamma), vec![-1]), ErrorKind::OutOfDomain);
    assert_eq!(encode_error(set_by_game(Plain), vec![0.5, 0.5]), ErrorKind::OutOfDomain);
    let past_the_type = code(cons_list(Gamma), &vec![200u8, 55]);
    assert_eq!(decode_error::<Vec<u8>>(gap_set(Gamma), &past_the_type), ErrorKind::Limit);
}

#[test]
fn lists_and_sets_keep_the_laws() {
    check_game::<Either<bool, u16>, _>(sum(Plain, Binary));
    check_game::<Vec<Option<u8>>, _>(cons_list(Plain));
    check_game::<Vec<bool>, _>(binary_list(Plain));
    check_game::<Vec<u16>, _>(gap_multiset(Binary));
    check_game::<BTreeSet<u32>, _>(gap_set(Gamma));
    check_game::<Vec<f32>, _>(set_by_game(Plain));
    check_game::<Vec<Vec<u8>>, _>(multiset_by_game(set_by_game(Binary)));
    assert_eq!(count_values::<Vec<u8>>(set_by_game(bisect(0..7))), 128);
    assert_eq!(count_values::<HashSet<u8>>(set_by_game(range(0..5))), 32);
    assert_code_in(multiset_by_game(Plain), vec![true, true, false, false], "01 01 00 0 1");
}

#[test]
fn long_lists_do_not_recurse_and_meet_the_memory_limit_on_both_sides() {
    fn check(game: impl gamecodec::Game<Vec<u32>> + Copy, items: &Vec<u32>) {
        let bytes = Codec::of(game).to_vec(items).unwrap();
        let mut back: Vec<u32> = Codec::of(game).from_slice(&bytes).unwrap();
        back.sort_unstable();
        assert!(back == *items);
        let within =
            |memory| Codec::of(game).with_limits(Limits::new().with_memory(memory).with_memory_per_byte(0));
        let (exact, short) = (within(4 * items.len() as u64), within(4 * items.len() as u64 - 1));
        assert!(exact.to_vec(items).is_ok() && exact.from_slice::<Vec<u32>>(&bytes).is_ok());
        assert_eq!(short.to_vec(items).unwrap_err().kind(), ErrorKind::Limit);
        assert_eq!(short.from_slice::<Vec<u32>>(&bytes).unwrap_err().kind(), ErrorKind::Limit);
    }
    let items: Vec<u32> = (0..20_000).map(|index| 3 * index).collect();
    check(cons_list(Plain), &items);
    check(gap_set(Binary), &items);
    check(set_by_game(Plain), &items);
}
