"""Times, decimals and the like as objects of Python's own classes.

The native half calls these by name. A parser gives `None` for a value that its class cannot hold.
"""

import json
import math
import re
from collections.abc import Mapping
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from ipaddress import IPv4Address, IPv6Address
from typing import Any, SupportsIndex
from uuid import UUID
from zoneinfo import ZoneInfo

_NANOSECONDS = re.compile(r"\.\d{6}(\d+)")


class _KeepsAttributes:
    """Python's times stop at microseconds. Its subclasses keep the rest, under the names that pandas uses."""

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[Any, ...]:
        return (*super().__reduce_ex__(protocol)[:2], self.__dict__)


class NanoTime(_KeepsAttributes, time):
    nanosecond: int = 0


class NanoDatetime(_KeepsAttributes, datetime):
    nanosecond: int = 0


class NanoTimedelta(_KeepsAttributes, timedelta):
    nanoseconds: int = 0


def _nanosecond(text: str) -> int:
    found = _NANOSECONDS.search(text)
    return int(found[1].ljust(3, "0")) if found else 0


def parse_date(text: str) -> date | None:
    try:
        return date.fromisoformat(text)
    except ValueError:
        return None


def parse_time(text: str) -> time | None:
    nanosecond = _nanosecond(text)
    try:
        value = (NanoTime if nanosecond else time).fromisoformat(text)
    except ValueError:
        return None
    if isinstance(value, NanoTime):
        value.nanosecond = nanosecond
    return value


def parse_datetime(text: str) -> datetime | None:
    text, _, zone = text.removesuffix("]").partition("[")
    nanosecond = _nanosecond(text)
    try:
        value = (NanoDatetime if nanosecond else datetime).fromisoformat(text)
        if zone and zone[0] not in "+-":
            value = value.astimezone(ZoneInfo(zone))
    except (ValueError, OverflowError, KeyError, OSError):
        return None
    if isinstance(value, NanoDatetime):
        value.nanosecond = nanosecond
    return value


def parse_timedelta(nanoseconds: int) -> timedelta | None:
    microseconds, rest = divmod(nanoseconds, 1000)
    try:
        value = (NanoTimedelta if rest else timedelta)(microseconds=microseconds)
    except OverflowError:
        return None
    if isinstance(value, NanoTimedelta):
        value.nanoseconds = rest
    return value


def parse_natural(digits: bytes) -> int:
    return int.from_bytes(digits, "little")


def spellings(value: object) -> list[str]:
    """The texts that may stand for `value`, of which its type takes at most one."""
    if isinstance(value, datetime | time):
        if value.isoformat() == "NaT":  # pandas' missing time is a datetime.
            return []
        whole, _, rest = value.isoformat(timespec="microseconds").partition(".")
        offset = rest[6:]
        text = f"{whole}.{rest[:6]}{getattr(value, 'nanosecond', 0):03}{offset}"
        return [f"{text}[{getattr(value.tzinfo, 'key', None) or offset}]", text] if offset else [text]
    if isinstance(value, timedelta):
        nanoseconds = value // timedelta(microseconds=1) * 1000 + getattr(value, "nanoseconds", 0)
        seconds, fraction = divmod(abs(nanoseconds), 10**9)
        return [f"{'-' if nanoseconds < 0 else ''}PT{seconds}.{fraction:09}S"]
    if isinstance(value, Decimal):
        return [f"{value:f}"]
    return [str(value)] if isinstance(value, date | UUID | IPv4Address | IPv6Address) else []


def parse_any(text: bytes) -> object:
    """A `serde_any` value, from its JSON."""

    def unescaped(members: dict[str, object]) -> object:
        name = members.get("$float") if len(members) == 1 else None
        return float(name) if name in ("NaN", "Infinity", "-Infinity") and isinstance(name, str) else members

    return json.loads(text, object_hook=unescaped)


def spell_any(value: object) -> str:
    """The inverse of `parse_any`."""

    def escaped(part: object) -> object:
        if isinstance(part, float) and not math.isfinite(part):
            return {"$float": json.dumps(part)}
        if isinstance(part, Mapping):
            if all(isinstance(key, str) for key in part):
                return {key: escaped(content) for key, content in part.items()}
            return {"$map": escaped(list(part.items()))}
        return list(map(escaped, part)) if isinstance(part, list | tuple | set | frozenset | bytes) else part

    return json.dumps(escaped(value))
