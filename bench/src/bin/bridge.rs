//! The serde bridge beside postcard, on single messages. `docs/benchmarks.md` gives the method.

use anyhow::{Context, Result};
use gamecodec_bench::args::Args;
use gamecodec_bench::entry::{Encoder, Entry};
use gamecodec_bench::table::{Table, ratio, thousands, time, verdict};
use gamecodec_bench::timer::{Job, Timer};
use serde::Serialize;
use serde::de::DeserializeOwned;

const ABOUT: &str = "Measures the serde bridge beside postcard.\n\nUsage: bridge DATA_DIR [OPTIONS]\n";

/// The bridge's targets, as shares of postcard's size and round-trip time.
const MOST_SIZE: f64 = 0.92;
const MOST_TIME: f64 = 1.3;

fn main() -> Result<()> {
    let args = Args::parse(ABOUT)?;
    let real = args.real_sets()?.context("give the folder of the real records")?;
    let mut table = Table::new([
        "set",
        "bytes",
        "postcard's",
        "size",
        "time each",
        "encode",
        "decode",
        "round trip",
        "targets",
    ]);
    table.row(measure("web log", &real.hits, args.timer())?);
    table.row(measure("flights", &real.flights, args.timer())?);
    table.row(measure("football", &real.matches, args.timer())?);
    table.row(measure("quakes", &real.quakes, args.timer())?);
    println!(
        "{table}\nRatios are to postcard. The targets are {MOST_SIZE} in size and {MOST_TIME} in round-trip time."
    );
    Ok(())
}

fn measure<T: Serialize + DeserializeOwned + PartialEq>(
    set: &str,
    values: &[T],
    timer: Timer,
) -> Result<[String; 9]> {
    let buffer = || vec![0_u8; 1 << 16];
    let ours = Encoder::new("slice", values, buffer(), |value, buffer| {
        gamecodec::serde::to_slice(value, buffer).map(|used| &*used)
    })?;
    let ours = Entry::new("bridge", values, vec![ours], |bytes| gamecodec::serde::from_slice(bytes))?;
    let theirs = Encoder::new("slice", values, buffer(), |value, buffer| {
        postcard::to_slice(value, buffer).map(|used| &*used)
    })?;
    let theirs = Entry::new("postcard", values, vec![theirs], |bytes| postcard::from_bytes(bytes))?;

    let (bytes, their_bytes) = (ours.bytes, theirs.bytes);
    let mut jobs: Vec<Job<'_>> = [ours, theirs]
        .into_iter()
        .flat_map(|mut entry| [entry.encoders.remove(0).job, entry.decoder])
        .collect();
    let seconds = timer.medians(&mut jobs);
    let size = bytes as f64 / their_bytes as f64;
    let round_trip = (seconds[0] + seconds[1]) / (seconds[2] + seconds[3]);
    Ok([
        set.to_owned(),
        thousands(bytes),
        thousands(their_bytes),
        ratio(size),
        time((seconds[0] + seconds[1]) / values.len() as f64),
        ratio(seconds[0] / seconds[2]),
        ratio(seconds[1] / seconds[3]),
        ratio(round_trip),
        verdict(size <= MOST_SIZE && round_trip <= MOST_TIME),
    ])
}
