"""What is in dist/, read as the systems' loaders and a user would."""

import hashlib
import os
import re
import struct
import subprocess
import tarfile
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
RELEASE = ROOT / "dist/release"
WINDOWS_OWN = r"(api-ms-win-crt-.*|kernel32|advapi32|ws2_32|iphlpapi|shell32|bcrypt)\.dll"


def check_linux(path, is_arm):
    said = subprocess.check_output(["readelf", "-hld", path], text=True)
    assert ("AArch64" if is_arm else "X86-64") in said
    assert "INTERP" not in said and "NEEDED" not in said


def check_windows(path):
    said = subprocess.check_output(["objdump", "-p", path], text=True)
    imports = re.findall(r"DLL Name: (\S+)", said)
    assert "pei-x86-64" in said and imports
    assert [name for name in imports if not re.fullmatch(WINDOWS_OWN, name.lower())] == []


def check_signature(data, start):
    """An ad hoc one: a directory with the SHA-256 of each page before it."""
    magic, _, _, _, directory = struct.unpack_from(">5I", data, start)
    assert magic == 0xFADE0CC0
    at = start + directory
    magic, _, _, flags, hashes, _, _, count, limit, size, kind, _, shift = struct.unpack_from(
        ">9I4B", data, at)
    assert (magic, flags & 2, size, kind, limit) == (0xFADE0C02, 2, 32, 2, start)
    pages = [data[page:min(page + (1 << shift), limit)] for page in range(0, limit, 1 << shift)]
    assert data[at + hashes:][:32 * count] == b"".join(
        hashlib.sha256(page).digest() for page in pages)


def check_macos(path, is_arm):
    data = path.read_bytes()
    magic, processor, _, kind, count = struct.unpack_from("<5I", data)
    assert (magic, processor, kind) == (0xFEEDFACF, 0x100000C if is_arm else 0x1000007, 2)
    commands, at = [], 32
    for _ in range(count):
        command, size = struct.unpack_from("<2I", data, at)
        commands.append((command, data[at + 8:at + size]))
        at += size
    assert [body[16:].rstrip(b"\0") for command, body in commands if command == 0xC] == [
        b"/usr/lib/libSystem.B.dylib"]
    assert struct.unpack_from("<2I", dict(commands)[0x32]) == (1, 11 << 16)  # From macOS 11 on.
    if is_arm:  # Only there does macOS want one.
        check_signature(data, struct.unpack_from("<I", dict(commands)[0x1D])[0])


def program_of(target):
    return ROOT / "dist" / target / ("platen.exe" if target == "windows-x64" else "platen")


def test_a_program_needs_only_its_system(target):
    if target == "windows-x64":
        check_windows(program_of(target))
    else:
        check = check_linux if target.startswith("linux") else check_macos
        check(program_of(target), target.endswith("arm64"))


def test_a_program_names_no_folder_of_its_build(target):
    data = program_of(target).read_bytes()
    assert os.fsencode(ROOT) not in data and b"/.cache/" not in data


def test_an_archive_has_the_program_and_every_licence(target):
    [path] = RELEASE.glob(f"platen-*-{target}.*")
    if path.suffix == ".zip":
        with zipfile.ZipFile(path) as packed:
            files = {name: packed.read(name) for name in packed.namelist()}
    else:
        with tarfile.open(path) as packed:
            files = {entry.name: packed.extractfile(entry).read() for entry in packed}
    files = {name.split("/", 1)[1]: content for name, content in files.items()}
    assert files[program_of(target).name] == program_of(target).read_bytes()
    libraries = re.findall(r"^\[(.*)]", (ROOT / "subprojects/libraries.ini").read_text(), re.M)
    assert set(libraries) <= {name.split("/")[1] for name in files if "/" in name}
    assert b"LESSER GENERAL PUBLIC" in files["licences/cairo/COPYING-LGPL-2.1"]
    assert b"Redistributions in binary form" in files["licences/zint/library.txt"]


def test_the_checksums_cover_the_archives_and_the_sources():
    said = subprocess.check_output(["sha256sum", "-c", "SHA256SUMS"], cwd=RELEASE, text=True)
    assert said.count(": OK") == len(os.listdir(RELEASE)) - 1
    assert "cairo_" in said


def test_the_source_archive_builds_with_no_fonts_and_with_crlf(tmp_path):
    [path] = [path for path in RELEASE.glob("platen-*") if path.name.count("-") == 1]
    subprocess.run(["tar", "-xf", path, "--strip-components=1"], cwd=tmp_path, check=True)
    for file in [*tmp_path.rglob("meson.build"), *tmp_path.glob("tools/*.py"),
                 *tmp_path.glob("profiles/*.ini")]:
        file.write_bytes(file.read_bytes().replace(b"\n", b"\r\n"))
    subprocess.run("meson setup build -Dfont_dirs=/nowhere -Dbuildtype=plain -Dtests=disabled && "
                   "ninja -C build platen", shell=True, cwd=tmp_path, check=True)
    subprocess.run(["build/platen", "check", "testdata/receipts"], cwd=tmp_path, check=True)


def test_the_action_takes_an_archive(releases, tmp_path):
    if "linux-x64" not in releases:
        pytest.skip("linux-x64 is not built")
    [archive] = RELEASE.glob("platen-*-linux-x64.tar.gz")
    subprocess.run([ROOT / "packaging/action.sh"], check=True, env=os.environ | {
        "RUNNER_TEMP": str(tmp_path), "GITHUB_PATH": str(tmp_path / "path"),
        "INPUT_ARCHIVE": str(archive), "INPUT_CHECK": str(ROOT / "examples/golden")})
    assert (tmp_path / "platen/bin/platen").read_bytes() == program_of("linux-x64").read_bytes()
