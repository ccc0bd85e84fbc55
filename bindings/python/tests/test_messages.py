import json
import pickle
import random
import re
from datetime import UTC, date, datetime
from decimal import Decimal
from ipaddress import ip_address

import gamecodec
import numpy as np
import pandas as pd
import pytest
from samples import EMPTY, EVENTS, FULL, MEANT


def test_a_rust_message_decodes_and_is_made_again_bit_for_bit(files, described):
    message, event = (files / "event.message").read_bytes(), described("event")
    for buffer in [message, bytearray(message), memoryview(message)]:
        assert event.decode(buffer) == FULL
    assert event.encode(FULL) == message


@pytest.mark.parametrize("index", range(len(EVENTS)))
def test_a_python_message_decodes_in_rust(peer, described, index):
    assert int(peer("find", "event", stdin=described("event").encode(EVENTS[index]))) == index


def test_times_reach_rust_to_the_nanosecond(peer, files, described):
    exact = {
        "clock": "20:17:40.000001002",
        "at": pd.Timestamp(1_700_000_000_123_456_789, tz="Asia/Tokyo"),
        "ahead": pd.Timedelta(-1001),
        "ip": ip_address("2001:db8::1"),
        "buttons": 5,
    }
    values = [MEANT | exact, *gamecodec.read(files / "meant"), *gamecodec.read(files / "extreme")]
    found = [int(peer("find", "meant", stdin=described("meant").encode(value))) for value in values]
    assert found == [0, 0, 1]


def test_other_containers_and_numbers_are_taken(described):
    event = described("event")
    changes = {
        "id": np.uint64(2**64 - 1),
        "is_alive": np.True_,
        "pair": [-128, "b"],
        "corner": np.array([-(2**31), 2]),
        "tags": ("y", "x"),
        "counts": [("b", 2**32 - 1), ("a", 1)],
        "payload": bytearray(b"\x00\xff"),
    }
    assert event.encode(FULL | changes) == event.encode(FULL)
    assert event.encode({key: value for key, value in EMPTY.items() if key != "home"}) == event.encode(EMPTY)


@pytest.mark.parametrize(
    ("changes", "error", "message"),
    [
        ({"health": 140}, gamecodec.Error, "Event.health: 140 is outside 0..=100"),
        ({"id": -1}, gamecodec.Error, "Event.id: -1 is outside"),
        ({"id": 2**64}, gamecodec.Error, "Event.id: 18446744073709551616 is outside"),
        ({"huge": 2**128}, gamecodec.Error, "Event.huge: the number is out of"),
        ({"health": 1.0}, TypeError, "Event.health: expected an int, found float"),
        ({"name": None}, TypeError, "Event.name: expected a str, found NoneType"),
        ({"name": "\ud800"}, gamecodec.Error, "Event.name: "),
        ({"initial": "ab"}, gamecodec.Error, "Event.initial: "),
        ({"method": "PUT"}, gamecodec.Error, "Event.method: "),
        ({"team": "Green"}, gamecodec.Error, 'Event.team: there is no variant "Green"'),
        ({"action": "Say"}, gamecodec.Error, "Event.action.Say: the variant lacks its content"),
        ({"home": {"x": 1}}, gamecodec.Error, "Event.home.y: the field is missing"),
        ({"home": {"x": 1, "y": 1e39}}, gamecodec.Error, "Event.home.y: the number is out of"),
        ({"helth": 1}, gamecodec.Error, "Event: there is no field 'helth'"),
        ({"pair": (1,)}, gamecodec.Error, "Event.pair: expected 2 items, found 1"),
        ({"corner": [1, 2, 3]}, gamecodec.Error, "Event.corner: expected 2 items, found 3"),
        ({"digest": b"ab"}, gamecodec.Error, "Event.digest: expected 3 elements, found 2"),
        ({"tags": "xy"}, TypeError, "Event.tags: expected a list, found str"),
        ({"tags": ["x", 1]}, TypeError, "Event.tags[1]: expected a str"),
        ({"payload": "xy"}, TypeError, "Event.payload: expected bytes"),
    ],
)
def test_a_bad_value_is_reported_with_its_field(described, changes, error, message):
    with pytest.raises(error, match=re.escape(message)):
        described("event").encode(FULL | changes)


