//! Exact bits, golden bytes, and each part of serde's data model.

use std::collections::BTreeMap;

use fastrand::Rng;
use gamecodec::ErrorKind;
use gamecodec::serde::any;
use gamecodec_tests::golden::Table;
use serde::ser::{SerializeMap, SerializeSeq, SerializeStruct};
use serde::{Deserialize, Serialize, Serializer};
use serde_bytes::ByteBuf;
use serde_json::{Value, json};

use crate::attributes::Flat;
use crate::{Message, assert_round_trip, document, message, read_as};

#[track_caller]
fn assert_parts<T: Message>(value: T, [ascii, other, corrections, data]: [&str; 4]) {
    let bytes = message(ascii, other, corrections, data);
    assert_eq!(any::to_vec(&value).unwrap(), bytes, "{value:?}");
    assert_eq!(any::from_slice::<T>(&bytes).unwrap(), value);
}

#[derive(Serialize, Deserialize, Debug, PartialEq)]
struct Lamp {
    x: u8,
    on: bool,
}

#[derive(Serialize, Deserialize, Debug, PartialEq)]
enum Tree {
    Leaf,
    Number(i32),
    Pair(Box<Tree>, Box<Tree>),
    Named { name: String, inner: Option<Box<Tree>> },
}

#[test]
fn leaves_have_the_bits_of_the_spec() {
    assert_parts((), ["", "", "010", ""]);
    assert_parts(true, ["", "", "1 0001 1", "1"]);
    assert_parts(5_u8, ["", "", "1 0010 1", "010 01"]);
    assert_parts(-300_i16, ["", "", "1 0011 10001111 1", "1001 001010111"]);
    assert_parts(-2.5_f64, ["", "", "1 0100 1", "0001 1 000100 1001"]);
    assert_parts(1.0_f32, ["", "", "1 11001 1", "00111111 10000000 00000000 00000000"]);
    assert_parts('A', ["", "", "1 11010 1", "0 1000001"]);
    assert_parts(ByteBuf::from([255]), ["", "", "1 11011 1", "11 11111111"]);
    assert_parts(Some(false), ["", "", "1 10101 1 0001 1", "1 0"]);
    assert_parts("é".to_owned(), ["", "é", "1 0101 1", "001 110"]);
    let uuid = format!("000 {}", "0000".repeat(31) + "1010");
    assert_parts("00000000-0000-0000-0000-00000000000a".to_owned(), ["", "", "1 0101 1", &uuid]);
}

#[test]
fn names_shapes_and_strings_are_sent_once() {
    assert_parts(
        vec![Lamp { x: 1, on: true }, Lamp { x: 5, on: false }],
        [
            "xon",
            "",
            "1 0111  1 10100  1 1  1 0010  1 1  1 0001  0001000",
            "0100  01 101 0001  01 110 1  01001 0",
        ],
    );
    assert_parts(
        ["ab", "cd", "cd"].map(String::from),
        ["abcd", "", "1 1000 0101  1 0101  011", "01 110  01 110  1 1"],
    );
    assert_parts(
        vec![Tree::Leaf, Tree::Number(0), Tree::Leaf],
        ["LeafNumber", "", "1 0111  1 10111 0  1 10111 1  1 0010  010", "0101  01 01000  01 01010 0000  0"],
    );
    assert_parts(
        json!([{ "id": null }, { "id": null }]),
        ["id", "", "1 0111  1 1001  1 0101  011 0110  1 1  010", "0100  11 01 110  11 1"],
    );
}

/// A sequence that does not know its length.
#[derive(Deserialize, Debug, PartialEq)]
struct Open(Vec<u8>);

impl Serialize for Open {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_seq(self.0.iter().filter(|_| true))
    }
}

#[test]
fn golden_bytes_are_written_and_read() {
    fn row<T: Message>(table: &mut Table, name: &str, value: T) {
        let stored = table.assert_row(name, &any::to_vec(&value).unwrap());
        assert_eq!(any::from_slice::<T>(&stored).unwrap(), value, "{name}");
    }

    Table::check("golden/serde-any.txt", |table| {
        row(table, "scalars", ((), true, 200_u8, i64::MIN, u64::MAX, u128::MAX, i128::MIN, '語', 0.1_f32));
        row(
            table,
            "floats",
            vec![0.0, -0.0, 19.99, 1e13, 1e-13, f64::from(0.1_f32), 0.1 + 0.2, f64::INFINITY],
        );
        row(
            table,
            "integers",
            (0..200_i64).map(|n| if n < 100 { 64 + n % 64 } else { 150 - n }).collect::<Vec<_>>(),
        );
        let uuid = "67e55044-10b1-426f-9247-bb680e5fe0c8";
        row(table, "strings", ["", "a", "ab", "né", uuid, "a", "ab", "né", uuid].map(String::from));
        row(table, "containers", (ByteBuf::from([1, 2]), Open(vec![3, 4]), [7_u8; 32], Some(None::<u8>)));
        row(table, "flattened", Flat { id: 1, inner: Lamp { x: 2, on: true } });
        row(table, "keys", BTreeMap::from([((1_u8, true), 'a'), ((2, false), 'b')]));
        let named = |inner: Option<Tree>| Tree::Named { name: "n".into(), inner: inner.map(Box::new) };
        row(
            table,
            "tree",
            Tree::Pair(
                named(Some(named(None))).into(),
                Tree::Pair(Tree::Leaf.into(), Tree::Number(-1).into()).into(),
            ),
        );
        row(table, "rows", (0..12).map(|n| json!([n, "row", [n, 0.5]])).collect::<Value>());
        row(
            table,
            "objects",
            json!([{ "a": 1, "id": 2 }, { "a": 3, "id": 4 }, { "id": "x" }, { "a": [], "z": {} }]),
        );
    });
}

