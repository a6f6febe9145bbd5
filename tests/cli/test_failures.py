"""No memory, a full disk and a closed pipe, at each point of each command where they can strike."""

import os
import re
import resource
import shutil
import subprocess
from collections import namedtuple
from pathlib import Path

import pytest

from serving import json_parser_of

JOB = (b"\x1b@Tea 2.50\n\x1dh\x08\x1dkE\x01A\x1d(k\x05\x001P0QR\x1d(k\x03\x001Q0\x1dVB\x00"
       b"\x1cq\x01\x01\x00\x01\x00ABCDEFGH\x1cp\x01\x00left\x1ba\x01\n")
SYMBOLS = b"""GS ( k w[ 49 65 51 0 ] GS ( k w[ 49 80 48 "Micro" ] GS ( k w[ 49 81 48 ]
GS ( k w[ 48 80 48 "PDF" ] GS ( k w[ 48 81 48 ] GS ( k w[ 53 80 48 "Aztec" ] GS ( k w[ 53 81 48 ]
GS ( k w[ 54 80 48 "Matrix" ] GS ( k w[ 54 81 48 ] GS k 78 b[ "(01)09501101530003" ] LF"""
Outcome = namedtuple("Outcome", "status stdout stderr files")
Counts = namedtuple("Counts", "allocations disk_calls blocks_left")
# How many points of a longer run are tried. PLATEN_FAILURES=0 tries them all.
MOST_POINTS = int(os.environ.get("PLATEN_FAILURES", "60"))

WRITERS = [
    "render a.bin -o old.png",
    "render a.bin --split -o old.pbm",
    "render a.bin -o old.json --state state",
    "render a.bin b.hex -j 1 -f txt -o folder",
    "render a.bin -o old.pdf",
    "render a.bin -o old.svg --style paper",
    "render a.bin -o old.png --style paper",
    "check jobs -j 1 --junit old.xml",
    "check jobs -j 1 --ignore [0-9]",
    "check jobs -j 1 --update",
    "check jobs -j 1 -f json --html old.html --ignore-area 0,0,8,8 --set paper.width=400",
    "check caught --goldens goldens -j 1",
    "check caught --goldens goldens -j 1 --any-order",
    "review pending --accept",
    "diff a.bin logo.png -o old.png",
    "profiles import capabilities.json -o folder",
    "state add logo.png --image 2 --state state",
    "state remove --image 1 --state state",
]
PRINTERS = [
    "render b.hex -p till.ini --set paper.width=400 -o -",
    "render a.bin -f pdf -o -",
    "render symbols.listing -f pbm -o -",
    "show a.bin -g blocks --columns 40",
    "show a.bin -g kitty",
    "show a.bin -g sixel",
    "lint a.bin",
    "lint a.bin -f json",
    "trace a.bin",
    "trace b.hex -f json",
    "diff a.bin b.hex",
    "profiles",
    "profiles till.ini",
    "profiles pos-58 -f json",
    "state --state state -f json",
    "render --help",
    "--version",
]


def read_tree(folder):
    """Without the times in a JUnit report."""
    return {str(path.relative_to(folder)): re.sub(rb' time="[0-9.]+"', b"", path.read_bytes())
            for path in folder.rglob("*") if path.is_file()}


class Stage:
    """A folder of inputs and older outputs, which is put back after each run."""

    def __init__(self, platen, testdata):
        self.platen, self.folder = platen, platen.folder
        self.saboteur = Path(platen.path).parent / "tests" / "saboteur.so"
        (self.folder / "jobs").mkdir()
        files = {"a.bin": JOB, "b.hex": b"1b 40 54 65 61 0a", "jobs/a.bin": b"Milk\n" + JOB}
        files["symbols.listing"] = SYMBOLS
        files.update({f"old.{kind}": b"old" for kind in ("png", "json", "pdf", "svg", "xml")})
        for name, content in files.items():
            (self.folder / name).write_bytes(content)
        shutil.copy(testdata / "formats" / "profile-1.ini", self.folder / "till.ini")
        shutil.copytree(testdata / "profiles", self.folder, dirs_exist_ok=True)
        platen("state", "add", "logo.png", "--image", "1", "--state", "state")
        platen("check", "jobs", "--update")
        (self.folder / "jobs" / "a.bin").write_bytes(JOB)
        for folder, names in (("goldens", "ab"), ("caught", "cba"), ("pending", "ab")):
            for number, name in enumerate(names):
                stem = self.folder / folder / f"000{number + 1}"
                platen("check", "-", "--golden", f"{stem}.png", "--update",
                       data=name.encode() + b"\n")
                for ending in (".bin", ".json") if folder == "caught" else ():
                    stem.with_suffix(ending).touch()
        (self.folder / "pending/0002.png").rename(self.folder / "pending/0001.new.png")
        self.before = read_tree(self.folder)

    def add(self, name, content):
        (self.folder / name).write_bytes(content)
        self.before[name] = content

    def run(self, command, stdout=subprocess.PIPE, **popen):
        done = subprocess.run([self.platen.path, *command.split()], cwd=self.folder, timeout=120,
                              stdin=subprocess.DEVNULL, stdout=stdout, stderr=subprocess.PIPE,
                              **popen)
        files = read_tree(self.folder)
        for name in files.keys() - self.before.keys():
            (self.folder / name).unlink()
        for name, content in self.before.items():
            if files.get(name) != content:
                (self.folder / name).write_bytes(content)
        return Outcome(done.returncode, done.stdout, done.stderr, files)

    def sabotage(self, command, **settings):
        if not self.saboteur.exists():
            pytest.skip("needs a build with -Dtests=enabled")
        reader, writer = os.pipe()
        environment = {"LD_PRELOAD": str(self.saboteur), "FAIL_REPORT": str(writer),
                       "MALLOC_PERTURB_": "165", "SOURCE_DATE_EPOCH": "0",
                       **json_parser_of(self.platen.path), **settings}
        outcome = self.run(command, env=environment, pass_fds=[writer])
        os.close(writer)
        with open(reader) as report:
            assert outcome.status >= 0, (settings, outcome.status, outcome.stderr)
            return outcome, Counts(*map(int, report.read().split()))

    def judge(self, outcome, good, cause, place):
        """Either all is as if nothing had failed, or there is an error and no file is torn."""
        # A check that could not write its pictures says so, and has still found a mismatch.
        if outcome.status != 2 and b"no picture" not in outcome.stdout:
            assert outcome[:2] == good[:2] and outcome.files == good.files, (place, outcome.stderr)
            return
        assert any(word in outcome.stderr + outcome.stdout for word in cause), (place, outcome[:3])
        for name, content in outcome.files.items():
            is_report = content.endswith((b"</testsuites>\n", b"</html>\n"))
            is_whole = content in (self.before.get(name), good.files.get(name))
            assert is_whole or is_report, (place, name)
        assert self.before.keys() & good.files.keys() <= outcome.files.keys(), place