@pytest.mark.parametrize(
    "changes",
    [
        {"at": datetime(2024, 1, 1)},
        {"local": datetime(2024, 1, 1, tzinfo=UTC)},
        {"local": date(2024, 1, 1)},
        {"day": datetime(2024, 1, 1, 12)},
        {"took": -MEANT["took"]},
        {"price": Decimal("NaN")},
        {"price": 0.1},
        {"natural": -1},
    ],
)
def test_nothing_is_guessed(described, changes):
    with pytest.raises((gamecodec.Error, TypeError), match=f"Meant.{next(iter(changes))}: "):
        described("meant").encode(MEANT | changes)


def test_a_datetime_of_the_wrong_kind_says_which_is_needed(described):
    with pytest.raises(gamecodec.Error, match="expected a datetime with a `tzinfo`, found a naive one"):
        described("meant").encode(MEANT | {"at": datetime(2024, 1, 1)})
    with pytest.raises(gamecodec.Error, match="expected a datetime with no `tzinfo`"):
        described("meant").encode(MEANT | {"local": MEANT["at"]})


def test_a_serde_any_field_is_plain_objects():
    root = {"type": "list", "of": {"type": "option", "of": {"type": "any"}}}
    description = gamecodec.Description.from_json(json.dumps({"gamecodec_description": 1, "root": root}))
    values = [{"a": [2**100, -1.0, None, "NaN", float("inf")]}, None, {"Some": None}]
    assert description.decode(description.encode(values)) == values
    assert description.decode(description.encode([{(1, 2): b"a"}])) == [{"$map": [[[1, 2], [97]]]}]
    with pytest.raises(TypeError, match=r"value\[0\]: "):
        description.encode([object()])
    with pytest.raises(gamecodec.Error, match="is this the description that it was written with"):
        description.decode(description.encode([]) + b"x")


def test_pandas_missing_time_is_named(described):
    with pytest.raises(TypeError, match=re.escape("Meant.at: expected a datetime, found NaTType")):
        described("meant").encode(MEANT | {"at": pd.NaT})


def test_deep_values_pass_and_a_cycle_is_an_error(described):
    tree, deep = described("tree"), {"label": 0, "children": []}
    for _ in range(200):
        deep = {"label": 1, "children": [deep]}
    assert tree.decode(tree.encode(deep)) == deep
    deep["children"].append(deep)
    with pytest.raises(gamecodec.Error, match="nested too deep"):
        tree.encode(deep)


def test_a_bad_message_is_an_error(files, described):
    message, event = (files / "event.message").read_bytes(), described("event")
    with pytest.raises(gamecodec.TruncatedError):
        event.decode(message[:-1])
    with pytest.raises(gamecodec.Error):
        event.decode(message + b"\x01")


@pytest.mark.parametrize(("name", "sample"), [("event", FULL), ("meant", MEANT)])
def test_whatever_decodes_encodes_to_the_same_bits(described, name, sample):
    description, rng, decoded = described(name), random.Random(1), 0
    for _ in range(1000):
        message = bytearray(description.encode(sample))
        message[rng.randrange(len(message))] ^= 1 << rng.randrange(8)
        try:
            value = description.decode(message)
        except gamecodec.Error:
            continue
        assert description.encode(value) == message, value
        decoded += 1
    assert decoded > 300


def test_a_description_is_text_and_can_be_pickled(files, described):
    event = pickle.loads(pickle.dumps(described("event")))
    assert event.to_json() == (files / "event.json").read_text("utf-8")
    assert event.fingerprint == gamecodec.read(files / "events").description.fingerprint
    assert event.fingerprint != described("meant").fingerprint
    checked = {"gamecodec_description": 1, "root": {"type": "u8", "validated": True}}
    assert gamecodec.Description.from_json(json.dumps(checked)).is_validated and not event.is_validated
    with pytest.raises(gamecodec.Error):
        gamecodec.Description.from_json("{}")
