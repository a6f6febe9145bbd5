"""Where receipts are kept: in memory, and in the folder of --out."""

import json
import resource
import shutil

import pytest

from serving import CUT, PAPER_STATUS, POLL, PULSE, ask, finish, raster, until

FREE_PORTS = ("--listen", "127.0.0.1:0", "--http", "off")
PARTS = ["bin", "json", "png", "txt"]
JOB = b"Total 4.20\n" + raster(8) + b"\x1bd\x06" + CUT + PULSE


def names(folder):
    return sorted(path.name for path in folder.iterdir() if path.is_file())


def test_without_a_folder_the_oldest_go_first(serve):
    server = serve("--keep", 3)
    server.send((b"text\n" + CUT) * 100)
    assert server.ids() == [98, 99, 100]
    server.api("receipts/97", status=404)


def test_long_receipts_are_kept_in_bounded_memory(serve):
    server = serve("--keep", 10)
    server.send((b"long\n" + b"\x1bd\xff" * 20 + CUT) * 4)  # 11 MB of dots each; 32 MB are kept.
    assert server.ids() == [2, 3, 4]


def test_receipts_come_back_whole_after_a_kill(serve, platen):
    forms = [*PARTS, "pbm", "png?style=paper", "svg"]
    in_memory, server = serve(), serve("--out", "a/b")
    in_memory.send(JOB)
    server.send(JOB)
    assert names(platen.folder / "a/b") == [f"0001.{part}" for part in PARTS]
    summary = server.api("receipts/1")
    server.kill()
    server = serve("--out", "a/b", "-p", "default-58")
    assert [server.part(1, form) for form in forms] == [in_memory.part(1, form) for form in forms]
    assert server.api("receipts/latest") == summary
    server.send(b"next\n")
    assert server.ids() == [1, 2]


def test_a_stored_picture_is_a_golden(serve, platen):
    serve("--out", "out").send(JOB)
    shutil.copy(platen.folder / "out/0001.png", platen.folder / "job.png")
    (platen.folder / "job.bin").write_bytes(JOB)
    platen("check", "job.bin")
    (platen.folder / "job.bin").write_bytes(JOB.replace(PULSE, b""))
    platen("check", "job.bin", status=1)


def test_a_kill_never_looks_like_an_orderly_close(serve):
    server = serve("--out", "out", "--idle", 3600)
    with server.connect() as link:
        ask(link, b"unsaved\n" + PAPER_STATUS)
        server.kill()
        with pytest.raises(ConnectionResetError):
            link.recv(1)


def test_half_written_receipts_are_finished_or_undone(serve, platen):
    out = platen.folder / "out"
    server = serve("--out", out)
    server.send(JOB + JOB)
    server.kill()
    for name in ("0001.png", "0002.bin", "0002.txt", "0002.json", "0002.png"):
        (out / name).rename(out / ".platen" / name)
    (out / ".platen/0002.summary").rename(out / ".platen/.0002.summary.1-0.tmp")
    assert serve("--out", out).ids() == [1]
    assert names(out) == [f"0001.{part}" for part in PARTS]
    assert names(out / ".platen") == ["0001.summary", "lock", "store.json"]


def test_other_files_are_left_alone_and_numbering_goes_on(serve, platen):
    out = platen.folder / "out"
    out.mkdir()
    foreign = ["0002.png", "2024.txt", "notes.tmp"]
    for name in foreign:
        (out / name).write_text("mine")
    server = serve("--out", out)
    server.send(JOB + JOB)
    assert server.ids() == [1, 3]
    server.api("receipts/2.png", status=404)
    server.api("receipts", "DELETE")
    assert names(out) == foreign and (out / "0002.png").read_text() == "mine"
    server.kill()
    server = serve("--out", out)
    server.send(JOB)
    assert server.ids() == [4]


def test_deleted_and_damaged_receipts_leave_the_others_in_reach(serve, platen):
    server = serve("--out", "out")
    for word in (b"one", b"two", b"three", b"four"):
        server.send(word + b"\n")
    (platen.folder / "out/0001.png").unlink()
    (platen.folder / "out/.platen/0003.summary").write_text('{"id')
    for part in PARTS:
        (platen.folder / f"out/0004.{part}").unlink()
    assert server.ids() == [1, 2]
    assert server.api("receipts/latest")["id"] == 2
    assert server.http("/api/v1/receipts/latest.txt") == b"two\n"
    assert "1.png" in server.api("receipts/1.png", status=404)["error"]


