//! The command line.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use gamecodec_bench::args::Args;
use gamecodec_bench::results::Form;
use lexopt::{Parser, ValueExt};

use crate::codecs::PEERS;
use crate::{GENERATED_WORKLOADS, REAL_WORKLOADS};

pub struct Options {
    pub common: Args,
    pub workloads: Vec<&'static str>,
    pub peers: Vec<&'static str>,
    pub forms: Vec<Form>,
    pub tsv: Option<PathBuf>,
}

impl Options {
    pub fn parse() -> Result<Self> {
        let all_workloads = [&REAL_WORKLOADS[..], &GENERATED_WORKLOADS].concat();
        let about = format!(
            "Measures gamecodec's size and speed beside its peers, and prints Markdown tables.\n\n\
             Usage: compare [DATA_DIR] [OPTIONS]\n\n  \
             --workloads A,B     any of {}\n  \
             --peers A,B         any of {}\n  \
             --forms A,B         any of single, batch\n  \
             --tsv FILE          also write the measurements to FILE, for the chart",
            all_workloads.join(", "),
            PEERS.join(", "),
        );
        let (mut workloads, mut peers, mut forms, mut tsv) = (None, PEERS.to_vec(), Form::ALL.to_vec(), None);
        let common = Args::parse_with(&about, |option, parser| {
            match option {
                "workloads" => workloads = Some(choose(parser, &all_workloads, |name| name)?),
                "peers" => peers = choose(parser, &PEERS, |name| name)?,
                "forms" => forms = choose(parser, &Form::ALL, Form::name)?,
                "tsv" => tsv = Some(parser.value()?.into()),
                _ => return Ok(false),
            }
            Ok(true)
        })?;
        for name in workloads.iter().flatten().filter(|name| REAL_WORKLOADS.contains(name)) {
            ensure!(common.data_dir.is_some(), "the workload {name} needs the data folder as an argument");
        }
        Ok(Self { common, workloads: workloads.unwrap_or(all_workloads), peers, forms, tsv })
    }
}

/// Reads an option's value as a comma-separated list of names from `known`.
fn choose<T: Copy>(parser: &mut Parser, known: &[T], name: fn(T) -> &'static str) -> Result<Vec<T>> {
    let names: Vec<&str> = known.iter().copied().map(name).collect();
    let find = |wanted: &str| {
        let index = names.iter().position(|&name| name == wanted);
        index
            .map(|index| known[index])
            .with_context(|| format!("{wanted:?} is not one of {}", names.join(", ")))
    };
    parser.value()?.string()?.split(',').map(find).collect()
}
