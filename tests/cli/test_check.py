"""`platen check`: finding jobs, keeping goldens, platen.ini and the reports."""

import os
import shutil
import sys
from xml.etree import ElementTree

import pytest

from golden_jobs import BOLD, THIN, edit_png, flip_last_dot, qr, strip_record

SALE = b"\x1b@Shop\nTime 12:00\nTotal 9.50\n\x1dVB\0"
LFS_POINTER = b"version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n"


@pytest.fixture(autouse=True)
def outside_actions(monkeypatch):
    monkeypatch.delenv("GITHUB_ACTIONS", raising=False)


@pytest.fixture
def put(tmp_path):
    def write(name, content=SALE):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path
    return write


@pytest.fixture
def check(platen):
    def run(*arguments, **options):
        done = platen("check", *arguments, **options)
        return (done.stdout + done.stderr).decode()
    return run


@pytest.fixture
def golden(put, check, tmp_path):
    put("r.bin")
    check(".", "--update")
    return tmp_path / "r.png"


def pictures(folder):
    return sorted(str(path.relative_to(folder)) for path in folder.rglob("*.png"))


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
    ("version = 2", "version 2 is newer"),
])
def test_a_mistake_in_a_config_names_its_line(put, check, tmp_path, line, cause):
    put("r.bin")
    put("platen.ini", f"; first\n\n{line}\n")
    told = check(".", "--update", status=2)
    assert "platen.ini:3: " in told and cause in told
    assert pictures(tmp_path) == []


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


SEND = """
import os, socket, sys
for job in sys.argv[1:]:
    with socket.create_connection((os.environ["PLATEN_HOST"], os.environ["PLATEN_PORT"])) as line:
        line.sendall(bytes.fromhex(job))
        line.shutdown(socket.SHUT_WR)
        line.recv(1)
"""


@pytest.fixture
def catch(platen, tmp_path):
    def run(*jobs):
        shutil.rmtree(tmp_path / "caught", ignore_errors=True)
        platen("serve", "--out", "caught", "--", sys.executable, "-c", SEND,
               *(job.hex() for job in jobs))
    return run


def test_caught_receipts_are_checked_as_they_were_printed(catch, check, tmp_path):
    apart = ("caught", "--goldens", "goldens")
    catch(b"one\n", b"two\n")
    check(*apart, "--update")
    assert check(*apart) == "2 passed\n"
    catch(b"one\n" + BOLD, b"two\n")
    assert '"two" changed style from plain to bold' in check(*apart, status=1)
    assert pictures(tmp_path / "caught") == ["0001.png", "0002.png"]
    shutil.rmtree(tmp_path / "caught/.platen")
    assert '"two" changed style from plain to bold' in check(*apart, status=1)
    catch(b"one\n", b"two\n", b"three\n")
    assert "there is no golden goldens/0003.png" in check(*apart, status=1)
    catch()
    assert check(*apart, status=1).count("no receipt was printed") == 2


@pytest.mark.parametrize("arguments, cause", [
    (("caught",), "--goldens"),
    (("caught/0001.bin",), "--goldens"),
    (("caught", "--goldens", "caught"), "--goldens"),
    ((".",), "nothing to check"),
])
def test_a_store_never_serves_as_goldens(catch, check, arguments, cause):
    catch(b"one\n")
    assert cause in check(*arguments, "--update", status=2)
