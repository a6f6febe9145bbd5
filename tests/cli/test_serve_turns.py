"""Who holds the printer, where receipts end, and who hears which replies."""

import json
import random
from concurrent.futures import ThreadPoolExecutor

import pytest

from serving import (CUT, INITIALISE, PAPER_STATUS, POLL, PULSE, WATCH_ALL, ask, finish, raster,
                     reset, until)

NEVER = 3600  # An --idle that no test outlasts.
JOB = INITIALISE + b"\x1ba\x01Shop\n" + raster(8) + b"\x1ba\x07Total 4.20\n\x1bd\x06" + CUT


@pytest.mark.parametrize("profile", ["default", "tm-t88v"])
@pytest.mark.parametrize("tail", [b"", PULSE + PAPER_STATUS, INITIALISE + PULSE, b"\n\r"],
                         ids=["bare", "pulse", "initialise", "feed"])
def test_a_receipt_is_what_render_makes_of_its_job(serve, platen, profile, tail):
    server = serve("-p", profile)
    job = POLL + JOB + tail
    server.set(cover="open")  # So that the job and its end have both arrived before it prints.
    server.api("print?input=raw", "POST", job, status=202)
    server.set(cover="closed")
    for form in ("bin", "txt", "pbm"):
        assert server.part(1, form) == platen.render(job, form, "-p", profile)
    served, rendered = server.record(1), json.loads(platen.render(job, "json", "-p", profile))
    assert served["sheets"] == rendered["sheets"] and served["events"] == rendered["events"]
    assert ("bad-parameter", job.index(b"\x1ba\x07")) in [
        (found["code"], found["offset"]) for found in served["diagnostics"]]
    assert server.ids() == [1]


@pytest.mark.parametrize("job, code", [
    (b" \x1bd\x06" + CUT, "nothing-printed"),
    (b"text\n\x1bd\x06" + CUT + b"\x1d(k\x40\x001P0abc", "truncated-command")])
def test_a_receipt_has_the_findings_of_lint(serve, platen, job, code):
    server = serve()
    server.send(job)
    found = server.record(1)["diagnostics"]
    assert found == json.loads(platen.render(server.part(1, "bin"), "json"))["diagnostics"]
    assert code in [finding["code"] for finding in found]


def test_a_batch_splits_after_each_pulse(serve):
    server = serve()
    jobs = [INITIALISE + b"job %d\n" % number + CUT + PULSE for number in range(3)]
    server.send(b"".join(jobs))
    assert [server.part(number, "bin") for number in (1, 2, 3)] == jobs
    for number in (1, 2, 3):
        record = server.record(number)
        assert record["sheets"][0]["items"][0]["offset"] == 2
        assert [(event["type"], event["offset"]) for event in record["events"]] == [
            ("cut", 8), ("pulse", 12)]


def test_any_split_gives_the_same_paper_and_replies(serve, platen):
    server = serve("--idle", NEVER)
    job = b"a\n" + PAPER_STATUS + POLL + raster(2) + b"\x10\x04\x04b\n" + PAPER_STATUS
    chance = random.Random(4)
    for number in range(1, 11):
        with server.connect() as link:
            edges = [0, *sorted(chance.sample(range(1, len(job)), 30)), len(job)]
            for start, end in zip(edges, edges[1:]):
                link.sendall(job[start:end])
            assert finish(link).hex(" ") == "00 16 12 00"
        assert server.part(number, "bin") == job
    assert server.part(10, "pbm") == platen.render(job, "pbm")


def test_an_open_connection_gives_the_printer_up_at_a_cut(serve):
    server = serve("--idle", NEVER)
    with server.connect() as link:
        link.sendall(b"first\n" + CUT)
        assert server.words(1) == ["first", "[cut]"]
        server.send(b"second\n")
        finish(link, b"third\n")
    assert [server.words(2), server.words(3)] == [["second"], ["third"]]


def test_status_alone_blocks_nobody_and_makes_no_receipt(serve):
    server = serve("--idle", NEVER)
    with server.connect() as silent, server.connect() as watcher, server.connect() as half:
        assert ask(watcher, b"\0" * 8192 + WATCH_ALL + PAPER_STATUS, 5) == "14 00 00 0f 00"
        half.sendall(POLL[:2])
        assert server.send(PAPER_STATUS + POLL + b"job\n") == b"\x00\x16"
        assert ask(half, POLL[2:]) == "16"
        assert finish(silent) == b""
    server.send(INITIALISE + b"\x1b=\x01" + POLL)
    assert server.ids() == [1] and server.words(1) == ["job"]


