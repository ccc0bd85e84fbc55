//! The native half of the Python package. `python/gamecodec/_native.pyi` has its types.

mod arrow;
mod description;
mod error;
mod from_python;
mod ranges;
mod reader;
mod source;
mod to_python;
mod types;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::arrow::{ArrowStream, read_arrow};
    #[pymodule_export]
    use crate::description::PyDescription;
    #[pymodule_export]
    use crate::error::{DamagedError, Error, TruncatedError};
    #[pymodule_export]
    use crate::ranges::{count, ranges};
    #[pymodule_export]
    use crate::reader::{Reader, read};
}
