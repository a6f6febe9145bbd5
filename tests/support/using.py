"""A user's project outside the checkout, with the packages of dist/ installed in it."""

import os
import re
import shutil
import socket
import subprocess
from pathlib import Path

from serving import until

ROOT = Path(__file__).resolve().parents[2]
DIST = ROOT / "dist"
PROGRAM = DIST / "linux-x64/platen"


class Project:
    def __init__(self, folder, tools):
        self.folder = folder
        unwanted = r"PLATEN.*|PYTHON.*|PYTEST.*|NODE_TEST.*|CI|GITHUB_ACTIONS"
        self.environment = {name: value for name, value in os.environ.items()
                            if not re.fullmatch(unwanted, name)}
        self.environment |= {"PATH": f"{tools}{os.pathsep}{os.environ['PATH']}", "NO_COLOR": "1"}

    def write(self, name, text):
        (self.folder / name).write_text(text)

    def copy(self, *paths):
        for path in paths:
            shutil.copy(ROOT / path, self.folder)

    def run(self, command, status=0, **variables):
        """Returns both its streams as one."""
        done = subprocess.run(command, shell=True, cwd=self.folder, timeout=900, text=True,
                              env=self.environment | variables, stdin=subprocess.DEVNULL,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        assert done.returncode == status, done.stdout[-6000:]
        return done.stdout

    def goldens(self):
        return sorted(path.name for path in (self.folder / "__receipts__").glob("*"))

    def assert_printer_dies_with(self, *command):
        """The command starts a printer, prints its port, and waits for its input."""
        with subprocess.Popen(command, cwd=self.folder, env=self.environment,
                              stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
            port = int(process.stdout.readline())
            assert is_listening(port)
            process.kill()
        until(lambda: not is_listening(port))


def is_listening(port):
    with socket.socket() as link:
        return link.connect_ex(("127.0.0.1", port)) == 0


def block_of(page, language):
    """The first block of code in this language on a page of the manual."""
    return re.search(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text(), re.M | re.S)[1]
