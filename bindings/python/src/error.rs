//! The library's errors as Python exceptions.

use std::error::Error as _;
use std::io;
use std::path::Path;

use gamecodec::ErrorKind;
use gamecodec::description::Terms;
use pyo3::create_exception;
use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::prelude::*;

create_exception!(gamecodec, Error, PyValueError, "A value, message, file or description is not valid.");
create_exception!(gamecodec, TruncatedError, Error, "A message or a file ends too soon.");
create_exception!(gamecodec, DamagedError, Error, "A part of a file fails its checksum.");

pub fn io_cause(error: &gamecodec::Error) -> Option<&io::Error> {
    error.source()?.downcast_ref()
}

/// What a signal's handler raised, if that is why reading stopped.
pub fn interruption(error: &gamecodec::Error) -> Option<&PyErr> {
    io_cause(error)?.get_ref()?.downcast_ref()
}

pub fn message(error: &gamecodec::Error, path: Option<&Path>) -> String {
    let text = match io_cause(error) {
        _ if interruption(error).is_some() => "reading was interrupted".to_owned(),
        Some(cause) => cause.to_string(),
        None => Terms::new("`description=`", "`memory_limit`").reword(&error.to_string()),
    };
    path.map(|path| format!("{}: {text}", path.display())).unwrap_or(text)
}

pub fn exception(py: Python<'_>, error: &gamecodec::Error, path: Option<&Path>) -> PyErr {
    if let Some(raised) = interruption(error) {
        return raised.clone_ref(py);
    }
    if let (Some(code), Some(path)) = (io_cause(error).and_then(io::Error::raw_os_error), path) {
        let text = message(error, None).replace(&format!(" (os error {code})"), "");
        // Python picks the subclass by the code: the first, or on Windows the last.
        return PyOSError::new_err((code, text, path.as_os_str().to_owned(), code));
    }
    let text = message(error, path);
    match error.kind() {
        ErrorKind::Io => PyOSError::new_err(text),
        ErrorKind::Truncated => TruncatedError::new_err(text),
        ErrorKind::Damaged => DamagedError::new_err(text),
        _ => Error::new_err(text),
    }
}
