//! The measurements as Markdown tables.

use std::iter::once;

use gamecodec_bench::results::{
    COLLECTIONS, DECODE_TIME, ENCODE_TIME, Form, MEMORY_COPY, Measurement, Metric, Results, SIZE, SUBJECT,
    SUBJECT_IN_PLACE, TIME,
};
use gamecodec_bench::table::{Table, ratio, thousands};

use crate::codecs::POSTCARD_IN_PLACE;
use crate::memory::MemoryUse;

const ABSENT: &str = "–";

pub struct Report<'a> {
    pub results: &'a Results,
    /// A cell has a figure for each of these.
    pub forms: &'a [Form],
}

impl Report<'_> {
    pub fn print(&self) {
        let timed = self.results.codecs();
        let sized: Vec<&str> = timed.iter().copied().filter(|&codec| codec != MEMORY_COPY).collect();
        let names: Vec<&str> = self.forms.iter().map(|form| form.name()).collect();
        println!("Each cell is {}.\n", names.join("/"));
        println!("### Bytes\n\n{}", self.figures(&sized, |row| thousands(row.bytes)));
        println!("### Nanoseconds a record, encode + decode\n\n{}", self.figures(&timed, times));
        println!("### Size over each peer's\n\n{}", self.ratios(SUBJECT, &sized, SIZE));
        for (name, metric) in [("Time", TIME), ("Encoding", ENCODE_TIME), ("Decoding", DECODE_TIME)] {
            println!("### {name} over each peer's\n\n{}", self.ratios(SUBJECT, &timed, metric));
        }
        let mut means = Table::new(["gamecodec over", "size", "time", "encode", "decode"]);
        for &peer in timed.iter().filter(|&&codec| codec != SUBJECT) {
            let cells =
                [SIZE, TIME, ENCODE_TIME, DECODE_TIME].map(|metric| self.mean([SUBJECT, peer], metric));
            means.row(once(peer.to_owned()).chain(cells));
        }
        println!("### Geometric means\n\n{means}");
    }

    pub fn print_in_place(&self) {
        let table = self.ratios(SUBJECT_IN_PLACE, &["postcard", POSTCARD_IN_PLACE, "bitcode"], TIME);
        println!("### In place: time with `from_slice_into` on the real sets, over each peer's\n\n{table}");
    }

    fn cell(&self, figure: impl Fn(Form) -> Option<String>) -> String {
        let figures: Option<Vec<String>> = self.forms.iter().map(|&form| figure(form)).collect();
        figures.map_or(ABSENT.to_owned(), |figures| figures.join("/"))
    }

    fn mean(&self, codecs: [&str; 2], metric: Metric) -> String {
        self.cell(|form| self.results.mean_ratio(form, codecs, metric).map(|(mean, _)| ratio(mean)))
    }

    fn figures(&self, codecs: &[&str], figure: fn(&Measurement) -> String) -> Table {
        let mut table = Table::new([&["workload"], codecs].concat());
        for workload in self.results.workloads() {
            let cell = |codec| self.cell(|form| self.results.get(workload, form, codec).map(figure));
            table.row(once(workload.to_owned()).chain(codecs.iter().copied().map(cell)));
        }
        table
    }

    fn ratios(&self, subject: &str, codecs: &[&str], metric: Metric) -> Table {
        let peers: Vec<&str> = codecs.iter().copied().filter(|&codec| codec != subject).collect();
        let row = |workload: &str| -> Vec<String> {
            let cell = |&peer| {
                self.cell(|form| self.results.ratio(workload, form, [subject, peer], metric).map(ratio))
            };
            once(workload.to_owned()).chain(peers.iter().map(cell)).collect()
        };
        // The collections come under the mean, to show that they are not part of it.
        let (apart, averaged): (Vec<&str>, Vec<&str>) =
            self.results.workloads().into_iter().partition(|&name| name == COLLECTIONS);

        let mut table = Table::new([&["workload"], &peers[..]].concat());
        averaged.into_iter().for_each(|workload| table.row(row(workload)));
        table.row(
            once("**mean**".to_owned()).chain(peers.iter().map(|peer| self.mean([subject, peer], metric))),
        );
        apart.into_iter().for_each(|workload| table.row(row(workload)));
        table
    }
}

fn times(row: &Measurement) -> String {
    let per_record = |total: f64| match total / row.records as f64 {
        small if small < 99.95 => format!("{small:.1}"),
        large => thousands(large.round() as usize),
    };
    format!("{} + {}", per_record(row.encode_ns), per_record(row.decode_ns))
}

pub fn print_memory(uses: &[MemoryUse]) {
    let header = [
        "workload",
        "form",
        "`to_slice` allocations",
        "warm `from_slice_into` allocations",
        "decoder's scratch",
        "value owns",
        "a clone owns",
    ];
    let mut table = Table::new(header).label_columns(2);
    for used in uses {
        let counts = [
            used.encode_allocations,
            used.in_place_allocations,
            used.scratch_bytes,
            used.owned_bytes,
            used.clone_bytes,
        ];
        let labels = [used.workload, used.form.name()].map(str::to_owned);
        table.row(labels.into_iter().chain(counts.map(|count| thousands(count as usize))));
    }
    println!("### Memory\n\nTotals over all records; the last three columns are heap bytes.\n\n{table}");
}
