"""The package `platen`, and one for each system's program."""

import json
import shutil
from collections.abc import Iterable
from pathlib import Path

from cache import ROOT, run
from parts import BINDINGS, DIST, built_programs, empty_folder
from pins import copy
from program import WORK, version
from wasm import wasm

SOURCE = BINDINGS / "js"
TSC = ROOT / "tests/node_modules/.bin/tsc"
NODE_SYSTEMS = {"linux": "linux", "macos": "darwin", "windows": "win32"}
ONLY_ES_MODULES = ("browser.*", "cli.*", "vitest.*")


def platform_of(target: str) -> tuple[str, str]:
    """Node's process.platform and process.arch."""
    system, processor = target.split("-")
    return NODE_SYSTEMS[system], processor


def package_of(target: str) -> str:
    return "-".join(["platen", *platform_of(target)])


def pack(folder: Path, manifest: dict[str, object], built: Path) -> None:
    copy(built / "licences", folder / "licences")
    copy(ROOT / "LICENSE", folder / "LICENSE")
    (folder / "package.json").write_text(
        json.dumps({"name": None, "version": version(), **manifest}, indent=2) + "\n")
    run("npm", "pack", "--ignore-scripts", "--pack-destination", DIST / "npm", cwd=folder)


def pack_program(target: str, program: Path) -> None:
    folder = empty_folder(WORK / "npm" / target)
    system, processor = platform_of(target)
    description = f"The program of the package platen, for {target}"
    shutil.copy(program, folder)
    (folder / "README.md").write_text(f"{description}. Install `platen`, which chooses it.\n")
    pack(folder, {"name": package_of(target), "description": description, "license": "MIT",
                  "os": [system], "cpu": [processor], "preferUnplugged": True}, program.parent)


def pack_library(targets: Iterable[str]) -> None:
    folder = empty_folder(WORK / "npm/platen")
    esm, cjs = folder / "esm", folder / "cjs"
    tsc: list[str | Path] = [TSC, "--project", SOURCE, "--noCheck", "--declaration"]
    run(*tsc, "--module", "commonjs", "--moduleResolution", "node10", "--outDir", cjs)
    shutil.copytree(cjs, esm, ignore=shutil.ignore_patterns("*.js"))
    copy(SOURCE / "src", esm)
    copy(SOURCE / "src/types.d.ts", cjs / "types.d.ts")
    for each in esm, cjs:
        copy(SOURCE / "types", each)
    for unwanted in [path for pattern in ONLY_ES_MODULES for path in cjs.glob(pattern)]:
        unwanted.unlink()
    (cjs / "package.json").write_text('{"type": "commonjs"}\n')
    (esm / "cli.js").chmod(0o755)
    copy(wasm(), folder / "platen.wasm")
    copy(SOURCE / "README.md", folder / "README.md")
    programs = {package_of(target): version() for target in targets}
    pack(folder, json.loads((SOURCE / "package.json").read_text())
         | {"optionalDependencies": programs}, wasm().parent)


def npm() -> Path:
    programs = built_programs()
    folder = empty_folder(DIST / "npm")
    pack_library(programs)
    for target, program in programs.items():
        pack_program(target, program)
    return folder
