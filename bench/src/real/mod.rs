//! The four sets of real records. `docs/benchmarks.md` says where to get each file.

mod flights;
mod football;
mod quakes;
mod web_log;

use std::path::Path;

use anyhow::{Context, Result, ensure};

pub use flights::Flight;
pub use football::Match;
pub use quakes::Quake;
pub use web_log::Hit;

/// Every real set, each in the order of its file.
#[derive(Clone, Debug)]
pub struct RealSets {
    /// The web requests in `access.log`.
    pub hits: Vec<Hit>,
    /// The flights in `flights-20k.json`.
    pub flights: Vec<Flight>,
    /// The matches in `football.json`.
    pub matches: Vec<Match>,
    /// The events in `earthquakes.json`.
    pub quakes: Vec<Quake>,
}

impl RealSets {
    /// Reads the four files in `dir`.
    pub fn load(dir: &Path) -> Result<Self> {
        Ok(Self {
            hits: load(&dir.join("access.log"), web_log::parse)?,
            flights: load(&dir.join("flights-20k.json"), flights::parse)?,
            matches: load(&dir.join("football.json"), football::parse)?,
            quakes: load(&dir.join("earthquakes.json"), quakes::parse)?,
        })
    }
}

fn load<T>(path: &Path, parse: fn(&str) -> Result<Vec<T>>) -> Result<Vec<T>> {
    let name = path.display();
    let text = std::fs::read_to_string(path)
        .with_context(|| format!("cannot read {name} (docs/benchmarks.md says where to get it)"))?;
    let records = parse(&text).with_context(|| format!("cannot parse {name}"))?;
    ensure!(!records.is_empty(), "{name} holds no records");
    Ok(records)
}
