//! A serde type inside a derived one, and the reverse.

use gamecodec::{ErrorKind, GameCodec};
use gamecodec_tests::assert_code;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize, Debug, PartialEq, Clone, Default)]
struct Foreign {
    id: u16,
    #[serde(skip_serializing_if = "Option::is_none")]
    tag: Option<bool>,
}

#[derive(GameCodec, Debug, PartialEq)]
struct Outer {
    #[game(range = 0..4)]
    kind: u8,
    #[game(serde)]
    foreign: Foreign,
    #[game(len = 0..=1, each(serde))]
    more: Vec<Foreign>,
}

#[test]
fn a_foreign_field_takes_the_bridges_bits_with_no_padding() {
    let foreign = Foreign { id: 5, tag: Some(true) };
    assert_code(
        Outer { kind: 2, foreign: foreign.clone(), more: vec![foreign] },
        "10 0010_01_11 1 0010_01_11",
    );
}

#[test]
fn an_error_in_a_foreign_field_has_the_whole_path() {
    let error = gamecodec::to_vec(&Outer { kind: 0, foreign: Foreign::default(), more: vec![] }).unwrap_err();
    assert_eq!((error.kind(), error.path().as_str()), (ErrorKind::Unsupported, "Outer.foreign.tag"));
    let error = gamecodec::from_slice::<Outer>(&[0b0011_1100]).unwrap_err();
    assert_eq!((error.kind(), error.path().as_str()), (ErrorKind::Truncated, "Outer.foreign.id"));
}

#[test]
fn a_generic_foreign_field_needs_only_serde() {
    #[derive(GameCodec, Debug, PartialEq)]
    struct Envelope<T>(bool, #[game(serde)] Vec<T>);

    assert_code(Envelope(true, vec![Foreign { id: 0, tag: Some(false) }]), "1 11 0000_0_10");
}

#[derive(GameCodec, Debug, PartialEq)]
struct Square(#[game(range = 0..8)] u8, #[game(range = 0..8)] u8);

#[derive(Serialize, Deserialize, Debug, PartialEq)]
struct Save {
    #[serde(with = "gamecodec::serde::packed")]
    path: Vec<Square>,
    turn: u8,
}

fn save() -> Save {
    Save { path: vec![Square(4, 7), Square(0, 1)], turn: 9 }
}

#[test]
fn a_packed_field_is_base64_in_json() {
    let json = serde_json::to_string(&save()).unwrap();
    assert_eq!(json, r#"{"path":"ScE=","turn":9}"#);
    assert_eq!(serde_json::from_str::<Save>(&json).unwrap(), save());
    assert_eq!(serde_json::from_reader::<_, Save>(json.as_bytes()).unwrap(), save());
}

#[test]
fn a_packed_field_is_bytes_in_a_binary_format() {
    let bytes = postcard::to_stdvec(&save()).unwrap();
    assert_eq!(bytes, [2, 0x49, 0xc1, 9]);
    assert_eq!(postcard::from_bytes::<Save>(&bytes).unwrap(), save());
    crate::assert_round_trip(save());
}

#[test]
fn a_packed_field_passes_through_serdes_buffer() {
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    struct Flat {
        #[serde(flatten)]
        save: Save,
    }

    assert_eq!(serde_json::from_str::<Flat>(r#"{"path":"ScE=","turn":9}"#).unwrap().save, save());
}

#[test]
fn a_packed_field_passes_its_errors_on() {
    let error = serde_json::to_string(&Save { path: vec![Square(8, 0)], turn: 0 }).unwrap_err();
    assert_eq!(error.to_string(), "[0].0: 8 is outside 0..=7");
    for (path, cause) in [("S!E=", "invalid base64"), ("SQ==", "ends before"), ("ScEA", "1 more byte")] {
        let error = serde_json::from_str::<Save>(&format!(r#"{{"path":"{path}","turn":9}}"#)).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}
