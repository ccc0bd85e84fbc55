//! Readers whose type differs from the writer's, and the errors when it differs too much.

use std::borrow::Cow;
use std::collections::BTreeMap;

use gamecodec::ErrorKind;
use gamecodec::serde::any;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::read_as;

#[derive(Serialize)]
struct Old {
    dropped: serde_json::Value,
    name: &'static str,
    level: u8,
    guild: Option<&'static str>,
    state: OldState,
}

#[derive(Serialize)]
enum OldState {
    Idle,
    Gone,
    Moving { speed: f32, to: u8 },
}

#[derive(Deserialize, Debug, PartialEq)]
struct New {
    state: NewState,
    guild: String,
    level: Option<i64>,
    #[serde(alias = "name")]
    title: String,
    added: Option<u8>,
    #[serde(default)]
    items: Vec<u8>,
}

#[derive(Deserialize, Debug, PartialEq)]
enum NewState {
    Moving {
        speed: f64,
    },
    Idle,
    #[serde(other)]
    Unknown,
}

#[test]
fn fields_and_variants_may_be_added_dropped_and_reordered() {
    // The strings that the reader keeps are first sent inside the field that it drops.
    let dropped = || json!({ "level": ["Ada", { "state": "north" }] });
    let old = |state| Old { dropped: dropped(), name: "Ada", level: 7, guild: Some("north"), state };
    let new = |state| New {
        state,
        guild: "north".into(),
        level: Some(7),
        title: "Ada".into(),
        added: None,
        items: vec![],
    };
    assert_eq!(
        read_as::<[New; 3]>(
            &[OldState::Idle, OldState::Gone, OldState::Moving { speed: 0.5, to: 1 }].map(old)
        )
        .unwrap(),
        [NewState::Idle, NewState::Unknown, NewState::Moving { speed: 0.5 }].map(new)
    );
}

#[test]
fn a_value_may_be_read_as_any_type_that_holds_it() {
    assert_eq!(
        read_as::<(u128, i8, f64, f32, String)>(&(7_u8, 7_u64, -7_i16, 0.5, 'x')).unwrap(),
        (7, 7, -7.0, 0.5, "x".into())
    );
    assert_eq!(read_as::<(Vec<u8>, [u8; 2])>(&((1, 2), vec![3, 4])).unwrap(), (vec![1, 2], [3, 4]));
    assert_eq!(read_as::<Vec<u8>>(serde_bytes::Bytes::new(&[1, 2])).unwrap(), [1, 2]);
    assert_eq!(read_as::<serde_bytes::ByteBuf>(&[1, 2]).unwrap(), [1, 2]);
    assert_eq!(read_as::<BTreeMap<u8, u8>>(&json!({ "12": 1 })).unwrap(), BTreeMap::from([(12, 1)]));
    assert_eq!(read_as::<BTreeMap<String, u8>>(&BTreeMap::from([(12, 1)])).unwrap()["12"], 1);
}

#[test]
fn a_mismatch_says_where_and_what() {
    #[derive(Deserialize, Debug)]
    #[allow(dead_code)]
    struct Team {
        levels: Vec<u8>,
    }

    for (value, message) in [
        (json!({ "levels": [1, 300] }), "Team.levels[1]: invalid value: integer `300`, expected u8"),
        (json!({ "levels": ["ten"] }), "Team.levels[0]: invalid type: string \"ten\", expected u8"),
        (json!({ "levels": null }), "Team.levels: invalid type: unit value, expected a sequence"),
        (json!({}), "missing field `levels`"),
    ] {
        let error = read_as::<Team>(&value).unwrap_err();
        assert!(error.kind() == ErrorKind::Invalid && error.to_string().starts_with(message), "{error:?}");
    }
    assert!(read_as::<[u8; 2]>(&[1, 2, 3]).unwrap_err().to_string().contains("more elements"));
    assert!(read_as::<NewState>(&json!({ "Idle": null, "Gone": null })).is_err());
    let error = read_as::<NewState>(&OldState::Moving { speed: 0.5, to: 1 })
        .and(read_as::<NewState>(&1))
        .unwrap_err();
    assert!(error.to_string().contains("expected enum NewState"), "{error}");
}

#[test]
fn borrowing_is_refused_with_advice() {
    let bytes = any::to_vec("text").unwrap();
    assert_eq!(any::from_slice::<Cow<'_, str>>(&bytes).unwrap(), "text");
    let error = any::from_slice::<&str>(&bytes).unwrap_err();
    assert!(
        error.kind() == ErrorKind::Unsupported && error.to_string().contains("use `String`"),
        "{error:?}"
    );
}
