"""From what a solver packed to a load: laid out well, balanced, and in loading order."""

from collections.abc import Iterable
from itertools import chain

from packer_cli.model.balance import off_centre
from packer_cli.model.plan import Load
from packer_cli.planning.balancing import rebalanced
from packer_cli.planning.job import Job, Packed
from packer_cli.planning.layouts import Layout, Layouts
from packer_cli.planning.ordering import NoLoadingOrderError, loading_order
from packer_cli.solvers.effort import Effort
from packer_cli.solvers.objective import imbalance
from packer_cli.solvers.problem import Solver

_PART_LOAD = 0.9  # of the room; a fuller load is not laid out again


def finish(job: Job, packed: Packed, solver: Solver | None, effort: Effort) -> Load:
    """The pieces stay the same. Only with a solver is a part load laid out again."""
    if packed.kept:
        kept, added = packed.packing.placements[: packed.kept], packed.packing.placements[packed.kept :]
        return Load(packed.kind, kept + loading_order(added, job.drops), packed.kept)
    layouts: Iterable[Layout] = [packed.packing.placements]
    if solver and job.volume(packed.packing.counts) < _PART_LOAD * job.room(packed.kind):
        others = Layouts(job, solver, packed, effort)
        layouts = chain(others.spread_low() if job.settings.balance else others.to_the_front(), layouts)
    if not job.settings.balance:
        return Load(packed.kind, loading_order(next(iter(layouts)), job.drops))
    tried: list[tuple[float, Layout]] = []
    for layout in layouts:
        moved = rebalanced(job, packed.kind, layout, mirror=True)
        tried.append((imbalance(off_centre(Load(packed.kind, tuple(moved)), job.lines)), layout))
        if not tried[-1][0]:
            break
    # Rounded, so that a worse layout is not taken for a trifle.
    _, layout = min(tried, key=lambda attempt: (attempt[0] > 0, round(attempt[0], 2)))
    try:
        return Load(packed.kind, loading_order(rebalanced(job, packed.kind, layout, mirror=True), job.drops))
    except NoLoadingOrderError:  # a wall that is turned round can lock itself
        return Load(packed.kind, loading_order(rebalanced(job, packed.kind, layout, mirror=False), job.drops))
