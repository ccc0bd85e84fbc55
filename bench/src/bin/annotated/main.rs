//! Annotated types beside ASN.1 UPER, bitcode 0.5 and the plain types. `docs/benchmarks.md` gives the method.

mod flights;
mod football;
mod quakes;
mod report;
mod schema;
mod snapshot;
mod web_log;

use anyhow::{Context, Result};
use bitcode05 as bitcode;
use gamecodec::GameCodec;
use gamecodec_bench::args::Args;
use gamecodec_bench::entry::{Encoder, Entry};
use gamecodec_bench::generated;
use gamecodec_bench::timer::{Job, Timer};

use crate::report::{Cost, Row};
use crate::schema::Annotated;

const ABOUT: &str = "Measures annotated types beside ASN.1 UPER, bitcode 0.5 and the plain types.\n\n\
                     Usage: annotated [DATA_DIR] [OPTIONS]\n";

fn main() -> Result<()> {
    let args = Args::parse(ABOUT)?;
    let (timer, mut rows) = (args.timer(), Vec::new());
    if let Some(real) = args.real_sets()? {
        rows.extend(measure::<web_log::Hit>("web log", real.hits, timer)?);
        rows.extend(measure::<flights::Flight>("flights", real.flights, timer)?);
        rows.extend(measure::<football::Match>("football", real.matches, timer)?);
        rows.extend(measure::<quakes::Quake>("quakes", real.quakes, timer)?);
    }
    rows.extend(measure::<snapshot::Snapshot>("snapshot", generated::snapshot::records(), timer)?);
    report::print(&rows);
    Ok(())
}

/// Measures one workload as single messages, and as one batch.
fn measure<A: Annotated>(workload: &'static str, plain: Vec<A::Plain>, timer: Timer) -> Result<[Row; 2]> {
    // Rounding first gives every codec the same values, and lets each be checked for equality.
    let rounded = |record: &A::Plain| gamecodec::from_slice(&gamecodec::to_vec(&A::new(record.clone()))?);
    let annotated: Vec<A> = plain.iter().map(rounded).collect::<Result<_, _>>().context(workload)?;
    let asn: Vec<A::Asn> = annotated.iter().map(A::asn).collect::<Result<_>>()?;
    let retyped: Vec<A::Retyped> = annotated.iter().map(A::retyped).collect::<Result<_>>()?;

    let single = row(workload, false, timer, &annotated, &plain, &asn, &retyped)?;
    Ok([single, row(workload, true, timer, &[annotated], &[plain], &[asn], &[retyped])?])
}

/// Measures each value of the lists as one message.
fn row(
    workload: &'static str,
    is_batch: bool,
    timer: Timer,
    annotated: &[impl GameCodec + bitcode::Encode + bitcode::Decode + PartialEq],
    plain: &[impl GameCodec + PartialEq],
    asn: &[impl rasn::Encode + rasn::Decode + PartialEq],
    retyped: &[impl bitcode::Encode + bitcode::Decode + PartialEq],
) -> Result<Row> {
    let entries = [ours(annotated)?, ours(plain)?, hinted(annotated)?, hinted(retyped)?];
    let [annotated, plain, hinted, retyped] = costs(entries, timer);
    // It is so much slower that a few samples tell enough.
    let [uper] = costs([uper(asn)?], Timer { rounds: 3, ..timer });
    Ok(Row { workload, is_batch, annotated, plain, uper, hinted, retyped })
}

fn costs<const N: usize>(entries: [Entry<'_>; N], timer: Timer) -> [Cost; N] {
    let sizes = entries.each_ref().map(|entry| entry.bytes);
    let mut jobs: Vec<Job<'_>> =
        entries.into_iter().flat_map(|mut entry| [entry.encoders.remove(0).job, entry.decoder]).collect();
    let seconds = timer.medians(&mut jobs);
    std::array::from_fn(|index| Cost {
        bytes: sizes[index],
        encode: seconds[2 * index],
        decode: seconds[2 * index + 1],
    })
}

fn ours<T: GameCodec + PartialEq>(values: &[T]) -> Result<Entry<'_>> {
    let encoder = Encoder::new("vec", values, Vec::new(), |value, buffer| {
        buffer.clear();
        gamecodec::to_extend(value, buffer).map(|_| buffer.as_slice())
    })?;
    Entry::new("gamecodec", values, vec![encoder], |bytes| gamecodec::from_slice(bytes))
}

fn hinted<T: bitcode::Encode + bitcode::Decode + PartialEq>(values: &[T]) -> Result<Entry<'_>> {
    let encoder =
        Encoder::new("buffer", values, bitcode::Buffer::new(), |value, buffer| buffer.encode(value))?;
    let mut buffer = bitcode::Buffer::new();
    Entry::new("bitcode 0.5", values, vec![encoder], move |bytes| buffer.decode(bytes))
}

fn uper<T: rasn::Encode + rasn::Decode + PartialEq>(values: &[T]) -> Result<Entry<'_>> {
    let encoder = Encoder::new("vec", values, Vec::new(), |value, buffer| {
        buffer.clear();
        rasn::uper::encode_buf(value, buffer).map(|()| buffer.as_slice())
    })?;
    Entry::new("rasn", values, vec![encoder], |bytes| rasn::uper::decode(bytes))
}
