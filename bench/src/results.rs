//! The comparison's measurements, and the TSV file that carries them to the chart.

use std::fmt::Write;

use anyhow::{Context, Result, bail, ensure};

use crate::timer::geometric_mean;

/// The codec that the others are compared with.
pub const SUBJECT: &str = "gamecodec";
/// The subject, decoding over an old value.
pub const SUBJECT_IN_PLACE: &str = "gamecodec in place";
/// The pseudo-codec that only copies bytes.
pub const MEMORY_COPY: &str = "memcpy";
/// The workload of maps and sets. Only gamecodec and borsh sort them, so it stays out of every mean.
pub const COLLECTIONS: &str = "collections";

const HEADER: &str = "workload\tform\tcodec\trecords\tbytes\tencode_ns\tdecode_ns\tencoder";

/// How a workload's records are divided into messages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// One message per record.
    Single,
    /// One message that holds a `Vec` of all the records.
    Batch,
}

impl Form {
    /// Both forms.
    pub const ALL: [Self; 2] = [Self::Single, Self::Batch];

    /// The name in options and files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Single => "single",
            Self::Batch => "batch",
        }
    }

    /// The name in headings.
    pub fn title(self) -> &'static str {
        match self {
            Self::Single => "One message per record",
            Self::Batch => "All records as one batch",
        }
    }
}

/// One codec's figures for all the records of one workload.
#[derive(Clone, Debug, PartialEq)]
pub struct Measurement {
    /// The workload's name.
    pub workload: String,
    /// How the records were divided into messages.
    pub form: Form,
    /// The codec's name.
    pub codec: String,
    /// The number of records.
    pub records: usize,
    /// The size of all the messages.
    pub bytes: usize,
    /// The median time to encode them all, in nanoseconds.
    pub encode_ns: f64,
    /// The median time to decode and drop them all, in nanoseconds.
    pub decode_ns: f64,
    /// The fastest of the codec's ways to encode, which is the one reported.
    pub encoder: String,
}

/// A figure by which to compare two measurements.
pub type Metric = fn(&Measurement) -> f64;
/// The encoded size.
pub const SIZE: Metric = |row| row.bytes as f64;
/// The time to encode.
pub const ENCODE_TIME: Metric = |row| row.encode_ns;
/// The time to decode.
pub const DECODE_TIME: Metric = |row| row.decode_ns;
/// The time to encode plus the time to decode.
pub const TIME: Metric = |row| row.encode_ns + row.decode_ns;

/// The measurements of one run, in the order taken.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Results(pub Vec<Measurement>);

impl Results {
    /// The measurements that `keep` accepts.
    pub fn filtered(&self, keep: impl Fn(&Measurement) -> bool) -> Self {
        Self(self.0.iter().filter(|row| keep(row)).cloned().collect())
    }

    /// The workloads measured.
    pub fn workloads(&self) -> Vec<&str> {
        self.distinct(|row| &row.workload)
    }

    /// The codecs measured.
    pub fn codecs(&self) -> Vec<&str> {
        self.distinct(|row| &row.codec)
    }

    fn distinct(&self, name: fn(&Measurement) -> &str) -> Vec<&str> {
        let mut names = Vec::new();
        for name in self.0.iter().map(name) {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        names
    }

    /// One measurement, if it was taken.
    pub fn get(&self, workload: &str, form: Form, codec: &str) -> Option<&Measurement> {
        self.0.iter().find(|row| row.workload == workload && row.form == form && row.codec == codec)
    }

    /// The figure of `codec` divided by that of `peer`.
    pub fn ratio(&self, workload: &str, form: Form, [codec, peer]: [&str; 2], metric: Metric) -> Option<f64> {
        Some(metric(self.get(workload, form, codec)?) / metric(self.get(workload, form, peer)?))
    }

    /// The geometric mean of [`Results::ratio`], and the number of workloads in it: those that both codecs ran,
    /// other than [`COLLECTIONS`].
    pub fn mean_ratio(&self, form: Form, codecs: [&str; 2], metric: Metric) -> Option<(f64, usize)> {
        let workloads = self.workloads().into_iter().filter(|&name| name != COLLECTIONS);
        let ratios: Vec<f64> = workloads.filter_map(|name| self.ratio(name, form, codecs, metric)).collect();
        Some((geometric_mean(ratios.iter().copied())?, ratios.len()))
    }

    /// A header line, then one line per measurement.
    pub fn to_tsv(&self) -> String {
        let mut text = format!("{HEADER}\n");
        for Measurement { workload, form, codec, records, bytes, encode_ns, decode_ns, encoder } in &self.0 {
            let form = form.name();
            writeln!(
                text,
                "{workload}\t{form}\t{codec}\t{records}\t{bytes}\t{encode_ns:.0}\t{decode_ns:.0}\t{encoder}"
            )
            .expect("a string accepts any write");
        }
        text
    }

    /// Reads what [`Results::to_tsv`] wrote.
    pub fn from_tsv(text: &str) -> Result<Self> {
        let mut lines = text.lines();
        ensure!(lines.next() == Some(HEADER), "the first line should be {HEADER:?}");
        let rows =
            lines.zip(2..).map(|(line, number)| parse_row(line).with_context(|| format!("line {number}")));
        rows.collect::<Result<_>>().map(Self)
    }
}

fn parse_row(line: &str) -> Result<Measurement> {
    let cells: Vec<&str> = line.split('\t').collect();
    let [workload, form, codec, records, bytes, encode_ns, decode_ns, encoder] = cells[..] else {
        bail!("expected 8 columns, found {}", cells.len());
    };
    let positive = |cell: &str| {
        cell.parse()
            .ok()
            .filter(|&count: &usize| count > 0)
            .with_context(|| format!("{cell:?} is not a positive integer"))
    };
    Ok(Measurement {
        workload: workload.to_owned(),
        form: Form::ALL
            .into_iter()
            .find(|known| known.name() == form)
            .with_context(|| format!("unknown form {form:?}"))?,
        codec: codec.to_owned(),
        records: positive(records)?,
        bytes: positive(bytes)?,
        encode_ns: positive(encode_ns)? as f64,
        decode_ns: positive(decode_ns)? as f64,
        encoder: encoder.to_owned(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sample() -> String {
        let rows = [
            "a single ours 1 10 100 100 slice",
            "a single peer 1 20 50 50 slice",
            "b single ours 1 10 700 100 slice",
            "b single peer 1 20 50 50 slice",
            "alone single ours 1 10 9 9 slice",
            "collections single ours 1 10 9000 9000 slice",
            "collections single peer 1 20 1 1 slice",
        ];
        format!("{HEADER}\n{}\n", rows.join("\n").replace(' ', "\t"))
    }

    #[test]
    fn tsv_round_trips() {
        assert_eq!(Results::from_tsv(&sample()).unwrap().to_tsv(), sample());
    }

    #[test]
    fn a_bad_line_is_named() {
        let error = Results::from_tsv(&sample().replace("700", "fast")).unwrap_err();
        assert_eq!(format!("{error:#}"), "line 4: \"fast\" is not a positive integer");
    }

    #[test]
    fn the_mean_is_geometric_over_shared_workloads_but_collections() {
        let results = Results::from_tsv(&sample()).unwrap();
        let (mean, workloads) = results.mean_ratio(Form::Single, ["ours", "peer"], TIME).unwrap();
        assert!((mean - 4.0).abs() < 1e-9, "{mean}");
        assert_eq!(workloads, 2);
        assert_eq!(results.mean_ratio(Form::Batch, ["ours", "peer"], TIME), None);
    }
}
