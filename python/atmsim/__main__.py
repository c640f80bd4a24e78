"""The `atmsim` command of a wheel, which hands over to the program inside it."""

import os
import subprocess
import sys

from ._program import find


def main() -> None:
    command = [find(), *sys.argv[1:]]
    if os.name == "nt":  # where exec would not wait
        sys.exit(subprocess.call(command))
    os.execvp(command[0], command)


if __name__ == "__main__":
    main()
