//! Profiles 20,000 real flights with no attributes, prints the advice, and writes the chart.
//!
//! ```sh
//! cargo run --release --example profile -- flights-20k.json [flights-profile.svg]
//! ```

mod common;

use std::path::PathBuf;

use anyhow::{Context, Result};
use common::flights;
use gamecodec::GameCodec;

/// A flight as one would first write it.
#[derive(GameCodec)]
struct Flight {
    minute: u32,
    delay: i16,
    distance: u16,
    origin: String,
    destination: String,
}

fn main() -> Result<()> {
    let plain = |flights::Flight { minute, delay, distance, origin, destination }| Flight {
        minute,
        delay,
        distance,
        origin,
        destination,
    };
    let flights: Vec<Flight> = flights::from_args()?.into_iter().map(plain).collect();
    println!("One flight:\n\n{}\n", gamecodec::explain(&flights[0])?);

    let profile = gamecodec::profile(&flights)?;
    println!("All of them:\n\n{profile}\n");

    let chart = match std::env::args_os().nth(2) {
        Some(path) => PathBuf::from(path),
        None => std::env::temp_dir().join("flights-profile.svg"),
    };
    std::fs::write(&chart, profile.to_svg()).with_context(|| format!("cannot write {}", chart.display()))?;
    println!("The chart is in {}", chart.display());
    Ok(())
}
