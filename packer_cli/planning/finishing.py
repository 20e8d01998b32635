"""From what a solver packed to a load: laid out well, balanced, and in loading order."""

from collections.abc import Iterable
from itertools import chain

from packer_cli.model.balance import BALANCE_BAND, off_centre
from packer_cli.model.plan import Load
from packer_cli.planning.balancing import rebalanced
from packer_cli.planning.job import Filled, Job
from packer_cli.planning.layouts import Layout, Layouts
from packer_cli.planning.ordering import NoLoadingOrderError, loading_order
from packer_cli.solvers.problem import Effort, Solver

_PART_LOAD = 0.9  # of the room; a fuller load is not laid out again


def finish(job: Job, filled: Filled, solver: Solver | None, effort: Effort) -> Load:
    """The pieces stay the same. Only with a solver is a part load laid out again."""
    layouts: Iterable[Layout] = [filled.packing.placements]
    if solver and job.volume(filled.packing.counts) < _PART_LOAD * job.room(filled.kind):
        others = Layouts(job, solver, filled, effort)
        layouts = chain(others.spread_low() if job.settings.balance else others.to_the_front(), layouts)
    if not job.settings.balance:
        return Load(filled.kind, loading_order(next(iter(layouts)), job.turns))
    tried: list[tuple[float, Layout]] = []
    for layout in layouts:
        moved = rebalanced(job, filled.kind, layout, mirror=True)
        tried.append((imbalance(job, Load(filled.kind, tuple(moved))), layout))
        if not tried[-1][0]:
            break
    # Rounded, so that a worse layout is not taken for a trifle.
    _, layout = min(tried, key=lambda attempt: (attempt[0] > 0, round(attempt[0], 2)))
    try:
        return Load(filled.kind, loading_order(rebalanced(job, filled.kind, layout, mirror=True), job.turns))
    except NoLoadingOrderError:  # a wall that is turned round can lock itself
        return Load(filled.kind, loading_order(rebalanced(job, filled.kind, layout, mirror=False), job.turns))


def imbalance(job: Job, load: Load) -> float:
    """How far the centre of gravity is outside the band, along and across together."""
    return sum(max(abs(share) - BALANCE_BAND, 0.0) for share in off_centre(load, job.lines))
