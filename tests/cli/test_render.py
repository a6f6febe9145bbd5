"""platen render: its formats, the names of its files, and what it refuses."""

import json
import os
import random
import resource
import struct
import subprocess
import zlib

import pytest

from pixels import on_terminal, pbm_dots, png_chunks, png_dots, png_rows

CUT = b"\x1dV\x00"
TWO_SHEETS = b"one\n" + CUT + b"\x1bp\x00\x19\x32two\nthree\n\x1dV\x01"
FORMATS = ["png", "pbm", "txt", "json", "bin", "pdf", "svg"]


def files(platen):
    return sorted(str(path.relative_to(platen.folder))
                  for path in platen.folder.rglob("*") if path.is_file())


def put(platen, name, data=b"A\n"):
    path = platen.folder / name
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(data)
    return path


def test_png_and_pbm_hold_the_dots_that_were_sent(platen):
    job = b"\x1dv0\x00\x01\x00\x02\x00\xa5\x0f"
    expected = ["10100101".ljust(576, "0"), "00001111".ljust(576, "0")]
    png = platen.render(job, "png")
    assert png_dots(png) == pbm_dots(platen.render(job, "pbm")) == expected
    # 203 dots an inch are 7992 a metre.
    assert dict(png_chunks(png))[b"pHYs"] == struct.pack(">IIB", 7992, 7992, 1)


def test_a_png_of_several_pieces_is_one_stream(platen):
    job = b"".join(b"line %d\n" % number for number in range(6000))  # 13 MB of rows
    dots = b"".join(png_rows(platen.render(job, "png"))).translate(bytes(range(255, -1, -1)))
    assert platen.render(job, "pbm") == b"P4\n576 180000\n" + dots


def test_scale_repeats_each_dot(platen):
    rows = pbm_dots(platen.render(TWO_SHEETS, "pbm"))
    assert png_dots(platen.render(TWO_SHEETS, "png", "--scale", "3")) == [
        "".join(dot * 3 for dot in row) for row in rows for _ in range(3)]


def test_text(platen):
    assert platen.render(TWO_SHEETS, "txt").decode().splitlines() == [
        "one", "[cut]", "[drawer pin 2, 50 ms on, 100 ms off]", "two", "three", "[cut]"]


def test_bands_are_one_image_in_the_text(platen):
    band = b"\x1b*\x21\x08\x00" + b"\xff" * 24 + b"\n"
    assert platen.render(b"\x1b3\x30" + band * 3, "txt") == b"[image 8x72]\n"


def test_json(platen):
    report = json.loads(platen.render(b"\x10\x04\x01\x1bE\x01" + TWO_SHEETS + b"\x1ba\x09", "json"))
    assert [report[key] for key in ("version", "profile", "width", "dpi", "replies")] == [
        1, "default", 576, 203, "16"]
    assert [(sheet["height"], sheet["cut"]) for sheet in report["sheets"]] == [
        (30, "full"), (60, "partial")]
    item = report["sheets"][1]["items"][1]
    assert [item[key] for key in ("text", "x", "y", "width", "height", "offset", "length")] == [
        "three", 0, 30, 60, 24, 22, 5]
    assert item["style"]["emphasis"] is True and item["style"]["font"] == "A"
    assert report["events"][1] == {"type": "pulse", "offset": 13, "pin": 2, "on_ms": 50,
                                   "off_ms": 100}
    finding = report["diagnostics"][-1]
    assert (finding["code"], finding["offset"], finding["length"]) == ("bad-parameter", 31, 3)
    assert finding["cure"] and finding["repeats"] == 0


@pytest.mark.parametrize("data, encoding",
                         [(bytes(range(256)), "latin-1"), ('"é\\\x9b\x7f'.encode(), "utf-8")],
                         ids=["bytes", "text"])
def test_json_holds_any_symbol_data(platen, data, encoding):
    job = b"\x1d(k" + struct.pack("<H", len(data) + 3) + b"1P0" + data + b"\x1d(k\x03\x001Q0"
    text = platen.render(job, "json").decode()
    item, = json.loads(text)["sheets"][0]["items"]
    assert (item["type"], item["symbology"]) == ("symbol", "QR")
    assert item["data"] == data.decode(encoding) and bytes.fromhex(item["data_hex"]) == data
    assert "\x9b" not in text and "\x7f" not in text


