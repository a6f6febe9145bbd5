"""`platen check`: finding jobs, keeping goldens, platen.ini and the reports."""

import base64
import json
import os
import re
import shutil
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest

from golden_jobs import (BOLD, PULSE, SALE, THIN, UNDERLINE, edit_png, flip_last_dot, pictures, qr,
                         strip_record)

LFS_POINTER = b"version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n"


def width_of(path):
    return int.from_bytes(path.read_bytes()[16:20], "big")


def test_from_no_golden_to_an_accepted_change(put, check, tmp_path):
    put("r.bin")
    assert "there is no golden r.png" in check(".", status=1)
    assert pictures(tmp_path) == ["r.new.png"]
    assert check(".", "--update") == "CREATED r.png\n1 created\n"
    assert pictures(tmp_path) == ["r.png"]
    put("r.bin", SALE.replace(b"9.50", b"9.60"))
    told = check(".", status=1)
    assert told.startswith("FAIL r.bin\n  - Total 9.50\n  + Total 9.60\n  see r.diff.png\n")
    pending = (tmp_path / "r.new.png").read_bytes()
    assert "UPDATED r.png\n  - Total 9.50" in check(".", "--update")
    assert (tmp_path / "r.png").read_bytes() == pending
    assert check(".") == "1 passed\n"


def test_a_pass_removes_the_pictures_of_a_failure(put, check, golden, tmp_path):
    put("r.bin", b"other\n")
    check(".", status=1)
    assert pictures(tmp_path) == ["r.diff.png", "r.new.png", "r.png"]
    put("r.bin")
    check(".")
    assert pictures(tmp_path) == ["r.png"]


def test_the_same_paper_gives_the_same_file(put, check, golden, tmp_path):
    put("s.bin", b"\0\0" + SALE.replace(b"Total", BOLD + THIN + b"Total"))
    check(".", "--update")
    assert (tmp_path / "s.png").read_bytes() == golden.read_bytes()


def test_update_leaves_a_passing_golden_alone(put, check, golden):
    before = golden.stat()
    put("r.bin", SALE.replace(b"12:00", b"9:41"))
    assert check(".", "--update", "--ignore", r"\d+:\d+") == "1 passed\n"
    assert (golden.stat().st_ino, golden.stat().st_mtime_ns) == (before.st_ino, before.st_mtime_ns)


def test_an_edited_picture_fails_under_its_old_record(check, golden):
    golden.write_bytes(flip_last_dot(golden.read_bytes()))
    assert "1 dot differs, from row 89 on" in check(".", status=1)
    check(".", "--ignore", ".*", status=1)


def test_a_stripped_golden_compares_by_dots(put, check, golden):
    golden.write_bytes(strip_record(golden.read_bytes()))
    check(".")
    put("r.bin", SALE.replace(b"12:00", b"18:45"))
    assert "+ Time 18:45" in check(".", status=1)
    check(".", "--ignore", r"\d+:\d+")
    put("r.bin", SALE.replace(b"12:00", b"18:45").replace(b"9.50", b"9.60"))
    check(".", "--ignore", r"\d+:\d+", status=1)


@pytest.mark.parametrize("damage, cause", [
    (lambda png: LFS_POINTER, "Git LFS pointer"),
    (lambda png: b"", "empty"),
    (lambda png: png[:-20], "damaged"),
    (lambda png: png[:-5], "damaged"),
    (lambda png: png.replace(b"\r\n", b"\n"), "line ends"),
    (lambda png: png.replace(b"Total", b"Tutal"), "damaged"),
    (lambda png: png[:-13] + bytes([png[-13] ^ 1]) + png[-12:], "damaged"),
    (lambda png: edit_png(png, b"IDAT", lambda body: body[:-9]), "damaged"),
    (lambda png: edit_png(png, b"plAt", lambda body: body[:-1]), "plAt chunk is damaged"),
    (lambda png: edit_png(png, b"plAt", lambda body: b"\3" + body[1:]), "format version 3"),
])
def test_a_bad_golden_is_named_and_kept_until_update(check, golden, damage, cause):
    sound = golden.read_bytes()
    golden.write_bytes(damage(sound))
    told = check(".", status=1)
    assert "bad golden r.png: " in told and cause in told
    assert golden.read_bytes() == damage(sound)
    check(".", "--update")
    assert golden.read_bytes() == sound


