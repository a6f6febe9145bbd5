"""The calls of platen.h, with Python's values."""

from __future__ import annotations

import ctypes
import functools
import os
import re
import sys
from collections.abc import Callable
from ctypes import byref, c_bool, c_char, c_char_p, c_int, c_size_t, c_void_p
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ._types import Areas, Job, Patterns, Profile, Settings

FOLDER = Path(__file__).parent

# The enums of platen.h.
ERROR_CODES = {1: "memory", 3: "file", 4: "limit"}
RENDER_FLUSH = 1
IGNORE_TEXT, IGNORE_CODE, IGNORE_AREA = range(3)
PICTURE_NONE, PICTURE_PBM = range(2)
TRACE_JSON = 1
STYLES = ("dots", "paper")
CHECK_GOLDEN, CHECK_PENDING, CHECK_DIFF = range(3)


class PlatenError(Exception):
    """Bad input or a limit. Mistakes in a job are not errors, but the receipt's diagnostics.

    `code` is "invalid", "limit", "memory", "file", "printer" or "timeout".
    """

    def __init__(self, message: str, code: str = "invalid") -> None:
        super().__init__(message)
        self.code = code


class Error(ctypes.Structure):
    _fields_ = [("status", c_int), ("message", c_char * 1020)]


class Sink(ctypes.Structure):
    _fields_ = [("write", c_void_p), ("context", c_void_p)]


class Output(ctypes.Structure):
    _fields_ = [("sheet", c_size_t), ("style", c_int), ("scale", c_int)]


class Buffer(ctypes.Structure):
    _fields_ = [("data", c_void_p), ("length", c_size_t), ("capacity", c_size_t),
                ("failed", c_bool)]


def program_path() -> str:
    name = "platen.exe" if sys.platform == "win32" else "platen"
    return os.environ.get("PLATEN_PROGRAM") or str(FOLDER / name)


@functools.cache
def library() -> ctypes.CDLL:
    name = {"win32": "platen.dll", "darwin": "libplaten.dylib"}.get(sys.platform, "libplaten.so")
    return ctypes.CDLL(str(FOLDER / name))


@functools.cache
def function(name: str, result: Any = None) -> Any:
    found = library()[f"platen_{name}"]
    found.restype = result
    return found


def call(name: str, *arguments: Any, result: Any = c_bool) -> Any:
    """Calls a function whose last parameter is a PlatenError, and raises that."""
    error = Error()
    value = function(name, result)(*arguments, byref(error))
    if not value:
        raise PlatenError(error.message.decode(errors="replace"),
                          ERROR_CODES.get(error.status, "invalid"))
    return value


class Handle:
    """An object of the library's, which is freed with this. It keeps its arguments alive."""

    def __init__(self, kind: str, maker: str, *arguments: Any) -> None:
        self._as_parameter_ = c_void_p()
        self._free = function(f"{kind}_free")
        self._arguments = arguments
        self._as_parameter_.value = call(maker, *arguments, result=c_void_p)

    def __del__(self) -> None:
        if self._as_parameter_:
            self._free(self._as_parameter_)


def appended(append: Callable[[Any], object]) -> bytes:
    """What a function appends to a PlatenBuffer."""
    buffer = Buffer()
    try:
        append(byref(buffer))
        if buffer.failed:
            raise PlatenError("out of memory", "memory")
        return ctypes.string_at(buffer.data, buffer.length) if buffer.length else b""
    finally:
        function("buffer_free")(byref(buffer))


def written(name: str, *arguments: Any) -> bytes:
    """What a function writes to the PlatenSink that follows these arguments."""
    return appended(lambda buffer: call(name, *arguments, function("buffer_sink", Sink)(buffer)))


def sized(content: bytes | None) -> tuple[bytes | None, c_size_t]:
    return content, c_size_t(len(content or b""))


def string(text: str) -> bytes:
    if "\0" in text:
        raise PlatenError(f"{text!r} holds a NUL; take it out")
    return text.encode(errors="surrogateescape")


