//! Hostile input, and values that are deep or take few bits.

use fastrand::Rng;
use gamecodec::serde::any::{self, SerdeAny};
use gamecodec::{Codec, ErrorKind, Limits, Result};
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::{Message, document, message, read_as};

const SMALL: Limits = Limits::new().with_memory(1 << 16).with_memory_per_byte(0);

#[track_caller]
fn assert_limit<T>(outcome: Result<T>) {
    assert_eq!(outcome.err().map(|error| error.kind()), Some(ErrorKind::Limit));
}

#[test]
fn a_repeated_string_is_charged_each_time() {
    let long = "x".repeat(1 << 16);
    let (strings, map) = (vec![long.clone(); 1000], json!({ long: 0 }));
    let lavish = Codec::of(SerdeAny).with_limits(Limits::new().with_memory(1 << 30));
    assert_limit(any::to_vec(&strings));
    assert_limit(any::to_vec(&vec![&map; 1000]));
    for bytes in [lavish.to_vec(&strings).unwrap(), lavish.to_vec(&vec![map; 1000]).unwrap()] {
        assert!(bytes.len() < 1 << 16);
        let used = mockalloc::record_allocs(|| assert_limit(any::from_slice::<Value>(&bytes)));
        assert!(used.peak_mem() < (16 << 20) + 260 * bytes.len() as u64, "{}", used.peak_mem());
        assert_eq!(lavish.from_slice::<Vec<Value>>(&bytes).unwrap().len(), 1000);
        any::from_slice::<IgnoredAny>(&bytes).unwrap();
    }
}

#[test]
fn predicted_values_are_charged_although_they_take_no_bits() {
    #[derive(Serialize, Deserialize)]
    struct Skipped {}

    let codec = Codec::of(SerdeAny).with_limits(SMALL);
    let huge = format!("{}1{}", "0".repeat(40), "0".repeat(41));
    let list = message("", "", &format!("1 0111 {huge}"), &huge);
    let tuple = message("", "", &format!("1 1000 {}1{} {huge}", "0".repeat(29), "0".repeat(30)), "");
    // The one field is said to follow itself.
    let record = message("a", "", &format!("1 10100  1 1  010 0 10 {huge}"), "01 101");
    for bytes in [&list, &tuple] {
        let used = mockalloc::record_allocs(|| assert_limit(codec.from_slice::<Value>(bytes)));
        assert!(used.peak_mem() < 1 << 18, "{}", used.peak_mem());
        assert_limit(codec.from_slice::<Vec<()>>(bytes));
    }
    assert_limit(codec.from_slice::<Skipped>(&record));
    assert_limit(codec.from_slice::<Value>(&record));
}

#[test]
fn a_box_is_charged_although_the_input_leaves_it_empty() {
    #[derive(Serialize, Deserialize, Default)]
    #[serde(default)]
    struct Holder {
        large: [[u64; 32]; 4],
    }

    let bytes = any::to_vec(&vec![json!({}); 100]).unwrap();
    assert_limit(Codec::of(SerdeAny).with_limits(SMALL).from_slice::<Vec<Box<Holder>>>(&bytes));
    assert_eq!(any::from_slice::<Vec<Box<Holder>>>(&bytes).unwrap().len(), 100);
}

#[test]
fn a_large_regular_document_stays_within_the_default_limits() {
    #[derive(Serialize, Deserialize, Debug, PartialEq, Clone)]
    #[serde(tag = "type")]
    enum Event {
        Tick { a_field_with_a_rather_long_name: () },
    }

    #[track_caller]
    fn check<T: Message + Clone>(value: T, count: usize) {
        assert_eq!(read_as::<Vec<T>>(&vec![&value; count]).unwrap().len(), count);
    }

    check(Value::Null, 700_000);
    check(json!({ "a column that is always empty": null, "another": "x".repeat(200) }), 60_000);
    check(Event::Tick { a_field_with_a_rather_long_name: () }, 150_000);
}

#[test]
fn both_sides_stop_at_the_same_depth() {
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    enum Deep {
        End,
        Newtype(Wrapper),
        Pair(u8, Box<Deep>),
        Struct { next: Option<Box<Deep>> },
    }
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    struct Wrapper(Box<Deep>);

    #[track_caller]
    fn check<T: Message>(value: T, depth: u32) {
        let codec = |depth| Codec::of(SerdeAny).with_limits(Limits::new().with_depth(depth));
        let bytes = codec(depth).to_vec(&value).unwrap();
        assert_eq!(codec(depth).from_slice::<T>(&bytes).unwrap(), value);
        assert_limit(codec(depth - 1).to_vec(&value));
        assert_limit(codec(depth - 1).from_slice::<T>(&bytes));
    }

    check((0..255).fold(json!([]), |inner, _| Value::Array(vec![inner])), 256);
    check(
        (0..255).fold(json!({}), |inner, _| Value::Object([("a".into(), inner)].into_iter().collect())),
        256,
    );
    check((0..128).fold(Deep::End, |inner, _| Deep::Newtype(Wrapper(inner.into()))), 256);
    check((0..128).fold(Deep::End, |inner, _| Deep::Pair(0, inner.into())), 256);
    check((0..85).fold(Deep::End, |inner, _| Deep::Struct { next: Some(inner.into()) }), 255);
}

#[test]
fn a_type_that_recurses_without_reading_meets_the_depth_limit() {
    #[derive(Deserialize)]
    #[serde(transparent)]
    struct Endless(#[expect(dead_code)] Option<Box<Endless>>);

    assert_limit(read_as::<Endless>(&1));
}

#[test]
fn damage_gives_an_error_or_a_value() {
    let (mut rng, mut values) = (Rng::with_seed(4), 0);
    for _ in 0..300 {
        let bytes = any::to_vec(&document(&mut rng, 3)).unwrap();
        for _ in 0..20 {
            let mut bytes = bytes.clone();
            let at = rng.usize(..bytes.len());
            bytes[at] ^= 1 << rng.u8(..8);
            if let Ok(value) = Codec::of(SerdeAny).with_limits(SMALL).from_slice::<Value>(&bytes) {
                assert_eq!(read_as::<Value>(&value).unwrap(), value);
                values += 1;
            }
        }
    }
    assert!(values > 500, "{values}");
}
