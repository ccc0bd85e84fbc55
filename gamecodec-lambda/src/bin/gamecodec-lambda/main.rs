//! The command-line tool for programs as compressed data.

mod args;
mod input;
mod memory;
mod output;
mod progress;

use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::{fmt::Display, process::ExitCode};

use anyhow::{Context, Result, ensure};
use clap::Parser;
use gamecodec_lambda::program::{
    self, Automaton, Compressor, ErrorKind, FileVersion, Format, Program, Transducer,
};

use self::args::{Change, Cli, Command, Method, Out, Question, Source};
use self::memory::{BYTES_PER_NODE, BYTES_PER_PARSED_BYTE, MemoryLimit};
use self::output::Output;

fn main() -> ExitCode {
    let Err(error) = run(Cli::parse()) else { return ExitCode::SUCCESS };
    let cause = error.downcast_ref::<program::Error>();
    // The reader has all that it wants, as `head` does.
    if cause.and_then(program::Error::io_kind) == Some(io::ErrorKind::BrokenPipe) {
        return ExitCode::SUCCESS;
    }
    let hint = match cause.map(program::Error::kind) {
        Some(ErrorKind::StepLimit) => "; --max-steps raises the limit",
        Some(ErrorKind::OutputLimit) => "; --max-output raises the limit, and a query needs no output",
        Some(ErrorKind::NotATree) => "; if the file is data and not a program, compress it first",
        _ => "",
    };
    eprintln!("error: {error:#}{hint}");
    ExitCode::FAILURE
}

fn run(cli: Cli) -> Result<()> {
    let memory = MemoryLimit::new(cli.max_memory);
    match cli.command {
        Command::Compress { data, out, input, effort, file } => {
            compress(&data, &out, input.into(), effort.into(), file.into(), memory)
        }
        Command::Recompress { program, out, effort, file } => {
            let (output, program) = (Output::new(&out, &[&program])?, input::read_program(&program, memory)?);
            let smaller = progress::show(progress::WORKING, |_| program.recompress(effort.into()));
            output.write_program(&smaller, file.into())
        }
        Command::Decompress { program, out, max_output } => decompress(&program, &out, max_output, memory),
        Command::Show { program, size: true } => print(input::read_program(&program, memory)?.term().size()),
        Command::Show { program, size: false } => print(input::read_program(&program, memory)?),
        Command::Query { program, question } => query(&program, question, memory),
        Command::Transform { program, change, out, method, file } => {
            transform(&program, &change, &out, method, file.into(), memory)
        }
    }
}

fn print(answer: impl Display) -> Result<()> {
    Output::STANDARD.write(|out| {
        let mut out = BufWriter::new(out);
        Ok(writeln!(out, "{answer}").and_then(|()| out.flush())?)
    })
}

/// Reads the program. `second` is the other file that the command will read.
fn load(source: &Source, second: Option<&Path>, memory: MemoryLimit) -> Result<Program> {
    let is_read_twice = input::is_standard(&source.program) && second.is_some_and(input::is_standard);
    ensure!(!is_read_twice, "the two inputs cannot both come from standard input");
    let program = input::read_program(&source.program, memory)?;
    let limits = program.limits().with_steps(source.max_steps);
    Ok(program.with_limits(limits))
}

fn compress(
    data: &Path,
    out: &Out,
    format: Format,
    compressor: Compressor,
    version: FileVersion,
    memory: MemoryLimit,
) -> Result<()> {
    let output = Output::new(out, &[data])?;
    let cost = if format == Format::Bytes { BYTES_PER_NODE } else { BYTES_PER_PARSED_BYTE };
    let tree = format.read(&input::read(data, cost, memory)?).with_context(|| input::label(data))?;
    memory.check(BYTES_PER_NODE * tree.preorder().len() as u64).with_context(|| input::label(data))?;
    let term = progress::show(progress::COMPRESSING, |bar| {
        compressor
            .compress_with_progress(&tree, |done| bar.set_position((done * progress::FULL as f64) as u64))
    });
    output.write_program(&Program::new(term, format), version)?;
    if format == Format::Xml {
        eprintln!("note: only the element structure is kept, without text, attributes or comments");
    }
    Ok(())
}

fn decompress(source: &Source, out: &Out, max_output: u64, memory: MemoryLimit) -> Result<()> {
    let output = Output::new(out, &[&source.program])?;
    let program = load(source, None, memory)?;
    output.check_loss(program.format(), &[])?;
    let limits = program.limits().with_output(max_output);
    let program = program.with_limits(limits);
    if output.is_terminal() {
        return output.write(|out| program.decompress(out));
    }
    progress::show(progress::DECOMPRESSING, |bar| output.write(|out| program.decompress(bar.wrap_write(out))))
}

fn query(source: &Source, question: Question, memory: MemoryLimit) -> Result<()> {
    let program = load(source, question.automaton.as_deref().or(question.equals.as_deref()), memory)?;
    let other = question.equals.as_deref().map(|path| input::read_program(path, memory)).transpose()?;
    let formats = [Some(program.format()), other.as_ref().map(Program::format)];
    ensure!(
        !(formats.contains(&Some(Format::Bytes)) && formats.contains(&Some(Format::Words))),
        "one program holds bytes and the other words, so even equal texts have different trees; \
         compress both with the same --input"
    );
    let automaton =
        question.automaton.as_deref().map(|path| input::read_text::<Automaton>(path, memory)).transpose()?;
    let answer = progress::show(progress::WORKING, |_| -> program::Result<String> {
        if let Some(other) = other {
            return Ok(program.has_same_tree(&other.with_limits(program.limits()))?.to_string());
        }
        Ok(match (question, automaton) {
            (_, Some(automaton)) => program.is_accepted_by(&automaton)?.to_string(),
            (Question { contains: Some(pattern), .. }, _) => {
                program.contains(pattern.as_encoded_bytes())?.to_string()
            }
            (Question { count: Some(pattern), .. }, _) => {
                program.count(pattern.as_encoded_bytes())?.to_string()
            }
            (Question { count_ends: Some(pattern), .. }, _) => {
                program.count_ends(pattern.as_encoded_bytes())?.to_string()
            }
            (Question { first, .. }, _) => {
                let position = program.first(first.unwrap_or_default().as_encoded_bytes())?;
                position.map_or("none".to_owned(), |position| position.to_string())
            }
        })
    });
    print(answer?)
}

fn transform(
    source: &Source,
    change: &Change,
    out: &Out,
    method: Method,
    version: FileVersion,
    memory: MemoryLimit,
) -> Result<()> {
    let rules = change.transducer.as_deref();
    let output = Output::new(out, &Vec::from_iter(rules.into_iter().chain([&*source.program])))?;
    let program = load(source, rules, memory)?;
    let transducer: Transducer = match rules {
        Some(path) => input::read_text(path, memory)?,
        None => {
            let [from, to] = [0, 1].map(|index| change.replace[index].as_encoded_bytes());
            Transducer::replacing(from, to, &program)?
        }
    };
    let changed = progress::show(progress::WORKING, |_| match method {
        Method::Types => program.transform(&transducer),
        Method::Fusion => program.fuse(&transducer),
    })?;
    // Version 2 takes a term in the form that the compressors give.
    let changed = if version == FileVersion::V1 { changed } else { changed.recompress(Compressor::RePair) };
    output.write_program(&changed, version)
}
