//! Serde's attributes, above all those that decode through its buffer.

use std::collections::BTreeMap;
use std::net::{IpAddr, SocketAddr};
use std::time::Duration;

use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use serde_json::Value;

use crate::{Message, assert_round_trip, read_as};

#[derive(Serialize, Deserialize, Debug, PartialEq, Clone)]
struct Field<T> {
    value: T,
}

#[derive(Serialize, Deserialize, Debug, PartialEq)]
pub struct Flat<T> {
    pub id: u8,
    #[serde(flatten)]
    pub inner: T,
}

#[derive(Serialize, Deserialize, Debug, PartialEq)]
#[serde(untagged)]
enum Untagged<T> {
    Other { other: u8 },
    Value(T),
}

#[derive(Serialize, Deserialize, Debug, PartialEq)]
#[serde(tag = "type")]
enum Internal<T> {
    Nothing,
    Struct { value: T },
    Newtype(Field<T>),
}

#[derive(Serialize, Deserialize, Debug, PartialEq)]
#[serde(tag = "t", content = "c")]
enum Adjacent<T> {
    Nothing,
    Newtype(T),
    Pair(u8, T),
    Struct { value: T },
}

#[derive(Serialize, Deserialize, Debug, PartialEq, Eq, PartialOrd, Ord, Clone)]
enum External {
    Unit,
    Empty(()),
    Newtype(Option<u8>),
    Pair(u8, bool),
    Struct { on: bool },
}

/// Checks `value` alone, and inside each attribute that buffers it.
#[track_caller]
pub fn assert_survives_buffering<T: Message + Clone>(value: T) {
    let value = || value.clone();
    assert_round_trip((
        value(),
        Flat { id: 1, inner: Field { value: value() } },
        Untagged::Value(value()),
        Internal::Struct { value: value() },
    ));
}

#[test]
fn every_representation_of_an_enum_survives() {
    let internal =
        || [Internal::Nothing, Internal::Struct { value: 1 }, Internal::Newtype(Field { value: 2 })];
    let adjacent =
        || [Adjacent::Nothing, Adjacent::Newtype(1), Adjacent::Pair(2, 3), Adjacent::Struct { value: 4 }];
    assert_round_trip((internal(), adjacent(), [Untagged::Other { other: 1 }, Untagged::Value(2)]));
    assert_round_trip(internal().map(|inner| Flat { id: 1, inner }));
    assert_round_trip(adjacent().map(|inner| Flat { id: 1, inner }));
    assert_round_trip(adjacent().map(Untagged::Value));
    assert_round_trip(Flat { id: 1, inner: External::Pair(1, true) });
    assert_survives_buffering([
        External::Unit,
        External::Empty(()),
        External::Newtype(None),
        External::Newtype(Some(1)),
        External::Pair(1, true),
        External::Struct { on: true },
    ]);
}

#[test]
fn types_with_two_forms_survive_the_buffer() {
    let addresses: (IpAddr, IpAddr, SocketAddr) =
        ("10.0.0.1".parse().unwrap(), "::1".parse().unwrap(), "[fe80::1]:80".parse().unwrap());
    assert_survives_buffering((addresses, Duration::from_millis(1500)));
}

#[test]
fn what_json_loses_survives_the_buffer() {
    assert_survives_buffering((
        [None, Some(None), Some(Some(None)), Some(Some(Some(0_u8)))],
        [None, Some(())],
        Some(Value::Null),
        (ByteBuf::from([0, 255]), 'é', f64::INFINITY, 0.1_f32, u64::MAX, i64::MIN),
        BTreeMap::from([(-1_i32, 'a'), (2, 'b')]),
        BTreeMap::from([((1_u8, true), ()), ((2, false), ())]),
        BTreeMap::from([(External::Unit, 1), (External::Pair(1, true), 2)]),
    ));
    assert_round_trip(Flat { id: 1, inner: BTreeMap::from([(7_u32, true), (9, false)]) });
}

#[test]
fn flatten_collects_the_other_fields() {
    let inner = BTreeMap::from([("a".to_owned(), Value::from(1.5)), ("rest".into(), Value::from(["x"]))]);
    assert_round_trip(Flat { id: 1, inner });
    assert_round_trip([Flat { id: 1, inner: Some(Field { value: 1 }) }, Flat { id: 2, inner: None }]);
}

#[test]
fn skipped_fields_and_variants_shift_nothing() {
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    #[serde(tag = "kind", rename_all = "UPPERCASE")]
    struct Sparse {
        #[serde(skip_serializing_if = "Option::is_none")]
        first: Option<u8>,
        #[serde(skip_serializing_if = "Vec::is_empty", default)]
        second: Vec<Motion>,
        #[serde(skip)]
        cache: u8,
    }

    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    enum Motion {
        #[serde(skip)]
        #[expect(dead_code)]
        Local,
        Walk,
        Run,
    }

    let sparse = |n: u8| Sparse {
        first: (n & 1 == 1).then_some(n),
        second: if n & 2 == 2 { vec![Motion::Run, Motion::Walk] } else { vec![] },
        cache: 0,
    };
    assert_round_trip([3, 0, 1, 2, 2, 3, 1, 0].map(sparse));
}

#[test]
fn a_typed_value_reads_as_its_json() {
    let value = (
        [External::Unit, External::Empty(()), External::Pair(1, true), External::Struct { on: true }],
        (
            Internal::Struct { value: Some('x') },
            Adjacent::Pair(1, None::<u8>),
            Flat { id: 1, inner: Field { value: () } },
        ),
        (
            BTreeMap::from([(-1, 1.5), (2, 2.0)]),
            BTreeMap::from([(true, 5_u128)]),
            BTreeMap::from([(External::Unit, 0)]),
        ),
    );
    let json = serde_json::to_value(&value).unwrap();
    assert_eq!(read_as::<Value>(&value).unwrap(), json);
    assert_eq!(value, read_as(&json).unwrap());
}
