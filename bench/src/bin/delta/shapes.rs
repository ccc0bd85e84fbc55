//! Lists whose shapes could make a search for edits slow.

use anyhow::{Result, ensure};
use gamecodec::{GameCodec, delta};
use gamecodec_bench::generated::seeded;
use gamecodec_bench::table::{Table, ratio, thousands, time};
use gamecodec_bench::timer::{Timer, job};
use rand::RngExt;

/// The length of the delta, the time of `delta::to_vec`, and that of the two values' full codes.
fn measure<T: GameCodec + PartialEq>(base: &T, next: &T, timer: Timer) -> Result<(usize, f64, f64)> {
    let bytes = delta::to_vec(base, next)?;
    ensure!(delta::from_slice(base, &bytes)? == *next, "a delta gave another value");
    let jobs = &mut [job(|| delta::to_vec(base, next)), job(|| [base, next].map(gamecodec::to_vec))];
    let seconds = timer.medians(jobs);
    Ok((bytes.len(), seconds[0], seconds[1]))
}

pub fn report(timer: Timer) -> Result<()> {
    let (timer, rng) = (Timer { rounds: timer.rounds.min(3), ..timer }, &mut seeded(8));
    let mut noise = |count: usize| (0..count).map(|_| rng.random()).collect::<Vec<u8>>();
    let mut table =
        Table::new(["`delta::to_vec`", "bytes", "delta bytes", "time", "ns a byte", "over the full codes"]);
    for count in [100_000, 1_000_000] {
        let (rows, bytes): (Vec<_>, _) = ((0..1000).map(|_| noise(3)).collect(), noise(count));
        let rotated = [&bytes[count / 3..], &bytes[..count / 3]].concat();
        for (name, (len, seconds, full)) in [
            ("from 1,000 short rows to one long row", measure(&rows, &vec![bytes.clone()], timer)?),
            ("random bytes, rotated by a third", measure(&bytes, &rotated, timer)?),
        ] {
            let per_byte = ratio(1e9 * seconds / count as f64);
            table.row([
                name.to_owned(),
                thousands(count),
                thousands(len),
                time(seconds),
                per_byte,
                ratio(seconds / full),
            ]);
        }
    }
    println!("{table}");
    Ok(())
}
