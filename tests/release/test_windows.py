"""What Windows does otherwise, in wine."""

import os
import pty
import re
import select
import signal
import socket
import subprocess
import tty
from pathlib import Path

import pytest

from serving import CUT, POLL, Server, ask, reset


@pytest.fixture
def windows(releases):
    if "windows-x64" not in releases:
        pytest.skip("windows-x64 is not built")
    return releases["windows-x64"]


def test_paths_are_unicode_and_wildcards_are_expanded(windows):
    folder = windows.folder / "чеки 収"
    folder.mkdir()
    for name in ("é.bin", "領収書.bin", ".hidden.bin", "other.txt"):
        (folder / name).write_bytes(b"Tea\n")
    windows("render", "чеки 収\\*.bin", "-f", "txt", "-o", "出\\力\\")
    assert sorted(os.listdir(windows.folder / "出/力")) == ["é.txt", "領収書.txt"]
    assert "無*.bin".encode() in windows("render", "無*.bin", "-o", "r.png", status=2).stderr


def test_standard_streams_carry_every_byte(windows):
    job = b"\x1b@" + bytes(range(256)) + b"\r\n\x1a\n"
    assert windows.render(job, "bin", "--input", "raw") == job


def test_a_config_and_its_profile_are_found_through_backslashes(windows):
    (windows.folder / "a/b").mkdir(parents=True)
    (windows.folder / "a/platen.ini").write_text("[check]\nprofile = b\\narrow.ini\n")
    (windows.folder / "a/b/narrow.ini").write_text("[paper]\nwidth = 200\n")
    (windows.folder / "a/b/job.bin").write_bytes(b"Tea\n")
    windows("check", "--update", "a\\b\\job.bin")
    assert (windows.folder / "a/b/job.png").read_bytes()[16:20] == (200).to_bytes(4, "big")


def test_a_command_may_be_a_batch_file(windows):
    (windows.folder / "till").write_text("#!/bin/sh\n")
    (windows.folder / "till.cmd").write_text("@echo %PLATEN_HOST% %1\r\n@exit /b 7\r\n")
    done = windows("serve", "--", "till", "a & b", status=7)
    assert done.stdout.split() == b'127.0.0.1 "a & b"'.split()
    windows("serve", "--", "no-such-till", status=127)


def test_a_command_gets_its_arguments_as_they_are(windows):
    program = Path(windows.path).parents[2] / "dist/windows-x64/platen.exe"
    windows("serve", "--token", "secret", "--", program, "ctl", "paper=out")
    word = 'é "b\\" c\\'
    assert f"'{word}'".encode() in windows("serve", "--", program, word, status=2).stderr


def test_a_pty_is_refused_with_the_way_to_do_it(windows):
    said = windows("serve", "--listen", ":0", "--http", "off", "--pty", "x", status=2).stderr
    assert b"virtual COM pair" in said and b"--serial" in said


def test_review_takes_single_keys_from_a_console(windows):
    for words, options, status in ((b"Tea\n", ["--update"], 0), (b"Rum\n", [], 1)):
        for name in "abc":
            (windows.folder / f"{name}.bin").write_bytes(words)
        windows("check", ".", *options, status=status)
    keyboard, console = pty.openpty()
    review = subprocess.Popen([windows.path, "review", ".", "-g", "blocks"], cwd=windows.folder,
                              stdin=console, stdout=console)
    try:
        for keys in (b"xa", b"r", b"q"):
            seen = b""
            # wine draws the console's cells anew, with escapes of its own.
            while not re.sub(rb"\x1b\[[0-9;?]*[A-Za-z]|\s", b"", seen).endswith(b"[q]uit?"):
                assert select.select([keyboard], [], [], 30)[0], seen
                seen += os.read(keyboard, 65536)
            os.write(keyboard, keys)
        assert review.wait(30) == 1
    finally:
        review.kill()
        os.close(keyboard)
        os.close(console)
    assert [path.name for path in windows.folder.glob("*.new.png")] == ["c.new.png"]
    assert b"1 passed, 2 failed" in windows("check", ".", status=1).stdout


def test_a_port_in_use_is_named_as_the_cause(windows):
    with socket.create_server(("127.0.0.1", 0)) as other:
        address = "%s:%d" % other.getsockname()
        assert b"Address already in use" in windows("serve", "--listen", address, status=2).stderr


def test_a_connection_that_is_reset_at_once_is_told_of_and_holds_up_nobody(windows):
    server = Server(windows.path, stdout=subprocess.DEVNULL)
    try:
        server.process.send_signal(signal.SIGSTOP)
        reset(server.connect())
        server.process.send_signal(signal.SIGCONT)
        server.await_log("reset its connection at once")
        server.send(b"Tea\n")
        assert server.words(1) == ["Tea"] and "trying again" not in server.log
    finally:
        server.kill()


def test_a_com_port_takes_jobs_and_answers(windows):
    till, port = pty.openpty()
    tty.setraw(port)
    link = Path(os.environ["WINEPREFIX"]) / "dosdevices/com77"
    link.unlink(missing_ok=True)
    link.symlink_to(os.ttyname(port))
    server = Server(windows.path, "--serial", "COM77", "--baud", 115200, stdout=subprocess.DEVNULL)
    try:
        assert ask(till, b"Tea\n" + CUT + POLL) == "16"
        assert server.words(1)[0] == "Tea"
    finally:
        server.kill()
        link.unlink()
