#!/usr/bin/env python3
"""Builds files of text into the program. Usage: embed.py OUT.c FUNCTION FILE...

Writes `EmbeddedFile FUNCTION(size_t index)`; see base/embedded.h.
"""

import sys
from itertools import accumulate
from pathlib import Path

# Numbers rather than a string, which C only promises up to 4095 bytes; offsets rather than
# pointers, which would have to be relocated at every start.
TEMPLATE = """#include "base/embedded.h"

static const unsigned char bytes[] = {{
{numbers}}};

static const struct {{
    char name[{name_size}], stem[{name_size}];
    size_t offset, length;
}} files[] = {{
{rows}}};

EmbeddedFile {function}(size_t index);

EmbeddedFile {function}(size_t index)
{{
    if (index >= sizeof files / sizeof files[0]) {{
        return (EmbeddedFile){{0}};
    }}
    return (EmbeddedFile){{files[index].name, files[index].stem,
                          (const char *)bytes + files[index].offset, files[index].length}};
}}
"""


def main() -> None:
    output, function, *names = sys.argv[1:]
    paths = [Path(name) for name in names]
    contents = [path.read_bytes().replace(b"\r\n", b"\n") + b"\0" for path in paths]
    offsets = accumulate(map(len, contents), initial=0)
    lines = b"".join(contents).splitlines(keepends=True)
    Path(output).write_text(TEMPLATE.format(
        function=function,
        numbers="".join("".join(f"{byte}," for byte in line) + "\n" for line in lines),
        name_size=max(len(path.name) for path in paths) + 1,
        rows="".join(f'    {{"{path.name}", "{path.stem}", {offset}, {len(content) - 1}}},\n'
                     for path, offset, content in zip(paths, offsets, contents))), encoding="ascii")


if __name__ == "__main__":
    main()
