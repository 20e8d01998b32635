"""How long a search may take, and what it runs on."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

from packer_cli.solvers.workers import Workers

_SECONDS_OF_DEFAULT_WORK = 3.0


@dataclass(frozen=True, kw_only=True)
class Budget:
    """A search ends when the work is done or the deadline passes, whichever is first."""

    work: float = 1.0  # in multiples of the solver's default; infinite when the clock alone decides
    deadline: float | None = None  # on time.monotonic

    @property
    def expired(self) -> bool:
        return self.deadline is not None and time.monotonic() >= self.deadline

    @property
    def scale(self) -> float:
        """Roughly how much work there is time for."""
        if self.deadline is None:
            return self.work
        return min(self.work, max(self.deadline - time.monotonic(), 0.0) / _SECONDS_OF_DEFAULT_WORK)

    def until(self, share: float) -> Self:
        """The same work, in that share of the time that is left."""
        now = time.monotonic()
        return replace(self, deadline=self.deadline and now + (self.deadline - now) * share)

    def part(self, share: float) -> Self:
        """That share of the work, and of the time that is left."""
        return replace(self.until(share), work=self.work * share)

    def share_done(self, work_done: float, started: float) -> float:
        # Endless work may have been spent too, and a share that is no number would never reach its end.
        share = work_done / self.work if self.work < math.inf else 0.0
        if self.deadline is not None:
            share = max(share, (time.monotonic() - started) / max(self.deadline - started, 1e-9))
        return min(share, 1.0)


def _ignore_progress(share_done: float) -> None:
    pass


@dataclass(frozen=True)
class Effort(Budget):
    """A budget, with the threads and the seed to spend it on, and who is told how much is spent."""

    workers: Workers
    seed: int = 1
    progress: Callable[[float], None] = _ignore_progress

    def slice_of(self, done: int, to_come: int) -> Self:
        """Reports its progress as that of one step among several."""
        return replace(self, progress=lambda share: self.progress((done + share) / (done + to_come)))

    def quietly(self) -> Self:
        return replace(self, progress=_ignore_progress)

    def quick(self, work: float) -> Self:
        """A small fixed amount of work that reports no progress."""
        return replace(self.quietly(), work=min(work, self.work))