def test_jobs_are_found_below_but_not_through_links(put, check, tmp_path):
    for name in ("t/a.bin", "t/deep/b.v2.PRN", "t/.hidden/c.bin", "t/node_modules/d.bin",
                 "t/notes.txt", "other.job"):
        put(name)
    put("t/e.listing", '"Tea" LF\n')
    (tmp_path / "t/deep/loop").symlink_to("..")
    os.mkfifo(tmp_path / "t/pipe.bin")
    assert "4 created" in check("t", "./t/deep/../a.bin", "t/", "other.job", "--update")
    assert pictures(tmp_path) == ["other.png", "t/a.png", "t/deep/b.v2.png", "t/e.png"]
    assert check("t/a.bin", "t/a.png") == "1 passed\n"


@pytest.mark.parametrize("name, cause", [("r.hex", "r.bin and r.hex would share the golden r.png"),
                                         ("r.new.bin", "rename it")])
def test_clashing_names_are_refused(put, check, tmp_path, name, cause):
    put("r.bin")
    put(name)
    assert cause in check(".", "--update", status=2)
    assert pictures(tmp_path) == []


def test_a_golden_with_no_job_is_reported(put, check, golden, tmp_path):
    put("lost.png", golden.read_bytes())
    put("logo.png", strip_record(golden.read_bytes()))
    told = check(".", "--update")
    assert "ORPHAN lost.png" in told and "logo" not in told
    (tmp_path / "r.bin").unlink()
    assert "nothing to check" in check(".", status=2)
    assert pictures(tmp_path) == ["logo.png", "lost.png", "r.png"]


def test_an_unreadable_job_does_not_stop_the_others(put, check, golden, tmp_path):
    put("a.listing", '"open')
    (tmp_path / "b.bin").symlink_to("nowhere")
    told = check(".", status=2)
    assert "ERROR a.listing" in told and "ERROR b.bin" in told and "1 passed, 2 not checked" in told


def test_the_order_of_the_report_is_that_of_the_names(put, check):
    for number in range(40):
        put(f"{number:02}.bin", b"x\n" * (400 if number % 7 == 0 else 1))
    told = check(".", "--update", "-j", "8").splitlines()
    assert told[:-1] == [f"CREATED {number:02}.png" for number in range(40)]


def test_a_golden_remembers_its_profile_until_another_is_chosen(put, check, platen, tmp_path):
    put("r.bin")
    check(".", "--update", "-p", "default-58")
    check(".")
    platen("diff", "r.bin", "r.png")
    assert "the profile changed from default-58 to default" in check(".", "-p", "default", status=1)
    put("platen.ini", "profile = default\n")
    check(".", status=1)
    check(".", "-p", "default-58")


def test_a_golden_remembers_a_profile_file_and_settings(put, check, tmp_path):
    put("r.bin", SALE + b"\x1bt\x10\x80" + BOLD + b"x\x1bJ\x40")
    mine = put("mine.ini", "inherits = tm-t88v\n[paper]\nwidth = 200\ndpi = 203\n"
               "[units]\nvertical = 360\n[code_pages]\n16 = cp866\n[commands]\nremove = ESC E\n")
    check(".", "--update", "-p", "mine.ini", "--set", "text.line_spacing=40")
    told = check(".", "-p", "mine.ini", status=1)
    assert "the profile no longer has text.line_spacing = 40\n" in told and "200" not in told
    mine.unlink()
    assert check(".", "--update") == "1 passed\n"
    told = check(".", "--set", "paper.width=208", status=1)
    assert "no longer has paper.width = 200\n  the profile now has paper.width = 208\n" in told
    assert "the profile changed from mine to default" in check(".", "-p", "default", status=1)


