"""bindings/release.sh TARGET...: fills dist/TARGET/."""

import sys
from collections.abc import Callable
from pathlib import Path

from cache import ROOT, fail
from npm import npm
from playground import playground
from wasm import wasm
from wheels import wheels

TARGETS: dict[str, Callable[[], Path]] = {
    "wasm": wasm, "npm": npm, "python": wheels, "playground": playground}

if __name__ == "__main__":
    for name in sys.argv[1:]:
        if name not in TARGETS:
            fail(f"there is no target {name}; choose from {', '.join(TARGETS)}")
        print(TARGETS[name]().relative_to(ROOT))
