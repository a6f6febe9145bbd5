"""ePOS-Print XML as an input form. The expected bytes are written from the command reference."""

import base64
import json
import subprocess

import pytest

from epos_xml import document, envelope

DOTS = "1d50cbcb"  # GS P 203 203.
UNITS = "1d500000"


def translate(platen, elements, *options):
    return platen.render(document(elements).encode(), "bin", *options)


def image(width, height, data, more=""):
    rows = base64.b64encode(data).decode()
    return f'<image width="{width}" height="{height}" {more}>{rows}</image>'


@pytest.mark.parametrize("elements, expected", [
    ('<text align="center" em="1" ul="true" reverse="1" font="font_b">a&#9;b&#10;</text>',
     "1b6101 1b4d01 1b4501 1b2d01 1d4201 6109620a"),
    ('<text dw="true"/><text dh="1"/><text width="3" dw="false"/><text dh="0"/>',
     "1d2110 1d2111 1d2121 1d2120"),
    ('<text em="false" smooth="0" color="color_1" lang="en" rotate="0"/>', ""),
    ('<text rotate="1" smooth="1" color="color_2"/>', "1b7b01 1d6201 1d284e02003032"),
    ('<text linespc="200" x="300"/>', f"{DOTS} 1b33c8 1b242c01 {UNITS}"),
    ('<feed/><feed line="3"/><feed unit="255"/>', f"0a 1b6403 {DOTS} 1b4aff {UNITS}"),
    ('<feed pos="cutting"/>', "1c284c02004231"),
    ("<text>é€é</text><text>Ж</text>", "82 1b7410 80e9 1b7411 86"),
    ("<text>漢é</text>", "1c284302003002 e6bca2 1c284302003001 82"),
    ('<logo key1="32" key2="33"/>', "1d284c0600304520210101"),
    ('<cut/><cut type="no_feed"/><cut type="reserve"/><cut type="feed_fullcut"/>'
     '<cut type="no_feed_fullcut"/><cut type="reserve_fullcut"/>',
     "1d564200 1d5601 1d566800 1d564100 1d5600 1d566700"),
    ("<text>a</text><cut/>", "61 0a 1d564200"),
    ('<pulse/><pulse drawer="drawer_2" time="pulse_500"/>', "1b70003232 1b7001fafa"),
    ('<sound pattern="pattern_c" repeat="2"/><sound pattern="none"/>', "1b28410300610302"),
    ('<text em="1"/><command>1B40 0a</command><text em="1"/>', "1b4501 1b400a 1b4501"),
    (r'<barcode type="code128" hri="below" width="2" height="40">{C\x0c\\</barcode>',
     "1d4802 1d6600 1d7702 1d6828 1d6b4904 7b430c5c"),
    (image(9, 1, b"\xff\x80", 'align="right"'),
     "1b6102 1d384c0c000000 3070300101310900 0100 ff80 1d284c02003032"),
    (image(4, 1, b"\x0f\x0f", 'mode="gray16"'),
     "1d384c0b000000 3070300101310400 0100 a0 1d284c02003032"),
    ('<page><area x="1" y="2" width="300" height="4"/><direction dir="top_to_bottom"/>'
     '<position x="5" y="6"/><text>a</text></page>',
     f"1b4c {DOTS} 1b57010002002c010400 1b5403 1b240500 1d240600 61 0c {UNITS}"),
])
def test_elements(platen, elements, expected):
    assert translate(platen, elements).hex() == "1b40" + expected.replace(" ", "")


@pytest.mark.parametrize("profile", ["default", "tm-t88v", "a10plus", "pos-58", "lk-p30"])
def test_each_model_gets_its_own_units_code_pages_and_commands(platen, profile):
    job = document('<text>Café Жук&#10;</text><feed unit="200"/>' + image(8, 300, b"\x81" * 300))
    record = json.loads(platen.render(job.encode(), "json", "-p", profile))
    items = record["sheets"][0]["items"]
    assert "".join(item.get("text", "") for item in items) == "Café Жук"
    pictures = [item for item in items if item["type"] == "image"]
    assert pictures[0]["y"] - items[0]["y"] - 200 in (30, 32, 33)  # The models' line spacings.
    assert sum(item["height"] for item in pictures) == 300
    assert record["diagnostics"] == []


@pytest.mark.parametrize("element, kind, data, scanned", [
    ("barcode", "jan13", "400638133393", "4006381333931"),
    ("barcode", "code39", "TEA", "TEA"),
    ("barcode", "code128_auto", "Tea-1", "Tea-1"),
    ("symbol", "qrcode_model_2", "Tea", "Tea"),
    ("symbol", "pdf417_standard", "Tea", "Tea"),
    ("symbol", "azteccode_compact", "Tea", "Tea"),
    ("symbol", "datamatrix_rectangle_12", "Tea", "Tea"),
])
def test_codes_scan(platen, element, kind, data, scanned):
    job = document(f'<feed/><{element} type="{kind}" align="center">{data}</{element}><feed/>')
    platen("render", "-", "-o", "code.png", "--strict", data=job.encode())
    read = subprocess.check_output(["ZXingReader", "-1", platen.folder / "code.png"], text=True)
    assert f'"{scanned}"' in read


