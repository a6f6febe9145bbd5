"""The wheel, installed by pip and run under pytest."""

import re
import sys

from using import DIST

PYTEST = "python -m pytest -q -p no:cacheprovider"
SUITE = r"""
import os, socket
import pytest
from platen_escpos import render

TOTAL, TIME = os.environ.get("TOTAL", "9.50"), os.environ.get("TIME", "12:00")

@pytest.mark.platen_printer(profile="tm-t88v")
@pytest.mark.parametrize("table", [1, 2])
def test_sale(platen_printer, receipt_golden, table):
    with socket.create_connection((platen_printer.host, platen_printer.port)) as link:
        link.sendall(f"Table {table} at {TIME}\nTotal {TOTAL if table == 1 else 2}\n".encode())
    receipt_golden(platen_printer.next_receipt(60), ignore=[r"\d+:\d\d"])

class TestBill:
    @pytest.mark.parametrize("share", ["1/2"])
    def test_split(self, receipt_golden, share):
        receipt_golden(render("First\n"))
        receipt_golden("Second\nunfed")
        receipt_golden(b"Kitchen\n", name="kitchen", profile="default-58")
"""
HALF = "test_till--TestBill-test_split[12]-HASH"
GOLDENS = [f"{HALF}--2.png", f"{HALF}--kitchen.png", f"{HALF}.png",
           "test_till--test_sale[1].png", "test_till--test_sale[2].png"]


def test_the_life_of_a_golden(pip):
    pip.write("test_till.py", SUITE)
    folder = pip.folder / "__receipts__"

    assert "There is no golden" in pip.run(PYTEST, 1)
    assert pip.goldens() and all(name.endswith(".new.png") for name in pip.goldens())

    said = pip.run(f"{PYTEST} -n 2 --update-receipts")
    assert "[unprinted-text]" in said and GOLDENS[3] in said
    assert [re.sub(r"\]-[0-9a-f]{6}", "]-HASH", name) for name in pip.goldens()] == GOLDENS
    golden = folder / GOLDENS[3]
    assert b"Table 1" in golden.read_bytes() and b"Table 2" in (folder / GOLDENS[4]).read_bytes()
    pip.write("second.bin", "Second\nunfed")
    pip.run(f"platen check second.bin --golden '{folder / pip.goldens()[0]}'")

    said = pip.run(f"{PYTEST} -n 2", 1, TOTAL="9.60", TIME="9:41")
    assert re.search(r"- Total 9\.50\nE +\+ Total 9\.60", said) and "1 failed, 2 passed" in said
    diff = golden.with_suffix(".diff.png")
    assert f"see {diff}" in said and diff.read_bytes().startswith(b"\x89PNG")

    pip.run(f"{PYTEST} --update-receipts", TOTAL="9.60", TIME="9:41")
    assert b"Total 9.60" in golden.read_bytes() and len(pip.goldens()) == len(GOLDENS)
    assert b"12:00" in (folder / GOLDENS[4]).read_bytes()

    golden.write_bytes(golden.read_bytes()[:70])
    assert "Bad golden" in pip.run(PYTEST, 1)


def test_the_functions(pip):
    pip.copy("tests/packages/project/test_api.py")
    pip.run(PYTEST)


def test_the_example(pip):
    pip.copy("examples/pytest/till.py", "examples/pytest/test_till.py")
    assert "2 passed" in pip.run(f"{PYTEST} --update-receipts")
    pip.write("till.py", (pip.folder / "till.py").read_text().replace("Total", "Sum"))
    assert "+ Sum" in pip.run(PYTEST, 1)


def test_a_printer_ends_with_its_process(pip):
    pip.assert_printer_dies_with("python", "-uc", "import platen_escpos; "
                                 "printer = platen_escpos.start_printer(); "
                                 "print(printer.port); input()")


def test_the_program(pip):
    assert pip.run("printf 'Tea\\n' | platen render - -f txt -o -") == "Tea\n"
    pip.run("printf Tea | python -m platen_escpos lint -", 1)


def test_the_wheel_is_whole_and_typed(pip):
    for wheel in (DIST / "python").iterdir():
        pip.run(f"{sys.executable} -m wheel unpack {wheel}")  # It checks each hash.
    pip.write("use.py", "import platen_escpos\nplaten_escpos.render('a').sheets[0].height + 'a'\n")
    said = pip.run("mypy --strict --python-executable $(command -v python) use.py", 1)
    assert '("int" and "str")' in said and "Found 1 error" in said
