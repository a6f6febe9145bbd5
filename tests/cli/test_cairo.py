"""PDF, SVG and the paper style, read back by poppler, a scanner and an XML parser."""

import base64
import json
import os
import random
import re
import shutil
import subprocess
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import pytest

from pixels import pbm_dots, png_dots, png_rows, png_size

SVG = "{http://www.w3.org/2000/svg}"
LINK = "{http://www.w3.org/1999/xlink}href"
UTF8 = b"\x1c(C\x02\x0002"
QR = b"\x1ba\x01\x1d(k\x03\x001C\x05\x1d(k\x0e\x001P0order-12345\x1d(k\x03\x001Q0\n"
TWO_SHEETS = b"Tea\x1b$\x10\x022.50\n\x1dV\x01\n" + QR + b"\x1dV\x00"


def tool(*command, data=b""):
    return subprocess.run(command, input=data, capture_output=True, check=True).stdout


def pdf_text(pdf, *options):
    return tool("pdftotext", *options, "-", "-", data=pdf).decode()


def page_sizes(pdf):
    return [(float(width), float(height)) for width, height in
            re.findall(r'<page width="(.*?)" height="(.*?)"', pdf_text(pdf, "-bbox"))]


def test_pdf_has_a_page_of_true_size_for_each_sheet(platen):
    sizes = page_sizes(platen.render(b"A\n\x1dV\x00B\nC\n", "pdf"))
    assert sizes == [pytest.approx((576 / 203 * 72, rows / 203 * 72), abs=0.01)
                     for rows in (30, 60)]


def test_pdf_has_no_date_and_no_page_too_short_for_readers(platen):
    pdf = platen.render(b"", "pdf")
    assert page_sizes(pdf) == [pytest.approx((576 / 203 * 72, 3), abs=0.01)]
    assert b"Date" not in tool("pdfinfo", "-", data=pdf)


def test_pdf_holds_the_exact_dots(platen):
    job = b"Tea 2.50\n" + QR
    tool("pdfimages", "-", platen.folder / "image", data=platen.render(job, "pdf"))
    image, = platen.folder.iterdir()
    dots = pbm_dots(platen.render(job, "pbm"))
    # Which value paints is for the mask's dictionary to say; the scanning test covers that.
    inverse = [row.translate(str.maketrans("01", "10")) for row in dots]
    assert pbm_dots(image.read_bytes()) in (dots, inverse)


@pytest.mark.parametrize("job, phrase", [
    (b"Flat white 2.50\n", "Flat white 2.50"),
    (b"\x1bE\x01Tha\x1bE\x00nk you\n", "Thank you"),
    (b"\x1d!\x71wide text\n", "wide"),
    (b"\x1bM\x01small print\n", "small print"),
    (b"\x1b{\x01upside down\n", "upside down"),
    (b"\x1bL\x1bT\x01going up\x0c", "going up"),
    (b"\x1bL\x1bT\x03going down\x0c", "going down"),
    (b"\x1bt\x11" + "Спасибо".encode("cp866") + b"\n", "Спасибо"),
    (b"\x1c&" + "谢谢光临".encode("gb18030") + b"\n", "谢谢光临"),
    (b"\x1bt\x24" + "שלום"[::-1].encode("cp862") + b"\n", "שלום"),
    (b"\x1dk\x024006381333931\x00", "4006381333931"),
    (b"(a\\b) <c>\n", "(a\\b) <c>"),
])
def test_pdf_text_is_found(platen, job, phrase):
    assert phrase in pdf_text(platen.render(job, "pdf"))


def test_pdf_text_lies_over_its_dots(platen):
    words = pdf_text(platen.render(TWO_SHEETS, "pdf"), "-bbox")
    left, right = re.search(r'xMin="(\S+)".*xMax="(\S+)".*>2\.50<', words).groups()
    assert (float(left), float(right)) == pytest.approx((528 / 203 * 72, 576 / 203 * 72), abs=0.1)


