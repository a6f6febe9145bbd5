"""What goes with a program: licences, archives, sources and checksums, the same on each run."""

import functools
import gzip
import io
import os
import shutil
import tarfile
import time
import zipfile
from pathlib import Path

import pins
from cache import ROOT, run, sha256
from program import GENERATED, PROGRAMS, version
from toolchain import c_libraries

FOLDER = ROOT / "dist/release"
UNDER_LGPL = ("cairo",)
C_LICENCES = {"linux": "musl/COPYRIGHT", "windows": "mingw/COPYING"}


@functools.cache
def date() -> int:
    known = os.environ.get("SOURCE_DATE_EPOCH") or (
        run("git", "log", "-1", "--format=%ct")
        if (ROOT / ".git").exists()
        else (ROOT / "meson.build").stat().st_mtime
    )
    return int(known)


def opening_comments(path: Path) -> str:
    return path.read_text().partition("\n#")[0]


def write_licences(name: str, without: tuple[str, ...] = ()) -> Path:
    folder = ROOT / "dist" / name / "licences"
    shutil.rmtree(folder, ignore_errors=True)
    for file in ("LICENSE", "NOTICE.md", "packaging/release/RELINKING.txt"):
        pins.copy(ROOT / file, folder / Path(file).name)
    for library, pin in pins.LIBRARIES.items():
        for file in [] if library in without else pin["licences"].split():
            pins.copy(pins.source(library) / file, folder / library / Path(file).name)
    # zint's LICENSE only names the licence of its library, which stands in each file.
    (folder / "zint/library.txt").write_text(
        opening_comments(pins.source("zint") / "backend/library.c")
    )
    system = PROGRAMS[name].system if name in PROGRAMS else name
    if system in C_LICENCES:
        pins.copy(c_libraries() / C_LICENCES[system], folder / C_LICENCES[system])
    if system == "windows":
        (folder / "mingw/winpthreads.txt").write_text(
            opening_comments(c_libraries() / "include/any-windows-any/pthread.h")
        )
    return folder


def write_tar(path: Path, files: dict[str, Path]) -> None:
    plain = io.BytesIO()
    with tarfile.open(fileobj=plain, mode="w") as tar:
        for name, file in sorted(files.items()):
            entry = tarfile.TarInfo(name)
            entry.size, entry.mtime = file.stat().st_size, date()
            entry.mode = 0o755 if file.name == "platen" else 0o644
            tar.addfile(entry, io.BytesIO(file.read_bytes()))
    path.write_bytes(gzip.compress(plain.getvalue(), 6, mtime=0))


def write_zip(path: Path, files: dict[str, Path]) -> None:
    with zipfile.ZipFile(path, "w") as packed:
        for name, file in sorted(files.items()):
            entry = zipfile.ZipInfo(name, max(time.gmtime(date())[:6], (1980, 1, 1, 0, 0, 0)))
            entry.external_attr = 0o644 << 16
            packed.writestr(entry, file.read_bytes(), zipfile.ZIP_DEFLATED)


def archive_program(name: str, program: Path) -> None:
    stem = f"platen-{version()}-{name}"
    files = {
        f"{stem}/{file.relative_to(program.parent)}": file
        for file in [program, *write_licences(name).rglob("*")]
        if file.is_file()
    }
    FOLDER.mkdir(parents=True, exist_ok=True)
    if program.suffix == ".exe":
        write_zip(FOLDER / f"{stem}.zip", files)
    else:
        write_tar(FOLDER / f"{stem}.tar.gz", files)


def archive_sources() -> None:
    """Platen's own, and those that the LGPL wants offered beside a program that links them."""
    run(
        "env",
        f"SOURCE_DATE_EPOCH={date()}",
        "packaging/source.sh",
        GENERATED / "fonts",
        FOLDER / f"platen-{version()}.tar.gz",
    )
    for library in UNDER_LGPL:
        pins.copy(pins.archive(pins.LIBRARIES[library]), FOLDER / pins.LIBRARIES[library]["file"])


def write_checksums() -> None:
    sums = FOLDER / "SHA256SUMS"
    sums.write_text(
        "".join(
            f"{sha256(file)}  {file.name}\n" for file in sorted(FOLDER.iterdir()) if file != sums
        )
    )
