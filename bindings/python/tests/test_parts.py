"""Some fields, some records, and Dask."""

import os

import gamecodec
import pyarrow
import pytest
from samples import EVENTS

ROWS = [{"id": n, "team": ["Red", "Blue"][n % 2], "note": f"note {n}" if n % 5 else None} for n in range(700)]


@pytest.mark.parametrize(
    ("name", "events"), [("events", EVENTS), ("adaptive", EVENTS * 50), ("list", EVENTS)]
)
def test_only_the_chosen_fields_are_given_in_their_order(files, name, events):
    expected = [{"name": event["name"], "id": event["id"]} for event in events]
    assert repr(list(gamecodec.read(files / name, fields=["name", "id"]))) == repr(expected)
    stream = gamecodec.read_arrow(files / name, columns=("name", "id"))
    for _ in range(2):
        assert repr(pyarrow.table(stream).to_pylist()) == repr(expected)


def test_a_field_that_was_added_can_be_chosen(files):
    assert list(gamecodec.read(files / "versions", fields=["b"])) == [{"b": 7}, {"b": 3}]


def test_a_wrong_choice_is_refused(files):
    with pytest.raises(gamecodec.Error, match='no field "age"; it has id, team, note'):
        gamecodec.read(files / "rows-a", fields=["age"])
    with pytest.raises(TypeError):
        gamecodec.read_arrow(files / "rows-a", columns="id")
    for records in [range(-1, 5), range(0, 9, 2)]:
        with pytest.raises(ValueError, match="step of 1"):
            gamecodec.read(files / "rows-a", records=records)


@pytest.mark.parametrize("name", ["rows-a", "rows-b", "numbers", "versions", "list", "one", "empty"])
def test_the_ranges_read_alone_make_up_the_file(files, name):
    path, whole = files / name, list(gamecodec.read(files / name))
    assert gamecodec.count(path) == len(whole)
    assert [
        record for part in gamecodec.ranges(path, size=1) for record in gamecodec.read(path, records=part)
    ] == whole
    for part in [range(1, 3), range(2, 2), range(5, 1), range(3, 10**9), range(10**9, 10**10)]:
        assert list(gamecodec.read(path, records=part)) == whole[part.start : part.stop]


def test_ranges_are_whole_blocks_and_each_is_read_alone(files, tmp_path):
    assert gamecodec.ranges(files / "rows-a") == [range(600)]
    assert gamecodec.ranges(files / "rows-a", size=1500) == [range(200), range(200, 400), range(400, 600)]
    assert gamecodec.count(files / "undescribed") == len(EVENTS)

    data, path = bytearray((files / "rows-a").read_bytes()), tmp_path / "rows"
    data[len(data) // 2] ^= 1
    path.write_bytes(data)
    assert pyarrow.table(gamecodec.read_arrow(path, records=range(450, 600))).to_pylist() == ROWS[450:600]
    with pytest.raises(gamecodec.DamagedError):
        list(gamecodec.read(path))

    path.write_bytes((files / "rows-a").read_bytes()[:-200])
    for call in [gamecodec.count, gamecodec.ranges, gamecodec.read_dask]:
        with pytest.raises(gamecodec.TruncatedError):
            call(path)
    assert gamecodec.count(path, allow_truncated=True) == 500
    assert list(gamecodec.read(path, records=range(550, 600), allow_truncated=True)) == []


def records(frame):
    return pyarrow.Table.from_pandas(frame, preserve_index=False).to_pylist()


def test_two_worker_processes_share_the_ranges(files):
    from distributed import Client, LocalCluster

    frame = gamecodec.read_dask(files / "rows-*", partition_size=1)
    assert frame.npartitions == 7
    options = {"n_workers": 2, "threads_per_worker": 1, "processes": True, "dashboard_address": None}
    http = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(host="127.0.0.1", scheduler_kwargs=http, **options) as cluster,
        Client(cluster) as client,
    ):
        assert records(frame.compute()) == ROWS
        assert frame.groupby("team")["id"].sum().compute().to_dict() == {"Red": 349 * 350, "Blue": 350 * 350}
        assert len(frame) == 700

        parts = frame.to_delayed()
        workers = list(client.nthreads())
        sizes = client.gather([client.compute(parts[n].id.sum(), workers=[workers[n]]) for n in range(2)])
        assert sizes == [sum(range(100)), sum(range(100, 200))]
        assert len({os.getpid(), *client.run(os.getpid).values()}) == 3


def test_dask_reads_only_the_columns_that_it_needs(files, monkeypatch):
    frame, asked = gamecodec.read_dask([files / "rows-b"], columns=["note", "id"]), []

    def read_arrow(*args, **options):
        asked.append(options["columns"])
        return gamecodec.read_arrow(*args, **options)

    monkeypatch.setattr("gamecodec._dask.read_arrow", read_arrow)
    assert frame["id"].max().compute(scheduler="sync") == 699
    assert list(frame.compute(scheduler="sync").columns) == ["note", "id"]
    assert asked == [["id"], ["note", "id"]]


def test_dask_takes_every_kind_of_file(files, described):
    def compute(*args):
        return gamecodec.read_dask(*args).compute(scheduler="sync")

    assert gamecodec.read_dask(files / "numbers")["value"].sum().compute(scheduler="sync") == sum(
        range(100_000)
    )
    assert records(compute(files / "versions")) == [{"a": 1, "b": 7}, {"a": 2, "b": 3}]
    assert compute(files / "empty").shape == (0, len(EVENTS[0]))
    frame = compute([files / "events", files / "empty", files / "undescribed"], described("event"))
    assert list(frame["id"]) == [event["id"] for event in EVENTS] * 2
    assert len(compute(files / "list")) == len(EVENTS)
    with pytest.raises(gamecodec.Error, match="different types"):
        compute([files / "events", files / "numbers"])
    with pytest.raises(FileNotFoundError):
        compute(files / "missing-*")
