"""What `platen diff` calls the same, and how it tells a change. `check` shares both."""

import struct
import zlib

import pytest

from golden_jobs import (BOLD, CENTRE, FULL_CUT, LEFT, PARTIAL_CUT, PULSE, RIGHT, THIN, UNDERLINE,
                         UPSIDE_DOWN, barcode, feed, image, move_to, page, qr)
from pixels import png_chunks

NUMBERS = ("--ignore", r"\d+")
CODES = ("--ignore-code", "^id")
LONG = b"id" + b"x" * 60


@pytest.fixture
def diff(platen, tmp_path):
    def run(old, new, *options, status=1):
        (tmp_path / "old.bin").write_bytes(b"\x1b@" + old)
        (tmp_path / "new.bin").write_bytes(b"\x1b@" + new)
        done = platen("diff", "old.bin", "new.bin", *options, status=status)
        return done.stdout.decode().splitlines()
    return run


@pytest.mark.parametrize("old, new, words", [
    (b"a\nb\nc\n", b"a\nx\nc\n", ["- b", "+ x"]),
    (b"a\nc\nd\n", b"a\nb\nc\nd\n", ["+ b"]),
    (b"a\nb\nb\nc\n", b"a\nb\nc\n", ["- b"]),
    (b"Sum 9.50\n", b"Sum " + BOLD + b"9.50\n", ['"9.50" changed style from plain to bold']),
    (b"a b\nc\n", b"\x1d!\x11a b\n\x1d!\0c\n", ['"a b" changed style from plain to size 2x2']),
    (b"ab\n", b"\x1b \2ab\n", ['"ab" changed style from plain at 12 dots a character to plain at '
                               "14 dots a character"]),
    (b"Total\n", CENTRE + b"Total\n", ['"Total" moved 258 dots right']),
    (b"a" + move_to(101) + b"b\n", b"a" + move_to(100) + b"b\n", ['"b" moved 1 dot left']),
    (b"a b\n", b"a  b\n", ["- a b", "+ a  b", '"b" moved 12 dots right']),
    (b"a\nb\nc\n", b"a\n" + feed(20) + b"b\nc\n", ['"b" moved 10 dots down']),
    (b"a\n", b"a\n\n", ["the paper after the last line is 30 dots longer"]),
    (qr(b"one"), qr(b"two"), ["- [symbol QR one]", "+ [symbol QR two]",
                              "the symbol's data changed"]),
    (qr(b"one"), b"\x1d(k\3\0001C\4" + qr(b"one"),
     ["[symbol QR one] changed size from 63x63 to 84x84 dots"]),
    (b"a\n" + image(1), b"a\n" + image(3),
     ["- [image 8x1]", "+ [image 8x1]", "the image at row 30 changed",
      "the picture differs in the area 6,30,2,1"]),
    (b"a\n" + FULL_CUT, b"a\n", ["lost full cut"]),
    (b"a\nb\n", b"a\n" + FULL_CUT + b"b\n", ["new full cut"]),
    (b"a\n" + FULL_CUT, b"a\n" + PARTIAL_CUT, ["full cut is now a partial cut"]),
    (b"a\n" + FULL_CUT + b"\nb\n", b"a\n\n" + FULL_CUT + b"b\n", ["cut 1 moved 30 dots down"]),
    (b"a\n" + PULSE, b"a\n", ["lost drawer pulse on pin 2 (50 ms on, 100 ms off)"]),
    (b"a\n" + PULSE, b"a\n" + PULSE * 2, ["new drawer pulse on pin 2 (50 ms on, 100 ms off)"]),
    (b"a\n \n", b"a\n" + UNDERLINE + b" \n", ["12 dots differ, from row 55 on"]),
])
def test_a_change_is_told_in_words(diff, old, new, words):
    assert diff(old, new) == words


def test_barcode_data_is_named(diff):
    old, new, gist = diff(barcode(b"A1"), barcode(b"A2"))
    assert old.endswith(" A1]") and new.endswith(" A2]") and gist == "the barcode's data changed"


def test_a_long_list_of_changes_is_cut_short_but_keeps_the_cut(diff):
    words = diff(b"a\n" * 100 + FULL_CUT, b"b\n" * 100)
    assert words[60:] == ["... and 140 more lines of changes", "lost full cut"]


@pytest.mark.parametrize("old, new", [
    (b"a   b\n", b"a" + move_to(48) + b"b\n"),
    (b"a\n\n", b"a" + feed(120)),
    (PULSE + b"a\n", b"a\n" + PULSE),
])
def test_other_commands_for_the_same_paper_are_the_same(diff, old, new):
    assert diff(old, new, status=0) == []


