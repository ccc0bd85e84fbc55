//! Columns beside bitcode under zstd, and beside Parquet. `docs/benchmarks.md` gives the method.

mod parquet;

use std::io::Cursor;

use anyhow::{Result, ensure};
use gamecodec::GameCodec;
use gamecodec::columns::{self, Columns};
use gamecodec::file::{Format, Reader};
use gamecodec_bench::args::Args;
use gamecodec_bench::generated::{collections, input, mesh, snapshot, syntax, text};
use gamecodec_bench::table::{Table, ratio, thousands, time, verdict};
use gamecodec_bench::timer::{Job, Timer, geometric_mean, job};

const ABOUT: &str =
    "Measures columns beside bitcode under zstd, and Parquet.\n\nUsage: columns [DATA_DIR] [OPTIONS]\n";

/// A way to store some records: its size, and the jobs that write and read it.
struct Entry<'a> {
    size: usize,
    jobs: [Job<'a>; 2],
}

fn entry<'a, T: PartialEq, B: AsRef<[u8]> + 'a>(
    records: &'a [T],
    write: impl Fn() -> Result<B> + 'a,
    read: impl Fn(&B) -> Result<Vec<T>> + 'a,
) -> Result<Entry<'a>> {
    let bytes = write()?;
    ensure!(read(&bytes)? == records, "the records came back changed");
    Ok(Entry { size: bytes.as_ref().len(), jobs: [job(write), job(move || read(&bytes))] })
}

fn under_zstd<'a, T: PartialEq>(
    records: &'a [T],
    encode: fn(&[T]) -> Result<Vec<u8>>,
    decode: fn(&[u8]) -> Result<Vec<T>>,
) -> Result<Entry<'a>> {
    let length = encode(records)?.len();
    let write = move || Ok(zstd::bulk::compress(&encode(records)?, 3)?);
    entry(records, write, move |bytes| decode(&zstd::bulk::decompress(bytes, length)?))
}

fn bitcode<T: PartialEq + bitcode::Encode + bitcode::DecodeOwned>(records: &[T]) -> Result<Entry<'_>> {
    under_zstd(records, |records| Ok(bitcode::encode(records)), |bytes| Ok(bitcode::decode(bytes)?))
}

fn write_file<T: GameCodec>(format: &Format<T>, records: &[T]) -> Result<Vec<u8>> {
    let mut writer = format.writer(Vec::new())?;
    records.iter().try_for_each(|record| writer.write(record))?;
    Ok(writer.finish()?)
}

fn read_file<T: GameCodec>(file: &impl AsRef<[u8]>) -> Result<Vec<T>> {
    Ok(Reader::new(file.as_ref())?.collect::<Result<_, _>>()?)
}

struct Report {
    timer: Timer,
    table: Table,
    /// For each set, our size and time over each peer's.
    ratios: Vec<Vec<f64>>,
}

impl Report {
    fn new(timer: Timer, peers: &[&str]) -> Self {
        let own = ["set", "bytes", "encode", "decode", "level 19: size", "file: size", "file: time"]
            .map(str::to_owned);
        let peers = peers.iter().flat_map(|peer| [format!("size over {peer}"), format!("time over {peer}")]);
        Self { timer, table: Table::new(own.into_iter().chain(peers)), ratios: Vec::new() }
    }

