"""platen show on a pseudo-terminal, decoded as a terminal would."""

import base64
import random
import re

import pytest

from pixels import on_terminal, pbm_dots, png_dots

QUADRANTS = " ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█"
KITTY_REPLY = b"\x1b_Gi=7;OK\x1b\\\x1b[?62;c"


def put_job(platen, data):
    (platen.folder / "a.bin").write_bytes(data)
    return pbm_dots(platen.render(data, "pbm"))


def with_margins(dots):
    blank = ["0" * 600] * 12
    return blank + [row.center(600, "0") for row in dots] + blank


def kitty_dots(written):
    rows, payload = [], b""
    for keys, chunk in re.findall(rb"\x1b_G([^;]*m=\d);([^\x1b]*)\x1b\\", written):
        assert len(chunk) <= 4096 and keys.startswith(b"a=T,f=100") == (payload == b"")
        payload += chunk
        if keys.endswith(b"m=0"):
            rows += png_dots(base64.b64decode(payload, validate=True))
            payload = b""
    return rows


def sixel_picture(width, height, body):
    rows = [["?"] * width for _ in range(height)]
    x = y = 0
    for colour, count, sign in re.findall(r"#(\d)(?:;[\d;]+)?|(?:!(\d+))?([-$?-~])", body):
        if colour:
            pen = colour
        elif sign in "-$":
            x, y = 0, y + 6 * (sign == "-")
        else:
            run = int(count or 1)
            for bit in range(6):
                if (ord(sign) - 63) >> bit & 1:
                    rows[y + bit][x:x + run] = pen * run
            x += run
    return ["".join(row) for row in rows]


def sixel_dots(written):
    pictures = re.findall(r'\x1bP[\d;]*q"1;1;(\d+);(\d+)(.*?)\x1b\\', written.decode())
    assert all(int(height) <= 1000 for _, height, _ in pictures)
    return [row for width, height, body in pictures
            for row in sixel_picture(int(width), int(height), body)]


def test_kitty_gets_every_dot(platen):
    noise = random.Random(1).randbytes(72 * 100).replace(b"\x10", b"1")
    dots = put_job(platen, b"\x1dv0\x00\x48\x00\x64\x00" + noise + b"line\n" * 140)
    assert kitty_dots(on_terminal(platen, "show", "a.bin", "-g", "kitty")) == with_margins(dots)


def test_sixel_gets_every_dot(platen):
    dots = put_job(platen, b"Tea\x1b$\x10\x022.50\n" * 35)
    written = on_terminal(platen, "show", "a.bin", "-g", "sixel", size=(24, 80, 800, 408))
    assert sixel_dots(written) == with_margins(dots)


def test_pictures_fit_a_narrow_window(platen):
    put_job(platen, b"A\n")
    size = (24, 40, 400, 480)
    assert b"c=40," in on_terminal(platen, "show", "a.bin", "-g", "kitty", size=size)
    rows = sixel_dots(on_terminal(platen, "show", "a.bin", "-g", "sixel", size=size))
    assert (len(rows[0]), len(rows)) == (300, 27) and "1" in "".join(rows)


@pytest.mark.parametrize("reply, sign", [
    (KITTY_REPLY, b"\x1b_Ga=T"),
    (b"\x1b[?62;4;22c", b"\x1bP"),
    (b"\x1b[?4;42;14c", b"\x1b[48;5;"),
    (b"", b"\x1b[48;5;"),
])
def test_the_terminal_is_asked(platen, reply, sign):
    put_job(platen, b"A\n")
    written = on_terminal(platen, "show", "a.bin", reply=reply)
    assert sign in written and b"[?" not in written


def test_blocks_are_the_dots_when_there_is_room(platen):
    # Rows come in pairs, as a quadrant is twice as tall as it is wide.
    dots = put_job(platen, b"\x1d!\x01Tea 2.50\n")
    lines = platen("show", "a.bin", "--columns", "500").stdout.decode().splitlines()
    rows = ["".join(str(QUADRANTS.index(cell) >> bit & 1) for cell in line for bit in bits)
            for line in lines for bits in ((0, 1), (2, 3))]
    assert rows == dots[::2]


def test_blocks_fit_the_width_in_black_on_white(platen):
    put_job(platen, b"\x1dv0\x00\x24\x00\x18\x00" + b"\xff" * 36 * 24 + b"\x1dV\x01")
    written = on_terminal(platen, "show", "a.bin", "-g", "blocks", "--set",
                          "cutter.assumed_distance=0", size=(24, 48, 0, 0))
    assert written == (b"\x1b[48;5;16m" + b" " * 24 + b"\x1b[48;5;231m" + b" " * 24
                       + b"\x1b[0m\n[partial cut]\n")


def test_a_bad_file_does_not_stop_the_others(platen):
    put_job(platen, b"A\nunfed")
    done = platen("show", "missing.bin", "a.bin", status=2)
    assert done.stdout.startswith(b"a.bin:\n") and b"\x1b" not in done.stdout
    assert b"missing.bin" in done.stderr and b"[unprinted-text]" in done.stderr
