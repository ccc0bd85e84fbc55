//! Draws size against time, as an SVG, from the TSV that `compare --tsv` writes.

mod panel;

use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use gamecodec_bench::results::{COLLECTIONS, Form, MEMORY_COPY, Results, SIZE, SUBJECT, TIME};

use panel::{Axes, Point};

const BASELINE: &str = "postcard";
const MARGIN: f64 = 12.0;
const FOOTER: f64 = 28.0;

/// The chart has its own background, so it stays legible when a page's theme is not the system's.
const STYLE: &str = "
svg { font: 13px Helvetica, Arial, sans-serif }
text { fill: #1f2328 }
.card { fill: #ffffff; stroke: #d0d7de }
.grid { stroke: #e6e9ed }
.note { fill: #59636e; font-size: 12px }
.title { font-size: 15px; font-weight: bold }
.peer { fill: #6e7781 }
.subject { fill: #0a5fd0; font-weight: bold }
@media (prefers-color-scheme: dark) {
  text { fill: #e6edf3 }
  .card { fill: #0d1117; stroke: #3d444d }
  .grid { stroke: #262c36 }
  .note, .peer { fill: #9ea7b3 }
  .subject { fill: #58a6ff }
}
";

fn main() -> Result<()> {
    let paths: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let [input, output] = &paths[..] else { bail!("usage: chart RESULTS.tsv CHART.svg") };
    let text = std::fs::read_to_string(input).with_context(|| format!("cannot read {}", input.display()))?;
    let results = Results::from_tsv(&text).with_context(|| format!("cannot parse {}", input.display()))?;
    std::fs::write(output, chart(&comparable(results))?)
        .with_context(|| format!("cannot write {}", output.display()))
}

/// Keeps the real codecs on their best paths, and the workloads that all of those ran.
fn comparable(mut results: Results) -> Results {
    results.0.retain(|row| {
        row.workload != COLLECTIONS && row.codec != MEMORY_COPY && !row.codec.ends_with("-serde")
    });
    let codecs = results.codecs();
    let ran_by_all = |workload, form| codecs.iter().all(|codec| results.get(workload, form, codec).is_some());
    Results(results.0.iter().filter(|row| ran_by_all(&row.workload, row.form)).cloned().collect())
}

fn points(results: &Results, form: Form) -> Vec<Point<'_>> {
    let point = |codec| {
        let mean = |metric| results.mean_ratio(form, [codec, BASELINE], metric).map(|(mean, _)| mean);
        Some(Point { label: codec, time: mean(TIME)?, size: mean(SIZE)?, is_subject: codec == SUBJECT })
    };
    results.codecs().into_iter().filter_map(point).collect()
}

fn chart(results: &Results) -> Result<String> {
    let mut panels = Vec::from(Form::ALL.map(|form| (form, points(results, form))));
    panels.retain(|(_, points)| !points.is_empty());
    ensure!(!panels.is_empty(), "the results need {BASELINE} and a workload that every codec ran");

    let axes = Axes::around(panels.iter().flat_map(|(_, points)| points));
    let (width, height) =
        (panels.len() as f64 * panel::WIDTH + 2.0 * MARGIN, panel::HEIGHT + FOOTER + MARGIN);
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' viewBox='0 0 {width} {height}' role='img'>\n\
         <title>Encoded size against time, relative to {BASELINE}</title>\n<style>{STYLE}</style>\n\
         <rect class='card' x='0.5' y='0.5' width='{}' height='{}' rx='8'/>\n",
        width - 1.0,
        height - 1.0,
    );
    for (index, (form, points)) in panels.iter().enumerate() {
        let left = MARGIN + index as f64 * panel::WIDTH;
        svg += &format!(
            "<g transform='translate({left} {MARGIN})'>\n{}</g>\n",
            panel::draw(form.title(), &axes, points)
        );
    }
    let note = format!(
        "Lower left is better. Geometric means of {} workloads; {BASELINE} = 1.",
        results.workloads().len()
    );
    svg += &panel::text("note", "middle", width / 2.0, height - 14.0, &note);
    Ok(svg + "</svg>\n")
}
