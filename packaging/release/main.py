"""./dev release [TARGET...]: fills dist/."""

import sys

from cache import ROOT, fail
from program import PROGRAMS, program


def main(names: list[str]) -> None:
    for name in names:
        if name not in PROGRAMS:
            fail(f"there is no target {name}; choose from {', '.join(PROGRAMS)}")
    for name in names or PROGRAMS:
        print(program(name).relative_to(ROOT))


if __name__ == "__main__":
    main(sys.argv[1:])
