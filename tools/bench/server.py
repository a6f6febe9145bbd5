"""The virtual printer, on loopback."""

import contextlib
import re
import socket
import statistics
import subprocess
import threading
import time
from collections.abc import Iterator
from pathlib import Path

import files
import jobs
from tools import MB, Bench, times


@contextlib.contextmanager
def printer(bench: Bench, others: int = 0) -> Iterator[tuple[list[int], int]]:
    """Gives the ports of the first printer and the second, if any, and the process ID."""
    process = subprocess.Popen(
        [bench.platen, "serve", "--quiet", *(f"--printer=p{n}=default" for n in range(others)),
         "--", "sh", "-c", "echo $PLATEN_PORT $PLATEN_PORT_P0; cat"],
        stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    with process:
        assert process.stdout is not None
        yield [int(port) for port in process.stdout.readline().split()], process.pid


def send(port: int, job: bytes) -> None:
    """Returns once the printer has kept the receipts, which is when it closes."""
    with socket.create_connection(("127.0.0.1", port), timeout=120) as link:
        link.sendall(job)
        link.shutdown(socket.SHUT_WR)
        while link.recv(4096):
            pass


def round_trip(bench: Bench, port: int) -> float:
    return float(subprocess.check_output([bench.build / "tools/bench" / "ping", str(port)]))


@contextlib.contextmanager
def printing(port: int, job: bytes) -> Iterator[None]:
    stop = threading.Event()

    def keep_sending() -> None:
        while not stop.is_set():
            send(port, job)
    sender = threading.Thread(target=keep_sending)
    sender.start()
    try:
        yield
    finally:
        stop.set()
        sender.join()


def status(bench: Bench) -> None:
    """A status round trip, against a bare echo server"""
    large_job = jobs.dense_text(5) * 40
    echo, idle, busy, beside = [], [], [], []
    with printer(bench, 7) as ((port, other), _):
        for _ in range(7):
            echo.append(round_trip(bench, 0))
            idle.append(round_trip(bench, port))
            with printing(port, large_job):
                time.sleep(0.02)
                busy.append(round_trip(bench, port))
                beside.append(round_trip(bench, other))
    base = statistics.median(echo)
    for what, trips, target in (("idle", idle, 2), ("while another connection prints", busy, 10),
                                ("while another printer prints", beside, 10)):
        trip = statistics.median(trips)
        bench.show(what, trip / base, target, detail=times(trip, base))


def receipts(bench: Bench) -> None:
    """Receipts a second through TCP, against batch rendering on all cores"""
    inputs = files.save_batch(bench)
    batch = [path.read_bytes() for path in inputs]
    render = bench.compare(5, [bench.platen, "render", *inputs, "-o", "out"], fresh="out")[0].wall
    with printer(bench) as ((port,), _):
        for what, parts in (("on one connection", [b"".join(batch)]), ("a connection each", batch)):
            runs = []
            for _ in range(5):
                start = time.perf_counter()
                for part in parts:
                    send(port, part)
                runs.append(time.perf_counter() - start)
            wall = statistics.median(runs)
            bench.show(what, render / wall, 0.5, at_least=True,
                       detail=f"{len(batch) / wall:.0f} / {len(batch) / render:.0f} a second")


def resident_bytes(process: int) -> int:
    found = re.search(r"VmRSS:\s*(\d+)", Path(f"/proc/{process}/status").read_text())
    assert found is not None
    return int(found[1]) * 1024


def memory(bench: Bench) -> None:
    """The server's memory after 100,000 receipts, against after 20,000"""
    job = b"".join(jobs.shop_receipt(bench.shop, number) for number in range(1000))
    sizes = []
    with printer(bench) as ((port,), process):
        for _ in range(100):
            send(port, job)
            sizes.append(resident_bytes(process))
    bench.show("resident", sizes[-1] / sizes[19], 1.1,
               detail=f"{sizes[-1] / MB:.1f} / {sizes[19] / MB:.1f} MB")


def printers(bench: Bench) -> None:
    """What an idle further printer adds to the server's memory, against 1 MB"""
    sizes = []
    for others in 0, 7:
        with printer(bench, others) as (_, process):
            sizes.append(resident_bytes(process))
    each = (sizes[1] - sizes[0]) / 7
    bench.show("resident", each / MB, 1, detail=f"{each / 1000:.0f} kB")


PARTS = [status, receipts, memory, printers]
