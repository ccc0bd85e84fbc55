//! The `pack` command.

use std::io::Write;

use anyhow::{Context, Result, ensure};
use gamecodec::description::Value;
use gamecodec::file::Format;
use gamecodec::{Description, ErrorKind};

use crate::args::{LimitArgs, Pack, TextFormat};
use crate::input::{self, Input};
use crate::output::Output;
use crate::text::Text;
use crate::values::{self, MessageCodec};
use crate::{csv, json};

/// The records in a text.
pub trait Records {
    fn read(&mut self) -> Result<Option<Value>>;

    /// Says where in the last record the encoder's error lies.
    fn locate(&self, error: gamecodec::Error) -> anyhow::Error;
}

pub fn run(pack: &Pack, limits: LimitArgs) -> Result<()> {
    let inputs = [Some(&pack.input), Some(&pack.description), pack.model.as_ref()];
    input::check_distinct(inputs)?;
    let output = Output::new(&pack.out, inputs)?;
    output.check_binary()?;
    let description = input::description(&pack.description)?;
    let message = (pack.message || pack.model.is_some())
        .then(|| MessageCodec::new(description.clone(), pack.adaptive, pack.model.as_ref(), limits.get()))
        .transpose()?;
    let format = values::format(description.clone(), limits.of_file(pack.adaptive));
    let format = if pack.adaptive { format.adaptive() } else { format };
    let format = if pack.columns { format.columns().with_level(pack.level) } else { format };
    let format = if pack.indexed { format.indexed() } else { format };
    let format = if pack.no_description { format } else { format.described() };

    let input = Input::open(&pack.input)?.with_progress(true);
    let (root, is_one) = (description.root().with_limits(limits.get()), pack.value || message.is_some());
    let open = || -> Result<Box<dyn Records>> {
        let text = Text::new(&input)?;
        Ok(match pack.format.unwrap_or(TextFormat::of(Some(&pack.input), &["csv", "tsv"])) {
            TextFormat::Json => Box::new(json::Reader::new(text, root, pack.array)?),
            format => Box::new(csv::Reader::new(text, root, is_one, format == TextFormat::Csv)?),
        })
    };
    let mut records = open().context(input.label.clone())?;
    if is_one {
        let encode = |value: &Value| {
            message.as_ref().map_or_else(|| format.to_vec(value), |codec| codec.encode(value))
        };
        let bytes = encode_one(&mut *records, encode).context(input.label.clone())?;
        output.write(|out| Ok(out.write_all(&bytes)?))?;
    } else {
        output.write(|out| write_records(&mut *records, &input.label, &format, out))?;
    }
    drop(records);
    drop(input);
    crate::inspect::note_validation(&description);
    Ok(())
}

fn encode_one(
    records: &mut dyn Records,
    encode: impl Fn(&Value) -> gamecodec::Result<Vec<u8>>,
) -> Result<Vec<u8>> {
    let value = records.read()?.context("there is no value in it")?;
    let bytes = encode(&value).map_err(|error| records.locate(error))?;
    ensure!(
        records.read()?.is_none(),
        "it has more than one value; for a file of records, leave out --message and --value"
    );
    Ok(bytes)
}

fn write_records(
    records: &mut dyn Records,
    label: &str,
    format: &Format<Value, Description>,
    out: &mut dyn Write,
) -> Result<()> {
    // Dropping the writer would add the end mark, by which half a stream would pass for a whole one.
    let mut writer = std::mem::ManuallyDrop::new(format.writer(out)?);
    while let Some(record) = records.read().with_context(|| label.to_owned())? {
        writer.write(&record).map_err(|error| match error.kind() {
            ErrorKind::Io => error.into(),
            _ => records.locate(error).context(label.to_owned()),
        })?;
    }
    std::mem::ManuallyDrop::into_inner(writer).finish()?;
    Ok(())
}