#[test]
fn every_part_of_the_data_model_survives() {
    #[derive(Serialize, Deserialize, Debug, PartialEq, Eq, PartialOrd, Ord)]
    struct Id(String);
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    struct Others(Unit, Empty, Id, [u8; 0]);
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    struct Unit;
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    struct Empty {}

    assert_round_trip(Others(Unit, Empty {}, Id("id".into()), []));
    assert_round_trip((
        u8::MAX,
        i8::MIN,
        u64::MAX,
        i64::MIN,
        u128::MAX,
        i128::MIN,
        i128::MAX,
        5_u128,
        -5_i128,
    ));
    assert_round_trip(vec![None, Some(None), Some(Some(None)), Some(Some(Some(())))]);
    assert_round_trip((Open(vec![]), Open(vec![1, 2]), ByteBuf::from(vec![9; 300]), char::MAX));
    assert_round_trip(BTreeMap::from([(Id("ab".into()), 1), (Id("c".into()), 2), (Id(String::new()), 3)]));
    assert_round_trip(BTreeMap::from([(None, 1), (Some("ab".to_owned()), 2)]));
    assert_round_trip(BTreeMap::from([(BTreeMap::from([("ab".to_owned(), 1)]), 2), (BTreeMap::new(), 3)]));
    assert_round_trip(vec![Ok(Lamp { x: 1, on: true }), Err(Tree::Leaf), Err(Tree::Number(4))]);
    assert_round_trip(["é".repeat(700), "a".repeat(600) + "語", "x".repeat(17)]);
    for almost in
        ["67E55044-10b1-426f-9247-bb680e5fe0c8", "67e55044-10b1-426f-9247-bb680e5fe0c-", &"-".repeat(36)]
    {
        assert_round_trip(almost.to_owned());
    }
}

#[test]
fn floats_keep_their_bits() {
    let mut rng = Rng::with_seed(1);
    let mut floats = vec![0.0, -0.0, f64::NAN, f64::MAX, f64::MIN_POSITIVE, 5e-324, 17_592_186_044_415.5];
    for _ in 0..5000 {
        let decimal = (rng.i64(..) >> rng.u32(..64)) as f64 / 10_f64.powi(rng.i32(..18));
        floats.extend([f64::from_bits(rng.u64(..)), f32::from_bits(rng.u32(..)).into(), decimal]);
    }
    let read: Vec<f64> = read_as(&floats).unwrap();
    assert!(read.iter().map(|float| float.to_bits()).eq(floats.iter().map(|float| float.to_bits())));
}

#[test]
fn integers_survive_each_change_of_code() {
    let (mut rng, mut numbers) = (Rng::with_seed(2), Vec::new());
    for _ in 0..400 {
        let (shift, is_signed, spread) = (rng.u32(..64), rng.bool(), rng.u32(..3) * 30);
        for _ in 0..rng.usize(..100) {
            let number = if is_signed { i128::from(rng.i64(..)) } else { rng.u64(..).into() };
            numbers.push(number >> (shift + rng.u32(..=spread)));
        }
    }
    assert_eq!(read_as::<Vec<i128>>(&numbers).unwrap(), numbers);
}

#[test]
fn random_documents_survive() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..300 {
        assert_round_trip(document(&mut rng, 4));
    }
}

#[test]
fn only_a_struct_may_miscount() {
    struct Miscounted(u8);

    impl Serialize for Miscounted {
        fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
            match self.0 {
                0 => out
                    .serialize_struct("", 9)
                    .and_then(|mut out| out.serialize_field("a", &1).and(out.end())),
                1 => {
                    out.serialize_map(Some(9)).and_then(|mut out| out.serialize_entry("a", &1).and(out.end()))
                }
                _ => out.serialize_seq(Some(9)).and_then(|mut out| out.serialize_element(&1).and(out.end())),
            }
        }
    }

    assert_eq!(read_as::<Value>(&Miscounted(0)).unwrap(), json!({ "a": 1 }));
    assert_eq!(any::to_vec(&Miscounted(1)).unwrap_err().kind(), ErrorKind::Unsupported);
    assert_eq!(any::to_vec(&Miscounted(2)).unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn a_damaged_message_is_named() {
    for (parts, why) in [
        (["", "", "1 0101 1", "1"], "no such string has been sent"),
        (["", "é", "1 0101 1", "001 101"], "inside a char"),
        (["a", "", "1 0101 1", "01 110"], "after the text"),
        (["", "", "1 10110 1", ""], "no variant has been sent"),
        (["", "", "1 0110 1", ""], "stands for a value"),
        (["", "", "1 11000 11 1", ""], "leads nowhere"),
        (["", "", "1 11000 10 010", ""], "leads to a link"),
        (["", "", "1 0001 1", ""], "ends before its value"),
        (["a", "", "010", ""], "goes on after"),
        (["", "", "011", ""], "goes on after"),
        (["", "", "010 1", ""], "goes on after"),
        (["", "", "010", "0"], "goes on after"),
    ] {
        let error = any::from_slice::<Value>(&message(parts[0], parts[1], parts[2], parts[3])).unwrap_err();
        assert!(error.kind() == ErrorKind::Invalid && error.to_string().contains(why), "{why}: {error:?}");
    }
    let bytes = any::to_vec(&json!({ "a": [1, 2] })).unwrap();
    for len in 0..bytes.len() {
        let error = any::from_slice::<Value>(&bytes[..len]).unwrap_err();
        assert_eq!((error.kind(), &*error.path()), (ErrorKind::Truncated, ""));
    }
    assert_eq!(
        any::from_slice::<Value>(&[&bytes[..], &[0]].concat()).unwrap_err().kind(),
        ErrorKind::Trailing
    );
}
