//! Any text is refused as a description, or is a game whose values survive their code and their JSON.
#![no_main]

use std::sync::LazyLock;

use gamecodec::bitvec::view::BitView;
use gamecodec::description::Value;
use gamecodec::{Codec, Description, ErrorKind};
use gamecodec_fuzz::{LIMITS, types};

/// Sound descriptions, in words. Random bytes would never be one.
static SAMPLES: LazyLock<[Vec<String>; 2]> = LazyLock::new(|| {
    let words = |text: &str| text.split_inclusive([' ', ',', '}', ']']).map(String::from).collect();
    [
        words(include_str!("../../tests/golden/description.json")),
        words(&Description::of::<types::Value>().unwrap().to_json()),
    ]
});

#[derive(arbitrary::Arbitrary, Debug)]
enum Edit<'a> {
    /// Puts some of the words in place of others.
    Copy {
        to: u16,
        removed: u8,
        from: u16,
        added: u8,
    },
    Number {
        at: u16,
        number: i128,
    },
    Text {
        at: u16,
        text: &'a str,
    },
}

libfuzzer_sys::fuzz_target!(|input: (bool, Vec<Edit<'_>>, &str, &[u8])| {
    let (sample, edits, json, code) = input;
    let mut words = SAMPLES[usize::from(sample)].clone();
    for edit in edits.into_iter().take(8) {
        let (count, at) = (words.len(), |at: u16| usize::from(at) % words.len());
        let span = |start: u16, len: u8| at(start)..(at(start) + usize::from(len % 32)).min(count);
        let (range, new) = match edit {
            Edit::Copy { to, removed, from, added } => (span(to, removed), words[span(from, added)].concat()),
            Edit::Number { at: to, number } => (
                span(to, 1),
                number.to_string() + words[at(to)].trim_start_matches(|char: char| !" ,}]".contains(char)),
            ),
            Edit::Text { at: to, text } => (span(to, 1), text.into()),
        };
        words.splice(range, [new]);
    }
    let Ok(description) = Description::from_json(&words.concat()) else { return };
    let (codec, root) = (Codec::of(&description).with_limits(LIMITS), description.root());
    if let Ok(value) = root.read_json(json) {
        let _ = codec.to_vec(&value);
    }
    let _ = codec.explain_bytes::<Value>(code);
    let Ok((value, _)) = codec.from_bits::<Value>(code.view_bits()) else { return };
    let again = match codec.to_vec(&value) {
        // Encoding may take more work than decoding.
        Err(error) if error.kind() == ErrorKind::Limit => return,
        outcome => outcome.unwrap(),
    };
    assert_eq!(codec.from_slice::<Value>(&again).unwrap(), value);
    let mut text = Vec::new();
    root.write_json(&value, &mut text).unwrap();
    let read = root.read_json(str::from_utf8(&text).unwrap());
    // A meaning may spell two values alike, and JSON has fewer types than `any`.
    let is_lossy = ["meaning", "\"any\""].iter().any(|word| description.to_json().contains(word));
    assert!(read.is_ok_and(|read| read == value) || is_lossy);
});
