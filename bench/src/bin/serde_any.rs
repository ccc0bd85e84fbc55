//! The self-describing serde format beside its peers. `docs/benchmarks.md` gives the method.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use gamecodec::GameCodec;
use gamecodec::serde::any;
use gamecodec_bench::args::Args;
use gamecodec_bench::table::{Table, ratio, thousands, verdict};
use gamecodec_bench::timer::{Timer, job};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

const ABOUT: &str = "Measures `serde::any` on JSON documents and on batches of typed records.\n\n\
    Usage: serde_any [DATA_DIR] [OPTIONS]\n\n  \
    --json FILE         another document, beside those in DATA_DIR; may be repeated";

/// The target for typed records, as a share of the positional size.
const MOST_SIZE: f64 = 1.15;

fn main() -> Result<()> {
    let mut documents: Vec<PathBuf> = Vec::new();
    let args = Args::parse_with(ABOUT, |name, parser| {
        if name == "json" {
            documents.push(parser.value()?.into());
        }
        Ok(name == "json")
    })?;
    if let Some(dir) = &args.data_dir {
        for entry in std::fs::read_dir(dir)? {
            documents.extend(Some(entry?.path()).filter(|path| path.extension() == Some("json".as_ref())));
        }
        documents.sort();
    }
    ensure!(!documents.is_empty(), "give the folder of the real records, or `--json FILE`");

    let mut table = Table::new([
        "document",
        "bytes",
        "of pot",
        "of CBOR",
        "of MessagePack",
        "encode",
        "decode",
        "targets",
    ]);
    for path in &documents {
        table.row(document(path, args.timer()).with_context(|| format!("in {}", path.display()))?);
    }
    println!("{table}\nTimes are ratios to serde_json. The target is below 1 in each column.\n");

    if let Some(real) = args.real_sets()? {
        let mut table = Table::new(["set", "bytes", "of the derive's", "encode", "decode", "target"]);
        table.row(batch("web log", &real.hits, args.timer())?);
        table.row(batch("flights", &real.flights, args.timer())?);
        table.row(batch("football", &real.matches, args.timer())?);
        table.row(batch("quakes", &real.quakes, args.timer())?);
        println!("{table}\nTimes are ratios to serde_json. The target is {MOST_SIZE} in size.");
    }
    Ok(())
}

fn document(path: &Path, timer: Timer) -> Result<Vec<String>> {
    let value: Value = serde_json::from_slice(&std::fs::read(path)?)?;
    let (len, times) = measure(&value, timer)?;
    let mut cbor = Vec::new();
    ciborium::into_writer(&value, &mut cbor)?;
    let sizes =
        [pot::to_vec(&value)?, cbor, rmp_serde::to_vec(&value)?].map(|peer| len as f64 / peer.len() as f64);
    let ratios = [&sizes[..], &times].concat();
    let mut row = vec![path.file_name().unwrap_or_default().display().to_string(), thousands(len)];
    row.extend(ratios.iter().copied().map(ratio));
    row.push(verdict(ratios.iter().all(|&ratio| ratio < 1.0)));
    Ok(row)
}

#[allow(clippy::ptr_arg, reason = "it is decoded as the same type")]
fn batch<T>(set: &str, records: &Vec<T>, timer: Timer) -> Result<[String; 6]>
where
    T: GameCodec + Serialize + DeserializeOwned + PartialEq,
{
    let (len, [encode, decode]) = measure(records, timer)?;
    let size = len as f64 / gamecodec::to_vec(records)?.len() as f64;
    Ok([
        set.to_owned(),
        thousands(len),
        ratio(size),
        ratio(encode),
        ratio(decode),
        verdict(size <= MOST_SIZE),
    ])
}

/// The size, and the times to encode and to decode as ratios to serde_json's.
fn measure<T: Serialize + DeserializeOwned + PartialEq>(
    value: &T,
    timer: Timer,
) -> Result<(usize, [f64; 2])> {
    let (bytes, json) = (any::to_vec(value)?, serde_json::to_vec(value)?);
    ensure!(any::from_slice::<T>(&bytes)? == *value, "the value came back as another");
    let seconds = timer.medians(&mut [
        job(|| any::to_vec(value)),
        job(|| serde_json::to_vec(value)),
        job(|| any::from_slice::<T>(&bytes)),
        job(|| serde_json::from_slice::<T>(&json)),
    ]);
    Ok((bytes.len(), [seconds[0] / seconds[1], seconds[2] / seconds[3]]))
}
