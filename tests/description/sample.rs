//! A type with a little of everything.

use std::collections::{BTreeMap, BTreeSet};
use std::net::{IpAddr, Ipv4Addr};
use std::time::Duration;

use gamecodec::GameCodec;
use gamecodec::games::{quaternion, radians};

#[derive(GameCodec, Clone, Debug, PartialEq)]
#[game(extensible)]
pub struct Unit {
    #[game(len = 1..=16, alphabet = "a-z")]
    pub name: String,
    #[game(one_of = ["red", "blue"])]
    pub team: String,
    #[game(range = 1..=100)]
    pub max_health: u8,
    #[game(range = 0..=max_health, usually = max_health)]
    pub health: u8,
    #[game(range = -512.0..=512.0, step = 0.25)]
    pub position: [f32; 2],
    #[game(with = radians::<8>())]
    pub heading: f32,
    #[game(with = quaternion::<9>())]
    pub rotation: [f32; 4],
    #[game(decimals = 2)]
    pub gold: f64,
    #[game(range = 0..64)]
    pub items: BTreeSet<u8>,
    #[game(sorted)]
    pub hits: Vec<u32>,
    pub scores: BTreeMap<String, i64>,
    pub address: Option<IpAddr>,
    pub order: Order,
    #[game(skip)]
    pub cache: u8,
    #[game(since = 1, default = Duration::from_secs(3))]
    pub cooldown: Duration,
}

#[derive(GameCodec, Clone, Debug, PartialEq)]
#[game(extensible)]
pub enum Order {
    #[game(weight = 9)]
    Idle,
    Say(#[game(usually = "gg")] String),
    Then(Box<Order>, Box<Order>),
    #[game(other)]
    Unknown,
    #[game(since = 1)]
    Build {
        plan: Vec<u8>,
    },
}

pub fn units() -> Vec<Unit> {
    let unit = |n: u8| Unit {
        name: "ada".repeat(1 + usize::from(n % 3)),
        team: ["red", "blue"][usize::from(n % 2)].into(),
        max_health: 80,
        health: 80 - n % 2 * n,
        position: [f32::from(n), -7.25],
        heading: 0.0,
        rotation: [0.0, 0.0, 0.0, 1.0],
        gold: f64::from(n) / 4.0,
        items: (0..n % 5).map(|item| item * 9).collect(),
        hits: (0..u32::from(n % 4)).map(|hit| 1000 + hit * hit).collect(),
        scores: (0..n % 3).map(|round| (format!("round {round}"), i64::MIN + i64::from(round))).collect(),
        address: (n > 0).then(|| Ipv4Addr::new(10, 0, 0, n).into()),
        order: match n % 4 {
            0 => Order::Idle,
            1 => Order::Say("gg".into()),
            2 => Order::Then(Order::Say("go".into()).into(), Order::Idle.into()),
            _ => Order::Build { plan: vec![n, 255] },
        },
        cache: 0,
        cooldown: Duration::from_millis(3000 + u64::from(n % 2) * 250),
    };
    (0..40).map(unit).collect()
}
