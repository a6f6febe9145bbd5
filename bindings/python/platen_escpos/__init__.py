"""A software ESC/POS receipt printer: previews, receipt tests and a network printer."""

from ._library import PlatenError
from ._printer import Printer, start_printer
from ._receipt import Comparison, Receipt, compare, lint, profiles, render, trace
from ._types import Command, Diagnostic, Event, Item, Job, Sheet

__all__ = ["Command", "Comparison", "Diagnostic", "Event", "Item", "Job", "PlatenError", "Printer",
           "Receipt", "Sheet", "compare", "lint", "profiles", "render", "start_printer", "trace"]