def test_a_client_that_has_only_initialised_blocks_nobody(serve):
    server = serve("--idle", NEVER, "--turn", NEVER)
    with server.connect() as link:
        ask(link, INITIALISE + PAPER_STATUS)
        server.send(b"\x1d!\x11large\n")
        finish(link, b"plain\n")
    assert [server.api(f"receipts/{number}")["height"] for number in (1, 2)] == [48, 30]


def test_polls_while_offline_do_not_delay_the_close(serve):
    server = serve("--idle", NEVER)
    with server.connect() as link:
        ask(link, b"done\n" + PAPER_STATUS)
        server.set(cover="open")
        assert ask(link, POLL + POLL, 2) == "1e 1e"
        finish(link)
    assert server.words(1) == ["done"]


def test_waiting_for_the_printer_is_no_pause(serve):
    server = serve("--idle", 1)
    server.set(paper="out")
    with server.connect() as first, server.connect() as second:
        ask(first, b"a\n" + PAPER_STATUS + POLL)
        ask(second, b"c\n" + PAPER_STATUS + POLL)
        assert server.ids("wait=1.1") == []
        server.set(paper="ok")
        for link, rest in ((first, b"b\n"), (second, b"d\n")):
            ask(link, b"")
            finish(link, rest)
    assert [server.words(1), server.words(2)] == [["a", "b"], ["c", "d"]]


def test_polling_does_not_keep_a_receipt_open(serve):
    server = serve("--idle", 0.1)
    with server.connect() as link:
        link.sendall(b"uncut\n")
        until(lambda: ask(link, PAPER_STATUS + POLL, 2) and server.ids())


def test_a_paused_job_keeps_the_printer(serve):
    server = serve("--idle", NEVER, "--turn", NEVER)
    with server.connect() as first, server.connect() as second:
        ask(first, b"one " + PAPER_STATUS)
        assert ask(second, b"other\n" + PAPER_STATUS + POLL) == "16"
        finish(first, b"two\n")
        assert finish(second) == b"\x00"
    assert [server.words(1), server.words(2)] == [["one", "two"], ["other"]]


def test_half_a_command_waits_for_its_own_sender(serve, platen):
    server = serve("--idle", 0.05)
    image = raster(4)
    with server.connect() as link:
        link.sendall(b"top\n" + image[:100])
        assert server.part(1, "bin") == b"top\n"
        server.send(b"other\n")
        finish(link, image[100:])
    assert server.words(2) == ["other"]
    assert server.part(3, "pbm") == platen.render(image, "pbm")


def test_jobs_that_arrive_offline_do_not_mix(serve):
    server = serve("--idle", NEVER)
    server.set(paper="out")
    links = [server.connect() for _ in range(5)]
    for piece in (b"a%d ", b"b%d\n"):
        for number, link in enumerate(links):
            assert ask(link, piece % number + POLL) == "1e"
    assert server.send(POLL) == b"\x1e"
    server.set(paper="ok")
    for number, link in enumerate(links):
        with link:
            finish(link)
        assert server.words(number + 1) == [f"a{number}", f"b{number}"]


def test_many_clients_at_once(serve):
    server = serve("--idle", NEVER, "--turn", NEVER)

    def print_job(number):
        with server.connect() as link:
            for _ in range(4):
                link.sendall(b"n%d\n" % number)
            return finish(link, CUT + b"\x1d(H\x06\x0000%04d" % number)

    with ThreadPoolExecutor(30) as pool:
        assert list(pool.map(print_job, range(200))) == [b'7"%04d\0' % n for n in range(200)]
    assert sorted(summary["lines"] for summary in server.api("receipts")["receipts"]) == sorted(
        [f"n{number}"] * 4 for number in range(200))


def test_automatic_status_goes_to_those_who_asked(serve):
    server = serve()
    server.send(WATCH_ALL)
    with server.connect() as watcher, server.connect() as drawer, server.connect() as other:
        ask(watcher, WATCH_ALL, 4)
        ask(drawer, b"\x1da\x01", 4)
        assert ask(other, INITIALISE + b"text\n" + PAPER_STATUS) == "00"
        server.set(paper="low")
        assert ask(watcher, b"", 4) == "14 00 03 0f"
        assert finish(other, PULSE) == b""
        assert ask(watcher, b"", 4) == ask(drawer, b"", 4) == "10 00 03 0f"
    assert server.record(1)["replies"] == "00"


def test_anothers_real_time_commands_leave_no_trace(serve):
    server = serve("--idle", NEVER)
    with server.connect() as link:
        ask(link, b"mine\n" + PAPER_STATUS)
        assert server.send(b"\x10\x14\x01\x00\x01" + POLL) == b"\x12"
        finish(link)
    assert (server.record(1)["replies"], server.record(1)["events"]) == ("00", [])


