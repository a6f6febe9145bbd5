"""RELEASE_TARGETS names the targets that have been built."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
RUNNERS = {"linux-x64": ROOT / "dist/linux-x64/platen",
           "linux-arm64": ROOT / "tests/release/linux-arm64",
           "windows-x64": ROOT / "tests/release/windows-x64"}
BUILT = os.environ.get("RELEASE_TARGETS", "linux-x64").split()


def pytest_generate_tests(metafunc):
    if "target" in metafunc.fixturenames:
        metafunc.parametrize("target", BUILT)


@pytest.fixture
def releases(platen):
    """Each program that can be run here, by its target."""
    found = {}
    for name in [name for name in RUNNERS if name in BUILT]:
        found[name] = type(platen)(platen.folder)
        found[name].path = str(RUNNERS[name])
    return found
