"""No memory and a full disk, at each point in the life of a server and of platen ctl."""

import errno
import http.client
import json
import os
import re
import select
import shutil
import socket
import subprocess
import tempfile
from collections import namedtuple
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from epos_xml import SERVICE, envelope, exchange
from serving import (CUT, INITIALISE, PAPER_STATUS, PATIENCE, POLL, WATCH_ALL, Server, finish,
                     json_parser_of, until)

# How many points of a run are tried. PLATEN_FAILURES=0 tries them all.
MOST_POINTS = int(os.environ.get("PLATEN_FAILURES", "16"))
LOGO = b"\x1cq\x01\x01\x00\x01\x00ABCDEFGH"
BEEP = b"\x1bB\x02\x01"
TEA = b"Tea\x1ba\x01 2.50\n" + CUT
FOLDERS = ("--out", "out", "--state", "state")
# The C library says the second when it has no memory for a thread.
NO_MEMORY = "memory|Resource temporarily unavailable"
# These vary from run to run.
ACCIDENTS = re.compile(rb'(?<="time":)"[^"]*"|(?<=tcp 127.0.0.1:)\d+|(?<="port":)\d+')

Counts = namedtuple("Counts", "allocations disk_calls blocks_left")
Outcome = namedtuple("Outcome", "found trouble status log files counts")


class Refused(Exception):
    """The server has told a client that something failed."""


def send(server, job):
    with server.connect() as link:
        return finish(link, job)


def call(server, method, path, body=None):
    with server.open(path, method, body) as response:
        content = response.read()
    if response.status >= 500:
        assert "error" in json.loads(content)
        raise Refused(content)
    return response.status, response.getheader("Content-Type"), ACCIDENTS.sub(b"0", content)


def receive(link, count):
    reply = link.recv(count, socket.MSG_WAITALL)
    assert reply, "closed as if all were well"
    return reply


def read_files(folder):
    """Those that a user sees, and any temporary ones."""
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*")
            if (path.parent.name != ".platen" or path.suffix == ".tmp") and path.is_file()}


# Each scene uses a server, and yields what it finds.

def idle(server, folder):
    yield from ()


def tcp_jobs(server, folder):
    for job in (POLL, LOGO + TEA + POLL + b"Milk\n" + PAPER_STATUS + CUT + INITIALISE,
                b"Cake\n\x1b"):
        yield send(server, job)
        yield read_files(folder)


def next_job(server, folder):
    try:
        send(server, b"Tea\n" + CUT + b"Tea\n")
    except OSError:
        pass
    yield send(server, b"Milk\n" + POLL)
    yield json.loads(call(server, "GET", "/api/v1/receipts/latest")[2])["lines"]


def serial_job(server, folder):
    with open(os.open(folder / "tty", os.O_RDWR | os.O_NOCTTY), "r+b", buffering=0) as port:
        port.write(b"Tea\n" + PAPER_STATUS)
        # A serial line cannot be reset, so the log must tell why no reply comes.
        until(lambda: select.select([port], [], [], 0)[0] or "refused" in server.log)
        if "refused" in server.log or not (reply := port.read(1)):
            raise Refused()
        yield reply


def unfinished_job(server, folder):
    with server.connect() as link:
        link.sendall(b"Tea\n" + PAPER_STATUS)
        yield receive(link, 1)
        server.stop()


def watcher(server, folder):
    with server.connect() as link:
        link.sendall(WATCH_ALL + b"\x1cM3" + PAPER_STATUS)
        yield receive(link, 4)
        yield receive(link, 1)
        yield send(server, TEA)
        yield call(server, "POST", "/api/v1/printer/card", '{"track2": "1234=5678"}')
        yield call(server, "PATCH", "/api/v1/printer", '{"paper": "out"}')
        yield finish(link)


def receipt_routes(server, folder):
    yield call(server, "POST", "/api/v1/print", TEA + PAPER_STATUS)
    for path in ("?q=tea&wait=20", "/latest", "/1.txt", "/1.pbm", "/2.png"):
        yield call(server, "GET", "/api/v1/receipts" + path)


def clearing(server, folder):
    yield send(server, TEA)
    yield read_files(folder)
    yield call(server, "DELETE", "/api/v1/receipts")
    yield call(server, "GET", "/api/v1/receipts")


def job_routes(server, folder):
    for path in ("render?profile=pos-58", "inspect", "listing"):
        yield call(server, "POST", "/api/v1/" + path, b"Tea\n".hex(" "))


def other_routes(server, folder):
    yield call(server, "GET", "/api/v1/printer?token=secret")
    server.headers = {"Authorization": "Bearer secret"}
    for path in ("/", "/healthz", "/api/v1/openapi.json", "/api/v1/server", "/api/v1/print"):
        yield call(server, "GET", path)
    yield call(server, "POST", "/api/v1/printer/feed")
    yield call(server, "POST", "/api/v1/render?format=bin", bytes(20000))
    server.headers = {}
    yield call(server, "POST", "/api/v1/print", bytes(20000))


