"""Run it with pytest, with platen on the PATH."""

import json
import subprocess
from urllib.request import ProxyHandler, Request, build_opener

import pytest

from till import OutOfPaper, print_sale


class Printer:
    def __init__(self, host, port, url):
        self.address, self.api = (host, int(port)), url + "/api/v1"

    def call(self, path, **request):
        with build_opener(ProxyHandler({})).open(Request(self.api + path, **request)) as reply:
            return reply.read().decode()

    def set(self, **state):
        self.call("/printer", method="PATCH", data=json.dumps(state).encode())

    def text(self):
        """Waits for the first receipt."""
        receipt = json.loads(self.call("/receipts?wait=30"))["receipts"][0]
        return self.call(f"/receipts/{receipt['id']}.txt")


@pytest.fixture
def printer():
    """A fresh printer on free ports. It stops when its input closes, even if pytest is killed."""
    tell = "echo $PLATEN_HOST $PLATEN_PORT $PLATEN_URL; cat"
    with subprocess.Popen(["platen", "serve", "--quiet", "--", "sh", "-c", tell],
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as server:
        yield Printer(*server.stdout.readline().split())


def test_the_receipt_shows_the_total(printer):
    print_sale(printer.address, {"Tea": 2.50, "Cake": 3.20})
    assert "Total         5.70\n" in printer.text()


def test_the_till_notices_that_the_paper_is_out(printer):
    printer.set(paper="out")
    with pytest.raises(OutOfPaper):
        print_sale(printer.address, {"Tea": 2.50})
    printer.set(paper="ok")
    print_sale(printer.address, {"Cake": 3.20})
    assert printer.text().startswith("Cake")
