//! Opening a file and taking its records, for both kinds of reader. All of it runs without the GIL.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::PathBuf;
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use gamecodec::description::{Kind, Type, Value};
use gamecodec::file::{AnyFile, Format, Summary, Values};
use gamecodec::{Description, Error, ErrorKind, Result};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyRange, PyRangeMethods};

use crate::description::{PyDescription, limits};
use crate::error::{exception, interruption};
use crate::types::View;

const BETWEEN_SIGNAL_CHECKS: Duration = Duration::from_millis(50);

/// A file, and how to read it.
#[derive(Clone)]
pub struct Source {
    pub path: PathBuf,
    pub description: Option<Description>,
    fields: Option<Vec<String>>,
    records: Range<u64>,
    memory_limit: Option<u64>,
    allow_truncated: bool,
    caller: Caller,
}

impl Source {
    pub fn new(
        path: PathBuf,
        description: Option<&Bound<'_, PyDescription>>,
        memory_limit: Option<u64>,
        allow_truncated: bool,
    ) -> Self {
        let description = description.map(|description| description.get().inner().clone());
        let caller = Caller(thread::current().id());
        Self { path, description, fields: None, records: 0..u64::MAX, memory_limit, allow_truncated, caller }
    }

    /// Reads only some fields, of some records.
    pub fn select(
        mut self,
        fields: Option<Vec<String>>,
        records: Option<&Bound<'_, PyRange>>,
    ) -> PyResult<Self> {
        if let Some(records) = records {
            let (Ok(start), Ok(stop), 1) =
                (records.start()?.try_into(), records.stop()?.try_into(), records.step()?)
            else {
                return Err(PyValueError::new_err(
                    "records must be a range of numbers from 0 up, with a step of 1",
                ));
            };
            self.records = start..stop;
        }
        Ok(Self { fields, ..self })
    }

    pub fn caller(&self) -> Caller {
        self.caller
    }

    pub fn exception(&self, py: Python<'_>, error: &Error) -> PyErr {
        exception(py, error, Some(&self.path))
    }

    /// Whether it can be read more than once, unlike a pipe.
    pub fn is_file(&self) -> bool {
        self.path.is_file()
    }

    fn file(&self) -> Result<AnyFile<Input>> {
        let (file, may_block) = (File::open(&self.path)?, !self.is_file());
        AnyFile::new(Input { file, may_block, caller: self.caller, checked: Instant::now() })
    }

    /// The counts of a file of records, from its index if it has one. `None` for a file of one value.
    pub fn summary(&self) -> Result<Option<Summary>> {
        let file = self.file()?;
        if !file.has_records() {
            return Ok(None);
        }
        let summary = if self.is_file() { file.quick_summary() } else { file.summary() }?;
        match summary.loss.map(Error::from) {
            Some(error) if !self.allow_truncated || error.kind() != ErrorKind::Truncated => Err(error),
            _ => Ok(Some(summary)),
        }
    }

    /// Unless `is_one_type`, each record has the type that wrote it.
    pub fn open(&self, is_one_type: bool) -> Result<Records> {
        let file = self.file()?;
        let has_records = file.has_records();
        let is_fixed =
            is_one_type || self.description.is_some() || self.memory_limit.is_some() || self.fields.is_some();
        let description = match &self.description {
            Some(given) => Some(given.clone()),
            None if is_fixed && has_records && self.is_file() => {
                self.file()?.quick_summary()?.last_description
            }
            None => file.description()?,
        };
        let missing = "the file has no description: pass `description=`";
        let mut format = Format::of(description.ok_or_else(|| Error::new(ErrorKind::WrongType, missing))?);
        if let Some(memory) = self.memory_limit {
            format = format.with_limits(limits(memory));
        }
        let mut values = if is_fixed { file.values_in(&format) } else { file.values() }?;
        if let Some(fields) = &self.fields {
            values = values.select(fields)?;
        }
        let mut items = None;
        if !has_records && item_type(values.root()).is_some() {
            let Some(Value::List(list)) = values.next().transpose()? else {
                unreachable!("its type is a list")
            };
            items = Some(list.into_iter());
        }
        let Range { start, end } = self.records;
        let mut passed = 0;
        if has_records && start > 0 && self.is_file() {
            match values.seek_record(start) {
                Ok(()) => passed = start,
                Err(error) if interruption(&error).is_some() => return Err(error),
                // Reading finds the end or the fault again, and knows what to do there.
                Err(_) => {
                    passed = values.record_count().ok().filter(|&all| all < start).unwrap_or(0);
                    values.seek_record(passed)?;
                }
            }
        }
        let mut records =
            Records { values, items, left: start - passed, allow_truncated: self.allow_truncated };
        records.try_for_each(|record| record.map(drop))?;
        records.left = end.saturating_sub(start);
        Ok(records)
    }
}

/// The type of the items, if the described type is a list or a set.
pub fn item_type(root: Type<'_>) -> Option<Type<'_>> {
    match root.kind() {
        Kind::List(item) if root.meaning().is_none() => Some(item),
        _ => None,
    }
}

/// A file's records, or the items of the one list that it holds.
pub struct Records {
    values: Values<Input>,
    items: Option<gamecodec::description::IntoIter>,
    allow_truncated: bool,
    /// How many more are wanted.
    left: u64,
}

impl Records {
    pub fn description(&self) -> &Description {
        self.values.description()
    }

    pub fn view(&self) -> View {
        View(self.description().clone(), self.values.projection().cloned())
    }

    pub fn are_items(&self) -> bool {
        self.items.is_some()
    }
}

impl Iterator for Records {
    type Item = Result<Value>;

    #[inline]
    fn next(&mut self) -> Option<Result<Value>> {
        self.left = self.left.checked_sub(1)?;
        if let Some(items) = &mut self.items {
            return items.next().map(Ok);
        }
        match self.values.next()? {
            // Without a loss, it is a whole block that holds too little.
            Err(error)
                if self.allow_truncated
                    && error.kind() == ErrorKind::Truncated
                    && self.values.loss().is_some() =>
            {
                None
            }
            record => Some(record),
        }
    }
}

/// The thread that called from Python. Arrow's consumers also read on threads of their own, and one of those would
/// wait for ever for the GIL if the caller held it while it waited for them.
#[derive(Clone, Copy)]
pub struct Caller(ThreadId);

impl Caller {
    /// Runs `work` with the GIL, if this is that thread.
    pub fn attach<T>(self, work: impl FnOnce(Python<'_>) -> T) -> Option<T> {
        if thread::current().id() == self.0 { Python::try_attach(work) } else { None }
    }
}

/// A file whose reads fail with whatever a signal's handler raises, so that Ctrl-C stops any long read.
struct Input {
    file: File,
    /// A signal that came before such a read would not end it.
    may_block: bool,
    caller: Caller,
    checked: Instant,
}

impl Input {
    fn check_signals(&mut self) -> io::Result<()> {
        let result = self.caller.attach(|py| py.check_signals());
        self.checked = Instant::now();
        result.unwrap_or(Ok(())).map_err(io::Error::other)
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.may_block || self.checked.elapsed() > BETWEEN_SIGNAL_CHECKS {
            self.check_signals()?;
        }
        loop {
            match self.file.read(buffer) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => self.check_signals()?,
                result => return result,
            }
        }
    }
}

impl Seek for Input {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.file.seek(to)
    }
}
