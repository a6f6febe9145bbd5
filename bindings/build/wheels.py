"""A wheel of platen-escpos for each system, with the library and the program in it."""

import base64
import hashlib
import stat
import zipfile
from pathlib import Path

from cache import ROOT, fail
from parts import BINDINGS, DIST, built_programs, empty_folder
from program import version

SOURCE = BINDINGS / "python"
PACKAGE = "platen_escpos"
# The oldest systems that the libraries are built for.
PLATFORMS = {
    "linux-x64": "manylinux_2_17_x86_64.manylinux2014_x86_64",
    "linux-arm64": "manylinux_2_17_aarch64.manylinux2014_aarch64",
    "windows-x64": "win_amd64",
    "macos-x64": "macosx_11_0_x86_64",
    "macos-arm64": "macosx_11_0_arm64",
}
LIBRARY_FILES = ("libplaten.so", "libplaten.dylib", "platen.dll")
METADATA = """\
Metadata-Version: 2.1
Name: platen-escpos
Version: {version}
Summary: A software ESC/POS receipt printer: previews, receipt tests and a network printer
Keywords: escpos,receipt,printer,emulator,pytest
License: MIT
Classifier: Framework :: Pytest
Classifier: Typing :: Typed
Requires-Python: >=3.9
Description-Content-Type: text/markdown

"""
ENTRY_POINTS = f"""\
[console_scripts]
platen = {PACKAGE}.__main__:main

[pytest11]
platen = {PACKAGE}.pytest_plugin
"""


def record_of(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
    return f"{name},sha256={digest},{len(content)}\n"


def wheel(target: str, program: Path) -> None:
    libraries = [path for name in LIBRARY_FILES if (path := program.with_name(name)).exists()]
    if not libraries:
        fail(f"dist/{target} has no library; run ./dev release {target}")
    own = [path for path in sorted((SOURCE / PACKAGE).iterdir()) if path.is_file()]
    files = {f"{PACKAGE}/{path.name}": path.read_bytes() for path in [*own, program, *libraries]}
    info = f"{PACKAGE}-{version()}.dist-info"
    licences = program.with_name("licences")
    files |= {f"{info}/licenses/{path.relative_to(licences)}": path.read_bytes()
              for path in sorted(licences.rglob("*")) if path.is_file()}
    tags = "".join(f"Tag: py3-none-{each}\n" for each in PLATFORMS[target].split("."))
    files |= {f"{info}/{name}": text.encode() for name, text in {
        "LICENSE": (ROOT / "LICENSE").read_text(),
        "METADATA": METADATA.format(version=version()) + (SOURCE / "README.md").read_text(),
        "WHEEL": f"Wheel-Version: 1.0\nGenerator: platen\nRoot-Is-Purelib: false\n{tags}",
        "entry_points.txt": ENTRY_POINTS}.items()}
    record = "".join(record_of(name, content) for name, content in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()
    path = DIST / "python" / f"{PACKAGE}-{version()}-py3-none-{PLATFORMS[target]}.whl"
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)  # Its date is fixed, so each build is the same.
            mode = 0o755 if name == f"{PACKAGE}/{program.name}" else 0o644
            entry.external_attr = (stat.S_IFREG | mode) << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)


def wheels() -> Path:
    programs = built_programs()
    folder = empty_folder(DIST / "python")
    for target, program in programs.items():
        wheel(target, program)
    return folder
