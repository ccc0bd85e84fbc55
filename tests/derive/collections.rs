//! The attributes of collections, and how the others reach through them.

use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};
use std::num::NonZero;
use std::rc::Rc;
use std::sync::Arc;

use gamecodec::GameCodec;
use gamecodec::games::{Plain, degrees};
use gamecodec_tests::{assert_code, laws};

use crate::{assert_field, assert_refused, count_field, refusal, round_trip, wrapper};

#[test]
fn len_is_a_range() {
    assert_field!(#[game(len = 1..=4)] Vec<bool> { vec![true, false, true] => "10 101" });
    assert_field!(#[game(len = 2)] VecDeque<bool> { [true, false].into() => "10" });
    assert_field!(#[game(len = 2..)] Box<[bool]> { [true; 3].into() => "11 111" });
    assert_refused!(#[game(len = ..2)] Vec<()> { vec![(); 2] => ": length 2 is outside 0..=1" });
}

#[test]
fn an_earlier_field_may_give_the_length() {
    #[derive(GameCodec, Debug, PartialEq)]
    struct Table {
        #[game(range = 0..4)]
        count: u8,
        #[game(len = count)]
        flags: Vec<bool>,
        #[game(len = flags.len(), alphabet = "xy")]
        marks: String,
    }
    assert_code(Table { count: 2, flags: vec![true, false], marks: "xy".into() }, "10 10 01");
    assert_eq!(laws::count_values::<Table>(Plain), 1 + 4 + 16 + 64);
    let wrong = Table { count: 2, flags: vec![true], marks: "x".into() };
    assert_eq!(refusal(&wrong), "Table.flags: length 1 is outside 2..=2");
}

#[test]
fn a_set_has_no_order_and_no_repeat() {
    wrapper!(Items(set, range = 0..4): Vec<u8>);
    assert_eq!(round_trip(&Items(vec![3, 1])), Items(vec![1, 3]));
    assert_eq!(refusal(&Items(vec![3, 1, 3])), "Items.0: 3 is repeated in a set");
    assert_field!(#[game(set, range = 0..4)] Vec<u8> { vec![] => "10", vec![1, 3] => "00 11 10" });
    assert_eq!(count_field!(#[game(set, range = 0..6)] Vec<u8>), 64);
    assert_eq!(count_field!(#[game(set, len = 2, range = 0..6)] Vec<u8>), 15);
    assert_eq!(count_field!(#[game(multiset, len = 2, range = 0..6)] Vec<u8>), 21);
    assert_eq!(count_field!(#[game(one_of = ["a", "b", "c"])] BTreeSet<String>), 8);
}

#[test]
fn sorted_is_the_first_and_then_the_gaps() {
    assert_field!(#[game(sorted)] Vec<u8> { vec![] => "10", vec![9, 9, 13] => "0101 00001001 1 00101" });
    assert_field!(#[game(sorted, len = 2, rice = 2)] Vec<i16> { vec![-1, 4] => "0000 1 01 01" });
    assert_field!(#[game(sorted, len = 3, range = 0..4)] VecDeque<u8> { [2, 3, 3].into() => "10 0" });
    assert_field!(#[game(sorted, fixed, len = 2)] Vec<u16> { vec![1, 2] => "00000000 00000001 010" });
    assert_field!(#[game(sorted, len = ..3)] Vec<u128> { vec![u128::MAX; 2] => &"1".repeat(2 + 7 + 127) });
    assert_eq!(count_field!(#[game(sorted, len = 3, range = 0..6)] Vec<u8>), 56);
    assert_eq!(count_field!(#[game(sorted, len = 2, range = -2..=2)] Vec<NonZero<i8>>), 10);
    wrapper!(Wide(sorted): Vec<i64>);
    assert_eq!(round_trip(&Wide(vec![i64::MIN, i64::MAX])).0, [i64::MIN, i64::MAX]);
    assert_refused!(#[game(sorted, range = 0..10)] Vec<u8> {
        vec![5, 4] => "[1]: 4 follows 5 in a sorted list",
        vec![5, 10] => "[1]: 10 is outside 0..=9",
    });
}

#[test]
fn a_map_takes_key_and_value() {
    assert_field!(#[game(len = 1, key(range = 0..4), value(gamma))] BTreeMap<u8, u32> { [(2, 4)].into() => "10 00101" });
    assert_field!(#[game(len = 1, value(len = 1, ascii))] HashMap<bool, String> { [(true, "A".into())].into() => "1 1000001" });
    assert_eq!(count_field!(#[game(key(range = 0..3), value(range = 0..2))] BTreeMap<u8, u8>), 27);
}

#[test]
fn each_gives_the_elements_their_own_attributes() {
    assert_field!(#[game(len = 1..=2, each(len = 0..=1, alphabet = "ab"))] Vec<String> { vec!["b".into(), "".into()] => "1 11 0" });
    assert_field!(#[game(each(with = degrees::<2>()))] Vec<f32> { vec![90.0] => "11 01" });
    assert_field!(#[game(each(usually = 7))] Vec<u8> { vec![7] => "11 0" });
    assert_field!(#[game(len = 1, each(len = 1, key(range = 0..2)))] Vec<BTreeMap<u8, ()>> { vec![[(1, ())].into()] => "1" });
}

#[test]
fn scalar_attributes_reach_through_containers_and_aliases() {
    type Level = u8;
    type Levels = Option<Box<[Vec<Level>; 1]>>;
    assert_field!(#[game(range = 0..4)] Levels { Some([vec![3]].into()) => "1 11 11", None => "0" });
    assert_field!(#[game(range = 0..4)] Rc<Arc<Level>> { Rc::new(2.into()) => "10" });
    assert_field!(#[game(gamma)] LinkedList<Arc<[u32]>> { [[0].into()].into() => "11 11 1" });
    assert_field!(#[game(range = 0..=1, step = 1)] Vec<Option<[f32; 2]>> { vec![Some([1.0, 0.0])] => "11 1 10" });
    assert_field!(#[game(decimals = 0, gamma)] Box<[f64]> { [0.0].into() => "11 1" });
    assert_field!(#[game(alphabet = "ab")] Vec<Option<String>> { vec![Some("b".into())] => "11 1 101 1" });
    assert_field!(#[game(len = 1, alphabet = "ab")] Option<[String; 2]> { Some(["a".into(), "b".into()]) => "1 0 1" });
    assert_eq!(count_field!(#[game(range = 0..3)] HashSet<Level>), 8);
    assert_refused!(#[game(range = 0..4)] Vec<[u8; 2]> { vec![[0, 0], [0, 9]] => "[1][1]: 9 is outside 0..=3" });

    #[derive(GameCodec, Debug)]
    struct Heap(#[game(range = 0..9, len = ..5)] BinaryHeap<u8>);
    laws::check::<Heap>();
}

#[test]
fn max_bits_follows_the_attributes() {
    macro_rules! max_bits {
        (#[game($($attribute:tt)*)] $type:ty) => {{
            wrapper!(Field($($attribute)*): $type);
            Field::MAX_BITS
        }};
    }
    assert_eq!(max_bits!(#[game(range = 0..=4)] Option<[u64; 3]>), Some(1 + 3 * 3));
    assert_eq!(
        max_bits!(
            #[game(range = -512.0..=512.0, step = 0.01)]
            [f32; 3]
        ),
        Some(3 * 17)
    );
    assert_eq!(
        max_bits!(
            #[game(range = 0..=10, decimals = 1, usually = 0.0)]
            f64
        ),
        Some(1 + 7)
    );
    assert_eq!(
        max_bits!(
            #[game(len = 1..=16, alphabet = "a-z0-9_")]
            String
        ),
        Some(4 + 16 * 6)
    );
    assert_eq!(max_bits!(#[game(len = 0..8, range = 0..4)] Vec<u8>), Some(3 + 7 * 2));
    assert_eq!(max_bits!(#[game(len = 0..8, ascii)] Vec<String>), None);
    assert_eq!(max_bits!(#[game(range = 0..4)] Vec<u8>), None);
}