def test_a_golden_cannot_name_a_profile_file(put, check):
    put("r.bin")
    put("default-59", "[paper]\nwidth = 384\n")
    check(".", "--update", "-p", "default-58")
    for settings, status, cause in (((), 1, "from default-59 to default"),
                                    (("--set", "cutter.distance=8"), 2, "only from a built-in")):
        check(".", "--update", "-p", "default-58", *settings)
        golden = put("r.bin").with_suffix(".png")
        golden.write_bytes(edit_png(golden.read_bytes(), b"plAt",
                                    lambda body: body.replace(b"default-58", b"default-59")))
        assert cause in check(".", status=status)


def test_configs_add_up_from_the_top_of_the_repository(put, check, tmp_path):
    put("platen.ini", "outside the repository")
    put("repo/.git", "")
    put("repo/platen.ini", "profile = default-58\nignore = \\d+:\\d+ ; the time\n")
    put("repo/a/platen.ini", "[check]\nset = paper.width=400\nignore-code = .\n")
    put("repo/a/b/platen.ini", "set = paper.width = 416\nignore = 'Total .*'\n")
    put("repo/c/platen.ini", "profile = ../narrow.ini\n")
    put("repo/narrow.ini", "[paper]\nwidth = 200\n")
    folders = ["repo", "repo/a", "repo/a/b", "repo/c"]
    for folder in folders:
        put(f"{folder}/r.bin", SALE + qr(b"one"))
    check("repo", "--update")
    assert [width_of(tmp_path / folder / "r.png") for folder in folders] == [384, 400, 416, 200]
    for folder in folders:
        put(f"{folder}/r.bin", SALE.replace(b"12:00", b"9:41") + qr(b"two"))
    assert "2 passed, 2 failed" in check("repo", status=1)
    put("repo/a/b/r.bin", SALE.replace(b"9.50", b"1").replace(b"Shop", b"Bar") + qr(b"two"))
    check("r.bin", "--ignore", "Shop|Bar", cwd=tmp_path / "repo/a/b")
    assert "from 400 to 384" in check("repo/a/r.bin", "--set", "paper.width=384", status=1)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_config_reads_the_same_however_it_was_saved(put, check, golden, encoding):
    put("platen.ini", "# Café\r\n\r\n  Ignore = \\d+:\\d+  \r\n".encode(encoding))
    put("r.bin", SALE.replace(b"12:00", b"9:41"))
    check(".")


def test_version_1_of_the_config_opens(put, check, testdata, tmp_path):
    shutil.copy(testdata / "formats/check-config-1.ini", tmp_path / "platen.ini")
    put("r.bin", SALE + qr(b"https://example.com/1"))
    check(".", "--update")
    put("r.bin", SALE.replace(b"12:00", b"18:45") + qr(b"https://example.com/2"))
    check(".")
    assert width_of(tmp_path / "r.png") == 400


@pytest.mark.parametrize("line, cause", [
    ("ignroe = x", "did you mean ignore?"),
    ("paper.width = 384", "the keys are"),
    ("ignore = (", "bad regular expression"),
    ("ignore = ; x", "no value"),
    ("ignore = 'x", "quotes"),
    ("just words", "key = value"),
    ("profile = nonesuch", "unknown profile"),
    ("set = paper.width", "KEY=VALUE"),
    ("set = paper.width=0", "paper.width"),
    ("ignore-area = 1,2", "bad area '1,2'"),
    ("version = 2", "version 2 is newer"),
])
def test_a_mistake_in_a_config_names_its_line(put, check, tmp_path, line, cause):
    put("r.bin")
    put("platen.ini", f"; first\n\n{line}\n")
    told = check(".", "--update", status=2)
    assert "platen.ini:3: " in told and cause in told
    assert pictures(tmp_path) == []


