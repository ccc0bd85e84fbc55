//! Follows the profile's advice on each real set, and compares the size with the predicted one.

mod pasted;

use anyhow::{Context, Result, ensure};
use gamecodec::GameCodec;
use gamecodec::explain::{Advice, Profile};
use gamecodec_bench::allocations::{self, CountingAllocator};
use gamecodec_bench::args::Args;
use gamecodec_bench::table::{Table, ratio, thousands, verdict};

use crate::pasted::Program;

const ABOUT: &str =
    "Pastes the advice for each real set into its type, compiles it with cargo, and measures it.";
const TARGET: f64 = 0.70;

#[global_allocator]
static ALLOCATOR: CountingAllocator = allocations::COUNTING;

struct Set {
    name: &'static str,
    profile: Profile,
}

fn main() -> Result<()> {
    let real = Args::parse(ABOUT)?.real_sets()?.context("this benchmark needs the real sets")?;
    let mut program = Program::new()?;
    let sets = [
        add(&mut program, "web log", include_str!("../../real/web_log.rs"), &real.hits)?,
        add(&mut program, "flights", include_str!("../../real/flights.rs"), &real.flights)?,
        add(&mut program, "football", include_str!("../../real/football.rs"), &real.matches)?,
        add(&mut program, "quakes", include_str!("../../real/quakes.rs"), &real.quakes)?,
    ];
    let measured = program.run()?;

    let mut table =
        Table::new(["set", "plain bits", "advised bits", "ratio", "in bytes", "refusing nothing"]);
    let mut all_ratios = Vec::new();
    for (Set { name, profile }, [plain, advised, safe]) in sets.iter().zip(measured.as_chunks().0) {
        let predicted = |advice: &mut dyn Iterator<Item = &Advice>| {
            plain.bits - advice.map(Advice::saved_bits).sum::<u64>()
        };
        ensure!(predicted(&mut profile.advice()) == advised.bits, "{name}: the advice saved another amount");
        ensure!(
            predicted(&mut profile.safe_advice()) == safe.bits,
            "{name}: the safe advice saved another amount"
        );

        let count = profile.samples() as f64;
        let ratios = [(advised.bits, plain.bits), (advised.bytes, plain.bytes), (safe.bits, plain.bits)]
            .map(|(part, whole)| part as f64 / whole as f64);
        let means = [plain.bits, advised.bits].map(|bits| format!("{:.1}", bits as f64 / count));
        table.row([name.to_string()].into_iter().chain(means).chain(ratios.map(ratio)));
        all_ratios.push(ratios);
    }
    let means = [0, 1, 2].map(|column| {
        all_ratios.iter().map(|row| row[column]).product::<f64>().powf(1.0 / sets.len() as f64)
    });
    table.row(["geometric mean", "", ""].map(String::from).into_iter().chain(means.map(ratio)));
    println!("Bits are for one record. \"In bytes\" pads each record to a whole byte.\n\n{table}");
    println!("Every record came back equal, and each saving was the predicted one to the bit.");
    println!(
        "At most {TARGET:.2} of the size with no attributes: {}",
        verdict(means[0].max(means[1]) <= TARGET)
    );

    for count in [10_000, 1_000_000] {
        let (profile, used) =
            allocations::measure(|| gamecodec::profile(real.flights.iter().cycle().take(count)));
        let [count, peak] = [profile?.samples(), used.peak_bytes].map(|number| thousands(number as usize));
        println!("Peak heap to profile {count} flights: {peak} bytes");
    }
    Ok(())
}

/// Profiles a set, and adds its type to the program: as it is, with all the advice, and with the safe advice.
fn add<T: GameCodec>(program: &mut Program, name: &'static str, source: &str, records: &[T]) -> Result<Set> {
    let profile = gamecodec::profile(records)?;

    let variants = [Vec::new(), profile.advice().collect(), profile.safe_advice().collect()];
    program.add(source, &gamecodec::to_vec(records)?, &variants)?;
    Ok(Set { name, profile })
}