@pytest.mark.parametrize("kind, data", [
    ("qrcode_micro", "12"), ("pdf417_truncated", "Tea"), ("maxicode_mode_4", "Tea"),
    ("maxicode_mode_2", r"12345\x1d840\x1d1\x1dTea"), ("gs1_databar_stacked", "0201234567890"),
    ("gs1_databar_stacked_omnidirectional", "0201234567890"), ("azteccode_fullrange", "Tea"),
    ("gs1_databar_expanded_stacked", "(01)02012345678903"), ("datamatrix_square", "Tea")])
def test_attributes_that_do_not_apply_may_be_0(platen, kind, data):
    job = document(f'<symbol type="{kind}" level="default" width="0" height="0" size="0" '
                   f'align="center">{data}</symbol>')
    record = json.loads(platen.render(job.encode(), "json"))
    assert [item["type"] for item in record["sheets"][0]["items"]] == ["symbol"]
    assert record["diagnostics"] == []


def ink(platen, elements):
    rows = platen.render(document(elements).encode(), "pbm").split(b"\n", 2)[2]
    return sum(bin(byte).count("1") for byte in rows)


def test_lines_and_greys_have_their_ink(platen):
    assert ink(platen, '<hline x1="10" x2="109"/>') == 100
    assert ink(platen, '<page><line x1="0" y1="5" x2="49" y2="5"/></page>') == 50
    assert ink(platen, '<page><rectangle x1="0" y1="0" x2="9" y2="9"/></page>') == 36
    assert ink(platen, '<vline-begin x="3"/><feed unit="40"/><vline-end x="3"/><feed/>') == 40
    shades = [ink(platen, image(4, 4, bytes([grey * 17] * 8), 'mode="gray16"'))
              for grey in range(16)]
    assert shades == sorted(set(shades), reverse=True) and (shades[0], shades[-1]) == (16, 0)


@pytest.mark.parametrize("elements, words", [
    ("<txet/>", "did you mean <text>?"), ('<text width="9"/>', "from 1 to 8"),
    ('<text em="yes"/>', "false true 0 1"), ("<text>a<cut/></text>", "inside <text>"),
    ("<cut>", "<cut> is still open"), ("Tea", "put it in <text>"), ("<text>a & b</text>", "&amp;"),
    ("<text>&nbsp;</text>", "undefined entity"), (image(8, 9, b"a"), "needs 9 bytes and has 1"),
    ('<image width="8" height="1">data:x</image>', "not base64"), ("<barcode/>", "has no type"),
    ("<command>1b4</command>", "half a byte"), ('<area x="0"/>', "inside <page>"),
    ("<page><page/></page>", "outside <page>"), ('<text xmlns="urn:x"/>', "another namespace"),
    ('<symbol type="qrcode_model_2" width="17">a</symbol>', "from 1 to 16")])
def test_a_bad_document_is_explained_with_its_line(platen, elements, words):
    said = platen("lint", "-", data=b"\n" + envelope("\n" + elements), status=2).stderr.decode()
    assert "line 3: " in said and words in said


@pytest.mark.parametrize("xml, words", [
    (b'<!DOCTYPE a [<!ENTITY e "x">]>' + envelope("<text>&e;</text>"), b"document types"),
    (b'<!DOCTYPE a SYSTEM "a.dtd">' + envelope(""), b"document types"),
    (envelope("", a="<a>" * 99 + "</a>" * 99), b"limit of 16"),
    (envelope("<text>" + "a" * (4 << 20) + "</text>"), b"limit of 4 MB"),
    (envelope("<cut/>")[:-20], b"ends too soon")], ids=range(5))
def test_refusals(platen, xml, words):
    assert words in platen("lint", "-", data=xml, status=2).stderr


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "iso-8859-1"])
def test_however_it_was_saved(platen, encoding):
    xml = (f'\r\n<?xml version="1.0" encoding="{encoding.removesuffix("-sig")}"?>\r\n' +
           document("<text>Café\r\n</text>"))
    assert platen.render(xml.encode(encoding), "txt") == "Café\n".encode()


def test_what_is_not_followed_is_a_note(platen):
    job = document('<layout type="label"/>\n<text bold="1">a&#10;</text><barcode type="itf"/>')
    said = platen("render", "-", "-o", "a.png", data=job.encode()).stderr.decode()
    assert "line 1: <layout> is accepted and not followed" in said
    assert "line 2: the attribute bold of <text>" in said and "so it does not print" in said


def test_other_xml_is_a_job_of_text(platen):
    assert platen.render(b"<b>Tea</b>\n", "txt") == b"<b>Tea</b>\n"


def test_check_finds_documents_and_translates_for_the_goldens_model(platen):
    job = platen.folder / "order.xml"
    job.write_bytes(envelope('<feed unit="200"/><text>Tea&#10;</text><cut/>'))
    (platen.folder / "report.xml").write_text("<testsuites/>")
    platen("check", ".", "--update", "-p", "tm-t88v")
    assert [path.name for path in platen.folder.glob("*.png")] == ["order.png"]
    platen("check", ".")
    platen("render", job, "-p", "tm-t88v", "-o", "plain.pbm")
    platen("diff", "order.png", "plain.pbm")
    job.write_bytes(job.read_bytes().replace(b"Tea", b"Ale"))
    assert b"Ale" in platen("check", job, status=1).stdout


def test_check_translates_for_the_goldens_model_when_the_form_is_named(platen):
    (platen.folder / "order.xml").write_bytes(envelope('<feed unit="200"/><text>€&#10;</text>'))
    platen("check", "order.xml", "--update", "-p", "tm-t88v")
    platen("check", "order.xml", "--input", "epos")