@pytest.mark.parametrize("style", ["dots", "paper"])
def test_the_qr_code_of_a_rasterised_pdf_scans(platen, style):
    pdf = platen.render(TWO_SHEETS, "pdf", "--style", style)
    tool("pdftoppm", "-r", "300", "-f", "2", "-png", "-singlefile", "-", platen.folder / "p",
         data=pdf)
    assert b"order-12345" in tool("ZXingReader", platen.folder / "p.png")


def test_a_long_sheet_goes_on_over_pages_and_loses_no_line(platen):
    pdf = platen.render(b"".join(b"line%d\n" % number for number in range(1500)), "pdf")
    heights = [height for _, height in page_sizes(pdf)]
    assert len(heights) == 2 and max(heights) <= 14400
    assert sum(heights) == pytest.approx(1500 * 30 / 203 * 72, abs=0.02)
    assert pdf_text(pdf).split() == [f"line{number}" for number in range(1500)]


def test_svg_rectangles_are_the_dots(platen):
    root = ElementTree.fromstring(platen.render(TWO_SHEETS, "svg"))
    dots = pbm_dots(platen.render(TWO_SHEETS, "pbm"))
    drawn = set()
    for path in root.iter(SVG + "path"):
        for corners in re.findall(r"M (\d+) (\d+) L \d+ \d+ L (\d+) (\d+)", path.get("d")):
            left, top, right, bottom = map(int, corners)
            drawn |= {(x, y) for x in range(left, right) for y in range(top, bottom)}
    assert root.get("viewBox") == f"0 0 576 {len(dots)}"
    assert drawn == {(x, y) for y, row in enumerate(dots) for x in range(576) if row[x] == "1"}


def test_svg_embeds_a_dense_picture(platen):
    job = b"\x1dv0\x00\x48\x00\x00\x04" + random.Random(1).randbytes(72 * 1024)
    image, = ElementTree.fromstring(platen.render(job, "svg")).iter(SVG + "image")
    address = image.get(LINK)
    assert png_dots(base64.b64decode(address.split(",")[1])) == pbm_dots(platen.render(job, "pbm"))


def test_each_sheet_of_an_svg_shows_its_own_picture(platen):
    sheets = [random.Random(seed).randbytes(72 * 400) for seed in range(3)]
    job = b"".join(b"\x1dv0\x00\x48\x00\x90\x01" + rows + b"\x1dV\x00" for rows in sheets)
    root = ElementTree.fromstring(platen.render(job, "svg"))
    images = root.findall(SVG + "image")  # Not inside a mask or a filter, which could hide them.
    assert [image.get("y") for image in images] == ["0", "400", "800"]
    shown = [png_dots(base64.b64decode(image.get(LINK).split(",")[1])) for image in images]
    assert shown == [pbm_dots(b"P4\n576 400\n" + rows) for rows in sheets]


@pytest.mark.parametrize("style", ["dots", "paper"])
def test_hostile_text_stays_text_in_svg(platen, style):
    hostile = "</text><script>x</script>&amp;]]>\"'<!--"
    job = hostile.encode() + b"\n\x1dkI\x05{A\x01<A" + UTF8 + "a\ufffeb\n".encode()
    root = ElementTree.fromstring(platen.render(job, "svg", "--style", style))
    texts = [element.text for element in root.iter(SVG + "text")]
    assert texts == [hostile, "\ufffd<A", "a\ufffdb"]
    assert not [element for element in root.iter() if "script" in element.tag]


@pytest.mark.parametrize("scale", [1, 3])
def test_paper_style_keeps_the_dots_inside_margins(platen, scale):
    job = b"Tea 2.50\n" * 4
    png = platen.render(job, "png", "--style", "paper", "--scale", scale)
    # 24 dots of shadow all round, 32 of paper at the sides and 28 at the ends.
    assert png_size(png) == ((576 + 112) * scale, (120 + 104) * scale)
    rows = png_rows(png)
    assert rows[0][3] == 0
    ink = ["".join("01"[red < 128] for red in row[56 * scale * 4:632 * scale * 4:4])
           for row in rows[52 * scale:172 * scale]]
    assert ink == ["".join(dot * scale for dot in row)
                   for row in pbm_dots(platen.render(job, "pbm")) for _ in range(scale)]


