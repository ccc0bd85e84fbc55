//! What a fingerprint covers of a game that earlier fields choose.
#![allow(dead_code, reason = "of most types only the shapes are used")]

use std::collections::BTreeMap;

use gamecodec::games::{Plain, len, list, range};
use gamecodec::{ErrorKind, GameCodec, Schema, file};

use crate::meanings::{assert_all_differ, assert_told_apart};

/// The schema of a struct with `n: u32` and then this field, where `K` is `$k`.
macro_rules! schema {
    ($k:literal, $($field:tt)*) => {{
        const K: u32 = $k;
        const TABLE: [u32; 2] = [1, K];
        const LIMITS: Limits = Limits { most: K };
        const SIZE: Size = if K == 4 { Size::Small } else { Size::Large };
        const SAME_AS_K: u32 = K;
        static STATIC: u32 = K;
        #[allow(non_upper_case_globals)]
        const lower: u32 = K;
        const fn k() -> u32 { K }
        mod inner { pub const K: u32 = $k; }
        #[derive(GameCodec)]
        #[game(extensible)]
        struct T { n: u32, $($field)* }
        impl T { const OWN: u32 = K; }
        Schema::of::<T>()
    }};
}

struct Limits {
    most: u32,
}

enum Size {
    Small = 4,
    Large = 100,
}

fn scaled<const N: u32>(n: u32) -> u32 {
    n * N
}

macro_rules! each_is_seen {
    ($({ $($field:tt)* })*) => {$(
        assert_told_apart(&[schema!(4, $($field)*), schema!(100, $($field)*)]);
        assert_eq!(schema!(4, $($field)*), schema!(4, $($field)*));
    )*};
}

#[test]
fn a_changed_constant_is_the_wrong_type() {
    #[derive(GameCodec, Debug, PartialEq)]
    struct Scaled<const K: u32> {
        n: u32,
        #[game(range = n * K..=n * K + 15)]
        value: u32,
    }
    let bytes = file::to_vec(&Scaled::<4> { n: 2, value: 9 }).unwrap();
    assert_eq!(file::from_slice::<Scaled<4>>(&bytes).unwrap(), Scaled { n: 2, value: 9 });
    assert_eq!(file::from_slice::<Scaled<100>>(&bytes).unwrap_err().kind(), ErrorKind::WrongType);
}

