//! The types that a description shows.

use std::time::{Duration, SystemTime};

use gamecodec::description::{Kind, Meaning, Type, Value};
use gamecodec::{Description, GameCodec};

use crate::dynamic;
use crate::sample::Unit;

/// The type in a notation like Rust's, with named types by name.
fn spell(ty: Type<'_>, is_root: bool) -> String {
    let part = |ty| spell(ty, false);
    if let Some(name) = ty
        .meaning()
        .map(|meaning| format!("{meaning:?}"))
        .or(ty.name().filter(|_| !is_root).map(String::from))
    {
        return name;
    }
    match ty.kind() {
        Kind::Integer { bits, min, max, .. } => format!("{bits} bits {min}..={max}"),
        Kind::Option(content) => format!("{}?", part(content)),
        Kind::Array(item, count) => format!("[{}; {count}]", part(item)),
        Kind::List(item) => format!("[{}]", part(item)),
        Kind::Map(key, value) => format!("{{{}: {}}}", part(key), part(value)),
        Kind::Struct(fields) | Kind::Tuple(fields) => fields
            .iter()
            .map(|field| format!("{}: {}", field.name, part(field.ty)))
            .collect::<Vec<_>>()
            .join(", "),
        Kind::Enum(variants) => {
            let cases = variants
                .iter()
                .map(|case| format!("{}({})", case.name, case.ty.map(part).unwrap_or_default()));
            cases.collect::<Vec<_>>().join(" | ")
        }
        other => format!("{other:?}"),
    }
}

#[test]
fn the_view_shows_what_values_are_made_of() {
    let description = Description::of::<Unit>().unwrap();
    assert_eq!(
        spell(description.root(), true),
        "name: Text, team: Vocabulary([\"red\", \"blue\"]), max_health: 8 bits 1..=100, health: 8 bits 0..=255, \
         position: [F32; 2], heading: F32, rotation: [F32; 4], gold: F64, items: [8 bits 0..=63], \
         hits: [32 bits 0..=4294967295], scores: {Text: 64 bits -9223372036854775808..=9223372036854775807}, \
         address: IpAddress?, order: Order, cooldown: Duration"
    );
    let Kind::Struct(fields) = description.root().kind() else { panic!() };
    assert_eq!(
        spell(fields[12].ty, true),
        "Idle() | Say(Text) | Then(0: Order, 1: Order) | Unknown() | Build(plan: Bytes(None))"
    );
}

#[test]
fn types_of_one_name_are_told_apart() {
    #[derive(GameCodec)]
    struct Pair<T>(T, T);
    let description = Description::of::<(Pair<bool>, Pair<char>, Pair<bool>)>().unwrap();
    assert_eq!(spell(description.root(), true), "0: Pair, 1: Pair_2, 2: Pair");
}

#[test]
fn times_are_numbers_and_texts() {
    let (description, value) = (
        Description::of::<SystemTime>().unwrap(),
        dynamic(&(SystemTime::UNIX_EPOCH - Duration::from_millis(1500))),
    );
    let ty = description.root();
    assert_eq!((ty.meaning(), ty.nanoseconds(&value)), (Some(Meaning::Instant), Some(-1_500_000_000)));
    assert_eq!(ty.to_text(&value).unwrap(), "1969-12-31T23:59:58.5Z");
    assert_eq!(ty.from_text("1969-12-31T23:59:58.5Z").unwrap(), value);
    assert_eq!(ty.nanoseconds(&Value::Unit), None);
}
