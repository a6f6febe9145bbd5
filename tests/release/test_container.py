"""What the image does, with no Docker: its last stage is laid out in a folder, on Debian's BusyBox,
and run in namespaces of its own, whose only network is loopback."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from serving import PATIENCE

ROOT = Path(__file__).resolve().parents[2]


class Image:
    def __init__(self, root):
        self.root, self.user, self.folder = root, "0:0", "/"
        self.variables = {"PATH": "/usr/bin:/bin"}
        stage = (ROOT / "Dockerfile").read_text().rpartition("\nFROM ")[2]
        for instruction, text in re.findall(r"^([A-Z]+) (.*)", stage, re.M):
            self.follow(instruction, text)

    def follow(self, instruction, text):
        if instruction == "COPY":
            *sources, place = text.replace("--from=program /", "dist/linux-x64/").split()
            place = self.root / place.lstrip("/")
            for source in sources:
                place.mkdir(parents=True, exist_ok=True)
                if (ROOT / source).is_dir():
                    shutil.copytree(ROOT / source, place, dirs_exist_ok=True)
                else:
                    shutil.copy(ROOT / source, place)
        elif instruction == "RUN":
            self.run(text)
        elif instruction == "USER":
            self.user = text
        elif instruction == "WORKDIR":
            self.folder = text
        elif instruction == "ENV":
            self.variables |= dict(pair.split("=") for pair in text.split())
        elif instruction in ("CMD", "HEALTHCHECK"):
            [self.variables[instruction]] = json.loads(text.removeprefix("CMD "))
        else:
            assert instruction in ("VOLUME", "EXPOSE")

    def run(self, script, data=b"", status=0, **variables):
        done = subprocess.run(
            [shutil.which("unshare"), "--net", "--pid", "--kill-child", "sh", "-ec",
             '"$1/bin/ip" link set lo up; exec "$0" --userspec="$2" "$1" sh -ec "$3"',
             shutil.which("chroot"), self.root, self.user, f"cd {self.folder}; {script}"],
            env=self.variables | variables, input=data, capture_output=True, timeout=PATIENCE)
        assert done.returncode == status, done.stderr
        return done


@pytest.fixture(scope="module")
def image(tmp_path_factory):
    if "linux-x64" not in os.environ.get("RELEASE_TARGETS", "linux-x64"):
        pytest.skip("linux-x64 is not built")
    if subprocess.run(["unshare", "--net", "--pid", "--fork", "true"]).returncode != 0:
        pytest.skip("it needs root's right to make namespaces")
    folder = tmp_path_factory.mktemp("image")
    subprocess.run("apt-get -qq download busybox-static; dpkg-deb -x *.deb package; "
                   "install -D $(find package -path '*/bin/busybox') root/bin/busybox; "
                   "root/bin/busybox --install root/bin; mkdir root/dev; "
                   "mknod -m 666 root/dev/null c 1 3", shell=True, cwd=folder, check=True)
    return Image(folder / "root")


@pytest.mark.parametrize("address",
                         [{}, {"PLATEN_HTTP": "127.0.0.2:8000"}, {"PLATEN_HTTP": "8001"}])
def test_it_prints_is_healthy_and_stops_in_order(image, address):
    said = image.run('''rm -rf receipts
        if $HEALTHCHECK; then exit 9; fi
        $CMD &
        until $HEALTHCHECK; do kill -0 $!; sleep 0.1; done
        echo Tea | nc 127.0.0.1 9100
        kill $!
        wait $!
        cat receipts/0001.txt''', PLATEN_TOKEN="secret", **address)
    assert said.stdout == b"Tea\n"


def test_it_does_not_serve_beyond_loopback_with_no_token(image):
    assert b"token" in image.run("$CMD", status=2).stderr


def test_it_reads_a_capture(image, platen):
    capture = (ROOT / "tests/fuzz/seeds/input/ethernet.pcap").read_bytes()
    job = image.run("platen render - -f bin", capture).stdout
    assert job == platen.render(capture, "bin") and 0 < len(job) < len(capture)
