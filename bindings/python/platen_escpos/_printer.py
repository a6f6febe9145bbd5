"""A `platen serve` of one test's own."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterable, Mapping
from http.client import HTTPConnection, HTTPException
from typing import Any

from ._library import PlatenError, program_path, settings_of
from ._receipt import Receipt
from ._types import Profile, Settings

STOP_SECONDS = 10

# The server lives as long as the command that it wraps. This one tells the addresses, and ends
# when its input closes: at stop(), or when this process dies in any way. A fork may hold the
# input open, so stop() sends a byte too.
KEEPER = """
import json, os
print(json.dumps({k: v for k, v in os.environ.items() if k.startswith("PLATEN_")}), flush=True)
try:
    os.read(0, 1)
except KeyboardInterrupt:
    pass
"""


class Server:
    def __init__(self, options: list[str]) -> None:
        self.log = tempfile.TemporaryFile()  # A pipe that nobody reads would fill.
        self.process = subprocess.Popen(
            [program_path(), "serve", "--quiet", *options, "--", sys.executable, "-ISc", KEEPER],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self.log)
        assert self.process.stdout is not None
        line = self.process.stdout.readline()
        if not line:
            self.stop("the printer did not start")
        self.told: dict[str, str] = json.loads(line)

    def stop(self, trouble: str = "the printer failed") -> None:
        if self.log.closed:
            return
        with self.log, self.process:
            try:
                self.process.communicate(b"\n", STOP_SECONDS)
            finally:
                self.process.kill()
            if self.process.returncode != 0:
                self.log.seek(0)
                said = self.log.read().decode(errors="replace").strip()[-4000:]
                raise PlatenError(f"{trouble}: {said or self.process.returncode}", "printer")

    def ask(self, method: str, path: str, body: str | None = None) -> bytes:
        """Not with urllib, which would go through a proxy."""
        token = self.told.get("PLATEN_TOKEN")
        connection = HTTPConnection(self.told["PLATEN_URL"].removeprefix("http://"))
        try:
            connection.request(method, f"/api/v1/{path}", body,
                               {"Authorization": f"Bearer {token}"} if token else {})
            reply = connection.getresponse()
            content = reply.read()
        except (OSError, HTTPException) as error:
            raise PlatenError(f"the printer has stopped ({error})", "printer") from None
        finally:
            connection.close()
        if reply.status != 200:
            is_json = reply.getheader("Content-Type") == "application/json"
            raise PlatenError(json.loads(content)["error"] if is_json
                              else f"the printer answered {reply.status}")
        return content


class Printer:
    """A network printer: print to its `host` and `port` with any client."""

    def __init__(self, server: Server, name: str, port: int, printers: dict[str, Printer]) -> None:
        self._server = server
        self._last_taken = 0
        self._taking = threading.Lock()
        self.name = name
        self.host = server.told["PLATEN_HOST"]
        self.port = port
        self.address = (self.host, port)
        self.url = server.told["PLATEN_URL"]  # The web page and the HTTP API.
        self.serial = server.told.get("PLATEN_SERIAL") if name == "main" else None
        self.epos_url = server.told.get("PLATEN_EPOS_URL")
        self.printers = printers  # All that were started together, by name. The first is "main".

    def __repr__(self) -> str:
        return f"<Printer {self.name} on {self.host}:{self.port}>"

    def __enter__(self) -> Printer:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def _ask(self, path: str, method: str = "GET", body: str | None = None) -> bytes:
        return self._server.ask(method, f"printers/{self.name}/{path}", body)

    def state(self) -> dict[str, Any]:
        return dict(json.loads(self._ask("printer")))

    def set(self, **faults: str | int) -> dict[str, Any]:
        """Causes or clears faults, such as paper="out" or cover="open". Gives the state."""
        return dict(json.loads(self._ask("printer", "PATCH", json.dumps(faults))))

    def next_receipt(self, timeout: float = 10) -> Receipt:
        """The oldest receipt that has not been taken. Waits `timeout` seconds for it."""
        with self._taking:
            query = f"after={self._last_taken}&limit=1&wait={timeout:.3f}"
            listed = json.loads(self._ask(f"receipts?{query}"))["receipts"]
            if not listed:
                state = self.state()
                raise PlatenError(
                    f"no receipt came to {self.host}:{self.port} in {timeout:g} s"
                    + ("" if state["online"] else
                       f"; the printer is offline, and {state['waiting_bytes']} bytes wait"),
                    "timeout")
            number = self._last_taken = listed[0]["id"]
        return Receipt(self._ask(f"receipts/{number}.png"),
                       {form: self._ask(f"receipts/{number}.{form}")
                        for form in ("bin", "txt", "json")})

    def stop(self) -> None:
        """Stops all the printers that were started together."""
        self._server.stop()


def start_printer(*, profile: Profile = "default", set: Settings | None = None,
                  printers: Mapping[str, Profile] | None = None,
                  args: Iterable[str] = ()) -> Printer:
    """Starts a printer on free ports of 127.0.0.1. It stops with this process at the latest.

    `printers` adds more, each a name and its profile. `args` are for `platen serve`.
    """
    server = Server([
        f"--profile={os.fspath(profile)}",
        *(f"--set={key}={value}" for key, value in settings_of(set)),
        *(f"--printer={name}={os.fspath(model)}" for name, model in (printers or {}).items()),
        *args])
    started: dict[str, Printer] = {}
    try:
        for listed in json.loads(server.ask("GET", "printers"))["printers"]:
            started[listed["name"]] = Printer(server, listed["name"], listed["port"], started)
    except BaseException:
        server.stop()
        raise
    return started["main"]
