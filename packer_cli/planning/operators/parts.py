"""Operators that release a part of a load, and build it again round the rest."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from packer_cli.model.balance import LOW_STACK
from packer_cli.model.units import CM
from packer_cli.planning.operators.relaying import (
    for_loads,
    laid,
    may_leave_some,
    next_to_try,
    one_try,
    spare_cargo,
)
from packer_cli.planning.parcels import is_restricted
from packer_cli.planning.shipment import FULL, Shipment, Stowage
from packer_cli.planning.workbench import Bounds, Workbench
from packer_cli.solvers.grids import grids_of

_WALLS = 100 * CM, 400 * CM  # the least and the most length that is released
_HEADROOMS = 0, 0, 10 * CM, 25 * CM, 100 * CM  # over the top of some stack, for what is built again
_WORTHS = 0.1, 0.4  # of cargo that is traded, the least and the most: the flaws are to count for more


def _can_be_built_on(stowage: Stowage) -> bool:
    return not stowage.job.is_paper


@for_loads(_can_be_built_on)
def rebuild_walls(bench: Workbench, old: Stowage) -> Stowage | None:
    """A stretch of the length, or all from there to the door; most often where something would topple."""
    random = bench.random
    start = random.choice(sorted({piece.x for piece in old.pieces}))
    if old.flaws.toppling and random.random() < 0.7:
        start = old.pieces[random.choice(sorted(old.falling))].x - random.integers(_WALLS[1])
    end = start + random.integers(*_WALLS) if random.random() < 0.6 else old.kind.size.x
    return _rebuilt(bench, old, (index for index, piece in enumerate(old.pieces) if start <= piece.x < end))


@for_loads(_can_be_built_on)
def rebuild_top(bench: Workbench, old: Stowage) -> Stowage | None:
    """The pieces that reach above some level."""
    tops = np.array([piece.z + piece.dz for piece in old.pieces])
    level = np.quantile(tops, bench.random.uniform(0.6, 1))
    return _rebuilt(bench, old, np.flatnonzero(tops >= level).tolist())


@for_loads(lambda stowage: _can_be_built_on(stowage) and len(stowage.counts) > 2)
def rebuild_lines(bench: Workbench, old: Stowage) -> Stowage | None:
    """All of one or two lines."""
    lines = bench.random.choice(sorted(old.counts), 2).tolist()
    return _rebuilt(bench, old, (index for index, piece in enumerate(old.pieces) if piece.line in lines))


def _rebuilt(bench: Workbench, old: Stowage, released: Iterable[int]) -> Stowage | None:
    """About as high as one of the higher stacks was."""
    if (base := old.without(released)) is old:
        return None
    tops = sorted(grid.outline.z + grid.outline.dz for grid in grids_of(old.pieces))
    ceiling = bench.random.choice(tops[len(tops) // 3 :]) + bench.random.choice(_HEADROOMS)
    return laid(bench, old, base, [old.counts - base.counts], Bounds(int(ceiling)))


def step_down(bench: Workbench) -> Iterator[Shipment | None]:
    """What would topple goes lower or into another container. Where cargo may be left, it may be too."""
    while old := next_to_try(bench, lambda stowage: _can_be_built_on(stowage) and stowage.flaws.toppling):
        shipment, steady = bench.best, old.steady_part()
        falling = old.counts - steady.counts
        ceiling = int(bench.random.uniform(min(LOW_STACK, old.kind.size.z), old.kind.size.z))
        lower = bench.refill(
            steady, [falling, spare_cargo(bench, old)], one_try(bench, old), bounds=Bounds(ceiling)
        )
        for new in (lower, lower.steady_part(), steady):
            may_do = new.pieces and (new.counts >= old.counts or may_leave_some(bench, old))
            yield shipment.replacing(old, old.with_pieces(new.pieces)) if may_do else None
        if bench.best is shipment and (other := _partner(bench, old)):
            fuller = bench.refill(other, [falling], one_try(bench, old))
            yield _exchanged(shipment, [old, other], [steady, fuller])


def trade_cargo(bench: Workbench) -> Iterator[Shipment | None]:
    """A full load that is unsafe is filled afresh with its flaws first, and another takes what it leaves."""
    while old := next_to_try(
        bench, lambda stowage: stowage.fill > FULL and stowage.is_unsafe and not stowage.kept
    ):
        if not (other := _partner(bench, old)):
            return
        cargo, effort = old.counts + other.counts, one_try(bench, old)
        offered = cargo if bench.random.random() < 0.5 else old.counts
        worths = dict.fromkeys(cargo, bench.random.uniform(*_WORTHS))
        first = bench.refill(old.emptied, [offered], replace(effort, work=2 * effort.work), worths=worths)
        second = bench.refill(other.emptied, [cargo - first.counts], effort)
        yield _exchanged(bench.best, [old, other], [first, second])


def _partner(bench: Workbench, old: Stowage) -> Stowage | None:
    """The emptiest other container; at times, of those that have some of the same lines."""
    job, others = bench.job, bench.best.exchanging([old], []).free
    if is_restricted(job, bench.best.counts) or job.has_fillers:
        return None
    alike = [stowage for stowage in others if stowage.counts.keys() & old.counts.keys()]
    return min(alike if alike and bench.random.random() < 0.6 else others, key=lambda s: s.fill, default=None)


def _exchanged(shipment: Shipment, old: list[Stowage], new: list[Stowage]) -> Shipment | None:
    candidate = shipment.exchanging(old, new)
    return candidate if candidate.counts == shipment.counts else None
