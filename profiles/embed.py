#!/usr/bin/env python3
"""Writes the C file behind builtin.h. Usage: embed.py OUT.c PROFILE.ini..."""

import sys
from pathlib import Path

TEMPLATE = """#include "profiles/builtin.h"

{arrays}
const char *builtin_profile_name(size_t index)
{{
    static const char *const names[] = {{{names}}};
    return index < {count} ? names[index] : NULL;
}}

const char *builtin_profile_text(size_t index)
{{
    static const unsigned char *const texts[] = {{{texts}}};
    return index < {count} ? (const char *)texts[index] : NULL;
}}
"""


def array(index: int, path: Path) -> str:
    """Numbers rather than a string, which C only promises up to 4095 bytes."""
    lines = path.read_bytes().splitlines()
    rows = "".join("".join(f"{byte}," for byte in line + b"\n") + "\n" for line in lines)
    return f"static const unsigned char text_{index}[] = {{\n{rows}0}};\n"


def main() -> None:
    output, *paths = map(Path, sys.argv[1:])
    output.write_text(TEMPLATE.format(
        arrays="".join(array(index, path) for index, path in enumerate(paths)),
        names=", ".join(f'"{path.stem}"' for path in paths),
        texts=", ".join(f"text_{index}" for index in range(len(paths))),
        count=len(paths)), encoding="ascii")


if __name__ == "__main__":
    main()