@pytest.mark.parametrize("lines, cause", [("[r.png]\nprofile = default", "only ignore rules"),
                                          ("[r.png]\nignore = (", "bad regular expression"),
                                          ("[r]\nignore = x", "such as [sale.png]")])
def test_a_mistake_in_a_section_names_its_line(put, check, golden, lines, cause):
    put("platen.ini", lines)
    told = check(".", status=2)
    assert "platen.ini:2: " in told and cause in told


def test_state_is_read_and_never_written(put, check, platen, tmp_path):
    def define(dots):
        return b"\x1cq\1\1\0\1\0" + bytes([dots]) * 8
    platen.render(define(0xFF), "txt", "--state", "state")
    before = {path: path.read_bytes() for path in (tmp_path / "state").iterdir()}
    put("t/a.bin", define(0x01) + b"a\n")
    put("t/b.bin", b"\x1cp\1\0")
    check("t", "--update", "--state", "state", "-j", "1")
    check("t/b.bin", "--state", "state")
    assert "- [image 8x8]" in check("t/b.bin", status=1)
    assert {path: path.read_bytes() for path in (tmp_path / "state").iterdir()} == before


HOSTILE_NAME = 'a<&">,:%\n\x1b.bin'
HOSTILE_JOB = b"\x1b@]]><x>&%0A\n::error::x\n##[error]x\n" + qr(b"\0\x1b[2J\n\xff\xef\xbf\xbf")


def test_junit_keeps_text_as_text(put, check, golden, tmp_path):
    put(HOSTILE_NAME)
    check(".", "--update")
    put(HOSTILE_NAME, HOSTILE_JOB)
    put("lost.png", golden.read_bytes())
    put("bad.listing", '"open')
    told = check(".", "--junit", "reports/junit.xml", status=2)
    assert "\x1b" not in told and "\0" not in told
    suite = ElementTree.parse(tmp_path / "reports/junit.xml").find("testsuite")
    assert [suite.get(key) for key in ("tests", "failures", "errors", "skipped")] == list("4111")
    assert [[part.tag for part in case] for case in suite] == [["failure"], ["error"],
                                                               ["skipped"], []]
    times = [float(case.get("time")) for case in suite]
    assert times[0] > 0 and float(suite.get("time")) == pytest.approx(sum(times), abs=1e-5)
    assert suite[0].get("name") == 'a<&">,:%\\x0a\\x1b.bin'
    assert "+ ]]><x>&%0A\n" in suite[0][0].text


def test_annotations_keep_text_as_text(put, check, tmp_path):
    put("t/" + HOSTILE_NAME)
    check("t", "--update")
    put("t/" + HOSTILE_NAME, HOSTILE_JOB)
    actions = {**os.environ, "GITHUB_ACTIONS": "true", "GITHUB_WORKSPACE": str(tmp_path)}
    lines = check(".", status=1, env=actions, cwd=tmp_path / "t").splitlines()
    commands = [line for line in lines if line.lstrip().startswith("::") or "##[" in line]
    assert len(commands) == 1
    assert commands[0].startswith('::error file=t/a<&">%2C%3A%25\\x0a\\x1b.bin,title=')
    assert "%0A+ ]]><x>&%250A%0A" in commands[0]


def test_goldens_can_be_kept_apart(put, check, tmp_path):
    put("jobs/deep/r.bin")
    put("goldens/platen.ini", "profile = default-58\n")
    check("jobs", "--goldens", "goldens", "--update")
    assert pictures(tmp_path) == ["goldens/deep/r.png"]
    assert width_of(tmp_path / "goldens/deep/r.png") == 384
    check("jobs/", "--goldens", "./goldens/")


