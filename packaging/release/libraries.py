"""Compiles the pinned libraries for a target."""

import shutil
from collections.abc import Iterable
from pathlib import Path

from cache import ROOT, cached, fingerprint, run
from pins import LIBRARIES, copy, source
from toolchain import COMMON_FLAGS, ZIG_VERSION, Target, compile_all


def library(name: str, target: Target) -> Path:
    """A folder with include/ and library.a."""

    def words(key: str) -> list[str]:
        pin = LIBRARIES[name]
        return f"{pin.get(key, '')} {pin.get(f'{key}.{target.system}', '')}".split()

    config = ROOT / "subprojects/config" / name
    used = [library(other, target) for other in words("uses")]

    def build(folder: Path) -> None:
        origin = source(name)
        for header in words("headers"):
            file, _, new_name = header.partition(">")
            copy(origin / file, folder / "include" / (new_name or Path(file).name))
        if config.exists():
            copy(config, folder / "include")
        files = sorted(
            {
                file.relative_to(origin)
                for pattern in words("sources")
                for file in origin.glob(pattern)
                if not any(file.match(unwanted) for unwanted in words("without"))
            }
        )
        flags = [
            "-w",
            f"-I{folder}/include/private",
            *include_flags([folder, *used]),
            *words("flags"),
        ]
        objects = compile_all(target, [(file, flags) for file in files], origin, folder / "objects")
        run(*target.archiver(), "rcsD", folder / "library.a", *objects)
        shutil.rmtree(folder / "objects")

    recipe = fingerprint(
        ZIG_VERSION,
        COMMON_FLAGS,
        target.flags,
        [other.name for other in used],
        [words("sha256") + words("patches_sha256")]
        + [words(key) for key in ("sources", "without", "headers", "flags")],
        [header.read_text() for header in sorted(config.rglob("*.h"))],
    )
    return cached(f"{target.triple}/{name}-{recipe}", build)


def include_flags(libraries: Iterable[Path]) -> list[str]:
    return [word for folder in libraries for word in ("-isystem", str(folder / "include"))]


def archives(libraries: Iterable[Path]) -> list[Path]:
    return [folder / "library.a" for folder in libraries]
