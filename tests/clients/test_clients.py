"""Other people's clients, against a server on loopback. Run them with ./dev test clients."""

import json
import os
import subprocess
from pathlib import Path

import pytest
import serial

from serving import CUT, PAPER_STATUS, PATIENCE, POLL, PULSE, until

CUPS_BACKEND = os.environ.get("CUPS_BACKEND", "/usr/lib/cups/backend-available/socket")
# receiptio knows only port 9100, so each run takes a loopback address of its own.
OWN_9100 = "127.91.{}.{}:9100".format(os.getpid() // 250 % 250, os.getpid() % 250 + 1)
LONG_JOB = b"".join(b"item %d\n" % number for number in range(100)) + CUT


def node(task, server):
    script = Path(__file__).with_name("clients.js")
    return json.loads(subprocess.run(["node", script, task, *map(str, server.address)],
                                     stdout=subprocess.PIPE, check=True, timeout=120).stdout)


def data_of(server, kind):
    return [item["data"] for sheet in server.record(1)["sheets"] for item in sheet["items"]
            if item["type"] == kind]


def test_node_thermal_printer(serve):
    server = serve()
    server.set(paper="low")
    assert node("node-thermal-printer", server) == {"connected": True, "reply": "03"}
    assert server.words(1)[:3] == ["Café", "2.50", "€"]
    assert data_of(server, "symbol") == ["order 17"] and server.ids() == [1]


def test_receipt_printer_encoder(serve):
    server = serve()
    assert node("receipt-printer-encoder", server) == {"reply": "12"}
    assert server.words(1)[:2] == ["Smørrebrød", "Чай"]
    assert data_of(server, "barcode") == ["4006381333931"] and server.ids() == [1]


@pytest.mark.parametrize("task", ["receiptio", "receiptio-detect"])
def test_receiptio_prints(serve, task):
    server = serve("--listen", OWN_9100)
    assert node(task, server) == "success"
    assert server.words(1)[:2] == ["Order", "17"] and server.ids() == [1]


def test_receiptio_reads_each_fault(serve):
    server = serve("--listen", OWN_9100)
    server.set(paper="out")
    assert node("receiptio", server) == "paperempty"
    server.set(paper="ok", cover="open")
    assert node("receiptio", server) == "coveropen"
    server.set(cover="closed", drawer="open")
    assert node("receiptio-drawer", server) == "draweropen"
    server.set(cutter="jammed")
    assert node("receiptio", server) == "error"
    assert server.api("printer")["cutter"] == "ok"  # It has sent DLE ENQ 2.
    assert server.ids() == []


def test_receiptio_hears_the_roll_run_out(serve):
    server = serve("--listen", OWN_9100, "--roll", 5)
    assert node("receiptio", server) == "paperempty"
    server.set(roll_mm=0)
    assert server.words(1)[-3:] == ["Tea", "2.50", "[cut]"]


def test_cups_waits_through_paper_out(serve, platen):
    server = serve("--roll", 200)
    (platen.folder / "job").write_bytes(LONG_JOB)
    uri = "socket://{}:{}/?snmp=false".format(*server.address)
    # Descriptors 3 and 4 are the backend's back channel and side channel.
    command = f"exec '{CUPS_BACKEND}' 1 user title 2 '' job 3>replies 4</dev/null"
    with subprocess.Popen(["sh", "-c", command], cwd=platen.folder,
                          env={"DEVICE_URI": uri}) as backend:
        try:
            until(lambda: server.api("printer")["paper"] == "out")
            assert backend.poll() is None and server.ids() == []
            server.set(roll_mm=0)
            assert backend.wait(PATIENCE) == 0
        finally:
            backend.kill()
    assert [server.part(number, "bin") for number in server.ids()] == [LONG_JOB] * 2


def test_pyserial_meets_paper_out_and_resumes(serve, platen):
    server = serve("--pty", "tty", "--roll", 200)
    with serial.Serial(str(platen.folder / "tty"), 9600, timeout=PATIENCE) as port:
        port.write(POLL)
        assert port.read() == b"\x16"
        port.write(LONG_JOB + PULSE + PAPER_STATUS + b"\x10\x04\x04")
        assert port.read() == b"\x7e"
        server.set(roll_mm=0)
        assert port.read() == b"\x00"
    assert server.part(1, "pbm") == platen.render(LONG_JOB, "pbm")
    assert server.api("receipts/1")["pulses"] == 1


@pytest.mark.parametrize("speed", [9600, 38400])
def test_pyserial_with_parity_opens_again_and_again(serve, platen, speed):
    server = serve("--pty", "tty")
    for number in 1, 2, 3:
        with serial.Serial(str(platen.folder / "tty"), speed, 7, "E", timeout=PATIENCE) as port:
            port.write(b"sale %d\n" % number + POLL)
            assert port.read() == b"\x16"
        assert server.words(number) == ["sale", str(number)]


def test_pyserial_with_xon_xoff(serve, platen):
    server = serve("--pty", "tty", "--buffer", 64, "--speed", 2000)
    with serial.Serial(str(platen.folder / "tty"), xonxoff=True, timeout=PATIENCE) as port:
        for line in LONG_JOB.splitlines(keepends=True):
            port.write(line)
        port.write(PAPER_STATUS)
        assert port.read() == b"\x00"
    assert server.part(1, "pbm") == platen.render(LONG_JOB, "pbm")
