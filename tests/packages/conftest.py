"""The packages as users get them. ./dev test packages fills dist/ first."""

import shutil
import sys
import tempfile
from pathlib import Path

import pytest

from using import DIST, ROOT, Project

collect_ignore = ["project"]


@pytest.fixture(scope="session")
def npm_project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("npm")
    for name in "package.json", "package-lock.json", ".npmrc":
        shutil.copy(ROOT / "tests/packages/project" / name, folder)
    project = Project(folder, folder / "node_modules/.bin")
    project.run("npm ci --prefer-offline")
    # Offline, so that nothing of these names can come from a registry.
    project.run(f"npm install --offline {DIST}/npm/platen-[0-9]*.tgz "
                f"{DIST}/npm/platen-linux-x64-*.tgz")
    return folder


@pytest.fixture
def npm(npm_project):
    project = Project(Path(tempfile.mkdtemp(dir=npm_project)), npm_project / "node_modules/.bin")
    project.write("package.json", "{}")
    return project


@pytest.fixture(scope="session")
def virtual_environment(tmp_path_factory):
    """It sees the system's pytest and pytest-xdist."""
    folder = tmp_path_factory.mktemp("python")
    project = Project(folder, folder / "bin")
    project.run(f"{sys.executable} -m venv --system-site-packages --without-pip .")
    project.run(f"python -m pip install --no-index --find-links {DIST}/python platen-escpos")
    return folder


@pytest.fixture
def pip(virtual_environment, tmp_path):
    return Project(tmp_path, virtual_environment / "bin")
