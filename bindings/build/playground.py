"""A static folder that also works when index.html is opened as a file.

A page from a file may load no module, worker or data, so all is put into plain scripts.
"""

import base64
import gzip
import json
import re
from pathlib import Path

from cache import ROOT, fail, run
from parts import BINDINGS, DIST, empty_folder
from pins import copy
from wasm import wasm

SOURCE = BINDINGS / "playground"
SERVER_PAGE = ROOT / "app/server/web"


def bundle(name: str, *options: str) -> str:
    return run("esbuild", "--bundle", "--format=iife", "--log-level=error", *options, SOURCE / name)


def page() -> str:
    """Each `<!-- shared ID -->` becomes that element of the server's page."""
    served = (SERVER_PAGE / "index.html").read_text()

    def element(wanted: re.Match[str]) -> str:
        found = re.search(rf'^( *)<(\w+) id="{wanted[1]}".*?^\1</\2>', served, re.M | re.S)
        if found is None:
            fail(f"the playground needs the element '{wanted[1]}' of {SERVER_PAGE}/index.html")
        return found[0].lstrip()

    return re.sub(r"<!-- shared ([\w-]+) -->", element, (SOURCE / "index.html").read_text())


def playground() -> Path:
    module = base64.b64encode(gzip.compress(wasm().read_bytes(), mtime=0)).decode()
    folder = empty_folder(DIST / "playground")
    library = {"worker": bundle("worker.js"), "module": module}
    (folder / "library.js").write_text(f"globalThis.platenLibrary = {json.dumps(library)};\n")
    (folder / "playground.js").write_text(bundle("main.js", f"--inject:{SOURCE / 'backend.js'}"))
    (folder / "playground.css").write_text(bundle("playground.css"))
    (folder / "index.html").write_text(page())
    copy(SERVER_PAGE / "icon.svg", folder / "icon.svg")
    copy(wasm().with_name("licences"), folder / "licences")
    return folder
