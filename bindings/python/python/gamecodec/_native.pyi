from collections.abc import Sequence
from os import PathLike
from typing import Any, Literal, Self, final

from typing_extensions import Buffer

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
]

class Error(ValueError): ...
class TruncatedError(Error): ...
class DamagedError(Error): ...

@final
class Description:
    @classmethod
    def from_json(cls, text: str) -> Description: ...
    def to_json(self) -> str: ...
    @property
    def fingerprint(self) -> str: ...
    @property
    def is_validated(self) -> bool: ...
    def encode(self, value: object, *, memory_limit: int | None = None) -> bytes: ...
    def decode(self, message: Buffer, *, memory_limit: int | None = None) -> Any: ...

@final
class Reader:
    @property
    def description(self) -> Description: ...
    def close(self) -> None: ...
    def __iter__(self) -> Self: ...
    def __next__(self) -> Any: ...
    def __enter__(self) -> Self: ...
    def __exit__(self, *_exception: object) -> None: ...

@final
class ArrowStream:
    @property
    def description(self) -> Description: ...
    def __arrow_c_schema__(self) -> object: ...
    def __arrow_c_stream__(self, requested_schema: object | None = None) -> object: ...

def count(
    path: str | PathLike[str],
    description: Description | None = None,
    *,
    allow_truncated: bool = False,
    memory_limit: int | None = None,
) -> int: ...
def ranges(
    path: str | PathLike[str],
    description: Description | None = None,
    *,
    size: int = 16777216,
    allow_truncated: bool = False,
    memory_limit: int | None = None,
) -> list[range]: ...
def read(
    path: str | PathLike[str],
    description: Description | None = None,
    *,
    fields: Sequence[str] | None = None,
    records: range | None = None,
    allow_truncated: bool = False,
    memory_limit: int | None = None,
) -> Reader: ...
def read_arrow(
    path: str | PathLike[str],
    description: Description | None = None,
    *,
    columns: Sequence[str] | None = None,
    records: range | None = None,
    batch_size: int = 65536,
    time_unit: Literal["ns", "us", "ms"] = "ns",
    decimal_scale: int | None = ...,
    allow_truncated: bool = False,
    memory_limit: int | None = None,
) -> ArrowStream: ...
