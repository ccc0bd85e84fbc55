//! The tables, and the targets that they meet or miss.

use gamecodec_bench::table::{Table, ratio, thousands, time, verdict};
use gamecodec_bench::timer::geometric_mean;

/// What one codec took for a whole workload, in bytes and seconds.
#[derive(Clone, Copy)]
pub struct Cost {
    pub bytes: usize,
    pub encode: f64,
    pub decode: f64,
}

pub struct Row {
    pub workload: &'static str,
    pub is_batch: bool,
    pub annotated: Cost,
    pub plain: Cost,
    pub uper: Cost,
    pub hinted: Cost,
    pub retyped: Cost,
}

const RIVALS: [&str; 4] = ["plain", "UPER", "bitcode 0.5", "bitcode 0.5, retyped"];

impl Row {
    fn labels(&self) -> [String; 2] {
        [self.workload, if self.is_batch { "batch" } else { "single" }].map(String::from)
    }

    fn rivals(&self) -> [Cost; 4] {
        [self.plain, self.uper, self.hinted, self.retyped]
    }

    fn size_ratios(&self) -> [f64; 4] {
        self.rivals().map(|rival| self.annotated.bytes as f64 / rival.bytes as f64)
    }

    fn time_ratios(&self) -> [f64; 4] {
        self.rivals()
            .map(|rival| (self.annotated.encode + self.annotated.decode) / (rival.encode + rival.decode))
    }
}

/// For each rival, the geometric mean and the greatest of the ratios.
fn summary(rows: &[Row], ratios: fn(&Row) -> [f64; 4]) -> [(f64, f64); 4] {
    std::array::from_fn(|rival| {
        let column = || rows.iter().map(|row| ratios(row)[rival]);
        (geometric_mean(column()).unwrap_or(f64::NAN), column().fold(0.0, f64::max))
    })
}

pub fn print(rows: &[Row]) {
    let mut sizes = Table::new(["workload", "form", "annotated"].into_iter().chain(RIVALS)).label_columns(2);
    let mut times =
        Table::new(["workload", "form", "encode", "decode"].into_iter().chain(RIVALS)).label_columns(2);
    for row in rows {
        let Cost { bytes, encode, decode } = row.annotated;
        let theirs = row.rivals().map(|rival| thousands(rival.bytes));
        sizes.row(row.labels().into_iter().chain([thousands(bytes)]).chain(theirs));
        times.row(
            row.labels()
                .into_iter()
                .chain([encode, decode].map(time))
                .chain(row.time_ratios().map(fine_ratio)),
        );
    }
    let (size, speed) = (summary(rows, Row::size_ratios), summary(rows, Row::time_ratios));
    let means = |summary: [(f64, f64); 4]| summary.map(|(mean, _)| fine_ratio(mean));
    sizes.row(["mean ratio", "", ""].map(String::from).into_iter().chain(means(size)));
    times.row(["mean", "", "", ""].map(String::from).into_iter().chain(means(speed)));
    println!("## Size in bytes\n\n{sizes}");
    println!("## Time of the annotated types, and its ratio to each rival's\n\n{times}");

    let mut targets = Table::new(["target", "measured", "verdict"]);
    let mut target = |title: String, measured: f64, is_met: bool| {
        targets.row([title, fine_ratio(measured), verdict(is_met)])
    };
    for rival in [1, 2] {
        let (name, (mean_size, worst_size), (_, worst_time)) = (RIVALS[rival], size[rival], speed[rival]);
        target(format!("never larger than {name}"), worst_size, worst_size <= 1.0);
        target(format!("smaller than {name} overall"), mean_size, mean_size < 1.0);
        target(format!("always faster than {name}"), worst_time, worst_time < 1.0);
    }
    target("at most 1.2 of the plain types' time overall".into(), speed[0].0, speed[0].0 <= 1.2);
    for (name, is_snapshot, limit) in [("each real set", false, 1.2), ("the snapshot", true, 1.25)] {
        let rows = rows.iter().filter(|row| (row.workload == "snapshot") == is_snapshot);
        if let Some(worst) = rows.map(|row| row.time_ratios()[0]).reduce(f64::max) {
            target(format!("at most {limit} of the plain types' time on {name}"), worst, worst <= limit);
        }
    }
    println!("## Targets\n\n{targets}");
}

fn fine_ratio(value: f64) -> String {
    if value < 0.1 { format!("{value:.3}") } else { ratio(value) }
}
