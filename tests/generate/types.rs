//! Types that use every attribute, and recursion of every kind.

use std::collections::{BTreeMap, BTreeSet, BinaryHeap};
use std::num::NonZero;
use std::time::Duration;

use gamecodec::GameCodec;
use gamecodec::games::{quaternion, radians};

#[derive(GameCodec, Debug)]
pub struct Numbers {
    #[game(range = 1..=100)]
    pub most: u8,
    #[game(range = 0..=most)]
    pub some: u8,
    /// Its range is empty if `some` is zero.
    #[game(range = 0..some)]
    pub fewer: u8,
    #[game(gamma)]
    pub score: i64,
    #[game(rice = 2)]
    pub wait: u16,
    #[game(unary)]
    pub tally: u64,
    #[game(omega)]
    pub rare: u32,
    #[game(usually = 200)]
    pub status: u16,
    #[game(range = -1.0..=1.0, step = 0.01)]
    pub position: [f32; 2],
    #[game(decimals = 2)]
    pub price: f64,
    #[game(with = radians::<8>())]
    pub heading: f32,
    #[game(with = quaternion::<9>())]
    pub rotation: [f32; 4],
    pub plain: (u128, i8, f64, char, NonZero<i16>, Duration),
}

#[derive(GameCodec, Debug)]
pub struct Texts {
    #[game(len = 3..=16, alphabet = "A-Z_")]
    pub name: String,
    #[game(ascii)]
    pub lines: Vec<String>,
    #[game(len = 20)]
    pub exact: String,
    #[game(one_of = ["GET", "POST"])]
    pub method: String,
    #[game(alphabet = "äöü")]
    pub vowel: char,
    pub free: String,
}

#[derive(GameCodec, Debug)]
pub struct Collections {
    pub count: u32,
    #[game(len = count)]
    pub counted: Vec<bool>,
    #[game(set, range = 0..4)]
    pub few: Vec<u8>,
    #[game(set, len = 60..=64, range = 0..64)]
    pub most: Vec<u8>,
    #[game(len = 3..)]
    pub words: BTreeSet<String>,
    #[game(sorted)]
    pub times: Vec<u32>,
    #[game(key(range = 0..9), value(len = 1..=2))]
    pub table: BTreeMap<u8, Vec<Weather>>,
    pub heap: BinaryHeap<bool>,
    pub nothing: Vec<()>,
}

#[derive(GameCodec, Debug, PartialEq)]
pub enum Weather {
    Snow,
    #[game(weight = 9)]
    Rain(u8),
    Fog,
}

#[derive(GameCodec, Debug, Clone, PartialEq)]
#[game(try_from = u16, into = u16)]
pub struct Odd(pub u16);

impl TryFrom<u16> for Odd {
    type Error = &'static str;

    fn try_from(number: u16) -> Result<Self, Self::Error> {
        if number % 2 == 1 { Ok(Self(number)) } else { Err("it is even") }
    }
}

impl From<Odd> for u16 {
    fn from(odd: Odd) -> Self {
        odd.0
    }
}

#[derive(GameCodec, Debug, PartialEq)]
#[game(validate = |span: &Span| span.start < span.end)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

#[derive(GameCodec, Debug)]
pub struct Checked {
    pub odds: Vec<Odd>,
    pub spans: [Span; 3],
    #[game(validate = |number: &u16| number % 100 == 42)]
    pub code: u16,
    #[game(validate = |text: &String| text.contains('@'))]
    pub address: String,
}

/// Its first variants recurse, and only the last ends.
#[derive(GameCodec, Debug, PartialEq)]
pub enum Expr {
    Add(Box<Expr>, Box<Expr>),
    If(Box<[Expr; 3]>),
    Call(#[game(len = 1..)] Vec<Expr>),
    Block(Box<Statement>),
    Digit(#[game(range = 0..10)] u8),
}

#[derive(GameCodec, Debug, PartialEq)]
pub enum Statement {
    Loop(Box<Statement>),
    Print(Expr),
}

#[derive(GameCodec, Debug, PartialEq)]
pub struct Tree {
    pub children: Vec<Tree>,
    pub label: u8,
}

#[derive(GameCodec, Debug, PartialEq)]
pub struct Chain(pub Option<Box<Chain>>);
