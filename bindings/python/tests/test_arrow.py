import json
from datetime import datetime
from decimal import Decimal

import duckdb
import gamecodec
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from samples import EMPTY, FULL, MEANT

WORDS = pa.dictionary(pa.int32(), pa.string())
POINT = pa.struct({"x": pa.int16(), "y": pa.float32()})
NO_ACTION = {"Say": None, "Move": None, "Swap": None}


def table(path, **options):
    result = pa.table(gamecodec.read_arrow(path, **options))
    result.validate(full=True)
    return result


def batches(path, **options):
    return pa.RecordBatchReader.from_stream(gamecodec.read_arrow(path, **options))


def test_columns_have_real_types(files):
    swap = pa.struct({"0": pa.uint8(), "1": pa.bool_()})
    expected = {
        "id": pa.uint64(),
        "health": pa.uint8(),
        "is_alive": pa.bool_(),
        "score": pa.float64(),
        "initial": pa.string(),
        "name": pa.string(),
        "method": WORDS,
        "team": WORDS,
        "action": pa.struct(
            {"variant": WORDS, "Say": pa.string(), "Move": pa.struct({"to": POINT}), "Swap": swap}
        ),
        "home": POINT,
        "answer": pa.struct({"Some": pa.uint8()}),
        "nothing": pa.null(),
        "pair": pa.struct({"0": pa.int8(), "1": pa.string()}),
        "corner": pa.list_(pa.int32(), 2),
        "tags": pa.list_(pa.string()),
        "counts": pa.map_(pa.string(), pa.uint32()),
        "cells": pa.list_(pa.struct({"key": pa.struct({"0": pa.uint8(), "1": pa.uint8()}), "value": WORDS})),
        "payload": pa.binary(),
        "digest": pa.binary(3),
        "huge": pa.string(),
        "large": pa.decimal128(38, 0),
        "tree": pa.string(),
    }
    assert table(files / "events").schema == pa.schema(expected)
    assert table(files / "empty") == pa.schema(expected).empty_table()


def test_pyarrow_has_the_values(files):
    full = FULL | {
        "action": NO_ACTION | {"variant": "Move"} | FULL["action"],
        "answer": {"Some": 42},
        "pair": {"0": -128, "1": "b"},
        "counts": [("a", 1), ("b", 2**32 - 1)],
        "cells": [{"key": {"0": 1, "1": 2}, "value": "Blue"}],
        "huge": str(2**128 - 1),
        "tree": '{"label":1,"children":[{"label":2,"children":[]}]}',
    }
    empty = EMPTY | {"pair": {"0": 0, "1": ""}, "counts": [], "cells": [], "huge": "0"}
    empty["tree"] = '{"label":0,"children":[]}'
    rows = [
        full,
        empty | {"action": NO_ACTION | {"variant": "Wait"}},
        empty | {"action": NO_ACTION | {"variant": "Say", "Say": "hi"}, "answer": {"Some": None}},
        empty | {"action": NO_ACTION | {"variant": "Swap", "Swap": {"0": 9, "1": True}}},
    ]
    assert table(files / "events").to_pylist() == rows
    assert table(files / "adaptive", batch_size=7).to_pylist() == rows * 50
    assert table(files / "list").to_pylist() == rows
    assert table(files / "one").to_pylist() == [full]


def test_times_and_decimals_have_their_types_and_every_digit(files):
    expected = {
        "day": pa.array([MEANT["day"]], pa.date32()),
        "clock": pa.array([73_060_000_001_002], pa.time64("ns")),
        "local": pa.array([-500_000_000], pa.timestamp("ns")),
        "zoned": pa.array([MEANT["zoned"]], pa.timestamp("ns", "UTC")),
        "at": pa.array([1_700_000_000_123_456_789], pa.timestamp("ns", "UTC")),
        "took": pa.array([90_500_000_000], pa.duration("ns")),
        "ahead": pa.array([-1001], pa.duration("ns")),
        "price": pa.array([MEANT["price"]], pa.decimal128(38, 18)),
        "id": pa.array([MEANT["id"].bytes], pa.uuid()),
        **{name: [str(MEANT[name])] for name in ["ip", "peer", "buttons", "natural"]},
    }
    assert table(files / "meant") == pa.table(expected)


def test_a_value_that_does_not_fit_is_an_error_that_says_what_to_do(files):
    with pytest.raises(ValueError, match="`local` .* cannot hold 9999-12-31T00:00:00: .*`time_unit`"):
        table(files / "extreme")
    with pytest.raises(ValueError, match="`price` .*`decimal_scale`"):
        table(files / "extreme", time_unit="us")
    for scale, price in [(28, Decimal("1e-28")), (None, f"0.{1:028}")]:
        wide = table(files / "extreme", time_unit="us", decimal_scale=scale)
        assert (wide["local"][0].as_py(), wide["price"][0].as_py()) == (datetime(9999, 12, 31), price)
    assert table(files / "meant", decimal_scale=1)["price"][0].as_py() == Decimal("-12.5")
    with pytest.raises(ValueError, match="cannot hold -12.50"):
        table(files / "meant", decimal_scale=37)


@pytest.mark.parametrize("options", [{"batch_size": 0}, {"time_unit": "h"}, {"decimal_scale": 39}])
def test_bad_options_are_refused(files, options):
    with pytest.raises(ValueError, match=next(iter(options))):
        gamecodec.read_arrow(files / "events", **options)


