//! The `gamecodec` tool: a shell on [`gamecodec::Description`].

mod args;
mod csv;
mod dump;
mod input;
mod inspect;
mod json;
mod outline;
mod output;
mod pack;
mod salvage;
mod text;
mod typescript;
mod values;

use std::io::{self, Write};
use std::{panic, process::ExitCode, thread};

use anyhow::Result;
use clap::Parser;
use gamecodec::description::Terms;

use self::args::{Cli, Command};
use self::output::Output;

const TERMS: Terms<'_> = Terms::new("--type", "--max-memory").with_depth("--max-depth");

fn main() -> ExitCode {
    let Err(error) = run_on_deep_stack(Cli::parse()) else { return ExitCode::SUCCESS };
    // The reader has all that it wants, as `head` does.
    let mut causes = error.chain().filter_map(|cause| cause.downcast_ref::<io::Error>());
    if causes.any(|cause| cause.kind() == io::ErrorKind::BrokenPipe) {
        return ExitCode::SUCCESS;
    }
    report("error", &TERMS.reword(&format!("{error:#}")).replace("input or output failed: ", ""));
    ExitCode::FAILURE
}

/// Writes a line on standard error.
fn report(level: &str, message: &str) {
    let _ = writeln!(io::stderr(), "{level}: {}", text::printable(message));
}

/// Dropping a value takes stack for each of its levels.
fn run_on_deep_stack(cli: Cli) -> Result<()> {
    let stack = (16 << 20) + cli.limits.get().depth() as usize * 4096;
    let worker = thread::Builder::new().stack_size(stack).spawn(|| run(cli))?;
    worker.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
}

fn run(Cli { command, limits }: Cli) -> Result<()> {
    match command {
        Command::Dump(dump) => dump::run(&dump, limits),
        Command::Pack(pack) => pack::run(&pack, limits),
        Command::Info { file } => inspect::info(&file),
        Command::Check(source) => inspect::check(&source, limits),
        Command::Salvage(salvage) => salvage::run(&salvage, limits),
        Command::Explain { source, record, full } => inspect::explain(&source, record, full, limits),
        Command::Describe { file, last, out } => inspect::describe(&file, last, &out),
        Command::Typescript { description, json, out } => {
            let output = Output::new(&out, [Some(&description)])?;
            output.print(&typescript::declarations(input::description(&description)?.root(), json))
        }
    }
}
