//! The Rust side of the tests. `values.ts` has the same values in JavaScript.

#[path = "../../../examples/common/world.rs"]
mod world;

use std::collections::{BTreeMap, BTreeSet};
use std::net::Ipv4Addr;
use std::time::Duration;
use std::{env, fs, io};

use anyhow::{Result, bail, ensure};
use chrono::{DateTime, TimeDelta, Utc};
use fastrand::Rng;
use gamecodec::adaptive::Model;
use gamecodec::delta::Sender;
use gamecodec::file::Format;
use gamecodec::{Description, GameCodec};
use num_bigint::BigUint;

use self::world::World;

#[derive(GameCodec, Debug, PartialEq)]
struct Sample {
    small: (u8, i32, u32),
    wide: (u64, i64, u64, i64, usize),
    widest: (u128, i128),
    floats: (f32, [f64; 4]),
    texts: (char, String, String, String),
    bytes: (Vec<u8>, [u8; 2]),
    options: Vec<Option<Option<bool>>>,
    units: Vec<Option<()>>,
    names: BTreeMap<String, u8>,
    cells: BTreeMap<(i8, i8), BTreeSet<u64>>,
    shapes: Vec<Shape>,
    tree: Tree,
    address: Ipv4Addr,
    instant: DateTime<Utc>,
    spans: (Duration, TimeDelta),
    __proto__: u8,
}

#[derive(GameCodec, Debug, PartialEq)]
enum Shape {
    Point,
    Circle(f32),
    Line(i8, i8),
    Rectangle { width: u8, height: u8 },
}

#[derive(GameCodec, Debug, PartialEq)]
enum Tree {
    Leaf,
    Branch { id: u8, next: Option<Box<Tree>> },
}

fn sample() -> Sample {
    Sample {
        small: (255, i32::MIN, u32::MAX),
        wide: (u64::MAX, i64::MIN, (1 << 53) + 1, -(1 << 53), 7),
        widest: (u128::MAX, i128::MIN),
        floats: (0.1, [-0.0, f64::MAX, 5e-324, f64::NEG_INFINITY]),
        texts: ('🦀', "\u{feff}é🦀\"\n\0".into(), String::new(), "end".into()),
        bytes: (vec![0, 128, 255], [1, 2]),
        options: vec![None, Some(None), Some(Some(false))],
        units: vec![None, Some(())],
        names: [("__proto__".into(), 1), ("a".into(), 2)].into(),
        cells: [((-1, 2), [3, u64::MAX].into())].into(),
        shapes: vec![
            Shape::Point,
            Shape::Circle(1.5),
            Shape::Line(-1, 1),
            Shape::Rectangle { width: 2, height: 3 },
        ],
        tree: Tree::Branch { id: 1, next: Some(Box::new(Tree::Leaf)) },
        address: [10, 0, 0, 7].into(),
        instant: DateTime::UNIX_EPOCH + TimeDelta::milliseconds(1500),
        spans: (Duration::new(3, 4), TimeDelta::nanoseconds(-1)),
        __proto__: 9,
    }
}

/// What only the full module reads.
#[derive(GameCodec, Debug, PartialEq)]
struct Extras {
    naturals: Vec<BigUint>,
    #[game(serde_any)]
    document: serde_json::Value,
    #[game(serde_any)]
    typed: BeyondJson,
}

type BeyondJson = (f64, Option<Option<u8>>, BTreeMap<(u8, u8), bool>);

fn extras() -> Extras {
    Extras {
        naturals: vec![0_u8.into(), u128::MAX.into(), BigUint::from(3_u8).pow(200)],
        document: serde_json::json!({ "__proto__": [1, -2.5, null, "NaN", u64::MAX], "odd": { "$map": 1 } }),
        typed: (f64::INFINITY, Some(None), [((1, 2), true)].into()),
    }
}

#[derive(GameCodec, Debug, PartialEq)]
#[game(extensible)]
struct Request {
    id: u64,
    #[game(one_of = ["GET", "POST"])]
    method: String,
    path: String,
    #[game(range = 100..=599)]
    status: u16,
    seconds: f64,
}