#[test]
fn a_constant_counts_in_every_attribute() {
    each_is_seen! {
        { #[game(range = n * K..)] a: u32 }
        { #[game(len = ..=(n * K) as usize)] a: Vec<u8> }
        { #[game(each(each(range = 0..=n + K)))] a: Vec<Vec<u32>> }
        { #[game(key(range = 0..=n + K))] a: BTreeMap<u32, u8> }
        { #[game(range = 0.0..=n, step = 1.0 / K as f64)] a: f32 }
        { #[game(range = 0.0..=K, step = n)] a: f32 }
        { #[game(range = 0.0..=k(), step = n)] a: f32 }
        { #[game(range = 0.0..=n, step = 0.5, golomb = K as u64)] a: f32 }
        { #[game(decimals = n.min(K))] a: f64 }
        { #[game(with = range(0..=n * K))] a: u32 }
        { #[game(with = range(0..=n), usually = K)] a: u32 }
        { #[game(usually = n * K)] a: u32 }
        { #[game(since = 1, default = n * K)] a: u32 }
        { #[game(since = 1, with = range(0..=n), default = K)] a: u32 }
    }
}

#[test]
fn a_constant_counts_however_it_is_written() {
    each_is_seen! {
        { #[game(range = 0..=n * Self::OWN)] a: u32 }
        { #[game(range = 0..=n * <Self>::OWN)] a: u32 }
        { #[game(range = 0..=n << inner::K)] a: u32 }
        { #[game(range = 0..=n * STATIC)] a: u32 }
        { #[game(range = 0..=n * lower)] a: u32 }
        { #[game(range = 0..=n * k())] a: u32 }
        { #[game(range = 0..=n.min(k()))] a: u32 }
        { #[game(range = 0..=K.min(n))] a: u32 }
        { #[game(range = 0..=TABLE[n as usize])] a: u32 }
        { #[game(range = 0..=n.min(LIMITS.most))] a: u32 }
        { #[game(range = 0..=n * SIZE as u32)] a: u32 }
        { #[game(range = 0..=scaled::<{ K }>(n))] a: u32 }
        { #[game(range = 0..=scaled::<SAME_AS_K>(n))] a: u32 }
        { #[game(range = 0..=n * size_of::<[u8; K as usize]>() as u32)] a: u32 }
        { #[game(range = 0..=if n > K { 1 } else { 2 })] a: u32 }
        { #[game(range = 0..=match n { 0 => K, other => other * 2 })] a: u32 }
        { #[game(range = 0..=n.checked_sub(1).map_or(0, |less: u32| less * K))] a: u32 }
    }

    #[derive(GameCodec)]
    struct Generic<const N: u32>(u32, #[game(range = 0..=scaled::<N>(_0))] u32);
    assert_told_apart(&[Schema::of::<Generic<4>>(), Schema::of::<Generic<100>>()]);
}

#[test]
fn a_rule_with_no_constant_keeps_its_fingerprint() {
    #[allow(clippy::upper_case_acronyms)]
    struct ID {
        at: u32,
    }
    type U = u32;
    for schema in [
        schema!(4, #[game(range = 0..=n * 4, usually = n)] a: u32),
        schema!(4, #[game(range = K..=n)] a: u32),
        schema!(4, #[game(range = 0..=n.min(u8::MAX.into()))] a: u32),
        schema!(4, #[game(range = 0..=2 * n as U)] a: u32),
        schema!(4, #[game(range = 0..=ID { at: n }.at * 2)] a: u32),
        schema!(4, #[game(range = 0..=Some(n).map_or(0, |m: U| -> U { m * 2 }))] a: u32),
        schema!(4, #[game(range = 0..={ let twice = |m: U| m * 2; twice(1) + twice(n) })] a: u32),
        schema!(4, #[game(range = 0..={ const LOCAL: u32 = 2; n * LOCAL })] a: u32),
        schema!(4, #[game(range = 0..=core::convert::identity::<U>(n).max(Default::default()))] a: u32),
        schema!(4, #[game(range = 0..=if matches!(n, 1 | 2) { 1 } else { n })] a: u32),
        schema!(4, #[game(usually = if n > 0 { Some(n) } else { None })] a: Option<u32>),
    ] {
        assert_eq!(schema, schema.without_meanings());
    }
}

#[test]
fn a_macro_may_supply_the_types_and_the_constants() {
    type U = u32;
    macro_rules! made {
        ($integer:ty, $alias:ty, $step:path, $value:literal) => {{
            const STEP: u32 = $value;
            #[derive(GameCodec)]
            struct T(u32, #[game(range = 0..=(_0 as $alias * $step).min(<$integer>::MAX))] u32);
            Schema::of::<T>()
        }};
    }
    assert_told_apart(&[made!(u32, U, STEP, 4), made!(u32, U, STEP, 100)]);
}

#[test]
fn the_type_around_a_dependent_game_counts() {
    assert_told_apart(&[
        schema!(4, #[game(range = 0.0..=n, step = 0.5)] a: f32),
        schema!(4, #[game(range = 0.0..=n, step = 0.5)] a: Option<f32>),
        schema!(4, #[game(range = 0.0..=n, step = 0.5)] a: [f32; 2]),
        schema!(4, #[game(range = 0.0..=n, step = 0.5)] a: Vec<f32>),
    ]);
    assert_told_apart(&[
        schema!(4, #[game(len = ..4, each(range = 0.0..=n, step = 0.5))] a: Vec<f32>),
        schema!(4, #[game(len = ..9, each(range = 0.0..=n, step = 0.5))] a: Vec<f32>),
    ]);
    assert_told_apart(&[
        schema!(4, #[game(with = list(Plain).with_len(len(..=n as usize)))] a: Vec<u8>),
        schema!(4, #[game(with = list(Plain).with_len(len(..=n as usize)))] a: Vec<i8>),
    ]);
    assert_all_differ(&[
        schema!(4, #[game(with = range(0..=n), usually = 1)] a: u32),
        schema!(4, #[game(with = range(0..=n), usually = 2)] a: u32),
    ]);
}
