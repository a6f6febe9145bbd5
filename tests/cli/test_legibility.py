"""Tesseract, which has never seen the receipt face, reads it."""

import os
import subprocess

import pytest

TEXT = """\
CORNER MARKET 105 Oak Street
Order 10068 Table 5 Till 11
2 Flat white 7.60
1 Almond croissant 3.85
Subtotal 108.05 Tax 8% 6.50
TOTAL DUE $86.00 VISA 4096
The quick brown fox jumps over the lazy dog
PACK MY BOX WITH FIVE DOZEN LIQUOR JUGS
Invoice 1234567890 on 2025-06-18 at 10:58
"""


@pytest.mark.parametrize("emphasis", [0, 1])
@pytest.mark.parametrize("font", [0, 1])
def test_tesseract_reads_every_word(platen, font, emphasis):
    margin = b"\x1dL\x18\x00\n"
    job = margin + b"\x1bM%c\x1bE%c" % (font, emphasis) + TEXT.encode()
    read = subprocess.run(["tesseract", "-", "-", "--psm", "6"], input=platen.render(job, "png"),
                          env={**os.environ, "OMP_THREAD_LIMIT": "1"}, capture_output=True,
                          check=True)
    assert read.stdout.decode().split() == TEXT.split()
