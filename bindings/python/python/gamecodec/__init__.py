"""Read gamecodec files, and encode and decode messages, with no Rust type."""

from ._dask import read_dask
from ._native import (
    ArrowStream,
    DamagedError,
    Description,
    Error,
    Reader,
    TruncatedError,
    count,
    ranges,
    read,
    read_arrow,
)

__all__ = [
    "ArrowStream",
    "DamagedError",
    "Description",
    "Error",
    "Reader",
    "TruncatedError",
    "count",
    "ranges",
    "read",
    "read_arrow",
    "read_dask",
]
