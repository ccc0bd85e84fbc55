//! The types and values that the tests share.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use gamecodec::{GameCodec, Place, Result, Sink, Source};

#[derive(Clone, Debug, PartialEq, GameCodec)]
pub struct Squad {
    #[game(alphabet = "a-z", len = 1..=8)]
    pub name: String,
    #[game(one_of = ["eu-west", "us-east", "asia"])]
    pub region: String,
    #[game(usually = 60)]
    pub tick_rate: u16,
    pub members: Vec<Member>,
    #[game(sorted)]
    pub goals: Vec<u32>,
    #[game(range = 0..32)]
    pub flags: BTreeSet<u8>,
    pub scores: BTreeMap<String, i16>,
}

#[derive(Clone, Debug, PartialEq, GameCodec)]
pub struct Member {
    #[game(range = 1..=100)]
    pub health: u8,
    #[game(gamma)]
    pub kills: u32,
    #[game(range = -8.0..=8.0, step = 0.25)]
    pub position: [f32; 2],
    pub order: Option<Order>,
}

#[derive(Clone, Debug, PartialEq, GameCodec)]
pub enum Order {
    Hold,
    Move { speed: f32 },
    Say(String, char),
}

pub fn squad(rng: &mut Rng, members: usize) -> Squad {
    let word = |rng: &mut Rng| (0..rng.u32(1..=8)).map(|_| rng.lowercase()).collect::<String>();
    let member = |rng: &mut Rng| Member {
        health: rng.u8(1..=100),
        kills: rng.u32(..20),
        position: [(); 2].map(|()| f32::from(rng.i8(-32..=32)) / 4.0),
        order: match rng.u8(..4) {
            0 => None,
            1 => Some(Order::Hold),
            2 => Some(Order::Move { speed: f32::from(rng.u8(..100)) / 10.0 }),
            _ => Some(Order::Say(word(rng), 'é')),
        },
    };
    let first_goal = rng.u32(..1000);
    Squad {
        name: word(rng),
        region: ["eu-west", "us-east", "asia"][rng.u8(..3) as usize].into(),
        tick_rate: if rng.u8(..4) == 0 { 30 } else { 60 },
        members: (0..members).map(|_| member(rng)).collect(),
        goals: (0..3).map(|goal| first_goal + goal * goal).collect(),
        flags: (0..3).map(|_| rng.u8(..32)).collect(),
        scores: (0..2).map(|_| (word(rng), rng.i16(-50..50))).collect(),
    }
}

pub fn squads(count: usize) -> Vec<Squad> {
    let rng = &mut Rng::with_seed(5);
    (0..count).map(|index| squad(rng, index % 7)).collect()
}

/// Text that a terminal, XML or Graphviz would act on.
pub const HOSTILE: &str = "<b>&amp;\"\\N\n\u{1b}[2J\u{202e}";

/// A choice and a byte, with [`HOSTILE`] as the name of their field and of a case.
#[derive(Debug)]
pub struct Hostile(pub u8);

impl Hostile {
    const PLACE: Place = Place::Field { owner: "</svg>", name: HOSTILE, index: 0 };
    const NAMES: &[&str] = &["plain", HOSTILE];
}

impl GameCodec for Hostile {
    fn encode<S: Sink>(&self, sink: &mut S) -> Result<()> {
        sink.within(Self::PLACE, |sink| sink.variant(1, Self::NAMES).and_then(|()| self.0.encode(sink)))
    }

    fn decode<S: Source>(source: &mut S) -> Result<Self> {
        source.within(Self::PLACE, |source| {
            source.variant(Self::NAMES).and_then(|_| u8::decode(source).map(Self))
        })
    }
}

#[derive(Clone, Debug, PartialEq, GameCodec)]
pub enum Expr {
    Number(u8),
    Negate(Box<Expr>),
    Add(Box<Expr>, Box<Expr>),
    Multiply(Box<Expr>, Box<Expr>),
}

pub fn expr(rng: &mut Rng, depth: u32) -> Expr {
    let kind = if depth == 0 { 0 } else { rng.u8(..4) };
    let mut part = || Box::new(expr(rng, depth - 1));
    match kind {
        1 => Expr::Negate(part()),
        2 => Expr::Add(part(), part()),
        3 => Expr::Multiply(part(), part()),
        _ => Expr::Number(rng.u8(..)),
    }
}
