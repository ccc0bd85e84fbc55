//! The command-line tool for programs as compressed data.

mod args;
mod files;
mod progress;

use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::{fmt::Display, process::ExitCode};

use anyhow::{Context, Result, ensure};
use clap::Parser;
use gamecodec_lambda::program::{self, Automaton, Compressor, ErrorKind, Format, Program, Transducer};

use self::args::{Change, Cli, Command, Method, Question, Source};
use self::files::Output;

fn main() -> ExitCode {
    let Err(error) = run(Cli::parse().command) else { return ExitCode::SUCCESS };
    let cause = error.downcast_ref::<program::Error>();
    // The reader has all that it wants, as `head` does.
    if cause.and_then(program::Error::io_kind) == Some(io::ErrorKind::BrokenPipe) {
        return ExitCode::SUCCESS;
    }
    let hint = match cause.map(program::Error::kind) {
        Some(ErrorKind::StepLimit) => "; --max-steps raises the limit",
        Some(ErrorKind::OutputLimit) => "; --max-output raises the limit, and a query needs no output",
        _ => "",
    };
    eprintln!("error: {error:#}{hint}");
    ExitCode::FAILURE
}

fn run(command: Command) -> Result<()> {
    match command {
        Command::Compress { data, out, input, effort } => {
            compress(&data, &out.path, input.into(), effort.into())
        }
        Command::Decompress { program, out, max_output } => decompress(&program, &out.path, max_output),
        Command::Show { program, size: true } => print(files::read_program(&program)?.term().size()),
        Command::Show { program, size: false } => print(files::read_program(&program)?),
        Command::Query { program, question } => query(&program, question),
        Command::Transform { program, change, out, method } => {
            transform(&program, &change, &out.path, method)
        }
    }
}

fn print(answer: impl Display) -> Result<()> {
    Output::Standard.write(|out| {
        let mut out = BufWriter::new(out);
        Ok(writeln!(out, "{answer}").and_then(|()| out.flush())?)
    })
}

/// Reads the program. `rules` is the other file that the command will read.
fn load(source: &Source, rules: Option<&Path>) -> Result<Program> {
    let is_read_twice = files::is_standard(&source.program) && rules.is_some_and(files::is_standard);
    ensure!(!is_read_twice, "the program and the rules cannot both come from standard input");
    let program = files::read_program(&source.program)?;
    let limits = program.limits().with_steps(source.max_steps);
    Ok(program.with_limits(limits))
}

fn compress(data: &Path, out: &Path, format: Format, compressor: Compressor) -> Result<()> {
    let output = Output::new(out, &[data])?;
    let tree = format.read(&files::read(data)?).with_context(|| files::label(data))?;
    let term = progress::show(progress::COMPRESSING, |bar| {
        compressor
            .compress_with_progress(&tree, |done| bar.set_position((done * progress::FULL as f64) as u64))
    });
    output.write_program(&Program::new(term, format))?;
    if format == Format::Xml {
        eprintln!("note: only the element structure is kept, without text, attributes or comments");
    }
    Ok(())
}

fn decompress(source: &Source, out: &Path, max_output: u64) -> Result<()> {
    let output = Output::new(out, &[&source.program])?;
    let program = load(source, None)?;
    let limits = program.limits().with_output(max_output);
    let program = program.with_limits(limits);
    if output.is_terminal() {
        return output.write(|out| program.decompress(out));
    }
    progress::show(progress::DECOMPRESSING, |bar| output.write(|out| program.decompress(bar.wrap_write(out))))
}

fn query(source: &Source, question: Question) -> Result<()> {
    let program = load(source, question.automaton.as_deref())?;
    let automaton = question.automaton.as_deref().map(files::read_text::<Automaton>).transpose()?;
    let answer = progress::show(progress::WORKING, |_| -> program::Result<String> {
        Ok(match (question, automaton) {
            (_, Some(automaton)) => program.is_accepted_by(&automaton)?.to_string(),
            (Question { contains: Some(pattern), .. }, _) => {
                program.contains(pattern.as_encoded_bytes())?.to_string()
            }
            (Question { count: Some(pattern), .. }, _) => {
                program.count(pattern.as_encoded_bytes())?.to_string()
            }
            (Question { first, .. }, _) => {
                let position = program.first(first.unwrap_or_default().as_encoded_bytes())?;
                position.map_or("none".to_owned(), |position| position.to_string())
            }
        })
    });
    print(answer?)
}

fn transform(source: &Source, change: &Change, out: &Path, method: Method) -> Result<()> {
    let rules = change.transducer.as_deref();
    let output = Output::new(out, &Vec::from_iter(rules.into_iter().chain([&*source.program])))?;
    let program = load(source, rules)?;
    let transducer: Transducer = match rules {
        Some(path) => files::read_text(path)?,
        None => {
            let [from, to] = [0, 1].map(|index| change.replace[index].as_encoded_bytes());
            Transducer::replacing(from, to, &program)?
        }
    };
    let changed = progress::show(progress::WORKING, |_| match method {
        Method::Types => program.transform(&transducer),
        Method::Fusion => program.fuse(&transducer),
    });
    output.write_program(&changed?)
}
