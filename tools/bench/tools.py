"""Measuring commands, and printing results beside their targets."""

import os
import shutil
import statistics
import subprocess
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

MB = 1 << 20
Command = Sequence[str | Path]


@dataclass
class Usage:
    wall: float
    processor: float
    peak_bytes: float


@dataclass
class Bench:
    platen: Path
    is_release: bool
    build: Path
    folder: Path
    shop: bytes

    def save(self, name: str, data: bytes) -> Path:
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(data)
        return path

    def run(self, command: Command) -> Usage:
        """Standard output goes to the file `stdout`."""
        done = subprocess.run(
            [self.build / "tools/bench" / "measure", self.folder / "stdout",
             shutil.which(command[0]) or command[0], *command[1:]],
            cwd=self.folder, capture_output=True, text=True, check=True)
        wall, processor, peak, status = map(float, done.stdout.split())
        if status not in (0, 1):
            raise RuntimeError(f"{command[:4]} failed: {done.stderr[-500:]}")
        return Usage(wall, processor, peak)

    def compare(self, rounds: int, *commands: Command, fresh: str = "") -> list[Usage]:
        """Medians of commands that take turns, so that a busy machine slows each alike.
        The folder `fresh` is emptied before each run."""
        runs: list[list[Usage]] = [[] for _ in commands]
        for _ in range(rounds):
            for command, usages in zip(commands, runs):
                if fresh:
                    renew(self.folder / fresh)
                usages.append(self.run(command))
        return [Usage(statistics.median(usage.wall for usage in usages),
                      statistics.median(usage.processor for usage in usages),
                      max(usage.peak_bytes for usage in usages)) for usages in runs]

    def show(self, what: str, value: float, target: float, unit: str = "x", detail: str = "",
             at_least: bool = False) -> None:
        met = value >= target if at_least else value <= target
        goal = f"{'>=' if at_least else '<='} {target:.4g}{unit}"
        print(f"  {what:<44}{value:7.2f}{unit:<4}{goal:<12}{'' if met else 'MISSED':<8}{detail}"
              .rstrip(), flush=True)


def renew(folder: Path) -> None:
    """Leaves an empty folder. Its files are emptied and moved aside, not deleted: ext4 without a
    journal avoids inodes that were just freed, and then takes thrice as long to make a file."""
    if folder.exists():
        for path in folder.rglob("*.*"):
            os.truncate(path, 0)
        folder.rename(tempfile.mkdtemp(dir=folder.parent))
    folder.mkdir()


def times(first: float, second: float) -> str:
    scale, unit = (1e6, "us") if max(first, second) < 1e-3 else (1e3, "ms")
    return f"{first * scale:.1f} / {second * scale:.1f} {unit}"
