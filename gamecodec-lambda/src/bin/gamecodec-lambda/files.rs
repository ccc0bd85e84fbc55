//! Inputs and outputs, with `-` for the standard streams.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::str::FromStr;

use anyhow::{Context, Result, ensure};
use gamecodec_lambda::program::{self, Program, decode_text};

pub fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// What to call an input in a message.
pub fn label(path: &Path) -> String {
    if is_standard(path) { "standard input".to_owned() } else { path.display().to_string() }
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let read =
        if is_standard(path) { io::stdin().read_to_end(&mut bytes).map(|_| bytes) } else { fs::read(path) };
    read.with_context(|| format!("cannot read {}", label(path)))
}

pub fn read_text<T: FromStr<Err = program::Error>>(path: &Path) -> Result<T> {
    decode_text(&read(path)?).and_then(|text| text.parse()).with_context(|| label(path))
}

pub fn read_program(path: &Path) -> Result<Program> {
    Program::from_file_bytes(&read(path)?).with_context(|| label(path))
}

/// Where a result goes.
pub enum Output {
    Standard,
    /// A device or a pipe, which cannot be replaced.
    Stream(PathBuf),
    File(PathBuf),
}

impl Output {
    /// Checks the path before any work is done. It must not be one of the `inputs`.
    pub fn new(path: &Path, inputs: &[&Path]) -> Result<Self> {
        if is_standard(path) {
            return Ok(Self::Standard);
        }
        let shown = path.display();
        let Ok(metadata) = fs::metadata(path) else {
            ensure!(folder(path).is_dir(), "cannot write {shown}: its folder does not exist");
            return Ok(Self::File(path.to_owned()));
        };
        ensure!(!metadata.is_dir(), "cannot write {shown}: it is a folder");
        if !metadata.is_file() {
            return Ok(Self::Stream(path.to_owned()));
        }
        ensure!(!metadata.permissions().readonly(), "cannot write {shown}: it is read-only");
        let real = fs::canonicalize(path).with_context(|| format!("cannot write {shown}"))?;
        let is_real = |input: &&Path| {
            let input = if is_standard(input) { Path::new("/dev/stdin") } else { input };
            fs::canonicalize(input).is_ok_and(|input| input == real)
        };
        ensure!(!inputs.iter().any(is_real), "{shown} is also an input; name another output");
        Ok(Self::File(path.to_owned()))
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self, Self::Standard) && io::stdout().is_terminal()
    }

    /// Writes a program: as text to a terminal or a `.lam` file, and otherwise as a compressed file.
    pub fn write_program(&self, program: &Program) -> Result<()> {
        let is_text = match self {
            Self::File(path) => {
                path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("lam"))
            }
            _ => self.is_terminal(),
        };
        let bytes =
            if is_text { format!("{program}\n").into_bytes() } else { gamecodec::file::to_vec(program)? };
        self.write(|out| Ok(out.write_all(&bytes)?))
    }

    /// Writes what `fill` does. A file appears whole or not at all.
    pub fn write(&self, fill: impl FnOnce(&mut dyn Write) -> program::Result<()>) -> Result<()> {
        let (path, written) = match self {
            Self::Standard => {
                let mut out = io::stdout().lock();
                return Ok(fill(&mut out).and_then(|()| Ok(out.flush()?))?);
            }
            Self::Stream(path) => {
                (path, File::create(path).map_err(Into::into).and_then(|mut out| fill(&mut out)))
            }
            Self::File(path) => (path, replace(path, fill)),
        };
        written.map_err(|error| match error.io_kind() {
            Some(_) => anyhow::Error::new(error).context(format!("cannot write {}", path.display())),
            None => error.into(),
        })
    }
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn replace(path: &Path, fill: impl FnOnce(&mut dyn Write) -> program::Result<()>) -> program::Result<()> {
    // The long part goes to a file with no name, so that even a killed run leaves nothing behind.
    let mut spool = tempfile::tempfile_in(folder(path))?;
    fill(&mut spool)?;
    spool.rewind()?;
    Ok(gamecodec::file::replace(path, |file| io::copy(&mut spool, file).map(drop))?)
}
