"""Each example passes, and fails when its application is broken.

copied/ holds the helpers that users wrote before there were packages, which must keep working.
tests/packages runs the examples that need a package, and test_linking.py the C one.
"""

import shutil

import pytest

from installing import ROOT

SUITES = {
    "pytest": ("python3 -m pytest -q", "2 passed", "till.py"),
    "node": ("platen serve -- node --test till.test.mjs", "the paper is out", "till.mjs"),
    "golden": ("platen check .", "1 passed", "sale.listing"),
}


def copy_example(name, folder):
    for origin in ROOT / "examples" / name, ROOT / "tests/install/copied" / name:
        if origin.exists():
            shutil.copytree(origin, folder / name, dirs_exist_ok=True)
    return folder / name


@pytest.mark.parametrize("name", SUITES)
def test_a_suite_passes(installed, tmp_path, name):
    command, summary, _ = SUITES[name]
    said = installed.shell(command, copy_example(name, tmp_path))
    assert summary in said


@pytest.mark.parametrize("name, old, new, status", [
    ("pytest", "Total", "Sum", 1),
    ("pytest", "0x60", "0x80", 1),
    ("node", "Total", "Sum", 1),
    ("golden", "5.70", "5.80", 1),
    ("golden", "12:05", "9:41", 0),
])
def test_a_suite_judges_a_change(installed, tmp_path, name, old, new, status):
    command, _, application = SUITES[name]
    path = copy_example(name, tmp_path) / application
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))
    installed.shell(command, path.parent, status)


def test_python_calls_the_library(installed, tmp_path):
    folder = copy_example("python", tmp_path)
    said = installed.shell("python3 render.py", folder)
    assert said.startswith("Total is at x=258\nunprinted-text: ")  # (576 - 5 * 12) / 2
    (folder / "misspelt.py").write_text("import render; render.render(b'', 'tm-t88')")
    said = installed.shell("python3 misspelt.py", folder, status=1)
    assert "RuntimeError" in said and "tm-t88v" in said
