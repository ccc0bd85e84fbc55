//! What a user who has no Rust is told.

use gamecodec::description::{Terms, Value};
use gamecodec::{Codec, Description, Limits};

fn load(root: &str) -> gamecodec::Result<Description> {
    Description::from_json(&format!(r#"{{"gamecodec_description": 1, "root": {root}}}"#))
}

#[test]
fn a_number_that_its_type_cannot_have_is_refused() {
    for (root, why) in [
        (r#"{"type": "u8", "max": 300}"#, "the range ends at 300, but u8 holds only 0..=255"),
        (r#"{"type": "u16", "min": -1, "step": 2}"#, "the range ends at -1, but u16 holds only 0..=65535"),
        (r#"{"type": "i8", "min": -129}"#, "but i8 holds only -128..=127"),
        (r#"{"type": "string", "len": {"type": "u64", "min": -1}}"#, "but u64 holds only"),
        (r#"{"type": "u8", "max": 9, "step": 0}"#, "expected a step above zero, found 0"),
        (r#"{"type": "f32", "min": 0, "max": 1e39, "step": 1e35}"#, "must be finite"),
        (r#"{"type": "f32", "min": 1, "max": 0, "step": 0.5}"#, "this range is empty"),
        (r#"{"type": "f32", "min": 0, "max": 1, "step": -1}"#, "above zero"),
        (r#"{"type": "f32", "min": 0, "max": 1, "step": 1e-9}"#, "finer than the float can hold"),
        (r#"{"type": "f64", "decimals": 16}"#, "at most 15 decimals"),
        (r#"{"type": "f64", "decimals": 1.5}"#, "expected an integer, found 1.5"),
        (r#"{"type": "f64", "decimals": -1}"#, "not negative"),
        (
            r#"{"type": "flags", "mask": 3, "flags": [{"name": "A", "bits": 4}]}"#,
            "\"A\" has bits outside the mask",
        ),
    ] {
        let message = load(root).expect_err(root).to_string();
        assert!(message.contains(why), "{message}");
    }
    load(r#"{"type": "i8", "min": -128, "max": 127}"#).unwrap();
}

#[test]
fn a_meaning_says_what_type_it_needs() {
    let message = |kind: &str, meaning: &str| {
        let field = format!(r#"{{"name": "at", "type": "{kind}", "meaning": "{meaning}"}}"#);
        load(&format!(r#"{{"type": "struct", "fields": [{field}]}}"#)).unwrap_err().to_string()
    };
    assert_eq!(
        message("i32", "chrono date"),
        "the description is not valid: .at: a type with the meaning \"chrono date\" must be a struct of (an integer)"
    );
    assert!(message("string", "UUID").ends_with("must be an array of 16 u8"));
    assert!(message("u32", "IP address").ends_with("must be an enum whose variant 0 holds an array of 4 u8"));
    for meaning in
        ["duration", "system time", "decimal", "jiff zoned time", "chrono time", "IPv6 socket address"]
    {
        assert!(message("u64", meaning).contains("must be a struct of ("));
    }
}

#[test]
fn an_array_of_the_wrong_length_says_so() {
    let codec = Codec::of(Description::of::<[u8; 3]>().unwrap());
    assert_eq!(codec.to_vec(&Value::Bytes(vec![1])).unwrap_err().to_string(), "expected 3 elements, found 1");
}

#[cfg(feature = "file")]
#[test]
fn advice_is_put_in_a_program_s_own_terms() {
    use gamecodec::file::{AnyFile, Format};
    let (description, file) = (Description::of::<Vec<u8>>().unwrap(), Format::new().to_vec(&7_u8).unwrap());
    let decode = |limits: Limits, bytes: &[u8]| {
        Codec::of(&description)
            .with_limits(limits.with_memory_per_byte(0))
            .from_slice::<Value>(bytes)
            .unwrap_err()
    };
    let (bytes, open) =
        (gamecodec::to_vec(&vec![1_u8; 9]).unwrap(), || AnyFile::new(file.as_slice()).unwrap());
    for (error, advice) in [
        (decode(Limits::new().with_memory(1), &bytes), "raise it with MEMORY"),
        (decode(Limits::new().with_depth(0), &bytes), "deeper than the depth limit (at"),
        (
            decode(Limits::new(), &[&bytes[..], &[1]].concat()),
            "is this the description that it was written with?",
        ),
        (open().values().unwrap_err(), "give one with TYPE"),
        (open().values_in(&Format::of(description.clone())).unwrap_err(), "give TYPE the description"),
    ] {
        let message = Terms::new("TYPE", "MEMORY").reword(&error.to_string());
        assert!(message.contains(advice) && !message.contains('`'), "{message}");
    }
}

#[cfg(feature = "chrono")]
#[test]
fn a_time_is_explained_in_its_own_units() {
    let time = chrono::DateTime::parse_from_rfc3339("2024-03-10T07:00:00.750+02:00").unwrap();
    let (bytes, codec) = (
        gamecodec::to_vec(&time).unwrap(),
        Codec::of(Description::of::<chrono::DateTime<chrono::FixedOffset>>().unwrap()),
    );
    for explanation in [gamecodec::explain(&time).unwrap(), codec.explain_bytes::<Value>(&bytes)] {
        let answers: Vec<&str> = explanation.lines().filter_map(|line| line.answer()).collect();
        assert!(answers.ends_with(&["750 ms", "+02:00"]), "{explanation}");
    }
}