def event_stream(server, folder):
    with server.open("/api/v1/events") as stream:
        if stream.status >= 500:
            raise Refused()
        yield send(server, b"Tea\n" + BEEP)
        yield call(server, "PATCH", "/api/v1/printer", '{"paper": "low"}')
        server.stop()
        try:
            events = ACCIDENTS.sub(b"0", stream.read()).split(b"\n\n")
        except http.client.IncompleteRead:
            raise Refused()
        yield [event for event in events if not event.startswith(b":")]


def epos_job(server, folder):
    xml = envelope("<text>Thé€&#10;</text><layout/><cut/>", printjobid=1)
    response, reply = exchange(server.announced("ePOS on http://"), "POST", SERVICE + "?devid=bar",
                               xml)
    if response.status >= 500 or b'success="false"' in reply:
        raise Refused(reply)
    yield reply


SCENES = [
    (idle, FOLDERS + ("--pty", "tty")),
    (tcp_jobs, FOLDERS),
    (next_job, ()),
    (serial_job, FOLDERS + ("--pty", "tty")),
    (unfinished_job, FOLDERS),
    (watcher, ("-p", "lk-p30")),
    (receipt_routes, ()),
    (receipt_routes, FOLDERS),
    (clearing, FOLDERS),
    (job_routes, ()),
    (other_routes, ("--token", "secret")),
    (event_stream, ()),
    (epos_job, ("--epos", "127.0.0.1:0", "--printer", "bar=default")),
]


def name_scene(value):
    return value.__name__ if callable(value) else "disk" if "--out" in value else "memory"


class Saboteur:
    """Starts programs with one call set to fail, and collects their counts."""

    def __init__(self, platen):
        self.library = Path(platen.path).parent / "tests" / "saboteur.so"
        if not self.library.exists():
            pytest.skip("needs a build with -Dtests=enabled")
        self.reader = self.writer = None
        self.spared = {"FAIL_SPARING": "ld.so", **json_parser_of(platen.path)}

    def prepare(self, **settings):
        """Returns arguments for Popen."""
        self.reader, self.writer = os.pipe()
        environment = {"LD_PRELOAD": str(self.library), "FAIL_REPORT": str(self.writer),
                       "MALLOC_PERTURB_": "165", **self.spared, **settings}
        return {"env": environment, "pass_fds": [self.writer]}

    def collect(self):
        """None if the program did not end in the ordinary way."""
        os.close(self.writer)
        with open(self.reader) as report:
            words = report.read().split()
        return Counts(*map(int, words)) if words else None


def play(platen, scene, options, **settings):
    saboteur = Saboteur(platen)
    folder = Path(tempfile.mkdtemp(dir=platen.folder))
    found, trouble = [], None
    server = Server(platen.path, "--idle", 3600, *options, may_fail=True, cwd=folder,
                    **saboteur.prepare(**settings))
    try:
        for finding in scene(server, folder) if server.has_started else ():
            found.append(finding)
    except (Refused, OSError, http.client.HTTPException, AssertionError) as error:
        trouble = error
    finally:
        status = server.stop() if server.has_started else server.wait()
    files = read_files(folder)
    shutil.rmtree(folder)
    return Outcome(found, trouble, status, server.log, files, saboteur.collect())


def is_clear(trouble):
    """Whether a client can tell it from success while the server goes on."""
    is_reset = getattr(trouble, "errno", 0) in (errno.ECONNRESET, errno.EPIPE, errno.ENOTCONN)
    return is_reset or isinstance(trouble, Refused)


def judge_files(outcome, good, place):
    """None is torn. Only a sudden exit may leave a temporary one."""
    snapshots = [good.files, *(finding for finding in good.found if isinstance(finding, dict))]
    for name, content in outcome.files.items():
        is_whole = any(content == files.get(name) for files in snapshots)
        # What follows the cut belongs to the part of a job that was refused.
        is_whole |= "refused" in outcome.log and good.files.get(name) == content + INITIALISE
        assert is_whole or (name.endswith(".tmp") and outcome.counts is None), (name, place)


