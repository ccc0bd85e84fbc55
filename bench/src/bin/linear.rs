//! Shows that lists, sets and interleaving take time in proportion to their code, and sorting in n log n.
//!
//! `cargo run --release -p gamecodec-bench --bin linear`

use std::collections::BTreeSet;

use anyhow::{Result, ensure};
use cpu_time::ProcessTime;
use gamecodec::games::{
    Binary, Gamma, Plain, cons_list, gap_set, huffman, interleave, list, range, set, set_by_game,
};
use gamecodec::{Codec, Game};
use gamecodec_bench::generated::seeded;
use gamecodec_bench::table::{Table, ratio, thousands, time};
use gamecodec_bench::timer::{Job, job};
use rand::RngExt;

const COUNTS: [usize; 3] = [10_000, 100_000, 1_000_000];

const ROUNDS: usize = 5;

/// Random numbers below 256.
fn small(count: usize) -> Vec<u32> {
    let mut rng = seeded(1);
    (0..count).map(|_| rng.random_range(0..256)).collect()
}

/// Ascending numbers with those gaps, so that a member costs about the same at every count.
fn members(count: usize) -> BTreeSet<u32> {
    small(count).into_iter().scan(0, |last, gap| Some(std::mem::replace(last, *last + gap + 1))).collect()
}

/// Adds the time for each element at every count, and how much it grows from the least to the greatest.
fn add_row(table: &mut Table, labels: [&str; 2], rounds: usize, mut jobs: [Job<'_>; 3]) {
    let mut each = [f64::INFINITY; 3];
    for _ in 0..rounds {
        for ((job, count), least) in jobs.iter_mut().zip(COUNTS).zip(&mut each) {
            // Every sample has as many elements. CPU time leaves out the waits that only long jobs would meet.
            let start = ProcessTime::now();
            (0..COUNTS[2] / count).for_each(|_| job());
            *least = least.min(start.elapsed().as_secs_f64() / COUNTS[2] as f64);
        }
    }
    let cells = each.iter().map(|&seconds| time(seconds)).chain([ratio(each[2] / each[0])]);
    table.row(labels.map(String::from).into_iter().chain(cells));
}

fn measure<T: PartialEq>(
    table: &mut Table,
    name: &str,
    game: impl Game<T>,
    make: fn(usize) -> T,
) -> Result<()> {
    let (codec, values) = (&Codec::of(game), COUNTS.map(make));
    let codes = [codec.to_vec(&values[0])?, codec.to_vec(&values[1])?, codec.to_vec(&values[2])?];
    for (value, code) in values.iter().zip(&codes) {
        ensure!(codec.from_slice::<T>(code)? == *value, "{name} does not come back");
    }
    add_row(table, [name, "encode"], ROUNDS, values.each_ref().map(|value| job(move || codec.to_vec(value))));
    add_row(
        table,
        [name, "decode"],
        ROUNDS,
        codes.each_ref().map(|code| job(move || codec.from_slice::<T>(code))),
    );
    Ok(())
}

/// A reader cannot be read ahead, so interleaving takes another way through it.
fn measure_reader(table: &mut Table) -> Result<()> {
    let codec = &Codec::of(interleave(list(Plain), list(Plain)));
    let halves = |count: usize| (vec![true; count / 2], vec![false; count / 2]);
    let codes = COUNTS.map(halves).iter().map(|pair| codec.to_vec(pair)).collect::<Result<Vec<_>, _>>()?;
    let read = |index: usize| codec.from_reader::<(Vec<bool>, Vec<bool>)>(&mut &codes[index][..]);
    ensure!(read(0)? == halves(COUNTS[0]), "interleaved bits do not come back from a reader");
    let jobs = [0, 1, 2].map(|index| job(move || read(index)));
    add_row(table, ["`interleave` of bits", "from a reader"], 1, jobs);
    Ok(())
}

fn main() -> Result<()> {
    let header = ["game".into(), "job".into()].into_iter().chain(COUNTS.map(thousands));
    let mut table = Table::new(header.chain(["growth".into()])).label_columns(2);
    let lists = interleave(cons_list(Gamma), cons_list(Gamma));

    measure(&mut table, "`list`", list(Gamma), small)?;
    measure(&mut table, "`cons_list`", cons_list(Binary), small)?;
    measure(&mut table, "`Huffman::adaptive`", huffman((0..256).map(|value| (value, 1)))?.adaptive(), small)?;
    measure(&mut table, "`set`", set(range(0..1 << 28)), members)?;
    measure(&mut table, "`gap_set`", gap_set(Gamma), members)?;
    measure(&mut table, "`set_by_game`", set_by_game(range(0..1 << 28)), members)?;
    measure(&mut table, "`interleave`", lists, |count| (small(count / 2), small(count - count / 2)))?;
    measure_reader(&mut table)?;

    let unsorted = COUNTS.map(small);
    let sorts = unsorted.each_ref().map(|values| job(move || Codec::of(Gamma).sort(&mut values.clone())));
    add_row(&mut table, ["`Codec::sort`", "sort"], ROUNDS, sorts);

    println!(
        "CPU time for each element. A growth of 1 is linear, 1.5 is n log n, and 100 is quadratic.\n\n{table}"
    );
    Ok(())
}
