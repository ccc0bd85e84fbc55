//! The commands that tell about a file or a message: `info`, `check`, `explain` and `describe`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use gamecodec::explain::Explanation;
use gamecodec::file::{AnyFile, Summary};
use gamecodec::{Codec, Description};

use crate::args::{LimitArgs, Out, Source};
use crate::input::{Input, NO_DESCRIPTION};
use crate::outline;
use crate::output::Output;
use crate::values::{Contents, MessageCodec, Values, bad_message};

pub fn note_validation(description: &Description) {
    if description.is_validated() {
        crate::report("note", "the Rust type has a `validate` or `try_from` check, which was not run");
    }
}

pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn holdings(has_records: bool, count: u64) -> String {
    counted(count, if has_records { "record" } else { "value" })
}

fn summarise(file: AnyFile<&Input>, input: &Input) -> Result<Summary> {
    let summary = file.summary().context(input.label.clone())?;
    if summary.loss.is_none() {
        input.check_end()?;
    }
    Ok(summary)
}

fn check_loss(summary: &Summary, label: &str) -> Result<()> {
    summary.loss.map_or(Ok(()), |loss| bail!("{label}: {loss}; `gamecodec salvage` copies all that is sound"))
}

pub fn info(path: &Path) -> Result<()> {
    let input = Input::open(path)?.with_progress(true);
    let (file, label) = (input.file()?, input.label.clone());
    let (has_records, coding, fingerprint) = (file.has_records(), file.coding(), file.fingerprint());
    let is_indexed = file.is_indexed();
    let summary = match is_indexed && input.is_file {
        true => file.quick_summary().context(label.clone())?,
        false => summarise(file, &input)?,
    };
    drop(input);
    let Summary { values, blocks, bytes, code_bytes, .. } = summary;
    let description = summary.last_description.as_ref();
    let mut rows = vec![
        (
            "type",
            description.map_or("unknown: no description is stored".into(), |own| outline::name(own.root())),
        ),
        ("fingerprint", fingerprint.to_string()),
    ];
    if let Some(last) = description.map(Description::fingerprint).filter(|&last| last != fingerprint) {
        rows.push(("changes to", format!("{last}, which is the version shown")));
    }
    let in_blocks = if has_records { format!(" in {}", counted(blocks, "block")) } else { String::new() };
    rows.extend([
        ("holds", holdings(has_records, values) + &in_blocks),
        ("coding", coding.to_owned() + if is_indexed { ", indexed" } else { "" }),
        ("size", format!("{}, of which the values take {code_bytes}", counted(bytes, "byte"))),
    ]);
    if has_records && values > 0 {
        rows.push(("a record", format!("{:.2} bytes", code_bytes as f64 / values as f64)));
    }
    let table: String = rows.iter().map(|(name, value)| format!("{name:<13}{value}\n")).collect();
    Output::default()
        .print(&(table + &description.map(|own| outline::definitions(own.root())).unwrap_or_default()))?;
    check_loss(&summary, &label)
}

pub fn check(source: &Source, limits: LimitArgs) -> Result<()> {
    let input = source.open(true)?;
    let (verdict, description) = match source.contents(&input, limits)? {
        Contents::File(file, None) if file.description().is_ok_and(|stored| stored.is_none()) => {
            let (has_records, summary) = (file.has_records(), summarise(*file, &input)?);
            check_loss(&summary, &input.label)?;
            let holdings = holdings(has_records, summary.values);
            (format!("{holdings}, by checksum only; with --type the values are decoded too"), None)
        }
        contents => {
            let mut values = Values::new(&input, contents, limits)?;
            while values.read()?.is_some() {}
            (holdings(values.has_records, values.count), Some(values.description().clone()))
        }
    };
    drop(input);
    description.iter().for_each(note_validation);
    Output::default().print(&format!("ok: {verdict}\n"))
}

pub fn explain(source: &Source, record: u64, is_full: bool, limits: LimitArgs) -> Result<()> {
    let print = |table: &Explanation| {
        let text = if is_full { format!("{table:#}") } else { table.to_string() };
        Output::default().print(&format!("{}\n", text.trim_end()))
    };
    let input = source.open(true)?;
    let contents = source.contents(&input, limits)?;
    let is_plain = match &contents {
        Contents::File(file, _) => file.coding() == "plain",
        Contents::Message(bytes, _, codec) => match &**codec {
            // Bytes that do not decode are explained as far as they go.
            MessageCodec::Plain(codec) if record == 1 => {
                let table = codec.explain_bytes(bytes);
                print(&table)?;
                return table.error().map_or(Ok(()), |error| Err(bad_message(&input, error)));
            }
            _ => false,
        },
    };
    let mut values = Values::new(&input, contents, limits)?;
    values.skip(record - 1)?;
    let Some(value) = values.read()? else {
        bail!(
            "{}: there is no record {record}: it holds {}",
            input.label,
            holdings(values.has_records, values.count)
        )
    };
    // The value has passed the limits already.
    let table =
        Codec::of(values.description()).with_limits(limits.get().with_memory(u64::MAX)).explain(&value)?;
    drop(values);
    drop(input);
    if !is_plain {
        crate::report("note", "the input is compressed; these are the bits of the value's plain code");
    }
    print(&table)
}

pub fn describe(path: &PathBuf, wants_last: bool, out: &Out) -> Result<()> {
    let output = Output::new(out, [Some(path)])?;
    let input = Input::open(path)?.with_progress(true);
    let (file, label) = (input.file()?, input.label.clone());
    let description = if wants_last {
        let summary = summarise(file, &input)?;
        if let Err(loss) = check_loss(&summary, &label) {
            crate::report("note", &loss.to_string());
        }
        summary.last_description
    } else {
        file.description().context(label.clone())?
    };
    drop(input);
    output.print(&description.context(NO_DESCRIPTION).context(label)?.to_json())
}
