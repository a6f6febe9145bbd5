"""Every symbol that prints scans back to its data, read by ZXing, which shares no code with us.

SCAN_SEED and SCAN_ROUNDS try other and more cases.
"""

import json
import os
import random
import re
import string
import subprocess
from collections import namedtuple

import pytest

SEED = os.environ.get("SCAN_SEED", "1")
ROUNDS = int(os.environ.get("SCAN_ROUNDS", "8"))
PAPER_DOTS = 1600
MARGIN_BYTES = 10
DIGITS = string.digits.encode()
CAPITALS = string.ascii_uppercase.encode()
PRINTABLE = bytes(range(32, 127))
SEPARATOR = b"\x1d"

# `scanned` is given where ZXing spells the data otherwise than the item does.
Case = namedtuple("Case", "job data scanned", defaults=[None])


def pick(chance, alphabet, least, most=None):
    return bytes(chance.choices(alphabet, k=chance.randint(least, most or least)))


def mixture(chance, most):
    """Runs of different kinds, which make an encoder change its mode."""
    alphabets = [DIGITS, CAPITALS + b" $%*+-./:", PRINTABLE, bytes(range(256)), b"\0"]
    length, data = chance.randint(1, chance.choice([most // 10 + 1, most])), b""
    while len(data) < length:
        data += pick(chance, chance.choice(alphabets), 1, 30)
    return data[:length]


def checked(digits):
    total = sum((digit - 48) * (1 if place % 2 else 3) for place, digit in enumerate(digits[::-1]))
    return digits + b"%d" % (-total % 10)


def barcode(chance, kind, data):
    settings = b"\x1dh\x3c\x1dw%c\x1dH%c" % (chance.randint(2, 4), chance.randrange(4))
    if kind <= 71 and chance.random() < 0.5:
        return settings + b"\x1dk%c%s\0" % (kind - 65, data)
    return settings + b"\x1dk%c%c%s" % (kind, len(data), data)


def symbol(kind, *functions):
    bodies = [bytes([kind, *function]) for function in (*functions, b"Q0")]
    return b"".join(b"\x1d(k" + len(body).to_bytes(2, "little") + body for body in bodies)


def ean(kind, length):
    def make(chance):
        number = checked(pick(chance, b"123456789", 1) + pick(chance, DIGITS, length - 2))
        return Case(barcode(chance, kind, chance.choice([number, number[:-1]])), number)
    return make


def upc_e(chance):
    a, b, c, d, e = (pick(chance, b"3456789", 1) for _ in range(5))
    low, high = pick(chance, b"012", 1), pick(chance, b"56789", 1)
    whole, last = chance.choice([
        (a + b + low + b"0000" + c + d + e, low), (a + b + c + b"00000" + d + e, b"3"),
        (a + b + c + d + b"00000" + e, b"4"), (a + b + c + d + e + b"0000" + high, high)])
    number = checked(b"0" + whole)
    short = b"0" + a + b + c + d + e + last + number[-1:]
    sent = chance.choice([number, number[:-1], short, short[:-1], short[1:-1]])
    return Case(barcode(chance, 66, sent), short)


def code_39(chance):
    data = pick(chance, DIGITS + CAPITALS + b" $%+-./", 1, 20)
    data = re.sub(rb"(?<=[$%+/])[A-Z]", b"0", data)  # ZXing 2 reads such a pair as Full ASCII.
    return Case(barcode(chance, 69, chance.choice([data, b"*" + data + b"*"])), data)


def itf(chance):
    data = pick(chance, DIGITS, 2 * chance.randint(3, 20))
    return Case(barcode(chance, 70, data), data)


def codabar(chance):
    middle = pick(chance, DIGITS + b"$+-./:", 2, 25)
    data = pick(chance, b"ABCDabcd", 1) + middle + pick(chance, b"ABCDabcd", 1)
    return Case(barcode(chance, 71, data), data.upper(), middle)


def code_93(chance):
    data = pick(chance, range(128), 1, 18)
    return Case(barcode(chance, 72, data), data)


def code_128(chance):
    alphabets = {b"A": range(96), b"B": range(32, 128), b"C": range(100)}
    sent, data, name = b"", b"", None
    for _ in range(chance.randint(1, 4)):
        name = chance.choice([other for other in alphabets if other != name])
        part = pick(chance, alphabets[name], 1, 4)
        sent += b"{" + name + part.replace(b"{", b"{{")
        data += b"".join(b"%02d" % pair for pair in part) if name == b"C" else part
        if name != b"C" and chance.random() < 0.3:
            shifted = b"z" if name == b"A" else b"\t"
            sent, data = sent + b"{S" + shifted, data + shifted
    return Case(barcode(chance, 73, sent), data)


def code_128_auto(chance):
    data = pick(chance, range(128), 1, 6) + pick(chance, DIGITS, 1, 12) + pick(chance, PRINTABLE, 1)
    return Case(barcode(chance, 79, data), data)


def gs1_fields(chance):
    """As it is sent, as it is encoded, and as ZXing shows it."""
    item = checked(pick(chance, DIGITS, 13))
    batch = pick(chance, DIGITS + CAPITALS + b"abc-/", 1, 5)
    serial = pick(chance, DIGITS, 1, 5)
    return (b"(01)%s(10)%s{1(21)%s" % (item, batch, serial),
            b"01%s10%s\x1d21%s" % (item, batch, serial),
            b"(01)%s(10)%s(21)%s" % (item, batch, serial))


def gs1_128(chance):
    sent, data, _ = gs1_fields(chance)
    return Case(barcode(chance, 74, sent[:17] + b"*" + sent[18:]), data)


def databar(chance):
    number = checked(pick(chance, DIGITS, 13))
    job = chance.choice([barcode(chance, 75, number[:-1]), barcode(chance, 76, number[:-1]),
                         symbol(51, b"P0H" + number[:-1]), symbol(51, b"P0I" + number[:-1])])
    return Case(job, b"01" + number, number)


def databar_expanded(chance):
    sent, data, shown = gs1_fields(chance)
    width = chance.choice([204, 400]).to_bytes(2, "little")
    job = chance.choice([barcode(chance, 78, sent), symbol(51, b"G" + width, b"P0L" + sent)])
    return Case(job, data, shown)


def composite(chance):
    """ZXing reads only the lower part."""
    number = checked(pick(chance, b"123456789", 12))
    serial = pick(chance, DIGITS + CAPITALS, 1, 20)
    job = symbol(52, b"P00B" + number[:-1], b"P01A(21)" + serial)
    return Case(job, number + b"|21" + serial, number)


def qr(chance):
    data, module = mixture(chance, 1200), chance.randint(2, 5)
    if chance.random() < 0.3:
        return Case(b"\x1bZ%c%s%c" % (chance.randint(0, 12), pick(chance, b"LMQH", 1), module)
                    + len(data).to_bytes(2, "little") + data, data)
    return Case(symbol(49, [67, module], [69, chance.randint(48, 51)], b"P0" + data), data)


def micro_qr(chance):
    data = mixture(chance, 9)
    return Case(symbol(49, b"A3\0", b"C\6", [69, chance.randint(48, 50)], b"P0" + data), data)


def pdf417(chance):
    data = mixture(chance, 200)
    correction = chance.choice([[48, chance.randint(48, 53)], [49, chance.randint(1, 10)]])
    return Case(symbol(48, [65, chance.choice([0, chance.randint(6, 20)])],
                       [67, chance.randint(2, 3)], [68, chance.randint(2, 5)], [69, *correction],
                       [70, chance.randrange(2)], b"P0" + data), data)


def aztec(chance):
    compact = chance.randrange(2)
    data = mixture(chance, 25 if compact else 600)
    return Case(symbol(53, [66, compact, 0], b"C\4", [69, chance.randint(5, 50)], b"P0" + data),
                data)


def data_matrix(chance):
    rectangle = chance.randrange(2)
    data = mixture(chance, 24 if rectangle else 600)
    return Case(symbol(54, [66, rectangle, 0, 0], b"C\4", b"P0" + data), data)


def maxicode(chance):
    mode, data = chance.randint(2, 6), pick(chance, PRINTABLE, 1, 25)
    if mode <= 3:
        postal = pick(chance, b"123456789", 9) if mode == 2 else pick(chance, CAPITALS + DIGITS, 6)
        address = [postal, pick(chance, DIGITS, 3), pick(chance, DIGITS, 3), data]
        data = chance.choice([b"", b"[)>\x1e01\x1d96"]) + SEPARATOR.join(address)
    return Case(symbol(50, [65, 48 + mode], b"P0" + data), data)


# ZXing has no reader for DataBar Limited.
MAKERS = {
    "upc-a": ("UPC-A", ean(65, 12)), "upc-e": ("UPC-E", upc_e), "ean-13": ("EAN-13", ean(67, 13)),
    "ean-8": ("EAN-8", ean(68, 8)), "code-39": ("Code39", code_39), "itf": ("ITF", itf),
    "codabar": ("Codabar", codabar), "code-93": ("Code93", code_93),
    "code-128": ("Code128", code_128), "code-128-auto": ("Code128", code_128_auto),
    "gs1-128": ("Code128", gs1_128), "databar": ("DataBar", databar),
    "databar-expanded": ("DataBarExpanded", databar_expanded), "composite": ("EAN-13", composite),
    "qr": ("QRCode", qr), "micro-qr": ("MicroQRCode", micro_qr), "pdf417": ("PDF417", pdf417),
    "aztec": ("Aztec", aztec), "data-matrix": ("DataMatrix", data_matrix),
    "maxicode": ("MaxiCode", maxicode),
}
GREY = [bytes(0 if byte & 0x80 >> bit else 255 for bit in range(8)) for byte in range(256)]


def cut_out(paper, item):
    """The item as a PGM picture, with the quiet zone that a printer leaves out."""
    row_bytes, width_bytes = PAPER_DOTS // 8, (item["width"] + 7) // 8
    side = bytes(MARGIN_BYTES)
    blank = [bytes(width_bytes)] * (8 * MARGIN_BYTES)
    rows = [paper[(item["y"] + y) * row_bytes:][:width_bytes] for y in range(item["height"])]
    dots = b"".join(side + row + side for row in blank + rows + blank)
    size = (8 * (width_bytes + 2 * MARGIN_BYTES), len(rows) + 2 * len(blank))
    return b"P5\n%d %d\n255\n" % size + b"".join(map(GREY.__getitem__, dots))


def scan(folder, paper, item, form):
    (folder / "symbol.pgm").write_bytes(cut_out(paper, item))
    # ZXing 1.4 aborts on a stacked DataBar, unless it may stop at the first reading.
    options = ["-ispure"] if "Stacked" in item["symbology"] else []
    done = subprocess.run(["ZXingReader", "-noscale", "-norotate", *options,
                           "-format", form, folder / "symbol.pgm"],
                          capture_output=True, timeout=120)
    assert done.stderr == b""
    found = re.findall(rb"^Bytes: +([0-9A-F ]*)$", done.stdout, re.M)
    return {bytes.fromhex(digits.decode()) for digits in found}


def render(platen, job):
    options = ("--input", "raw", "--set", f"paper.width={PAPER_DOTS}")
    report = json.loads(platen.render(job, "json", *options))
    paper = memoryview(platen.render(job, "pbm", *options).split(b"\n", 2)[2])
    return report, paper


@pytest.mark.parametrize("name", MAKERS)
def test_what_prints_scans_back(platen, tmp_path, name):
    form, make = MAKERS[name]
    chance = random.Random(name + SEED)
    cases = [make(chance) for _ in range(ROUNDS)]
    report, paper = render(platen, b"".join(b"\x1b@" + case.job for case in cases))
    items = report["sheets"][0]["items"]
    assert len(items) == len(cases), report["diagnostics"]
    for case, item in zip(cases, items):
        # ZXing 2 gives the data itself where 1.4 spells it in a way of its own.
        scanned = scan(tmp_path, paper, item, form)
        assert scanned in ({case.scanned or case.data}, {case.data}), case.job
        assert bytes.fromhex(item["data_hex"]) == case.data


def test_a_wrong_check_digit_does_not_scan(platen, tmp_path):
    report, paper = render(platen, b"".join(b"\x1dk\x02400638133393%d" % n for n in range(10)))
    scans = [bool(scan(tmp_path, paper, item, "EAN-13")) for item in report["sheets"][0]["items"]]
    assert scans == [digit == 1 for digit in range(10)]
