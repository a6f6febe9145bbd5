"""The tree against the table of folders in docs/architecture.md."""

import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def layers():
    table = (ROOT / "docs" / "architecture.md").read_text().split("## Folders")[1].split("\n## ")[0]
    rows = [re.findall(r"`(\w+)/`", row.split("|")[1]) for row in table.splitlines()
            if row.startswith("| `")]
    return {folder: depth for depth, folders in enumerate(rows) for folder in folders}


def includes(folder):
    for path in (ROOT / folder).rglob("*.[ch]"):
        for header in re.findall(r'^#include "(\w+/[^"]+)"', path.read_text(), re.M):
            yield path.relative_to(ROOT), header


def test_includes_point_down():
    depth = layers()
    assert len(depth) > 10
    upward = [(str(path), header) for folder in depth for path, header in includes(folder)
              if header.split("/")[0] != folder and depth[header.split("/")[0]] <= depth[folder]]
    assert upward == []


def test_the_printers_inside_is_private_and_does_no_io():
    for folder in layers():
        headers = {header for _, header in includes(folder)}
        assert folder == "emulator" or "emulator/state.h" not in headers
        assert folder not in ("emulator", "render") or "system/file.h" not in headers


def test_the_servers_parts_point_down():
    parts = ["http", "spooler", "store", "common"]
    for depth, part in enumerate(parts):
        used = {header.split("/")[1] for _, header in includes(f"endpoint/{part}")
                if header.startswith("endpoint/")}
        assert part in used and used <= set(parts[depth:])
