import json
import re

WRAPS = b"x" * 49 + b"\n"


def test_a_finding_has_place_code_and_cure(platen):
    (platen.folder / "order.bin").write_bytes(b"Tea\x1ba\x022.50\n")
    first, cure = platen("lint", "order.bin", status=1).stdout.decode().splitlines()
    assert first.startswith("order.bin: byte 3: warning: ESC a")
    assert first.endswith("[ignored-mid-line]") and '"Tea"' in first
    assert "ESC $" in cure


def test_a_correct_job_is_quiet_and_notes_do_not_count(platen):
    assert platen("lint", "-", data=b"Tea\n").stdout == b""
    assert b"note:" in platen("lint", "-", data=b"\x1b4Tea\n").stdout


def test_json_names_each_file_and_goes_on_after_a_bad_one(platen):
    (platen.folder / "a.bin").write_bytes(WRAPS)
    (platen.folder / "b.bin").write_bytes(b"Tea\nJam")
    done = platen("lint", "a.bin", "absent.bin", "b.bin", "-f", "json", status=2)
    found = [(entry["file"], entry["code"]) for entry in json.loads(done.stdout)["diagnostics"]]
    assert found == [("a.bin", "line-wraps"), ("b.bin", "unprinted-text")]
    assert b"absent.bin" in done.stderr


def test_codes_can_be_switched_off(platen):
    platen("lint", "-", data=WRAPS, status=1)
    platen("lint", "-", "--disable", "quiet-zone,line-wraps", data=WRAPS)
    platen("render", "-", "-o", "r.png", "--strict", "--disable", "line-wraps", data=WRAPS)
    assert b"line-wraps" in platen("lint", "-", "--disable", "wraps", status=2).stderr


def test_the_jobs_text_cannot_steer_the_terminal(platen):
    said = platen("lint", "-", data=b"\x1dk\x49\x06{B\x1b[2J\n", status=1).stdout
    assert b"\x1b" not in said


def test_every_code_is_explained(platen, testdata):
    said = platen("lint", "-", "--disable", "?", status=2).stderr.decode()
    codes = said.split("the codes are ")[1].strip().split(", ")
    page = (testdata.parent / "docs" / "diagnostics.md").read_text()
    assert sorted(re.findall(r"^### `(.+)`$", page, re.M)) == sorted(codes)