def test_bin_decodes_and_does_not_print(platen):
    done = platen("render", "-", "-f", "bin", data=b"1b 40 41 1b 61 01\n")
    assert done.stdout == b"\x1b@A\x1ba\x01"
    assert done.stderr.count(b"\n") == 1 and b"hex" in done.stderr


@pytest.mark.parametrize("words, written, start", [
    ("in/a.b.bin", "in/a.b.png", b"\x89PNG"),
    ("in/a.b.bin -f txt", "in/a.b.txt", b"A"),
    ("in/a.b.bin -o r.PBM", "r.PBM", b"P4"),
    ("in/a.b.bin -o r.pbm -f txt", "r.pbm", b"A"),
    ("in/a.b.bin -o r", "r", b"\x89PNG"),
    ("in/a.b.bin -o .", "a.b.png", b"\x89PNG"),
    ("in/a.b.bin -o new/", "new/a.b.png", b"\x89PNG"),
])
def test_names_and_formats(platen, words, written, start):
    put(platen, "in/a.b.bin")
    platen("render", *words.split())
    assert files(platen) == sorted(["in/a.b.bin", written])
    assert (platen.folder / written).read_bytes().startswith(start)


def test_a_pipe_is_rendered_to_standard_output(platen):
    assert platen("render", "/dev/fd/0", "-f", "txt", data=b"A\n").stdout == b"A\n"


def test_split(platen):
    for name in ("r.png", "r.txt", "r.json"):
        platen("render", "-", "--split", "-o", name, data=TWO_SHEETS)
    first, second = (png_dots((platen.folder / f"r-{n}.png").read_bytes()) for n in (1, 2))
    assert len(first) == 30 and first + second == pbm_dots(platen.render(TWO_SHEETS, "pbm"))
    assert (platen.folder / "r-2.txt").read_text() == "two\nthree\n[cut]\n"
    report = json.loads((platen.folder / "r-1.json").read_text())
    assert len(report["sheets"]) == 1 and [e["type"] for e in report["events"]] == ["cut", "pulse"]


def test_split_writes_all_files_or_none(platen):
    old = put(platen, "r-1.png", b"old")
    (platen.folder / "r-2.png").mkdir()
    said = platen("render", "-", "--split", "-o", "r.png", data=TWO_SHEETS, status=2).stderr
    assert b"r-2.png" in said and files(platen) == ["r-1.png"] and old.read_bytes() == b"old"


def test_strict_and_flush(platen):
    assert platen("render", "-", "-f", "txt", data=b"A\nB").stdout == b"A\n"
    assert platen("render", "-", "-f", "txt", "--strict", data=b"A\nB", status=1).stdout == b"A\n"
    assert platen.render(b"A\nB", "txt", "--flush") == b"A\nB\n"
    platen.render(b"A\n", "txt", "--strict")


@pytest.mark.parametrize("words, said", [
    ("a.txt -f txt", "is an input"),
    ("a.txt -o link.png", "is an input"),
    ("a.txt sub/a.bin -o out", "both be written"),
    ("sub/a.bin ./sub/../sub/a.bin", "both be written"),
    ("a.txt sub/a.bin -o r.png", "names a folder"),
    ("a.txt sub/a.bin -o -", "names a folder"),
    ("a.txt --split -o -", "several files"),
    ("a.txt -f pbm --style paper", "--style is for"),
    ("a.txt -o nowhere/r.png", "nowhere/r.png"),
    ("sub", "sub"),
])
def test_refusals_change_nothing(platen, words, said):
    job = put(platen, "a.txt", b"\x1b@A\n")
    put(platen, "sub/a.bin")
    (platen.folder / "link.png").symlink_to("a.txt")
    assert said in platen("render", *words.split(), status=2).stderr.decode()
    assert files(platen) == ["a.txt", "link.png", "sub/a.bin"] and job.read_bytes() == b"\x1b@A\n"


