//! Measures the files of `gamecodec-lambda` beside xz -9, and how their cost grows with the input.
//!
//! `cargo run --release -p gamecodec-bench --features programs --bin programs -- --file FILE…`

use std::path::{Path, PathBuf};
use std::{fs, process::ExitCode};

use anyhow::{Context, Result, ensure};
use cpu_time::ProcessTime;
use gamecodec_bench::allocations::{self, CountingAllocator};
use gamecodec_bench::args::Args;
use gamecodec_bench::table::{Table, exit_code, ratio, thousands, verdict};
use gamecodec_lambda::program::{Compressor, FileVersion, Format, Program};

#[global_allocator]
static ALLOCATOR: CountingAllocator = allocations::COUNTING;

const ABOUT: &str =
    "Measures compressed programs beside xz -9, on the first 100 kB, 1 MB and 10 MB of each file.
With no file, it takes the log in DATA_DIR, and this repository's source and docs.

  --file FILE         a log, source code or prose; it may be repeated";

const LENGTHS: [usize; 3] = [100_000, 1_000_000, 10_000_000];

/// The most that version 2 may take of xz's size: in the mean, and on any input.
const MOST_MEAN: f64 = 1.0;
const MOST: f64 = 1.15;

/// The files under `folder` with this extension, joined in the order of their names.
fn joined(folder: &Path, extension: &str) -> Result<Vec<u8>> {
    let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<PathBuf>>>()?;
    paths.sort();
    let mut data = Vec::new();
    for path in paths {
        if path.is_dir() {
            data.extend(joined(&path, extension)?);
        } else if path.extension().is_some_and(|own| own == extension) {
            data.extend(fs::read(path)?);
        }
    }
    Ok(data)
}

fn inputs() -> Result<Vec<(String, Vec<u8>)>> {
    let (mut paths, mut inputs) = (Vec::<PathBuf>::new(), Vec::new());
    let args = Args::parse_with(ABOUT, |name, parser| {
        if name == "file" {
            paths.push(parser.value()?.into());
        }
        Ok(name == "file")
    })?;
    if paths.is_empty() {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
        inputs.push(("source".to_owned(), joined(&root.join("gamecodec/src"), "rs")?));
        inputs.push(("docs".to_owned(), joined(&root.join("docs"), "md")?));
    }
    for path in paths.into_iter().chain(args.data_dir.map(|folder| folder.join("access.log"))) {
        let data = fs::read(&path).with_context(|| format!("cannot read {}", path.display()))?;
        ensure!(data.len() >= LENGTHS[0], "{} is shorter than 100 kB", path.display());
        inputs.push((path.file_name().unwrap_or_default().display().to_string(), data));
    }
    Ok(inputs)
}

/// The result, and the seconds of CPU time that it took.
fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = ProcessTime::now();
    (work(), start.elapsed().as_secs_f64())
}

fn main() -> Result<ExitCode> {
    let mut sizes = Table::new(["input", "bytes", "xz -9", "version 1 / xz", "version 2 / xz"]);
    let mut costs =
        Table::new(["input", "bytes", "xz", "compress", "write 2", "open 1", "open 2", "count", "memory"]);
    let mut ratios = Vec::new();
    for (name, whole) in inputs()? {
        let mut lengths = LENGTHS.map(|length| length.min(whole.len())).to_vec();
        lengths.dedup();
        for data in lengths.into_iter().map(|length| &whole[..length]) {
            let (xz, packing) = timed(|| liblzma::encode_all(data, 9).map(|packed| packed.len()));
            let (made, used) = allocations::measure(|| -> Result<_> {
                let (program, compressing) =
                    timed(|| Program::compress(data, Format::Bytes, Compressor::Fast));
                let program = program?;
                let (second, writing) = timed(|| program.to_file_bytes(FileVersion::V2));
                Ok((program.to_file_bytes(FileVersion::V1)?, second?, compressing, writing))
            });
            let (xz, (first, second, compressing, writing)) = (xz?, made?);
            let [(old, opening_first), (new, opening_second)] =
                [&first, &second].map(|file| timed(|| Program::from_file_bytes(file)));
            let program = new?;
            ensure!(program == old? && program.to_data()? == data, "{name} was not restored");
            let (count, counting) = timed(|| program.count("the"));
            ensure!(
                count? == data.windows(3).filter(|three| three == b"the").count().into(),
                "{name} was miscounted"
            );

            let label = [name.clone(), thousands(data.len())];
            let of_xz = [first, second].map(|file| file.len() as f64 / xz as f64);
            ratios.push(of_xz[1]);
            sizes.row(label.clone().into_iter().chain([thousands(xz)]).chain(of_xz.map(ratio)));
            let times = [packing, compressing, writing, opening_first, opening_second, counting];
            let each = times.map(|seconds| ratio(seconds * 1e6 / data.len() as f64));
            costs.row(
                label.into_iter().chain(each).chain([(used.peak_bytes / data.len() as u64).to_string()]),
            );
        }
    }
    let (mean, worst) =
        (ratios.iter().sum::<f64>() / ratios.len() as f64, ratios.iter().copied().fold(0.0, f64::max));
    println!(
        "{sizes}\nFor each byte of input: microseconds, and the peak of the heap while compressing.\n\n{costs}"
    );
    println!("version 2 / xz in the mean: {mean:.2}, at most {MOST_MEAN}: {}", verdict(mean <= MOST_MEAN));
    println!("version 2 / xz at worst: {worst:.2}, at most {MOST}: {}", verdict(worst <= MOST));
    Ok(exit_code(mean <= MOST_MEAN && worst <= MOST))
}
