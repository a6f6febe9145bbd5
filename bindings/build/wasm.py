"""The library as one WebAssembly module, from the sources that the programs are made of."""

import functools
import os
import shutil
from pathlib import Path

from archive import write_licences
from cache import ROOT, cached, fail, run
from libraries import archives, library
from pins import LIBRARIES, copy
from program import SERVER_LIBRARIES, objects, sources
from toolchain import Target

EMSCRIPTEN_VERSION = "4.0.9"
LEFT_OUT = (*SERVER_LIBRARIES, "cairo", "pixman")
# libpng needs setjmp. WebAssembly's own exceptions give it without any JavaScript.
LONGJMP = "-sSUPPORT_LONGJMP=wasm"


@functools.cache
def emscripten() -> Path:
    """The folder of emcc."""
    found = shutil.which("emcc")
    if found is not None and f" {EMSCRIPTEN_VERSION}" in run(found, "--version"):
        return Path(found).parent

    def install(folder: Path) -> None:
        installer = shutil.which("micromamba") or shutil.which("mamba") or shutil.which("conda")
        if installer is None:
            fail(f"put emscripten {EMSCRIPTEN_VERSION} on PATH, or micromamba, which installs it")
        run(installer, "create", "-y", "-q", "-p", folder / "env", "-c", "conda-forge",
            f"emscripten={EMSCRIPTEN_VERSION}")

    folder = cached(f"emscripten-{EMSCRIPTEN_VERSION}", install) / "env/bin"
    os.environ["PATH"] += f"{os.pathsep}{folder}"
    return folder


class Emscripten(Target):
    def compiler(self) -> list[str]:
        return [str(emscripten() / "emcc")]

    def archiver(self) -> list[str]:
        return [str(emscripten() / "emar")]


TARGET = Emscripten(f"wasm32-emscripten-{EMSCRIPTEN_VERSION}", "wasm", (LONGJMP,))


@functools.cache
def wasm() -> Path:
    """Makes dist/wasm/platen.wasm, which exports platen.h, malloc and free."""
    libraries = [library(name, TARGET) for name in LIBRARIES if name not in LEFT_OUT]
    files = [Path("bindings/wasm/no_cairo.c") if file.name == "cairo_linked.c" else file
             for file in sources(TARGET, "platen-core")]
    inputs = objects(TARGET, files, libraries, kind="core") + archives(libraries)
    names = ["malloc", "free", *(ROOT / "tests/install/symbols.txt").read_text().split()]
    output = ROOT / "dist/wasm/platen.wasm"
    output.parent.mkdir(parents=True, exist_ok=True)
    # The objects are optimised already. From -O2 the link would need a newer Binaryen than
    # conda-forge pairs with this compiler. Up to 2 GB, an address is positive in JavaScript.
    run(*TARGET.compiler(), "-O1", "--no-entry", "-sSTANDALONE_WASM", LONGJMP, "-sDEFAULT_TO_CXX=0",
        "-sALLOW_MEMORY_GROWTH", "-sMAXIMUM_MEMORY=2GB", "-sINITIAL_HEAP=4MB", "-sSTACK_SIZE=1MB",
        "-Wl,--stack-first,--strip-all", "-o", output, *inputs,
        "-sEXPORTED_FUNCTIONS=" + ",".join(f"_{name}" for name in names))
    licences = write_licences("wasm", LEFT_OUT)
    home = (emscripten() / "emcc").resolve().parent
    copy(home / "LICENSE", licences / "emscripten/LICENSE")
    copy(home / "system/lib/libc/musl/COPYRIGHT", licences / "musl/COPYRIGHT")
    return output
