"""Compiles and links Platen itself. Meson lists its files, and writes the generated ones."""

import functools
import json
import struct
from collections.abc import Iterable, Sequence
from pathlib import Path

from cache import ROOT, cached, run
from libraries import archives, include_flags, library
from pins import FONTS, LIBRARIES, copy, font_folders
from toolchain import ZIG_VERSION, Target, c_libraries, compile_all

WORK = ROOT / "build-release"
GENERATED = WORK / "generated"

PROGRAMS = {
    "linux-x64": Target("x86_64-linux-musl", "linux"),
    "linux-arm64": Target("aarch64-linux-musl", "linux"),
    "windows-x64": Target("x86_64-windows-gnu", "windows"),
    "macos-x64": Target("x86_64-macos.11.0", "macos"),
    "macos-arm64": Target("aarch64-macos.11.0", "macos"),
}
# A shared library must use the C library of the process that loads it.
SHARED_LIBRARIES = PROGRAMS | {
    "linux-x64": Target("x86_64-linux-gnu.2.17", "linux", ("-fPIC",)),
    "linux-arm64": Target("aarch64-linux-gnu.2.17", "linux", ("-fPIC",)),
}
SERVER_LIBRARIES = ("libevent",)
SYSTEM_FLAGS = {"macos": ["-D_DARWIN_C_SOURCE"], "windows": ["-include", "base/os/windows/posix.h"]}
SYSTEM_LIBRARIES = {
    "windows": [
        "-Wl,--stack,8388608",
        "-lws2_32",
        "-liphlpapi",
        "-ladvapi32",
        "-lshell32",
        "-lbcrypt",
    ]
}


@functools.cache
def meson_targets() -> dict[str, list[Path]]:
    """The C files of each of meson's targets, with the pinned fonts baked."""
    option = f"-Dfont_dirs={font_folders(FONTS)}"
    stamp = GENERATED / "font-option"
    if not stamp.exists() or stamp.read_text() != option:
        run(
            "meson",
            "setup",
            *(["--reconfigure"] if stamp.exists() else []),
            GENERATED,
            "-Dtests=disabled",
            option,
        )
        stamp.write_text(option)
    run("ninja", "-C", GENERATED, "build.ninja")
    targets = {
        target["name"]: [
            Path(file).resolve().relative_to(ROOT)
            for part in target["target_sources"]
            for file in part.get("sources", []) + part.get("generated_sources", [])
            if file.endswith(".c")
        ]
        for target in json.loads((GENERATED / "meson-info/intro-targets.json").read_text())
    }
    run(
        "ninja",
        "-C",
        GENERATED,
        *[
            (ROOT / file).relative_to(GENERATED)
            for name in ("platen-core", "platen-server")
            for file in targets[name]
            if (ROOT / file).is_relative_to(GENERATED)
        ],
    )
    return targets


@functools.cache
def version() -> str:
    meson_targets()
    return str(json.loads((GENERATED / "meson-info/intro-projectinfo.json").read_text())["version"])


def sources(target: Target, *names: str) -> list[Path]:
    """The files of meson's targets, with those that a release has in their place."""
    swaps = {"cairo_module.c": "cairo_linked.c"}
    if target.system == "windows":
        swaps |= {"posix": "windows", "pty.c": "pty_refused.c"}
    return [
        Path(*[swaps.get(part, part) for part in file.parts])
        for name in names
        for file in meson_targets()[name]
    ]


def objects(
    target: Target,
    files: Iterable[Path],
    libraries: Sequence[Path],
    flags: Sequence[str] = (),
    kind: str = "program",
) -> list[Path]:
    """Compiles files, named from the project's root, in a folder for this `kind` of product."""
    flags = [
        "-std=c11",
        "-O2",
        "-Wall",
        "-Wextra",
        "-Werror",
        "-Wno-missing-field-initializers",
        "-I.",
        "-Iinclude",
        f"-I{GENERATED.relative_to(ROOT)}",
        "-D_XOPEN_SOURCE=700",
        "-DPCRE2_STATIC",
        "-DXML_STATIC",
        f'-DPLATEN_VERSION="{version()}"',
        *include_flags(libraries),
        *flags,
    ]
    # musl and Windows have no sys/queue.h. This one, from BSD, stands alone.
    queue = cached(
        f"queue-{ZIG_VERSION}",
        lambda folder: copy(
            c_libraries() / "include/generic-glibc/sys/queue.h", folder / "sys/queue.h"
        ),
    )
    flags += [f"-idirafter{queue}", *SYSTEM_FLAGS.get(target.system, [])]
    return compile_all(
        target, [(file, flags) for file in files], ROOT, WORK / f"{target.triple}-{kind}"
    )


