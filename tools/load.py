"""Many clients of several printers, with faults and kill -9 in between. Run it with ./dev load.

It fails if a receipt whose connection closed normally or whose ePOS job succeeded is lost,
doubled, mixed or on the wrong printer, or if memory or descriptors grow.
It starts its own servers, on loopback, and reads their sizes from /proc.
"""

import argparse
import asyncio
import collections
import os
import random
import re
import sys
import tempfile
import time
from pathlib import Path

from epos_xml import SERVICE, envelope
from serving import CUT, INITIALISE, PULSE, Server, until

FAULTS = [({"paper": "out"}, {"paper": "ok"}), ({"cover": "open"}, {"cover": "closed"}),
          ({"cutter": "jammed"}, {"cutter": "ok"}), ({"head": "hot"}, {"head": "ok"})]
GROWTH_KB = 2048  # What the allocator may add between the middle of a run and its end.


def job(serial):
    lines = b"".join(b"receipt %d line %d\n" % (serial, line) for line in range(6))
    return INITIALISE + lines + b"\x1bd\x04" + CUT + PULSE


def epos_job(serial):
    lines = "".join(f"receipt {serial} line {line}&#10;" for line in range(6))
    return envelope(f'<text>{lines}</text><feed line="4"/><cut/>')


def printed_part(content):
    """What prints nothing may go with a neighbour or with no receipt, if a client stalls there."""
    return content.replace(INITIALISE, b"").replace(PULSE, b"")


