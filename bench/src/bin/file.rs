//! Ten million records through a checked file: its memory, and its time beside the bare codec's.

use std::fs;
use std::hint::black_box;

use anyhow::{Result, ensure};
use cpu_time::ThreadTime;
use gamecodec::file::{Reader, Writer};
use gamecodec::{BitReader, BitWriter, GameCodec};
use gamecodec_bench::allocations::{self, CountingAllocator};
use gamecodec_bench::args::Args;
use gamecodec_bench::generated::{input, snapshot};
use gamecodec_bench::table::{Table, ratio, thousands, time, verdict};

#[global_allocator]
static ALLOCATOR: CountingAllocator = allocations::COUNTING;

const RECORDS: usize = 10_000_000;
const MOST_MEMORY: u64 = 32 << 20;
const MOST_TIME: f64 = 1.2;

/// The samples, over and over.
fn run<T>(samples: &[T]) -> impl Iterator<Item = &T> {
    samples.iter().cycle().take(RECORDS)
}

/// The most heap in use while the records go to a file on disk and come back equal.
fn peak_memory<T: GameCodec + PartialEq>(samples: &[T]) -> Result<u64> {
    let path = std::env::temp_dir().join(format!("gamecodec-bench-{}", std::process::id()));
    let pass_through = || -> Result<()> {
        let mut writer = Writer::create(&path)?;
        run(samples).try_for_each(|record| writer.write(record))?;
        writer.finish()?;
        let mut reader = Reader::<T>::open(&path)?;
        for record in run(samples) {
            ensure!(reader.next().transpose()?.as_ref() == Some(record), "a record came back different");
        }
        ensure!(reader.next().is_none(), "the file goes on");
        Ok(())
    };
    let (outcome, used) = allocations::measure(pass_through);
    fs::remove_file(&path)?;
    outcome.map(|()| used.peak_bytes)
}

fn write_file<T: GameCodec>(samples: &[T], bytes: &mut Vec<u8>) -> gamecodec::Result<()> {
    bytes.clear();
    let mut writer = Writer::new(bytes)?;
    run(samples).try_for_each(|record| writer.write(record))?;
    writer.finish().map(drop)
}

fn write_bare<T: GameCodec>(samples: &[T], writer: &mut BitWriter<'_>) -> gamecodec::Result<()> {
    writer.clear();
    run(samples).try_for_each(|record| writer.write(record))
}

fn read_file<T: GameCodec>(bytes: &[u8]) -> gamecodec::Result<()> {
    Reader::<T, _>::new(bytes)?.try_for_each(|record| record.map(|record| drop(black_box(record))))
}

fn read_bare<T: GameCodec>(bytes: &[u8]) -> gamecodec::Result<()> {
    let mut reader = BitReader::new(bytes);
    (0..RECORDS).try_for_each(|_| reader.read::<T>().map(|record| drop(black_box(record))))
}

/// The least processor time of each job, in seconds. A run is too long to escape interruption, so the clock on the
/// wall would not do.
fn least_times(rounds: usize, jobs: [&mut dyn FnMut() -> gamecodec::Result<()>; 2]) -> Result<[f64; 2]> {
    let mut least = [f64::INFINITY; 2];
    for index in (0..2 * rounds).map(|turn| turn % 2) {
        let start = ThreadTime::now();
        jobs[index]()?;
        least[index] = least[index].min(start.elapsed().as_secs_f64());
    }
    Ok(least)
}

fn measure<T: GameCodec + PartialEq>(name: &str, samples: &[T], rounds: usize) -> Result<Vec<String>> {
    let peak = peak_memory(samples)?;
    let (mut file, mut bare) = (Vec::new(), BitWriter::new());
    let written = least_times(
        rounds,
        [&mut || write_bare(samples, &mut bare), &mut || write_file(samples, &mut file)],
    )?;
    let read = least_times(rounds, [&mut || read_bare::<T>(bare.as_bytes()), &mut || read_file::<T>(&file)])?;
    let through = (written[1] + read[1]) / (written[0] + read[0]);
    Ok(vec![
        name.into(),
        thousands(file.len()),
        thousands(peak as usize),
        time((written[1] + read[1]) / RECORDS as f64),
        ratio(written[1] / written[0]),
        ratio(read[1] / read[0]),
        ratio(through),
        verdict(peak < MOST_MEMORY && through <= MOST_TIME),
    ])
}

fn main() -> Result<()> {
    let args = Args::parse("Passes ten million records through a checked file, beside the bare codec.")?;
    let rounds = if args.quick { 4 } else { 9 };
    let mut table =
        Table::new(["records", "file bytes", "peak heap", "a record", "write", "read", "both", "targets"]);
    let entities: Vec<_> = snapshot::records().into_iter().flat_map(|world| world.entities).collect();
    table.row(measure("input", &input::records(), rounds)?);
    table.row(measure("entity", &entities, rounds)?);
    if let Some(real) = args.real_sets()? {
        table.row(measure("flights", &real.flights, rounds)?);
    }
    println!(
        "{table}\nwrite, read and both are times as ratios to `BitWriter` and `BitReader`, all in memory."
    );
    println!("The targets are under 32 MiB of heap, and at most {MOST_TIME} for both.");
    Ok(())
}
