//! Markdown tables that are also readable in a terminal, and the formats of their cells.
//!
//! ```
//! use gamecodec_bench::table::{Table, thousands};
//!
//! let mut table = Table::new(["codec", "bytes"]);
//! table.row(["postcard".to_owned(), thousands(277_668)]);
//! assert_eq!(table.to_string().lines().last(), Some("| postcard | 277,668 |"));
//! ```

use std::fmt;
use std::process::ExitCode;

/// A table whose leading label columns are aligned left and whose other columns are aligned right.
#[derive(Clone, Debug)]
pub struct Table {
    header: Vec<String>,
    rows: Vec<Vec<String>>,
    label_columns: usize,
}

impl Table {
    /// An empty table with one label column.
    pub fn new(header: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { header: header.into_iter().map(Into::into).collect(), rows: Vec::new(), label_columns: 1 }
    }

    /// Sets how many leading columns hold labels.
    pub fn label_columns(self, label_columns: usize) -> Self {
        Self { label_columns, ..self }
    }

    /// Adds a row. A short row is filled with empty cells.
    ///
    /// # Panics
    ///
    /// If the row is longer than the header.
    pub fn row(&mut self, cells: impl IntoIterator<Item = impl Into<String>>) {
        let mut row: Vec<String> = cells.into_iter().map(Into::into).collect();
        assert!(row.len() <= self.header.len(), "the row {row:?} is longer than the header");
        row.resize(self.header.len(), String::new());
        self.rows.push(row);
    }

    fn width(&self, column: usize) -> usize {
        self.rows.iter().chain([&self.header]).map(|row| row[column].chars().count()).fold(3, usize::max)
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let columns: Vec<(usize, bool)> =
            (0..self.header.len()).map(|column| (self.width(column), column < self.label_columns)).collect();
        let rule: Vec<String> = columns
            .iter()
            .map(|&(width, label)| "-".repeat(width - 1) + if label { "-" } else { ":" })
            .collect();
        for row in [&self.header, &rule].into_iter().chain(&self.rows) {
            for (cell, &(width, label)) in row.iter().zip(&columns) {
                if label { write!(f, "| {cell:<width$} ") } else { write!(f, "| {cell:>width$} ") }?;
            }
            writeln!(f, "|")?;
        }
        Ok(())
    }
}

/// A count with its thousands separated: `1,891,458`.
pub fn thousands(count: usize) -> String {
    match count {
        0..1000 => count.to_string(),
        _ => format!("{},{:03}", thousands(count / 1000), count % 1000),
    }
}

/// A time to three significant figures, in the unit that suits it: `41.3 ns`.
pub fn time(seconds: f64) -> String {
    let units = [(1e9, "ns"), (1e6, "µs"), (1e3, "ms")];
    let (scale, unit) = units.into_iter().find(|(scale, _)| seconds * scale < 999.5).unwrap_or((1.0, "s"));
    let value = seconds * scale;
    let decimals = usize::from(value < 99.95) + usize::from(value < 9.995);
    format!("{value:.decimals$} {unit}")
}

/// A ratio to two decimal places.
pub fn ratio(value: f64) -> String {
    format!("{value:.2}")
}

/// The word for a target that is met or missed.
pub fn verdict(met: bool) -> String {
    if met { "met" } else { "MISSED" }.to_owned()
}

/// 3 if a target is missed, which tells that from an error.
pub fn exit_code(met: bool) -> ExitCode {
    ExitCode::from(if met { 0 } else { 3 })
}
