//! `count` and `ranges`: how many records a file has, and how to share them out.

use std::ops::Range;
use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::PyRange;

use crate::description::PyDescription;
use crate::source::Source;

/// How many records `read` would give. It reads the file's index, or else the head of each block.
///
/// The arguments are those of `read`. Only a file of one value needs a description.
#[pyfunction]
#[pyo3(signature = (path, description = None, *, allow_truncated = false, memory_limit = None))]
pub fn count(
    py: Python<'_>,
    path: PathBuf,
    description: Option<&Bound<'_, PyDescription>>,
    allow_truncated: bool,
    memory_limit: Option<u64>,
) -> PyResult<u64> {
    let source = Source::new(path, description, memory_limit, allow_truncated);
    Ok(split(py, &source, u64::MAX)?.last().map_or(0, |range| range.end))
}

/// Splits the numbers of a file's records into ranges, each of which can be read alone with `records=`.
///
/// Each is whole blocks, and but for the last takes at least `size` bytes of the file. The other arguments are those
/// of `count`. A file of one list is one range.
#[pyfunction]
#[pyo3(signature = (path, description = None, *, size = 16_777_216, allow_truncated = false, memory_limit = None))]
pub fn ranges<'py>(
    py: Python<'py>,
    path: PathBuf,
    description: Option<&Bound<'py, PyDescription>>,
    size: u64,
    allow_truncated: bool,
    memory_limit: Option<u64>,
) -> PyResult<Vec<Bound<'py, PyRange>>> {
    let ranges = split(py, &Source::new(path, description, memory_limit, allow_truncated), size)?;
    ranges.into_iter().map(|range| PyRange::new(py, range.start.try_into()?, range.end.try_into()?)).collect()
}

fn split(py: Python<'_>, source: &Source, size: u64) -> PyResult<Vec<Range<u64>>> {
    let work = || {
        if let Some(summary) = source.summary()? {
            return Ok(summary.ranges(size));
        }
        let count = source.open(false)?.try_fold(0, |count, item| item.map(|_| count + 1))?;
        Ok(Vec::from_iter((count > 0).then_some(0..count)))
    };
    py.detach(work).map_err(|error| source.exception(py, &error))
}
