//! Values as JSON, held against serde_json.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;
use std::net::{IpAddr, SocketAddr, SocketAddrV6};
use std::ops::{Bound, Range, RangeFrom, RangeInclusive, RangeTo};
use std::time::{Duration, SystemTime};

use fastrand::Rng;
use gamecodec::GameCodec;
use gamecodec_tests::laws::noise;
use serde::Serialize;

use crate::sample::Unit;
use crate::{from_json, json_of};

/// Compares with serde_json on the values that noise decodes to, of those that `keep` passes.
#[track_caller]
fn assert_as_serde_if<T: GameCodec + Serialize + Debug>(keep: impl Fn(&T) -> bool) {
    let mut rng = Rng::with_seed(3);
    let values = (0..2000).filter_map(|_| {
        Some(
            gamecodec::from_bits::<T>(gamecodec::bitvec::view::BitView::view_bits(&noise(&mut rng)[..]))
                .ok()?
                .0,
        )
    });
    let mut count = 0;
    for value in values.filter(keep).take(40) {
        assert_eq!(json_of(&value), serde_json::to_string(&value).unwrap(), "{value:?}");
        count += 1;
    }
    assert!(count > 5);
}

macro_rules! assert_as_serde {
    ($($type:ty),*) => { $(assert_as_serde_if::<$type>(|_| true);)* };
}

