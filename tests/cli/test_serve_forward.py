"""platen serve --forward, with a second Platen or a bare socket as the real printer."""

import json
import random
import socket
from concurrent.futures import ThreadPoolExecutor

import pytest

from serving import (CUT, PAPER_STATUS, PATIENCE, POLL, PULSE, WATCH_ALL, ask, finish, raster,
                     reset, until)

PAPER = b"\x10\x04\x04"
MAKER = b"\x1dIB"


def before(serve, address, *options):
    return serve("--forward", "%s:%d" % address, *options)


def replies(server, number):
    return [(pair["question"], pair["printer"], pair["profile"], pair["count"], pair["differs"])
            for pair in json.loads(server.part(number, "replies"))["replies"]]


def accept(listener):
    link = listener.accept()[0]
    link.settimeout(PATIENCE)
    return link


@pytest.fixture
def listener():
    with socket.create_server(("127.0.0.1", 0)) as bare:
        bare.settimeout(PATIENCE)
        yield bare


@pytest.mark.parametrize("options", [(), ("--out", "kept")])
def test_replies_are_kept_and_compared(serve, options):
    real = serve("--set", "id.maker=AB")
    server = before(serve, real.address, "--set", "id.maker=C", *options)
    real.set(paper="low")
    job = b"Tea\n" + MAKER + CUT + PAPER_STATUS
    with server.connect() as link:
        assert ask(link, POLL + POLL + PAPER, 3) == "16 16 1e"
        assert finish(link, job + b"Cake\n" + CUT) == b"_AB\0\x03"
    assert server.ids() == real.ids() == [1, 2]
    assert server.part(1, "bin") == real.part(1, "bin") == job
    assert replies(server, 1) == [
        ("DLE EOT 1", "16", "16", 2, False), ("DLE EOT 4", "1e", "12", 1, True),
        ("GS I 66", "5f414200", "5f4300", 1, True), ("GS r 1", "03", "00", 1, True)]
    assert [entry["reply_differences"] for entry in server.api("receipts")["receipts"]] == [3, 0]
    server.await_log("to DLE EOT 4 the real printer sent 1e, and the profile 12")


def test_an_answered_poll_is_in_no_receipt_however_quick_the_real_printer(serve):
    server = before(serve, serve().address)
    job = b"Tea\n" + CUT
    for number in range(1, 201):
        with server.connect() as link:
            assert ask(link, POLL) == "16"
            finish(link, job)
        assert server.part(number, "bin") == job


def test_paper_out_in_the_real_printer(serve):
    real = serve()
    server = before(serve, real.address)
    with server.connect() as link:
        assert ask(link, WATCH_ALL, 4) == "14 00 00 0f"
        real.set(paper="out")
        assert ask(link, b"", 4) == "1c 00 0f 0f"
        assert ask(link, b"Tea\n" + CUT + PAPER_STATUS + PAPER) == "7e"
        assert real.ids() == []
        real.set(paper="ok")
        assert finish(link) == b"\x14\0\0\x0f\0"
    assert real.words(1) == server.words(1) == ["Tea", "[cut]"]
    assert [pair[:3] for pair in replies(server, 1) if pair[4]] == [("DLE EOT 4", "7e", "12")]


def test_a_real_printer_with_no_drawer_is_no_difference(serve, listener):
    server = before(serve, listener.getsockname())
    with server.connect() as till, accept(listener) as real:
        till.sendall(WATCH_ALL + b"Tea\n" + PULSE + CUT)
        ask(real, b"")
        real.sendall(b"\x14\0\0\x0f")
        assert replies(server, 1) == [("GS a 255", "1400000f", "1400000f", 1, False)]


def test_a_stall_blocks_the_till_and_loses_nothing(serve):
    real = serve("--buffer", 4096)
    server = before(serve, real.address)
    real.set(cover="open")
    job = (raster(2000) + CUT) * 150
    with server.connect() as link:
        link.settimeout(0.5)
        sent = 0
        with pytest.raises(TimeoutError):
            while sent < len(job):
                sent += link.send(job[sent:sent + 65536])
        real.set(cover="closed")
        link.settimeout(PATIENCE)
        finish(link, job[sent:])
    for printer in real, server:
        assert b"".join(printer.part(number, "bin") for number in printer.ids()) == job


def test_any_bytes_pass_in_both_directions(serve, listener):
    server = before(serve, listener.getsockname(), "--max-job", 1)
    too_long = b"a\n" + b"\x1b2" * 700_000  # The copy is refused, and so never runs the noise.
    down, up = (too_long + random.Random(seed).randbytes(300_000) for seed in (1, 2))

    def swap(link, data):
        sending = pool.submit(lambda: (link.sendall(data), link.shutdown(socket.SHUT_WR)))
        received = b"".join(iter(lambda: link.recv(65536), b""))
        sending.result()
        return received

    with server.connect() as till, accept(listener) as real, ThreadPoolExecutor(4) as pool:
        at_real = pool.submit(swap, real, up)
        assert swap(till, down) == up and at_real.result() == down
    server.await_log("refused a job")  # Only the copy.


def test_a_stuck_copy_does_not_stop_the_real_printer(serve):
    real = serve()
    server = before(serve, real.address)
    server.set(paper="out")
    server.send((raster(2000) + CUT) * 30)
    assert len(real.ids()) == 30 and "is stuck" in server.log
    server.set(paper="ok")
    assert server.part(1, "bin") == real.part(1, "bin")


def test_only_the_real_printer_answers(serve, listener, testdata):
    server = before(serve, listener.getsockname())
    with server.connect() as till:
        till.sendall(b"Tea\n" + POLL + CUT)
        till.shutdown(socket.SHUT_WR)
        with accept(listener) as real:
            assert b"".join(iter(lambda: real.recv(99), b"")) == b"Tea\n" + POLL + CUT
        assert till.recv(1) == b""
    assert server.part(1, "replies") == (testdata / "formats/replies-1.replies").read_bytes()


def test_a_till_that_resets_loses_nothing_that_had_arrived(serve):
    real = serve()
    server = before(serve, real.address)
    link = server.connect()
    ask(link, b"Tea\n" + POLL)
    reset(link)
    assert real.words(1) == server.words(1) == ["Tea"]


def test_a_printer_that_dies_resets_the_till(serve):
    real = serve()
    server = before(serve, real.address)
    with server.connect() as link:
        ask(link, b"Tea\n" + POLL)
        real.kill()
        with pytest.raises(ConnectionResetError):
            link.recv(1)
    assert server.words(1) == ["Tea"] and "broke it off" in server.log


def test_a_printer_that_cannot_be_reached(serve):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        server = before(serve, closed.getsockname())
        with pytest.raises(OSError):
            server.send(b"Tea\n")
        server.await_log("cannot be reached: Connection refused")
    assert server.ids() == []


def test_a_stopping_server_passes_on_what_has_arrived(serve):
    real = serve()
    server = before(serve, real.address, "--out", "kept")
    with server.connect() as link:
        link.sendall(b"Tea\n")
        assert server.stop() == 0
    until(real.ids)
    assert real.words(1) == serve("--out", "kept").words(1) == ["Tea"]


def test_it_does_not_forward_to_itself(platen, listener):
    address = "%s:%d" % listener.getsockname()
    done = platen("serve", "--listen", address, "--forward", address, status=2)
    assert b"another printer" in done.stderr
