//! The attributes that go wrong in a format without names.

use std::collections::BTreeMap;

use gamecodec::serde::{self as bridge, check_round_trip};
use gamecodec::{ErrorKind, GameCodec, Result};
use gamecodec_tests::assert_code;
use serde::ser::SerializeSeq;
use serde::{Deserialize, Serialize, Serializer};

use crate::assert_round_trip;

#[track_caller]
fn assert_names<T: std::fmt::Debug>(outcome: Result<T>, cause: &str) {
    let error = outcome.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unsupported, "{error}");
    assert!(error.to_string().contains(cause), "{error}");
}

#[test]
fn skip_serializing_if_is_refused_when_it_skips() {
    #[derive(GameCodec, Serialize, Deserialize, Debug, PartialEq)]
    struct Profile {
        #[serde(skip_serializing_if = "Option::is_none", default)]
        age: Option<u8>,
        level: u8,
    }

    #[derive(Serialize)]
    enum Event {
        Joined {
            #[serde(skip_serializing_if = "Vec::is_empty")]
            friends: Vec<u8>,
        },
    }

    assert_code(Profile { age: None, level: 255 }, "0 11111111");
    assert_round_trip(Profile { age: Some(1), level: 255 });
    assert_names(
        bridge::to_vec(&Profile { age: None, level: 255 }),
        "Profile.age: `#[serde(skip_serializing_if)]`",
    );
    assert_names(
        bridge::to_vec(&Event::Joined { friends: vec![] }),
        "Event::Joined.friends: `#[serde(skip_ser",
    );
}

#[test]
fn a_skipped_variant_is_found_by_the_check() {
    #[derive(GameCodec, Serialize, Deserialize, Debug, PartialEq)]
    enum Motion {
        #[serde(skip)]
        Local,
        Walk,
        Run,
    }

    assert_code(Motion::Local, "0");
    assert_code(Motion::Walk, "10");
    assert_code(Motion::Run, "11");
    assert_names(
        check_round_trip(&Motion::Walk),
        "Walk came back as Run: look for `#[serde(skip)]` on a variant",
    );
    assert_names(check_round_trip(&Motion::Run), "`Motion` has no variant 2");
    assert_eq!(bridge::to_vec(&Motion::Local).unwrap_err().kind(), ErrorKind::OutOfDomain);
}

#[test]
fn one_sided_attributes_are_found_by_the_check() {
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    struct Unsent(#[serde(skip_serializing)] bool, bool);

    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    struct Unread(#[serde(skip_deserializing)] bool, bool);

    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    struct Positional(#[serde(skip_serializing_if = "Option::is_none")] Option<bool>, bool);

    assert_names(check_round_trip(&Unsent(false, true)), "skip_serializing");
    assert_names(check_round_trip(&Unread(false, true)), "skip_deserializing");
    assert_names(check_round_trip(&Positional(None, true)), "skip_serializing_if");
}

#[test]
fn the_check_passes_what_is_sound() {
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    #[serde(rename_all = "UPPERCASE", deny_unknown_fields)]
    struct Sound {
        #[serde(skip)]
        cache: u8,
        #[serde(default, rename = "r", alias = "q")]
        ratio: f32,
    }

    for ratio in [0.5, f32::NAN] {
        check_round_trip(&Sound { cache: 0, ratio }).unwrap();
    }
}

#[test]
fn flatten_is_refused_on_both_sides() {
    #[derive(GameCodec, Serialize, Deserialize, Debug, PartialEq)]
    struct Inner {
        on: bool,
    }

    #[derive(GameCodec, Serialize, Deserialize, Debug, PartialEq)]
    struct Flat {
        first: bool,
        #[serde(flatten)]
        rest: Inner,
    }

    assert_code(Flat { first: false, rest: Inner { on: true } }, "0 1");
    assert_names(bridge::to_vec(&Flat { first: false, rest: Inner { on: true } }), "flatten");
    let entries = bridge::to_vec(&BTreeMap::from([("first", true)])).unwrap();
    assert_names(bridge::from_slice::<Flat>(&entries), "flatten");
}

#[test]
fn other_enum_representations_are_named() {
    macro_rules! refused {
        ($($cause:literal: $($representation:meta),*;)*) => {$({
            #[derive(GameCodec, Serialize, Deserialize, Debug, PartialEq)]
            #[serde($($representation),*)]
            enum Shape {
                Dot,
                Line { long: bool },
            }

            assert_code(Shape::Dot, "0");
            assert_code(Shape::Line { long: false }, "1 0");
            assert_names(check_round_trip(&Shape::Dot), $cause);
            assert_names(check_round_trip(&Shape::Line { long: true }), $cause);
        })*};
    }

    refused! {
        "untagged": untagged;
        "tag = ": tag = "type";
        "tag = ": tag = "type", content = "body";
    }
}

#[test]
fn a_tag_on_a_struct_is_refused_when_it_is_encoded() {
    #[derive(Serialize)]
    #[serde(tag = "kind")]
    struct Ping {
        id: u8,
    }
    #[derive(Serialize)]
    #[serde(tag = "kind", rename = "pong")]
    struct Pong {}

    assert_names(bridge::to_vec(&Ping { id: 1 }), "kind: `#[serde(tag");
    assert_names(bridge::bit_len(&vec![Some(Pong {})]), "#[serde(tag");
}

#[test]
fn a_field_that_spells_the_name_of_its_struct_is_no_tag() {
    struct User(String);
    impl Serialize for User {
        fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
            use serde::ser::SerializeStruct;
            let mut fields = serializer.serialize_struct("User", 1)?;
            fields.serialize_field("name", self.0.as_str())?;
            fields.end()
        }
    }
    assert_eq!(bridge::to_vec(&User("User".into())).unwrap(), gamecodec::to_vec("User").unwrap());
}

#[test]
fn a_json_value_is_named() {
    assert_names(check_round_trip(&serde_json::json!({ "a": [1, null] })), "serde_json::Value");
}

#[test]
fn an_unknown_variant_may_be_other() {
    #[derive(Deserialize, Debug, PartialEq)]
    enum Known {
        First,
        #[serde(other)]
        Other,
    }

    assert_eq!(bridge::from_slice::<Known>(&[0b0010_1000]).unwrap(), Known::Other);
}

#[test]
fn borrowing_is_refused_with_advice() {
    let bytes = bridge::to_vec("text").unwrap();
    assert_names(bridge::from_slice::<&str>(&bytes), "use `String`");
    assert_names(bridge::from_slice::<&[u8]>(&[0b1000_0000]), "`Vec`");
}

#[test]
fn a_sequence_must_keep_its_word() {
    struct Declares(Option<usize>);

    impl Serialize for Declares {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let mut list = serializer.serialize_seq(self.0)?;
            list.serialize_element(&true)?;
            list.end()
        }
    }

    assert_eq!(bridge::to_vec(&Declares(Some(1))).unwrap(), [0b1110_0000]);
    assert_names(bridge::to_vec(&Declares(None)), "collect_seq");
    assert_names(bridge::to_vec(&Declares(Some(0))), "different count");
    assert_names(bridge::to_vec(&Declares(Some(2))), "different count");
}
