"""Prints meson's option for the fonts of ./dev build, if this system's are not the pinned ones."""

import subprocess
import sys

from pins import FONTS, font_folders


def is_installed(name: str) -> bool:
    said = subprocess.run(
        ["dpkg-query", "-W", "-f", "${Version}", name], capture_output=True, text=True, check=False
    )
    return FONTS[name]["file"].split("_")[1] == said.stdout.split(":")[-1]


if __name__ == "__main__":
    others = [name for name in FONTS if not is_installed(name)]
    try:
        if others:
            print(f"-Dfont_dirs={font_folders(others)},/usr/share/fonts/X11/misc")
    except SystemExit as failure:
        print(
            f"{failure}\ndev: using this system's fonts, so rare glyphs may differ",
            file=sys.stderr,
        )
