"""Starting and stopping the server, wrapping a command, and platen ctl."""

import itertools
import json
import os
import resource
import signal
import socket
import sys

import pytest

from serving import PAPER_STATUS, POLL, ask

CLIENT = """
import os, socket
for number in range(50):
    with socket.create_connection((os.environ["PLATEN_HOST"], os.environ["PLATEN_PORT"])) as link:
        link.sendall(b"job %d\\n" % number)
with open(os.environ["PLATEN_SERIAL"], "wb") as port:
    port.write(b"serial\\n")
print("from the command")
raise SystemExit(3)
"""


def test_a_command_gets_a_printer_and_its_receipts_are_finished(platen):
    done = platen("serve", "-q", "--out", "out", "--", sys.executable, "-c", CLIENT, status=3)
    assert (done.stdout, done.stderr) == (b"from the command\n", b"")
    assert sorted(path.read_text() for path in platen.folder.glob("out/*.txt")) == sorted(
        ["serial\n", *(f"job {number}\n" for number in range(50))])


@pytest.mark.parametrize("command, status", [
    (["true"], 0), (["sh", "-c", "kill -KILL $$"], 137), (["sh", "-c", "kill -PIPE $$"], 141),
    (["./missing"], 127), (["/dev/null"], 126)])
def test_the_exit_status_is_the_commands(platen, command, status):
    platen("serve", "--", *command, status=status)


def test_a_command_can_use_ctl_with_no_options(platen):
    done = platen("serve", "--token", "secret", "--", platen.path, "ctl", "paper=out")
    assert done.stdout.startswith(b"offline paper=out cover=closed ")


def test_a_signal_is_passed_to_the_command(serve):
    server = serve("--", "sleep", "600")
    server.http("/healthz")
    assert server.stop() == 128 + signal.SIGTERM


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_finishes_the_current_receipt(serve, platen, number):
    server = serve("--out", "out", "--idle", 3600)
    with server.connect() as link, server.connect(), server.open("/api/v1/events") as events:
        ask(link, b"unfinished\n" + PAPER_STATUS)
        server.process.send_signal(number)
        assert server.wait() == 0
        assert b"event: receipt" in events.read()
    assert (platen.folder / "out/0001.txt").read_text() == "unfinished\n"


def test_stopping_offline_keeps_what_printed_and_names_what_did_not(serve, platen):
    server = serve("--out", "out", "--idle", 3600)
    with server.connect() as link:
        ask(link, b"printed\n" + PAPER_STATUS)
        server.set(paper="out")
        ask(link, b"waiting\n" + POLL)
        assert server.stop() == 0
    assert (platen.folder / "out/0001.txt").read_text() == "printed\n"
    assert "11 bytes from tcp" in server.log


def test_ipv6(serve, platen):
    try:
        socket.create_server(("::1", 0), family=socket.AF_INET6).close()
    except OSError:
        pytest.skip("this machine has no IPv6")
    server = serve("--listen", "[::1]:0", "--http", "[::1]:0")
    server.send(b"six\n")
    assert server.api("receipts/1")["source"].startswith("tcp [::1]:")
    platen("ctl", "--url", server.url)


@pytest.mark.parametrize("option, other", [("--listen", "--http"), ("--http", "--listen")])
def test_a_busy_port_is_named(platen, option, other):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        address = f"127.0.0.1:{taken.getsockname()[1]}"
        message = platen("serve", option, address, other, "0", status=2).stderr.decode()
    assert address in message and option in message


@pytest.mark.parametrize("options, words", [
    (["--listen", "127.0.0.1:70000"], "not an address"), (["--listen", "::1"], "[::1]:9100"),
    (["--idle", "1,5"], "0.5"), (["--idle", "0"], "above 0"), (["--token", "a b"], "letters"),
    (["--http", "0.0.0.0:0"], "--token"), (["--isolate", "--carry-over"], "choose one"),
    (["true"], "put --"), (["--"], "no command")])
def test_wrong_usage(platen, options, words):
    environment = {name: value for name, value in os.environ.items() if name != "PLATEN_TOKEN"}
    assert words in platen("serve", *options, status=2, env=environment).stderr.decode()


def test_ctl(serve, platen):
    server = serve()
    server.send(b"text\n")

    def ctl(*words, status=0):
        return platen("ctl", "--url", server.url, *words, status=status)

    state = json.loads(ctl("roll_mm=100", "feed", "clear", "-f", "json").stdout)
    assert state["roll_left_mm"] == 96 and server.ids() == []  # One line is 30 dots, or 3.75 mm.
    assert ctl("cover=open", "head=hot").stdout == (
        b"offline paper=ok cover=open drawer=closed cutter=ok head=hot button=released "
        b"roll_mm=96\n")
    assert b'"ok", "low", "out"' in ctl("cover=closed", "paper=wet", status=2).stderr
    assert server.api("printer")["cover"] == "open"
    assert b"no card reader" in ctl("track2=1=2", status=2).stderr
    assert b"paper=out" in ctl("paper", status=2).stderr


def test_ctl_without_a_server(platen):
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{unused.getsockname()[1]}"
        message = platen("ctl", "--url", url, status=2).stderr.decode()
    assert f"no server answers at {url}" in message


def test_signals_that_the_parent_had_blocked_still_arrive(platen):
    def block():
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGCHLD, signal.SIGTERM])

    platen("serve", "--", "sh", "-c", "exit 3", status=3, preexec_fn=block)


def limit_descriptors(count):
    return lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (count, count))


def test_too_few_descriptors_to_start_are_an_error(serve, platen):
    commands = [("serve", "--", "true"), ("ctl", "--url", serve().url)]
    for command, count in itertools.product(commands, (4, 5, 6)):
        done = platen(*command, status=2, preexec_fn=limit_descriptors(count))
        assert all(line.startswith(b"platen: ") for line in done.stderr.splitlines())


def test_a_connection_waits_until_there_is_a_descriptor_for_it(serve):
    server = serve()
    server.http("/healthz")
    limits = resource.prlimit(server.process.pid, resource.RLIMIT_NOFILE)
    resource.prlimit(server.process.pid, resource.RLIMIT_NOFILE, (3, limits[1]))
    with server.connect() as link:
        server.await_log("cannot accept a connection")
        resource.prlimit(server.process.pid, resource.RLIMIT_NOFILE, limits)
        assert ask(link, POLL) == "16"


def test_a_stop_prints_more_waiting_connections_than_there_are_descriptors(serve, platen):
    server = serve("--out", "out", preexec_fn=limit_descriptors(64))
    server.process.send_signal(signal.SIGSTOP)
    for number in range(100):
        with server.connect() as link:
            link.sendall(b"job %d\n" % number)
    server.process.terminate()
    server.process.send_signal(signal.SIGCONT)
    assert server.wait() == 0
    assert len(list(platen.folder.glob("out/*.txt"))) == 100


def test_a_stop_tells_of_connections_that_it_never_took(serve):
    server = serve(preexec_fn=limit_descriptors(64))
    server.set(paper="out")
    for _ in range(100):
        with server.connect() as link:
            link.sendall(b"job\n")
    assert server.stop() == 0
    assert "were still waiting to connect" in server.log
