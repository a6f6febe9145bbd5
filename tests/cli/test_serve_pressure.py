"""Full buffers, slow hardware, and clients that behave badly."""

import os
import random
import resource
import select
import socket
import struct
import threading
import time

import pytest

from serving import CUT, PAPER_STATUS, PATIENCE, POLL, ask, finish, raster, until

PADDING = bytes(65536)


def fill(descriptor, most=64 << 20):
    """Writes padding until the descriptor stays blocked, and returns how much it took."""
    os.set_blocking(descriptor, False)
    total = 0
    while total < most and select.select([], [descriptor], [], 0.2)[1]:
        total += os.write(descriptor, PADDING[:1024])
    return total


def test_a_full_buffer_blocks_the_sender_and_loses_nothing(serve):
    server = serve("--buffer", 4096, "--idle", 3600)
    server.set(paper="out")
    with server.connect() as link:
        link.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 4096)
        ask(link, b"first\n" + POLL)
        taken = fill(link.fileno())
        assert taken < 1 << 20
        assert server.send(POLL) == b"\x1e"
        server.set(paper="ok")
        finish(link, b"last\n")
    assert server.part(1, "bin") == b"first\n" + POLL + bytes(taken) + b"last\n"


def test_the_rest_of_an_image_fills_the_buffer_once_a_fault_begins(serve):
    server = serve("--buffer", 4096, "--idle", 3600)
    job = b"top\n\x1dv0\x00" + struct.pack("<HH", 1000, 2000) + bytes(1000 * 2000)
    with server.connect() as link:
        link.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 4096)
        link.sendall(job[:20000])
        assert ask(link, POLL) == "16"
        server.set(cover="open")
        assert ask(link, POLL) == "1e"  # What came before the fault takes no room.
        taken = fill(link.fileno(), 1 << 20)
        assert taken < 1 << 19
        server.set(cover="closed")
        finish(link, job[20000 + 2 * len(POLL) + taken:])
    assert server.api("receipts/1")["height"] == 30 + 2000


def test_half_an_image_at_the_close_is_dropped_and_reported(serve):
    server = serve("--idle", 3600)
    with server.connect() as link:
        ask(link, raster(20)[:8 + 72 * 5] + POLL)
        server.set(paper="out")
        link.shutdown(socket.SHUT_WR)
        assert server.ids("wait=0.1") == []
        server.set(paper="ok")
        assert link.recv(1) == b""
    server.send(b"next\n")
    assert server.api("receipts/1")["height"] == 30
    server.await_log("[truncated-command]")


def test_a_client_that_waits_for_a_new_roll_keeps_its_receipt(serve):
    server = serve("--roll", 10, "--idle", 0.5)  # The third line of 3.75 mm uses it up.
    with server.connect() as link:
        link.sendall(b"a\nb\nc\n")
        until(lambda: server.api("printer")["paper"] == "out")
        assert server.ids("wait=0.6") == []
        link.sendall(b"d\n")
        server.set(paper="ok")
        finish(link)
    assert server.words(1) == ["a", "b", "c", "d"]


def test_status_is_answered_behind_a_long_job_that_waits_for_another(serve):
    server = serve("--idle", 3600)
    server.set(paper="out")
    with server.connect() as first, server.connect() as second:
        ask(first, b"first\n" + POLL)
        second.sendall(raster(4000))
        assert ask(second, POLL) == "1e"
        server.set(paper="ok")
        finish(first)
        finish(second)
    assert server.api("receipts/2")["height"] == 4000


def test_real_time_commands_overtake_a_slow_job(serve):
    server = serve("--speed", 1)
    with server.connect() as link:
        assert ask(link, b"slow\n" * 20000 + PAPER_STATUS + POLL) == "16"
        assert server.stop() == 0
    assert "576x600000 dots" in server.log


@pytest.mark.parametrize("options, job, least_seconds", [
    (("--speed", 100), b"line\n" * 8, 7 * 30 / 8 / 100),  # 30 dots a line, 8 dots a millimetre.
    (("--baud", 9600), bytes(288), 288 * 10 / 9600)], ids=["speed", "baud"])