def test_numbers_that_lie_far_apart_are_not_counted_through(serve, platen):
    out, far = platen.folder / "out", 10**14
    server = serve("--out", out)
    server.send(b"one\n" + CUT + b"two\n" + CUT + b"three\n")
    server.stop()
    (out / ".platen/0002.summary").unlink()
    for number in (far, 2 * far):
        (out / f".platen/{number}.summary").write_text("{}")
    server = serve("--out", out)
    assert server.api("receipts/latest")["id"] == 3
    server.send(b"next\n")
    for query, expected in [("order=oldest", [1, 3, 2 * far + 1]),
                            ("order=newest", [2 * far + 1, 3, 1]),
                            (f"order=oldest&after={far // 2}", [2 * far + 1]),
                            (f"order=newest&before={far // 2}", [3, 1])]:
        assert [each["id"] for each in server.api(f"receipts?{query}")["receipts"]] == expected
    server.api("receipts", "DELETE")
    assert names(out / ".platen") == ["lock", "store.json"]


def test_a_first_number_that_could_not_be_found_again_is_refused(platen):
    inner = platen.folder / "out/.platen"
    inner.mkdir(parents=True)
    (inner / "store.json").write_text(json.dumps({"version": 1, "first": 10**15}))
    assert b"damaged" in platen("serve", *FREE_PORTS, "--out", "out", status=2).stderr


def test_a_deleted_folder_is_made_again(serve, platen):
    server = serve("--out", "out")
    server.send(JOB)
    shutil.rmtree(platen.folder / "out")
    server.send(JOB)
    assert server.ids() == [2]


def test_a_second_server_is_refused(serve, platen):
    serve("--out", "out")
    assert b"another server" in platen("serve", *FREE_PORTS, "--out", "out", status=2).stderr


def test_version_1_opens_and_a_newer_one_is_refused(serve, platen, testdata):
    out = shutil.copytree(testdata / "formats/receipt-store-1", platen.folder / "out")
    server = serve("--out", out)
    assert server.api("receipts/latest")["lines"] == ["Tea 2.50", "[cut]"]
    assert server.part(2, "pbm").startswith(b"P4\n576 30\n")
    server.stop()
    (out / ".platen/store.json").write_text(json.dumps({"version": 2}))
    assert b"version 2" in platen("serve", *FREE_PORTS, "--out", out, status=2).stderr


def limit_files(server, size):
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))


def test_a_full_disk_takes_the_printer_offline_until_there_is_room(serve, platen):
    server = serve("--out", "out")
    limit_files(server, 100)
    with server.connect() as first, server.connect() as second:
        first.sendall(b"one\n" + CUT)
        assert "cannot write" in until(lambda: server.api("printer")["fault"])
        assert ask(second, b"two\n" + POLL) == "1e"
        assert names(platen.folder / "out") == []
        limit_files(server, resource.RLIM_INFINITY)
        finish(first)
        finish(second)
    assert [server.words(number)[0] for number in server.ids()] == ["one", "two"]
    assert server.api("printer")["online"] and "offline until" in server.log


def test_stopping_with_a_full_disk_is_an_error(serve):
    server = serve("--out", "out")
    limit_files(server, 100)
    with server.connect() as link:
        link.sendall(JOB)
        server.await_log("offline until")
        assert server.stop() == 2 and "lost" in server.log


def test_a_stored_logo_survives_a_kill(serve):
    server = serve("--state", "state")
    server.send(b"\x1cq\x01\x01\x00\x01\x00" + b"\xff" * 8)
    server.kill()
    server = serve("--state", "state")
    server.send(b"\x1cp\x01\x00")
    logo = b"P4\n576 8\n" + (b"\xff" + bytes(71)) * 8
    assert server.part(1, "pbm") == logo
    assert server.http("/api/v1/render?format=pbm", "POST", b"\x1cp\x01\x00") == logo
