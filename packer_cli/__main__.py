"""The `pack` program, and `python -m packer_cli`."""

import glob
import os
import sys

from packer_cli.cli import main


def run() -> None:
    if sys.getfilesystemencoding() == "ascii" and os.environ.get("PYTHONUTF8") != "1":
        # Chinese file names would be garbled, and Python settles their encoding only as it starts.
        environment = {"PYTHONIOENCODING": "ascii", **os.environ, "PYTHONUTF8": "1"}
        os.execve(sys.executable, [sys.executable, *sys.orig_argv[1:]], environment)
    main(expanded(sys.argv[1:]) if sys.platform == "win32" else None, prog_name="pack")


def expanded(arguments: list[str]) -> list[str]:
    """Do a shell's work, which Windows leaves to the program.

    Click would, but it takes `PL[1].csv` for a pattern and reads `PL1.csv`. Here a name that exists is left
    alone, and only `*` and `?`, which no Windows name holds, are wildcards.
    """
    paths = []
    for argument in arguments:
        if os.path.lexists(argument):
            paths.append(argument)
            continue
        name = os.path.expandvars(os.path.expanduser(argument))  # noqa: PTH111 (it need not be a path)
        has_wildcard = "*" in name or "?" in name
        matches = glob.glob(name.replace("[", "[[]"), recursive=True) if has_wildcard else []  # noqa: PTH207
        paths += sorted(matches) or [name]
    return paths


if __name__ == "__main__":
    run()
