"""What a solver is given and what it returns: one container in, placements out."""

import time
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Protocol

from packer_cli.model.cargo import CargoLine
from packer_cli.model.plan import Generation, Placement
from packer_cli.model.units import Size
from packer_cli.solvers.workers import Workers

_SECONDS_OF_DEFAULT_WORK = 3.0


@dataclass(frozen=True)
class Lot:
    """Pieces of one line, offered to a solver."""

    line: CargoLine
    quantity: int
    worth: float = 1.0  # of a unit of its volume
    tier: int = 0  # no amount of a later tier makes up for a piece of an earlier one
    turn: int = 0  # see model.cargo.loading_turns
    stage: int = 0  # a load is built stage by stage; the lots of a stage share one turn
    ceiling: int | None = None  # no piece of the lot reaches higher


@dataclass(frozen=True)
class Problem:
    room: Size
    lots: tuple[Lot, ...]
    payload: float | None = None
    support: float = 1.0
    balance_in: Size | None = None  # the container whose middle the centre of gravity should be near


@dataclass(frozen=True)
class Packing:
    """Placements that hold every rule, in no particular order; a valid loading order exists."""

    placements: tuple[Placement, ...] = ()
    score: float = 0.0  # compares packings of one problem
    evolution: tuple[Generation, ...] = ()

    @cached_property
    def counts(self) -> Counter[int]:
        """Pieces by line number."""
        return Counter(piece.line for piece in self.placements)


def _ignore_progress(share_done: float) -> None:
    pass


@dataclass(frozen=True)
class Effort:
    """How long to search: until the work is done or the deadline passes, whichever is first."""

    workers: Workers
    seed: int = 1
    work: float = 1.0  # in multiples of the solver's default; infinite when the clock alone decides
    deadline: float | None = None  # on time.monotonic
    progress: Callable[[float], None] = _ignore_progress

    @property
    def expired(self) -> bool:
        return self.deadline is not None and time.monotonic() >= self.deadline

    @property
    def scale(self) -> float:
        """Roughly how much work there is time for."""
        if self.deadline is None:
            return self.work
        return min(self.work, max(self.deadline - time.monotonic(), 0.0) / _SECONDS_OF_DEFAULT_WORK)

    def until(self, share: float) -> "Effort":
        """The same work, in that share of the time that is left."""
        now = time.monotonic()
        return replace(self, deadline=self.deadline and now + (self.deadline - now) * share)

    def part(self, share: float) -> "Effort":
        """That share of the work, and of the time that is left."""
        return replace(self.until(share), work=self.work * share)

    def slice_of(self, done: int, to_come: int) -> "Effort":
        """Reports its progress as that of one step among several."""
        return replace(self, progress=lambda share: self.progress((done + share) / (done + to_come)))

    def quietly(self) -> "Effort":
        return replace(self, progress=_ignore_progress)

    def quick(self, work: float) -> "Effort":
        """A small fixed amount of work that reports no progress."""
        return replace(self.quietly(), work=min(work, self.work))

    def share_done(self, work_done: float, started: float) -> float:
        share = work_done / self.work
        if self.deadline is not None:
            share = max(share, (time.monotonic() - started) / max(self.deadline - started, 1e-9))
        return min(share, 1.0)


class Solver(Protocol):
    def __call__(self, problem: Problem, effort: Effort) -> Packing: ...
