"""Jobs as real tools write them down."""

import base64
import json
import random
import subprocess
import urllib.parse

import pytest

IMAGE = b"\x1dv0\x00\x08\x00\x1c\x00" + bytes(96) + b"\xff" * 64 + random.Random(1).randbytes(64)
JOB = (b"\x1b@\x1ba\x01Tea |12 34| \\n 'a' \"b\" * #\n" + b" " * 40 + b"2.50\n" + IMAGE
       + b"\x1dVB\x00cafe 12")
TOOLS = [
    "xxd", "xxd -a", "xxd -u -g1", "xxd -g4 -c32", "xxd -c8", "xxd -e", "xxd -b", "xxd -d",
    "xxd -p", "xxd -i", "xxd -i job.bin",
    "hexdump", "hexdump -C", "hexdump -Cv", "hexdump -b", "hexdump -c", "hexdump -d", "hexdump -o",
    "hexdump -x",
    "od", "od -b", "od -c", "od -d", "od -x", "od -tx1", "od -tx4", "od -Ax -tx1z", "od -Ad -tu1",
    "od -Ad -td1", "od -Ax -tx1 -w32", "od -An -v -tx1", "od -An -v -tu1", "od -An -v -b",
    "base64", "base64 -w0",
]


def written_by(tool, job, folder):
    (folder / "job.bin").write_bytes(job)
    return subprocess.check_output(tool.split(), input=job, cwd=folder)


def refusal(platen, data, *options):
    done = platen("render", "-", "-f", "bin", "-o", "-", *options, data=data, status=2)
    return done.stderr.decode()


@pytest.mark.parametrize("tool", TOOLS)
def test_a_tools_output_gives_the_job(platen, tool):
    # Whole rows, an odd length, and last rows whose text looks like hex.
    for job in (JOB, JOB[:-1], JOB[:304], JOB[:304] + b"12", JOB[:304] + b"ab cd"):
        assert platen.render(written_by(tool, job, platen.folder), "bin") == job


@pytest.mark.parametrize("tool", ["xxd -a", "hexdump", "hexdump -C", "od", "od -c", "od -Ad -tu1"])
def test_long_runs_of_repeated_rows_come_back_whole(platen, tool):
    job = JOB + bytes(200_001) + JOB + b"-" * 70_000 + JOB
    assert platen.render(written_by(tool, job, platen.folder), "bin") == job


@pytest.mark.parametrize("tool", ["xxd", "hexdump -C", "od -c", "base64", "xxd -i job.bin"])
def test_an_editor_changes_nothing(platen, tool):
    text = written_by(tool, JOB, platen.folder).decode()
    for saved in (text.replace("\n", "\r\n").encode("utf-16"),
                  text.replace("\n", "\r").encode("utf-8-sig"),
                  text.encode("utf-16-be"),
                  text.replace("\n", "  \n\n").encode(),
                  "\n".join(line.rstrip() for line in text.splitlines()).encode(),
                  ("Café on 3 May, till 2\n\n" + text).encode()):
        assert platen.render(saved, "bin") == JOB


@pytest.mark.parametrize("tool", ["xxd", "hexdump -Cv", "hexdump -v", "od -v", "od -v -Ax -tx1"])
def test_a_lost_line_is_named(platen, tool):
    lines = written_by(tool, JOB, platen.folder).splitlines(keepends=True)
    assert "line 4: 16 bytes are missing" in refusal(platen, b"".join(lines[:3] + lines[4:]))


@pytest.mark.parametrize("tool", ["xxd", "hexdump -C", "hexdump", "od", "od -tx1", "od -Ad -tu1"])
@pytest.mark.parametrize("row", [0, 1])
def test_a_typo_is_named(platen, tool, row):
    lines = written_by(tool, JOB, platen.folder).splitlines(keepends=True)
    cell = lines[row].split()[3]
    lines[row] = lines[row].replace(b" " + cell, b" ?" + cell[1:], 1)
    assert f"line {row + 1}: '?" in refusal(platen, b"".join(lines))


@pytest.mark.parametrize("tool", ["hexdump -C", "hexdump", "od -b"])
def test_a_dump_through_head_is_refused_unless_asked_for(platen, tool):
    head = b"".join(written_by(tool, JOB, platen.folder).splitlines(keepends=True)[:2])
    assert "line 2: the closing offset is missing" in refusal(platen, head)
    assert platen.render(head, "bin", "--input", "dump") == JOB[:32]


@pytest.mark.parametrize("spell", [
    repr,
    lambda job: json.dumps(job.decode("latin-1")),
    lambda job: json.dumps(job.decode("latin-1"), ensure_ascii=False),
    lambda job: json.dumps({"job": base64.b64encode(job).decode(), "copies": 1}, indent=2),
    lambda job: job.decode("latin-1").encode("unicode_escape").decode(),
    lambda job: base64.urlsafe_b64encode(job).decode().rstrip("="),
    urllib.parse.quote,
    urllib.parse.quote_plus,
])
def test_every_byte_survives_a_literal(platen, spell):
    job = JOB + bytes(range(256))
    assert platen.render(spell(job).encode(), "bin") == job


def test_a_shells_prompts_round_a_dump_change_nothing(platen):
    dump = written_by("xxd", JOB, platen.folder)
    assert platen.render(b"$ xxd job.bin\n" + dump + b"$ ", "bin") == JOB


def test_perls_escapes(platen):
    assert platen.render(rb'"\e\@Tea \$2\n"', "bin") == b"\x1b@Tea $2\n"


def test_the_form_is_said_on_standard_error(platen):
    def said(data):
        return platen("render", "-", "-f", "bin", "-o", "-", data=data).stderr

    assert b"read as an xxd dump" in said(written_by("xxd", JOB, platen.folder))
    assert said(JOB) == b""


def test_a_file_named_as_a_listing_is_one(platen):
    (platen.folder / "a.listing").write_text('"Hi" 10')
    assert platen("render", "a.listing", "-f", "bin", "-o", "-").stdout == b"Hi\n"


def test_raw_is_never_decoded_or_refused(platen):
    for data in (JOB.hex().encode(), b"%PDF-1.7\n"):
        assert platen.render(data, "bin", "--input", "raw") == data


def test_an_unknown_form_lists_the_known(platen):
    assert "listing, dump, tags, array, string, hex" in refusal(platen, JOB, "--input", "morse")
