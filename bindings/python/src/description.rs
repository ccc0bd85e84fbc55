//! The class `Description`, which encodes and decodes single messages.

use gamecodec::description::Value;
use gamecodec::{Codec, Description, Limits};
use pyo3::buffer::PyBuffer;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyType};

use crate::error::exception;
use crate::types::{Types, View};

/// A shorter message is decoded in far less time than another thread would keep the GIL.
const LEAST_TO_DETACH: usize = 256;

pub fn limits(memory: u64) -> Limits {
    Limits::new().with_memory(memory)
}

/// A Rust type as data. It encodes and decodes that type's messages.
#[pyclass(frozen, module = "gamecodec", name = "Description")]
pub struct PyDescription(pub Types);

impl PyDescription {
    pub fn new(py: Python<'_>, description: Description) -> PyResult<Py<Self>> {
        Py::new(py, Self(Types::of(py, View(description, None))?))
    }

    pub fn inner(&self) -> &Description {
        &self.0.borrow_owner().0
    }

    fn codec(&self, memory_limit: Option<u64>) -> Codec<&Description> {
        Codec::of(self.inner()).with_limits(memory_limit.map_or(Limits::new(), limits))
    }
}

#[pymethods]
impl PyDescription {
    /// Reads the text that `Description::to_json` wrote in Rust. It need not be trusted.
    #[classmethod]
    fn from_json(class: &Bound<'_, PyType>, text: &str) -> PyResult<Py<Self>> {
        let py = class.py();
        Self::new(
            py,
            py.detach(|| Description::from_json(text)).map_err(|error| exception(py, &error, None))?,
        )
    }

    /// Its text.
    fn to_json(&self) -> String {
        self.inner().to_json()
    }

    /// The fingerprint of the type, as Rust prints it.
    #[getter]
    fn fingerprint(&self) -> String {
        self.inner().fingerprint().to_string()
    }

    /// Whether the Rust type has a check of its own, so that it may refuse a message that `encode` makes.
    #[getter]
    fn is_validated(&self) -> bool {
        self.inner().is_validated()
    }

    /// The message that holds `value`.
    ///
    /// A missing `Option` field is `None`. Any other missing or unknown field is an error, as is a naive `datetime` for
    /// an instant. Any time may be ISO 8601 text, and the nanoseconds of pandas' times are kept.
    #[pyo3(signature = (value, *, memory_limit = None))]
    fn encode<'py>(
        &self,
        value: &Bound<'py, PyAny>,
        memory_limit: Option<u64>,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let bytes = self.codec(memory_limit).to_vec(&self.0.value_of(value)?);
        Ok(PyBytes::new(value.py(), &bytes.map_err(|error| exception(value.py(), &error, None))?))
    }

    /// The value that a message holds. It releases the GIL for a message of 256 bytes or more.
    #[pyo3(signature = (message, *, memory_limit = None))]
    fn decode<'py>(
        &self,
        py: Python<'py>,
        message: PyBuffer<u8>,
        memory_limit: Option<u64>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let bytes = message.to_vec(py)?;
        let decode = || self.codec(memory_limit).from_slice::<Value>(&bytes);
        let value = if bytes.len() < LEAST_TO_DETACH { decode() } else { py.detach(decode) };
        self.0.to_python(py, self.0.root(), &value.map_err(|error| exception(py, &error, None))?)
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, (String,))> {
        Ok((py.get_type::<Self>().getattr("from_json")?, (self.to_json(),)))
    }

    fn __repr__(&self) -> String {
        format!(
            "<gamecodec.Description of {} {}>",
            self.0.root().ty.name().unwrap_or("type"),
            self.fingerprint()
        )
    }
}
