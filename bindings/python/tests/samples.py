"""The values that `peer/src/main.rs` has, as Python sees them."""

from datetime import UTC, date, datetime, time, timedelta, timezone
from decimal import Decimal
from uuid import UUID

EMPTY = {
    "id": 0,
    "health": 0,
    "is_alive": False,
    "score": float("-inf"),
    "initial": "a",
    "name": "",
    "method": "GET",
    "team": "Red",
    "action": "Wait",
    "home": None,
    "answer": None,
    "nothing": None,
    "pair": (0, ""),
    "corner": None,
    "tags": [],
    "counts": {},
    "cells": {},
    "payload": b"",
    "digest": None,
    "huge": 0,
    "large": 0,
    "tree": {"label": 0, "children": []},
}
FULL = {
    "id": 2**64 - 1,
    "health": 100,
    "is_alive": True,
    "score": 0.1,
    "initial": "🎲",
    "name": "Zoë",
    "method": "POST",
    "team": "Blue",
    "action": {"Move": {"to": {"x": 4, "y": -0.25}}},
    "home": {"x": -3, "y": 1.5},
    "answer": 42,
    "nothing": None,
    "pair": (-128, "b"),
    "corner": [-(2**31), 2],
    "tags": ["x", "y"],
    "counts": {"a": 1, "b": 2**32 - 1},
    "cells": {(1, 2): "Blue"},
    "payload": b"\x00\xff",
    "digest": b"abc",
    "huge": 2**128 - 1,
    "large": -(10**20),
    "tree": {"label": 1, "children": [{"label": 2, "children": []}]},
}
EVENTS = [
    FULL,
    EMPTY,
    EMPTY | {"action": {"Say": "hi"}, "answer": {"Some": None}},
    EMPTY | {"action": {"Swap": (9, True)}},
]

# To the microsecond.
MEANT = {
    "day": date(1969, 7, 20),
    "clock": time(20, 17, 40, 1),
    "local": datetime(1969, 12, 31, 23, 59, 59, 500_000),
    "zoned": datetime(2024, 2, 29, 12, tzinfo=timezone(timedelta(hours=5, minutes=30))),
    "at": datetime(2023, 11, 14, 22, 13, 20, 123_456, UTC),
    "took": timedelta(seconds=90.5),
    "ahead": timedelta(microseconds=-2),
    "price": Decimal("-12.50"),
    "id": UUID("01234567-89ab-cdef-0123-456789abcdef"),
    "ip": "2001:db8::1",
    "peer": "192.0.2.1:80",
    "buttons": "JUMP | FIRE",
    "natural": 3**100,
}
