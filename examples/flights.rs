//! Packs 20,000 real flights, reads them back, and prints the size and speed beside JSON and postcard.
//!
//! ```sh
//! cargo run --release --example flights -- flights-20k.json
//! ```

mod common;

use std::hint::black_box;
use std::time::Instant;

use anyhow::{Result, ensure};
use common::flights::{self, Flight};

fn main() -> Result<()> {
    let flights = flights::from_args()?;
    let rows = [
        measure(
            "JSON",
            &flights,
            |all| Ok(serde_json::to_vec(all)?),
            |bytes| Ok(serde_json::from_slice(bytes)?),
        )?,
        measure(
            "postcard",
            &flights,
            |all| Ok(postcard::to_allocvec(all)?),
            |bytes| Ok(postcard::from_bytes(bytes)?),
        )?,
        measure(
            "gamecodec",
            &flights,
            |all| Ok(gamecodec::to_vec(all)?),
            |bytes| Ok(gamecodec::from_slice(bytes)?),
        )?,
    ];

    println!("{} flights were packed and read back equal.\n", flights.len());
    println!(
        "{:<10} {:>9} {:>12} {:>17} {:>17}",
        "", "bytes", "bits/flight", "encode ns/flight", "decode ns/flight"
    );
    println!("{}", rows.join("\n"));
    if cfg!(debug_assertions) {
        println!("\nThis is a debug build. For meaningful times, run it with --release.");
    }
    Ok(())
}

/// Checks one format's round trip and returns its row of the table.
fn measure(
    name: &str,
    flights: &Vec<Flight>,
    encode: fn(&Vec<Flight>) -> Result<Vec<u8>>,
    decode: fn(&[u8]) -> Result<Vec<Flight>>,
) -> Result<String> {
    let bytes = encode(flights)?;
    ensure!(decode(&bytes)? == *flights, "{name} changed the flights");

    let count = flights.len() as f64;
    let bits = bytes.len() as f64 * 8.0 / count;
    let encode_ns = median_nanoseconds(|| encode(flights)) / count;
    let decode_ns = median_nanoseconds(|| decode(&bytes)) / count;
    Ok(format!("{name:<10} {:>9} {bits:>12.1} {encode_ns:>17.1} {decode_ns:>17.1}", bytes.len()))
}

fn median_nanoseconds<T>(work: impl Fn() -> T) -> f64 {
    let mut times: [_; 15] = std::array::from_fn(|_| {
        let start = Instant::now();
        black_box(work());
        start.elapsed()
    });
    times.sort();
    times[times.len() / 2].as_nanos() as f64
}
