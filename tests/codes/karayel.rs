//! Functions, listed sets and floats: what the vectors leave out.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use fastrand::Rng;
use gamecodec::games::{
    Dyadic, Gamma, MantissaExponent, Plain, SignedGamma, bounded, function, listed_set, prod, range,
    unary_list,
};
use gamecodec::{Codec, ErrorKind, Game, GameCodec, Limits, Shape};
use gamecodec_tests::laws::{check_game, count_values};
use gamecodec_tests::{assert_code, assert_code_in, spell};

use crate::refusal;

#[test]
fn a_function_is_proper_in_any_map() {
    assert_code_in(function(['b', 'a'], Gamma), HashMap::from([('a', 0_u8), ('b', 1)]), "010 1");
    assert_eq!(count_values::<BTreeMap<u8, u8>>(function([7, 2, 4], range(0..3))), 27);
    check_game::<BTreeMap<u8, Vec<bool>>, _>(function(0..5, unary_list(Plain)));
}

#[test]
fn a_function_names_the_key_at_fault() {
    let message = |domain: &[u8]| {
        let map = BTreeMap::from([(1, true), (2, false)]);
        Codec::of(function(domain.to_vec(), Plain)).to_vec(&map).unwrap_err().to_string()
    };
    assert_eq!(message(&[1]), "the key 2 is outside the function's domain");
    assert_eq!(message(&[3, 2, 1]), "the key 3 is missing");
    assert_eq!(message(&[2, 1, 2]), "the function's domain repeats 2");
    assert_eq!(refusal::<BTreeMap<u8, bool>>(function([1, 1], Plain), "00"), ErrorKind::Invalid);
}

#[test]
fn the_order_of_a_function_s_domain_is_in_its_shape() {
    let shape = |domain: [u8; 2]| Shape::of_game::<BTreeMap<u8, bool>>(&function(domain, Plain));
    assert_ne!(shape([1, 2]), shape([2, 1]));
}

#[test]
fn a_listed_set_has_one_code_in_any_container() {
    assert_code_in(listed_set(Gamma), HashSet::from([0_u32, 3, 1]), "0001 00100 010 1");
    assert_code_in(listed_set(Gamma), vec![0_u32, 1, 3], "0001 00100 010 1");
    assert_code_in(listed_set(listed_set(Plain)), vec![vec![], vec![true]], "001 011 1");
    for unsorted in ["001 11 01", "001 01 01"] {
        assert_eq!(refusal::<BTreeSet<u8>>(listed_set(bounded(4)), unsorted), ErrorKind::Invalid);
    }
    let error = Codec::of(listed_set(Gamma)).to_vec(&vec![3_u8, 1, 3]).unwrap_err();
    assert_eq!(error.to_string(), "element 0 is repeated in a set, at 2");
}

#[test]
fn a_listed_set_orders_codes_longer_than_a_word() {
    let set: BTreeSet<u128> = (0..128).map(|place| 1 << place).collect();
    let codec = Codec::of(listed_set(Gamma));
    let mut codes: Vec<_> =
        set.iter().map(|member| spell(&Codec::of(Gamma).to_bits(member).unwrap())).collect();
    codes.sort();
    assert_code_in(listed_set(Gamma), set.clone(), &format!("{}1{}", "0".repeat(128), codes.concat()));

    let bytes = codec.to_vec(&set).unwrap();
    for (memory, fits) in [(2048, true), (2047, false)] {
        let codec = codec.with_limits(Limits::new().with_memory(memory).with_memory_per_byte(0));
        assert_eq!((codec.to_vec(&set).is_ok(), codec.from_slice::<Vec<u128>>(&bytes).is_ok()), (fits, fits));
    }
}

#[test]
fn every_finite_float_keeps_its_bits() {
    let (codec, mut rng) = (Codec::of(MantissaExponent), Rng::with_seed(2));
    for _ in 0..4000 {
        // The shifts make subnormals and short mantissas common.
        let bits = (rng.u64(..) >> (rng.u32(..4) * 11) << rng.u32(..50)) ^ u64::from(rng.bool()) << 63;
        let (wide, narrow) = (f64::from_bits(bits), f32::from_bits((bits >> 32) as u32));
        if wide.is_finite() && wide != 0.0 {
            assert_eq!(codec.from_slice::<f64>(&codec.to_vec(&wide).unwrap()).unwrap().to_bits(), bits);
            assert!(codec.bit_len(&wide).ok() <= <MantissaExponent as Game<f64>>::MAX_BITS);
        }
        if narrow.is_finite() && narrow != 0.0 {
            assert_eq!(codec.from_slice::<f32>(&codec.to_vec(&narrow).unwrap()).unwrap(), narrow);
            assert!(codec.bit_len(&narrow).ok() <= <MantissaExponent as Game<f32>>::MAX_BITS);
        }
    }
}

#[test]
fn a_float_that_is_no_fraction_is_refused() {
    for float in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, -0.0] {
        assert_eq!(Codec::of(MantissaExponent).to_vec(&float).unwrap_err().kind(), ErrorKind::OutOfDomain);
    }
    assert_eq!(Dyadic::new(2, i64::MAX), None);
}

#[test]
fn a_pair_that_is_no_float_is_invalid() {
    let code = |pair: (i64, i64)| spell(&Codec::of(prod(SignedGamma, SignedGamma)).to_bits(&pair).unwrap());
    for not_lowest in [(2, 0), (0, 1), (i64::MIN, i64::MAX)] {
        assert_eq!(refusal::<Dyadic>(MantissaExponent, &code(not_lowest)), ErrorKind::Invalid);
    }
    for inexact in
        [(1, 1024), (3, 1023), (3, -1075), ((1 << 53) + 1, 0), (1, i64::MAX), (1, i64::MIN), (1, 1 << 40)]
    {
        assert_eq!(refusal::<f64>(MantissaExponent, &code(inexact)), ErrorKind::Invalid);
    }
    for inexact in [(1, 128), (1, -150), ((1 << 24) + 1, 0)] {
        assert_eq!(refusal::<f32>(MantissaExponent, &code(inexact)), ErrorKind::Invalid);
    }
}

#[test]
fn the_games_serve_in_a_derived_type() {
    #[derive(GameCodec, Debug, PartialEq)]
    struct Sketch {
        #[game(with = bounded(5))]
        seed: u8,
        #[game(with = function(0..2, MantissaExponent))]
        weights: BTreeMap<u8, f32>,
        #[game(with = listed_set(SignedGamma))]
        seen: Vec<i32>,
    }
    let sketch = Sketch { seed: 1, weights: [(0, 0.5), (1, 0.0)].into(), seen: vec![-1, 1] };
    assert_code(sketch, "001 010011 11 001 010 011");
}
