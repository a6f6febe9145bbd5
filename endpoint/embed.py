#!/usr/bin/env python3
"""Writes the C file behind embedded.h. Usage: embed.py OUT.c FILE..."""

import sys
from pathlib import Path

TEMPLATE = """#include "endpoint/embedded.h"

#include <string.h>

{arrays}
const EmbeddedFile *embedded_file_find(const char *name)
{{
    static const EmbeddedFile files[] = {{{rows}}};
    for (size_t index = 0; index < sizeof files / sizeof files[0]; index++) {{
        if (strcmp(name, files[index].name) == 0) {{
            return &files[index];
        }}
    }}
    return NULL;
}}
"""


def array(index: int, path: Path) -> str:
    lines = path.read_bytes().splitlines(keepends=True)
    rows = "".join("".join(f"{byte}," for byte in line) + "\n" for line in lines)
    return f"static const uint8_t bytes_{index}[] = {{\n{rows}0}};\n"


def main() -> None:
    output, *paths = map(Path, sys.argv[1:])
    output.write_text(TEMPLATE.format(
        arrays="".join(array(index, path) for index, path in enumerate(paths)),
        rows=", ".join(f'{{"{path.name}", bytes_{index}, sizeof bytes_{index} - 1}}'
                       for index, path in enumerate(paths))), encoding="ascii")


if __name__ == "__main__":
    main()