@pytest.mark.parametrize("form", [
    b"No %d of it\n",
    CENTRE + b"No %d of it\n",
    CENTRE + b"\x1bM\1No %d of it\n",
    RIGHT + b"No %d of it\n",
    UPSIDE_DOWN + b"No %d of it\n",
    b"#%d\tcolumn\n",
    b"Sum%10d EUR\n",
    UNDERLINE + b"Sum%10d EUR\n",
    b"\x1dB\1No %-10d end\n",
    CENTRE + b"No " + BOLD + b"%d" + THIN + b" of it\n",
    CENTRE + b"\x1d!\x11No %d!\n",
    *(page(b"No %d of it\nnext\n", direction) for direction in range(4)),
])
@pytest.mark.parametrize("old, new", [(99, 100), (12345, 7)])
def test_ignored_text_may_change_its_length(diff, form, old, new):
    diff(b"top\n" + form % old + b"end\n", b"top\n" + form % new + b"end\n", *NUMBERS, status=0)
    assert "- No" in diff(form % old + b"No\n", form % new + b"Yes\n", *NUMBERS)


def test_a_match_may_span_styles_and_rules_add_up(diff):
    form = CENTRE + b"At %d:" + BOLD + b"%02d" + THIN + b" by %s.\n"
    rules = ("--ignore", r"\d+:\d\d", "--ignore", r"by \w+")
    diff(form % (9, 5, b"Ann"), form % (10, 45, b"Robert"), *rules, status=0)
    diff(form % (9, 5, b"Ann"), form % (10, 45, b"Robert"), *rules[:2])


@pytest.mark.parametrize("old, new", [
    (b"No 12 a\n", b"No 34 b\n"),
    (b"No 12\n", b"No\n"),
    (b"No 12\n", b"No xx\n"),
    (b"No 12\n", b"No  12\n"),
    (b"No 12\n", b"No " + BOLD + b"34\n"),
    (b"No 12\n", BOLD + b"No " + THIN + b"345\n"),
    (b"12\n", CENTRE + b"345\n"),
    (CENTRE + b"No 12\n", RIGHT + b"No 345\n"),
    (b"No 12 a\n", move_to(5) + b"No 345 a\n"),
    (b"a\n12\n\nb\n", b"a\n\n345\nb\n"),
    (b"No 12\n" + FULL_CUT, b"No 345\n"),
    (barcode(b"12"), barcode(b"34")),
])
def test_nothing_else_is_ignored(diff, old, new):
    assert diff(old, new, *NUMBERS) != []


@pytest.mark.parametrize("draw", [qr, barcode])
@pytest.mark.parametrize("justify", [LEFT, CENTRE, RIGHT, UPSIDE_DOWN])
def test_an_ignored_code_may_change_its_size(diff, draw, justify):
    def job(data, last=b"end"):
        return justify + b"top\n" + (draw(data) + FULL_CUT) * 2 + last + b"\n"
    short, long = job(b"id1"), job(LONG[:18])
    diff(short, long, *CODES, status=0)
    diff(long, short, *CODES, status=0)
    assert diff(short, job(LONG[:18], b"END"), *CODES) == ["- end", "+ END"]


@pytest.mark.parametrize("direction", range(4))
def test_an_ignored_symbol_on_a_page_pushes_nothing(diff, direction):
    def job(data):
        return page(qr(data) + move_to(300) + b"beside", direction) + b"end\n"
    diff(job(b"id1"), job(LONG), *CODES, status=0)


@pytest.mark.parametrize("new", [
    b"end\n",
    qr(b"other") + b"end\n",
    barcode(b"id1") + b"end\n",
    CENTRE + qr(LONG) + LEFT + b"end\n",
    qr(LONG) + feed(2) + b"end\n",
])
def test_an_ignored_code_must_still_be_there(diff, new):
    assert diff(qr(b"id1") + b"end\n", new, *CODES) != []


def colours(png):
    """The rows of a diff picture, without its upper and lower margins."""
    chunks = list(png_chunks(png))
    width, height = struct.unpack_from(">II", chunks[0][1])
    palette = dict(chunks)[b"PLTE"]
    pixels = zlib.decompress(b"".join(body for kind, body in chunks if kind == b"IDAT"))
    return [[tuple(palette[3 * index:][:3]) for index in pixels[y * (width + 1) + 1:][:width]]
            for y in range(8, height - 8)]


