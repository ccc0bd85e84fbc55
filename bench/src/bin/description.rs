//! Decoding through a description, beside the derived code. `docs/descriptions.md` gives the method.

use anyhow::{Context, Result, ensure};
use gamecodec::description::Value;
use gamecodec::{Codec, Description, GameCodec};
use gamecodec_bench::args::Args;
use gamecodec_bench::table::{Table, ratio, time, verdict};
use gamecodec_bench::timer::{Timer, job};
use std::hint::black_box;

const ABOUT: &str =
    "Measures descriptions beside the derived code.\n\nUsage: description DATA_DIR [OPTIONS]\n";

/// The target, in times the derived decoder's time.
const MOST_TIME: f64 = 4.0;

fn main() -> Result<()> {
    let args = Args::parse(ABOUT)?;
    let real = args.real_sets()?.context("give the folder of the real records")?;
    let mut table = Table::new(["set", "derived decode", "decode", "decode as one list", "encode", "target"]);
    table.row(measure("web log", real.hits, args.timer())?);
    table.row(measure("flights", real.flights, args.timer())?);
    table.row(measure("football", real.matches, args.timer())?);
    table.row(measure("quakes", real.quakes, args.timer())?);
    println!("{table}\nRatios are to the derived code. The target is {MOST_TIME} in decoding time.");
    Ok(())
}

fn measure<T: GameCodec>(set: &str, records: Vec<T>, timer: Timer) -> Result<[String; 6]> {
    let (one, all) = (Codec::of(Description::of::<T>()?), Codec::of(Description::of::<Vec<T>>()?));
    let messages = records.iter().map(gamecodec::to_vec).collect::<Result<Vec<_>, _>>()?;
    let values = messages.iter().map(|bytes| one.from_slice(bytes)).collect::<Result<Vec<Value>, _>>()?;
    let list = gamecodec::to_vec(&records)?;
    ensure!(all.to_vec(&Value::List(values.clone()))? == list, "the description of {set} gives other bits");

    let (mut ours, mut theirs) = (vec![0; 1 << 16], vec![0; 1 << 16]);
    let seconds = timer.medians(&mut [
        job(|| messages.iter().for_each(|bytes| drop(black_box(gamecodec::from_slice::<T>(bytes))))),
        job(|| messages.iter().for_each(|bytes| drop(black_box(one.from_slice::<Value>(bytes))))),
        job(|| gamecodec::from_slice::<Vec<T>>(&list)),
        job(|| all.from_slice::<Value>(&list)),
        job(|| records.iter().for_each(|record| drop(black_box(gamecodec::to_slice(record, &mut theirs))))),
        job(|| values.iter().for_each(|value| drop(black_box(one.to_slice(value, &mut ours))))),
    ]);
    let [single, batch, encode] = [0, 2, 4].map(|derived| seconds[derived + 1] / seconds[derived]);
    Ok([
        set.to_owned(),
        time(seconds[0] / records.len() as f64),
        ratio(single),
        ratio(batch),
        ratio(encode),
        verdict(single.max(batch) <= MOST_TIME),
    ])
}