class Run:
    def __init__(self, options, folder):
        self.options = options
        self.folder = folder
        self.chance = random.Random(options.seed)
        self.next_serial = 0
        self.names = ["main"] + [f"p{number}" for number in range(1, options.printers)]
        self.confirmed = {}  # The printer of each serial.
        self.posted = set()
        self.refused = set()
        self.broken = self.faults = self.kills = 0
        self.memory_kb = []
        self.is_up = asyncio.Event()
        self.start()

    def start(self):
        kept = min(1000, self.options.receipts // 10 // len(self.names) + 1)
        store = ["--out", self.folder] if self.folder else ["--keep", kept]
        printers = [f"--printer={name}=default" for name in self.names[1:]]
        # A client here may wait long for its next turn on the processor: that is no pause.
        self.server = Server(os.environ["PLATEN"], "--idle", 60, "--turn", 60, *store,
                             "--epos", "127.0.0.1:0", *printers)
        self.epos = self.server.announced("ePOS on http://")
        self.addresses = {name: self.server.announced(f"printer {name} on ")
                          for name in self.names[1:]} | {"main": self.server.address}
        self.idle_descriptors = self.descriptors()
        self.is_up.set()

    def descriptors(self):
        return len(os.listdir(f"/proc/{self.server.process.pid}/fd"))

    def resident_kb(self):
        status = Path(f"/proc/{self.server.process.pid}/status").read_text()
        return int(re.search(r"VmRSS:\s*(\d+)", status)[1])

    @property
    def progress(self):
        return len(self.confirmed) / self.options.receipts

    async def send(self, name, data):
        split = self.chance.randrange(len(data))
        reader, writer = await asyncio.open_connection(*self.addresses[name])
        try:
            writer.write(data[:split])
            await asyncio.sleep(0)
            writer.write(data[split:])
            writer.write_eof()
            if await reader.read():
                sys.exit("load: the printer sent bytes that nobody asked for")
        finally:
            writer.close()

    async def post(self, name, serial):
        body = epos_job(serial)
        self.posted.add(serial)
        reader, writer = await asyncio.open_connection(*self.epos)
        try:
            writer.write(f"POST {SERVICE}?devid={name} HTTP/1.0\r\n"
                         f"Content-Length: {len(body)}\r\n\r\n".encode() + body)
            reply = await reader.read()
        finally:
            writer.close()
        if b'success="true"' in reply:
            self.confirmed[serial] = name
        elif b'code="EPTR_' in reply:
            self.refused.add(serial)
        elif reply:
            sys.exit(f"load: an ePOS job got {reply!r}")
        else:
            raise ConnectionResetError

    async def client(self, speaks_epos):
        while self.progress < 1:
            await self.is_up.wait()
            name = self.chance.choice(self.names)
            count = 1 if speaks_epos else self.chance.randint(1, 3)
            serials = range(self.next_serial, self.next_serial + count)
            self.next_serial = serials.stop
            try:
                if speaks_epos:
                    await self.post(name, serials[0])
                else:
                    await self.send(name, b"".join(map(job, serials)))
                    self.confirmed.update(dict.fromkeys(serials, name))
            except OSError:
                self.broken += 1

    async def disturb(self):
        """Kills fall in the first 40%, so that one server lives long enough to show growth."""
        kills = self.options.kills if self.folder else 0
        while self.progress < 1:
            await asyncio.sleep(self.chance.uniform(0.02, 0.3))
            if self.kills < kills and self.progress > 0.4 * (self.kills + 1) / kills:
                self.is_up.clear()
                self.server.kill()
                self.kills += 1
                self.start()
            fault, cure = self.chance.choice(FAULTS)
            path = f"printers/{self.chance.choice(self.names)}/printer"
            self.server.api(path, "PATCH", fault)
            await asyncio.sleep(self.chance.uniform(0, 0.02))
            self.server.api(path, "PATCH", cure)
            self.faults += 1
            if self.progress > 0.5:
                self.memory_kb.append(self.resident_kb())

    def check_receipt(self, stem):
        """Gives its serial, having checked that it is that job and no other."""
        content = stem.with_suffix(".bin").read_bytes()
        serial = int(content.split()[1])
        printed, whole = printed_part(content), printed_part(job(serial))
        if serial in self.posted:
            assert stem.with_suffix(".xml").read_bytes() == epos_job(serial)
        if serial in self.posted and printed != whole:  # A fault ended it where it was.
            assert whole.startswith(printed) and serial not in self.confirmed, f"{stem} is mixed"
        else:
            assert printed == whole, f"{stem}.bin is mixed"
            assert serial not in self.refused, f"{stem} was refused, and printed"
            assert stem.with_suffix(".txt").read_text().count(f"receipt {serial} ") == 6
        assert stem.with_suffix(".png").read_bytes().endswith(b"IEND\xaeB`\x82")
        return serial

    def check_folders(self):
        stored = {}
        for name in self.names:
            folder = Path(self.folder, "" if name == "main" else name)
            after = files = 0
            while page := self.server.api(f"printers/{name}/receipts?after={after}")["receipts"]:
                for summary in page:
                    after = summary["id"]
                    serial = self.check_receipt(folder / f"{after:04}")
                    assert serial not in stored, "a receipt was doubled"
                    stored[serial] = name
                    files += 4 + (serial in self.posted)
            assert sum(path.is_file() for path in folder.iterdir()) == files, "stray files"
        missing = self.confirmed.items() - stored.items()
        assert not missing, f"{len(missing)} were lost, or are on the wrong printer"

    def check(self):
        last_kb = self.resident_kb()
        middle_kb = self.memory_kb[0] if self.memory_kb else last_kb
        print(f"  memory: {middle_kb} kB in the middle, {last_kb} kB at the end")
        assert last_kb <= middle_kb + GROWTH_KB, "memory grew"
        until(lambda: self.descriptors() == self.idle_descriptors)
        print(f"  descriptors: {self.idle_descriptors} at the start and at the end")
        assert self.broken <= self.kills * self.options.clients, "connections broke without a kill"
        if self.folder:
            self.check_folders()
            print("  none lost, doubled, mixed or on the wrong printer")
        else:
            sent = collections.Counter(self.confirmed.values())
            extra = [self.server.api(f"printers/{name}/receipts/latest")["id"] - sent[name]
                     for name in self.names]
            assert min(extra) >= 0 and sum(extra) <= len(self.refused), "the counts differ"
        assert self.server.stop() == 0


async def load(options, folder):
    print("With --out:" if folder else "In memory:", flush=True)
    run = Run(options, folder)
    try:
        start = time.monotonic()
        clients = [run.client(number % 4 == 3) for number in range(options.clients)]
        await asyncio.wait_for(asyncio.gather(run.disturb(), *clients), options.seconds)
        print(f"  {len(run.confirmed)} receipts from {options.clients} clients in "
              f"{time.monotonic() - start:.1f} s, with {run.faults} faults, {run.kills} kills "
              f"and {run.broken} connections broken by them")
        print(f"  on {len(run.names)} printers; {len(run.posted & run.confirmed.keys())} came by "
              f"ePOS, and {len(run.refused)} more were refused for a fault")
        run.check()
    finally:
        run.server.process.kill()


def main():
    parser = argparse.ArgumentParser(prog="./dev load", description=__doc__.splitlines()[0])
    parser.add_argument("--receipts", type=int, default=100000, help="20 kB of disk each")
    parser.add_argument("--clients", type=int, default=500, help="a quarter speak ePOS")
    parser.add_argument("--printers", type=int, default=8)
    parser.add_argument("--kills", type=int, default=8)
    parser.add_argument("--seconds", type=int, default=900, help="fail if a part takes longer")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    asyncio.run(load(options, None))
    with tempfile.TemporaryDirectory() as folder:
        asyncio.run(load(options, folder))


if __name__ == "__main__":
    main()
