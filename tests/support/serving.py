"""A running `platen serve` on free loopback ports, and the ways in which tests talk to it."""

import contextlib
import functools
import http.client
import json
import os
import re
import select
import signal
import socket
import struct
import subprocess
import threading
import time

PATIENCE = 30  # Seconds. Only a failing test waits this long.
IN_WINE = os.environ.get("PLATEN_TARGET") == "windows-x64"
# To a program in wine, only Ctrl-C is a request to stop.
STOP = signal.SIGINT if IN_WINE else signal.SIGTERM
CUT = b"\x1dVB\x00"
INITIALISE = b"\x1b@"
PULSE = b"\x1bp\x00\x19\xfa"
POLL = b"\x10\x04\x01"
PAPER_STATUS = b"\x1dr\x01"
WATCH_ALL = b"\x1da\xff"


def until(condition):
    """Returns the condition's first true value."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.005)
    return value


def ask(link, data, count=1):
    """Sends to a socket or a descriptor, and returns the next `count` bytes as hex."""
    descriptor = link if isinstance(link, int) else link.fileno()
    assert not data or os.write(descriptor, data) == len(data)
    reply = b""
    while len(reply) < count:
        assert select.select([descriptor], [], [], PATIENCE)[0], f"only {reply!r} came"
        more = os.read(descriptor, count - len(reply))
        assert more, f"closed after {reply!r}"
        reply += more
    return reply.hex(" ")


def finish(link, data=b""):
    """Sends the rest of a job, and returns all replies once the printer has closed."""
    link.sendall(data)
    link.shutdown(socket.SHUT_WR)
    return b"".join(iter(lambda: link.recv(65536), b""))


def reset(link):
    link.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
    link.close()


def raster(rows, byte=0xAA):
    return b"\x1dv0\x00\x48\x00" + rows.to_bytes(2, "little") + bytes([byte]) * (72 * rows)


class Server:
    def __init__(self, program, *options, may_fail=False, **popen):
        self.lines = []
        self.headers = {}
        self.process = subprocess.Popen(
            [program, "serve", "--listen", "127.0.0.1:0", "--http", "127.0.0.1:0",
             *map(str, options)],
            stdin=subprocess.DEVNULL, stderr=subprocess.PIPE, **popen)
        for line in self.process.stderr:
            self.lines.append(line.decode())
            if b"HTTP on" in line:
                break
        self.reader = threading.Thread(target=self.read_log, daemon=True)
        self.reader.start()
        self.has_started = "HTTP on" in self.log
        assert self.has_started or may_fail, self.log
        if self.has_started:
            self.address = self.announced("printer on ")
            self.web = self.announced("HTTP on http://")
            self.url = re.search(r"(?<=HTTP on )http://\S+", self.log)[0]

    def read_log(self):
        for line in self.process.stderr:
            self.lines.append(line.decode())

    def announced(self, words):
        host, port = re.search(words + r"\[?([^\] ]+)]?:(\d+)", self.log).groups()
        return host, int(port)

    @property
    def log(self):
        return "".join(self.lines)

    def await_log(self, words):
        until(lambda: words in self.log)

    def wait(self):
        try:
            return self.process.wait(PATIENCE)
        finally:
            self.process.kill()
            self.reader.join(PATIENCE)
            self.process.stderr.close()

    def stop(self):
        self.process.send_signal(STOP)
        return self.wait()

    def kill(self):
        self.process.kill()
        self.wait()

    def connect(self):
        link = socket.create_connection(self.address, PATIENCE)
        link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        return link

    def send(self, data):
        with self.connect() as link:
            return finish(link, data)

    @contextlib.contextmanager
    def open(self, path, method="GET", body=None, headers=None):
        connection = http.client.HTTPConnection(*self.web, timeout=PATIENCE)
        try:
            connection.request(method, path, body, {**self.headers, **(headers or {})})
            yield connection.getresponse()
        finally:
            connection.close()

    def http(self, path, method="GET", body=None, headers=None, status=200):
        """Returns the reply's body, having checked its status."""
        with self.open(path, method, body, headers) as response:
            content = response.read()
        assert response.status == status, content
        return content

    def api(self, path, method="GET", body=None, status=200):
        body = json.dumps(body) if isinstance(body, dict) else body
        return json.loads(self.http("/api/v1/" + path, method, body, status=status))

    def set(self, **parts):
        return self.api("printer", "PATCH", parts)

    def ids(self, query=""):
        return [summary["id"] for summary in self.api("receipts?" + query)["receipts"]]

    def part(self, number, form):
        """Waits for the receipt if need be."""
        assert self.ids(f"after={number - 1}&wait={PATIENCE - 5}&limit=1"), "no such receipt came"
        return self.http(f"/api/v1/receipts/{number}.{form}")

    def words(self, number):
        return self.part(number, "txt").decode().split()

    def record(self, number):
        return json.loads(self.part(number, "json"))


@functools.cache
def json_parser_of(program):
    """The saboteur's settings that spare jansson's parser, which misses failed allocations."""
    found = re.search(r"(\w+) (\w+) T json_loadb\n",
                      subprocess.check_output(["nm", "-S", program], text=True))
    return {"FAIL_SPARING_START": str(int(found[1], 16)),
            "FAIL_SPARING_SIZE": str(int(found[2], 16))} if found else {}
