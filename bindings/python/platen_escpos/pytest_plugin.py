"""The fixtures platen_printer and receipt_golden, and --update-receipts."""

from __future__ import annotations

import collections
import hashlib
import json
import re
import unicodedata
import uuid
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest

from . import _library as library
from ._printer import Printer, start_printer
from ._receipt import Receipt, operand_of
from ._types import Areas, Job, Patterns, Profile, Settings

MOST_NAME_BYTES = 80
# A test's properties reach the summary from the workers of pytest-xdist too.
WRITTEN = "receipt_golden_written"


class ReceiptWarning(UserWarning):
    """A mistake in a job whose golden is written, or something that a golden does not guard."""


def file_name_of(title: str) -> str:
    """A name that every file system takes. A hash stands for what had to go."""
    plain = unicodedata.normalize("NFC", title).replace("::", "-")
    name = re.sub(r"[^\w\[\]-]+", "", plain).encode()[:MOST_NAME_BYTES].decode(errors="ignore")
    # Parameters may differ in letter case alone, which macOS and Windows do not tell apart.
    parameters = plain.partition("[")[2]
    is_whole = name == plain and parameters == parameters.lower()
    return name if is_whole else f"{name}-{hashlib.sha256(plain.encode()).hexdigest()[:6]}"


def save(path: Path, content: bytes) -> None:
    """Whole or not at all."""
    temporary = path.with_name(f".{uuid.uuid4()}")
    path.parent.mkdir(exist_ok=True)
    try:
        temporary.write_bytes(content)
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)


def paragraph(heading: str, *lines: str) -> str:
    return "\n  ".join([heading, *lines])


class ReceiptGolden:
    """Call it to compare a receipt or a job with the golden that is named after the test."""

    def __init__(self, test: pytest.Item) -> None:
        self._test = test
        self._counts: collections.Counter[str] = collections.Counter()

    def __call__(self, received: Receipt | Job, *, name: str | None = None, strict: bool = False,
                 ignore: Patterns = (), ignore_code: Patterns = (), ignore_area: Areas = (),
                 profile: Profile | None = None, set: Settings | None = None,
                 input: str | None = None, flush: bool = False,
                 memory: bytes | None = None) -> None:
        """`name` tells one test's receipts apart; the default is their order. `strict` fails on
        the job's errors and warnings, and on blank paper. The rest are as for compare()."""
        __tracebackhide__ = True
        if isinstance(received, Receipt) and any((profile, set, input, flush, memory)):
            raise TypeError("the receipt is printed already; give the options of printing to "
                            "render(), or to the marker platen_printer")
        path = self._next_path(name)
        source = operand_of(received, profile, set, input, flush, memory)
        golden = library.sized(path.read_bytes() if path.exists() else None)
        rules = library.rules_of(ignore, ignore_code, ignore_area)
        if isinstance(source, bytes):
            check = library.Handle("check", "check_caught", *golden, *library.sized(source), rules)
        else:
            check = library.Handle("check", "check_job", source.checker(), *golden,
                                   *library.sized(source.job), rules)
        failure = self._judge(check, path, strict)
        if failure is not None:
            raise AssertionError(failure)

    def _next_path(self, name: str | None) -> Path:
        # Not from the node's id, to which pytest-xdist may add a group.
        title = "::".join(node.name for node in self._test.listchain()
                          if isinstance(node, (pytest.Class, pytest.Item)))
        stem = "--".join([self._test.path.stem, file_name_of(title),
                          *([] if name is None else [file_name_of(name)])])
        self._counts[stem.lower()] += 1
        number = self._counts[stem.lower()]
        suffix = ".png" if number == 1 else f"--{number}.png"
        return self._test.path.parent / "__receipts__" / (stem + suffix)

    def _judge(self, check: library.Handle, path: Path, strict: bool) -> str | None:
        """Why it fails."""
        def draw(picture: int) -> bytes:
            return library.appended(lambda png: library.call("check_picture", check, picture, png))

        verdict = json.loads(
            library.appended(lambda text: library.function("check_json")(check, text)))
        outcome, findings, notes = verdict["outcome"], verdict["findings"], verdict["warnings"]
        pending, diff = path.with_suffix(".new.png"), path.with_suffix(".diff.png")
        for leftover in filter(Path.exists, (pending, diff)):
            leftover.unlink()
        if strict and (verdict["blank"] or findings):
            return paragraph("The job has mistakes, and the check is strict:", *findings, *notes)
        if self._test.config.getoption("update_receipts") and (
                outcome != "passed" or verdict["stale"]):
            save(path, draw(library.CHECK_GOLDEN))
            self._test.user_properties.append((WRITTEN, str(path)))
            outcome, notes = "passed", findings + notes
        if outcome == "passed":
            if notes:
                warnings.warn(paragraph(str(path), *notes), ReceiptWarning, stacklevel=3)
            return None
        see = f"see {diff if outcome == 'failed' else pending}"
        try:
            save(pending, draw(library.CHECK_PENDING))
            if outcome == "failed":
                save(diff, draw(library.CHECK_DIFF))
        except (OSError, library.PlatenError) as error:
            see = f"no picture: {error}"
        heading = {"missing": "There is no golden", "failed": "The receipt differs from"}
        return (paragraph(f"{heading.get(outcome, 'Bad golden')} {path}", *verdict["changes"],
                          *notes, *findings, see)
                + "\nIf the new receipt is right, run pytest with --update-receipts.")


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.getgroup("platen").addoption(
        "--update-receipts", action="store_true",
        help="Write the goldens of receipt_golden that are missing or differ.")


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line(
        "markers", "platen_printer(profile, set, printers, args): the options of that fixture")


def pytest_terminal_summary(terminalreporter: Any) -> None:
    written = {value for reports in terminalreporter.stats.values() for report in reports
               for key, value in getattr(report, "user_properties", ()) if key == WRITTEN}
    if written:
        terminalreporter.section("receipt goldens written; look at them")
        for path in sorted(written):
            terminalreporter.line(path)


@pytest.fixture
def platen_printer(request: pytest.FixtureRequest) -> Iterator[Printer]:
    """A network printer of this test's own. The marker of the same name gives its options."""
    options: dict[str, Any] = {}
    for marker in request.node.iter_markers("platen_printer"):
        if marker.args:
            raise TypeError('the marker platen_printer takes keywords, as in profile="tm-t88v"')
        options = {**marker.kwargs, **options}
    with start_printer(**options) as printer:
        yield printer


@pytest.fixture
def receipt_golden(request: pytest.FixtureRequest) -> ReceiptGolden:
    """Compares a receipt or a job with the golden that is named after the test."""
    return ReceiptGolden(request.node)
