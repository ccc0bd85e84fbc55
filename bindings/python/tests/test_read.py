import pickle
from datetime import datetime, timedelta
from decimal import Decimal

import gamecodec
import pytest
from samples import EVENTS, FULL, MEANT


@pytest.mark.parametrize(
    ("name", "expected"),
    [("events", EVENTS), ("adaptive", EVENTS * 50), ("list", EVENTS), ("one", [FULL]), ("empty", [])],
)
def test_rust_files_have_equal_values(files, name, expected):
    # `repr` also tells True from 1, and checks the order of fields.
    assert repr(list(gamecodec.read(files / name))) == repr(expected)


def test_times_and_decimals_are_pythons_own_and_keep_every_digit(files):
    [read] = gamecodec.read(str(files / "meant"))
    for record in [read, pickle.loads(pickle.dumps(read))]:
        assert record == MEANT
        assert (record["clock"].nanosecond, record["at"].nanosecond) == (2, 789)
        assert record["ahead"].nanoseconds == 999
        assert record["zoned"].utcoffset() == timedelta(hours=5.5)
        assert str(record["price"]) == "-12.50"


def test_what_pythons_classes_cannot_hold_is_text(files):
    changes = {"day": "+12000-01-01", "clock": "23:59:60", "local": datetime(9999, 12, 31)}
    assert list(gamecodec.read(files / "extreme")) == [
        MEANT | changes | {"price": Decimal("1e-28"), "id": None}
    ]


def test_keys_that_a_dict_would_merge_or_refuse_are_pairs(pack):
    floats = {"type": "map", "key": {"type": "f64"}, "value": {"type": "u8"}, "listed": True}
    path = pack(floats, [[[0.0, 1], [-0.0, 2]], [[0.5, 3]]])
    assert list(gamecodec.read(path)) == [[(0.0, 1), (-0.0, 2)], {0.5: 3}]
    lists = floats | {"key": {"type": "list", "of": {"type": "bool"}}}
    assert list(gamecodec.read(pack(lists, [[[[True], 1]], []]))) == [[([True], 1)], []]


def test_each_record_has_the_version_that_wrote_it(files):
    reader = gamecodec.read(files / "versions")
    seen = [(record, reader.description) for record in reader]
    assert [record for record, _ in seen] == [{"a": 1}, {"a": 2, "b": 3}]
    assert list(gamecodec.read(files / "versions", seen[0][1])) == [{"a": 1}, {"a": 2}]
    assert list(gamecodec.read(files / "versions", seen[1][1])) == [{"a": 1, "b": 7}, {"a": 2, "b": 3}]


def test_a_with_block_closes_the_reader(files):
    with gamecodec.read(files / "numbers") as reader:
        assert next(reader) == 0
    assert list(reader) == []


@pytest.mark.parametrize("read", [gamecodec.read, gamecodec.read_arrow])
def test_a_file_that_cannot_be_read_raises_at_once(files, described, read):
    with pytest.raises(FileNotFoundError) as raised:
        read(files / "missing")
    assert raised.value.filename == str(files / "missing")
    with pytest.raises(OSError):
        read(files)
    with pytest.raises(ValueError, match="event.json: .*not a gamecodec file"):
        read(files / "event.json")
    with pytest.raises(gamecodec.Error, match="pass `description=`"):
        read(files / "undescribed")
    with pytest.raises(gamecodec.Error, match="events: "):
        read(files / "events", described("meant"))


def test_the_memory_limit_can_be_set(pack):
    path = pack({"type": "list", "of": {"type": "unit"}, "size": 1000}, [[None] * 1000])
    assert list(gamecodec.read(path, memory_limit=2_000_000)) == [[None] * 1000]
    with pytest.raises(gamecodec.Error, match="`memory_limit`"):
        list(gamecodec.read(path, memory_limit=1000))


def test_a_file_with_no_description_takes_one(files, described):
    assert list(gamecodec.read(files / "undescribed", described("event"))) == EVENTS


def test_whole_records_come_before_the_error(files, tmp_path):
    whole = (files / "numbers").read_bytes()
    middle = len(whole) // 2
    flipped = whole[:middle] + bytes([whole[middle] ^ 1]) + whole[middle + 1 :]
    for data, error in [(flipped, gamecodec.DamagedError), (whole[:middle], gamecodec.TruncatedError)]:
        (tmp_path / "bad").write_bytes(data)
        seen = []
        with pytest.raises(error) as raised:
            seen.extend(gamecodec.read(tmp_path / "bad"))
        assert seen and seen == list(range(len(seen)))
        assert f"{len(seen)} records are whole" in str(raised.value)
    assert list(gamecodec.read(tmp_path / "bad", allow_truncated=True)) == seen
    (tmp_path / "bad").write_bytes(flipped)
    with pytest.raises(gamecodec.DamagedError):
        list(gamecodec.read(tmp_path / "bad", allow_truncated=True))


def test_no_cut_or_flipped_bit_passes(files, tmp_path):
    whole = (files / "trees").read_bytes()
    for at in range(len(whole)):
        for data in [whole[:at], whole[:at] + bytes([whole[at] ^ 16]) + whole[at + 1 :]]:
            (tmp_path / "bad").write_bytes(data)
            with pytest.raises(gamecodec.Error):
                list(gamecodec.read(tmp_path / "bad"))
