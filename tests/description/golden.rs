//! The golden description of the sample type.

use gamecodec::{Codec, Description, Fingerprint};
use gamecodec_tests::golden::{assert_golden, golden};

use crate::sample::{Unit, units};

#[test]
fn the_golden_description_reads_the_golden_messages() {
    let text = golden("golden/description.json", || Description::of::<Unit>().unwrap().to_json().into());
    let description = Description::from_json(str::from_utf8(&text).unwrap()).unwrap();
    assert_eq!(description.fingerprint(), Fingerprint::of::<Unit>());
    let mut lines = Vec::new();
    for unit in &units()[..4] {
        let value = Codec::of(&description).from_slice(&gamecodec::to_vec(unit).unwrap()).unwrap();
        description.root().write_json(&value, &mut lines).unwrap();
        lines.push(b'\n');
    }
    assert_golden("golden/described.jsonl", &lines);
}

#[test]
#[cfg(target_pointer_width = "64")]
fn the_type_still_gives_the_golden_description_but_for_its_sizes() {
    // The compiler chooses the sizes, and the checksum covers them.
    let without_sizes = |text: &str| -> String {
        let lines = text.lines().filter(|line| !line.contains("\"checksum\""));
        let parts = lines.flat_map(|line| line.split("\"size\": "));
        parts.map(|part| part.trim_start_matches(char::is_numeric)).collect()
    };
    let stored = String::from_utf8(golden("golden/description.json", Vec::new)).unwrap();
    assert_eq!(without_sizes(&Description::of::<Unit>().unwrap().to_json()), without_sizes(&stored));
}

#[test]
fn every_unit_agrees_with_its_description() {
    for unit in units() {
        assert_eq!(crate::from_json::<Unit>(&crate::json_of(&unit)).unwrap(), unit);
    }
}

#[test]
fn rewriting_the_json_keeps_the_fingerprint_and_editing_it_does_not() {
    let text = Description::of::<Unit>().unwrap().to_json();
    let rewritten =
        serde_json::from_str::<serde_json::Value>(&text).unwrap().to_string().replace("512.0", "512");
    assert_eq!(Description::from_json(&rewritten).unwrap().fingerprint(), Fingerprint::of::<Unit>());
    let edited = Description::from_json(&text.replace("\"max\": 100", "\"max\": 101")).unwrap();
    assert_ne!(edited.fingerprint(), Fingerprint::of::<Unit>());
    assert_eq!(Fingerprint::of_game(&edited), edited.fingerprint());
}