def test_clearing_the_buffer_drops_a_waiting_senders_own_bytes(serve):
    server = serve("--idle", NEVER)
    server.set(cutter="jammed")
    with server.connect() as first, server.connect() as second:
        ask(first, b"lost\n" + POLL)
        assert ask(second, b"lost too\n\x10\x05\x02" + POLL) == "16"
        finish(first)
        finish(second, b"kept\n")
    assert server.ids() == [1] and server.words(1) == ["kept"]


def test_another_client_can_clear_a_stuck_job_but_not_one_that_prints(serve, platen):
    server = serve("--idle", NEVER)
    clear = bytes.fromhex("10 14 08 01 03 14 01 06 02 08")
    job = b"top\n" + raster(1)[:20] + POLL + raster(1)[23:] + CUT
    with server.connect() as link:
        ask(link, job[:27])
        assert server.send(clear) == b"\x37\x25\x00"
        finish(link, job[27:])
    assert server.part(1, "pbm") == platen.render(job, "pbm")
    server.set(paper="out")
    with server.connect() as link:
        ask(link, b"lost\n" + POLL)
        assert server.send(clear) == b"\x37\x25\x00"
        server.set(paper="ok")
        finish(link, b"kept\n")
    assert server.words(2) == ["kept"]
    server.await_log("cleared the buffer, so 8 bytes")


def test_a_reset_loses_nothing(serve):
    server = serve()
    server.set(cover="open")
    with server.connect() as link:
        link.sendall(POLL + b"abrupt\n" + PAPER_STATUS + b"end\n")
        reset(link)
    server.set(cover="closed")
    assert server.words(1) == ["abrupt", "end"]


@pytest.mark.parametrize("options, words, width", [
    ((), ["leftover"], 8 * 24), (("--isolate",), ["over"], 4 * 12)])
def test_modes_and_the_line_outlive_a_connection(serve, options, words, width):
    server = serve(*options)
    server.send(b"\x1d!\x10left")
    server.send(b"over\n")
    assert server.words(1) == words
    assert sum(item["width"] for item in server.record(1)["sheets"][0]["items"]) == width


@pytest.mark.parametrize("options, words", [((), ["0text"]), (("--carry-over",), ["text"])])
def test_half_a_command_at_the_close(serve, options, words):
    server = serve(*options)
    server.send(b"\x1ba")
    server.send(b"0text\n")
    assert server.words(1) == words
    server.await_log("receipt 1")
    assert ("[truncated-command]" in server.log) == (not options)


def test_a_card_goes_to_the_client_that_waits_for_it(serve):
    server = serve("-p", "lk-p30")
    assert "not waiting" in server.api("printer/card", "POST", {"track2": "1"}, 400)["error"]
    with server.connect() as link:
        ask(link, b"\x1cM3" + PAPER_STATUS)
        assert server.send(INITIALISE + b"other\n") == b""
        server.api("printer/card", "POST", {"track1": "A", "track2": "12"})
        assert finish(link) == b"\x02\x1cA\x1c12\x1c\x03\r\n\0"


def test_the_log_has_one_safe_line_for_a_receipt(serve):
    server = serve()
    server.send(b"\x1b\x9b[2J\x1ba\x01\n\n\n\n\n" + CUT)
    server.stop()
    line = server.lines[-1]
    assert line.startswith("platen: receipt 1 from tcp 127.0.0.1:")
    assert "[unknown-command]" in line and "[ignored-mid-line]" in line
    assert line[:-1].isprintable()


def test_the_log_has_the_cure_of_an_error_that_leaves_no_receipt(serve, platen):
    server = serve()
    job = b"^XA^FO50,50^FDTea^FS^XZ"
    server.send(job)
    cure = platen("lint", "-", data=job, status=1).stdout.decode().splitlines()[1]
    server.await_log(f"[other-language] {cure.strip()}")
    assert server.ids() == []


@pytest.mark.parametrize("query", [b"\x1dg2\x00\x14\x00", b"\x1dj\x00", b"\x1d(L\x02\x0003"])
def test_a_client_that_only_asks_keeps_nobody_waiting(serve, query):
    server = serve("--idle", NEVER, "--turn", NEVER)
    with server.connect() as poller:
        poller.sendall(query + POLL)
        poller.recv(1)
        server.send(b"Tea\n" + CUT)


def test_a_melody_after_the_cut_stays_with_its_receipt(serve):
    server = serve()
    server.send(b"First\n" + CUT + b"\x16\x01Second\n" + CUT)
    assert [receipt["beeps"] for receipt in server.api("receipts")["receipts"]] == [1, 0]
