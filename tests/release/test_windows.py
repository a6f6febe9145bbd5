"""What Windows does otherwise, in wine."""

import os
import pty
import subprocess
import tty
from pathlib import Path

import pytest

from serving import CUT, POLL, Server, ask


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
