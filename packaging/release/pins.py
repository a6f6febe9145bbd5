"""The pinned archives of subprojects/: fetched with apt, checked, and unpacked."""

import configparser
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


def debian_mirror() -> str:
    """The one that this machine's apt uses."""
    found = run("apt-get", "indextargets", "--format", "$(REPO_URI)", "Label: Debian").split()
    if not found:
        fail(
            "apt knows no Debian mirror; run apt-get update on Debian, or put the archives that "
            f"subprojects/ names in {CACHE / 'downloads'}"
        )
    return found[0]


def download(pin: Pin, into: Path) -> None:
    """Uses lists of its own, so the machine's apt is left as it was."""
    is_binary = pin["file"].endswith(".deb")
    kind = "deb" if is_binary else "deb-src"
    state = CACHE / "apt" / f"{pin['suite']}-{kind}"
    (state / "lists/partial").mkdir(parents=True, exist_ok=True)
    (state / "sources.list").write_text(
        f"{kind} [signed-by={KEYRING}] {debian_mirror()} {pin['suite']} main\n"
    )
    apt = [
        "apt-get",
        "-qq",
        f"-oDir::Etc::SourceList={state}/sources.list",
        "-oDir::Etc::SourceParts=-",
        f"-oDir::State::Lists={state}/lists",
        f"-oDir::Cache={state}/cache",
        "-oDir::State::status=/dev/null",
    ]
    run(*apt, "update")
    run(
        *apt,
        *(
            ["download"]
            if is_binary
            else ["source", "--download-only", "--tar-only", "--only-source"]
        ),
        pin["package"],
        cwd=into,
    )


def archive(pin: Pin) -> Path:
    path = CACHE / "downloads" / pin["file"]
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=path.parent) as folder:
            download(pin, Path(folder))
            # apt puts a version's epoch into the name.
            fetched = {re.sub(r"_\d+%3a", "_", file.name): file for file in Path(folder).iterdir()}
            if path.name not in fetched:
                fail(
                    f"Debian {pin['suite']} now has {', '.join(fetched)} in place of {path.name}; "
                    f"put that file in {path.parent}, or change the pin in subprojects/"
                )
            fetched[path.name].rename(path)
    if sha256(path) != pin["sha256"]:
        fail(f"{path} does not have the hash that subprojects/ gives; delete it to fetch it again")
    return path


def source(name: str) -> Path:
    """The folder of a library's own files."""
    pin = LIBRARIES[name]
    return cached(
        f"sources/{name}-{pin['sha256'][:12]}",
        lambda folder: run(
            "tar", "-xf", archive(pin), "--strip-components=1", "--no-same-owner", cwd=folder
        ),
    )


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
