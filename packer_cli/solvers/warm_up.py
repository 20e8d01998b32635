"""Loads every kernel before any clock starts, compiling them once for all processes."""

import contextlib
import pickle
import shutil
from collections.abc import Callable, Iterator
from typing import Any

from filelock import FileLock, Timeout
from numba.core import event

from packer_cli.model.cargo import CargoLine
from packer_cli.model.units import Size
from packer_cli.solvers.cache import cache_folder
from packer_cli.solvers.points.heuristic import solve_heuristic
from packer_cli.solvers.problem import Effort, Lot, Problem
from packer_cli.solvers.workers import Workers

_READY = "ready"  # a file that marks a cache folder as complete
_LONGEST_WAIT = 300  # seconds, for another process to finish compiling
_loaded = False


def load_kernels(on_compile: Callable[[], None] | None) -> None:
    global _loaded
    if _loaded:
        return
    announce = _Announcer(on_compile)
    with event.install_listener("numba:compile", announce), _turn_to_compile(announce):
        try:
            _run_every_kernel()
        except (EOFError, OSError, pickle.UnpicklingError):  # a damaged cache, or a full disk
            _stop_caching()
            _run_every_kernel()
    _loaded = True


class _Announcer(event.Listener):  # type: ignore[misc]
    def __init__(self, tell: Callable[[], None] | None) -> None:
        self._tell = tell

    def on_start(self, _: Any = None) -> None:
        tell, self._tell = self._tell, None
        if tell:
            tell()

    def on_end(self, _: Any) -> None:
        pass


@contextlib.contextmanager
def _turn_to_compile(announce: _Announcer) -> Iterator[None]:
    yield


def _run_every_kernel() -> None:
    problem = Problem(Size(3, 3, 3), (Lot(CargoLine(1, "", 4, Size(2, 1, 3)), 4),))
    with Workers(1) as workers:
        solve_heuristic(problem, Effort(workers))


def _stop_caching() -> None:
    pass
