"""A signal in the middle of writing leaves nothing behind."""

import os
import signal
import subprocess

import pytest

from serving import IN_WINE, until


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP],
                         ids=lambda number: number.name)
def test_no_temporary_file_is_left(platen, number):
    """Each sheet's file stays temporary until the last is written."""
    (platen.folder / "job.bin").write_bytes(b"A\x1bd\x20\x1dV\x00" * 500)
    out = platen.folder / "out"
    out.mkdir()
    with subprocess.Popen(
            [platen.path, "render", "job.bin", "--split", "--style", "paper", "-o", "out/r.png"],
            cwd=platen.folder, preexec_fn=lambda: signal.signal(number, signal.SIG_DFL)) as process:
        until(lambda: os.listdir(out))
        process.send_signal(number)
    assert os.listdir(out) == []
    assert process.returncode == (3 if IN_WINE else -number)
