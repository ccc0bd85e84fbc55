"""Files as a Dask DataFrame. Dask, pandas and pyarrow are imported only when it is asked for."""

import glob
import os
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, Literal

from ._native import Description, Error, ranges, read_arrow

if TYPE_CHECKING:
    import dask.dataframe
    import pandas

Path = str | os.PathLike[str]


def read_dask(
    paths: Path | Iterable[Path],
    description: Description | None = None,
    *,
    columns: Sequence[str] | None = None,
    partition_size: int = 16 << 20,
    time_unit: Literal["ns", "us", "ms"] = "ns",
    decimal_scale: int | None = 18,
    allow_truncated: bool = False,
    memory_limit: int | None = None,
) -> "dask.dataframe.DataFrame":
    """Reads files as a Dask DataFrame, with a partition for each of their `ranges` of `partition_size` bytes.

    A path may be a glob pattern. Every worker must see the files under the same absolute paths. Files of different
    versions of a type need the `description` to read them all as. The other arguments are those of `read_arrow`.

    It runs on any scheduler whose workers have this package, and reads only the columns that a computation uses.
    Records that are appended later are not read. The columns have Arrow's types, as `pandas.ArrowDtype`, except
    that a dictionary is text. Each partition's index starts at 0.
    """
    import dask.dataframe

    files = [
        file for path in ([paths] if isinstance(paths, str | os.PathLike) else paths) for file in _find(path)
    ]
    if not files:
        raise ValueError("there are no paths to read")
    shared: dict[str, Any] = {"allow_truncated": allow_truncated, "memory_limit": memory_limit}
    versions = [read_arrow(file, description, **shared).description for file in files]
    for file, version in zip(files, versions, strict=True):
        if version.fingerprint != versions[0].fingerprint:
            raise Error(
                f"{files[0]} and {file} hold different types, or versions of one: "
                "pass the `description` to read both as"
            )

    options: dict[str, Any] = shared | {
        "description": versions[0],
        "time_unit": time_unit,
        "decimal_scale": decimal_scale,
    }
    nothing = (files[0], range(0))
    meta = _frame(read_arrow(nothing[0], columns=columns, records=nothing[1], **options))
    parts = [
        (file, part) for file in files for part in ranges(file, versions[0], size=partition_size, **shared)
    ]
    options["columns"] = list(meta.columns) if _are_fields(files[0], list(meta.columns), options) else None
    frame: dask.dataframe.DataFrame = dask.dataframe.from_map(
        _read_part,
        parts or [nothing],
        args=[options],
        meta=meta,
        label="read-gamecodec",
        enforce_metadata=False,
    )
    return frame


def _find(path: Path) -> list[str]:
    # A missing file is left for the reader to report.
    found = [] if os.path.exists(path) else sorted(glob.glob(os.fspath(path), recursive=True))
    return [os.path.abspath(file) for file in found or [os.fspath(path)]]


def _are_fields(file: str, columns: list[str], options: dict[str, Any]) -> bool:
    """Whether the columns are a record's fields, unlike those of an enum or of a bare number."""
    try:
        read_arrow(file, columns=columns, records=range(0), **options)
    except Error:
        return False
    return True


def _read_part(
    part: tuple[str, range], options: dict[str, Any], columns: list[str] | None = None
) -> "pandas.DataFrame":
    """Dask passes `columns` when a computation needs only some."""
    if columns is not None and options["columns"] is not None:
        # With no column there would be no rows to count.
        options = options | {"columns": columns or options["columns"][:1]}
    frame = _frame(read_arrow(part[0], records=part[1], **options))
    if len(frame) != len(part[1]):
        raise Error(f"{part[0]}: the file has lost records since its ranges were listed")
    return frame if columns is None else frame[columns]


def _frame(stream: object) -> "pandas.DataFrame":
    """Arrow's types are the same in every partition, which pandas' own are not where a value is missing."""
    import pandas
    import pyarrow

    table = pyarrow.table(stream)
    # pandas can do little with a dictionary column of Arrow's.
    fields = [
        field.with_type(field.type.value_type) if pyarrow.types.is_dictionary(field.type) else field
        for field in table.schema
    ]
    frame: pandas.DataFrame = table.cast(pyarrow.schema(fields)).to_pandas(types_mapper=pandas.ArrowDtype)
    return frame