#[derive(GameCodec, Serialize, Debug)]
struct Empty {}
#[derive(GameCodec, Serialize, Debug)]
struct Marker;
#[derive(GameCodec, Serialize, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Id(u64);
#[derive(GameCodec, Serialize, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Suit {
    Hearts,
    Spades,
}
#[derive(GameCodec, Serialize, Debug)]
enum Forms {
    Unit,
    Braces {},
    Parentheses(),
    Newtype(Id),
    Tuple(i128, (char,), Marker),
    Struct { empty: Empty, r#type: Result<u128, ()> },
}

#[test]
fn values_have_the_form_that_serde_json_gives() {
    assert_as_serde!(
        Forms,
        [u8; 3],
        Duration,
        IpAddr,
        Range<i8>,
        RangeFrom<u8>,
        RangeTo<u8>,
        RangeInclusive<u8>
    );
    assert_as_serde!(Bound<u16>, BTreeMap<bool, Suit>, BTreeMap<Suit, u8>, BTreeSet<Suit>, Option<Id>);
    assert_as_serde_if::<BTreeMap<Id, char>>(|map| map.len() < 9);
    assert_as_serde_if::<BTreeMap<String, BTreeSet<i8>>>(|map| map.len() < 9);
    assert_as_serde_if::<(f32, f64)>(|(single, double)| single.is_finite() && double.is_finite());
    assert_as_serde_if::<SystemTime>(|time| *time >= SystemTime::UNIX_EPOCH);
    assert_as_serde_if::<SocketAddr>(|socket| !matches!(socket, SocketAddr::V6(six) if six.flowinfo() != 0));
    assert_eq!(json_of(&Some(Some(5_u8))), "5");
}

#[test]
#[cfg(all(feature = "chrono", feature = "jiff", feature = "rust_decimal", feature = "uuid"))]
fn other_crates_types_have_their_own_texts() {
    use chrono::{DateTime, FixedOffset, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Utc};
    use jiff::{SignedDuration, Span, Timestamp, civil};

    #[track_caller]
    fn assert_text<T: GameCodec + Debug>(text: impl Fn(&T) -> Option<String>) {
        let mut rng = Rng::with_seed(4);
        let values = (0..150).filter_map(|_| {
            gamecodec::from_bits::<T>(gamecodec::bitvec::view::BitView::view_bits(&noise(&mut rng)[..]))
                .ok()
                .map(|all| all.0)
        });
        let pairs: Vec<_> = values.map(|value| (json_of(&value), text(&value))).collect();
        let compared = pairs
            .iter()
            .filter_map(|(json, text)| Some((json, text.as_ref()?)))
            .inspect(|(json, text)| assert_eq!(json.trim_matches('"'), *text));
        assert!(compared.count() > 5);
    }
    // Their serde impls write these texts.
    assert_text::<NaiveDate>(|date| Some(format!("{date:?}")));
    assert_text::<NaiveTime>(|time| Some(format!("{time:?}")));
    assert_text::<NaiveDateTime>(|moment| Some(format!("{moment:?}")));
    assert_text::<DateTime<Utc>>(|moment| Some(format!("{moment:?}")));
    assert_text::<DateTime<FixedOffset>>(|moment| {
        let east = moment.offset().local_minus_utc();
        (east != 0 && east % 60 == 0).then(|| format!("{moment:?}"))
    });
    assert_text::<Timestamp>(|instant| Some(instant.to_string()));
    assert_text::<civil::Date>(|date| Some(date.to_string()));
    assert_text::<civil::Time>(|time| Some(time.to_string()));
    assert_text::<civil::DateTime>(|moment| Some(moment.to_string()));
    assert_text::<SignedDuration>(|span| Some(span.to_string()));
    assert_text::<Span>(|span| {
        let parts = [span.get_milliseconds(), span.get_microseconds(), span.get_nanoseconds()];
        parts.iter().all(|part| part.abs() < 1000).then(|| span.to_string())
    });
    assert_text::<rust_decimal::Decimal>(|decimal| Some(decimal.to_string()));
    assert_text::<uuid::Uuid>(|uuid| Some(uuid.to_string()));
    assert_eq!(json_of(&TimeDelta::milliseconds(-1500)), "[-2,500000000]");

    let zoned = "2024-03-10T03:00:00-04:00[America/New_York]";
    let moment: jiff::ZonedDateTime = from_json(&format!("\"{zoned}\"")).unwrap();
    assert_eq!(moment.to_string(), zoned);
    assert_eq!(json_of(&moment).trim_matches('"').parse::<jiff::ZonedDateTime>().unwrap(), moment);
    let shifted: DateTime<Utc> = from_json("\"2024-03-01 00:30:00+01:00\"").unwrap();
    assert_eq!(shifted.to_string(), "2024-02-29 23:30:00 UTC");
    assert!(from_json::<NaiveDate>("\"2023-02-29\"").is_err());
}

#[test]
#[cfg(feature = "bitflags")]
fn flags_are_their_names() {
    bitflags::bitflags! {
        #[derive(Debug, PartialEq)]
        struct Keys: u32 { const JUMP = 1; const FIRE = 1 << 8; const _ = 1 << 20; }
    }
    gamecodec::impl_flags!(Keys);
    assert_eq!(json_of(&Keys::all()), "\"JUMP | FIRE | 0x100000\"");
    assert_eq!(json_of(&Keys::empty()), "\"\"");
    assert_eq!(from_json::<Keys>("\"FIRE\"").unwrap(), Keys::FIRE);
}

#[test]
fn what_serde_json_would_lose_survives() {
    let floats = [
        f32::NAN,
        -f32::NAN,
        f32::from_bits(0x7f80_0001),
        f32::INFINITY,
        f32::NEG_INFINITY,
        -0.0,
        7.038531e-26,
    ];
    assert_eq!(json_of(&floats), r#"["NaN","-NaN","NaN(0x1)","Infinity","-Infinity",-0.0,7.038531e-26]"#);
    assert_eq!(
        json_of(&[None, Some(None), Some(Some(None)), Some(Some(Some(true)))]),
        r#"[null,{"Some":null},{"Some":{"Some":null}},true]"#
    );
    assert_eq!(json_of(&Some(())), r#"{"Some":null}"#);
    let lookalike = Some(Some(BTreeMap::from([(String::from("Some"), ())])));
    assert_eq!(json_of(&lookalike), r#"{"Some":{"Some":null}}"#);
    assert_eq!(json_of(&BTreeMap::from([((1_u8, 2_u8), 'a')])), r#"[[[1,2],"a"]]"#);
    let flowing = SocketAddrV6::new(1.into(), 80, 7, 0);
    assert_eq!(json_of(&BTreeMap::from([(flowing, ())])), r#"[[["::1",80,7,0],null]]"#);
}

#[test]
fn numbers_are_taken_as_other_programs_write_them() {
    assert_eq!(
        from_json::<(u64, i128, u8, u16)>(r#"["18446744073709551615", "-5", 5.0, 1e3]"#).unwrap(),
        (u64::MAX, -5, 5, 1000)
    );
    for inexact in ["5.5", "1e30", "9007199254740993.0", "1.00000000000000000001", "1e-999"] {
        assert!(from_json::<u128>(inexact).is_err(), "{inexact}");
    }
    assert!(from_json::<f32>("1e39").is_err());
}

#[test]
fn the_syntax_is_that_of_serde_json() {
    let seed = r#" {"a\n\u00e9\ud83d\ude00\/": ["x\"\\", "é"], "": [ ]} "#;
    let numbers = "[-0.5e+3, 0, 10, 1E-2, true, null, {}]";
    let description = gamecodec::Description::of::<BTreeMap<String, Vec<String>>>().unwrap();
    let (mut rng, mut read) = (Rng::with_seed(6), 0);
    for round in 0..4000 {
        let mut chars: Vec<char> = [seed, numbers][round % 2].chars().collect();
        let (at, new) =
            (rng.usize(..chars.len()), rng.choice("{}[],:\"\\ \n0d+-.eu".chars().collect::<Vec<_>>()));
        chars.splice(at..at + rng.usize(..2), new.filter(|_| rng.bool()));
        let text: String = chars.into_iter().collect();
        let is_malformed = description
            .root()
            .read_json(&text)
            .is_err_and(|error| error.kind() == gamecodec::ErrorKind::Invalid);
        let is_fault = |error: serde_json::Error| !error.to_string().contains("out of range");
        assert_eq!(
            is_malformed,
            serde_json::from_str::<serde_json::Value>(&text).is_err_and(is_fault),
            "{text}"
        );
        if let Ok(map) = serde_json::from_str::<BTreeMap<String, Vec<String>>>(&text) {
            assert_eq!(from_json::<BTreeMap<String, Vec<String>>>(&text).unwrap(), map);
            read += 1;
        }
    }
    assert!(read > 100);
    let every: String = ('\0'..='\u{ff}').collect();
    assert_eq!(json_of(&every), serde_json::to_string(&every).unwrap());
}

#[test]
fn a_bad_value_is_reported_with_its_field_and_the_constraint() {
    let good = json_of(&crate::sample::units()[2]);
    let error = |old: &str, new: &str| {
        assert!(good.contains(old), "{good}");
        from_json::<Unit>(&good.replacen(old, new, 1)).unwrap_err().to_string()
    };
    assert_eq!(error("\"health\":80", "\"health\":81"), "Unit.health: 81 is outside 0..=80");
    assert_eq!(error("\"max_health\":80", "\"max_health\":300"), "Unit.max_health: 300 is outside 1..=100");
    assert_eq!(error("\"health\":80", "\"health\":\"x\""), "Unit.health: expected an integer, found \"x\"");
    assert_eq!(error("\"health\":80,", ""), "Unit.health: the field is missing");
    assert_eq!(error("\"health\":80", "\"health\":80,\"health\":1"), "Unit.health: the field is given twice");
    assert_eq!(error("\"health\"", "\"hp\""), "there is no field \"hp\"");
    assert_eq!(error("\"red\"", "\"tan\""), "Unit.team: \"tan\" is not one of [\"red\", \"blue\"]");
    assert_eq!(error("\"ada", "\"Ada"), "Unit.name: 'A' is not in the alphabet \"a-z\"");
    assert_eq!(error("[0,9]", "[9,9]"), "Unit.items: 9 is repeated in a set");
    assert_eq!(error("\"go\"", "5"), "Unit.order::Then.0::Say: expected a string, found 5");
    assert_eq!(error("10.0.0.2", "10.0.2"), "Unit.address: expected an IP address, found \"10.0.2\"");
    assert!(error("}", "").starts_with("this is not JSON"));

    let sparse = good
        .replace(",\"cooldown\":{\"secs\":3,\"nanos\":0}", ",\"cache\":7")
        .replace("\"address\":\"10.0.0.2\",", "");
    assert_eq!(
        from_json::<Unit>(&sparse).unwrap(),
        Unit { address: None, ..crate::sample::units()[2].clone() }
    );
}
