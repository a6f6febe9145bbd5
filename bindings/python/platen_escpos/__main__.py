"""The command `platen`: runs the program that came with the package."""

import os
import signal
import subprocess
import sys

from ._library import program_path


def main() -> None:
    command = [program_path(), *sys.argv[1:]]
    if os.name == "nt":
        signal.signal(signal.SIGINT, lambda *_: None)  # The console sends Ctrl-C to both.
        sys.exit(subprocess.call(command))
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and that is inherited.
    os.execv(command[0], command)


if __name__ == "__main__":
    main()