def test_a_picture_is_replaced_and_a_golden_is_not(platen):
    put(platen, "a.bin")
    platen("render", "a.bin")
    platen("render", "a.bin")
    plain = (platen.folder / "a.png").read_bytes()
    marked = plain[:-12] + b"\0\0\0\0plAt" + struct.pack(">I", zlib.crc32(b"plAt")) + plain[-12:]
    golden = put(platen, "a.png", marked)
    assert b"golden" in platen("render", "a.bin", status=2).stderr
    assert golden.read_bytes() == marked


def test_a_batch_reports_in_order_and_goes_on_after_a_failure(platen):
    names = [f"{number:02}.bin" for number in range(30)]
    for number, name in enumerate(names):
        if number != 7:
            put(platen, name, b"%d\n" % number * (3000 if number == 0 else 1) + b"unfed")
    said = platen("render", *names, "-o", "out", "-f", "txt", "-j", "4", status=2).stderr.decode()
    lines = [line for line in said.splitlines() if not line.startswith(" ")]
    assert [line.removeprefix("platen: ")[:6] for line in lines] == names
    assert len(os.listdir(platen.folder / "out")) == 29
    assert (platen.folder / "out/29.txt").read_text() == "29\n"


def test_with_state_each_job_sees_what_the_last_stored(platen):
    put(platen, "store.bin", b"\x1cq\x01\x01\x00\x01\x00" + b"\xff" * 8)
    put(platen, "use.bin", b"\x1cp\x01\x00")
    platen("render", "store.bin", "use.bin", "--state", "memory", "-f", "txt")
    assert (platen.folder / "use.txt").read_text() == "[image 8x8]\n"


def test_a_terminal_gets_text_and_progress_but_no_binary(platen):
    names = [put(platen, f"{number}.bin").name for number in range(4)]
    assert on_terminal(platen, "render", "0.bin", "-f", "txt", "-o", "-") == b"A\n"
    assert b"binary" in on_terminal(platen, "render", "0.bin", "-o", "-", status=2)
    bar = on_terminal(platen, "render", *names)
    assert b"[" + b"#" * 12 + b"." * 12 + b"] 2/4" in bar and bar.endswith(b"\r\x1b[K")
    assert platen("render", *names).stderr == b""


NOISE = b"\x1dv0\x00\x48\x00\x20\x00" + random.Random(1).randbytes(72 * 32) + b"line\n" * 600


@pytest.mark.parametrize("form", FORMATS)
def test_no_room_leaves_the_old_file(platen, form):
    old = put(platen, "r", b"old")
    done = platen("render", "-", "-f", form, "-o", "r", data=NOISE, status=2,
                  preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)))
    assert b"r: cannot write it" in done.stderr
    assert files(platen) == ["r"] and old.read_bytes() == b"old"


@pytest.mark.parametrize("words", [f"render - -f {form}" for form in FORMATS] + ["show -"])
def test_a_closed_pipe_is_an_error(platen, words):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([platen.path, *words.split()], input=b"A\n", stdout=writer,
                          stderr=subprocess.PIPE)
    os.close(writer)
    assert done.returncode == 2 and b"standard output: cannot write it" in done.stderr


def test_a_job_too_large_to_keep_prints_whole(platen):
    parts = [bytes([number + 32]) * (72 * 20000) for number in range(15)]  # 21.6 MB
    job = b"".join(b"\x1dv0\x00\x48\x00\x20\x4e" + part for part in parts) + b"unfed"
    done = platen("render", "-", "-f", "pbm", "-o", "-", data=job)
    assert done.stdout == b"P4\n576 300000\n" + b"".join(parts)
    assert done.stderr.count(b"[") == 1 and b"[unprinted-text]" in done.stderr


def test_the_work_limit_lets_a_macro_fill_the_roll(platen):
    job = b"\x1d:" + b"0123456789ab" * 160 + b"\x1d:" + b"\x1d^\xd8\0\0" * 3 + b"\n"
    assert platen.render(job, "txt").count(b"\n") == (1 + 3 * 216) * 40  # 97 m.
