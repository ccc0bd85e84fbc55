//! The `dump` command.

use std::io::Write;

use anyhow::{Context, Result, anyhow, ensure};
use gamecodec::Limits;
use gamecodec::description::Projection;
use gamecodec::description::Value;

use crate::args::{Dump, LimitArgs, TextFormat};
use crate::csv::{self, Columns};
use crate::output::Output;
use crate::values::Values;

pub fn run(dump: &Dump, limits: LimitArgs) -> Result<()> {
    let &Dump { ref source, format, ref fields, skip, limit, follow, ref out } = dump;
    // `pack` would take such a file for a table, and it would hold JSON.
    let is_tsv = matches!(TextFormat::of(out.path.as_deref(), &["tsv"]), TextFormat::Csv);
    anyhow::ensure!(format.is_some() || !is_tsv, "dump writes no tabs; name the file .csv, or give --format");
    let output = Output::new(out, source.inputs())?;
    ensure!(
        !follow || limit.is_some() || !output.is_atomic(),
        "-o writes its file at the end, and --follow has none; give --limit, or redirect standard output"
    );
    let input = source.open(!output.is_terminal() && !follow)?;
    let mut values = Values::new(&input, source.contents(&input, limits)?, limits)?.select(fields)?;
    ensure!(
        values.has_records || skip == 0 && limit.is_none() && !follow,
        "{}: it holds one value; --skip, --limit and --follow are for a file of records",
        input.label
    );
    (values.most, values.follows) = (skip.saturating_add(limit.unwrap_or(u64::MAX)), follow);
    values.skip(skip)?;
    let outcome =
        output.write(|sink| match format.unwrap_or(TextFormat::of(out.path.as_deref(), &["csv"])) {
            TextFormat::Json => json_lines(&mut values, limits.get(), sink),
            format => table(&mut values, format == TextFormat::Csv, limits.get(), sink),
        });
    outcome.map_err(|error| match values.has_loss() && output.is_atomic() {
        true => {
            anyhow!("{error:#}; nothing was written, but without -o the whole records go to standard output")
        }
        false => error,
    })
}

/// Gives `out` a line, and passes on what it holds before a wait for input.
fn emit(line: &mut Vec<u8>, values: &Values<'_>, out: &mut dyn Write) -> Result<()> {
    out.write_all(line)?;
    line.clear();
    if values.is_at_block_end() {
        out.flush()?;
    }
    Ok(())
}

fn json_lines(values: &mut Values<'_>, limits: Limits, out: &mut dyn Write) -> Result<()> {
    let mut line = Vec::new();
    while let Some(value) = values.read()? {
        let written = values.root().with_limits(limits).write_json(&value, &mut line);
        written.with_context(|| format!("record {}", values.count))?;
        line.push(b'\n');
        emit(&mut line, values, out)?;
    }
    Ok(())
}

fn table(
    values: &mut Values<'_>,
    is_for_spreadsheet: bool,
    limits: Limits,
    out: &mut dyn Write,
) -> Result<()> {
    let (description, mut line) = (values.description().clone(), Vec::new());
    let (projection, fingerprint) = (values.projection().cloned(), description.fingerprint());
    let root = projection.as_ref().map_or(description.root(), Projection::root).with_limits(limits);
    let element = csv::element(root).filter(|_| !values.has_records);
    let columns = Columns::new(element.unwrap_or(root), is_for_spreadsheet);
    columns.write_header(&mut line);
    emit(&mut line, values, out)?;
    let mut is_new_block = true;
    while let Some(value) = values.read()? {
        ensure!(
            !is_new_block || values.description().fingerprint() == fingerprint,
            "record {} is of another version of the type, with other columns; give --type what `gamecodec \
             describe --last` writes, or dump JSON",
            values.count
        );
        is_new_block = values.is_at_block_end();
        let rows = match value {
            Value::List(rows) if element.is_some() => rows,
            row => vec![row].into(),
        };
        for row in rows {
            columns.write_row(&row, &mut line).with_context(|| format!("record {}", values.count))?;
            out.write_all(&line)?;
            line.clear();
        }
        emit(&mut line, values, out)?;
    }
    Ok(())
}
