//! Where a result goes, and how it gets there whole.

use std::fs::{self, File, Metadata};
use std::io::{self, IsTerminal, Read, Seek, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use gamecodec_lambda::program::{self, FileVersion, Format, Program};

use crate::args::Out;
use crate::input::{is_standard, is_text_name};
use crate::progress;

enum Target {
    Standard,
    /// A device or a pipe, which cannot be replaced.
    Stream(PathBuf),
    File(PathBuf),
}

impl Target {
    fn new(path: &Path, inputs: &[&Path]) -> Result<Self> {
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
        let is_input = inputs.iter().any(|input| fs::canonicalize(input).is_ok_and(|input| input == real));
        ensure!(!is_input, "{shown} is also an input; name another output");
        Ok(Self::File(path.to_owned()))
    }
}

pub struct Output {
    target: Target,
    inputs: Vec<Metadata>,
    is_forced: bool,
}

impl Output {
    pub const STANDARD: Self = Self { target: Target::Standard, inputs: Vec::new(), is_forced: false };

    /// Checks the path before any work is done. It must not be one of the `inputs`.
    pub fn new(out: &Out, inputs: &[&Path]) -> Result<Self> {
        let named = |&input| if is_standard(input) { Path::new("/dev/stdin") } else { input };
        let inputs: Vec<&Path> = inputs.iter().map(named).collect();
        let target = Target::new(&out.path, &inputs)?;
        let inputs =
            inputs.iter().filter_map(|input| fs::metadata(input).ok()).filter(Metadata::is_file).collect();
        Ok(Self { target, inputs, is_forced: out.force })
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self.target, Target::Standard) && io::stdout().is_terminal()
    }

    /// Refuses to put the bare elements of XML over a file, unless it is empty or starts with `expendable`.
    pub fn check_loss(&self, format: Format, expendable: &[&[u8]]) -> Result<()> {
        let (Target::File(path), Format::Xml, false) = (&self.target, format, self.is_forced) else {
            return Ok(());
        };
        let mut start = Vec::new();
        let is_expendable = match File::open(path).and_then(|file| file.take(8).read_to_end(&mut start)) {
            Ok(length) => length == 0 || expendable.iter().any(|mark| start.starts_with(mark)),
            Err(error) => error.kind() == io::ErrorKind::NotFound,
        };
        ensure!(
            is_expendable,
            "{} exists, and would be replaced by elements without their text, attributes or comments; name \
             another output, or pass --force",
            path.display()
        );
        Ok(())
    }

    /// Writes a program: as text to a terminal or a `.lam` file, and otherwise as a compressed file.
    pub fn write_program(&self, program: &Program, version: FileVersion) -> Result<()> {
        self.check_loss(program.format(), &[&gamecodec::file::MAGIC, b"%xml"])?;
        let is_text = matches!(&self.target, Target::File(path) if is_text_name(path)) || self.is_terminal();
        let bytes = if is_text {
            format!("{program}\n").into_bytes()
        } else {
            progress::show(progress::WORKING, |_| program.to_file_bytes(version))?
        };
        self.write(|out| Ok(out.write_all(&bytes)?))
    }

    /// Writes what `fill` does. A file appears whole or not at all.
    pub fn write(&self, fill: impl FnOnce(&mut dyn Write) -> program::Result<()>) -> Result<()> {
        let (path, written) = match &self.target {
            Target::Standard => {
                let mut out = io::stdout().lock();
                return Ok(fill(&mut out).and_then(|()| Ok(out.flush()?))?);
            }
            Target::Stream(path) => {
                (path, File::create(path).map_err(Into::into).and_then(|mut out| fill(&mut out)))
            }
            Target::File(path) => (path, replace(path, &self.inputs, fill)),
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

fn replace(
    path: &Path,
    inputs: &[Metadata],
    fill: impl FnOnce(&mut dyn Write) -> program::Result<()>,
) -> program::Result<()> {
    // The long part goes to a file with no name, so that even a killed run leaves nothing behind.
    let mut spool = tempfile::tempfile_in(folder(path))?;
    fill(&mut spool)?;
    spool.rewind()?;
    Ok(gamecodec::file::replace(path, |file| {
        inputs.iter().try_for_each(|input| restrict(file, input))?;
        io::copy(&mut spool, file).map(drop)
    })?)
}

/// Closes `file` to those who may not read `input`.
#[cfg(unix)]
fn restrict(file: &File, input: &Metadata) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, PermissionsExt};

    let own = file.metadata()?;
    let others_read = input.mode() & 0o004 != 0;
    let group_reads = if own.gid() == input.gid() { input.mode() & 0o040 != 0 } else { others_read };
    let closed = if group_reads { 0 } else { 0o070 } | if others_read { 0 } else { 0o007 };
    if own.mode() & closed == 0 {
        return Ok(());
    }
    match file.set_permissions(fs::Permissions::from_mode(own.mode() & !closed)) {
        // The file is our own, so its file system has no modes.
        Err(error)
            if matches!(error.kind(), io::ErrorKind::PermissionDenied | io::ErrorKind::Unsupported) =>
        {
            Ok(())
        }
        outcome => outcome,
    }
}

#[cfg(not(unix))]
fn restrict(_: &File, _: &Metadata) -> io::Result<()> {
    Ok(())
}
