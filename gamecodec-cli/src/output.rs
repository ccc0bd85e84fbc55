//! Where a result goes, and how it gets there whole.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, IsTerminal, Seek, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::args::Out;
use crate::input::is_standard;

const EXISTS: &str = "it exists; name another output, or pass --force to replace it";

/// The default is standard output.
#[derive(Default)]
pub struct Output {
    path: Option<PathBuf>,
    /// A device or a pipe cannot be replaced.
    is_stream: bool,
    is_forced: bool,
    /// That of the input that holds the data, if it is a file.
    data: Option<Metadata>,
}

impl Output {
    /// Checks the path before any work is done. It must not be one of the `inputs`, of which the first is the data.
    pub fn new<const N: usize>(out: &Out, inputs: [Option<&PathBuf>; N]) -> Result<Self> {
        let Some(path) =
            out.path.as_ref().filter(|path| !is_standard(path) && *path != Path::new("/dev/stdout"))
        else {
            return Ok(Self::default());
        };
        let inputs: Vec<&Path> = (inputs.into_iter().flatten())
            .map(|input| if is_standard(input) { Path::new("/dev/stdin") } else { input })
            .collect();
        let (shown, old) = (path.display(), fs::metadata(path).ok());
        ensure!(folder(path).is_dir(), "cannot write {shown}: its folder does not exist");
        ensure!(!old.as_ref().is_some_and(Metadata::is_dir), "cannot write {shown}: it is a folder");
        if let Some(old) = old.as_ref().filter(|old| old.is_file()) {
            let real = fs::canonicalize(path).ok();
            let is_input = real.is_some() && inputs.iter().any(|input| fs::canonicalize(input).ok() == real);
            ensure!(!is_input, "{shown} is also an input; name another output");
            ensure!(out.force, "cannot write {shown}: {EXISTS}");
            ensure!(!old.permissions().readonly(), "cannot write {shown}: it is read-only");
        }
        let data = inputs.first().and_then(|input| fs::metadata(input).ok()).filter(Metadata::is_file);
        let is_stream = old.is_some_and(|old| !old.is_file());
        Ok(Self { path: Some(path.clone()), is_stream, is_forced: out.force, data })
    }

    pub fn is_terminal(&self) -> bool {
        self.path.is_none() && io::stdout().is_terminal()
    }

    pub fn check_binary(&self) -> Result<()> {
        ensure!(
            !self.is_terminal(),
            "the output is binary, and is not written to a terminal; name a file with -o"
        );
        Ok(())
    }

    /// Whether a failure leaves no output at all.
    pub fn is_atomic(&self) -> bool {
        self.path.is_some() && !self.is_stream
    }

    pub fn print(&self, text: &str) -> Result<()> {
        self.write(|out| Ok(out.write_all(text.as_bytes())?))
    }

    /// Writes what `fill` does. A file appears whole or not at all; a stream gets what came before an error.
    pub fn write<T>(&self, fill: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
        let label =
            self.path.as_ref().map_or("standard output".to_owned(), |path| path.display().to_string());
        let failure = || format!("cannot write {label}");
        let fill = |stream: &mut dyn Write| -> Result<T> {
            let mut out = BufWriter::with_capacity(64 << 10, Labelled { stream, label: &label });
            let outcome = fill(&mut out)?;
            out.flush()?;
            Ok(outcome)
        };
        match &self.path {
            None => fill(&mut io::stdout().lock()),
            Some(path) if self.is_stream => {
                fill(&mut File::options().write(true).open(path).with_context(failure)?)
            }
            Some(path) => {
                // The long part goes to a file with no name, so that even a killed run leaves nothing behind.
                let mut spool = tempfile::tempfile_in(folder(path)).with_context(failure)?;
                let outcome = fill(&mut spool)?;
                gamecodec::file::replace(path, |file| self.copy(&mut spool, file, path))
                    .with_context(failure)?;
                Ok(outcome)
            }
        }
    }

    fn copy(&self, spool: &mut File, file: &mut File, path: &Path) -> Result<()> {
        if let Some(data) = &self.data {
            keep_private(file, data)?;
        }
        spool.rewind()?;
        io::copy(spool, file)?;
        // It may have appeared during the work.
        ensure!(self.is_forced || !path.exists(), EXISTS);
        Ok(())
    }
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."))
}

/// Leaves `file` to its owner if the data that it was made from is not for everyone to read.
#[cfg(unix)]
fn keep_private(file: &File, data: &Metadata) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, PermissionsExt};

    if data.mode() & 0o004 == 0 {
        let own = file.metadata()?;
        let allowed = if own.gid() == data.gid() && data.mode() & 0o040 != 0 { 0o770 } else { 0o700 };
        // The file is our own, so this fails only where the file system has no modes.
        let _ = file.set_permissions(fs::Permissions::from_mode(own.mode() & allowed));
    }
    Ok(())
}

#[cfg(not(unix))]
fn keep_private(_: &File, _: &Metadata) -> io::Result<()> {
    Ok(())
}

/// A stream whose errors name it.
struct Labelled<'a> {
    stream: &'a mut dyn Write,
    label: &'a str,
}

impl Labelled<'_> {
    fn explain(&self, error: io::Error) -> io::Error {
        io::Error::new(error.kind(), format!("cannot write {}: {error}", self.label))
    }
}

impl Write for Labelled<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.stream.write(bytes).map_err(|error| self.explain(error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush().map_err(|error| self.explain(error))
    }
}
