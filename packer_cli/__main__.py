"""The `pack` program, and `python -m packer_cli`."""

import os
import sys

from packer_cli.cli import main


def run() -> None:
    if sys.getfilesystemencoding() == "ascii" and os.environ.get("PYTHONUTF8") != "1":
        # Chinese file names would be garbled, and Python settles their encoding only as it starts.
        environment = {"PYTHONIOENCODING": "ascii", **os.environ, "PYTHONUTF8": "1"}
        os.execve(sys.executable, [sys.executable, *sys.orig_argv[1:]], environment)
    main(prog_name="pack")


if __name__ == "__main__":
    run()
