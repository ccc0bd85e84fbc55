//! Types that use every attribute, and values of them. Both are frozen with the golden data.

use std::collections::{BTreeMap, BTreeSet};

use gamecodec::GameCodec;
use gamecodec::games::{degrees, quaternion, radians, remote, unit_vector};

/// Scatters `n` over `0..end`, alike on every target.
pub fn scatter(n: u32, end: u32) -> u32 {
    (n.wrapping_add(1).wrapping_mul(0x9e37_79b9) >> 8) % end
}

#[derive(GameCodec, Clone, Debug, PartialEq)]
pub struct Integers {
    plain: u64,
    #[game(range = 1..=100)]
    most: u8,
    #[game(range = 0..=most, usually = most)]
    level: u8,
    #[game(range = -5.., gamma)]
    from: i16,
    #[game(gamma)]
    gamma: i32,
    #[game(delta)]
    delta: u32,
    #[game(omega)]
    omega: u32,
    #[game(fibonacci)]
    fibonacci: u32,
    #[game(unary)]
    unary: u8,
    #[game(exp_golomb = 4)]
    exp_golomb: u32,
    #[game(rice = 3)]
    rice: u16,
    #[game(golomb = 10)]
    golomb: u16,
    #[game(fixed)]
    fixed: u32,
}

pub fn integers(n: u32) -> Integers {
    let (most, some) = (1 + scatter(n, 100) as u8, scatter(n, 70));
    Integers {
        plain: 1_700_000_000_000 + u64::from(1000 * n + some),
        most,
        level: if n % 4 == 1 { most / 2 } else { most },
        from: some as i16 - 5,
        gamma: 30 - some as i32,
        delta: n * n,
        omega: 3 * some,
        fibonacci: n / 8,
        unary: (n % 5) as u8,
        exp_golomb: scatter(n, 500),
        rice: some as u16,
        golomb: 42,
        fixed: scatter(n / 2, u32::MAX),
    }
}

#[derive(GameCodec, Clone, Debug, PartialEq)]
pub struct Floats {
    plain: (f32, f64),
    #[game(range = -100.0..=100.0, step = 0.25)]
    stepped: [f32; 2],
    #[game(decimals = 2)]
    price: f64,
    #[game(range = 0.0..=10.0, decimals = 1, gamma)]
    rating: Option<f32>,
    #[game(with = radians::<8>())]
    radians: f32,
    #[game(with = degrees::<3>().signed())]
    degrees: f64,
    #[game(with = unit_vector::<10>())]
    normal: [f32; 3],
    #[game(with = quaternion::<10>())]
    rotation: [f32; 4],
}

pub fn floats(n: u32) -> Floats {
    let some = scatter(n, 100) as f32;
    Floats {
        plain: (some / 7.0, f64::from(n) / 10.0),
        stepped: [some / 4.0, -((n % 100) as f32) - 1.0],
        price: f64::from(1999 + scatter(n, 300)) / 100.0,
        rating: (n % 3 == 2).then_some(some / 10.0),
        radians: some / 16.0,
        degrees: -45.0,
        normal: [[0.6, 0.0, -0.8], [0.0, 1.0, 0.0]][n as usize % 2],
        rotation: [0.0, 0.6, 0.0, 0.8],
    }
}

#[derive(GameCodec, Clone, Debug, PartialEq)]
pub struct Texts {
    plain: String,
    letter: char,
    #[game(ascii)]
    ascii: String,
    #[game(alphabet = "0-9a-f", len = 4)]
    token: String,
    #[game(one_of = ["GET", "POST", "PUT"])]
    method: String,
    #[game(len = ..=8, usually = "ok")]
    status: String,
}

pub fn texts(n: u32) -> Texts {
    let word = |salt| ["north", "café", "südost", "west", "東"][scatter(n + salt, 5) as usize];
    Texts {
        plain: format!("{} by {}", word(0), word(7)),
        letter: word(3).chars().next().unwrap(),
        ascii: format!("/items/{}", scatter(n, 20)),
        token: format!("{:04x}", scatter(n, 1 << 16)),
        method: ["GET", "GET", "POST", "PUT"][scatter(n, 4) as usize].into(),
        status: if n.is_multiple_of(5) { word(1) } else { "ok" }.into(),
    }
}

