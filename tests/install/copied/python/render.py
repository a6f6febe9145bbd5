"""Renders a job through libplaten, with nothing but the standard library."""

import json
from contextlib import ExitStack
from ctypes import CDLL, Structure, byref, c_char, c_char_p, c_int, c_size_t, c_void_p, string_at
from typing import Any

platen = CDLL("libplaten.so.0")
for function in platen.platen_profile_load, platen.platen_render, platen.platen_receipt_json:
    function.restype = c_void_p


class Error(Structure):
    _fields_ = [("status", c_int), ("message", c_char * 1020)]


def render(job: bytes, model: str = "default") -> Any:
    """Returns what `platen render -f json` would write."""
    error = Error()
    with ExitStack() as cleanup:

        def make(maker: Any, free: Any, *arguments: Any) -> c_void_p:
            pointer = c_void_p(maker(*arguments, byref(error)))
            if not pointer:
                raise RuntimeError(error.message.decode(errors="replace"))
            cleanup.callback(free, pointer)
            return pointer

        profile = make(platen.platen_profile_load, platen.platen_profile_free,
                       c_char_p(model.encode()))
        receipt = make(platen.platen_render, platen.platen_receipt_free,
                       profile, job, c_size_t(len(job)), 0)
        text = make(platen.platen_receipt_json, platen.platen_text_free, receipt)
        return json.loads(string_at(text))


if __name__ == "__main__":
    report = render(b"\x1ba\x01Total\nThank you")
    for item in report["sheets"][0]["items"]:
        print(f"{item['text']} is at x={item['x']}")
    for diagnostic in report["diagnostics"]:
        print(f"{diagnostic['code']}: {diagnostic['message']}")
