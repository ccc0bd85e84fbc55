//! The `salvage` command.

use std::io::{self, Seek, Write};

use anyhow::{Context, Result, anyhow};
use gamecodec::ErrorKind;
use gamecodec::file::{self, Salvaged};

use crate::args::{LimitArgs, Salvage};
use crate::input::{self, Input, Stream};
use crate::inspect::counted;
use crate::output::Output;

pub fn run(Salvage { file, description, out }: &Salvage, limits: LimitArgs) -> Result<()> {
    let inputs = [Some(file), description.as_ref(), None];
    input::check_distinct(inputs)?;
    let output = Output::new(out, inputs)?;
    output.check_binary()?;
    let description = description.as_deref().map(input::description).transpose()?;
    let format = description.map(|own| crate::values::format(own, limits.of_file(false)).described());

    let input = Input::open(file)?.with_progress(true);
    let copy = |out: &mut dyn Write| {
        let damaged = seekable(&input).with_context(|| format!("cannot read {}", input.label))?;
        let outcome = match &format {
            Some(format) => format.salvage(damaged, out),
            None => file::salvage(damaged, out),
        };
        outcome.map_err(|error| match (error.kind(), &format) {
            (ErrorKind::Io | ErrorKind::WrongType | ErrorKind::NewerFormat, _) => {
                anyhow::Error::new(error).context(input.label.clone())
            }
            (_, Some(_)) => anyhow!("{}: {error}, and no block in it decodes as that type", input.label),
            (_, None) => anyhow!("{}: {error}; if only its header is lost, give --type", input.label),
        })
    };
    let Salvaged { records, skipped, .. } = output.write(copy)?;
    drop(input);
    skipped.iter().for_each(|part| crate::report("note", &part.to_string()));
    let damage = if skipped.is_empty() { ", and found no damage" } else { "" };
    crate::report("note", &format!("copied {}{damage}", counted(records, "record")));
    Ok(())
}

/// A pipe is put in a temporary file.
fn seekable(mut input: &Input) -> io::Result<Box<dyn Stream + '_>> {
    if input.is_file {
        return Ok(Box::new(input));
    }
    let mut spool = tempfile::tempfile()?;
    io::copy(&mut input, &mut spool)?;
    spool.rewind()?;
    Ok(Box::new(spool))
}
