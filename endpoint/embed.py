#!/usr/bin/env python3
"""Writes the C file behind embedded.h. Usage: embed.py OUT.c FILE..."""

import sys
from itertools import accumulate
from pathlib import Path

TEMPLATE = """#include "endpoint/embedded.h"

#include <string.h>

static const uint8_t bytes[] = {{
{numbers}}};

static const struct {{
    char name[{name_size}];
    size_t offset, length;
}} files[] = {{
{rows}}};

bool embedded_file_append(const char *name, Buffer *content)
{{
    for (size_t index = 0; index < sizeof files / sizeof files[0]; index++) {{
        if (strcmp(name, files[index].name) == 0) {{
            buffer_append(content, bytes + files[index].offset, files[index].length);
            return true;
        }}
    }}
    return false;
}}
"""


def main() -> None:
    output, *paths = map(Path, sys.argv[1:])
    contents = [path.read_bytes() for path in paths]
    offsets = accumulate(map(len, contents), initial=0)
    lines = b"".join(contents).splitlines(keepends=True)
    output.write_text(TEMPLATE.format(
        numbers="".join("".join(f"{byte}," for byte in line) + "\n" for line in lines),
        name_size=max(len(path.name) for path in paths) + 1,
        rows="".join(f'    {{"{path.name}", {offset}, {len(content)}}},\n'
                     for path, offset, content in zip(paths, offsets, contents))), encoding="ascii")


if __name__ == "__main__":
    main()
