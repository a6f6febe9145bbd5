"""Arguments, and the parts of a report. docs/formats.md explains the fields."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from typing import Any, TypeVar, Union

# Raw ESC/POS, or any text form of it: a listing, hex, base64, a dump. A str stands for its UTF-8.
Job = Union[bytes, bytearray, memoryview, str]
Profile = Union[str, "os.PathLike[str]"]
Settings = Mapping[str, Union[str, int, bool]]
Pattern = Union[str, "re.Pattern[str]"]
Patterns = Union[Pattern, Iterable[Pattern]]
Areas = Iterable[tuple[int, int, int, int]]

Part = TypeVar("Part")


def from_json(kind: type[Part], members: Mapping[str, Any]) -> Part:
    described: Any = kind
    return kind(**{field.name: members[field.name] for field in fields(described)
                   if field.name in members})


@dataclass(frozen=True)
class Diagnostic:
    code: str
    severity: str
    offset: int
    length: int
    message: str
    cure: str
    repeats: int


@dataclass(frozen=True)
class Command:
    name: str
    offset: int
    length: int
    status: str
    notation: str
    meaning: str
    text: str | None = None


@dataclass(frozen=True)
class Item:
    type: str
    x: int
    y: int
    width: int
    height: int
    offset: int
    length: int
    line: int
    rotation: int
    text: str | None = None
    advance: int | None = None
    style: dict[str, Any] | None = None
    source: str | None = None
    symbology: str | None = None
    data: str | None = None
    data_hex: str | None = None


@dataclass(frozen=True)
class Sheet:
    height: int
    cut: str | None
    items: list[Item]


@dataclass(frozen=True)
class Event:
    type: str
    offset: int
    cut: str | None = None
    pin: int | None = None
    on_ms: int | None = None
    off_ms: int | None = None
    count: int | None = None
