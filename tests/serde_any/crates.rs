//! Types from other crates.

use serde::{Deserialize, Serialize};
use serde_json::json;
use serde_json::value::RawValue;

use crate::attributes::assert_survives_buffering;
use crate::{assert_round_trip, read_as};

#[track_caller]
fn parse<T: std::str::FromStr<Err: std::fmt::Debug>>(text: &str) -> T {
    text.parse().unwrap()
}

#[test]
fn serde_json() {
    assert_survives_buffering(json!({ "a": [1, -2, 0.5, null, true], "b": { "c": "d" } }));
    let raw = RawValue::from_string("[1,  2]".into()).unwrap();
    assert_eq!(read_as::<Box<RawValue>>(&raw).unwrap().get(), "[1,  2]");
}

#[test]
fn toml() {
    use toml::Value;
    let entries = [
        ("when", Value::Datetime(parse("1979-05-27T07:32:00Z"))),
        ("ports", Value::Array(vec![Value::Integer(80), Value::Float(0.5), Value::Boolean(true)])),
        ("owner", Value::Table(toml::Table::from_iter([("name".into(), "Tom".into())]))),
    ];
    assert_survives_buffering(Value::Table(
        entries.map(|(key, value)| (key.to_owned(), value)).into_iter().collect(),
    ));
}

#[test]
fn chrono() {
    use chrono::{DateTime, FixedOffset, NaiveDate, Utc, Weekday};
    let times: (DateTime<Utc>, DateTime<FixedOffset>, NaiveDate, Weekday) = (
        parse("2020-01-02T03:04:05.678Z"),
        parse("2020-01-02T03:04:05+05:30"),
        parse("2024-02-29"),
        Weekday::Fri,
    );
    assert_survives_buffering(times);
}

#[test]
fn uuid_and_rust_decimal() {
    let id: uuid::Uuid = parse("67e55044-10b1-426f-9247-bb680e5fe0c8");
    assert_survives_buffering(indexmap::IndexMap::from([(id, rust_decimal::Decimal::new(1990, 2))]));
    assert_eq!(read_as::<rust_decimal::Decimal>(&rust_decimal::Decimal::new(1990, 2)).unwrap().scale(), 2);
}

#[test]
fn indexmap_keeps_its_order() {
    let map = indexmap::IndexMap::from([("zulu".to_owned(), 1), ("alpha".into(), 2)]);
    assert!(read_as::<indexmap::IndexMap<String, u8>>(&map).unwrap().keys().eq(map.keys()));
}

#[test]
fn semver_ipnet_camino_and_serde_bytes() {
    let values: (
        semver::Version,
        semver::VersionReq,
        ipnet::IpNet,
        camino::Utf8PathBuf,
        serde_bytes::ByteBuf,
    ) = (parse("1.2.3-rc.1"), parse(">=1.2, <2"), parse("10.1.0.0/16"), "/srv/é".into(), vec![0, 255].into());
    assert_survives_buffering(values);
}

#[test]
fn either_untagged() {
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    struct Port(#[serde(with = "either::serde_untagged")] either::Either<u16, String>);

    assert_round_trip([Port(either::Left(80)), Port(either::Right("http".into()))]);
}

#[test]
fn geojson() {
    let feature: geojson::GeoJson = parse(
        r#"{"type": "Feature", "id": 7, "properties": {"name": null}, "source": "survey",
            "geometry": {"type": "Polygon", "coordinates": [[[0.5, 1], [2, 3.25], [4, 1], [0.5, 1]]]}}"#,
    );
    assert_round_trip(feature);
}
