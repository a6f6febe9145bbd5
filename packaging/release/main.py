"""./dev release [--library] [TARGET...]: fills dist/."""

import argparse
import subprocess

from archive import archive_program, archive_sources, write_checksums
from cache import ROOT, fail
from program import PROGRAMS, program, shared_library

PACKAGES = ("wasm", "npm", "python", "playground")


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev release")
    parser.add_argument(
        "targets",
        nargs="*",
        metavar="TARGET",
        help=f"of: {', '.join([*PROGRAMS, *PACKAGES])}; by default all",
    )
    parser.add_argument(
        "--library", action="store_true", help="make the shared library beside each program"
    )
    arguments = parser.parse_args()
    names = arguments.targets or [*PROGRAMS, *PACKAGES]
    for name in names:
        if name not in PROGRAMS and name not in PACKAGES:
            parser.error(
                f"there is no target {name}; choose from {', '.join([*PROGRAMS, *PACKAGES])}"
            )
    programs = [name for name in PROGRAMS if name in names]
    for name in programs:
        made = program(name)
        archive_program(name, made)
        print(made.relative_to(ROOT), flush=True)
        if arguments.library or "python" in names:
            print(shared_library(name).relative_to(ROOT), flush=True)
    if programs:
        archive_sources()
        write_checksums()
    packages = [name for name in PACKAGES if name in names]
    if (
        packages
        and subprocess.run([ROOT / "bindings/release.sh", *packages], check=False).returncode != 0
    ):
        fail("the packages were not made")


if __name__ == "__main__":
    main()
