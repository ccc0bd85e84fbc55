//! The bit-count lemmas of Karayel, *A Combinator Library for Prefix-Free Codes*, under their own names.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use gamecodec::games::{
    Dyadic, Gamma, MantissaExponent, SignedGamma, Unary, bounded, dependent, function, len, list, listed_set,
    prod, range, unary_list,
};
use gamecodec::{Codec, ErrorKind, Game};

/// `None` is the paper's infinity: the value is outside the domain.
#[track_caller]
fn bit_count<T>(game: impl Game<T>, value: &T) -> Option<usize> {
    Codec::of(game).bit_len(value).inspect_err(|error| assert_eq!(error.kind(), ErrorKind::OutOfDomain)).ok()
}

#[track_caller]
fn assert_at_most(count: Option<usize>, bound: f64) {
    assert!(count.unwrap() as f64 <= bound + 1e-9, "{count:?} is above {bound}");
}

fn log2(number: u128) -> f64 {
    (number as f64).log2()
}

fn floor_log2(number: u128) -> usize {
    number.ilog2() as usize
}

fn naturals() -> impl Iterator<Item = u128> {
    (0..300).chain((9..=100).flat_map(|place| [(1 << place) - 2, (1 << place) - 1, 1 << place, 3 << place]))
}

fn integers() -> impl Iterator<Item = i128> {
    naturals().flat_map(|natural| [natural as i128, -(natural as i128)])
}

fn lists() -> impl Iterator<Item = Vec<u32>> {
    let mut rng = Rng::with_seed(4);
    (0..60).map(move |length| (0..length).map(|_| rng.u32(..1000) >> rng.u32(..10)).collect())
}

fn sum_of_counts<'a>(items: impl IntoIterator<Item = &'a u32>) -> usize {
    items.into_iter().map(|item| bit_count(Gamma, item).unwrap()).sum()
}

#[test]
fn dependent_bit_count() {
    for (end, number) in (0..20_u32).flat_map(|end| (0..20).map(move |number| (end, number))) {
        let parts = bit_count(bounded(end), &number).map(|second| bit_count(Gamma, &end).unwrap() + second);
        assert_eq!(bit_count(dependent(Gamma, |&end| bounded(end)), &(end, number)), parts);
    }
}

#[test]
fn bounded_nat_bit_count() {
    for end in naturals() {
        let width = end.checked_sub(1).map(|last| last.checked_ilog2().map_or(0, |log| log as usize + 1));
        for number in [0, end / 2, end.saturating_sub(1), end, end + 1] {
            assert_eq!(bit_count(bounded(end), &number), width.filter(|_| number < end));
        }
    }
}

#[test]
fn unary_nat_bit_count() {
    (0..2000_usize).for_each(|number| assert_eq!(bit_count(Unary, &number), Some(number + 1)));
}

#[test]
fn elias_gamma_bit_count() {
    for number in naturals() {
        assert_eq!(
            bit_count(range(1..).coded(Gamma), &number),
            (number > 0).then(|| 2 * floor_log2(number) + 1)
        );
    }
}

#[test]
fn exp_golomb_bit_count_exact_and_est() {
    for number in naturals() {
        assert_eq!(bit_count(Gamma, &number), Some(2 * floor_log2(number + 1) + 1));
        for most in [number, number + 7] {
            assert_at_most(bit_count(Gamma, &number), 2.0 * log2(most + 1) + 1.0);
        }
    }
}

#[test]
fn int_bit_count_exact_and_est() {
    for integer in integers() {
        let (count, magnitude) = (bit_count(SignedGamma, &integer), integer.unsigned_abs());
        assert_eq!(count, Some(2 * floor_log2(2 * magnitude + 1) + 1));
        assert!(magnitude == 0 || count == Some(2 * floor_log2(magnitude) + 3));
        assert_at_most(count, 2.0 * log2(magnitude + 1) + 3.0);
        assert_at_most(count, 2.0 * log2(2 * magnitude + 1) + 1.0);
    }
}

#[test]
fn fixed_list_bit_count_and_list_bit_count() {
    for items in lists() {
        let of_seven = bit_count(list(Gamma).with_len(len(7..=7)), &items);
        assert_eq!(of_seven, (items.len() == 7).then(|| sum_of_counts(&items)));
        assert_eq!(bit_count(unary_list(Gamma), &items), Some(sum_of_counts(&items) + items.len() + 1));
    }
}

#[test]
fn fun_bit_count_exact_and_est() {
    for items in lists() {
        let map: BTreeMap<usize, u32> = items.iter().copied().enumerate().collect();
        let count = bit_count(function(0..items.len(), Gamma), &map);
        assert_eq!(count, Some(sum_of_counts(&items)));
        assert_at_most(count, items.len() as f64 * (2.0 * log2(1000) + 1.0));
        assert_eq!(bit_count(function(0..=items.len(), Gamma), &map), None);
    }
}

#[test]
fn set_bit_count_exact_and_est() {
    for items in lists() {
        let set = BTreeSet::from_iter(items.iter().copied());
        let count = bit_count(listed_set(Gamma), &set);
        assert_eq!(count, Some(sum_of_counts(&set) + set.len() + 1));
        assert_at_most(count, items.len() as f64 * (2.0 * log2(1000) + 2.0) + 1.0);
    }
}

#[test]
fn float_bit_count_1_and_2() {
    let magnitude = |integer: i64| u128::from(integer.unsigned_abs());
    for mantissa in integers().filter_map(|integer| i64::try_from(integer).ok()) {
        for exponent in [-1074, -64, -3, -1, 0, 1, 2, 971] {
            let float = Dyadic::new(mantissa, exponent).unwrap();
            let count = bit_count(MantissaExponent, &float);
            let lowest = log2(magnitude(float.mantissa()) + 1) + log2(magnitude(float.exponent()) + 1);
            assert_at_most(count, 6.0 + 2.0 * lowest);
            assert_at_most(
                count,
                6.0 + 2.0 * (log2(magnitude(mantissa) + 2) + log2(magnitude(exponent) + 1)),
            );
        }
    }
}

#[test]
fn float_bit_count_zero() {
    assert_eq!(bit_count(MantissaExponent, &0.0), Some(2));
}

#[test]
fn the_three_examples() {
    assert_eq!(bit_count(prod(Gamma, Gamma), &(0_u32, 1_u32)), Some(4));
    let map: BTreeMap<u32, u32> = (0..42).map(|key| (key, key * 7)).collect();
    assert_eq!(bit_count(function(0..42, bounded(314)), &map), Some(42 * 9));
    let with_its_bound = dependent(Gamma, |&end| function(0..42, bounded(end)));
    assert_eq!(bit_count(with_its_bound, &(314, map)), Some(17 + 42 * 9));
}
