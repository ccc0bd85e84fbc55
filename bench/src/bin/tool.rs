//! `gamecodec dump` beside `jq -c .` on the same records. `docs/benchmarks.md` gives the method.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use gamecodec::{GameCodec, file::Format};
use gamecodec_bench::args::Args;
use gamecodec_bench::table::{Table, ratio, time, verdict};
use gamecodec_bench::timer::{Timer, job};
use serde::Serialize;

const ABOUT: &str = "Measures `gamecodec dump` beside `jq -c .`.\n\nUsage: tool DATA_DIR [OPTIONS]\n\n  \
    --tool PATH         the `gamecodec` binary; by default, the one beside this program";

/// A set is repeated to this length, so that starting a process counts for little.
const RECORDS: usize = 40_000;

fn main() -> Result<()> {
    let mut tool = std::env::current_exe()?.with_file_name("gamecodec");
    let args = Args::parse_with(ABOUT, |name, parser| {
        if name == "tool" {
            tool = PathBuf::from(parser.value()?);
        }
        Ok(name == "tool")
    })?;
    let real = args.real_sets()?.context("give the folder of the real records")?;
    let timer = Timer { rounds: if args.quick { 3 } else { 15 }, ..args.timer() };
    let mut table = Table::new(["set", "jq, a record", "dump", "as CSV", "of an adaptive file", "target"]);
    table.row(measure("web log", &real.hits, &tool, timer)?);
    table.row(measure("flights", &real.flights, &tool, timer)?);
    table.row(measure("football", &real.matches, &tool, timer)?);
    table.row(measure("quakes", &real.quakes, &tool, timer)?);
    println!("{table}\nRatios are to jq's time. The target is below 1 for `dump` of a plain file.");
    Ok(())
}

fn measure<T: GameCodec + Serialize>(
    set: &str,
    records: &[T],
    tool: &Path,
    timer: Timer,
) -> Result<[String; 6]> {
    let (folder, mut lines) = (tempfile::tempdir()?, String::new());
    let mut plain = Format::new().described().create(folder.path().join("plain"))?;
    let mut adaptive = Format::new().described().adaptive().create(folder.path().join("adaptive"))?;
    for record in records.iter().cycle().take(RECORDS) {
        plain.write(record)?;
        adaptive.write(record)?;
        lines += &(serde_json::to_string(record)? + "\n");
    }
    plain.finish()?;
    adaptive.finish()?;
    std::fs::write(folder.path().join("json"), &lines)?;

    let runs = [
        (Path::new("jq"), "-c . json"),
        (tool, "dump plain"),
        (tool, "dump plain --format csv"),
        (tool, "dump adaptive"),
    ];
    let mut commands = Vec::new();
    for (program, arguments) in runs {
        let mut command = Command::new(std::fs::canonicalize(program).unwrap_or(program.to_owned()));
        command.args(arguments.split(' ')).current_dir(&folder);
        let output = command.output().with_context(|| format!("cannot run {}", program.display()))?;
        ensure!(output.status.success(), "`{arguments}` fails on {set}");
        let gives_json = program == tool && !arguments.ends_with("csv");
        ensure!(
            !gives_json || values(&output.stdout)? == values(lines.as_bytes())?,
            "`{arguments}` gives other values"
        );
        command.stdout(Stdio::null());
        commands.push(command);
    }
    let jobs = commands
        .iter_mut()
        .map(|command| job(|| assert!(command.status().is_ok_and(|status| status.success()))));
    let seconds = timer.medians(&mut Vec::from_iter(jobs));
    let [json, csv, adaptive] = [1, 2, 3].map(|run| seconds[run] / seconds[0]);
    let each = time(seconds[0] / RECORDS as f64);
    Ok([set.to_owned(), each, ratio(json), ratio(csv), ratio(adaptive), verdict(json < 1.0)])
}

fn values(lines: &[u8]) -> serde_json::Result<Vec<serde_json::Value>> {
    serde_json::Deserializer::from_slice(lines).into_iter().collect()
}
