"""--serial, on one end of a pseudo-terminal. The other end is the till."""

import os
import pty
import termios

import pytest

from serving import CUT, POLL, ask


def plug_in(link):
    till, port = pty.openpty()
    link.unlink(missing_ok=True)
    link.symlink_to(os.ttyname(port))
    return till, port


def test_a_port_takes_every_byte_and_answers(serve, tmp_path):
    till, port = plug_in(tmp_path / "port")
    server = serve("--serial", "port", "--baud", 115200)
    assert termios.tcgetattr(port)[4] == termios.B115200
    job = b"\x1dv0\x00\x01\x00\x00\x01" + bytes(range(255, -1, -1)) + b"Tea\n" + CUT
    assert ask(till, job + POLL) == "16"
    assert server.part(1, "bin").startswith(job)


def test_a_port_that_was_unplugged_is_opened_again(serve, tmp_path):
    ends = plug_in(tmp_path / "port")
    server = serve("--serial", "port")
    for end in ends:
        os.close(end)
    server.await_log("port has gone")
    till, _ = plug_in(tmp_path / "port")
    server.await_log("port is back")
    assert ask(till, POLL) == "16"


@pytest.mark.parametrize("options, words", [
    (["missing"], b"missing: cannot open it"), (["/dev/null"], b"not a serial port"),
    (["port", "--baud", 1234], b"cannot run at 1234 baud")])
def test_a_wrong_port_is_named(platen, options, words):
    plug_in(platen.folder / "port")
    assert words in platen("serve", "--listen", ":0", "--http", "off", "--serial", *options,
                           status=2).stderr
