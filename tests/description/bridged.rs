//! Fields that go through serde.

use std::collections::{BTreeMap, HashSet};
use std::num::NonZeroU8;

use gamecodec::adaptive::Adaptive;
use gamecodec::delta::Baseline;
use gamecodec::description::{Kind, Value};
use gamecodec::serde::Bridged;
use gamecodec::{Codec, Description, ErrorKind, GameCodec};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::{dynamic, from_json, json_of};

#[derive(Serialize, Deserialize, Clone, Debug, PartialEq)]
enum Shape {
    Point,
    Circle(f32),
    Line(i16, Option<Box<Shape>>),
    Group { name: String, parts: Vec<Shape> },
}

#[derive(Serialize, Deserialize, Clone, Debug, PartialEq)]
struct Id(NonZeroU8);

#[derive(Serialize, Deserialize, Clone, Debug, PartialEq)]
#[serde(rename_all = "UPPERCASE", deny_unknown_fields)]
struct Scene {
    version: semver::Version,
    #[serde(skip)]
    cache: u8,
    shapes: BTreeMap<u64, Shape>,
    pair: (Id, char, ()),
    grid: [[u16; 2]; 2],
    tags: HashSet<i128>,
    #[serde(with = "serde_bytes")]
    bytes: Vec<u8>,
    span: std::ops::Range<u8>,
    outcome: Result<bool, std::time::Duration>,
}