@pytest.mark.parametrize("cut, joined", [(b"\x1dV\x00", False), (b"\x1dV\x01", True)])
def test_a_partial_cut_leaves_a_bridge(platen, cut, joined):
    rows = png_rows(platen.render(b"A\n" + cut + b"B\n", "png", "--style", "paper"))[52:-52]
    assert all(row[4 * 344 + 3] == 255 for row in rows) == joined
    assert not all(row[4 * 40 + 3] == 255 for row in rows)


def test_paper_style_is_the_same_past_the_reach_of_cairos_images(platen):
    png = platen.render(b"A\x1bd\x14" * 120, "png", "--style", "paper", "--set", "paper.width=16")
    assert png_size(png) == (16 + 112, 120 * 600 + 104)
    rows = png_rows(png)[52:-52]
    assert [y for y in range(2 * 600, 119 * 600) if rows[y] != rows[y - 600]] == []
    assert rows[610] != rows[700]


def test_paper_style_has_a_limit_on_its_area(platen):
    done = platen("render", "-", "--style", "paper", "--scale", 8, "-o", "long.png", status=2,
                  data=b"\x1bd\xffA\n")
    assert b"limit of 100" in done.stderr and not list(platen.folder.iterdir())


def test_paper_style_names_cairos_limit_on_width(platen):
    done = platen("render", "-", "--style", "paper", "--scale", 8, "--set", "paper.width=4096",
                  "-o", "wide.png", status=2, data=b"A\n")
    assert b"33664 pixels wide, past cairo's limit of 32767" in done.stderr


@pytest.mark.parametrize("form", ["pdf", "png", "svg"])
@pytest.mark.parametrize("is_dense", [False, True])
def test_a_parallel_batch_gives_the_same_files(platen, form, is_dense):
    dense = b"\x1dv0\x00\x48\x00\x00\x04" + random.Random(1).randbytes(72 * 1024)
    job = dense if is_dense else TWO_SHEETS
    names = [f"{number}.bin" for number in range(12)]
    for name in names:
        (platen.folder / name).write_bytes(job)
    platen("render", *names, "-f", form, "--style", "paper", "-j", "4", "-o", "out")
    assert {path.read_bytes() for path in (platen.folder / "out").iterdir()} == {
        platen.render(job, form, "--style", "paper")}


def test_without_the_module_only_its_formats_fail(platen):
    module = Path(platen.path).with_name("platen-cairo.so")
    platen.path = shutil.copy(platen.path, platen.folder)
    assert b"libcairo" not in Path(platen.path).read_bytes()
    platen.render(b"A\n", "png")
    said = platen("render", "-", "-o", "r.pdf", data=b"A\n", status=2).stderr.decode()
    assert str(platen.folder / "platen-cairo.so") in said
    assert os.listdir(platen.folder) == ["platen"]
    platen("render", "-", "-o", "r.pdf", data=b"A\n",
           env=os.environ | {"PLATEN_CAIRO_MODULE": str(module)})


def test_an_installed_tree_can_be_moved(platen):
    built = Path(platen.path).resolve()
    installed = json.loads((built.parent / "meson-info/intro-installed.json").read_text())
    for file in (built.with_name("platen-cairo.so"), built):
        place = platen.folder / Path(installed[str(file)]).relative_to("/")
        place.parent.mkdir(parents=True, exist_ok=True)
        platen.path = shutil.copy(file, place)
    assert platen.render(b"A\n", "pdf").startswith(b"%PDF")


def test_a_damaged_module_is_named(platen):
    (platen.folder / "broken.so").write_bytes(b"not a library")
    said = platen("render", "-", "-f", "svg", data=b"A\n", status=2,
                  env=os.environ | {"PLATEN_CAIRO_MODULE": "broken.so"}).stderr
    assert b"broken.so: cannot load it" in said
