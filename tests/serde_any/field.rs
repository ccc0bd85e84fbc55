//! `#[game(serde_any)]` in each mode, and the advice that leads to it.

use std::collections::HashMap;

use gamecodec::serde::{self as bridge, any};
use gamecodec::{ErrorKind, Fingerprint, GameCodec};
use serde::{Deserialize, Serialize, Serializer};
use serde_json::{Value, json};

#[derive(GameCodec, Debug, PartialEq, Clone)]
struct Event {
    is_urgent: bool,
    #[game(serde_any)]
    details: Value,
    #[game(each(serde_any))]
    notes: Vec<Value>,
}

#[derive(GameCodec, Debug, PartialEq, Clone)]
struct Any<T>(#[game(serde_any)] T);

fn events() -> Vec<Event> {
    let details = |n: u32| json!({ "user": "ada", "action": "opened the door", "count": n % 3 });
    (0..200).map(|n| Event { is_urgent: n % 2 == 0, details: details(n), notes: vec![json!(0.5)] }).collect()
}

#[test]
fn the_field_has_the_formats_bits() {
    let value = json!({ "a": [1, null] });
    assert_eq!(gamecodec::to_vec(&Any(value.clone())).unwrap(), any::to_vec(&value).unwrap());
    let bytes = gamecodec::to_vec(&events()).unwrap();
    assert_eq!(gamecodec::from_slice::<Vec<Event>>(&bytes).unwrap(), events());
    assert_eq!(gamecodec::from_reader::<Vec<Event>>(bytes.as_slice()).unwrap(), events());
    assert_eq!(gamecodec::bit_len(&events()).unwrap().div_ceil(8), bytes.len());
    assert_eq!(gamecodec::to_slice(&events(), &mut vec![0; bytes.len()]).unwrap(), bytes);
}

#[test]
fn the_fingerprint_tells_the_format_and_not_the_type() {
    #[derive(GameCodec)]
    struct Bridged(#[game(serde)] u8);
    #[derive(GameCodec)]
    struct Plain(u8);

    assert_eq!(Fingerprint::of::<Any<u8>>(), Fingerprint::of::<Any<Value>>());
    assert_ne!(Fingerprint::of::<Any<u8>>(), Fingerprint::of::<Bridged>());
    assert_ne!(Fingerprint::of::<Any<u8>>(), Fingerprint::of::<Plain>());
    assert!(
        gamecodec::laws::check_canonical::<Event>().unwrap_err().to_string().contains("`details`: serde")
    );
}

#[test]
fn an_error_has_the_path_through_the_field() {
    let error = gamecodec::from_slice::<Any<Vec<u8>>>(&any::to_vec(&[1, 300]).unwrap()).unwrap_err();
    assert_eq!(error.path(), "Any.0[1]");
}

#[test]
fn fields_share_the_memory_limit() {
    let fields = vec![Any(vec!["x".repeat(100); 100]); 10];
    let codec = |memory| {
        gamecodec::Codec::new()
            .with_limits(gamecodec::Limits::new().with_memory(memory).with_memory_per_byte(0))
    };
    let bytes = codec(150_000).to_vec(&fields).unwrap();
    assert_eq!(fields, codec(150_000).from_slice::<Vec<_>>(&bytes).unwrap());
    assert_eq!(codec(100_000).to_vec(&fields).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(
        codec(100_000).from_slice::<Vec<Any<Vec<String>>>>(&bytes).unwrap_err().kind(),
        ErrorKind::Limit
    );
}

#[test]
fn an_explanation_shows_the_field() {
    let event = &events()[0];
    let bytes = gamecodec::to_vec(event).unwrap();
    for shown in [
        gamecodec::explain(event).unwrap().to_string(),
        gamecodec::explain_bytes::<Event>(&bytes).to_string(),
    ] {
        assert!(shown.contains("details") && shown.contains("opened the door"), "{shown}");
    }
}

#[test]
fn a_delta_sends_only_the_fields_that_changed() {
    let (base, mut next) = (events(), events());
    next[7].details["user"] = json!(["grace"]);
    next[9].is_urgent = true;
    let bytes = gamecodec::delta::to_vec(&base, &next).unwrap();
    assert_eq!(gamecodec::delta::from_slice(&base, &bytes).unwrap(), next);
    assert!(bytes.len() < 80, "{} bytes", bytes.len());
}

#[test]
fn a_delta_does_not_rely_on_the_order_of_a_hash_map() {
    for changed in 0..100 {
        let base = (0_u8, Any((0..8).map(|n| (format!("key {n}"), n)).collect::<HashMap<_, _>>()));
        let received = gamecodec::from_slice(&gamecodec::to_vec(&base).unwrap()).unwrap();
        let mut next = (1, base.1.clone());
        next.1.0.entry(format!("key {}", changed % 10)).and_modify(|n| *n += 10);
        let bytes = gamecodec::delta::to_vec(&base, &next).unwrap();
        assert_eq!(next, gamecodec::delta::from_slice(&received, &bytes).unwrap());
    }
}

#[cfg(feature = "adaptive")]
#[test]
fn the_adaptive_coder_learns_what_the_fields_share() {
    let (bytes, plain) =
        (gamecodec::adaptive::to_vec(&events()).unwrap(), gamecodec::to_vec(&events()).unwrap());
    assert_eq!(gamecodec::adaptive::from_slice::<Vec<Event>>(&bytes).unwrap(), events());
    assert!(bytes.len() < plain.len() / 5, "{} bytes, for {}", bytes.len(), plain.len());
    let model = gamecodec::adaptive::Model::train(&events()).unwrap();
    let unseen = Event { is_urgent: true, details: json!([null, "é"]), notes: vec![] };
    assert_eq!(model.from_slice(&model.to_vec(&unseen).unwrap()).unwrap(), unseen);
}

#[cfg(feature = "file")]
#[test]
fn a_file_opens_as_a_wider_type() {
    let bytes = gamecodec::file::to_vec(&Any(vec![1_u8, 2])).unwrap();
    assert_eq!(gamecodec::file::from_slice::<Any<Value>>(&bytes).unwrap().0, json!([1, 2]));
}

#[cfg(feature = "generate")]
#[test]
fn values_are_generated() {
    use gamecodec::generate::{from_entropy, to_entropy};

    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    struct Typed {
        id: u32,
        extra: Value,
    }

    let (mut rng, mut seen) = (fastrand::Rng::with_seed(6), std::collections::BTreeSet::new());
    for _ in 0..100 {
        let entropy: Vec<u8> = (0..rng.usize(..600)).map(|_| rng.u8(..)).collect();
        let value: (Any<Typed>, Event) = from_entropy(&entropy).unwrap();
        assert_eq!(value, gamecodec::from_slice(&gamecodec::to_vec(&value).unwrap()).unwrap());
        assert_eq!(value, from_entropy(&to_entropy(&value).unwrap()).unwrap());
        seen.insert(value.0.0.extra.to_string());
    }
    assert!(seen.len() > 20 && seen.iter().any(|json| json.starts_with("{\"")), "{seen:?}");
}

#[test]
fn the_bridge_names_this_format() {
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    struct Flat {
        #[serde(flatten)]
        rest: HashMap<String, u8>,
    }
    #[derive(Serialize, Debug)]
    struct Sparse {
        #[serde(skip_serializing_if = "Option::is_none")]
        age: Option<u8>,
    }
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    enum Motion {
        #[serde(skip)]
        #[expect(dead_code)]
        Local,
        Walk,
        Run,
    }

    let entries = bridge::to_vec(&HashMap::from([("a", 1_u8)])).unwrap();
    let decimal = bridge::to_vec(&rust_decimal::Decimal::new(1999, 2)).unwrap();
    let decimal = bridge::from_slice::<rust_decimal::Decimal>(&decimal).unwrap_err();
    assert!(
        decimal.to_string().contains("Decimal") && !decimal.to_string().contains("use an enum"),
        "{decimal}"
    );
    for error in [
        decimal,
        bridge::to_vec(&Flat { rest: HashMap::new() }).unwrap_err(),
        bridge::to_vec(&Sparse { age: None }).unwrap_err(),
        bridge::from_slice::<Flat>(&entries).unwrap_err(),
        bridge::from_slice::<Value>(&entries).unwrap_err(),
        bridge::from_slice::<serde::de::IgnoredAny>(&entries).unwrap_err(),
        bridge::check_round_trip(&Motion::Walk).unwrap_err(),
        bridge::check_round_trip(&Motion::Run).unwrap_err(),
    ] {
        assert!(error.to_string().contains("`serde::any`"), "{error}");
    }
}

#[test]
fn a_display_that_fails_is_an_error() {
    struct Stamp(bool);

    impl Serialize for Stamp {
        fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
            // A date has no hour.
            let text = chrono::NaiveDate::MIN.format("%Y %H");
            if self.0 { out.collect_str(&text) } else { Err(serde::ser::Error::custom(text)) }
        }
    }

    for stamp in [Stamp(true), Stamp(false)] {
        for outcome in [bridge::to_vec(&stamp), any::to_vec(&stamp)] {
            assert_eq!(outcome.unwrap_err().kind(), ErrorKind::OutOfDomain);
        }
    }
}
