//! Decoding through a description, beside the derived code. `docs/benchmarks.md` gives the method.

use anyhow::{Context, Result, ensure};
use gamecodec::description::Value;
use gamecodec::{Codec, Description, GameCodec};
use gamecodec_bench::args::Args;
use gamecodec_bench::generated::mesh;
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
    let mut table = Table::new([
        "set",
        "derived decode",
        "decode",
        "decode as one list",
        "and visit",
        "encode",
        "target",
    ]);
    table.row(measure("web log", real.hits, args.timer())?);
    table.row(measure("flights", real.flights, args.timer())?);
    table.row(measure("football", real.matches, args.timer())?);
    table.row(measure("quakes", real.quakes, args.timer())?);
    table.row(measure("mesh", mesh::records(), args.timer())?);
    let floats = |mesh: mesh::Mesh| mesh.vertices.iter().flat_map(|vertex| vertex.position).collect();
    table.row(measure::<Vec<f32>>(
        "floats",
        mesh::records().into_iter().map(floats).collect(),
        args.timer(),
    )?);
    println!("{table}\nRatios are to the derived code. The target is {MOST_TIME} in decoding time.");
    Ok(())
}

fn measure<T: GameCodec>(set: &str, records: Vec<T>, timer: Timer) -> Result<[String; 7]> {
    let (one, all) = (Codec::of(Description::of::<T>()?), Codec::of(Description::of::<Vec<T>>()?));
    let messages = records.iter().map(gamecodec::to_vec).collect::<Result<Vec<_>, _>>()?;
    let values = messages.iter().map(|bytes| one.from_slice(bytes)).collect::<Result<Vec<Value>, _>>()?;
    let list = gamecodec::to_vec(&records)?;
    ensure!(
        all.to_vec(&Value::List(values.clone().into()))? == list,
        "the description of {set} gives other bits"
    );

    let (mut ours, mut theirs) = (vec![0; 1 << 20], vec![0; 1 << 20]);
    let seconds = timer.medians(&mut [
        job(|| messages.iter().for_each(|bytes| drop(black_box(gamecodec::from_slice::<T>(bytes))))),
        job(|| messages.iter().for_each(|bytes| drop(black_box(one.from_slice::<Value>(bytes))))),
        job(|| gamecodec::from_slice::<Vec<T>>(&list)),
        job(|| all.from_slice::<Value>(&list)),
        job(|| records.iter().for_each(|record| drop(black_box(gamecodec::to_slice(record, &mut theirs))))),
        job(|| values.iter().for_each(|value| drop(black_box(one.to_slice(value, &mut ours))))),
        job(|| messages.iter().for_each(|bytes| one.from_slice(bytes).iter().for_each(visit))),
    ]);
    let [single, batch, encode] = [0, 2, 4].map(|derived| seconds[derived + 1] / seconds[derived]);
    Ok([
        set.to_owned(),
        time(seconds[0] / records.len() as f64),
        ratio(single),
        ratio(batch),
        ratio(seconds[6] / seconds[0]),
        ratio(encode),
        verdict(single.max(batch) <= MOST_TIME),
    ])
}

/// Looks at every part, which unpacks those that are packed.
fn visit(value: &Value) {
    match black_box(value) {
        Value::List(items) => items.iter().for_each(|item| visit(&item)),
        Value::Record(fields) => fields.iter().for_each(visit),
        _ => {}
    }
}
