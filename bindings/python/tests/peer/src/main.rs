//! Writes files and messages from derived types, and reads those that Python made. `tests/samples.py` has the
//! same values.

use std::collections::{BTreeMap, BTreeSet};
use std::net::{IpAddr, SocketAddr};
use std::path::Path;
use std::time::{Duration, SystemTime};
use std::{env, fs, io};

use chrono::{DateTime, FixedOffset, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta};
use gamecodec::file::Format;
use gamecodec::{Description, GameCodec};
use num_bigint::BigUint;
use rust_decimal::Decimal;
use uuid::Uuid;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

bitflags::bitflags! {
    #[derive(Debug, PartialEq)]
    struct Buttons: u8 { const JUMP = 1; const FIRE = 4; }
}
gamecodec::impl_flags!(Buttons);

#[derive(GameCodec, Debug, PartialEq)]
enum Team {
    Red,
    Blue,
}

#[derive(GameCodec, Debug, PartialEq)]
struct Point {
    x: i16,
    y: f32,
}

#[derive(GameCodec, Debug, PartialEq)]
enum Action {
    Wait,
    Say(String),
    Move { to: Point },
    Swap(u8, bool),
}

#[derive(GameCodec, Debug, PartialEq)]
struct Tree {
    label: u8,
    children: Vec<Tree>,
}

#[derive(GameCodec, Debug, PartialEq)]
struct Event {
    id: u64,
    #[game(range = 0..=100)]
    health: u8,
    is_alive: bool,
    score: f64,
    initial: char,
    name: String,
    #[game(one_of = ["GET", "POST"])]
    method: String,
    team: Team,
    action: Action,
    home: Option<Point>,
    answer: Option<Option<u8>>,
    nothing: (),
    pair: (i8, String),
    corner: Option<[i32; 2]>,
    tags: BTreeSet<String>,
    counts: BTreeMap<String, u32>,
    cells: BTreeMap<(u8, u8), Team>,
    payload: Vec<u8>,
    digest: Option<[u8; 3]>,
    huge: u128,
    #[game(range = -100_000_000_000_000_000_000..=100_000_000_000_000_000_000)]
    large: i128,
    tree: Tree,
}

#[derive(GameCodec, Debug, PartialEq)]
struct Meant {
    day: NaiveDate,
    clock: NaiveTime,
    local: NaiveDateTime,
    zoned: DateTime<FixedOffset>,
    at: SystemTime,
    took: Duration,
    ahead: TimeDelta,
    price: Decimal,
    id: Option<Uuid>,
    ip: IpAddr,
    peer: SocketAddr,
    buttons: Buttons,
    natural: BigUint,
}

#[derive(GameCodec)]
#[game(extensible)]
struct Old {
    a: u32,
}

#[derive(GameCodec)]
#[game(extensible)]
struct New {
    a: u32,
    #[game(since = 1, default = 7)]
    b: u8,
}

#[derive(GameCodec)]
struct Row {
    id: u32,
    team: Team,
    note: Option<String>,
}

fn events() -> Vec<Event> {
    let leaf = |label| Tree { label, children: Vec::new() };
    let empty = |action, answer| Event {
        id: 0,
        health: 0,
        is_alive: false,
        score: f64::NEG_INFINITY,
        initial: 'a',
        name: String::new(),
        method: "GET".into(),
        team: Team::Red,
        action,
        home: None,
        answer,
        nothing: (),
        pair: (0, String::new()),
        corner: None,
        tags: BTreeSet::new(),
        counts: BTreeMap::new(),
        cells: BTreeMap::new(),
        payload: Vec::new(),
        digest: None,
        huge: 0,
        large: 0,
        tree: leaf(0),
    };
    let full = Event {
        id: u64::MAX,
        health: 100,
        is_alive: true,
        score: 0.1,
        initial: '🎲',
        name: "Zoë".into(),
        method: "POST".into(),
        team: Team::Blue,
        home: Some(Point { x: -3, y: 1.5 }),
        pair: (-128, "b".into()),
        corner: Some([i32::MIN, 2]),
        tags: ["x".into(), "y".into()].into(),
        counts: [("a".into(), 1), ("b".into(), u32::MAX)].into(),
        cells: [((1, 2), Team::Blue)].into(),
        payload: vec![0, 255],
        digest: Some(*b"abc"),
        huge: u128::MAX,
        large: -100_000_000_000_000_000_000,
        tree: Tree { label: 1, children: vec![leaf(2)] },
        ..empty(Action::Move { to: Point { x: 4, y: -0.25 } }, Some(Some(42)))
    };
    let rest = [(Action::Wait, None), (Action::Say("hi".into()), Some(None)), (Action::Swap(9, true), None)];
    [full].into_iter().chain(rest.map(|(action, answer)| empty(action, answer))).collect()
}

