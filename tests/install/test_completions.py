"""The completions, typed into real shells on a terminal."""

import os
import pty
import re
import select
import subprocess

import pytest

from serving import PATIENCE

SHELLS = {
    "bash": (["bash", "--norc"], "source $SHARE/bash-completion/completions/platen"),
    "bash-completion": (["bash", "--norc"], "source /usr/share/bash-completion/bash_completion"),
    "zsh": (["zsh", "-f"], "fpath+=$SHARE/zsh/site-functions; autoload compinit; compinit -uD"),
    "fish": (["fish", "--private"], "set -g fish_autosuggestion_enabled 0"),
}

# What is typed before Tab, and the last words that the program then gets.
CASES = [
    ("rend", "render"),
    ("render --stri", "--strict"),
    ("render -f pb", "pbm"),
    ("render --format=pb", "--format=pbm"),
    ("render -p tm-t8", "tm-t88v"),
    ("render -p till", "till.ini"),
    ("render --input base", "base64"),
    ("render --set paper.wid", "paper.width="),
    ("render -p default my", "my job.bin"),
    (r"check my\ j", "my job.bin"),
    ("check -- my", "my job.bin"),
    ("lint --disable line-w", "line-wraps"),
    ("serve --out rec", "receipts"),
    ("ctl paper=ou", "paper=out"),
    ("ctl cutter=j", "cutter=jammed"),
    ("ctl fee", "feed"),
    ("profiles imp", "import"),
    ("state rem", "remove"),
]


class Terminal:
    def __init__(self, command, folder, environment):
        self.master, slave = pty.openpty()
        self.process = subprocess.Popen(["setsid", "--ctty", *command], stdin=slave, stdout=slave,
                                        stderr=slave, cwd=folder, env=environment)
        os.close(slave)

    def enter(self, keys):
        """Types a line that runs the stand-in for platen. Returns its last argument."""
        os.write(self.master, keys.encode() + b"\n")
        shown = b""
        while not (found := re.search(rb"<<<(.*?)>>>", shown)):
            assert select.select([self.master], [], [], PATIENCE)[0], shown
            shown += os.read(self.master, 65536)
        return found[1].decode()

    def close(self):
        self.process.kill()
        self.process.wait()
        os.close(self.master)


@pytest.fixture(params=SHELLS)
def terminal(request, installed, tmp_path):
    home, work = tmp_path / "home", tmp_path / "work"
    # With this folder there, fish starts no background job to fill it.
    (home / ".local/share/fish/generated_completions").mkdir(parents=True)
    (home / "platen").write_text('#!/bin/sh\nfor last; do :; done; echo "<<<${last%/}>>>"\n')
    (home / "platen").chmod(0o755)
    (work / "receipts").mkdir(parents=True)
    for name in "my job.bin", "till.ini", "till.bin", "record.bin":
        (work / name).touch()
    share = str(installed.prefix / "share")
    command, setup = SHELLS[request.param]
    terminal = Terminal(command, work, {"HOME": str(home), "PATH": f"{home}:{os.environ['PATH']}",
                                        "TERM": "xterm", "SHARE": share, "XDG_DATA_DIRS": share})
    try:
        assert terminal.enter(f"{setup}; platen ready") == "ready"
        yield terminal
    finally:
        terminal.close()


def test_tab_completes(terminal):
    assert [(typed, terminal.enter(f"platen {typed}\t")) for typed, _ in CASES] == CASES


@pytest.mark.parametrize("terminal", ["bash-completion", "zsh", "fish"], indirect=True)
def test_the_command_of_serve_is_completed_as_one(terminal):
    assert terminal.enter("platen serve -q -- sha256s\t") == "sha256sum"
    assert terminal.enter("platen serve -- platen rend\t") == "render"
