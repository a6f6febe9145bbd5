"""Jobs and PNG surgery for the tests of `platen check` and `platen diff`."""

import struct
import zlib

from pixels import png_chunks

CENTRE, RIGHT, LEFT = b"\x1ba\1", b"\x1ba\2", b"\x1ba\0"
BOLD, THIN = b"\x1bE\1", b"\x1bE\0"
UNDERLINE, UPSIDE_DOWN = b"\x1b-\1", b"\x1b{\1"
FULL_CUT, PARTIAL_CUT = b"\x1dV\0", b"\x1dV\1"
PULSE = b"\x1bp\0\x19\x32"
SALE = b"\x1b@Shop\nTime 12:00\nTotal 9.50\n\x1dVB\0"


def pictures(folder):
    return sorted(str(path.relative_to(folder)) for path in folder.rglob("*.png"))


def feed(dots):
    return b"\x1bJ" + bytes([dots])


def move_to(dots):
    return b"\x1b$" + struct.pack("<H", dots)


def barcode(data):
    return b"\x1dH\2\x1dw\2\x1dkI" + bytes([len(data) + 2]) + b"{B" + data


def qr(data):
    return b"\x1d(k" + struct.pack("<H", len(data) + 3) + b"1P0" + data + b"\x1d(k\3\0001Q0"


def image(*rows):
    return b"\x1dv0\0" + struct.pack("<HH", 1, len(rows)) + bytes(rows)


def page(content, direction=0):
    return b"\x1bL\x1bT" + bytes([direction]) + content + b"\x0c"


def edit_png(png, kind, change):
    """Passes each chunk of a kind through `change`, which drops it by returning None."""
    edited = png[:8]
    for name, body in png_chunks(png):
        body = change(body) if name == kind else body
        if body is not None:
            edited += struct.pack(">I4s", len(body), name) + body
            edited += struct.pack(">I", zlib.crc32(name + body))
    return edited


def strip_record(png):
    return edit_png(png, b"plAt", lambda body: None)


def flip_last_dot(png):
    def flip(body):
        rows = zlib.decompress(body)
        return zlib.compress(rows[:-1] + bytes([rows[-1] ^ 1]))
    return edit_png(png, b"IDAT", flip)