#[derive(GameCodec, Clone, Debug, PartialEq)]
pub struct Collections {
    #[game(range = 0..8)]
    count: usize,
    #[game(len = count)]
    flags: Vec<bool>,
    #[game(set, range = 0..64)]
    set: Vec<u8>,
    #[game(multiset)]
    multiset: Vec<i16>,
    #[game(sorted, exp_golomb = 3)]
    sorted: Vec<u32>,
    #[game(len = 1.., each(len = 1..=8, ascii))]
    tags: Vec<String>,
    #[game(key(range = 0..16), value(gamma))]
    counts: BTreeMap<u8, u64>,
    names: BTreeSet<(char, bool)>,
    bytes: Vec<u8>,
}

pub fn collections(n: u32) -> Collections {
    let upto = |most| 0..n % most;
    Collections {
        count: n as usize % 8,
        flags: upto(8).map(|at| at % 3 == 0).collect(),
        set: upto(6).map(|at| (9 * at + n % 9) as u8).collect(),
        multiset: upto(7).map(|at| at as i16 / 2 - 1).collect(),
        sorted: upto(9).map(|at| 1_700_000 + n + at * at).collect(),
        tags: (0..=n % 3).map(|at| format!("tag{at}")).collect(),
        counts: upto(4).map(|at| (3 * at as u8, u64::from(n / 4))).collect(),
        names: upto(3).map(|at| (char::from(b'a' + at as u8), n.is_multiple_of(2))).collect(),
        bytes: upto(40).map(|at| scatter(at, 256) as u8).collect(),
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Colour {
    hue: u8,
}

#[derive(GameCodec)]
#[game(remote = Colour)]
struct ColourDef {
    #[game(range = 0..12)]
    hue: u8,
}

#[derive(GameCodec, Clone, Debug, PartialEq)]
#[game(from = u16, into = u16)]
struct Port(u16);

impl From<u16> for Port {
    fn from(number: u16) -> Self {
        Self(number)
    }
}

impl From<Port> for u16 {
    fn from(port: Port) -> Self {
        port.0
    }
}

#[derive(GameCodec, Clone, Debug, PartialEq)]
#[game(validate = |this: &Self| this.port.0 > 0)]
pub struct Indirect {
    #[game(with = remote::<ColourDef>())]
    colour: Colour,
    port: Port,
    #[game(skip)]
    cache: u8,
}

pub fn indirect(n: u32) -> Indirect {
    Indirect { colour: Colour { hue: (n % 12) as u8 }, port: Port(80 + (n % 2) as u16), cache: 0 }
}

#[derive(GameCodec, Clone, Debug, PartialEq)]
pub enum Expression {
    #[game(weight = 9)]
    Number(i32),
    #[game(weight = 3)]
    Negate(Box<Expression>),
    Sum {
        terms: Vec<Expression>,
    },
    Hole,
}

pub fn expression(n: u32) -> Expression {
    match n % 4 {
        0 => Expression::Number(n as i32),
        1 => Expression::Sum { terms: vec![expression(n / 2), Expression::Hole, expression(n / 3)] },
        2 => Expression::Negate(Box::new(expression(n / 4))),
        _ => Expression::Hole,
    }
}

#[derive(GameCodec, Clone, Debug, PartialEq)]
#[game(extensible)]
pub struct Entry {
    pub id: u32,
    #[game(since = 1, range = 0..=100, default = 100)]
    pub health: u8,
    #[game(since = 2)]
    pub name: String,
}

pub fn entry(n: u32) -> Entry {
    Entry { id: 1000 + n, health: 100 - (n % 3) as u8, name: "ada"[..n as usize % 4].into() }
}

#[derive(GameCodec, Clone, Debug, PartialEq)]
#[game(extensible)]
pub enum Tagged {
    Wait,
    #[game(other)]
    Unknown,
    #[game(tag = 7)]
    Move(u32),
}

#[derive(GameCodec, Clone, Debug, PartialEq)]
pub struct Record(Integers, Floats, Texts, Collections, Indirect, Expression, Entry, Tagged);

pub fn record(n: u32) -> Record {
    let tagged = if n.is_multiple_of(3) { Tagged::Wait } else { Tagged::Move(n) };
    Record(integers(n), floats(n), texts(n), collections(n), indirect(n), expression(n), entry(n), tagged)
}