def judge(outcome, good, cause, settings):
    """Either all is as if nothing had failed, or the failure was made known."""
    place = f"{settings}: {outcome.trouble!r}, status {outcome.status}\n{outcome.log}"
    assert not isinstance(outcome.trouble, TimeoutError), place
    if outcome.status == 0:
        assert outcome.trouble is None or is_clear(outcome.trouble), place
    else:
        assert outcome.status == 2 and re.search(cause, outcome.log), place
    assert outcome.counts is None or outcome.counts.blocks_left <= good.counts.blocks_left, place
    if "may lack some findings" in outcome.log:
        return
    judge_files(outcome, good, place)
    # Replies tell of a printer that is offline, and a client that was refused is gone.
    was_refused = "refused" in outcome.log
    for finding, usual in zip(outcome.found, good.found):
        is_excused = "the printer is offline" in outcome.log and not isinstance(usual, dict)
        is_excused |= was_refused and "not waiting" in str(finding)
        assert finding == usual or is_excused, place
    if outcome.status == 0 and outcome.trouble is None and not was_refused:
        assert outcome.files == good.files, place


def points(first, last):
    step = 1 + (last - first) // MOST_POINTS if MOST_POINTS else 1
    return range(last, first, -step)


def rehearse(platen, scene, options):
    good = play(platen, scene, options)
    assert (good.status, good.trouble) == (0, None), good.log
    return good


def sweep(platen, scene, options, good, variable, numbers, cause):
    """Returns the outcomes. Several run at once, as most wait for a write to be tried again."""
    def strike(number):
        settings = {variable: str(number)}
        outcome = play(platen, scene, options, **settings)
        judge(outcome, good, cause, settings)
        return outcome

    with ThreadPoolExecutor(6) as pool:
        return list(pool.map(strike, numbers))


@pytest.mark.parametrize("scene, options", SCENES, ids=name_scene)
def test_a_failed_allocation_in_a_server_is_made_known(platen, scene, options):
    good = rehearse(platen, scene, options)
    # The scene `idle` tries those of the start. A few of its count belong to the stop.
    start = 0 if scene is idle else rehearse(platen, idle, options).counts.allocations - 10
    numbers = points(start, good.counts.allocations)
    outcomes = sweep(platen, scene, options, good, "FAIL_ALLOCATION", numbers, NO_MEMORY)
    assert any(re.search(NO_MEMORY, outcome.log) or outcome.trouble for outcome in outcomes)


@pytest.mark.parametrize("scene", [tcp_jobs, unfinished_job, clearing])
def test_a_full_disk_under_a_server_loses_and_tears_nothing(platen, scene):
    good = rehearse(platen, scene, FOLDERS)
    numbers = points(0, good.counts.disk_calls)
    outcomes = sweep(platen, scene, FOLDERS, good, "FAIL_DISK", numbers, "No space left")
    assert any("No space left" in outcome.log for outcome in outcomes)


def sweep_command(platen, *arguments):
    saboteur = Saboteur(platen)

    def run(**settings):
        done = subprocess.run([platen.path, *arguments], capture_output=True, timeout=PATIENCE,
                              **saboteur.prepare(**settings))
        return done, saboteur.collect()

    good, counts = run()
    assert good.returncode == 0, good.stderr
    for number in points(0, counts.allocations):
        done, left = run(FAIL_ALLOCATION=str(number))
        if (done.returncode, done.stdout) != (0, good.stdout):
            assert done.returncode == 2, (number, done)
            assert re.search(NO_MEMORY, done.stderr.decode()), (number, done)
        # Two blocks are the buffers of the standard streams.
        assert left is None or left.blocks_left <= counts.blocks_left + 2, number


def test_a_failed_allocation_around_a_command_is_an_error(platen):
    sweep_command(platen, "serve", "-q", "--", "sh", "-c", "echo ${PLATEN_SERIAL:+serial}")


@pytest.mark.parametrize("form", ["text", "json"])
def test_a_failed_allocation_in_ctl_is_an_error(serve, platen, form):
    url = serve("--token", "secret").url
    sweep_command(platen, "ctl", "--url", url, "--token", "secret", "-f", form,
                  "paper=low", "roll_mm=100", "clear")


def test_ctl_reports_output_that_cannot_be_written(serve, platen):
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as closed_pipe, open("/dev/full", "wb") as full_disk:
        for stdout in closed_pipe, full_disk:
            done = subprocess.run([platen.path, "ctl", "--url", serve().url], stdout=stdout,
                                  stderr=subprocess.PIPE, timeout=PATIENCE)
            assert done.returncode == 2 and b"standard output: cannot write it" in done.stderr


def test_a_server_whose_log_cannot_be_written_still_prints(platen):
    reader, writer = os.pipe()
    os.close(reader)
    command = [platen.path, "serve", "-o", "out", "--", "sh", "-c", "echo Tea >$PLATEN_SERIAL"]
    with open(writer, "wb") as closed_pipe, open("/dev/full", "wb") as full_disk:
        for number, stderr in enumerate((closed_pipe, full_disk), 1):
            subprocess.run(command, cwd=platen.folder, stderr=stderr, timeout=PATIENCE, check=True)
            assert (platen.folder / f"out/000{number}.txt").read_text() == "Tea\n"