/// A later version of `Request`.
#[derive(GameCodec)]
#[game(extensible)]
struct Retried {
    id: u64,
    #[game(one_of = ["GET", "POST"])]
    method: String,
    path: String,
    #[game(range = 100..=599)]
    status: u16,
    seconds: f64,
    #[game(since = 1)]
    retries: u8,
}

fn request(n: u16) -> Request {
    Request {
        id: u64::MAX - u64::from(n),
        method: if n.is_multiple_of(5) { "POST" } else { "GET" }.into(),
        path: format!("/articles/{}/comments", n % 40),
        status: if n.is_multiple_of(9) { 404 } else { 200 },
        seconds: f64::from(n % 100) / 8.0,
    }
}

fn requests() -> Vec<Request> {
    (0..1000).map(request).collect()
}

fn write_fixtures() -> Result<()> {
    fs::write("sample.json", Description::of::<Sample>()?.to_json())?;
    fs::write("request.json", Description::of::<Request>()?.to_json())?;
    fs::write("requests.json", Description::of::<Vec<Request>>()?.to_json())?;
    fs::write("retried.json", Description::of::<Retried>()?.to_json())?;
    fs::write("tree.json", Description::of::<Tree>()?.to_json())?;
    fs::write("extras.json", Description::of::<Extras>()?.to_json())?;
    fs::write("extras.message", gamecodec::to_vec(&extras())?)?;
    fs::write("float.json", Description::of::<f64>()?.to_json())?;
    fs::write("world.json", Description::of::<World>()?.to_json())?;

    let model = Model::train(&requests())?;
    fs::write("request.model", model.to_bytes())?;
    fs::write("trained.message", model.to_vec(&request(7))?)?;
    fs::write("sample.message", gamecodec::to_vec(&sample())?)?;
    fs::write("nan.message", gamecodec::to_vec(&f64::NAN)?)?;
    fs::write("world.message", gamecodec::to_vec(&World::new(&mut Rng::with_seed(6)))?)?;
    Format::new().described().save("sample.file", &sample())?;

    let described = Format::new().described();
    for (name, format) in [
        ("bare.file", Format::new()),
        ("plain.file", described.clone()),
        ("appended.file", described.clone()),
        ("adaptive.file", described.adaptive()),
    ] {
        let mut writer = format.writer(fs::File::create(name)?)?;
        for half in requests().chunks(500) {
            half.iter().try_for_each(|request| writer.write(request))?;
            writer.flush()?;
        }
        writer.finish()?;
    }
    let Request { id, method, path, status, seconds } = request(0);
    let mut writer = Format::new().described().append("appended.file")?;
    writer.write(&Retried { id, method, path, status, seconds, retries: 3 })?;
    writer.finish()?;
    Ok(())
}

/// For each line, which is empty or an acknowledgement, prints the next packet and the whole world.
fn send() -> Result<()> {
    let (mut sender, random) = (Sender::new(), &mut Rng::with_seed(6));
    let mut world = World::new(random);
    for (tick, line) in (0..).zip(io::stdin().lines()) {
        let ack: Vec<u8> = line?.split_terminator(',').map(str::parse).collect::<Result<_, _>>()?;
        if !ack.is_empty() {
            sender.acknowledge(1, &ack)?;
        }
        world.simulate(tick, random);
        sender.update(&world)?;
        println!("{:?}", [sender.send(1)?, gamecodec::to_vec(&world)?]);
    }
    Ok(())
}

fn main() -> Result<()> {
    let input = || io::Read::bytes(io::stdin().lock()).collect::<io::Result<Vec<u8>>>();
    match env::args().nth(1).as_deref() {
        Some("write-fixtures") => write_fixtures()?,
        Some("send") => send()?,
        Some("is-sample") => ensure!(gamecodec::from_slice::<Sample>(&input()?)? == sample()),
        Some("is-extras") => ensure!(gamecodec::from_slice::<Extras>(&input()?)? == extras()),
        Some("print-trained") => {
            print!("{:?}", Model::<Request>::from_bytes(&fs::read("request.model")?)?.from_slice(&input()?)?);
        }
        _ => bail!("usage: peer write-fixtures | send | is-sample | is-extras | print-trained"),
    }
    Ok(())
}
