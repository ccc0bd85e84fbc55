//! The project's size, speed and memory targets, each judged against this run.

use gamecodec_bench::results::{COLLECTIONS, Form, Results, SIZE, SUBJECT, SUBJECT_IN_PLACE, TIME};
use gamecodec_bench::table::{Table, verdict};

use crate::memory::MemoryUse;
use crate::{REAL_WORKLOADS, TEXT};

/// The most that the mean time may be, over a peer's, for single messages and for batches.
const MEAN_TIME_LIMITS: [(&str, [f64; 2]); 2] = [("postcard", [0.75, 0.65]), ("bitcode", [0.55, 1.05])];
/// The same with `from_slice_into`, on the real sets.
const IN_PLACE_LIMITS: [(&str, [f64; 2]); 2] = [("postcard", [0.65, 0.5]), ("bitcode", [0.45, 0.8])];

/// A figure and the most that it may be. A target whose workloads or peers were not run has no figure.
struct Target {
    name: String,
    limit: f64,
    /// The figure, and the workloads that it comes from.
    measured: Option<(f64, String)>,
}

impl Target {
    /// A limit that holds for each workload, and so is judged on the worst.
    fn each<'a>(name: &str, limit: f64, figures: impl Iterator<Item = (&'a str, f64)>) -> Self {
        let figures: Vec<(&str, f64)> = figures.collect();
        let over: Vec<&str> =
            figures.iter().filter(|figure| figure.1 > limit).map(|figure| figure.0).collect();
        let measured = figures.iter().max_by(|a, b| a.1.total_cmp(&b.1)).map(|&(workload, worst)| {
            let source = match (figures.len(), over.len()) {
                (1, _) => workload.to_owned(),
                (count, 0) if worst == 0.0 => format!("all of {count}"),
                (count, 0 | 1) => format!("worst of {count}: {workload}"),
                (count, _) => format!("worst of {count}: {workload} (over: {})", over.join(", ")),
            };
            (worst, source)
        });
        Self { name: name.to_owned(), limit, measured }
    }
}

pub fn print(results: &Results, memory: &[MemoryUse], forms: &[Form]) {
    let mut table =
        Table::new(["target", "form", "workloads", "at most", "measured", "result"]).label_columns(3);
    for &form in forms {
        for Target { name, limit, measured } in targets(results, memory, form) {
            let (source, figure, result) = match measured {
                Some((figure, source)) => (source, number(figure), verdict(figure <= limit)),
                None => (String::new(), String::new(), "not run".to_owned()),
            };
            table.row([name, form.name().to_owned(), source, number(limit), figure, result]);
        }
    }
    println!("### Targets\n\n{table}");
}

/// Counts are whole; ratios get a third decimal place, so that a near miss does not look like a tie.
fn number(value: f64) -> String {
    if value.fract() == 0.0 { format!("{value}") } else { format!("{value:.3}") }
}

fn targets(results: &Results, memory: &[MemoryUse], form: Form) -> Vec<Target> {
    let for_form = |[single, batch]: [f64; 2]| if form == Form::Single { single } else { batch };
    let over = |workload, peer, metric| results.ratio(workload, form, [SUBJECT, peer], metric);
    let times = |workloads: Vec<_>, peer| {
        workloads.into_iter().filter_map(move |workload| Some((workload, over(workload, peer, TIME)?)))
    };
    let counts = |count: fn(&MemoryUse) -> u64| {
        let uses = memory.iter().filter(|used| used.form == form && used.workload != COLLECTIONS);
        uses.map(move |used| (used.workload, count(used) as f64))
    };

    let sizes = REAL_WORKLOADS.into_iter().filter_map(|workload| {
        Some((workload, over(workload, "postcard", SIZE)?.max(over(workload, "bitcode", SIZE)?)))
    });
    let mut targets =
        vec![Target::each("size / smaller of postcard and bitcode", for_form([0.9, 1.0]), sizes)];
    let real = results.filtered(|row| REAL_WORKLOADS.contains(&&*row.workload));
    for (results, subject, limits) in
        [(results, SUBJECT, MEAN_TIME_LIMITS), (&real, SUBJECT_IN_PLACE, IN_PLACE_LIMITS)]
    {
        targets.extend(limits.map(|(peer, limits)| {
            Target {
                name: format!("mean time, {subject} / {peer}"),
                limit: for_form(limits),
                measured: results
                    .mean_ratio(form, [subject, peer], TIME)
                    .map(|(mean, count)| (mean, format!("mean of {count}"))),
            }
        }));
    }
    let warm = counts(|used| used.in_place_allocations).filter(|(name, _)| REAL_WORKLOADS.contains(name));
    let ordinary =
        results.workloads().into_iter().filter(|name| ![TEXT, COLLECTIONS].contains(name)).collect();
    targets.extend([
        Target::each("time / postcard", 1.25, times(ordinary, "postcard")),
        Target::each("time / postcard", 0.95, times(REAL_WORKLOADS.to_vec(), "postcard")),
        Target::each("time / postcard", 1.4, times(vec![TEXT], "postcard")),
        Target::each("time / borsh", 1.3, times(vec![COLLECTIONS], "borsh")),
        Target::each("`to_slice` allocations", 0.0, counts(|used| used.encode_allocations)),
        Target::each("warm `from_slice_into` allocations", 0.0, warm),
        Target::each("decoder's scratch bytes", 0.0, counts(|used| used.scratch_bytes)),
    ]);
    targets
}
