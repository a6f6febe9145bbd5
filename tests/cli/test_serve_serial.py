"""--pty; and --serial, on one end of a pseudo-terminal whose other end is the till."""

import fcntl
import os
import pty
import select
import termios

import pytest

from serving import CUT, PAPER_STATUS, PATIENCE, POLL, ask, until

TIOCGEXCL = 0x80045440


def open_port(platen):
    return os.open(platen.folder / "tty", os.O_RDWR | os.O_NOCTTY)


def test_the_serial_port_is_raw_and_each_opening_is_a_connection(serve, platen):
    server = serve("--pty", "tty", "--idle", 3600)
    job = b"\x1dv0\x00\x20\x00\x08\x00" + bytes(range(256))
    for number in (1, 2, 3):
        port = open_port(platen)
        assert ask(port, POLL) == "16"  # And not the reply that the last client left.
        os.write(port, job + PAPER_STATUS)
        os.close(port)
        assert server.part(number, "bin") == job + PAPER_STATUS
    assert server.api("receipts/3")["source"] == "serial"


def test_parity_can_be_asked_for_again_after_each_reply(serve, platen):
    """As by a client that closes the port and opens it again before the server has seen that."""
    serve("--pty", "tty")
    port = open_port(platen)
    settings = termios.tcgetattr(port)
    settings[2] |= termios.PARENB | termios.CLOCAL
    for _ in range(3):
        termios.tcsetattr(port, termios.TCSANOW, settings)
        assert ask(port, POLL) == "16"
    os.close(port)


def test_xoff_and_xon_are_sent_on_request(serve, platen):
    server = serve("--pty", "tty", "--buffer", 64, "--xon-xoff")
    server.set(cover="open")
    port = open_port(platen)
    assert ask(port, b"line\n" * 13) == "13"
    server.set(cover="closed")
    assert ask(port, b"") == "11"
    os.close(port)
    assert server.words(1) == ["line"] * 13


@pytest.mark.parametrize("flags", [0, termios.IXON])
def test_a_full_serial_buffer_sends_the_client_no_stray_byte(serve, platen, flags):
    server = serve("--pty", "tty", "--buffer", 64)
    server.set(cover="open")
    port = open_port(platen)
    termios.tcsetattr(port, termios.TCSANOW, [flags, *termios.tcgetattr(port)[1:]])
    os.write(port, b"line\n" * 13)
    if flags:
        until(lambda: not select.select([], [port], [], 0)[1])
    server.set(cover="closed")
    assert ask(port, PAPER_STATUS) == "00"
    os.close(port)


def test_xon_reaches_a_client_that_is_behind_with_its_replies(serve, platen):
    server = serve("--pty", "tty", "--buffer", 60000, "--xon-xoff", "--idle", 3600)
    server.set(cover="open")
    port = open_port(platen)
    assert ask(port, b"\x1dIC" * 19998 + b"a\n" + CUT) == "13"
    server.set(cover="closed")
    assert server.words(1) == ["a", "[cut]"]
    until(lambda: select.select([port], [], [], 0)[0] and b"\x11" in os.read(port, 65536))
    os.close(port)


def test_a_client_that_leaves_the_port_suspended_does_not_block_the_next(serve, platen):
    server = serve("--pty", "tty", "--idle", 3600)
    port = open_port(platen)
    ask(port, b"first\n" + PAPER_STATUS)
    termios.tcflow(port, termios.TCOOFF)
    os.close(port)
    assert server.words(1) == ["first"]
    port = open_port(platen)
    assert select.select([], [port], [], PATIENCE)[1]
    os.close(port)


def is_exclusive(platen):
    try:
        port = open_port(platen)
    except OSError:
        return True
    flag = fcntl.ioctl(port, TIOCGEXCL, bytes(4))  # The superuser is let in regardless.
    os.close(port)
    return any(flag)


@pytest.mark.parametrize("job", [b"", POLL], ids=["silent", "polling"])
def test_exclusive_mode_does_not_outlast_its_client(serve, platen, job):
    serve("--pty", "tty")
    port = open_port(platen)
    fcntl.ioctl(port, termios.TIOCEXCL)
    ask(port, job, len(job) // len(POLL))
    os.close(port)
    until(lambda: not is_exclusive(platen))


def test_the_link_is_removed_and_never_replaces_a_file(serve, platen):
    link = platen.folder / "tty"
    options = ("serve", "--listen", "127.0.0.1:0", "--http", "off", "--pty", "tty")
    serve("--pty", "tty").kill()
    server = serve("--pty", "tty")
    assert b"exists already" in platen(*options, status=2).stderr
    assert link.exists()
    server.stop()
    assert not link.is_symlink()
    link.write_text("mine")
    assert b"exists already" in platen(*options, status=2).stderr
    assert link.read_text() == "mine"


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
