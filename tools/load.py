"""Many clients at once, with faults and kill -9 in between. Run it with ./dev load.

It fails if a receipt whose connection closed normally is lost, doubled or mixed, or if memory or
descriptors grow. It starts its own servers, on loopback, and reads their sizes from /proc.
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

from serving import CUT, INITIALISE, PULSE, Server, until

FAULTS = [({"paper": "out"}, {"paper": "ok"}), ({"cover": "open"}, {"cover": "closed"}),
          ({"cutter": "jammed"}, {"cutter": "ok"}), ({"head": "hot"}, {"head": "ok"})]
GROWTH_KB = 2048  # What the allocator may add between the middle of a run and its end.


def job(serial):
    lines = b"".join(b"receipt %d line %d\n" % (serial, line) for line in range(6))
    return INITIALISE + lines + b"\x1bd\x04" + CUT + PULSE


def printed_part(content):
    """What prints nothing may go with a neighbour or with no receipt, if a client stalls there."""
    return content.replace(INITIALISE, b"").replace(PULSE, b"")


class Run:
    def __init__(self, options, folder):
        self.options = options
        self.folder = folder
        self.chance = random.Random(options.seed)
        self.next_serial = 0
        self.confirmed = set()
        self.broken = self.faults = self.kills = 0
        self.memory_kb = []
        self.is_up = asyncio.Event()
        self.start()

    def start(self):
        kept = min(1000, self.options.receipts // 10 + 1)
        store = ["--out", self.folder] if self.folder else ["--keep", kept]
        # A client here may wait long for its next turn on the processor: that is no pause.
        self.server = Server(os.environ["PLATEN"], "--idle", 60, "--turn", 60, *store)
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

    async def send(self, data):
        split = self.chance.randrange(len(data))
        reader, writer = await asyncio.open_connection(*self.server.address)
        try:
            writer.write(data[:split])
            await asyncio.sleep(0)
            writer.write(data[split:])
            writer.write_eof()
            if await reader.read():
                sys.exit("load: the printer sent bytes that nobody asked for")
        finally:
            writer.close()

    async def client(self):
        while self.progress < 1:
            await self.is_up.wait()
            serials = range(self.next_serial, self.next_serial + self.chance.randint(1, 3))
            self.next_serial = serials.stop
            try:
                await self.send(b"".join(map(job, serials)))
                self.confirmed.update(serials)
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
            self.server.set(**fault)
            await asyncio.sleep(self.chance.uniform(0, 0.02))
            self.server.set(**cure)
            self.faults += 1
            if self.progress > 0.5:
                self.memory_kb.append(self.resident_kb())

    def check_folder(self):
        """Gives each stored receipt's serial, having checked that it is that job and no other."""
        stored = collections.Counter()
        after = 0
        while numbers := self.server.ids(f"after={after}"):
            for number in numbers:
                stem = Path(self.folder, f"{number:04}")
                content = stem.with_suffix(".bin").read_bytes()
                serial = int(content.split()[1])
                assert printed_part(content) == printed_part(job(serial)), f"{stem}.bin is mixed"
                assert stem.with_suffix(".txt").read_text().count(f"receipt {serial} ") == 6
                assert stem.with_suffix(".png").read_bytes().endswith(b"IEND\xaeB`\x82")
                stored[serial] += 1
            after = numbers[-1]
        assert self.confirmed <= stored.keys(), f"{len(self.confirmed - stored.keys())} were lost"
        assert max(stored.values()) == 1, "a receipt was doubled"
        assert len(os.listdir(self.folder)) == 4 * len(stored) + 1, "there are stray files"

    def check(self):
        last_kb = self.resident_kb()
        middle_kb = self.memory_kb[0] if self.memory_kb else last_kb
        print(f"  memory: {middle_kb} kB in the middle, {last_kb} kB at the end")
        assert last_kb <= middle_kb + GROWTH_KB, "memory grew"
        until(lambda: self.descriptors() == self.idle_descriptors)
        print(f"  descriptors: {self.idle_descriptors} at the start and at the end")
        assert self.broken <= self.kills * self.options.clients, "connections broke without a kill"
        if self.folder:
            self.check_folder()
            print("  none lost, doubled or mixed")
        else:
            assert self.server.api("receipts/latest")["id"] == len(self.confirmed)
        assert self.server.stop() == 0


async def load(options, folder):
    print("With --out:" if folder else "In memory:", flush=True)
    run = Run(options, folder)
    try:
        start = time.monotonic()
        clients = [run.client() for _ in range(options.clients)]
        await asyncio.wait_for(asyncio.gather(run.disturb(), *clients), options.seconds)
        print(f"  {len(run.confirmed)} receipts from {options.clients} clients in "
              f"{time.monotonic() - start:.1f} s, with {run.faults} faults, {run.kills} kills "
              f"and {run.broken} connections broken by them")
        run.check()
    finally:
        run.server.process.kill()


def main():
    parser = argparse.ArgumentParser(prog="./dev load", description=__doc__.splitlines()[0])
    parser.add_argument("--receipts", type=int, default=100000, help="20 kB of disk each")
    parser.add_argument("--clients", type=int, default=500)
    parser.add_argument("--kills", type=int, default=8)
    parser.add_argument("--seconds", type=int, default=900, help="fail if a part takes longer")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    asyncio.run(load(options, None))
    with tempfile.TemporaryDirectory() as folder:
        asyncio.run(load(options, folder))


if __name__ == "__main__":
    main()
