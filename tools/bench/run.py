"""Measures Platen against baselines in the same run. A missed target is marked, and is no error."""

import argparse
import subprocess
import tempfile
from pathlib import Path

import files
import packages
import server
from tools import Bench

ROOT = Path(__file__).resolve().parents[2]
PARTS = {part.__name__.replace("_", "-"): part
         for part in files.PARTS + server.PARTS + packages.PARTS}


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of: {', '.join(PARTS)}")
    parser.add_argument("--release", action="store_true", help="measure dist/linux-x64/platen")
    arguments = parser.parse_args()
    chosen = arguments.parts or list(PARTS)
    if not set(chosen) <= set(PARTS):
        parser.error(f"the parts are: {', '.join(PARTS)}")
    build = ROOT / "build"
    platen = ROOT / "dist/linux-x64/platen" if arguments.release else build / "platen"
    shop = subprocess.run([platen, "render", ROOT / "testdata/receipts/shop.listing",
                           "-f", "bin", "-o", "-"], capture_output=True, check=True).stdout
    for name in chosen:
        print(PARTS[name].__doc__, flush=True)
        with tempfile.TemporaryDirectory() as folder:
            PARTS[name](Bench(platen, arguments.release, build, Path(folder), shop))


if __name__ == "__main__":
    main()
