//! `read_arrow`: a file's records as a stream of Arrow batches, through Arrow's PyCapsule interface.

mod column;
mod schema;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use arrow_array::ffi_stream::FFI_ArrowArrayStream;
use arrow_array::{RecordBatch, RecordBatchReader, StructArray};
use arrow_schema::ffi::FFI_ArrowSchema;
use arrow_schema::{ArrowError, Schema, SchemaRef, TimeUnit};
use gamecodec::ErrorKind;
use pyo3::exceptions::{PyKeyboardInterrupt, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyCapsule, PyRange};

use self::column::Column;
use self::schema::Options;
use crate::description::PyDescription;
use crate::error::{Error, interruption, io_cause, message};
use crate::source::{Records, Source, item_type};
use crate::types::View;

/// A batch ends with the record that brings it to about this size.
const BATCH_BYTES: usize = 32 << 20;

/// Reads a file as an Arrow stream, which pyarrow, pandas, Polars and DuckDB take directly.
///
/// A batch has at most `batch_size` rows. `time_unit` is that of times and durations: "ns" holds any of
/// them exactly, but only from 1677 to 2262, and "us" or "ms" drop the finer digits. Decimals have `decimal_scale`
/// digits after the point, or with `None` are text. `columns` is `read`'s `fields`, and the other
/// arguments are those of `read`.
///
/// Each consumer reads the file from its start, so a pipe serves only one. A batch also ends at about 32 MiB. Where
/// later versions of a type appended to the file, all records are read as the last. A value that its column cannot
/// hold is an error.
///
/// - A record that is no struct, tuple or enum with fields is the one column `value`.
/// - A recursive type is JSON text, except for its first level if it is the record's own type. So are types more than
///   24 deep, and named types beyond about 4,000 columns.
/// - An array is a list, or binary, of fixed size. A map with compound keys is a list of `key` and `value`.
/// - A decimal has 38 digits in all. So has a 128-bit integer whose `range` fits; any other wide integer is text.
/// - An instant is a timestamp in UTC, without its offset. A leap second is the second after it.
/// - pandas takes a time of day with digits below a microsecond only with `time_unit="us"`.
#[pyfunction]
#[pyo3(signature = (
    path, description = None, *, columns = None, records = None, batch_size = 65536, time_unit = "ns",
    decimal_scale = Some(18), allow_truncated = false, memory_limit = None,
))]
#[allow(clippy::too_many_arguments, reason = "they are keywords in Python")]
pub fn read_arrow(
    py: Python<'_>,
    path: PathBuf,
    description: Option<&Bound<'_, PyDescription>>,
    columns: Option<Vec<String>>,
    records: Option<&Bound<'_, PyRange>>,
    batch_size: i64,
    time_unit: &str,
    decimal_scale: Option<i64>,
    allow_truncated: bool,
    memory_limit: Option<u64>,
) -> PyResult<ArrowStream> {
    let time_unit = match time_unit {
        "ns" => TimeUnit::Nanosecond,
        "us" => TimeUnit::Microsecond,
        "ms" => TimeUnit::Millisecond,
        _ => return Err(PyValueError::new_err(r#"time_unit must be "ns", "us" or "ms""#)),
    };
    if batch_size < 1 {
        return Err(PyValueError::new_err("batch_size must be at least 1"));
    }
    if decimal_scale.is_some_and(|scale| !(0..=38).contains(&scale)) {
        return Err(PyValueError::new_err("decimal_scale must be from 0 to 38, or None"));
    }
    let options = Options { time_unit, decimal_scale: decimal_scale.map(|scale| scale as i8) };

    let mut source =
        Source::new(path, description, memory_limit, allow_truncated).select(columns, records)?;
    let records = py.detach(|| source.open(true)).map_err(|error| source.exception(py, &error))?;
    // It is opened again for each later reading, when the working directory may be another.
    source.path = std::path::absolute(&source.path)?;
    source.description = Some(records.description().clone());
    let are_items = records.are_items();
    let schema = Schema::new(table(&records.view(), are_items, options).fields());
    let first = Mutex::new(Some(records));
    Ok(ArrowStream(Arc::new(Table { source, options, batch_size, schema: schema.into(), first })))
}

fn table(view: &View, are_items: bool, options: Options) -> Column<'_> {
    options.table(item_type(view.root()).filter(|_| are_items).unwrap_or(view.root()))
}

/// What `read_arrow` gives. Each consumer reads the file from its start.
#[pyclass(frozen, module = "gamecodec")]
pub struct ArrowStream(Arc<Table>);

struct Table {
    source: Source,
    options: Options,
    batch_size: i64,
    schema: SchemaRef,
    /// For the first stream that is asked for a batch. DuckDB makes others that it asks only for the schema.
    first: Mutex<Option<Records>>,
}

#[pymethods]
impl ArrowStream {
    /// The version of the type that every record is read as.
    #[getter]
    fn description(&self, py: Python<'_>) -> PyResult<Py<PyDescription>> {
        PyDescription::new(py, self.0.source.description.clone().expect("it is set on opening"))
    }

    fn __arrow_c_schema__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyCapsule>> {
        let schema = FFI_ArrowSchema::try_from(&*self.0.schema);
        PyCapsule::new_with_value(
            py,
            schema.map_err(|error| Error::new_err(error.to_string()))?,
            c"arrow_schema",
        )
    }

    #[pyo3(signature = (requested_schema = None))]
    fn __arrow_c_stream__<'py>(
        &self,
        py: Python<'py>,
        requested_schema: Option<&Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyCapsule>> {
        // The interface lets a producer leave any cast to the consumer.
        let _ = requested_schema;
        // Behind the C interface, a name that it cannot carry would abort the process.
        self.__arrow_c_schema__(py)?;
        let batches = Batches { table: self.0.clone(), state: State::Unopened };
        PyCapsule::new_with_value(py, FFI_ArrowArrayStream::new(Box::new(batches)), c"arrow_array_stream")
    }
}

struct Batches {
    table: Arc<Table>,
    state: State,
}

enum State {
    Unopened,
    Open(Records),
    /// The records before the error have been given.
    Failed(gamecodec::Error),
    Ended,
}

impl Table {
    fn open(&self) -> gamecodec::Result<Records> {
        let first = self.first.lock().unwrap_or_else(PoisonError::into_inner).take();
        match first {
            Some(records) => Ok(records),
            None if self.source.is_file() || !self.source.path.exists() => self.source.open(true),
            None => Err(gamecodec::Error::new(ErrorKind::Unsupported, "a pipe can be read only once")),
        }
    }

    fn arrow_error(&self, error: &gamecodec::Error) -> ArrowError {
        if let Some(raised) = interruption(error) {
            // Only a text crosses the C interface, so the interrupt is raised again once Python has control.
            self.source.caller().attach(|py| {
                let again = || py.import("_thread")?.call_method0("interrupt_main").map(drop);
                if raised.is_instance_of::<PyKeyboardInterrupt>(py) { again() } else { Ok(()) }
            });
        }
        // The interface's texts end at a zero.
        let text = message(error, Some(&self.source.path)).replace('\0', "\\0");
        match io_cause(error) {
            Some(cause) => ArrowError::IoError(text, cause.kind().into()),
            None => ArrowError::ParseError(text),
        }
    }
}

impl Batches {
    fn batch(&mut self) -> gamecodec::Result<Option<RecordBatch>> {
        let mut records = match std::mem::replace(&mut self.state, State::Ended) {
            State::Unopened => self.table.open()?,
            State::Open(records) => records,
            State::Failed(error) => return Err(error),
            State::Ended => return Ok(None),
        };
        let view = records.view();
        let mut table = table(&view, records.are_items(), self.table.options);
        if table.fields() != *self.table.schema.fields() {
            return Err(gamecodec::Error::new(ErrorKind::WrongType, "the file was replaced by another kind"));
        }
        let (mut rows, mut size) = (0, 0);
        let state = loop {
            match records.next() {
                Some(Ok(record)) => table.push(&record, &mut size)?,
                Some(Err(error)) if rows == 0 || interruption(&error).is_some() => return Err(error),
                Some(Err(error)) => break State::Failed(error),
                None if rows == 0 => return Ok(None),
                None => break State::Ended,
            }
            rows += 1;
            if rows == self.table.batch_size || size >= BATCH_BYTES {
                break State::Open(records);
            }
        };
        let data = table.finish().map_err(|error| gamecodec::Error::new(ErrorKind::Invalid, error))?;
        self.state = state;
        Ok(Some(StructArray::from(data).into()))
    }
}

impl Iterator for Batches {
    type Item = Result<RecordBatch, ArrowError>;

    fn next(&mut self) -> Option<Self::Item> {
        let caller = self.table.source.caller();
        // A panic cannot unwind through the C interface.
        let mut work = || {
            catch_unwind(AssertUnwindSafe(|| self.batch()))
                .unwrap_or_else(|_| Err(gamecodec::Error::new(ErrorKind::Invalid, "the reader panicked")))
        };
        // A consumer may or may not hold the GIL when it asks for a batch.
        let batch = caller.attach(|py| py.detach(&mut work)).unwrap_or_else(work);
        batch.map_err(|error| self.table.arrow_error(&error)).transpose()
    }
}

impl RecordBatchReader for Batches {
    fn schema(&self) -> SchemaRef {
        self.table.schema.clone()
    }
}