def changed_rows(png):
    """Those whose left and right margins are not grey."""
    rows = colours(png)
    return [[y for y, row in enumerate(rows) if len(set(row[x])) > 1]
            for x in (0, len(rows[0]) // 2)]


@pytest.mark.parametrize("form", [b"line %d\n", b"\x1b3\x30\xb3line %d\xb3\n"])
def test_the_picture_blames_only_inserted_and_changed_lines(diff, tmp_path, form):
    pitch = 30 if form.startswith(b"line") else 24
    old = b"".join(form % number for number in (1, 2, 3, 4, 5, 6, 7, 8))
    new = b"".join(form % number for number in (1, 1000, 2, 3, 4, 5, 9, 7, 8))
    diff(old, new, "-o", "diff.png")
    left, right = changed_rows((tmp_path / "diff.png").read_bytes())
    middles = [line * pitch + 12 for line in range(9)]
    assert [y in left for y in middles] == [line == 6 for line in range(9)]
    assert [y in right for y in middles] == [line in (1, 6) for line in range(9)]


def test_an_ignored_symbol_may_gain_rows_at_the_same_width(diff):
    def pdf417(data):
        store = b"\x1d(k" + bytes([len(data) + 3, 0]) + b"0P0" + data
        return b"\x1d(k\3\0000A\2" + store + b"\x1d(k\3\0000Q0"
    old, new = (pdf417(data) + b"End\n" for data in (b"a", b"a" * 40))
    diff(old, new)
    diff(old, new, "--ignore-code", ".", status=0)


def halves(png):
    """The colours of the two papers in a diff picture, as rows."""
    rows = colours(png)
    return [[row[left:left + 576] for row in rows] for left in (8, len(rows[0]) // 2 + 8)]


@pytest.mark.parametrize("new", [b"Tea x2\nb\n", b"Tea\nnew\nb\n"])
def test_an_addition_leaves_the_old_side_grey(diff, tmp_path, new):
    diff(b"Tea\nb\n", new, "-o", "diff.png")
    old, _ = halves((tmp_path / "diff.png").read_bytes())
    assert all(red == green == blue for row in old for red, green, blue in row)


def test_an_ignored_box_has_its_own_width_and_shows_its_dots(diff, platen, tmp_path):
    jobs = b"1 x\na\n", b"234 x\nb\n"
    diff(*jobs, "--ignore", r"\d+", "-o", "diff.png")
    for job, width, rows in zip(jobs, (12, 36), halves((tmp_path / "diff.png").read_bytes())):
        dots = platen.render(job, "pbm").split(b"\n", 2)[2]
        for y in range(24):
            assert [blue > red for red, _, blue in rows[y]] == [x < width for x in range(576)]
            assert [red < 128 for red, _, _ in rows[y]] == [
                dots[72 * y + x // 8] << x % 8 & 128 > 0 for x in range(576)]


@pytest.mark.parametrize("form", ["png", "pbm"])
def test_pictures_compare_by_their_dots(platen, tmp_path, form):
    (tmp_path / "picture").write_bytes(platen.render(b"a\nb\nc\n", form))
    platen("diff", "picture", "picture")
    platen("diff", "picture", "-", data=b"a\nb\nc\n" + FULL_CUT)
    told = platen("diff", "picture", "-", data=b"new\na\nb\nc\n", status=1).stdout.decode()
    assert [line for line in told.splitlines() if line[0] in "+-"] == ["+ new"]


def test_a_wider_paper_differs(platen, tmp_path):
    (tmp_path / "narrow.png").write_bytes(platen.render(b"a\n", "png", "-p", "default-58"))
    told = platen("diff", "narrow.png", "-", data=b"a\n", status=1).stdout
    assert b"width changed from 384 to 576" in told


@pytest.mark.parametrize("arguments, cause", [
    (("a.bin", "none.bin"), b"none.bin"),
    (("a.bin", "bad.png"), b"bad.png: the file is damaged"),
    (("a.bin", "bad.pbm"), b"bad.pbm: this is not a whole PBM"),
    (("-", "-"), b"standard input"),
    (("a.bin", "-", "-o", "./a.bin"), b"an input"),
    (("a.bin", "a.bin", "--ignore", "("), b"--ignore: bad regular expression '('"),
])
def test_trouble_is_not_a_difference(platen, tmp_path, arguments, cause):
    for name in ("a.bin", "bad.png", "bad.pbm"):
        (tmp_path / name).write_bytes(b"P4\n8 2\nx")
    assert cause in platen("diff", *arguments, status=2).stderr
