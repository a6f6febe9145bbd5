"""`platen review`, with and without a terminal."""

import contextlib
import os
import pty
import select
import signal
import subprocess
import termios

import pytest

from golden_jobs import SALE, pictures

PROMPT = b"[q]uit? "


@pytest.fixture
def pending(put, check, tmp_path):
    """Three changed receipts. Gives their old goldens."""
    for name in "abc":
        put(f"{name}.bin")
    check(".", "--update")
    for name in "abc":
        put(f"{name}.bin", SALE.replace(b"9.50", name.encode() * 4))
    check(".", status=1)
    return (tmp_path / "a.png").read_bytes()


class Terminal:
    def __init__(self, platen):
        self.master, self.slave = pty.openpty()
        self.process = subprocess.Popen([platen.path, "review", ".", "-g", "blocks"],
                                        cwd=platen.folder, stdin=self.slave, stdout=self.slave)

    def read(self, end=PROMPT):
        seen = b""
        while not seen.endswith(end):
            assert select.select([self.master], [], [], 30)[0], seen
            seen += os.read(self.master, 65536)
        return seen.decode()

    def press(self, keys, end=PROMPT):
        while termios.tcgetattr(self.slave)[3] & termios.ICANON:
            select.select([], [], [], 0.005)
        os.write(self.master, keys)
        return self.read(end)

    def close(self):
        self.process.kill()
        self.process.wait()
        os.close(self.master)
        os.close(self.slave)


@pytest.fixture
def terminal(platen, pending):
    with contextlib.closing(Terminal(platen)) as opened:
        yield opened


def test_words_then_pictures_then_one_key(terminal, pending, check, tmp_path):
    first = terminal.read()
    assert first.index("a.png (1 of 3)") < first.index("+ Total aaaa") < first.index("old:")
    assert set(first.split("new:")[1]) & set("▀▄▌▐")
    assert "+ Total aaaa" in terminal.press(b"c") and "cut]" in terminal.press(b"w")
    assert "+ Total bbbb" in terminal.press(b"\x1b[Ax\na")
    terminal.press(b"r")
    assert "1 accepted, 1 rejected, 1 still" in terminal.press(b"s", b"pending\r\n")
    assert terminal.process.wait() == 1
    assert pictures(tmp_path) == ["a.png", "b.png", "c.diff.png", "c.new.png", "c.png"]
    assert (tmp_path / "b.png").read_bytes() == pending
    check("a.bin")


@pytest.mark.parametrize("end", [b"q", b"\3", b"\4", signal.SIGKILL])
def test_an_interrupted_review_loses_nothing(terminal, pending, check, tmp_path, end):
    terminal.read()
    terminal.press(b"a")
    if end == signal.SIGKILL:
        terminal.process.send_signal(end)
    else:
        terminal.press(end, b"2 still pending\r\n")
        assert termios.tcgetattr(terminal.slave)[3] & termios.ECHO
    terminal.process.wait()
    assert len(pictures(tmp_path)) == 7 and (tmp_path / "b.png").read_bytes() == pending
    check("a.bin")


def test_with_no_terminal_it_lists(platen, pending, check, tmp_path):
    said = platen("review", ".", status=1).stdout.decode()
    assert "PENDING b.new.png\n  - Total 9.50\n  + Total bbbb\n" in said and "--accept" in said
    platen("review", "a.bin", "b.diff.png", "--reject")
    platen("review", "c.png", "c.new.png", "--accept")
    assert platen("review", ".").stdout == b"nothing to review\n"
    assert "1 passed, 2 failed" in check(".", status=1)
    assert b"nowhere" in platen("review", "nowhere", status=2).stderr
    platen("review", ".", "--accept", "--reject", status=2)


def test_a_damaged_pending_file_is_named_and_skipped(put, platen, pending, tmp_path):
    put("b.new.png", (tmp_path / "b.new.png").read_bytes()[:-20])
    done = platen("review", ".", "--accept", status=2)
    assert b"skipped b.new.png: " in done.stderr and b"2 accepted, 1 not reviewed" in done.stdout
    assert (tmp_path / "b.png").read_bytes() == pending


def test_accepting_shows_the_findings_and_writes_what_update_would(put, check, platen, tmp_path):
    put("r.bin", b"Tea\nTotal 9.50")
    check(".", status=1)
    assert b"[unprinted-text]" in platen("review", ".", "--accept").stdout
    put("s.bin", b"Tea\n")
    check(".", "--update")
    assert (tmp_path / "r.png").read_bytes() == (tmp_path / "s.png").read_bytes()
