//! Measures the adaptive and trained modes beside xz, zstd and compactly.

mod batch;
mod bounds;
mod hinted;
mod trained;

use anyhow::Result;
use gamecodec::GameCodec;
use gamecodec_bench::allocations::{self, CountingAllocator};
use gamecodec_bench::args::Args;
use gamecodec_bench::generated::{collections, input, mesh, snapshot, syntax, text};
use gamecodec_bench::table::{Table, ratio, verdict};
use gamecodec_bench::timer::{Timer, geometric_mean};
use serde::{Serialize, de::DeserializeOwned};

use self::{batch::Batch, hinted::Hinted, trained::Trained};

#[global_allocator]
static ALLOCATOR: CountingAllocator = allocations::COUNTING;

const ABOUT: &str = "Measures the adaptive and trained modes beside xz, zstd and compactly.";

/// What every workload's records are.
trait Record: GameCodec + Clone + PartialEq + Serialize + DeserializeOwned {}

impl<T: GameCodec + Clone + PartialEq + Serialize + DeserializeOwned> Record for T {}

struct Workload {
    name: &'static str,
    batch: Batch,
    trained: Trained,
}

fn main() -> Result<()> {
    let args = Args::parse(ABOUT)?;
    // One run of a job here takes up to a quarter of a second.
    let timer = Timer { rounds: if args.quick { 3 } else { 9 }, ..args.timer() };
    let real = match args.real_sets()? {
        Some(sets) => vec![
            real("web log", sets.hits, timer)?,
            real("flights", sets.flights, timer)?,
            real("football", sets.matches, timer)?,
            real("quakes", sets.quakes, timer)?,
        ],
        None => Vec::new(),
    };
    let timer = Timer { rounds: 3, ..timer };
    let generated = [
        measure("snapshot", snapshot::records(), bitcode::encode, timer)?,
        measure("input", input::records(), bitcode::encode, timer)?,
        measure("mesh", mesh::records(), bitcode::encode, timer)?,
        measure(
            "syntax",
            syntax::records(),
            |all| bitcode::serialize(all).expect("any tree encodes"),
            timer,
        )?,
        measure("text", text::records(), bitcode::encode, timer)?,
        measure("collections", collections::records(), bitcode::encode, timer)?,
    ];
    let all = || real.iter().chain(&generated);
    println!("{}", batch::table(all().map(|workload| (workload.name, &workload.batch))));
    println!("{}", trained::table(all().map(|workload| (workload.name, &workload.trained))));
    println!("{}", bounds::table(timer)?);
    if !real.is_empty() {
        println!("{}", targets(&real));
    }
    Ok(())
}

fn real<T: Record + Hinted + bitcode::Encode>(
    name: &'static str,
    records: Vec<T>,
    timer: Timer,
) -> Result<Workload> {
    let (batch, message) =
        (T::batch_size(&records), trained::mean_size(&trained::halves(&records).1, T::message_size));
    let mut workload = measure(name, records, bitcode::encode, timer)?;
    (workload.batch.compactly, workload.trained.compactly) = (Some(batch), Some(message));
    Ok(workload)
}

fn measure<T: Record>(
    name: &'static str,
    records: Vec<T>,
    bitcode: fn(&Vec<T>) -> Vec<u8>,
    timer: Timer,
) -> Result<Workload> {
    eprintln!("measuring {name}");
    Ok(Workload {
        name,
        batch: Batch::measure(&records, bitcode, timer)?,
        trained: Trained::measure(&records, timer)?,
    })
}

fn targets(real: &[Workload]) -> Table {
    type Target = (&'static str, fn(&Workload) -> f64, f64, f64);
    let targets: [Target; 5] = [
        ("batch size ÷ best of xz and zstd", |set| set.batch.against_compressors(), 0.75, 0.66),
        ("batch size ÷ compactly", |set| set.batch.against_compactly(), 0.85, 0.70),
        ("message size ÷ best peer", |set| set.trained.against_peers(), 0.50, 0.35),
        ("batch encode time ÷ bitcode + xz", |set| set.batch.encode / set.batch.xz_encode, 1.0, 0.5),
        ("batch decode time ÷ bitcode + xz", |set| set.batch.decode / set.batch.xz_encode, 1.0, 0.5),
    ];
    let names = real.iter().map(|workload| workload.name);
    let mut table = Table::new(["ratio"].into_iter().chain(names).chain(["geometric mean", "goal", ""]));
    for (name, ratio_of, each, overall) in targets {
        let ratios: Vec<f64> = real.iter().map(ratio_of).collect();
        let mean = geometric_mean(ratios.iter().copied()).unwrap_or(f64::NAN);
        let is_met = mean <= overall && ratios.iter().all(|&ratio| ratio <= each);
        let end = [ratio(mean), format!("each ≤ {each:.2}, mean ≤ {overall:.2}"), verdict(is_met)];
        table.row([name.to_owned()].into_iter().chain(ratios.into_iter().map(ratio)).chain(end));
    }
    table
}
