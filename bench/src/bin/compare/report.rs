//! The measurements as Markdown tables.

use gamecodec_bench::results::{
    COLLECTIONS, DECODE_TIME, ENCODE_TIME, Form, MEMORY_COPY, Measurement, Metric, Results, SIZE, SUBJECT,
    SUBJECT_IN_PLACE, TIME,
};
use gamecodec_bench::table::{Table, ratio, thousands};

use crate::codecs::POSTCARD_IN_PLACE;
use crate::memory::MemoryUse;

const ABSENT: &str = "–";

pub fn print_form(results: &Results, form: Form) {
    let timed = results.codecs();
    let sized: Vec<&str> = timed.iter().copied().filter(|&codec| codec != MEMORY_COPY).collect();
    println!("### {}\n", form.title());
    println!("Size in bytes:\n\n{}", figures(results, form, &sized, |row| thousands(row.bytes)));
    println!("Size of {SUBJECT} over each peer's:\n\n{}", ratios(results, form, SUBJECT, &sized, SIZE));
    println!("Nanoseconds per record, encode + decode:\n\n{}", figures(results, form, &timed, times));
    for (name, metric) in [("Time", TIME), ("Time to encode", ENCODE_TIME), ("Time to decode", DECODE_TIME)] {
        println!(
            "{name}, {SUBJECT}'s over each peer's:\n\n{}",
            ratios(results, form, SUBJECT, &timed, metric)
        );
    }
}

pub fn print_in_place(results: &Results, form: Form) {
    let peers = ["postcard", POSTCARD_IN_PLACE, "bitcode"];
    let table = ratios(results, form, SUBJECT_IN_PLACE, &peers, TIME);
    println!("Time with `from_slice_into`, over each peer's:\n\n{table}");
}

fn times(row: &Measurement) -> String {
    let per_record = |total: f64| match total / row.records as f64 {
        small if small < 99.95 => format!("{small:.1}"),
        large => thousands(large.round() as usize),
    };
    format!("{} + {}", per_record(row.encode_ns), per_record(row.decode_ns))
}

fn figures(results: &Results, form: Form, codecs: &[&str], cell: fn(&Measurement) -> String) -> Table {
    let mut table = Table::new([&["workload"], codecs].concat());
    for workload in results.workloads() {
        table.row(row(workload, codecs, |codec| results.get(workload, form, codec).map(cell)));
    }
    table
}

fn ratios(results: &Results, form: Form, subject: &str, codecs: &[&str], metric: Metric) -> Table {
    let peers: Vec<&str> = codecs.iter().copied().filter(|&codec| codec != subject).collect();
    let workload_row = |workload| {
        row(workload, &peers, |peer| results.ratio(workload, form, [subject, peer], metric).map(ratio))
    };
    // The collections come under the mean, to show that they are not part of it.
    let (apart, averaged): (Vec<&str>, Vec<&str>) =
        results.workloads().into_iter().partition(|&name| name == COLLECTIONS);

    let mut table = Table::new([&["workload"], &peers[..]].concat());
    averaged.into_iter().for_each(|workload| table.row(workload_row(workload)));
    table.row(row("**geometric mean**", &peers, |peer| {
        results.mean_ratio(form, [subject, peer], metric).map(|(mean, _)| format!("**{}**", ratio(mean)))
    }));
    apart.into_iter().for_each(|workload| table.row(workload_row(workload)));
    table
}

fn row(label: &str, codecs: &[&str], cell: impl Fn(&str) -> Option<String>) -> Vec<String> {
    let cells = codecs.iter().map(|codec| cell(codec).unwrap_or_else(|| ABSENT.to_owned()));
    std::iter::once(label.to_owned()).chain(cells).collect()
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
