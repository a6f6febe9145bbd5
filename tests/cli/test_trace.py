"""platen trace."""

import json
import random

JOB = b"\x1b@\x1bt\x10Caf\xe9\n\x1dVB\x00"


def commands(platen, job, *options, status=0):
    done = platen("trace", "-", "--input", "raw", "-f", "json", *options, data=job, status=status)
    return json.loads(done.stdout)["commands"]


def test_a_line_has_notation_offset_and_meaning(platen):
    lines = platen("trace", "-", data=JOB).stdout.decode().splitlines()
    assert [line.split("#")[0].strip() for line in lines] == [
        "", "ESC @", "ESC t 16", '"Caf\\xe9"', "LF", "GS V 66 0"]
    assert lines[3].split("#")[1].split() == ["5", "Text:", "Café"]


def test_json_covers_every_byte_once(platen):
    job = random.Random(3).randbytes(3000).replace(b"\x1d", b"?")
    end = 0
    for command in commands(platen, job):
        assert command["offset"] == end and command["length"] > 0
        end += command["length"]
    assert end == len(job)
    assert commands(platen, b"") == []


def test_the_model_decides_what_is_supported(platen):
    assert commands(platen, b"\x1bL")[0]["status"] == "ok"
    assert commands(platen, b"\x1bL", "-p", "pos-58")[0]["status"] == "unsupported"


def test_an_edited_count_follows_its_data(platen):
    listing = platen("trace", "-", data=b"\x1d(k\x05\x001P0ab").stdout
    assert platen.render(listing.replace(b'"ab"', b'"abcd"'), "bin") == b"\x1d(k\x07\x001P0abcd"


def test_a_long_image_is_compact_and_whole(platen):
    job = b"\x1dv0\x00\x48\x00\xd0\x07" + bytes(72000) + random.Random(4).randbytes(72000)
    listing = platen("trace", "-", data=job).stdout
    assert len(listing) < 1.2 * len(job) and max(map(len, listing.splitlines()[2:])) <= 100
    assert platen.render(listing, "bin") == job


def test_a_limit_is_said_and_the_rest_is_listed(platen):
    job = b"line\n" * 400
    done = platen("trace", "-", "--set", "limits.paper_metres=1", data=job, status=2)
    assert b"limit" in done.stderr
    assert platen.render(done.stdout, "bin") == job
    last = commands(platen, job, "--set", "limits.paper_metres=1", status=2)[-1]
    assert last["status"] == "unread"
