//! Reading the inputs, with `-` for standard input and progress on a terminal.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, BufReader, Cursor, IsTerminal, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::{thread, time::Duration};

use anyhow::{Context, Result, ensure};
use gamecodec::Description;
use gamecodec::file::{AnyFile, MAGIC};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::text::Text;

/// Work that ends sooner shows no progress.
const QUIET: Duration = Duration::from_millis(300);

/// Past this the library refuses a description, so no more is read.
const LONGEST_DESCRIPTION: usize = 4 << 20;

pub const NO_DESCRIPTION: &str =
    "the file stores no description: ask its writer to store one, or to give you one";

pub fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// Refuses to read standard input twice.
pub fn check_distinct(inputs: [Option<&PathBuf>; 3]) -> Result<()> {
    let count = inputs.into_iter().flatten().filter(|path| is_standard(path)).count();
    ensure!(count < 2, "the two inputs cannot both come from standard input");
    Ok(())
}

pub trait Stream: Read + Seek {}

impl<S: Read + Seek> Stream for S {}

struct Pipe<R>(R);

impl<R: Read> Read for Pipe<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

impl<R> Seek for Pipe<R> {
    fn seek(&mut self, _: SeekFrom) -> io::Result<u64> {
        Err(io::ErrorKind::NotSeekable.into())
    }
}

/// A file or a pipe. A shared reference reads it.
pub struct Input {
    /// What to call it in a message.
    pub label: String,
    /// Whether it starts as a gamecodec file does.
    pub has_magic: bool,
    /// Whether it can seek.
    pub is_file: bool,
    reader: RefCell<Box<dyn Stream>>,
    progress: ProgressBar,
}

impl Input {
    pub fn open(path: &Path) -> Result<Self> {
        let label = if is_standard(path) { "standard input".to_owned() } else { path.display().to_string() };
        Self::start(path, label.clone()).with_context(|| format!("cannot read {label}"))
    }

    fn start(path: &Path, label: String) -> io::Result<Self> {
        let (mut reader, length): (Box<dyn Stream>, _) = if is_standard(path) {
            (Box::new(Pipe(io::stdin().lock())), None)
        } else {
            let file = File::open(path)?;
            let length = Some(file.metadata()?).filter(|about| about.is_file()).map(|about| about.len());
            (Box::new(BufReader::new(file)), length)
        };
        let mut start = Vec::new();
        reader.by_ref().take(MAGIC.len() as u64).read_to_end(&mut start)?;
        let template = match length {
            Some(_) => "reading {wide_bar} {percent}% {elapsed}",
            None => "{spinner} reading {decimal_bytes} {elapsed}",
        };
        let style = ProgressStyle::with_template(template).expect("the templates are valid");
        let progress = ProgressBar::with_draw_target(length, ProgressDrawTarget::hidden()).with_style(style);
        let has_magic = start == MAGIC;
        match length {
            Some(_) => reader.rewind()?,
            None => reader = Box::new(Pipe(Cursor::new(start).chain(reader))),
        }
        let reader = RefCell::new(Box::new(progress.wrap_read(reader)) as _);
        Ok(Self { label, has_magic, is_file: length.is_some(), reader, progress })
    }

    /// Shows how much has been read until it is dropped, if the work is long and standard error is a terminal.
    pub fn with_progress(self, is_wanted: bool) -> Self {
        if is_wanted && io::stderr().is_terminal() {
            let progress = self.progress.clone();
            thread::spawn(move || {
                thread::sleep(QUIET);
                progress.set_draw_target(ProgressDrawTarget::stderr());
                progress.enable_steady_tick(QUIET / 3);
            });
        }
        self
    }

    pub fn read_all(mut self: &Self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.read_to_end(&mut bytes).with_context(|| format!("cannot read {}", self.label))?;
        Ok(bytes)
    }

    /// Reads the header of a gamecodec file.
    pub fn file(&self) -> Result<AnyFile<&Self>> {
        let hint = if self.has_magic {
            ""
        } else {
            "; `dump`, `check` and `explain` read a bare message with --type"
        };
        AnyFile::new(self)
            .map_err(|error| anyhow::anyhow!("{}: {:#}{hint}", self.label, anyhow::Error::new(error)))
    }

    /// Waits for the input to close after a file's end, so that two files in one pipe do not pass for one.
    pub fn check_end(mut self: &Self) -> Result<()> {
        let more = io::copy(&mut self.by_ref().take(1), &mut io::sink())?;
        ensure!(more == 0, "{}: the file is damaged: it goes on after its end", self.label);
        Ok(())
    }
}

impl Read for &Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.reader.borrow_mut().read(buffer)
    }
}

impl Seek for &Input {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.reader.borrow_mut().seek(to)
    }
}

impl Drop for Input {
    fn drop(&mut self) {
        self.progress.finish_and_clear();
    }
}

/// Reads a description's JSON, or the one that a gamecodec file stores.
pub fn description(path: &Path) -> Result<Description> {
    let input = Input::open(path)?;
    let description = if input.has_magic {
        input.file()?.description().map_err(Into::into).and_then(|stored| stored.context(NO_DESCRIPTION))
    } else {
        parse_description(&input)
    };
    description.with_context(|| input.label.clone())
}

fn parse_description(input: &Input) -> Result<Description> {
    let mut text = Text::new(input)?;
    text.byte(LONGEST_DESCRIPTION)?;
    let json = crate::text::with_line_feeds(text.rest().trim_end_matches(crate::text::is_filler)) + "\n";
    ensure!(
        json.contains("gamecodec_description"),
        "this is not a description: give what `Description::to_json` or `gamecodec describe` wrote"
    );
    Ok(Description::from_json(&json)?)
}
