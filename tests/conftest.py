"""What every black-box test uses. PLATEN names the program under test."""

import configparser
import fnmatch
import os
import subprocess
from pathlib import Path

import pytest

from installing import Installation
from serving import Server

ROOT = Path(__file__).resolve().parent.parent
collect_ignore = ["install/copied"]


def pytest_collection_modifyitems(items):
    """PLATEN_TARGET says that the program is a release's."""
    target = os.environ.get("PLATEN_TARGET")
    left_out = configparser.ConfigParser(delimiters="=")
    left_out.read(ROOT / "tests/release/left_out.ini")
    for targets in left_out.sections() if target else []:
        for reason, patterns in left_out.items(targets) if fnmatch.fnmatch(target, targets) else []:
            for item in items:
                if any(fnmatch.fnmatch(item.nodeid, f"*{name}*") for name in patterns.split()):
                    item.add_marker(pytest.mark.skip(reason))


class Platen:
    """Runs the program in a folder of the test's own."""

    def __init__(self, folder):
        self.path = os.environ.get("PLATEN", str(ROOT / "build" / "platen"))
        self.folder = folder

    def __call__(self, *arguments, data=b"", status=0, **options):
        """Returns the finished process, having checked its exit status."""
        options.setdefault("cwd", self.folder)
        done = subprocess.run([self.path, *map(str, arguments)], input=data,
                              capture_output=True, timeout=120, **options)
        assert done.returncode == status, (done.stdout[-2000:], done.stderr[-2000:])
        return done

    def render(self, data, form, *options):
        return self("render", "-", "-f", form, "-o", "-", *options, data=data).stdout


@pytest.fixture
def platen(tmp_path):
    return Platen(tmp_path)


@pytest.fixture
def testdata():
    return ROOT / "testdata"


@pytest.fixture
def serve(platen):
    """Starts servers. Each that is still running at the end must stop cleanly."""
    servers = []

    def start(*options, **popen):
        servers.append(Server(platen.path, *options, cwd=platen.folder, **popen))
        return servers[-1]

    yield start
    running = [server for server in servers if server.process.returncode is None]
    assert [server.stop() for server in running] == [0] * len(running), running[0].log[-3000:]


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    """The build folder of the program under test, installed and then moved."""
    program = Path(Platen(None).path).resolve()
    return Installation(program.parent, tmp_path_factory.mktemp("installed"))