def test_pandas_takes_it(files):
    events = pd.DataFrame.from_arrow(gamecodec.read_arrow(files / "events"))
    assert list(events["team"].cat.categories) == ["Red", "Blue"]
    assert events.loc[0, ["id", "name", "home"]].tolist() == [FULL["id"], FULL["name"], FULL["home"]]
    # pandas keeps times of day as Python's own, which stop at microseconds.
    meant = pd.DataFrame.from_arrow(gamecodec.read_arrow(files / "meant", time_unit="us"))
    assert (str(meant["at"].dtype), str(meant["took"].dtype)) == ("datetime64[us, UTC]", "timedelta64[us]")
    names = ["day", "clock", "local", "at", "ahead", "price"]
    assert meant.loc[0, names].tolist() == [MEANT[name] for name in names]


def test_polars_takes_it(files):
    events = pl.DataFrame(gamecodec.read_arrow(files / "adaptive", batch_size=7))
    same = ["id", "name", "method", "team", "home", "corner", "tags", "payload", "digest", "large"]
    assert events.select(same).rows(named=True)[-4:-2] == [
        {key: row[key] for key in same} for row in [FULL, EMPTY]
    ]
    assert events["action"].struct["variant"].to_list() == ["Move", "Wait", "Say", "Swap"] * 50
    meant = pl.DataFrame(gamecodec.read_arrow(files / "meant"))
    assert meant["at"].dt.epoch("ns")[0] == 1_700_000_000_123_456_789
    assert meant.select("day", "took", "price").row(0) == (MEANT["day"], MEANT["took"], MEANT["price"])


def test_duckdb_takes_it(files):
    database = duckdb.connect()
    database.register("meant", gamecodec.read_arrow(files / "meant"))
    events = gamecodec.read_arrow(files / "adaptive", batch_size=7)  # noqa: F841 (the queries name it)
    query = "select action.Move.to.x, counts['b'], team, huge::uhugeint, large from events where health = 100"
    assert database.sql(query).fetchall() == [(4, 2**32 - 1, "Blue", FULL["huge"], FULL["large"])] * 50
    assert len(database.sql("select * from events").fetchall()) == 200
    assert database.sql("select count(*) from events a join events b using (health)").fetchall() == [
        (25_000,)
    ]
    names = ["day", "local", "took", "price", "id"]
    assert database.sql(f"select {', '.join(names)} from meant").fetchall() == [tuple(map(MEANT.get, names))]


def test_batches_are_bounded_in_rows_and_in_bytes(files):
    assert [len(batch) for batch in batches(files / "numbers")] == [65_536, 34_464]
    assert [len(batch) for batch in batches(files / "numbers", batch_size=50_000)] == [50_000] * 2
    assert [len(batch) for batch in batches(files / "wide")] == [32, 8]
    assert table(files / "numbers")["value"].to_pylist() == list(range(100_000))


def test_each_consumer_reads_from_the_start(files, monkeypatch):
    monkeypatch.chdir(files)
    stream = gamecodec.read_arrow("events")
    monkeypatch.chdir(files.parent)
    assert len(pa.table(stream)) == len(pa.table(stream)) == 4


def test_the_columns_are_those_of_the_last_version(files):
    assert table(files / "versions").to_pydict() == {"a": [1, 2], "b": [7, 3]}


def test_whole_records_come_before_the_error(files, tmp_path):
    whole = (files / "numbers").read_bytes()
    middle = len(whole) // 2
    flipped = whole[:middle] + bytes([whole[middle] ^ 1]) + whole[middle + 1 :]
    for data, fault in [(flipped, "damaged"), (whole[:middle], "cut short")]:
        (tmp_path / "bad").write_bytes(data)
        reader = batches(tmp_path / "bad")
        count = len(reader.read_next_batch())
        with pytest.raises(ValueError, match=f"bad: the file is {fault}.* {count} records are whole"):
            reader.read_next_batch()
        for consume in [pl.DataFrame, lambda stream: duckdb.from_arrow(stream).fetchall()]:
            with pytest.raises(Exception, match=fault):
                consume(gamecodec.read_arrow(tmp_path / "bad"))
    assert len(table(tmp_path / "bad", allow_truncated=True)) == count


def test_a_recursive_row_has_columns_for_its_first_level(files):
    assert table(files / "trees").to_pylist()[0] == {"label": 1, "children": ['{"label":2,"children":[]}']}


def test_an_enum_as_the_row_has_a_column_for_each_variant(pack):
    root = {"type": "enum", "variants": [{"name": "Ping"}, {"name": "Variant", "type": "bool"}]}
    read = table(pack(root, ["Ping", {"Variant": True}]))
    assert read.to_pydict() == {"variant_": ["Ping", "Variant"], "Variant": [None, True]}


def test_a_type_that_unfolds_without_bound_becomes_json(pack):
    def pair(level):
        child = {"type": "option", "of": {"type": "pointer", "size": 16, "of": {"ref": f"T{level + 1}"}}}
        return {"type": "struct", "fields": [child | {"name": "a"}, child | {"name": "b"}]}

    deep = True
    for _ in range(40):
        deep = {"a": deep, "b": None}
    path = pack(
        {"ref": "T0"}, [deep], T40={"type": "bool"}, **{f"T{level}": pair(level) for level in range(40)}
    )
    assert list(gamecodec.read(path)) == [deep]
    [row] = table(path).to_pylist()
    while not isinstance(row, str):
        row, deep = row["a"], deep["a"]
    assert json.loads(row) == deep


def test_nulls_cannot_fill_the_memory(pack):
    large = {"type": "array", "len": 1_000_000, "of": {"type": "u64"}}
    boxed = {"type": "option", "of": {"type": "pointer", "size": 8_000_000, "of": large}}
    nested = {"type": "array", "len": 1000, "of": boxed}
    path = pack({"type": "option", "of": nested}, [None])
    with pytest.raises(ValueError, match="2 GiB"):
        table(path)