    fn measure<T: GameCodec + PartialEq>(
        &mut self,
        set: &str,
        records: &[T],
        peers: Vec<Entry<'_>>,
    ) -> Result<()> {
        let format = Format::new().columns();
        let own = [
            entry(records, || Ok(columns::to_vec(records)?), |bytes| Ok(columns::from_slice(bytes)?))?,
            entry(records, || write_file(&format, records), read_file)?,
        ];
        let (sizes, mut jobs): (Vec<usize>, Vec<[Job<'_>; 2]>) =
            own.into_iter().chain(peers).map(|entry| (entry.size, entry.jobs)).unzip();
        let seconds = self.timer.medians(jobs.as_flattened_mut());
        let total = |entry: usize| seconds[2 * entry] + seconds[2 * entry + 1];
        let over =
            |one: usize, other: usize| [sizes[one] as f64 / sizes[other] as f64, total(one) / total(other)];
        let ratios: Vec<f64> = (2..sizes.len()).flat_map(|peer| over(0, peer)).collect();
        let smallest = Columns::new().with_level(19).to_vec(&records)?.len() as f64 / sizes[0] as f64;
        let cells = [smallest].into_iter().chain(over(1, 0)).chain(ratios.clone()).map(ratio);
        self.table.row(
            [set.to_owned(), thousands(sizes[0]), time(seconds[0]), time(seconds[1])]
                .into_iter()
                .chain(cells),
        );
        self.ratios.push(ratios);
        Ok(())
    }

    fn print(mut self, targets: &[f64]) {
        let mean =
            |column: usize| geometric_mean(self.ratios.iter().map(|set| set[column])).unwrap_or(f64::NAN);
        let cell = |(column, &most): (usize, &f64)| {
            format!("{} ({most:.2}: {})", ratio(mean(column)), verdict(mean(column) <= most))
        };
        let means: Vec<String> = targets.iter().enumerate().map(cell).collect();
        self.table.row(["mean (target)", "", "", "", "", "", ""].map(str::to_owned).into_iter().chain(means));
        println!("{}", self.table);
    }
}

fn main() -> Result<()> {
    let args = Args::parse(ABOUT)?;
    if let Some(real) = args.real_sets()? {
        let mut report = Report::new(args.timer(), &["bitcode", "Parquet"]);
        macro_rules! measure {
            ($($set:literal: $records:expr),*) => {$(
                let parquet = entry($records, || parquet::write($records), parquet::read)?;
                report.measure($set, $records, vec![bitcode($records)?, parquet])?;
            )*};
        }
        measure!("web log": &real.hits, "flights": &real.flights, "football": &real.matches, "quakes": &real.quakes);
        let is_never_larger = report.ratios.iter().all(|set| set[2] <= 1.0);
        report.print(&[0.60, 1.0, 0.75, 0.7]);
        println!("No set is larger than in Parquet: {}.\n", verdict(is_never_larger));
        files(&real.flights, args.timer())?;
    }
    let mut report = Report::new(args.timer(), &["bitcode"]);
    macro_rules! measure {
        ($($set:ident),*) => {$(
            let records = $set::records();
            report.measure(stringify!($set), &records, vec![bitcode(&records)?])?;
        )*};
    }
    measure!(snapshot, input, mesh, text, collections);
    // bitcode's derive cannot take a recursive type.
    let trees = syntax::records();
    let through_serde =
        under_zstd(&trees, |trees| Ok(bitcode::serialize(trees)?), |bytes| Ok(bitcode::deserialize(bytes)?))?;
    report.measure("syntax", &trees, vec![through_serde])?;
    report.print(&[0.95, 1.3]);
    println!(
        "Level 19 and the file of records are over `columns::to_vec`. A time is to encode and then decode."
    );
    Ok(())
}

/// Compares the three codings of a file, on `records` with an index.
fn files<T: GameCodec + PartialEq>(records: &[T], timer: Timer) -> Result<()> {
    let mut table = Table::new(["file of flights", "bytes", "write", "read", "reach one record"]);
    let formats = [
        ("plain", Format::new()),
        ("columns", Format::new().columns()),
        ("adaptive", Format::new().adaptive()),
    ];
    for (name, format) in formats.map(|(name, format)| (name, format.indexed())) {
        let file = write_file(&format, records)?;
        let reach = || -> Result<Option<T>> {
            let mut reader = Reader::new(Cursor::new(&file))?;
            reader.seek_record(records.len() as u64 / 2)?;
            Ok(reader.next().transpose()?)
        };
        ensure!(reach()?.as_ref() == records.get(records.len() / 2), "the seek gave another record");
        let Entry { size, jobs: [write, read] } = entry(records, || write_file(&format, records), read_file)?;
        let seconds = Timer { rounds: 7, ..timer }.medians(&mut [write, read, job(reach)]);
        table.row([name.to_owned(), thousands(size)].into_iter().chain(seconds.into_iter().map(time)));
    }
    println!("{table}");
    Ok(())
}