fn meant() -> Result<Meant> {
    Ok(Meant {
        day: "1969-07-20".parse()?,
        clock: "20:17:40.000001002".parse()?,
        local: "1969-12-31T23:59:59.5".parse()?,
        zoned: "2024-02-29T12:00:00+05:30".parse()?,
        at: SystemTime::UNIX_EPOCH + Duration::new(1_700_000_000, 123_456_789),
        took: Duration::from_millis(90_500),
        ahead: TimeDelta::nanoseconds(-1001),
        price: Decimal::new(-1250, 2),
        id: Some(Uuid::from_u128(0x0123_4567_89ab_cdef_0123_4567_89ab_cdef)),
        ip: "2001:db8::1".parse()?,
        peer: "192.0.2.1:80".parse()?,
        buttons: Buttons::all(),
        natural: BigUint::from(3_u8).pow(100),
    })
}

/// Values that Python's classes, or Arrow's usual units, do not hold.
fn extreme() -> Result<Meant> {
    Ok(Meant {
        day: "+12000-01-01".parse()?,
        clock: "23:59:60".parse()?,
        local: "9999-12-31T00:00:00".parse()?,
        price: Decimal::new(1, 28),
        id: None,
        ..meant()?
    })
}

fn write<T: GameCodec>(path: &Path, format: Format<T>, records: impl IntoIterator<Item = T>) -> Result {
    let mut writer = format.append(path)?;
    records.into_iter().try_for_each(|record| writer.write(&record))?;
    writer.finish()?;
    Ok(())
}

fn write_all(folder: &Path) -> Result {
    let at = |name: &str| folder.join(name);
    fs::write(at("event.json"), Description::of::<Event>()?.to_json())?;
    fs::write(at("meant.json"), Description::of::<Meant>()?.to_json())?;
    fs::write(at("tree.json"), Description::of::<Tree>()?.to_json())?;
    fs::write(at("event.message"), gamecodec::to_vec(&events()[0])?)?;
    write(&at("events"), Format::new().described(), events())?;
    write(&at("adaptive"), Format::new().described().adaptive(), (0..50).flat_map(|_| events()))?;
    write(&at("undescribed"), Format::new(), events())?;
    write::<Event>(&at("empty"), Format::new().described(), [])?;
    write(&at("meant"), Format::new().described(), [meant()?])?;
    write(&at("extreme"), Format::new().described(), [extreme()?])?;
    write(&at("trees"), Format::new().described(), events().into_iter().map(|event| event.tree))?;
    write(&at("numbers"), Format::new().described(), 0..100_000_u32)?;
    let rows = |numbers: std::ops::Range<u32>| {
        numbers.map(|id| Row {
            id,
            team: if id % 2 == 0 { Team::Red } else { Team::Blue },
            note: (id % 5 > 0).then(|| format!("note {id}")),
        })
    };
    for part in 0..6 {
        write(&at("rows-a"), Format::new().described().indexed(), rows(100 * part..100 * part + 100))?;
    }
    write(&at("rows-b"), Format::new().columns(), rows(600..700))?;
    write(&at("wide"), Format::new().described(), (0..40).map(|byte: u8| vec![byte; 1 << 20]))?;
    write(&at("versions"), Format::new().described(), [Old { a: 1 }])?;
    write(&at("versions"), Format::new().described(), [New { a: 2, b: 3 }])?;
    Format::new().described().save(at("list"), &events())?;
    Ok(Format::new().described().save(at("one"), &events().remove(0))?)
}

/// Prints which of `samples` the message on standard input is.
fn find<T: GameCodec + PartialEq + std::fmt::Debug>(samples: &[T]) -> Result {
    let mut bytes = Vec::new();
    io::copy(&mut io::stdin(), &mut bytes)?;
    let value: T = gamecodec::from_slice(&bytes)?;
    println!("{}", samples.iter().position(|sample| *sample == value).ok_or(format!("unknown: {value:?}"))?);
    Ok(())
}

/// Writes records of a description to standard output. Each line of standard input is one, as JSON.
fn pack(description: &str) -> Result {
    let description = Description::from_json(&fs::read_to_string(description)?)?;
    let mut writer = Format::of(description.clone()).described().writer(io::stdout())?;
    for line in io::stdin().lines() {
        writer.write(&description.root().read_json(&line?)?)?;
    }
    writer.finish()?;
    Ok(())
}

fn main() -> Result {
    let args: Vec<String> = env::args().skip(1).collect();
    match args.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["write", folder] => write_all(folder.as_ref()),
        ["find", "event"] => find(&events()),
        ["find", "meant"] => find(&[meant()?, extreme()?]),
        ["pack", description] => pack(description),
        _ => Err("usage: peer write FOLDER | find event | find meant | pack DESCRIPTION".into()),
    }
}
