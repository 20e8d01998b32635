"""Loads every kernel before any clock starts, compiling them once for all processes."""

import contextlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from numba.core import event

from packer_cli.model.cargo import CargoLine
from packer_cli.model.units import Size
from packer_cli.solvers.blocks.solver import solve_blocks
from packer_cli.solvers.cache import cache_folder
from packer_cli.solvers.effort import Effort
from packer_cli.solvers.points.solver import solve_heuristic
from packer_cli.solvers.problem import Lot, Problem
from packer_cli.solvers.workers import Workers

_LONGEST_WAIT = 300  # seconds, for another process to finish compiling
_loaded = False


def load_kernels(on_compile: Callable[[], None] | None) -> None:
    global _loaded
    if _loaded:
        return
    announcer, folder = _Announcer(on_compile), cache_folder()
    is_cold = folder is not None and not (folder / "ready").exists()
    if is_cold:  # said before waiting for another process, too
        announcer.on_start()
    with event.install_listener("numba:compile", announcer), _turn_to_compile(folder if is_cold else None):
        problem = Problem(Size(3, 3, 3), (Lot(CargoLine(1, "", 1, Size(2, 1, 3)), 1),))
        with Workers(1) as workers:
            solve_heuristic(problem, Effort(workers))
            solve_blocks(problem, Effort(workers, work=1e-6))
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
def _turn_to_compile(folder: Path | None) -> Iterator[None]:
    """A process that cannot have the lock compiles without it: that only wastes time."""
    with contextlib.ExitStack() as held:
        if folder:
            from filelock import FileLock

            with contextlib.suppress(OSError, NotImplementedError):
                held.enter_context(FileLock(folder / "lock", timeout=_LONGEST_WAIT))
        yield
        if folder:
            with contextlib.suppress(OSError):
                (folder / "ready").touch()
