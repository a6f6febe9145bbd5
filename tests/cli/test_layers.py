"""The tree against the rules of docs/architecture.md."""

import collections
import re
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
# All that the core may call of the C library.
PURE = r"mem\w+|str(?!error|ftime)\w+|v?snprintf|(m|c|re)alloc|free|qsort|bsearch|abs|bcmp"


def layers(heading):
    """Each folder of the table under a heading, with the number of its row."""
    table = (ROOT / "docs/architecture.md").read_text().split(heading + "\n")[1].split("\n#")[0]
    rows = [re.findall(r"`(\w+)/`", row.split("|")[1]) for row in table.splitlines()
            if row.startswith("| `")]
    return {folder: depth for depth, folders in enumerate(rows) for folder in folders}


def sources(*folders):
    return [path for folder in folders for path in (ROOT / folder).rglob("*.[ch]")]


def includes(path):
    return re.findall(r'^#include "(\w+/[^"]+)"', path.read_text(), re.M)


@pytest.mark.parametrize("top, depth", [
    ("", layers("## Folders")), ("emulator/", layers("### The emulator")),
    ("app/server/", layers("### The server")), ("formats/", layers("### Formats"))])
def test_includes_point_down(top, depth):
    assert len(depth) > 3
    for folder in depth:
        for path in sources(top + folder):
            used = {header[len(top):].split("/")[0] for header in includes(path)
                    if header.startswith(top)} - {folder, "module_paths.h"}
            assert [other for other in used if depth.get(other, -1) <= depth[folder]] == [], path


def test_the_command_line_is_a_client_of_the_library():
    seen, waiting = set(), sources("app/cli")
    while waiting:
        found = set(includes(waiting.pop())) - seen
        seen |= found
        waiting += [ROOT / header for header in found]
    assert {header.split("/")[0] for header in seen} == {"app", "base"}


def test_the_printers_inside_is_private():
    assert [path for path in sources("app", "formats")
            if "emulator/state/state.h" in includes(path)] == []


def test_the_core_does_no_io(platen):
    objects = list((Path(platen.path).parent / "libplaten-core.a.p").glob("*.o"))
    core = [path for path in objects
            if re.match("(emulator|render|fonts|base)_(?!os_)", path.name)]
    assert len(core) > 80

    def symbols(option):
        said = subprocess.check_output(["nm", "-j", option, *core], text=True)
        return set(re.findall(r"^(?:__(?=\w+_chk$))?([A-Za-z]\w*?)(?:_chk)?$", said, re.M))

    libraries = (r"baked_\w+|ZBarcode_\w+"
                 r"|json_(?!\w*(file|f$|fd))\w+|ini_parse_stream")
    called = symbols("-u") - symbols("--defined-only")
    assert [name for name in called if not re.fullmatch(f"{PURE}|{libraries}", name)] == []


def test_a_name_means_one_thing():
    text = "".join(path.read_text() for path in sources(*layers("## Folders")))
    types = collections.Counter(re.findall(r"^} ([A-Z]\w+);", text, re.M))
    assert len(types) > 200 and [name for name in types if types[name] > 1] == []
    prefixed = r"^\w[\w *]*\b((?:png|json|event|cairo|ini|pcre2)_\w+)\("
    assert re.findall(prefixed, text, re.M) == []
