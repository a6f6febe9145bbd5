"""The manual's commands run and print what it shows, and its links lead somewhere."""

import re
import shutil
from urllib.parse import unquote

import pytest

from installing import ROOT

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")])
BLOCK = re.compile(r"^( *)```(\w*)\n(.*?)^\1```$", re.M | re.S)
LINK = re.compile(r"\]\(([^)\s]+)[^)]*\)|^\[[^]]+\]: +(\S+)|(?:src|href)=\"([^\"]+)\"", re.M)


def script_of(text):
    """The page's sh blocks, each on its own line numbers. Those that call ./dev need a checkout."""
    script = ""
    for block in BLOCK.finditer(text):
        if block[2] == "sh" and not re.search(r"\./dev\b", block[3]):
            script += "\n" * (text.count("\n", 0, block.start(3)) - script.count("\n"))
            script += re.sub(f"(?m)^{block[1]}", "", block[3])
    return script


def unshown_lines(text, said):
    """Of each text block that directly follows an sh block: the lines that were not printed."""
    blocks = list(BLOCK.finditer(text))
    shown = [line for before, block in zip(blocks, blocks[1:]) for line in block[3].splitlines()
             if (before[2], block[2]) == ("sh", "text")
             and not text[before.end():block.start()].strip()]
    printed = iter(said.splitlines())
    return [line for line in shown if line not in printed]


def anchors_of(text):
    """As GitHub makes them from the headings."""
    anchors = []
    for heading in re.findall(r"^#+ +(.*)$", BLOCK.sub("", text), re.M):
        base = anchor = re.sub(r"[^\w -]", "", heading.strip().lower()).replace(" ", "-")
        repeats = 0
        while anchor in anchors:
            repeats += 1
            anchor = f"{base}-{repeats}"
        anchors.append(anchor)
    return anchors


def broken_links(page):
    prose = re.sub(r"`[^`\n]*`", "", BLOCK.sub("", page.read_text()))
    for link in map("".join, LINK.findall(prose)):
        if re.match(r"[a-z]+:", link):
            continue
        path, _, anchor = unquote(link).partition("#")
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors_of(target.read_text())):
            yield link


def run_page(installed, page, folder, status=0):
    report = f"trap 'echo \"{page.name}:$LINENO: this command failed\"' ERR; "
    return installed.shell(report + script_of(page.read_text()), folder, status)


@pytest.mark.parametrize("page", [page for page in PAGES if script_of(page.read_text())],
                         ids=lambda page: page.name)
def test_the_commands_run(installed, tmp_path, page):
    for name in "testdata", "examples":
        shutil.copytree(ROOT / name, tmp_path / name)
    assert unshown_lines(page.read_text(), run_page(installed, page, tmp_path)) == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_resolve(page):
    assert list(broken_links(page)) == []


def test_a_bad_page_is_caught(installed, tmp_path):
    page = tmp_path / "bad.md"
    page.write_text("# A `b`, c\n```sh\ntrue\n```\n[1](#a-b-c) [2](#a) [3](no.md) `[4](no.md)`\n"
                    "```sh\nfalse\ntrue\n```\n")
    assert list(broken_links(page)) == ["#a", "no.md"]
    assert "bad.md:7: " in run_page(installed, page, tmp_path, status=1)
    assert unshown_lines("```sh\necho a\n```\n\n```text\na\nb\n```\n", "a\n") == ["b"]


def test_every_route_is_in_the_manual():
    source = (ROOT / "app/server/http/routes.c").read_text()
    routes = re.findall(r'"[A-Z]+", "(?:/api/v1)?(/[^"{]*)', source)
    manual = (ROOT / "docs/api.md").read_text()
    assert len(routes) > 15 and [route for route in routes if route not in manual] == []