def test_speed_and_baud_rate_hold_a_job_back(serve, options, job, least_seconds):
    server = serve(*options)
    start = time.monotonic()
    assert server.send(job + PAPER_STATUS) == b"\0"
    assert time.monotonic() - start > least_seconds * 0.9


def test_the_roll_runs_out_in_mid_receipt(serve, platen):
    server = serve("--roll", 30)
    job = b"".join(b"line %d\n" % number for number in range(12)) + CUT
    with server.connect() as link:
        link.sendall(job)
        until(lambda: server.api("printer")["paper"] == "out")
        assert server.ids() == []
        assert server.set(paper="ok")["online"]
        finish(link)
    assert server.part(1, "pbm") == platen.render(job, "pbm")


@pytest.mark.parametrize("start, piece, cure", [
    (b"", PADDING, "--max-job"), (b"\x1d!\x11bad", b"\x1bd\xff", "limits.paper")],
    ids=["padding", "paper"])
def test_a_sender_that_never_stops_is_refused_alone(serve, start, piece, cure):
    server = serve("--max-job", 1, "--set", "limits.paper_metres=1")
    with server.connect() as link, pytest.raises(ConnectionError):
        link.sendall(b"good\n" + CUT + start)
        for _ in range(10**6):
            link.sendall(piece)
    server.send(b"next\n")
    assert [server.words(number) for number in server.ids()] == [["good", "[cut]"], ["next"]]
    assert server.record(2)["sheets"][0]["height"] == 30
    server.await_log(cure)


@pytest.mark.parametrize("options, piece", [
    (("--turn", 0.1, "--idle", 3600), b"drip\n"), (("--idle", 0.1), (b"batch\n" + CUT) * 50)],
    ids=["trickle", "batch"])
def test_an_endless_sender_lets_others_print(serve, options, piece):
    server = serve(*options)
    done = threading.Event()
    with server.connect() as link:
        def keep_sending():
            while not done.wait(0.002):
                link.sendall(piece)

        ask(link, piece + PAPER_STATUS)
        sender = threading.Thread(target=keep_sending)
        sender.start()
        try:
            printed = server.api(f"print?wait={PATIENCE - 5}", "POST", b"other\n")
        finally:
            done.set()
            sender.join()
    assert [summary["lines"] for summary in printed["receipts"]] == [["other"]]


def test_a_client_that_never_reads_still_prints(serve):
    server = serve("--idle", 3600)
    with socket.socket() as link:
        link.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1024)
        link.connect(server.address)
        link.sendall(b"unread\n")
        until(lambda: link.sendall(b"\x1dIC" * 20000) or "does not read" in server.log)
        link.sendall(CUT)
        assert server.part(1, "txt").startswith(b"unread\n")
        assert server.send(POLL) == b"\x16"


def test_garbage_harms_no_other_job(serve, platen):
    server = serve("--isolate")
    chance = random.Random(7)
    alphabet = b"\x1b\x1d\x1c\x10\n(" * 20 + bytes(range(256))
    job = b"clean\n" + raster(3) + CUT
    for _ in range(10):
        try:
            server.send(bytes(chance.choices(alphabet, k=3000)))
        except OSError:
            pass  # It met a limit.
        server.send(job)
        assert server.http("/api/v1/receipts/latest.pbm") == platen.render(job, "pbm")


def test_idle_clients_make_room_when_descriptors_run_out(serve):
    server = serve("--idle", 0.05, "--out", "out",
                   preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (64, 64)))
    links = [server.connect() for _ in range(150)]
    server.send(b"crowded\n")
    assert server.words(1) == ["crowded"]
    server.await_log("longest silent")
    for link in links:
        link.close()


@pytest.mark.parametrize("head", [
    b"GET /api/v1/events HTTP/1.1\r\n",
    b"POST /api/v1/render HTTP/1.1\r\nTransfer-Encoding: chunked\r\n",
])
def test_an_http_client_that_never_stops_sending_is_cut_off(serve, head):
    server = serve("--max-job", 1)
    with socket.create_connection(server.web, PATIENCE) as link:
        with pytest.raises(ConnectionError):
            link.sendall(head + b"Host: localhost\r\n\r\n" + b"1" * (64 << 20))
    server.await_log("cut off an HTTP client")
    assert server.http("/api/v1/render", "POST", bytes(1 << 20)).startswith(b"\x89PNG")
