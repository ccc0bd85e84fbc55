"""Read gamecodec files, and encode and decode messages, with no Rust type."""

from ._native import ArrowStream, DamagedError, Description, Error, Reader, TruncatedError, read, read_arrow

__all__ = [
    "ArrowStream",
    "DamagedError",
    "Description",
    "Error",
    "Reader",
    "TruncatedError",
    "read",
    "read_arrow",
]