@pytest.fixture
def stage(platen, testdata):
    return Stage(platen, testdata)


def points(count):
    return range(count, 0, -(1 + count // MOST_POINTS if MOST_POINTS else 1))


@pytest.mark.parametrize("command", WRITERS + PRINTERS)
def test_a_failed_allocation_is_an_error(stage, command):
    good, counts = stage.sabotage(command)
    assert good.status in (0, 1), good.stderr
    # These end the program, or draw wrongly, when some of their own allocations fail.
    spared = "ld.so libcairo.so libpixman.so"
    for number in points(counts.allocations):
        outcome, left = stage.sabotage(command, FAIL_ALLOCATION=str(number), FAIL_SPARING=spared)
        stage.judge(outcome, good, [b"memory"], number)
        # Two blocks are the buffers of the standard streams. With cairo 1.18, but not 1.16, a PDF
        # that fails leaves a few more.
        assert left.blocks_left <= counts.blocks_left + (8 if "pdf" in command else 2), number


def limited_to(megabytes):
    size = int(megabytes * 2**20)
    return {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_AS, (size, size))}


@pytest.mark.parametrize("command", ["render long.bin -o old.png", "render long.bin -o old.json"])
def test_memory_that_really_runs_out_is_an_error(stage, command):
    stage.add("long.bin", b"Tea for two, and slices of cake with cream 12.50\n" * 14000)
    good = stage.run(command)
    assert good.status == 0, good.stderr
    megabytes, refusals = 12, 0
    while (outcome := stage.run(command, **limited_to(megabytes))).status != 0:
        stage.judge(outcome, good, [b"memory"], megabytes)
        refusals += 1
        megabytes += 1 if MOST_POINTS else 1 / 32
    assert refusals > 0 and outcome == good


@pytest.mark.parametrize("command", WRITERS)
def test_a_full_disk_is_an_error_and_tears_no_file(stage, command):
    good, counts = stage.sabotage(command)
    assert good.files != stage.before and counts.disk_calls >= 2
    for number in points(counts.disk_calls):
        outcome, _ = stage.sabotage(command, FAIL_DISK=str(number))
        assert outcome[:2] != good[:2], number
        stage.judge(outcome, good, [b"No space left"], number)


@pytest.mark.parametrize("command", PRINTERS + ["check jobs"])
def test_output_that_cannot_be_written_is_an_error(stage, command):
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as closed_pipe, open("/dev/full", "wb") as full_disk:
        for stdout in closed_pipe, full_disk:
            outcome = stage.run(command, stdout=stdout)
            assert outcome.status == 2
            assert outcome.stderr.count(b"standard output: cannot write it") == 1, outcome.stderr


def test_pipes_that_do_not_block_are_waited_for(platen):
    job = bytes(1 << 20)
    (job_out, job_in), (copy_out, copy_in) = os.pipe(), os.pipe()
    os.set_blocking(job_out, False)
    os.set_blocking(copy_in, False)
    with subprocess.Popen([platen.path, "render", "-", "-f", "bin", "-o", "-"],
                          stdin=job_out, stdout=copy_in) as process:
        os.close(job_out)
        os.close(copy_in)
        with open(job_in, "wb") as pipe:
            pipe.write(job)
        with open(copy_out, "rb") as pipe:
            assert pipe.read() == job
    assert process.returncode == 0