def test_a_faulty_job_is_told_when_its_golden_is_written(put, check, tmp_path):
    put("r.bin", b"\x1b@Total 9.50")
    told = check(".", "--update", "--strict", status=1)
    assert "[unprinted-text]" in told and "no golden is written" in told and "--update" not in told
    assert pictures(tmp_path) == ["r.new.png"]
    assert "[unprinted-text]" in check(".", "--update")
    assert check(".").startswith("WARNING r.bin\n  the receipt has no ink and no drawer pulse")
    assert "[unprinted-text]" in check(".", "--strict", status=1)
    check(".", "--strict", "--disable", "unprinted-text,nothing-printed", status=1)
    put("r.bin", PULSE)
    assert "the golden has no ink" in check(".", "--update")
    assert check(".", "--strict") == "1 passed\n"


def test_strict_takes_disable(put, check):
    put("r.bin", b"x" * 49 + b"\n")
    check(".", "--update")
    assert check(".") == "1 passed\n"
    assert "[line-wraps]" in check(".", "--strict", status=1)
    check(".", "--strict", "--disable", "line-wraps")


@pytest.mark.parametrize("face", ["classic", "receipt"])
def test_a_stripped_golden_says_so_and_gets_its_chunk_back(put, check, tmp_path, face):
    put("r.bin", UNDERLINE + SALE[2:])
    check(".", "--update", "--set", f"text.face={face}")
    golden = tmp_path / "r.png"
    whole = golden.read_bytes()
    golden.write_bytes(strip_record(whole))
    assert "only dots are compared, not cuts or drawer pulses" in check(".")
    assert "lost" not in check(".", "--update")
    assert golden.read_bytes() == whole


def test_format_1_keeps_its_face_until_it_is_moved(check, platen, testdata, tmp_path):
    shutil.copy(testdata / "formats/golden-2.listing", tmp_path / "r.listing")
    old = (testdata / "formats/golden-1-symbols.png").read_bytes()
    (tmp_path / "r.png").write_bytes(old)
    check(".")
    check(".", "-p", "default")
    platen("diff", "r.png", "r.listing")
    assert pictures(tmp_path) == ["r.png"] and (tmp_path / "r.png").read_bytes() == old
    told = check(".", "--set", "text.face=receipt", status=1)
    assert "the typeface changed from classic to receipt" in told and "reads the same" not in told
    check(".", "--set", "text.face=receipt", "--update")
    assert check(".") == "1 passed\n"
    check(".", "--set", "text.face=classic", status=1)


def test_the_sample_of_format_2_passes_with_no_option(check, testdata, tmp_path):
    for name in ("golden-2.listing", "golden-2.png"):
        shutil.copy(testdata / "formats" / name, tmp_path)
    assert check(".") == "1 passed\n"
    assert width_of(tmp_path / "golden-2.png") == 400


def test_the_areas_of_a_failure_can_be_pasted(put, check, platen):
    def as_picture(time, total):
        job = b"Shop\nTime %s\nTea\nTotal %s\n" % (time, total)
        dots = platen.render(job, "pbm").split(b"\n", 2)[2]
        return b"\x1dv0\0\x48\0\x78\0" + dots
    put("r.bin", as_picture(b"12:00", b"9.50"))
    check(".", "--update")
    put("r.bin", as_picture(b"12:07", b"9.60"))
    told = check(".", status=1)
    time, total = re.findall(r"in the area (\S+)", told)
    assert "--ignore-area" in told
    check(".", "--ignore-area", time, "--ignore-area", total)
    assert re.findall(r"in the area (\S+)", check(".", "--ignore-area", time, status=1)) == [total]
    put("r.bin", as_picture(b"08:43", b"9.50"))
    check(".", "--ignore-area", time)


def test_text_in_an_area_is_not_blamed(put, check, golden):
    put("r.bin", SALE.replace(b"12:00", b"9:41").replace(b"9.50", b"9.60"))
    told = check(".", "--ignore-area", "60,30,60,24", status=1)
    assert "9.60" in told and "Time" not in told