def link(target: Target, output: Path, *inputs: str | Path) -> Path:
    output.parent.mkdir(parents=True, exist_ok=True)
    run(
        *target.compiler(),
        "-O2",
        "-s",
        "-Wl,-dead_strip" if target.system == "macos" else "-Wl,--gc-sections",
        "-o",
        output,
        *inputs,
        *SYSTEM_LIBRARIES.get(target.system, []),
    )
    return output


def core_objects(target: Target) -> list[Path]:
    """The library with cairo's writers, and the archives that it needs."""
    libraries = [library(name, target) for name in LIBRARIES if name not in SERVER_LIBRARIES]
    return objects(
        target, sources(target, "platen-core", "platen-cairo"), libraries, kind="core"
    ) + archives(libraries)


def allocator_objects(target: Target) -> list[Path]:
    """musl's other allocator, as its --with-malloc=oldmalloc gives. The usual one maps and unmaps
    some thirty blocks for each receipt, which is a third of the time for one or for a batch."""
    if not target.triple.endswith("musl"):
        return []
    musl = c_libraries() / "musl"
    folders = [f"arch/{target.triple.split('-')[0]}", "arch/generic", "src/include", "src/internal"]
    flags = ["-O2", "-w", "-std=c99", "-D_XOPEN_SOURCE=700"]
    # POSIX's call ignores MADV_DONTNEED, so freed pages are kept. Threads that give them back
    # after each receipt, and fault them in for the next, are no faster than one.
    flags += ["-D__madvise=posix_madvise"]
    flags += [f"-I{folder}" for folder in (*folders, "include")]
    files = sorted(file.relative_to(musl) for file in musl.glob("src/malloc/oldmalloc/*.c"))
    return compile_all(
        target, [(file, flags) for file in files], musl, WORK / f"{target.triple}-allocator"
    )


def manifest_resource() -> Path:
    """An empty entry, then resource 1 of type 24. zig would first build a compiler for this."""

    def entry(kind: int, number: int, data: bytes) -> bytes:
        return (
            struct.pack("<IIHHHH16x", len(data), 32, 0xFFFF, kind, 0xFFFF, number)
            + data
            + bytes(-len(data) % 4)
        )

    path = WORK / "manifest.res"
    path.write_bytes(
        entry(0, 0, b"") + entry(24, 1, (ROOT / "base/os/windows/platen.manifest").read_bytes())
    )
    return path


def program(name: str) -> Path:
    """Makes dist/NAME/platen."""
    target = PROGRAMS[name]
    libraries = [library(each, target) for each in LIBRARIES]
    own = objects(target, sources(target, "platen", "platen-cli", "platen-server"), libraries)
    is_windows = target.system == "windows"
    return link(
        target,
        ROOT / "dist" / name / ("platen.exe" if is_windows else "platen"),
        *own,
        *allocator_objects(target),
        *core_objects(target),
        *archives(library(each, target) for each in SERVER_LIBRARIES),
        *([manifest_resource()] if is_windows else []),
    )


def shared_library(name: str) -> Path:
    """Makes a libplaten that needs only the system's C library, and exports only platen.h."""
    target = SHARED_LIBRARIES[name]
    file = {"linux": "libplaten.so", "macos": "libplaten.dylib", "windows": "platen.dll"}[
        target.system
    ]
    names = (ROOT / "tests/install/symbols.txt").read_text().split()
    exports = WORK / f"{target.triple}.{'def' if target.system == 'windows' else 'map'}"
    inputs = core_objects(target)
    options: list[str | Path]
    if target.system == "windows":
        exports.write_text("EXPORTS\n" + "\n".join(names) + "\n")
        options = [exports, f"-Wl,--out-implib,{WORK}/platen.lib"]
    elif target.system == "linux":
        exports.write_text("{ global: platen_*; local: *; };\n")
        options = [f"-Wl,--version-script={exports}", f"-Wl,-soname,{file}"]
    else:
        options = [f"-Wl,-install_name,@rpath/{file}"]
    return link(target, ROOT / "dist" / name / file, "-shared", *inputs, *options)
