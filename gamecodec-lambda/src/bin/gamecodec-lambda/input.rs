//! Reading the inputs, with `-` for standard input.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::str::FromStr;

use anyhow::{Context, Result, ensure};
use gamecodec_lambda::program::{self, Format, Program, decode_text};

use crate::memory::{BYTES_PER_NODE, MemoryLimit};

pub fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// Whether the name says that the file is the text of a program.
pub fn is_text_name(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("lam"))
}

/// What to call an input in a message.
pub fn label(path: &Path) -> String {
    if is_standard(path) { "standard input".to_owned() } else { path.display().to_string() }
}

/// Reads an input of which each byte will take `cost` bytes of memory.
pub fn read(path: &Path, cost: u64, memory: MemoryLimit) -> Result<Vec<u8>> {
    let unreadable = || format!("cannot read {}", label(path));
    let check = |length: u64| memory.check(length.saturating_mul(cost)).with_context(|| label(path));
    let input: Box<dyn Read> = if is_standard(path) {
        Box::new(io::stdin())
    } else {
        let file = File::open(path).with_context(unreadable)?;
        check(file.metadata().with_context(unreadable)?.len())?;
        Box::new(file)
    };
    let mut bytes = Vec::new();
    input.take(memory.0 / cost + 1).read_to_end(&mut bytes).with_context(unreadable)?;
    bytes.shrink_to_fit();
    check(bytes.len() as u64).map(|()| bytes)
}

pub fn read_text<T: FromStr<Err = program::Error>>(path: &Path, memory: MemoryLimit) -> Result<T> {
    decode_text(&read(path, BYTES_PER_NODE, memory)?)
        .and_then(|text| text.parse())
        .with_context(|| label(path))
}

pub fn read_program(path: &Path, memory: MemoryLimit) -> Result<Program> {
    let bytes = read(path, BYTES_PER_NODE, memory)?;
    let program = Program::from_file_bytes(&bytes).with_context(|| label(path))?;
    // Any list of plain words parses, as the first of them applied to the rest.
    let is_plain_words = |text: &str| !text.contains(['\\', 'λ', '(', '=', '%', '"']);
    let is_named = is_standard(path) || is_text_name(path);
    ensure!(
        is_named
            || program.format() != Format::Tree
            || !decode_text(&bytes).is_ok_and(|text| is_plain_words(&text)),
        "{} is not a program but plain text: compress it first, or name it .lam if it is a term",
        label(path)
    );
    Ok(program)
}
