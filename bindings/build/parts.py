"""What the packages are put together from."""

import shutil
from pathlib import Path

from cache import ROOT, fail
from program import PROGRAMS

BINDINGS = ROOT / "bindings"
DIST = ROOT / "dist"


def empty_folder(folder: Path) -> Path:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    return folder


def built_programs() -> dict[str, Path]:
    """Each target's program, of those that are in dist/."""
    found = {name: path for name in PROGRAMS for file in ("platen", "platen.exe")
             if (path := DIST / name / file).exists()}
    if not found:
        fail("the packages hold the programs in dist/, and there is none; name one first, as in "
             "./dev release linux-x64 npm python")
    return found
