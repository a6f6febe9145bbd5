"""Reads pictures and runs on a terminal, with none of Platen's own code."""

import fcntl
import os
import pty
import select
import struct
import subprocess
import termios
import zlib


def png_chunks(data):
    assert data[:8] == b"\x89PNG\r\n\x1a\n"
    at = 8
    while at < len(data):
        length, = struct.unpack_from(">I", data, at)
        body = data[at + 4:at + 8 + length]
        assert struct.unpack_from(">I", data, at + 8 + length) == (zlib.crc32(body),)
        yield body[:4], body[4:]
        at += 12 + length


def png_size(data):
    return struct.unpack_from(">II", data, 16)


def png_rows(data):
    """Each row's bytes. Only the filters None and Up are known."""
    plain = zlib.decompress(b"".join(body for kind, body in png_chunks(data) if kind == b"IDAT"))
    stride, spare = divmod(len(plain), png_size(data)[1])
    assert spare == 0
    rows = []
    for at in range(0, len(plain), stride):
        row = plain[at + 1:at + stride]
        assert plain[at] in (0, 2)
        if plain[at] == 2 and rows:
            row = bytes((a + b) & 255 for a, b in zip(row, rows[-1])) if any(row) else rows[-1]
        rows.append(row)
    return rows


def as_dots(row, width):
    return format(int.from_bytes(row, "big"), f"0{8 * len(row)}b")[:width]


def png_dots(data):
    """A one-bit grey PNG as strings in which 1 is ink."""
    assert data[24:26] == b"\x01\x00"
    swap = str.maketrans("01", "10")
    return [as_dots(row, png_size(data)[0]).translate(swap) for row in png_rows(data)]


def pbm_dots(data):
    magic, size, body = data.split(b"\n", 2)
    width, height = map(int, size.split())
    stride = (width + 7) // 8
    assert magic == b"P4" and len(body) == stride * height
    return [as_dots(body[at:at + stride], width) for at in range(0, len(body), stride)]


def on_terminal(platen, *arguments, status=0, reply=b"", size=(24, 80, 0, 0), **variables):
    """Returns all that was written. `reply` answers the query for device attributes."""
    master, slave = pty.openpty()
    fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("4H", *size))
    modes = termios.tcgetattr(master)
    environment = {name: value for name, value in os.environ.items()
                   if name not in ("NO_COLOR", "TMUX", "STY")} | {"TERM": "xterm"} | variables
    with subprocess.Popen([platen.path, *arguments], cwd=platen.folder, env=environment,
                          stdin=subprocess.DEVNULL, stdout=slave, stderr=slave) as process:
        written = b""
        while process.poll() is None or select.select([master], [], [], 0.05)[0]:
            if select.select([master], [], [], 0.01)[0]:
                written += os.read(master, 1 << 16)
            if reply and b"\x1b[c" in written:
                os.write(master, reply)
                reply = b""
    assert process.returncode == status, written[-500:]
    assert termios.tcgetattr(master) == modes
    os.close(master)
    os.close(slave)
    return written.replace(b"\r\n", b"\n")