@pytest.mark.parametrize("areas, cause", [
    (["1,2,3"], "write X,Y,W,H"), (["1,2,3,4,5"], "write X,Y,W,H"),
    (["1,2,3,4.5"], "write X,Y,W,H"),
    ([""], "write X,Y,W,H"), (["0,0,9,99999999999"], "write X,Y,W,H"), (["0,0,0,9"], "at least 1"),
    (["-1,0,9,9"], "only Y may be negative"), (["576,0,9,9"], "misses the paper"),
    (["0,90,9,9"], "misses the paper"), (["0,-99,9,9"], "misses the paper"),
    (["0,0,576,90"], "covers all"), (["0,0,999,50", "0,-40,576,40"], "covers all"),
])
def test_a_bad_area_is_an_error_even_if_nothing_differs(check, golden, areas, cause):
    options = [f"--ignore-area={area}" for area in areas]
    assert cause in check(".", *options, status=2)
    golden.unlink()
    assert cause in check(".", "--update", *options, status=2) and not golden.exists()


@pytest.mark.parametrize("kind", ["png", "bin"])
def test_a_section_holds_rules_for_one_golden(put, check, kind):
    name = "deep/a receipt with a name much longer than the parser of ini files keeps"
    put("platen.ini", f"ignore_area = 0, 0, 48, 24\n[{name}.{kind}]\nignore-area = 60,30,60,24\n")
    for stem in (name, "b"):
        put(f"{stem}.bin")
    check(".", "--update")
    for stem in (name, "b"):
        put(f"{stem}.bin", SALE.replace(b"Shop", b"Bar").replace(b"12:00", b"9:41"))
    told = check(".", status=1)
    assert "FAIL b.bin" in told and "1 passed, 1 failed" in told and "Bar" not in told


def test_one_job_for_a_script(check, platen, tmp_path):
    def case(job, *options, status=0):
        done = platen("check", "-", "--golden", "g/r.png", "-f", "json", *options, data=job,
                      status=status, env={**os.environ, "GITHUB_ACTIONS": "true"})
        return json.loads(done.stdout)["cases"][0]
    assert case(SALE, status=1)["outcome"] == "missing"
    assert case(SALE, "--update") == {"job": "-", "golden": "g/r.png", "outcome": "created",
                                      "changes": [], "warnings": [], "findings": []}
    assert case((tmp_path / "g/r.png").read_bytes())["outcome"] == "passed"
    assert case(SALE.replace(b"Shop", b'"\\'), status=1)["changes"] == ["- Shop", '+ "\\']
    assert case(b"1b 40 4", "--input", "hex", status=2)["outcome"] == "error"
    assert "[unprinted-text]" in case(b"a\nx", "--update")["findings"][0]


@pytest.mark.parametrize("arguments, cause", [
    (("-",), "--golden FILE"), (("a", "b", "--golden", "g.png"), "one job"),
    (("r.bin", "--golden", "g.txt"), "ends with .png"), ((".", "--any-order"), "--goldens"),
    (("r.bin", "--golden", "g.new.png"), "ends with .png"),
    ((".", "--html", "r.png"), "report.html"),
])
def test_misuse(check, golden, arguments, cause):
    assert cause in check(*arguments, status=2)


def test_the_html_report_is_whole_and_keeps_text_as_text(put, check, golden, tmp_path):
    put(HOSTILE_NAME)
    check(".", "--update")
    put(HOSTILE_NAME, HOSTILE_JOB)
    put("new.bin")
    check(".", "--html", "out/report.html", status=1)
    tags, texts = [], []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.append((tag, dict(attributes)))
    parser.handle_data = texts.append
    parser.feed((tmp_path / "out/report.html").read_text())
    assert "+ ]]><x>&%0A" in texts and not {"x", "script"} & {tag for tag, _ in tags}
    links = [value for _, pairs in tags for key, value in pairs.items() if key in ("src", "href")]
    assert all(link.startswith("data:") for link in links)
    widths = [int.from_bytes(base64.b64decode(link.split(",")[1])[16:20], "big") for link in links]
    assert widths == [0, 2 * (576 + 16), 576 + 16, 576]
