//! Measures gamecodec's default games beside postcard, bitcode, bincode, wincode, borsh and a memory copy.

mod codecs;
mod memory;
mod options;
mod report;
mod targets;

use anyhow::{Context, Result};
use gamecodec_bench::allocations::{self, CountingAllocator};
use gamecodec_bench::generated::{collections, input, mesh, snapshot, syntax, text};
use gamecodec_bench::results::{COLLECTIONS, Form, Measurement, Results, SUBJECT_IN_PLACE};
use gamecodec_bench::timer::Job;

use codecs::{FlatRecord, Lineup, POSTCARD_IN_PLACE, Record};
use memory::MemoryUse;
use options::Options;
use report::Report;

#[global_allocator]
static ALLOCATOR: CountingAllocator = allocations::COUNTING;

const TEXT: &str = "text";
const REAL_WORKLOADS: [&str; 4] = ["web log", "flights", "football", "quakes"];
const GENERATED_WORKLOADS: [&str; 6] = ["snapshot", "input", "mesh", "syntax", TEXT, COLLECTIONS];

fn main() -> Result<()> {
    let options = Options::parse()?;
    if cfg!(debug_assertions) {
        eprintln!("note: this is a debug build, so its times mean nothing; pass --release to cargo");
    }
    let mut run = Run { options: &options, results: Results::default(), memory: Vec::new() };
    if let Some(real) = options.common.real_sets()? {
        run.flat_workload("web log", real.hits)?;
        run.flat_workload("flights", real.flights)?;
        run.flat_workload("football", real.matches)?;
        run.flat_workload("quakes", real.quakes)?;
    }
    run.flat_workload("snapshot", snapshot::records())?;
    run.flat_workload("input", input::records())?;
    run.flat_workload("mesh", mesh::records())?;
    run.workload("syntax", syntax::records(), Lineup::recursive(), Lineup::recursive())?;
    run.flat_workload(TEXT, text::records())?;
    run.flat_workload(COLLECTIONS, collections::records())?;

    let ordinary = run.results.filtered(|row| ![SUBJECT_IN_PLACE, POSTCARD_IN_PLACE].contains(&&*row.codec));
    let real = run.results.filtered(|row| REAL_WORKLOADS.contains(&&*row.workload));
    Report { results: &ordinary, forms: &options.forms }.print();
    Report { results: &real, forms: &options.forms }.print_in_place();
    report::print_memory(&run.memory);
    targets::print(&run.results, &run.memory, &options.forms);
    if let Some(path) = &options.tsv {
        std::fs::write(path, ordinary.to_tsv())
            .with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(())
}

struct Run<'a> {
    options: &'a Options,
    results: Results,
    memory: Vec<MemoryUse>,
}

impl Run<'_> {
    fn flat_workload<T: FlatRecord>(&mut self, name: &'static str, records: Vec<T>) -> Result<()> {
        self.workload(name, records, Lineup::flat(), Lineup::flat())
    }

    fn workload<T: Record>(
        &mut self,
        name: &'static str,
        records: Vec<T>,
        single: Lineup<T>,
        batch: Lineup<Vec<T>>,
    ) -> Result<()> {
        if !self.options.workloads.contains(&name) {
            return Ok(());
        }
        eprintln!("measuring {name}");
        for &form in &self.options.forms {
            match form {
                Form::Single => self.measure(name, form, records.len(), &records, &single),
                Form::Batch => {
                    self.measure(name, form, records.len(), std::slice::from_ref(&records), &batch)
                }
            }
            .with_context(|| format!("in the {} form of {name}", form.name()))?;
        }
        Ok(())
    }

    /// Times every codec's encoders and decoder in one interleaved run, with each of `values` as a message.
    fn measure<T: Record>(
        &mut self,
        workload: &'static str,
        form: Form,
        records: usize,
        values: &[T],
        lineup: &Lineup<T>,
    ) -> Result<()> {
        let mut entries = lineup.enter(values, &self.options.peers)?;
        let mut jobs: Vec<Job<'_>> = Vec::new();
        for entry in &mut entries {
            jobs.extend(entry.encoders.iter_mut().map(|encoder| Box::new(&mut encoder.job) as Job<'_>));
            jobs.push(Box::new(&mut entry.decoder));
        }
        let mut nanoseconds =
            self.options.common.timer().medians(&mut jobs).into_iter().map(|seconds| seconds * 1e9);
        drop(jobs);

        for entry in &entries {
            let timed = entry.encoders.iter().zip(&mut nanoseconds);
            let (encoder, encode_ns) =
                timed.min_by(|a, b| a.1.total_cmp(&b.1)).expect("a codec has an encoder");
            self.results.0.push(Measurement {
                workload: workload.to_owned(),
                form,
                codec: entry.codec.to_owned(),
                records,
                bytes: entry.bytes,
                encode_ns,
                decode_ns: nanoseconds.next().expect("every job has a median"),
                encoder: encoder.name.to_owned(),
            });
        }
        self.memory.push(MemoryUse::of(workload, form, values)?);
        Ok(())
    }
}
