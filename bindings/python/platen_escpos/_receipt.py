"""Whole jobs: render, lint, trace and compare."""

from __future__ import annotations

import itertools
import json
from ctypes import byref, c_bool, c_char_p, c_size_t
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from . import _library as library
from ._library import Handle, PlatenError, Printing
from ._types import (Areas, Command, Diagnostic, Event, Item, Job, Patterns, Profile, Settings,
                     Sheet, from_json)


class Receipt:
    """Paper that has left the printer. It comes from render() or from a printer."""

    def __init__(self, source: Printing | bytes, files: dict[str, bytes]) -> None:
        self._source = source  # A job, or a printer's PNG.
        self._files = files  # Formats that are at hand.
        self._handle = library.read_picture(source) if isinstance(source, bytes) else Handle(
            "receipt", "render_with_memory", *source.arguments(), source.flags)

    def __reduce__(self) -> tuple[Any, ...]:
        return Receipt, (self._source, self._files)

    def __repr__(self) -> str:
        return f"<Receipt {self.profile} {self.width}x{self.height}>"

    def _repr_png_(self) -> bytes:
        return self.png()

    def _write(self, form: str, sheet: int = 0, style: str = "dots", scale: int = 0) -> bytes:
        if style not in library.STYLES:
            raise PlatenError(f"there is no style {style!r}; use 'dots' or 'paper'")
        output = library.Output(sheet, library.STYLES.index(style), scale)
        if form in self._files:
            return self._files[form]
        return library.written("receipt_write", self._handle, form.encode(), byref(output))

    @cached_property
    def report(self) -> dict[str, Any]:
        """What `platen render -f json` writes."""
        return dict(json.loads(self._write("json")))

    @cached_property
    def text(self) -> str:
        """The transcript, one line for each printed line."""
        return self._write("txt").decode()

    @cached_property
    def diagnostics(self) -> list[Diagnostic]:
        """What is wrong with the job, and the cures."""
        return [from_json(Diagnostic, each) for each in self.report["diagnostics"]]

    @cached_property
    def sheets(self) -> list[Sheet]:
        """The paper between cuts, with the place and style of all that is on it."""
        return [Sheet(sheet["height"], sheet["cut"],
                      [from_json(Item, each) for each in sheet["items"]])
                for sheet in self.report["sheets"]]

    @cached_property
    def events(self) -> list[Event]:
        """Cuts, drawer pulses and beeps."""
        return [from_json(Event, each) for each in self.report["events"]]

    @property
    def job(self) -> bytes:
        """The raw bytes, which offsets count in."""
        return self._files["bin"]

    @property
    def replies(self) -> bytes:
        """What the printer sent back."""
        return bytes.fromhex(self.report["replies"])

    @property
    def profile(self) -> str:
        return str(self.report["profile"])

    @property
    def width(self) -> int:
        return int(self.report["width"])

    @property
    def height(self) -> int:
        return sum(sheet.height for sheet in self.sheets)

    @property
    def dpi(self) -> int:
        return int(self.report["dpi"])

    def png(self, *, sheet: int = 0, style: str = "dots", scale: int = 0) -> bytes:
        """`sheet` counts from 1; `style` may be "paper"; `scale` is pixels a dot."""
        return self._write("png", sheet, style, scale)

    def pbm(self, *, sheet: int = 0) -> bytes:
        return self._write("pbm", sheet)

    def pdf(self, *, sheet: int = 0, style: str = "dots") -> bytes:
        return self._write("pdf", sheet, style)

    def svg(self, *, sheet: int = 0, style: str = "dots", scale: int = 0) -> bytes:
        return self._write("svg", sheet, style, scale)


@dataclass(frozen=True)
class Comparison:
    same: bool
    changes: list[str]
    diff: bytes | None = field(repr=False)  # A PNG of the two side by side, if they differ.

    def _repr_png_(self) -> bytes | None:
        return self.diff


def printing_of(job: Job, profile: Profile | None, settings: Settings | None, form: str | None,
                flush: bool, memory: bytes | None) -> Printing:
    pairs = library.settings_of(settings)
    raw = library.decode(job, form, library.profile_of(profile, pairs))
    return Printing(raw, profile, pairs, flush,
                    None if memory is None else library.bytes_of(memory))


def operand_of(value: Receipt | Job, profile: Profile | None, settings: Settings | None,
               form: str | None, flush: bool, memory: bytes | None) -> Printing | bytes:
    """What to compare: a receipt as it was printed, a picture, or a job."""
    if isinstance(value, Receipt):
        return value._source
    content = library.bytes_of(value)
    if form is None and library.picture_kind(content) != library.PICTURE_NONE:
        return content
    return printing_of(content, profile, settings, form, flush, memory)


def render(job: Job, *, profile: Profile = "default", set: Settings | None = None,
           input: str | None = None, flush: bool = False, memory: bytes | None = None) -> Receipt:
    """Prints a job on a fresh printer.

    `profile` is a built-in model or an .ini file, and `set` changes its keys. `input` names the
    job's form, such as "raw". `flush` prints text that has no feed after it. `memory` is stored
    logos: the file memory.nv of a state folder.
    """
    printing = printing_of(job, profile, set, input, flush, memory)
    return Receipt(printing, {"bin": printing.job})


def lint(job: Job, *, profile: Profile = "default", set: Settings | None = None,
         input: str | None = None, flush: bool = False,
         memory: bytes | None = None) -> list[Diagnostic]:
    """What is wrong with a job, and the cures."""
    return render(job, profile=profile, set=set, input=input, flush=flush,
                  memory=memory).diagnostics


def trace(job: Job, *, profile: Profile = "default", set: Settings | None = None,
          input: str | None = None, memory: bytes | None = None) -> list[Command]:
    """The job as the printer reads it, command by command."""
    arguments = printing_of(job, profile, set, input, False, memory).arguments()
    listed = json.loads(library.written("trace_write", *arguments, library.TRACE_JSON))
    return [from_json(Command, each) for each in listed["commands"]]


def compare(before: Receipt | Job, after: Receipt | Job, *, ignore: Patterns = (),
            ignore_code: Patterns = (), ignore_area: Areas = (), profile: Profile | None = None,
            set: Settings | None = None, input: str | None = None, flush: bool = False,
            memory: bytes | None = None) -> Comparison:
    """Compares two receipts, jobs or pictures, as `platen diff` does."""
    sources = [operand_of(each, profile, set, input, flush, memory) for each in (before, after)]
    pictures = [library.read_picture(each) if isinstance(each, bytes) else None for each in sources]
    receipts = [own if isinstance(source, bytes) else
                Handle("receipt", "checker_print", source.checker(), other,
                       *library.sized(source.job))
                for source, own, other in zip(sources, pictures, reversed(pictures))]
    found = Handle("comparison", "compare", *receipts,
                   library.rules_of(ignore, ignore_code, ignore_area))
    if library.function("comparison_same", c_bool)(found):
        return Comparison(True, [], None)
    words = library.appended(lambda buffer: library.function("comparison_explain")(found, buffer))
    return Comparison(False, words.decode().rstrip("\n").split("\n"),
                      library.written("comparison_draw", found))


def profiles() -> list[str]:
    """The names of the built-in models."""
    names = map(library.function("profile_builtin", c_char_p), map(c_size_t, itertools.count()))
    return [name.decode() for name in itertools.takewhile(bool, names)]
