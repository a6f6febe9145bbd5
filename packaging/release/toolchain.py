"""One compiler for every target, and a way to run it on many files."""

import functools
import os
import re
import shlex
import shutil
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from cache import CACHE, cached, fail, run

ZIG_VERSION = "0.15.2"


@functools.cache
def zig() -> str:
    os.environ["ZIG_GLOBAL_CACHE_DIR"] = os.environ["ZIG_LOCAL_CACHE_DIR"] = str(
        CACHE / "zig-cache"
    )
    installed = shutil.which("zig")
    if installed is not None and run(installed, "version").strip() == ZIG_VERSION:
        return installed

    def install(folder: Path) -> None:
        installer = shutil.which("micromamba") or shutil.which("mamba") or shutil.which("conda")
        if installer is None:
            fail(f"put zig {ZIG_VERSION} on PATH, or micromamba, which then installs it")
        run(
            installer,
            "create",
            "-y",
            "-q",
            "-p",
            folder / "env",
            "-c",
            "conda-forge",
            f"zig={ZIG_VERSION}",
        )

    return str(cached(f"zig-{ZIG_VERSION}", install) / "env/bin/zig")


@functools.cache
def c_libraries() -> Path:
    """The folder of the C libraries that zig brings."""
    return Path("/", re.findall(r'lib_dir = "(.*)"', run(zig(), "env", cwd=Path("/")))[0], "libc")


@dataclass(frozen=True)
class Target:
    triple: str
    system: str  # Chooses the keys of a library that end in .SYSTEM.
    flags: tuple[str, ...] = ()  # For every file, after its own.

    def compiler(self) -> list[str]:
        return [zig(), "cc", "-target", self.triple]

    def archiver(self) -> list[str]:
        return [zig(), "ar"]


# A fused multiply and add rounds otherwise, and only some processors have it.
COMMON_FLAGS = (
    "-g0",
    "-DNDEBUG",
    "-ffp-contract=off",
    "-ffunction-sections",
    "-fdata-sections",
    "-fvisibility=hidden",
)


def compile_all(
    target: Target, files: Iterable[tuple[Path, Sequence[str]]], cwd: Path, into: Path
) -> list[Path]:
    """Compiles each file, named from `cwd`, with its flags, unless its object is up to date."""

    def quoted(words: Iterable[object]) -> str:
        return shlex.join(map(str, words)).replace("$", "$$")

    def path(file: Path) -> str:
        return str(file).replace("$", "$$").replace(" ", "$ ").replace(":", "$:")

    lines = [
        f"builddir = {path(into)}",
        "rule cc",
        "  depfile = $out.d",
        "  description = $in",
        f"  command = {quoted(target.compiler())} $flags -MD -MF $out.d -c -o $out -x c $in",
    ]
    objects = []
    for file, flags in files:
        objects.append(into / ("-".join(file.parts[-4:]) + ".o"))
        lines += [
            f"build {path(objects[-1])}: cc {path(file)}",
            f"  flags = {quoted([*COMMON_FLAGS, *flags, *target.flags])}",
        ]
    into.mkdir(parents=True, exist_ok=True)
    (into / "build.ninja").write_text("\n".join(lines) + "\n")
    run("ninja", "--quiet", "-k0", "-f", into / "build.ninja", cwd=cwd)
    return objects
