"""Threads that share numbered tasks inside kernels that release the GIL."""

import os
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np
from numpy.typing import NDArray

# What the threads of one job share: the next task's number, and whether to stop.
Board = NDArray[np.int64]
NEXT_TASK, HALT = 0, 8  # a cache line apart, as HALT is read far more often than NEXT_TASK is written

_POLL_SECONDS = 0.1  # Windows delivers Ctrl-C only between waits


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def new_board() -> Board:
    return np.zeros(2 * HALT, np.int64)


class Workers:
    """Each task writes to its own slot, so results never depend on the number of threads."""

    def __init__(self, threads: int) -> None:
        self.threads = threads
        self._pool = ThreadPoolExecutor(threads)

    def __enter__(self) -> "Workers":
        return self

    def __exit__(self, *_: object) -> None:
        self._pool.shutdown()

    def run(self, job: Callable[[int, Board], None], tasks: int, deadline: float | None) -> None:
        """Call job(thread, board) on each thread. Tasks not done by the deadline stay undone."""
        board = new_board()
        try:
            running = [self._pool.submit(job, thread, board) for thread in range(min(self.threads, tasks))]
            while wait(running, _seconds_to_wait(deadline)).not_done:
                if deadline is not None and time.monotonic() >= deadline:
                    break
        finally:
            board[HALT] = 1
        for future in running:
            future.result()


def _seconds_to_wait(deadline: float | None) -> float:
    if deadline is None:
        return _POLL_SECONDS
    return min(_POLL_SECONDS, max(deadline - time.monotonic(), 0.0))
