//! Football results.

use anyhow::Result;
use bitcode05 as bitcode;
use gamecodec_bench::real;
use rasn::prelude::*;

use crate::schema::{annotated, vocabulary};

vocabulary!(DIVISIONS, Division {
    England "English Premier League", Germany "Deutsche Bundesliga", Italy "Serie A", Spain "Primera Division",
    Austria "Österreichische Bundesliga"
});

#[derive(Clone, PartialEq, gamecodec::GameCodec, bitcode::Encode, bitcode::Decode)]
pub struct Match {
    #[game(range = 1850..=2100)]
    #[bitcode_hint(expected_range = "1850..2101")]
    year: u16,
    #[game(range = 1..=12)]
    #[bitcode_hint(expected_range = "1..13")]
    month: u8,
    #[game(range = 1..=31)]
    #[bitcode_hint(expected_range = "1..32")]
    day: u8,
    #[game(one_of = DIVISIONS)]
    #[bitcode_hint(ascii)]
    division: String,
    #[game(len = 1..=64)]
    #[bitcode_hint(ascii)]
    home: String,
    #[game(len = 1..=64)]
    #[bitcode_hint(ascii)]
    away: String,
    #[game(range = 0..=31, exp_golomb = 1)]
    #[bitcode_hint(gamma)]
    home_score: Option<u8>,
    #[game(range = 0..=31, exp_golomb = 1)]
    #[bitcode_hint(gamma)]
    away_score: Option<u8>,
}

#[derive(Clone, PartialEq, AsnType, Encode, Decode, bitcode::Encode, bitcode::Decode)]
#[rasn(automatic_tags)]
pub struct Coded {
    #[rasn(value("1850..=2100"))]
    #[bitcode_hint(expected_range = "1850..2101")]
    year: u16,
    #[rasn(value("1..=12"))]
    #[bitcode_hint(expected_range = "1..13")]
    month: u8,
    #[rasn(value("1..=31"))]
    #[bitcode_hint(expected_range = "1..32")]
    day: u8,
    division: Division,
    /// PER ignores the size of a `UTF8String`.
    #[bitcode_hint(ascii)]
    home: String,
    #[bitcode_hint(ascii)]
    away: String,
    #[rasn(value("0..=31"))]
    #[bitcode_hint(gamma)]
    home_score: Option<u8>,
    #[rasn(value("0..=31"))]
    #[bitcode_hint(gamma)]
    away_score: Option<u8>,
}

annotated!(Match: real::Match { year, month, day, division, home, away, home_score, away_score } => Coded, Coded);

impl Match {
    fn coded(&self) -> Result<Coded> {
        let Self { year, month, day, division, home, away, home_score, away_score } = self.clone();
        Ok(Coded { year, month, day, division: Division::of(&division)?, home, away, home_score, away_score })
    }
}
