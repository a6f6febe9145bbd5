"""The pinned archives of subprojects/: fetched with apt, checked, and unpacked."""

import configparser
import gzip
import re
import shutil
import tempfile
from collections.abc import Iterable
from pathlib import Path

from cache import CACHE, ROOT, cached, fail, run, sha256

Pin = configparser.SectionProxy
KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"


def read_pins(name: str) -> dict[str, Pin]:
    pins = configparser.ConfigParser(interpolation=None)
    pins.read_string((ROOT / "subprojects" / name).read_text())
    return {section: pins[section] for section in pins.sections()}


LIBRARIES = read_pins("libraries.ini")
FONTS = read_pins("fonts.ini")


def debian_mirror(suite: str) -> str | None:
    """The one that this machine's apt uses."""
    label = "Debian-Security" if suite.endswith("-security") else "Debian"
    found = run("apt-get", "indextargets", "--format", "$(REPO_URI)", f"Label: {label}").split()
    return found[0] if found else None


def download(package: str, suite: str, file: str, into: Path) -> str:
    """Uses lists of its own, so the machine's apt is left as it was. Gives apt's complaints."""
    mirror = debian_mirror(suite)
    if mirror is None:
        return "apt knows no mirror for it; run apt-get update on Debian"
    kind = "deb" if file.endswith(".deb") else "deb-src"
    state = CACHE / "apt" / f"{suite}-{kind}"
    (state / "lists/partial").mkdir(parents=True, exist_ok=True)
    (state / "sources.list").write_text(f"{kind} [signed-by={KEYRING}] {mirror} {suite} main\n")
    apt = [
        "apt-get",
        "-qq",
        f"-oDir::Etc::SourceList={state}/sources.list",
        "-oDir::Etc::SourceParts=-",
        f"-oDir::State::Lists={state}/lists",
        f"-oDir::Cache={state}/cache",
        "-oDir::State::status=/dev/null",
    ]
    part = "--tar-only" if ".orig." in file else "--diff-only"
    verb = ["download"] if kind == "deb" else ["source", "--download-only", "--only-source", part]
    try:
        run(*apt, "update")
        run(*apt, *verb, package, cwd=into)
    except SystemExit as failure:
        return str(failure)
    return ""


def fetch(pin: Pin, path: Path) -> None:
    """Takes a file from the first of the pin's suites that has it."""
    answers = []
    for suite in pin["suite"].split():
        with tempfile.TemporaryDirectory(dir=path.parent) as folder:
            complaint = download(pin["package"], suite, path.name, Path(folder))
            # apt puts a version's epoch into the name.
            fetched = {re.sub(r"_\d+%3a", "_", file.name): file for file in Path(folder).iterdir()}
            if not complaint and path.name in fetched:
                fetched[path.name].rename(path)
                return
            answers.append(f"{suite}: {complaint or 'it now has ' + ', '.join(fetched)}")
    fail(
        f"Debian did not give {path.name}; change the pin in subprojects/, or put that file in "
        f"{path.parent}\n" + "\n".join(answers)
    )


def archive(pin: Pin, key: str = "file", hash_key: str = "sha256") -> Path:
    path = CACHE / "downloads" / pin[key]
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        fetch(pin, path)
    if sha256(path) != pin[hash_key]:
        fail(f"{path} does not have the hash that subprojects/ gives; delete it to fetch it again")
    return path


def apply_patches(patches: Path, folder: Path) -> None:
    """Debian has two forms: one diff, or an archive with a series of them."""
    if patches.name.endswith(".diff.gz"):
        diffs = [folder / "debian.diff"]
        diffs[0].write_bytes(gzip.decompress(patches.read_bytes()))
    else:
        run("tar", "-xf", patches, "--no-same-owner", cwd=folder)
        series = (folder / "debian/patches/series").read_text()
        diffs = [folder / "debian/patches" / name for name in re.findall(r"(?m)^[^#\s]+", series)]
    for diff in diffs:
        run("patch", "-p1", "--force", "--fuzz=0", "--input", diff, cwd=folder)


def source(name: str) -> Path:
    """The folder of a library's own files."""
    pin = LIBRARIES[name]

    def unpack(folder: Path) -> None:
        run("tar", "-xf", archive(pin), "--strip-components=1", "--no-same-owner", cwd=folder)
        if "patches" in pin:
            apply_patches(archive(pin, "patches", "patches_sha256"), folder)

    hashes = [pin[key][:12] for key in ("sha256", "patches_sha256") if key in pin]
    return cached(f"sources/{name}-{'-'.join(hashes)}", unpack)


def font_package(name: str) -> Path:
    """The root of an unpacked package."""
    pin = FONTS[name]
    return cached(
        f"sources/{name}-{pin['sha256'][:12]}",
        lambda folder: run("dpkg-deb", "-x", archive(pin), folder),
    )


def font_folders(names: Iterable[str]) -> str:
    """As meson's option font_dirs takes them."""
    return ",".join(
        sorted(
            {str(font.parent) for name in names for font in font_package(name).rglob("*.pcf.gz")}
        )
    )


def copy(origin: Path, to: Path) -> None:
    to.parent.mkdir(parents=True, exist_ok=True)
    if origin.is_dir():
        shutil.copytree(origin, to, dirs_exist_ok=True)
    else:
        shutil.copyfile(origin, to)
