//! The formats are promised: what is in `tests/golden` must always be read, and written, as it is now.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use gamecodec::{Fingerprint, GameCodec, Schema, delta, to_vec};
use gamecodec_tests::golden::{assert_golden, hex};

use crate::versions::{v1, v2, v3};

#[derive(GameCodec, Clone, Debug, PartialEq)]
struct World {
    tick: u32,
    #[game(range = -100.0..=100.0, step = 0.01, usually = [0.0; 2])]
    wind: [f32; 2],
    gravity: f64,
    #[game(alphabet = "a-z ", len = ..=40)]
    motto: String,
    #[game(range = 0..=tick)]
    paused_at: Option<u32>,
    scores: BTreeMap<String, i16>,
    marks: BTreeSet<char>,
    events: Vec<v3::Event>,
}

fn worlds() -> [World; 2] {
    let first = World {
        tick: 1000,
        wind: [1.5, 0.0],
        gravity: 9.5,
        motto: "every bit counts".into(),
        paused_at: None,
        scores: [("ada".into(), 10), ("bo".into(), -3)].into(),
        marks: ['a', 'é'].into(),
        events: v3::events(),
    };
    let mut second =
        World { tick: 1003, wind: [1.25, 0.0], gravity: 9.75, paused_at: Some(7), ..first.clone() };
    second.motto.insert_str(6, "last ");
    second.scores.extend([("bo".into(), -4), ("cy".into(), 0)]);
    second.events.remove(0);
    second.events.insert(2, v3::Event::Join(v3::Player::new(3, 3, "cy")));
    [first, second]
}

#[test]
fn codes_fingerprints_and_deltas() {
    let [first, second] = worlds();
    let rows = [
        ("additions", to_vec(&v3::events()).unwrap()),
        ("fingerprint of u32", to_vec(&Fingerprint::of::<u32>()).unwrap()),
        ("fingerprint of a world", to_vec(&Fingerprint::of::<World>()).unwrap()),
        ("schema 1", to_vec(&Schema::of::<v1::Event>()).unwrap()),
        ("schema 2", to_vec(&Schema::of::<v2::Event>()).unwrap()),
        ("schema 3", to_vec(&Schema::of::<v3::Event>()).unwrap()),
        ("delta forward", delta::to_vec(&first, &second).unwrap()),
        ("delta back", delta::to_vec(&second, &first).unwrap()),
    ];
    assert_eq!(delta::from_slice(&first, &rows[6].1).unwrap(), second);
    assert_eq!(delta::from_slice(&second, &rows[7].1).unwrap(), first);
    let mut text = String::new();
    for (name, bytes) in rows {
        writeln!(text, "{name}\t{}", hex(&bytes)).unwrap();
    }
    assert_golden("golden/evolution.txt", text.as_bytes());
}

#[cfg(feature = "file")]
#[test]
fn a_file_of_one_value() {
    let [_, world] = worlds();
    let bytes = gamecodec::file::to_vec(&world).unwrap();
    assert_golden("golden/world.game", &bytes);
    assert_eq!(gamecodec::file::from_slice::<World>(&bytes).unwrap(), world);
}

#[cfg(feature = "file")]
#[test]
fn a_file_of_records_that_two_versions_wrote() {
    use gamecodec::file::{Reader, Writer};

    use crate::versions::events_in_v1;
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("events");
    let mut old = Writer::create(&path).unwrap();
    events_in_v1().iter().for_each(|event| old.write(event).unwrap());
    old.finish().unwrap();
    let mut new = Writer::append(&path).unwrap();
    v3::events().iter().for_each(|event| new.write(event).unwrap());
    new.finish().unwrap();
    assert_golden("golden/events.game", &std::fs::read(&path).unwrap());
    let read: Vec<v1::Event> = Reader::open(&path).unwrap().map(Result::unwrap).collect();
    assert_eq!(read, [events_in_v1(), events_in_v1()].concat());
}