#[derive(GameCodec, Clone, Debug, PartialEq)]
struct Saved(bool, #[game(serde)] Scene);

fn saved(radius: f32) -> Saved {
    let line = Shape::Line(-3, Some(Shape::Circle(radius).into()));
    let group = Shape::Group { name: "é".into(), parts: vec![Shape::Point, line] };
    let scene = Scene {
        version: semver::Version::new(1, 2, 3),
        cache: 0,
        shapes: [(1, Shape::Point), (900, group)].into(),
        pair: (Id(NonZeroU8::MAX), 'x', ()),
        grid: [[1, 2], [3, 400]],
        tags: [-5].into(),
        bytes: vec![0, 255],
        span: 1..4,
        outcome: Err(std::time::Duration::from_millis(1500)),
    };
    Saved(true, scene)
}

#[test]
fn a_serde_field_has_the_bits_of_the_bridge_and_the_json_of_serde() {
    let (base, next) = (saved(0.5), saved(1.5));
    assert_eq!(json_of(&next), serde_json::to_string(&(true, &next.1)).unwrap());
    assert_eq!(from_json::<Saved>(&json_of(&next)).unwrap(), next);

    let description = Description::of::<Saved>().unwrap();
    assert!(description.is_validated());
    let code = gamecodec::adaptive::to_vec(&next).unwrap();
    assert_eq!(Adaptive::of(&description).from_slice::<Value>(&code).unwrap(), dynamic(&next));
    let deltas = Codec::of(Baseline::of(Codec::of(description), &dynamic(&base)).unwrap());
    let delta = gamecodec::delta::to_vec(&base, &next).unwrap();
    assert_eq!(deltas.from_slice::<Value>(&delta).unwrap(), dynamic(&next));

    json_of(&Bridged(BTreeMap::from([(uuid::Uuid::max(), "10.0.0.7".parse::<std::net::IpAddr>().unwrap())])));
    json_of(&Bridged((0..200).fold(Shape::Point, |inner, _| Shape::Line(0, Some(inner.into())))));
}

#[test]
fn a_serde_field_that_would_need_a_guess_says_what_to_write() {
    #[derive(GameCodec)]
    struct Holder<T: Serialize + DeserializeOwned> {
        #[game(serde)]
        field: T,
    }
    #[derive(Serialize, Deserialize)]
    struct Aliased(u8, Inner);
    #[derive(Serialize, Deserialize)]
    struct Inner {
        #[serde(alias = "a")]
        b: u8,
        c: u8,
    }
    #[derive(Serialize, Deserialize)]
    enum Open {
        Known,
        #[serde(other)]
        Unknown,
    }
    #[derive(Serialize, Deserialize)]
    enum Renamed {
        #[serde(alias = "Old")]
        New,
    }

    #[track_caller]
    fn assert_refused<T: Serialize + DeserializeOwned>(path: &str, why: &str) {
        let error = Description::of::<Holder<T>>().unwrap_err();
        assert_eq!((error.kind(), &*error.path()), (ErrorKind::Unsupported, path));
        assert!(
            error.to_string().contains(why) && error.to_string().contains("write `#[game(serde_any)]`"),
            "{error}"
        );
    }
    assert_refused::<Aliased>("Holder.field[1]", "`alias`");
    assert_refused::<Open>("Holder.field", "`other`");
    assert_refused::<Renamed>("Holder.field::Old", "`alias`");
    assert_refused::<Vec<serde_json::Value>>("Holder.field", "asks the input");
    assert_refused::<indexmap::IndexMap<u8, u8>>("Holder.field", "written by hand");
    assert_refused::<(semver::Version, u8)>("Holder.field[1]", "refuses what comes before");
}

#[derive(GameCodec, Clone, Debug, PartialEq)]
struct Entry<T: Serialize + DeserializeOwned>(u8, #[game(serde_any)] T);

/// The JSON of a `serde_any` field, which must give the same value back.
#[track_caller]
fn any_json<T: Serialize + DeserializeOwned + PartialEq + std::fmt::Debug>(value: T) -> String {
    let (entry, description, mut json) =
        (Entry(7, value), Description::of::<Entry<T>>().unwrap(), Vec::new());
    let bytes = Codec::of(&description).to_vec(&dynamic(&entry)).unwrap();
    assert_eq!(gamecodec::from_slice::<Entry<T>>(&bytes).unwrap(), entry);
    description.root().write_json(&dynamic(&entry), &mut json).unwrap();
    let json = String::from_utf8(json).unwrap();
    assert_eq!(from_json::<Entry<T>>(&json).unwrap(), entry);
    json["[7,".len()..json.len() - 1].into()
}

#[test]
fn a_serde_any_field_has_the_json_of_serde() {
    let scene = saved(0.1).1;
    assert_eq!(any_json(scene.clone()), serde_json::to_string(&scene).unwrap());
    let document =
        json!({"a": [1, -2, 1.0, -0.0, 1e300, null, "NaN"], "b": {"$map": 1, "c": u64::MAX}, "c": {}});
    assert_eq!(any_json(document.clone()), document.to_string());
    let description = Description::of::<Entry<serde_json::Value>>().unwrap();
    let entry = Entry(7, document);
    assert_eq!(Codec::of(&description).to_vec(&dynamic(&entry)).unwrap(), gamecodec::to_vec(&entry).unwrap());
    let Kind::Tuple(fields) = description.root().kind() else { panic!() };
    assert!(matches!(fields[1].ty.kind(), Kind::Any));
}

#[test]
fn what_json_lacks_is_escaped() {
    assert_eq!(any_json(f32::NEG_INFINITY), r#"{"$float":"-Infinity"}"#);
    assert_eq!(any_json(Some(None::<u8>)), r#"{"$some":null}"#);
    assert_eq!(
        any_json(BTreeMap::from([((1, 2), u128::MAX)])),
        format!(r#"{{"$map":[[[1,2],{}]]}}"#, u128::MAX)
    );
    assert_eq!(any_json(json!({"$float": "NaN"})), r#"{"$map":[["$float","NaN"]]}"#);
    assert_eq!(json_of(&BTreeMap::from([("$map".to_owned(), vec![true])])), r#"[["$map",[true]]]"#);
    assert_eq!(
        from_json::<BTreeMap<u8, f32>>(r#"{"$map": [[1, {"$float": "Infinity"}]]}"#).unwrap()[&1],
        f32::INFINITY
    );
}

#[test]
fn a_serde_any_field_is_read_in_every_mode_and_within_the_limits() {
    let [base, next] = [0.5, 1.5].map(|radius| Entry(1, saved(radius).1));
    let description = Description::of::<Entry<Scene>>().unwrap();
    let code = gamecodec::adaptive::to_vec(&next).unwrap();
    assert_eq!(Adaptive::of(&description).from_slice::<Value>(&code).unwrap(), dynamic(&next));

    let mut sender = gamecodec::delta::Sender::new();
    let mut receiver = gamecodec::delta::Receiver::<Value, _>::of(Codec::of(description.clone()));
    for state in [&base, &Entry(2, base.1.clone()), &next] {
        sender.update(state).unwrap();
        assert_eq!(receiver.receive(&sender.send(0).unwrap()).unwrap(), dynamic(state));
        sender.acknowledge(0, &receiver.ack()).unwrap();
    }

    let deep = format!("[1,{}{}]", "[".repeat(3000), "]".repeat(3000));
    assert_eq!(description.root().read_json(&deep).unwrap_err().kind(), ErrorKind::Limit);
}
