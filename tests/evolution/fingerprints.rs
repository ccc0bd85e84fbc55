//! Which types have one fingerprint, and which are compatible.
#![allow(dead_code, reason = "only the types' shapes are used")]

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use gamecodec::{Fingerprint, GameCodec, Schema, from_slice, to_vec};

use crate::versions::{v1, v2, v3};

/// The schema of the last of some types, which is called `T`.
macro_rules! schema {
    ($($item:item)*) => {{
        $(#[derive(GameCodec)] $item)*
        Schema::of::<T>()
    }};
}

#[test]
fn names_of_types_and_containers_do_not_count() {
    let same = |a: Schema, b: Schema| assert_eq!(a, b);
    same(
        schema!(
            struct P(u8);
            struct T {
                a: P,
                b: P,
            }
        ),
        schema!(
            struct Q(u8);
            struct R(u8);
            struct T {
                a: Q,
                b: Box<R>,
            }
        ),
    );
    same(
        schema!(
            struct T(Vec<T>);
        ),
        schema!(
            struct Other(Vec<T>);
            struct T(Vec<Other>);
        ),
    );
    same(
        schema!(
            struct T {
                a: u8,
            }
        ),
        schema!(
            struct T {
                a: u8,
                #[game(skip)]
                cache: u32,
            }
        ),
    );
    same(
        schema!(
            enum T {
                #[game(tag = 0)]
                A,
                #[game(tag = 1)]
                B(u8),
            }
        ),
        schema!(
            enum T {
                #[game(tag = 1)]
                B(u8),
                #[game(tag = 0)]
                A,
            }
        ),
    );
    same(Schema::of::<HashMap<String, usize>>(), Schema::of::<BTreeMap<Box<str>, u64>>());
    same(Schema::of::<[&str]>(), Schema::of::<Vec<String>>());
}

#[test]
fn whatever_changes_the_meaning_of_bits_does() {
    let all = [
        schema!(
            struct T {
                x: u8,
                y: u8,
            }
        ),
        schema!(
            struct T {
                y: u8,
                x: u8,
            }
        ),
        schema!(
            struct T {
                x: u8,
                y: i8,
            }
        ),
        schema!(
            struct T {
                x: u8,
                y: u16,
            }
        ),
        schema!(
            struct T {
                x: u8,
                #[game(gamma)]
                y: u8,
            }
        ),
        schema!(
            struct T {
                x: u8,
                #[game(rice = 2)]
                y: u8,
            }
        ),
        schema!(
            struct T {
                x: u8,
                #[game(rice = 3)]
                y: u8,
            }
        ),
        schema!(
            struct T {
                x: u8,
                #[game(range = 0..=7)]
                y: u8,
            }
        ),
        schema!(
            struct T {
                x: u8,
                #[game(range = 1..=8)]
                y: u8,
            }
        ),
        schema!(
            struct T {
                x: u8,
                #[game(range = 0..=x)]
                y: u8,
            }
        ),
        schema!(
            struct T {
                x: u8,
                #[game(range = x..)]
                y: u8,
            }
        ),
        schema!(
            struct T {
                x: u8,
                #[game(usually = 0)]
                y: u8,
            }
        ),
        schema!(
            struct T {
                x: u8,
                #[game(usually = 1)]
                y: u8,
            }
        ),
        schema!(
            #[game(extensible)]
            struct T {
                x: u8,
                y: u8,
            }
        ),
        schema!(
            struct T(#[game(range = 0.0..=1.0, step = 0.1)] f32);
        ),
        schema!(
            struct T(#[game(range = 0.0..=2.0, step = 0.2)] f32);
        ),
        schema!(
            struct T(#[game(alphabet = "ab")] String);
        ),
        schema!(
            struct T(#[game(alphabet = "ba")] String);
        ),
        schema!(
            struct T(#[game(one_of = ["a", "b"])] String);
        ),
        schema!(
            struct T(#[game(one_of = ["a", "c"])] String);
        ),
        schema!(
            struct T(Vec<u8>);
        ),
        schema!(
            struct T(#[game(len = ..9)] Vec<u8>);
        ),
        schema!(
            struct T(#[game(set)] Vec<u8>);
        ),
        schema!(
            struct T(#[game(sorted)] Vec<u8>);
        ),
        schema!(
            struct T(Vec<T>);
        ),
        schema!(
            struct U(Vec<U>, bool);
            struct T(Vec<U>, u8);
        ),
        schema!(
            struct U(Vec<T>, bool);
            struct T(Vec<U>, u8);
        ),
        schema!(
            enum T {
                A,
                B,
                C,
            }
        ),
        schema!(
            enum T {
                B,
                A,
                C,
            }
        ),
        schema!(
            enum T {
                A,
                B,
                #[game(weight = 9)]
                C,
            }
        ),
        schema!(
            #[game(extensible)]
            enum T {
                A,
                B,
                C,
            }
        ),
        schema!(
            #[game(extensible)]
            enum T {
                A,
                B,
                #[game(weight = 9)]
                C,
            }
        ),
        schema!(
            enum T {
                #[game(tag = 0)]
                A,
                B,
                C,
            }
        ),
        schema!(
            enum T {
                #[game(tag = 1)]
                A,
                B,
                C,
            }
        ),
        schema!(
            #[game(extensible)]
            enum T {
                #[game(tag = 0)]
                A,
                B,
                C,
            }
        ),
    ];
    assert_eq!(all.iter().map(Schema::fingerprint).collect::<HashSet<_>>().len(), all.len());
    for (index, first) in all.iter().enumerate() {
        for (later, second) in all.iter().enumerate().skip(index + 1) {
            assert!(!first.is_compatible_with(second), "{index} and {later}");
        }
    }
}

#[test]
fn additions_change_the_fingerprint_and_stay_compatible() {
    fn nested<E: GameCodec>() -> Schema {
        from_slice(&to_vec(&Schema::of::<(u8, BTreeMap<u8, Vec<E>>)>()).unwrap()).unwrap()
    }
    let all = [nested::<v1::Event>(), nested::<v2::Event>(), nested::<v3::Event>()];
    assert_eq!(all.iter().map(Schema::fingerprint).collect::<BTreeSet<_>>().len(), 3);
    assert!(all.iter().all(|ours| all.iter().all(|theirs| ours.is_compatible_with(theirs))));
    assert!(!all[0].is_compatible_with(&Schema::of::<(i8, BTreeMap<u8, Vec<v1::Event>>)>()));
}

#[test]
fn additions_that_clash_are_not() {
    let released = schema!(
        #[game(extensible)]
        struct T {
            #[game(since = 1)]
            a: u8,
        }
    );
    for clash in [
        schema!(
            #[game(extensible)]
            struct T {
                #[game(since = 1)]
                a: u16,
            }
        ),
        schema!(
            #[game(extensible)]
            struct T {
                #[game(since = 1)]
                b: u8,
            }
        ),
        schema!(
            #[game(extensible)]
            struct T {
                #[game(since = 1, default = 1)]
                a: u8,
            }
        ),
        schema!(
            #[game(extensible)]
            struct T {
                #[game(since = 2)]
                a: u8,
            }
        ),
        schema!(
            #[game(extensible)]
            struct T {
                a: u8,
            }
        ),
    ] {
        assert!(!released.is_compatible_with(&clash) && !clash.is_compatible_with(&released), "{clash:?}");
    }
    assert!(released.is_compatible_with(&schema!(
        #[game(extensible)]
        struct T {
            #[game(since = 2)]
            b: u8,
        }
    )));
}

#[test]
fn types_that_were_alike_may_grow_apart() {
    let before = schema!(
        #[game(extensible)]
        struct P {}
        struct T(P, P);
    );
    let after = schema!(
        #[game(extensible)]
        struct P {
            #[game(since = 1)]
            a: u8,
        }
        #[game(extensible)]
        struct Q {
            #[game(since = 1)]
            b: String,
        }
        struct T(P, Q);
    );
    assert!(before.is_compatible_with(&after));
}

#[test]
fn the_type_of_an_addition_may_grow_too() {
    let before = schema!(
        #[derive(Default)]
        #[game(extensible)]
        struct Sound(bool);
        #[game(extensible)]
        struct T(#[game(since = 1)] Sound);
    );
    let after = schema!(
        #[derive(Default)]
        #[game(extensible)]
        struct Sound(bool, #[game(since = 2, default = 100)] u8);
        #[game(extensible)]
        struct T(#[game(since = 1)] Sound);
    );
    assert!(before.is_compatible_with(&after));
}

#[test]
fn a_damaged_schema_never_panics_or_matches_another_type() {
    let (ours, stranger) = (Schema::of::<v2::Event>(), Schema::of::<v2::Player>());
    let bytes = to_vec(&Schema::of::<v3::Event>()).unwrap();
    let damaged: Vec<Schema> =
        crate::flips(&bytes).filter_map(|(_, bytes)| from_slice(&bytes).ok()).collect();
    assert!(damaged.iter().any(|theirs| !ours.is_compatible_with(theirs)));
    assert!(damaged.iter().all(|theirs| !stranger.is_compatible_with(theirs)));
}

#[test]
fn the_fingerprint_is_the_one_specified() {
    let digest = |words: &[&str]| {
        let bytes = words.iter().flat_map(|word| word.bytes().chain([0xFF]));
        bytes.fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
    };
    let (pair, bit) = (digest(&["product", "0", "1"]).to_string(), digest(&["bit"]).to_string());
    let expected = digest(&[&pair, "2", "1", "1", "0", &bit, "0", "0"]);
    assert_eq!(Fingerprint::of::<(bool, bool)>(), Fingerprint::from(expected));
    assert_eq!(to_vec(&Fingerprint::from(expected)).unwrap(), expected.to_be_bytes());
    assert_eq!(to_vec(&Schema::of::<(bool, bool)>()).unwrap().len(), 9);
}
