//! The other players hear a bridged type's places and leaves.

use std::collections::BTreeMap;

use gamecodec::serde::{self as bridge, Bridged};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize, Debug, PartialEq, Clone)]
struct Event {
    #[serde(alias = "at")]
    time: u32,
    kind: Kind,
    tags: BTreeMap<String, Option<(bool, f32)>>,
}

#[derive(Serialize, Deserialize, Debug, PartialEq, Clone)]
enum Kind {
    Start,
    Note(String),
    Moved { by: [i16; 2] },
}

fn events() -> Bridged<Vec<Event>> {
    let kinds = [Kind::Start, Kind::Note("all is well".into()), Kind::Moved { by: [3, -4] }];
    let tags = BTreeMap::from([("north".into(), Some((true, 0.5))), ("south".into(), None)]);
    let event = |(time, kind)| Event { time, kind, tags: tags.clone() };
    Bridged((1000..1060).zip(kinds.into_iter().cycle()).map(event).collect())
}

#[test]
fn an_explanation_names_the_fields() {
    let events = Bridged(events().0[2].clone());
    let (encoded, bytes) =
        (gamecodec::explain(&events).unwrap().to_string(), bridge::to_vec(&events.0).unwrap());
    for part in ["kind", "Moved", "by", "-4", "north"] {
        assert!(encoded.contains(part), "{part} is not in {encoded}");
    }
    assert!(gamecodec::explain_bytes::<Bridged<Event>>(&bytes).to_string().contains("north"));
}

#[test]
fn a_delta_sends_only_what_changed() {
    let (base, mut next) = (events(), events());
    next.0[7].time += 1;
    let bytes = gamecodec::delta::to_vec(&base, &next).unwrap();
    assert_eq!(gamecodec::delta::from_slice(&base, &bytes).unwrap(), next);
    assert!(bytes.len() < 30, "{} bytes", bytes.len());
}

#[cfg(feature = "adaptive")]
#[test]
fn the_adaptive_coder_learns_each_field() {
    let bytes = gamecodec::adaptive::to_vec(&events()).unwrap();
    assert_eq!(gamecodec::adaptive::from_slice::<Bridged<Vec<Event>>>(&bytes).unwrap(), events());
    assert!(bytes.len() < bridge::to_vec(&events().0).unwrap().len() / 8, "{} bytes", bytes.len());
}