def bytes_of(job: Job) -> bytes:
    if not isinstance(job, (bytes, bytearray, memoryview, str)):
        raise TypeError(f"a job is bytes or a str, not {type(job).__name__}")
    return job.encode() if isinstance(job, str) else bytes(job)


def settings_of(settings: Settings | None) -> tuple[tuple[str, str], ...]:
    return tuple((key, str(value).lower() if isinstance(value, bool) else str(value))
                 for key, value in (settings or {}).items())


def picture_kind(content: bytes) -> int:
    return int(function("picture_kind", c_int)(*sized(content)))


def read_picture(content: bytes) -> Handle:
    reader = "picture_read" if picture_kind(content) == PICTURE_PBM else "golden_read"
    return Handle("receipt", reader, *sized(content))


def load_profile(name: str, settings: tuple[tuple[str, str], ...]) -> Handle:
    profile = Handle("profile", "profile_load", string(name))
    for key, value in settings:
        call("profile_set", profile, string(key), string(value))
    return profile


# Loading a profile costs more than printing a receipt. A file may change, so it is not kept.
load_builtin_profile = functools.lru_cache(16)(load_profile)


def profile_of(name: Profile | None, settings: tuple[tuple[str, str], ...] = ()) -> Handle:
    text = "default" if name is None else os.fspath(name)
    is_builtin = function("profile_source", c_void_p)(string(text)) is not None
    return load_builtin_profile(text, settings) if is_builtin else load_profile(text, settings)


def decode(content: Job, form: str | None, profile: Handle) -> bytes:
    """The raw bytes of a job in any form."""
    found = c_void_p()
    call("input_form_find", string(form or "auto"), byref(found))

    def replace(buffer: Any) -> None:
        call("buffer_append", buffer, *sized(bytes_of(content)))
        if function("input_is_epos", c_bool)(buffer, found):
            call("epos_translate", buffer, profile, None)
        else:
            call("input_decode", buffer, found, byref(c_char_p()))

    return appended(replace)


@dataclass(frozen=True)
class Printing:
    """A raw job, and how to print it. With no profile, a golden chooses."""

    job: bytes
    profile: Profile | None
    settings: tuple[tuple[str, str], ...]
    flush: bool
    memory: bytes | None

    @property
    def flags(self) -> int:
        return RENDER_FLUSH if self.flush else 0

    def load_memory(self) -> Handle | None:
        return None if self.memory is None else Handle("memory", "memory_load", *sized(self.memory))

    def arguments(self) -> tuple[Any, ...]:
        """The first of platen_render_with_memory and platen_trace_write."""
        return profile_of(self.profile, self.settings), self.load_memory(), *sized(self.job)

    def checker(self) -> Handle:
        profile = None if self.profile is None else profile_of(self.profile)
        checker = Handle("checker", "checker_new", profile, self.load_memory(), self.flags)
        for key, value in self.settings:
            call("checker_set", checker, string(key), string(value))
        return checker


def expressions_of(patterns: Patterns) -> list[str]:
    """In PCRE2's spelling."""
    letters = {"i": re.IGNORECASE, "s": re.DOTALL, "x": re.VERBOSE}
    return [pattern if isinstance(pattern, str) else
            "".join(f"(?{letter})" for letter, flag in letters.items() if pattern.flags & flag)
            + pattern.pattern
            for pattern in ([patterns] if isinstance(patterns, (str, re.Pattern)) else patterns)]


def rules_of(text: Patterns, codes: Patterns, areas: Areas) -> Handle:
    rules = Handle("ignore", "ignore_new", None)
    for target, patterns in ((IGNORE_TEXT, expressions_of(text)),
                             (IGNORE_CODE, expressions_of(codes)),
                             (IGNORE_AREA, [",".join(map(str, area)) for area in areas])):
        for pattern in patterns:
            call("ignore_add", rules, target, string(pattern))
    return rules
