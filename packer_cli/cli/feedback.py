"""What a run gives back besides its output: exit codes, and problems and progress on standard error."""

import sys
import threading
from enum import IntEnum
from typing import Any, Self

from packer_cli.reports.console import echo, plain

COMPILING = "Compiling the solvers for this computer. This happens once, and takes up to a minute."


class Exit(IntEnum):
    OK = 0
    FAILED = 1
    USAGE = 2
    CARGO_LEFT = 3
    BUSY = 75  # EX_TEMPFAIL: try again later


def complain(problem: str) -> None:
    echo(f"Error: {problem}", err=True)


def tell_cargo_left(manifest: object, pieces: int) -> None:
    left = "1 piece is" if pieces == 1 else f"{pieces} pieces are"
    echo(f"{plain(manifest)}: {left} left over (--require-all).", err=True)


class Feedback:
    """Shows that work is going on, unless it is to be quiet. Only a terminal gets a bar."""

    def __init__(self, quiet: bool) -> None:
        self._has_to_announce = not quiet
        self._has_bar = not quiet and sys.stderr is not None and sys.stderr.isatty()
        self._bar: Any = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._has_bar = False
        self.clear()

    def compiling(self) -> None:
        if self._has_to_announce:
            self._has_to_announce = False
            self.clear()
            echo(COMPILING, err=True)

    def solver(self, name: str, share: float) -> None:
        self._show(name, share, 1, "{desc:<9} {percentage:3.0f}%|{bar}| {elapsed}")

    def manifests(self, done: int, total: int) -> None:
        self._show("Planning", done, total, "{desc} {n}/{total} |{bar}| {elapsed}<{remaining}")
        if self._bar is not None:
            self._bar.refresh()  # tqdm skips a quick step, and the next may be minutes away

    def clear(self) -> None:
        """Make room for a line of text. The next step draws the bar again."""
        if self._bar is not None:
            self._bar.clear()
            if not self._has_bar:
                self._bar.close()

    def _show(self, name: str, done: float, total: int, layout: str) -> None:
        if not self._has_bar:
            return
        if self._bar is None:
            from tqdm import tqdm

            tqdm.set_lock(threading.RLock())  # its own may start a helper process
            self._bar = tqdm(desc=name, total=total, bar_format=layout, leave=False, miniters=0)
        self._bar.set_description_str(name, refresh=False)
        self._bar.update(min(done, total) - self._bar.n)
