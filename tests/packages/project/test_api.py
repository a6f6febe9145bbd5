import pickle
import re
import resource
import socket
from concurrent.futures import ThreadPoolExecutor

import pytest

from platen_escpos import PlatenError, compare, lint, profiles, render, start_printer, trace

CUT = b"\x1dVB\x00"


def width_of(png):
    return int.from_bytes(png[16:20], "big")


def send(printer, job):
    with socket.create_connection(printer.address) as link:
        link.sendall(job)


def test_a_receipt_has_its_text_layout_and_pictures():
    receipt = render(b"\x1ba\x01Total\n\x10\x04\x01" + CUT, profile="tm-t88v")
    assert (receipt.profile, receipt.width, receipt.dpi) == ("tm-t88v", 512, 180)
    assert receipt.text.split() == ["Total", "[cut]"] and receipt.replies == b"\x16"
    assert receipt.sheets[0].items[0].x == (512 - 5 * 12) / 2
    assert [event.type for event in receipt.events] == ["cut"]
    assert (width_of(receipt._repr_png_()), width_of(receipt.png(scale=2))) == (512, 1024)
    assert width_of(receipt.png(style="paper")) > 512
    assert receipt.pbm().startswith(b"P4\n512 %d\n" % receipt.height)
    assert receipt.pdf().startswith(b"%PDF") and b"Total" in receipt.svg()
    assert pickle.loads(pickle.dumps(receipt)).png() == receipt.png()


@pytest.mark.parametrize("job", [
    bytearray(b"\x1b@Hi\n"), memoryview(b"\x1b@Hi\n"), "1b 40 48 69 0a",
    '<epos-print xmlns="http://www.epson-pos.com/schemas/2011/03/epos-print">'
    '<text>Hi&#10;</text></epos-print>'])
def test_a_job_is_bytes_or_a_text_form(job):
    assert render(job).text == "Hi\n"


def test_options(tmp_path):
    assert render("1b 40 0a", input="raw", flush=True).text == "1b 40 0a\n"
    assert render("a\n", set={"paper.width": 384}).width == 384 and "tm-t88v" in profiles()
    for width in 400, 408:
        (tmp_path / "own.ini").write_text(f"[paper]\nwidth = {width}\n")
        assert render("a\n", profile=tmp_path / "own.ini").width == width
    with start_printer(args=["--state", str(tmp_path)]) as printer:
        send(printer, b"\x1cq\x01\x01\x00\x01\x00" + b"\xff" * 8)
    memory = (tmp_path / "memory.nv").read_bytes()
    assert render(b"\x1cp\x01\x00", memory=memory).text == "[image 8x8]\n"


def test_lint_trace_and_compare():
    assert [(each.code, each.offset) for each in lint("Tea\nCake")] == [("unprinted-text", 4)]
    assert [each.name for each in trace("\x1ba\x01Tea\n")] == ["ESC a", "text", "LF"]
    before = render("Tea 1\n")
    found = compare(before, "Tea 2\n")
    assert (found.same, found.changes) == (False, ["- Tea 1", "+ Tea 2"])
    assert width_of(found.diff) > 2 * 576
    assert compare(before, "Tea 2\n", ignore=re.compile(r"A \d", re.I)).same
    assert compare(before, "Tea 2\n", ignore_area=[(48, 0, 12, 24)]).same
    assert compare(before.png(), before.pbm()).same


@pytest.mark.parametrize("job, options, code, words", [
    ("a", {"profile": "tm-t88"}, "invalid", "tm-t88v"),
    ("a", {"set": {"paper.width": "wide"}}, "invalid", "paper.width"),
    ("ESC nonsense", {"input": "listing"}, "invalid", "ine 1"),
    (b"\x1bd\xff" * 50000, {}, "limit", "limits.")], ids=range(4))
def test_bad_input_is_an_exception(job, options, code, words):
    with pytest.raises(PlatenError, match=words) as caught:
        render(job, **options)
    assert caught.value.code == code


def test_threads_share_the_library_and_receipts_are_freed():
    def work(first):
        for number in range(first, first + 2500):
            assert render(f"{number}\n" + "\n" * 20).text.split() == [str(number)]

    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(work, range(0, 10000, 2500)))
    # Kept, their dots alone would take 10,000 * 630 * 72 bytes: 450 MB.
    assert resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before < 10_000


@pytest.mark.platen_printer(set={"paper.width": 400}, printers={"kitchen": "default-58"})
def test_several_printers_have_their_own_models_faults_and_receipts(platen_printer):
    till, kitchen = platen_printer, platen_printer.printers["kitchen"]
    assert not kitchen.set(paper="out")["online"]
    send(kitchen, b"Soup\n")
    send(till, b"One\n" + CUT + b"Two\n" + CUT)
    assert till.next_receipt(60).text == "One\n[cut]\n"
    assert width_of(till.next_receipt(60).png()) == 400
    with pytest.raises(PlatenError, match="offline"):
        kitchen.next_receipt(0.05)
    with pytest.raises(PlatenError, match="must be one of"):
        kitchen.set(paper="wet")
    kitchen.set(paper="ok")
    order = kitchen.next_receipt(60)
    assert (order.text, order.width, order.job) == ("Soup\n", 384, b"Soup\n")
    till.stop()
    with pytest.raises(PlatenError, match="has stopped"):
        kitchen.state()


def test_a_printer_that_cannot_start_says_why():
    with pytest.raises(PlatenError, match="did not start.*tm-t88v"):
        start_printer(profile="tm-t88")


def test_a_strict_check_fails_on_mistakes(receipt_golden):
    with pytest.raises(AssertionError, match="unprinted-text"):
        receipt_golden("Tea\nCake", strict=True)
    with pytest.raises(TypeError, match="printed already"):
        receipt_golden(render("Tea\n"), profile="tm-t88v")
