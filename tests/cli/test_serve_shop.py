"""Several printers in one server."""

import json
import socket

import pytest

from serving import CUT, PATIENCE, POLL, ask, finish, until

STORE_LOGO = b"\x1cq\x01\x01\x00\x01\x00" + b"\xff" * 8
PRINT_LOGO = b"\x1cp\x01\x00"


def connect(server, name):
    return socket.create_connection(server.announced(f"printer {name} on "), PATIENCE)


def test_each_has_its_own_receipts_and_memory_across_a_kill(serve, platen):
    options = "--printer", "bar=default-58", "--out", "out", "--state", "state"
    server = serve(*options)
    with connect(server, "bar") as link:
        finish(link, STORE_LOGO + b"Beer\n")
    server.send(b"Bill\n")
    server.kill()
    assert (platen.folder / "out/bar/0001.txt").read_text() == "Beer\n"
    assert (platen.folder / "out/0001.txt").read_text() == "Bill\n"
    server = serve(*options)
    assert len(server.api("printers/bar/print", "POST", PRINT_LOGO)["receipts"]) == 1
    assert server.api("printers/main/print", "POST", PRINT_LOGO)["receipts"] == []
    server.api("receipts", "DELETE")
    assert [entry["id"] for entry in server.api("printers/bar/receipts")["receipts"]] == [1, 2]


def test_a_full_printer_holds_up_no_other(serve, platen):
    server = serve("--printer", "bar=default", "--buffer", 4096)
    said = platen("ctl", "--url", server.url, "--printer", "bar", "paper=out").stdout
    assert said.startswith(b"offline")
    with connect(server, "bar") as link:
        link.sendall(b"Beer\n" * 1000)
        until(lambda: server.api("printers/bar/printer")["waiting_bytes"] == 4096)
        assert server.send(b"Bill\n" + POLL) == b"\x16" and server.words(1) == ["Bill"]
        server.api("printers/bar/printer", "PATCH", {"paper": "ok"})
        finish(link)
    assert server.api("printers/bar/printer")["waiting_bytes"] == 0
    assert b"main, bar" in platen("ctl", "--url", server.url, "--printer", "a b", status=2).stderr


def await_event(stream, **wanted):
    for line in stream:
        if line.startswith(b"data:") and wanted.items() <= json.loads(line[5:]).items():
            return
    pytest.fail("the stream ended")


def test_one_stream_follows_all_and_tells_what_waits(serve):
    server = serve("--printer", "bar=default")
    with server.open("/api/v1/events?printers=all") as events, connect(server, "bar") as link:
        await_event(events, printer="main", online=True)
        server.api("printers/bar/printer", "PATCH", {"paper": "out"})
        ask(link, b"Beer\n" + CUT + POLL)
        await_event(events, printer="bar", waiting_bytes=12)
        server.api("printers/bar/printer", "PATCH", {"paper": "ok"})
        await_event(events, printer="bar", waiting_bytes=0)
        server.send(b"Bill\n")
        await_event(events, printer="main", lines=["Bill"])


def test_names_do_not_get_past_the_token(serve):
    server = serve("--printer", "bar=default", "--token", "secret")
    for path in "printers", "printers/bar/receipts", "printers/pub/receipts":
        server.api(path, status=401)


def test_a_wrapped_command_prints_on_each(platen):
    script = ("echo Beer >/dev/tcp/127.0.0.1/$PLATEN_PORT_WINE_BAR; "
              "test $PLATEN_PORT_MAIN = $PLATEN_PORT")
    platen("serve", "--printer", "wine-bar=default", "--out", "out", "--", "bash", "-c", script)
    assert (platen.folder / "out/wine-bar/0001.txt").read_text() == "Beer\n"


@pytest.mark.parametrize("values, words", [
    (["bar"], "kitchen=default-58"), (["../a=default"], "letters"), (["Main=default"], "already"),
    (["a-b=default", "A_b=default"], "already"), (["lock=default"], "reserved"),
    (["a=tm-t88"], "--printer a=tm-t88: "), (["a=default@:x"], "not an address"),
    ([f"p{number}=default" for number in range(32)], "limit of 32")])
def test_a_bad_printer_is_explained(platen, values, words):
    options = [word for value in values for word in ("--printer", value)]
    assert words in platen("serve", *options, "--", "true", status=2).stderr.decode()


def test_an_idle_printer_costs_under_a_megabyte(serve):
    def resident_kb(count):
        server = serve(*(f"--printer=p{number}=tm-t88v" for number in range(count)))
        with open(f"/proc/{server.process.pid}/maps") as maps:
            if "san.so" in maps.read():
                pytest.skip("a sanitizer has memory of its own")
        with open(f"/proc/{server.process.pid}/status") as status:
            return next(int(line.split()[1]) for line in status if line.startswith("VmRSS"))
    assert resident_kb(16) - resident_kb(0) < 16 * 1000
