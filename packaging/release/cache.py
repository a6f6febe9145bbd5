"""What a release downloads and builds once, kept outside the checkout for every clone to share."""

import fcntl
import hashlib
import os
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NoReturn

ROOT = Path(__file__).resolve().parents[2]
CACHE = Path(
    os.environ.get("PLATEN_CACHE")
    or Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "platen"
).resolve()


def fail(message: str) -> NoReturn:
    sys.exit(f"release: {message}")


def run(*command: str | Path, cwd: Path = ROOT) -> str:
    """Runs a command and gives its output, which is shown only if it fails."""
    result = subprocess.run(
        command,
        cwd=cwd,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
        check=False,
    )
    if result.returncode != 0:
        fail(f"{' '.join(map(str, command))} failed in {cwd}:\n{result.stdout}")
    return result.stdout


def sha256(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def fingerprint(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:12]


def cached(name: str, make: Callable[[Path], object]) -> Path:
    """A folder that `make` fills once. Its name must change with all that it depends on."""
    folder = CACHE / name
    done = folder.with_name(folder.name + ".done")
    folder.parent.mkdir(parents=True, exist_ok=True)
    with open(folder.with_name(folder.name + ".lock"), "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (done.exists() and folder.exists()):
            print(f"release: making {name}", file=sys.stderr, flush=True)
            done.unlink(missing_ok=True)
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
            make(folder)
            done.touch()
    return folder
