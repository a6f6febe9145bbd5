"""Platen as `meson install` leaves it, in a place that the build did not expect."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


class Installation:
    def __init__(self, build, folder):
        options = json.loads((build / "meson-info/intro-buildoptions.json").read_text())
        options = {option["name"]: option["value"] for option in options}
        subprocess.run(["meson", "install", "--quiet", "--no-rebuild", "-C", build,
                        "--destdir", folder / "stage"], check=True)
        self.build = build
        self.prefix = (folder / "stage" / options["prefix"].lstrip("/")).rename(folder / "platen")
        self.libraries = self.prefix / options["libdir"]
        self.environment = {
            name: value for name, value in os.environ.items() if not name.startswith("PLATEN")
        } | {
            "PATH": os.pathsep.join([str(self.prefix / "bin"), os.path.dirname(sys.executable),
                                     os.environ["PATH"]]),
            "PKG_CONFIG_PATH": str(self.libraries / "pkgconfig"),
            "LD_LIBRARY_PATH": str(self.libraries),
            "PYTHONDONTWRITEBYTECODE": "1",
        }

    def shell(self, script, folder, status=0, **variables):
        """Runs a Bash script as a user of the installation. Returns both its streams as one."""
        with subprocess.Popen(["bash", "-ec", script], cwd=folder, env=self.environment | variables,
                              stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT, start_new_session=True) as process:
            try:
                said = process.communicate(timeout=900)[0].decode(errors="replace")
            except BaseException:
                os.killpg(process.pid, signal.SIGKILL)
                raise
        assert process.returncode == status, said[-3000:]
        return said
