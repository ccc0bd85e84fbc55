//! The worst cases: noise, long inputs, small values and large models.

use anyhow::Result;
use gamecodec::adaptive::{self, Model};
use gamecodec_bench::allocations;
use gamecodec_bench::generated::{Rng, seeded};
use gamecodec_bench::table::{Table, ratio, thousands};
use gamecodec_bench::timer::{Timer, job};
use rand::RngExt;

/// A log whose vocabulary never stops growing, so that the tables keep growing too.
fn log(rng: &mut Rng, count: u64) -> Vec<(u64, String, u32)> {
    let line = |index| {
        let user: u32 = rng.random_range(0..1_000_000);
        (1000 * index + rng.random_range(0..1000), format!("/users/{user:x}/posts"), user % 977)
    };
    (0..count).map(line).collect()
}

pub fn table(timer: Timer) -> Result<Table> {
    eprintln!("measuring the bounds");
    let (mut rng, mut table) = (seeded(7), Table::new(["bound", "measured"]));
    let mut row = |name: &str, figure: String| table.row([name.to_owned(), figure]);

    let noise: Vec<u8> = (0..200_000).map(|_| rng.random()).collect();
    let growth = adaptive::to_vec(&noise)?.len() - gamecodec::to_vec(&noise)?.len();
    row("bytes added to 200,000 random bytes", thousands(growth));

    let (short, long) = (log(&mut rng, 40_000), log(&mut rng, 400_000));
    let (_, used) = allocations::measure(|| adaptive::to_vec(&long));
    row("peak bytes for 400,000 log lines, with the output", thousands(used.peak_bytes as usize));
    let (_, used) = allocations::measure(|| adaptive::to_vec(&short[0]));
    row("peak bytes for one line", thousands(used.peak_bytes as usize));

    let times = timer.medians(&mut [job(|| adaptive::to_vec(&short)), job(|| adaptive::to_vec(&long))]);
    row("time of 400,000 lines ÷ time of 40,000", ratio(times[1] / times[0]));

    let (small, large) = (Model::train_within(&short, 64 << 10)?, Model::train_within(&short, 16 << 20)?);
    let send = |model: &Model<_>| long[..2000].iter().map(|line| model.to_vec(line)).collect::<Vec<_>>();
    let times = Timer::quick().medians(&mut [job(|| send(&small)), job(|| send(&large))]);
    let [small, large] = [small, large].map(|model| thousands(model.to_bytes().len()));
    row(&format!("time of a message, model of {large} bytes ÷ model of {small}"), ratio(times[1] / times[0]));
    Ok(table)
}
