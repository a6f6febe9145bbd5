"""All that runs on several threads. `./dev test threads` runs this under ThreadSanitizer."""

from concurrent.futures import ThreadPoolExecutor

import pytest

JOBS = 12


def job(number):
    symbols = b"".join(b"\x1d(k\x06\x00%cP0%03d\x1d(k\x03\x00%cQ0" % (kind, number, kind)
                       for kind in b"01256")
    return b"\x1b@No. %d \xe9\n\x1dkE\x03%03d" % (number, number) + symbols + b"\x1dVB\x00\x1b~"


@pytest.fixture
def jobs(platen):
    (platen.folder / "jobs").mkdir()
    paths = [platen.folder / "jobs" / f"{number}.bin" for number in range(JOBS)]
    for number, path in enumerate(paths):
        path.write_bytes(job(number).hex().encode() if number % 2 else job(number))
    return paths


def read_folder(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("form", ["png", "txt", "json", "pdf", "png --style paper"])
def test_a_batch_is_the_same_on_any_number_of_threads(platen, jobs, form):
    alone = platen("render", *jobs, "-f", *form.split(), "-j", 1, "-o", "alone")
    together = platen("render", *jobs, "-f", *form.split(), "-j", 4, "-o", "together")
    assert together.stderr == alone.stderr
    files = read_folder(platen.folder / "alone")
    assert len(files) == JOBS and read_folder(platen.folder / "together") == files


def test_a_check_is_the_same_on_any_number_of_threads(platen, jobs):
    platen("check", "jobs", "--update", "-j", 4)
    for number in range(0, JOBS, 2):
        jobs[number].write_bytes(job(number + 100))
    alone, together = (platen("check", "jobs", "--ignore", r"No\. \d+", "-j", threads, status=1)
                       for threads in (1, 4))
    assert together.stdout == alone.stdout and alone.stdout.count(b".diff.png") == JOBS // 2


@pytest.mark.parametrize("store", [[], ["--out", "receipts", "--state", "state"]])
def test_a_server_prints_while_it_is_read(serve, store):
    server = serve(*store)

    def print_and_read(number):
        server.send(job(number))
        assert b"No. %d " % number in server.http(f"/api/v1/receipts?q=No.%20{number}%20")
        assert server.http("/api/v1/receipts/latest.pbm").startswith(b"P4")
        assert server.http("/api/v1/render", "POST", job(number)).startswith(b"\x89PNG")

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(print_and_read, range(JOBS)))
