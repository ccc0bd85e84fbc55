//! Writes the real sets as files and as JSON Lines, and has `read_arrow.py` time Python's readers on them.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use gamecodec::GameCodec;
use gamecodec::file::Format;
use gamecodec_bench::args::Args;
use serde::Serialize;

const ABOUT: &str = "Measures `gamecodec.read_arrow` beside pyarrow's JSON reader. `python3` must have both \
                     packages.\n\nUsage: read_arrow DATA_DIR [OPTIONS]\n";

fn main() -> Result<()> {
    let args = Args::parse(ABOUT)?;
    let real = args.real_sets()?.context("give the folder of the real records")?;
    let folder = tempfile::tempdir()?;
    write(&folder.path().join("web log"), &real.hits)?;
    write(&folder.path().join("flights"), &real.flights)?;
    write(&folder.path().join("football"), &real.matches)?;
    write(&folder.path().join("quakes"), &real.quakes)?;
    let status = Command::new("python3")
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/read_arrow.py"))
        .arg(folder.path())
        .arg(if args.quick { "5" } else { "31" })
        .status();
    ensure!(status.context("cannot run python3")?.success(), "read_arrow.py failed");
    Ok(())
}

fn write<T: GameCodec + Serialize>(path: &Path, records: &[T]) -> Result<()> {
    let (mut file, mut json) = (Format::new().described().create(path.with_extension("gc"))?, Vec::new());
    for record in records {
        file.write(record)?;
        serde_json::to_writer(&mut json, record)?;
        json.push(b'\n');
    }
    file.finish()?;
    Ok(std::fs::write(path.with_extension("jsonl"), json)?)
}
