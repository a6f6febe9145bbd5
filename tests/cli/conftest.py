"""Fixtures for the tests of `platen check` and `platen review`."""

import shutil
import sys

import pytest

from golden_jobs import SALE

SEND = """
import os, socket, sys
for job in sys.argv[1:]:
    with socket.create_connection((os.environ["PLATEN_HOST"], os.environ["PLATEN_PORT"])) as line:
        line.sendall(bytes.fromhex(job))
        line.shutdown(socket.SHUT_WR)
        line.recv(1)
"""


@pytest.fixture(autouse=True)
def outside_actions(monkeypatch):
    monkeypatch.delenv("GITHUB_ACTIONS", raising=False)


@pytest.fixture
def put(tmp_path):
    def write(name, content=SALE):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path
    return write


@pytest.fixture
def check(platen):
    def run(*arguments, **options):
        done = platen("check", *arguments, **options)
        return (done.stdout + done.stderr).decode()
    return run


@pytest.fixture
def golden(put, check, tmp_path):
    put("r.bin")
    check(".", "--update")
    return tmp_path / "r.png"


@pytest.fixture
def catch(platen, tmp_path):
    def run(*jobs, options=()):
        shutil.rmtree(tmp_path / "caught", ignore_errors=True)
        platen("serve", "--out", "caught", *options, "--", sys.executable, "-c", SEND,
               *(job.hex() for job in jobs))
    return run
