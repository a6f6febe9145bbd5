"""--state and platen state: what a printer remembers between runs."""

import json
import os
import resource
import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest

DIAGONAL = bytes(0x80 >> row for row in range(8))  # The same by rows and by columns.
DEFINE_IMAGE = b"\x1cq\x01\x01\x00\x01\x00" + DIAGONAL
PRINT_IMAGE = b"\x1cp\x01\x00"
RASTER = b"\x1dv0\x00\x01\x00\x08\x00" + DIAGONAL
STATE = ("--state", "till")


def define_graphic(key):
    return b"\x1d(L\x13\x000C0" + key + b"\x01\x08\x00\x08\x001" + DIAGONAL


def print_graphic(key):
    return b"\x1d(L\x06\x000E" + key + b"\x01\x01"


def stored(platen, *options):
    records = json.loads(platen("state", *STATE, "-f", "json", *options).stdout)["records"]
    return [(record["kind"], record["key"], record["width"], record["height"])
            for record in records if record["kind"] != "setting"]


def make_png(platen, width):
    """The diagonal, on paper of this width."""
    platen("render", "-", "-o", "logo.png", "--set", f"paper.width={width}", data=RASTER)
    return "logo.png"


@pytest.fixture
def sample(testdata, tmp_path):
    shutil.copytree(testdata / "formats" / "state-1", tmp_path / "till")
    return tmp_path / "till" / "memory.nv"


@pytest.mark.parametrize("define, use", [(DEFINE_IMAGE, PRINT_IMAGE),
                                         (define_graphic(b"G1"), print_graphic(b"G1"))])
def test_a_stored_logo_outlives_the_process(platen, define, use):
    platen.render(define, "pbm", *STATE)
    assert platen.render(use, "pbm", *STATE) == platen.render(RASTER, "pbm")


def test_several_jobs_run_in_order(platen, tmp_path):
    for name, job in [("b.bin", DEFINE_IMAGE), ("a.bin", PRINT_IMAGE)]:
        (tmp_path / name).write_bytes(job)
    platen("render", "b.bin", "a.bin", "-f", "pbm", "-o", "out", *STATE)
    assert (tmp_path / "out/a.pbm").read_bytes() == platen.render(RASTER, "pbm")


def test_a_server_keeps_the_folder_and_saves_to_it(platen, serve):
    server = serve(*STATE)
    server.send(DEFINE_IMAGE)
    refused = platen("state", "remove", "--image", "1", *STATE, status=2)
    assert server.stop() == 0
    assert stored(platen) == [("image", "1", 8, 8)]
    assert b"stop that printer" in refused.stderr


def test_a_job_that_stores_nothing_writes_nothing(platen, sample):
    before = sample.stat()
    assert platen.render(PRINT_IMAGE, "pbm", *STATE) == platen.render(RASTER, "pbm")
    assert os.listdir(sample.parent) == [sample.name] and sample.stat().st_ino == before.st_ino


def test_processes_lose_none_of_each_others_logos(platen):
    keys = [f"K{digit}" for digit in range(8)]
    with ThreadPoolExecutor(len(keys)) as pool:
        list(pool.map(lambda key: platen.render(define_graphic(key.encode()), "txt", *STATE), keys))
    assert stored(platen) == [("graphic", key, 8, 8) for key in keys]


@pytest.mark.parametrize("place, use", [(("--image", "1"), PRINT_IMAGE),
                                        (("--key", "G1"), print_graphic(b"G1")),
                                        (("--key", "32,32"), print_graphic(b"  "))])
def test_a_missing_logo_is_reported_and_can_be_added(platen, place, use):
    complaint = platen("render", "-", "-o", "-", *STATE, data=use).stderr
    assert b"platen state add" in complaint and place[0].encode() in complaint
    platen("state", "add", make_png(platen, 16), *place, *STATE)
    assert platen.render(use, "pbm", *STATE) == platen.render(RASTER, "pbm")


def test_add_list_and_remove(platen):
    assert b"Nothing is stored" in platen("state", *STATE).stdout
    logo = make_png(platen, 13)
    platen("state", "add", logo, "--image", "7", *STATE)
    platen("state", "add", logo, "--key", "a ", *STATE)
    assert stored(platen) == [("image", "7", 16, 8), ("graphic", "a ", 13, 8)]
    assert platen("state", *STATE, "-p", "pos-58").stdout.decode().splitlines() == [
        "image 7: 16 x 8 dots, 16 bytes, for FS p",
        'graphic "a ": 13 x 8 dots, 16 bytes, for GS ( L',
        "Logos take 40 of the 65536 bytes that pos-58 has."]
    platen("state", "remove", "--image", "7", *STATE)
    assert stored(platen) == [("graphic", "a ", 13, 8)]
    assert b"holds no image 7" in platen("state", "remove", "--image", "7", *STATE, status=2).stderr


def test_a_state_too_large_for_the_model_is_refused_and_can_be_trimmed(platen, sample):
    small = ("--set", "memory.image_bytes=15", *STATE)
    before = sample.read_bytes()
    for command in (["render", "-", "-o", "-"],
                    ["state", "add", make_png(platen, 8), "--image", "2"]):
        complaint = platen(*command, *small, data=b"A\n", status=2).stderr
        assert b"limit" in complaint and b"memory.image_bytes" in complaint
    assert sample.read_bytes() == before
    platen("state", "remove", "--key", "G1", *small)
    assert platen.render(PRINT_IMAGE, "pbm", *small) == platen.render(RASTER, "pbm")


@pytest.mark.parametrize("damage, cause", [
    (lambda data: data[:-1], b"damaged"), (lambda data: b"", b"damaged"),
    (lambda data: data[:8] + b"\x02" + data[9:], b"version 2 is newer")])
def test_an_unreadable_state_is_named_and_left(platen, sample, damage, cause):
    content = damage(sample.read_bytes())
    sample.write_bytes(content)
    for command in (["render", "-", "-o", "-"], ["state"], ["state", "remove", "--image", "1"],
                    ["state", "add", make_png(platen, 8), "--image", "1"]):
        complaint = platen(*command, *STATE, data=DEFINE_IMAGE, status=2).stderr
        assert b"till/memory.nv" in complaint and cause in complaint
        assert sample.read_bytes() == content


def test_a_failed_write_leaves_the_old_state(platen, sample):
    before = sample.read_bytes()
    platen("state", "add", make_png(platen, 576), "--image", "2", *STATE, status=2,
           preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (200, 200)))
    assert sample.read_bytes() == before
    assert sorted(os.listdir(sample.parent)) == ["lock", "memory.nv"]


@pytest.mark.parametrize("arguments, cause", [
    ([], b"--state DIR"),
    (["till"], b"--state"),
    (["add", "logo.png", *STATE], b"--image N or --key XY"),
    (["add", "logo.png", "--image", "0", *STATE], b"255"),
    (["add", "logo.png", "--key", "é", *STATE], b"two ASCII characters"),
    (["add", "logo.png", "--key", "G1", "-p", "a10plus", *STATE], b"a10plus has no GS ( L"),
    (["add", "-", "--image", "1", *STATE], b"PNG"),
    (["--state", "logo.png"], b"logo.png"),
])
def test_mistakes_are_named(platen, tmp_path, arguments, cause):
    make_png(platen, 8)
    assert cause in platen("state", *arguments, data=b"GIF89a", status=2).stderr
    assert not (tmp_path / "till" / "memory.nv").exists()
