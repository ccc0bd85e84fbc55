//! `read`: a file's records as Python objects.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use gamecodec::description::Value;
use gamecodec::{Description, Fingerprint};
use pyo3::prelude::*;
use pyo3::sync::MutexExt;
use pyo3::types::PyRange;

use crate::description::PyDescription;
use crate::error::interruption;
use crate::source::{Records, Source};
use crate::types::Types;

/// Records are decoded ahead, since taking the GIL back after each could cost a switch of threads. The time bounds
/// the memory that large ones take.
const MOST_AHEAD: (usize, Duration) = (4096, Duration::from_millis(5));

/// Reads a file's records, or the items of the one list that it holds, as dicts.
///
/// `description` is for a file that has none, or to read it as another version of its type. `fields`
/// names the only ones wanted, and `records` is a `range` of their numbers. With
/// `allow_truncated`, a file that is torn or still being written ends at its last whole block. `memory_limit` is
/// how many bytes of heap one value may take in Rust.
///
/// Where later versions of a type appended to the file, each record is given as it was written. With `fields` or a
/// `memory_limit`, all are read as the last version.
///
/// A time with digits below a microsecond is a subclass that keeps them in `nanosecond`, or for a `timedelta` in
/// `nanoseconds`. One that Python's classes cannot hold, such as a leap second or the year 12000, is ISO 8601 text.
/// An instant is an aware `datetime`, and any other date and time a naive one. A `serde_any` field is what
/// `json.loads` gives for its JSON, with real NaNs and infinities.
#[pyfunction]
#[pyo3(signature = (path, description = None, *, fields = None, records = None, allow_truncated = false, memory_limit = None))]
pub fn read(
    py: Python<'_>,
    path: PathBuf,
    description: Option<&Bound<'_, PyDescription>>,
    fields: Option<Vec<String>>,
    records: Option<&Bound<'_, PyRange>>,
    allow_truncated: bool,
    memory_limit: Option<u64>,
) -> PyResult<Reader> {
    let source = Source::new(path, description, memory_limit, allow_truncated).select(fields, records)?;
    let records = py.detach(|| source.open(false)).map_err(|error| source.exception(py, &error))?;
    let are_items = records.are_items();
    let projected =
        Some(records.view()).filter(|view| view.1.is_some()).map(|view| Types::of(py, view)).transpose()?;
    let state = State {
        description: PyDescription::new(py, records.description().clone())?,
        fingerprint: records.description().fingerprint(),
        ahead: VecDeque::new(),
        records: Some(records),
    };
    Ok(Reader { source, are_items, projected, state: Mutex::new(state) })
}

/// The iterator that `read` gives. It closes the file at its end, at an error, or on leaving a `with` block.
#[pyclass(frozen, module = "gamecodec")]
pub struct Reader {
    source: Source,
    are_items: bool,
    /// The types of the chosen fields, if there was a choice.
    projected: Option<Types>,
    state: Mutex<State>,
}

struct State {
    records: Option<Records>,
    ahead: VecDeque<Step>,
    /// That of the record last given.
    description: Py<PyDescription>,
    /// That of the record last decoded.
    fingerprint: Fingerprint,
}

enum Step {
    Record(Value),
    NewType(Description),
    Failure(gamecodec::Error),
}

impl State {
    fn decode_ahead(&mut self) {
        let start = Instant::now();
        while let Some(records) = &mut self.records {
            match records.next() {
                Some(Ok(value)) => {
                    let fingerprint = records.description().fingerprint();
                    if std::mem::replace(&mut self.fingerprint, fingerprint) != fingerprint {
                        self.ahead.push_back(Step::NewType(records.description().clone()));
                    }
                    self.ahead.push_back(Step::Record(value));
                }
                Some(Err(error)) => {
                    if interruption(&error).is_some() {
                        self.ahead.clear();
                    }
                    self.ahead.push_back(Step::Failure(error));
                    self.records = None;
                }
                None => self.records = None,
            }
            if self.ahead.len() >= MOST_AHEAD.0 || start.elapsed() > MOST_AHEAD.1 {
                break;
            }
        }
    }
}

impl Reader {
    fn state(&self, py: Python<'_>) -> MutexGuard<'_, State> {
        self.state.lock_py_attached(py).unwrap_or_else(PoisonError::into_inner)
    }

    fn next_value(&self, py: Python<'_>) -> PyResult<Option<(Value, Py<PyDescription>)>> {
        let state = &mut *self.state(py);
        if state.ahead.is_empty() {
            py.check_signals()?;
            py.detach(|| state.decode_ahead());
        }
        loop {
            match state.ahead.pop_front() {
                Some(Step::Record(value)) => return Ok(Some((value, state.description.clone_ref(py)))),
                Some(Step::NewType(description)) => state.description = PyDescription::new(py, description)?,
                Some(Step::Failure(error)) => return Err(self.source.exception(py, &error)),
                None => return Ok(None),
            }
        }
    }
}

#[pymethods]
impl Reader {
    /// The description of the record last given, or at the start that of the first.
    #[getter]
    fn description(&self, py: Python<'_>) -> Py<PyDescription> {
        self.state(py).description.clone_ref(py)
    }

    /// Closes the file, and ends the iterator.
    fn close(&self, py: Python<'_>) {
        let mut state = self.state(py);
        (state.records, state.ahead) = (None, VecDeque::new());
    }

    fn __iter__(this: Py<Self>) -> Py<Self> {
        this
    }

    fn __next__<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        let Some((value, description)) = self.next_value(py)? else { return Ok(None) };
        let types = self.projected.as_ref().unwrap_or(&description.get().0);
        let node = if self.are_items { types.part(types.root(), 0) } else { types.root() };
        types.to_python(py, node, &value).map(Some)
    }

    fn __enter__(this: Py<Self>) -> Py<Self> {
        this
    }

    #[pyo3(signature = (*_exception))]
    fn __exit__(&self, py: Python<'_>, _exception: &Bound<'_, PyAny>) {
        self.close(py);
    }
}
