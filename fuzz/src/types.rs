//! Types that between them use every kind of default game and attribute.

use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, VecDeque};
use std::net::SocketAddr;
use std::num::NonZero;
use std::time::{Duration, SystemTime};

use gamecodec::GameCodec;

/// Every game in it is proper.
#[derive(Debug, GameCodec)]
pub enum Value {
    Scalars(bool, u8, i16, u32, i64, u128, NonZero<i8>, NonZero<u32>, char, f32, f64),
    Standard(Duration, SystemTime, SocketAddr, Result<u8, ()>),
    Text(String, Option<Box<str>>),
    Lists(Vec<u16>, VecDeque<bool>, [i32; 5], Vec<[f32; 2]>, Vec<()>),
    IntegerSets(BTreeSet<u8>, BTreeSet<i32>, BTreeSet<i128>, BinaryHeap<u16>),
    OtherSets(BTreeSet<String>, BTreeSet<BTreeSet<Option<bool>>>, BinaryHeap<char>),
    Maps(BTreeMap<u16, Value>, HashMap<String, u8>),
    Numbers(Numbers),
    Codes(Codes),
    Words(Words),
    Likely(Likely),
    List(Vec<Value>),
    Pair(Box<Value>, Option<Box<Value>>),
}

#[derive(Debug, GameCodec)]
pub struct Numbers {
    #[game(range = 1..=100)]
    most: u8,
    #[game(range = 0..=most)]
    some: Option<u8>,
    #[game(range = -1_000_000..1 << 40)]
    wide: i64,
    #[game(fixed)]
    hash: u64,
    #[game(range = -512.0..=512.0, step = 0.01)]
    position: [f32; 2],
    #[game(range = -90.0..=90.0, decimals = 3)]
    latitude: f64,
    #[game(set, range = 0..64)]
    items: Vec<u8>,
    #[game(multiset, range = -3..=3, len = 0..=9)]
    rolls: Vec<i8>,
    #[game(sorted)]
    times: Vec<u32>,
    #[game(step = 100)]
    cents: i64,
    #[game(sorted, range = ..3600, step = 0.25)]
    laps: Vec<Duration>,
    #[game(runs, range = 0..3, clamp)]
    cells: [u8; 20],
    #[game(runs)]
    rows: Vec<String>,
}

#[derive(Debug, GameCodec)]
pub struct Codes {
    #[game(gamma)]
    gamma: Vec<i32>,
    #[game(gamma)]
    widest: u128,
    #[game(delta)]
    delta: Vec<u64>,
    #[game(omega)]
    omega: Vec<u16>,
    #[game(fibonacci)]
    fibonacci: u32,
    #[game(unary)]
    unary: u8,
    #[game(exp_golomb = 5)]
    exp_golomb: i16,
    #[game(rice = 3)]
    rice: u64,
    #[game(golomb = 10, range = 5..=900)]
    golomb: u16,
}

#[derive(Debug, GameCodec)]
pub struct Words {
    #[game(len = 1..=16, alphabet = "a-z0-9_")]
    name: String,
    #[game(alphabet = "а-яé😀")]
    wide: String,
    #[game(ascii)]
    ascii: String,
    #[game(len = 2..)]
    sized: String,
    #[game(one_of = ["GET", "POST", "PUT"])]
    method: String,
    #[game(key(range = 0..9), value(len = 0..=3))]
    table: BTreeMap<u8, Vec<bool>>,
}

#[derive(Debug, GameCodec)]
pub enum Likely {
    #[game(weight = 20)]
    Often(#[game(usually = 200)] u16, #[game(usually = "-")] String),
    #[game(weight = 3)]
    Counted {
        #[game(range = 0..5)]
        count: usize,
        #[game(len = count)]
        items: Vec<u8>,
    },
    Seldom,
}
