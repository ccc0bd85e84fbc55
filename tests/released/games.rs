//! The games that are named by hand.

use std::collections::BTreeMap;

use gamecodec::delta::Baseline;
use gamecodec::games::*;
use gamecodec::naturals::Tree;
use gamecodec::prefix::CodeTable;
use gamecodec::{iso, iso::Either};

use crate::pin::games;

#[test]
fn numbers() {
    games! { "number-games.txt":
        "range": range(3..=13u8) => 6u8;
        "coded range": range(3..=1300u16).coded(Delta) => 60u16;
        "bounded": bounded(314u32) => 42u32;
        "bisect": bisect(3..=13u8) => 6u8;
        "Fixed": Fixed => -42i32;
        "Gamma": Gamma => 42u32;
        "SignedGamma": SignedGamma => -42i32;
        "Delta": Delta => 42u32;
        "Omega": Omega => 42u32;
        "Fibonacci": Fibonacci => 42u32;
        "Unary": Unary => 42u32;
        "Binary": Binary => 42u32;
        "golomb": golomb(10) => 42u32;
        "rice": rice(4) => 42u32;
        "exp_golomb": exp_golomb(4) => 42u32;
        "len": len(2..=9) => 4usize;
        "AnyLen": AnyLen => 4usize;
        "weighted": weighted([1, 90, 1, 8]) => 3usize;
        "Parentheses": Parentheses => 42u32;
        "Parentheses of a tree": Parentheses => gamecodec::Codec::of(Parentheses).from_slice::<Tree>(&[0x2c]).unwrap();
        "SelfDelimiting": SelfDelimiting => 42u32;
        "MantissaExponent": MantissaExponent => Dyadic::new(12, -4).unwrap();
        "MantissaExponent of f32": MantissaExponent => 6.0f32;
        "MantissaExponent of f64": MantissaExponent => -0.75f64;
        "stepped": stepped::<f32>(-1.0..=1.0, 0.01) => 0.25f32;
        "decimals": decimals::<f64>(2) => 19.99f64;
        "radians": radians::<8>() => 1.0f32;
        "signed degrees": degrees::<8>().signed() => -45.0f64;
        "unit_vector of 2": unit_vector::<10>() => [0.6f64, -0.8];
        "unit_vector of 3": unit_vector::<10>() => [0.6f32, 0.0, -0.8];
        "quaternion": quaternion::<10>() => [0.0f32, 0.6, 0.0, 0.8];
    }
}

#[test]
#[cfg(feature = "num-bigint")]
fn unbounded_numbers() {
    let number = num_bigint::BigUint::from(3u8).pow(100);
    games! { "unbounded-games.txt":
        "unbounded Gamma": Gamma => number;
        "unbounded Delta": Delta => number;
        "unbounded Omega": Omega => number;
        "unbounded Parentheses": Parentheses => number;
        "unbounded SelfDelimiting": SelfDelimiting => number;
    }
}

#[test]
fn collections() {
    let (bytes, text) = (vec![1u8, 3, 4], String::from("cab"));
    games! { "collection-games.txt":
        "Text": Text => text;
        "Text with len": Text.with_len(len(1..=8)) => text;
        "ascii": ascii() => text;
        "ascii char": ascii() => 'c';
        "alphabet": alphabet("a-f") => text;
        "alphabet char": alphabet("a-f") => 'c';
        "one_of": one_of(&["bus", "cab", "tram"]) => text;
        "array": array(Gamma) => [1u8, 3];
        "list": list(Gamma) => bytes;
        "list with len": list(Gamma).with_len(len(1..=8)) => bytes;
        "unary_list": unary_list(Gamma) => bytes;
        "gamma_list": gamma_list(Gamma) => bytes;
        "binary_list": binary_list(Gamma) => bytes;
        "fixed_list": fixed_list(Gamma, 3) => bytes;
        "cons_list": cons_list(Gamma) => bytes;
        "sorted": sorted(Gamma) => bytes;
        "set": set(range(0..64u8)) => bytes;
        "multiset": multiset(Gamma) => bytes;
        "set_by_game": set_by_game(Gamma) => bytes;
        "multiset_by_game": multiset_by_game(Gamma) => bytes;
        "listed_set": listed_set(bounded(8u8)) => bytes;
        "gap_set": gap_set(Unary) => bytes;
        "gap_multiset": gap_multiset(Unary) => bytes;
        "map": map(Gamma, Plain) => BTreeMap::from([(3u8, true), (1, false)]);
        "function": function(["music", "effects"], Gamma) => BTreeMap::from([("effects", 15u8), ("music", 1)]);
    }
}

#[test]
fn combinators() {
    let letters = || huffman([('a', 90), ('b', 8), ('c', 1), ('d', 1)]).unwrap();
    games! { "combinators.txt":
        "single": single(7u8) => 7u8;
        "split": split(iso::boolean(), single(()), single(())) => true;
        "cast": cast(Gamma, iso::new(|byte: u8| u16::from(byte), |wide: u16| wide as u8)) => 7u8;
        "prod": prod(Gamma, Unary) => (7u8, 2u8);
        "sum": sum(Gamma, Unary) => Either::<u8, u8>::Right(2);
        "dependent": dependent(range(0..=7u8), |&most: &u8| range(0..=most)) => (5u8, 2u8);
        "interleave": interleave(Gamma, Unary) => (7u8, 2u8);
        "optional": optional(Gamma) => Some(7u8);
        "pointer": pointer(Gamma) => Box::new(7u8);
        "boxed": boxed::<u8>(Gamma) => 7u8;
        "lazy": lazy(|| Gamma) => 7u8;
        "recursive": recursive(|less| split(iso::successor(), single(()), less)) => 3u32;
        "usually": usually(|| 3u8, Gamma) => 7u8;
        "validated": validated(Gamma, |number: &u8| *number > 0) => 7u8;
        "filter": filter(Gamma, |number: &u8| *number > 0) => 7u8;
        "filter_finite": filter_finite(range(0..8u8), |number| number % 2 == 0, 1000).unwrap() => 4u8;
        "filter_infinite": filter_infinite(Gamma, |number: &u32| number.is_multiple_of(3), 1000) => 9u32;
        "after": after(Unary, 4u8) => 7u8;
        "starting_at": starting_at(Unary, 4u8) => 7u8;
        "without": without(Unary, 4u8) => 7u8;
        "huffman": letters() => 'c';
        "adaptive huffman": letters().adaptive() => vec!['c', 'c', 'a', 'd'];
        "code table": CodeTable::new([('a', "0"), ('b', "10"), ('c', "11")]).unwrap().into_game().unwrap() => 'b';
        "Baseline<u32>": Baseline::new(&10u32).unwrap() => 12u32;
        "Baseline<String>": Baseline::new(&String::from("lobby")).unwrap() => String::from("hobby");
    }
}
