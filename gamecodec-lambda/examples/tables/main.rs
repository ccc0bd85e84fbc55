//! The benchmark: our figures beside those of *Functional Programs as Compressed Data*.
//!
//! `cargo run --release -p gamecodec-lambda --example tables [sizes] [others] [xml] [scaling] [queries]`
//!
//! It runs `xz` and `zstd`, and reads the XML file that `GAMECODEC_XML` names, by default the one of
//! shared-mime-info. Times are the thread's CPU time. It fails if a target is missed.

#[path = "../../tests/program/paper.rs"]
mod paper;
mod queries;
mod scaling;
mod sizes;

use std::process::ExitCode;

use anyhow::{Result, ensure};
use cpu_time::ThreadTime;

/// Prints a table, and says whether its targets are met.
type Part = fn() -> Result<bool>;

const PARTS: [(&str, Part); 5] = [
    ("sizes", sizes::table1),
    ("others", sizes::other_words),
    ("xml", sizes::xml),
    ("scaling", scaling::run),
    ("queries", queries::table2),
];

fn main() -> Result<ExitCode> {
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    let names = PARTS.map(|(name, _)| name);
    ensure!(wanted.iter().all(|name| names.contains(&name.as_str())), "the parts are {names:?}");
    let mut is_met = true;
    for (name, part) in PARTS {
        if wanted.is_empty() || wanted.iter().any(|other| other == name) {
            is_met &= part()?;
            println!();
        }
    }
    Ok(if is_met { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// What `work` gives, and the seconds that it takes.
fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = ThreadTime::now();
    (work(), start.elapsed().as_secs_f64())
}

fn verdict(is_met: bool) -> &'static str {
    if is_met { "met" } else { "MISSED" }
}

/// Prints the header of a Markdown table, whose `columns` are separated by `|`.
fn header(title: &str, columns: &str) {
    println!("{title}\n\n| {columns} |\n|{}", " --- |".repeat(columns.split('|').count()));
}
