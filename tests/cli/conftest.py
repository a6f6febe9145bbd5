"""Fixtures for the tests of `platen check` and `platen review`."""

import shutil

import pytest

from golden_jobs import SALE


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
def catch(serve, tmp_path):
    def run(*jobs, options=()):
        shutil.rmtree(tmp_path / "caught", ignore_errors=True)
        server = serve("--out", "caught", *options)
        for job in jobs:
            server.send(job)
        assert server.stop() == 0
    return run
