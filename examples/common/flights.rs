//! Flight records, and the loader for `flights-20k.json`. `docs/benchmarks.md` says where to get that file.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use chrono::{Datelike, NaiveDateTime, Timelike};
use gamecodec::GameCodec;
use serde::{Deserialize, Serialize};

const MINUTES_IN_A_YEAR: u32 = 366 * 24 * 60;

/// A domestic flight in the United States. The attributes describe any such flight, not only the file's.
#[derive(Clone, Debug, PartialEq, GameCodec, Serialize, Deserialize)]
pub struct Flight {
    /// The minute of the year.
    #[game(range = 0..MINUTES_IN_A_YEAR)]
    pub minute: u32,
    /// In minutes. Most delays are short, but there is no bound.
    #[game(exp_golomb = 4)]
    pub delay: i16,
    /// In miles. Short flights are the commonest.
    #[game(range = 1..=6000, exp_golomb = 9)]
    pub distance: u16,
    /// An IATA airport code, as is `destination`.
    #[game(len = 3, alphabet = "A-Z")]
    pub origin: String,
    #[game(len = 3, alphabet = "A-Z")]
    pub destination: String,
}

/// A flight as the file spells it.
#[derive(Deserialize)]
struct Row {
    date: String,
    delay: i16,
    distance: u16,
    origin: String,
    destination: String,
}

/// The flights in the file that the first argument names. With no argument, says so and makes some up.
pub fn from_args() -> Result<Vec<Flight>> {
    match std::env::args_os().nth(1) {
        Some(path) => load(path.as_ref()),
        None => {
            println!(
                "Using made-up flights. For real ones, pass the path of flights-20k.json (see docs/benchmarks.md).\n"
            );
            Ok(made_up())
        }
    }
}

/// Reads a file in the format of `flights-20k.json`.
pub fn load(path: &Path) -> Result<Vec<Flight>> {
    let name = path.display();
    let text = std::fs::read_to_string(path).with_context(|| format!("cannot read {name}"))?;
    let rows: Vec<Row> =
        serde_json::from_str(&text).with_context(|| format!("{name} is not a JSON list of flights"))?;
    ensure!(!rows.is_empty(), "{name} holds no flights");
    rows.into_iter().map(flight).collect()
}

fn flight(Row { date, delay, distance, origin, destination }: Row) -> Result<Flight> {
    let at = NaiveDateTime::parse_from_str(&date, "%Y/%m/%d %H:%M")
        .with_context(|| format!("{date:?} is not a date like \"2001/01/31 23:59\""))?;
    let minute = (at.ordinal0() * 24 + at.hour()) * 60 + at.minute();
    Ok(Flight { minute, delay, distance, origin, destination })
}

fn made_up() -> Vec<Flight> {
    const ROUTES: [(&str, &str, u16); 5] = [
        ("SFO", "LAX", 337),
        ("ORD", "LGA", 733),
        ("ATL", "MCO", 404),
        ("JFK", "LAX", 2475),
        ("DEN", "PHX", 602),
    ];
    const DELAYS: [i16; 11] = [-3, 0, 12, -8, 2, 47, -1, 5, -14, 0, 130];
    let flight = |index: usize| {
        let (origin, destination, distance) = ROUTES[index % ROUTES.len()];
        let (minute, delay) = (index as u32 * 7, DELAYS[index % DELAYS.len()]);
        Flight { minute, delay, distance, origin: origin.into(), destination: destination.into() }
    };
    (0..20_000).map(flight).collect()
}
