//! A description is untrusted input.

use fastrand::Rng;
use gamecodec::description::Value;
use gamecodec::{Codec, Description, ErrorKind, Limits, Result};
use gamecodec_tests::laws::noise;

use crate::sample::Unit;

fn load(root: &str, types: &str) -> Result<Description> {
    Description::from_json(&format!(
        r#"{{"gamecodec_description": 1, "root": {root}, "types": {{{types}}}}}"#
    ))
}

/// Types `T0` to `T{count}`, each of which `body` makes of the one before.
fn tower(count: usize, first: &str, body: impl Fn(&str) -> String) -> Result<Description> {
    let levels =
        (1..=count).map(|level| format!(r#", "T{level}": {}"#, body(&format!(r#""ref": "T{}""#, level - 1))));
    load(&format!(r#"{{"ref": "T{count}"}}"#), &format!(r#""T0": {first}{}"#, levels.collect::<String>()))
}

#[test]
fn a_wrong_description_says_where_and_why() {
    let message = |field: &str| {
        let fields = format!(
            r#""A": {{"type": "struct", "fields": [{{"name": "n", "type": "bool"}}, {{"name": "x", {field}}}]}}"#
        );
        let error = load(r#"{"ref": "A"}"#, &fields).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Invalid, "{error}");
        error.to_string().strip_prefix("the description is not valid: A.x: ").unwrap().to_owned()
    };
    assert_eq!(message(r#""type": "u7""#), "expected a known kind of type, found \"u7\"");
    assert_eq!(message(r#""type": "u8", "min": 9, "max": 1"#), "the range is empty");
    assert_eq!(message(r#""type": "u8", "clamped": true"#), "the member \"clamped\" is out of place");
    assert_eq!(message(r#""type": "u8", "code": "golomb""#), "no code is \"golomb\" 0");
    assert_eq!(
        message(r#""type": "u8", "to": "x""#),
        "`x` is not an earlier field, or a part of one that is encoded"
    );
    assert_eq!(message(r#""type": "u8", "to": "n""#), "expected a number, found \"n\"");
    assert_eq!(message(r#""ref": "B""#), "expected the name of one of the types, found \"B\"");
    assert!(message(r#""type": "string", "alphabet": "aa""#).contains("a letter twice"));
    assert_eq!(
        Description::from_json(r#"{"gamecodec_description": 2}"#).unwrap_err().kind(),
        ErrorKind::NewerFormat
    );
}

#[test]
fn size_and_nesting_are_limited() {
    let kind = |outcome: Result<Description>| outcome.unwrap_err().kind();
    assert_eq!(kind(Description::from_json(&" ".repeat(5 << 20))), ErrorKind::Limit);
    let long_name = format!(r#""{}": {{"type": "bool"}}"#, "n".repeat(300));
    assert_eq!(kind(load(r#"{"type": "bool"}"#, &long_name)), ErrorKind::Limit);
    let deep = r#"{"type": "option", "of": "#.repeat(5000) + r#"{"type": "bool"}"# + &"}".repeat(5000);
    assert_eq!(kind(load(&deep, "")), ErrorKind::Limit);
    assert_eq!(
        kind(tower(5000, r#"{"type": "bool"}"#, |inner| format!(
            r#"{{"type": "option", "of": {{{inner}}}}}"#
        ))),
        ErrorKind::Limit
    );
    let pair = |inner: &str| {
        format!(r#"{{"type": "tuple", "fields": [{{"name": "0", {inner}}}, {{"name": "1", {inner}}}]}}"#)
    };
    assert_eq!(kind(tower(60, r#"{"type": "unit"}"#, pair)), ErrorKind::Limit);
    assert_eq!(
        kind(load(r#"{"type": "array", "len": 4000000000, "of": {"type": "unit"}}"#, "")),
        ErrorKind::Limit
    );
    for itself in [
        r#"{"ref": "A"}"#,
        r#"{"type": "option", "of": {"ref": "A"}}"#,
        r#"{"type": "pointer", "of": {"ref": "A"}}"#,
    ] {
        assert_eq!(kind(load(r#"{"ref": "A"}"#, &format!(r#""A": {itself}"#))), ErrorKind::Limit);
    }
}

#[test]
fn a_false_size_does_not_lift_the_memory_limit() {
    let huge = r#"{"type": "list", "size": 0, "len": {"type": "u64", "min": 1000000, "max": 1000000},
                   "of": {"type": "array", "len": 1000000, "of": {"type": "unit"}}}"#;
    assert_eq!(
        Codec::of(load(huge, "").unwrap()).from_slice::<Value>(&[]).unwrap_err().kind(),
        ErrorKind::Limit
    );
}

#[test]
fn constants_cannot_double_the_work_at_each_level() {
    let usual = |inner: &str| format!(r#"{{{inner}, "usually": {{"value": 1}}}}"#);
    let codec = Codec::of(tower(40, r#"{"type": "u8"}"#, usual).unwrap());
    assert_eq!(codec.to_vec(&Value::Unsigned(2)).unwrap_err().kind(), ErrorKind::Limit);

    let doubling = r#""A": {"type": "struct", "extensible": true, "fields": [
        {"name": "a", "type": "list", "of": {"ref": "A"}},
        {"name": "b", "type": "list", "of": {"ref": "A"}, "since": 1, "default": "a"}]}"#;
    let json = r#"{"a": ["#.repeat(60) + &"]}".repeat(60);
    assert_eq!(
        load(r#"{"ref": "A"}"#, doubling).unwrap().root().read_json(&json).unwrap_err().kind(),
        ErrorKind::Limit
    );
}

#[test]
fn the_deepest_value_fits_a_small_stack() {
    let wrapped = (0..7).fold(
        String::from(r#"{"type": "option", "of": {"type": "pointer", "of": {"ref": "A"}}}"#),
        |inner, _| format!(r#"{{"type": "array", "len": 1, "of": {inner}}}"#),
    );
    let description = load(r#"{"ref": "A"}"#, &format!(r#""A": {wrapped}"#)).unwrap();
    let run = move || {
        let (codec, mut json) = (Codec::of(&description), Vec::new());
        assert_eq!(codec.from_slice::<Value>(&[0xff; 99]).unwrap_err().kind(), ErrorKind::Limit);
        let bytes = [&[0xff; 29][..], &[0]].concat();
        description.root().write_json(&codec.from_slice(&bytes).unwrap(), &mut json).unwrap();
        assert_eq!(
            codec.to_vec(&description.root().read_json(str::from_utf8(&json).unwrap()).unwrap()).unwrap(),
            bytes
        );
        let endless = "[".repeat(4000) + &"]".repeat(4000);
        assert_eq!(description.root().read_json(&endless).unwrap_err().kind(), ErrorKind::Limit);
    };
    std::thread::Builder::new().stack_size(1 << 20).spawn(run).unwrap().join().unwrap();
}

#[test]
fn an_edited_description_is_refused_or_round_trips() {
    let text = Description::of::<Unit>().unwrap().to_json();
    let words: Vec<&str> = text.split_inclusive([' ', ',', '}']).collect();
    let (mut rng, mut played) = (Rng::with_seed(5), 0);
    for _ in 0..1500 {
        let mut edited = words.clone();
        let (at, other) = (rng.usize(..words.len()), rng.usize(..words.len()));
        let is_alike = |word: &&&str| {
            word.starts_with('"') == words[at].starts_with('"')
                && word.ends_with(&words[at][words[at].len() - 1..])
        };
        edited[at] = words[other..].iter().find(is_alike).unwrap_or(&words[at]);
        let Ok(description) = Description::from_json(&edited.concat()) else { continue };
        let codec = Codec::of(&description).with_limits(Limits::new().with_memory(1 << 12));
        let Ok((value, _)) =
            codec.from_bits::<Value>(gamecodec::bitvec::view::BitView::view_bits(&noise(&mut rng)[..]))
        else {
            continue;
        };
        assert_eq!(codec.from_slice::<Value>(&codec.to_vec(&value).unwrap()).unwrap(), value);
        played += 1;
    }
    assert!(played > 20, "{played}");
}
