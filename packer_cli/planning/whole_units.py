"""Loads a container with whole sets and whole strict groups, and with no two groups that are kept apart.

The solvers know nothing of these rules. They are offered a lawful choice of cargo, and the largest offer
of which they load every piece is the load.
"""

from collections import Counter
from dataclasses import replace

from packer_cli.model.container import ContainerType
from packer_cli.planning.budgets import OFFER_SHARE, SCREENING_WORKS
from packer_cli.planning.job import Counts, Job
from packer_cli.planning.merit import priced_volumes
from packer_cli.planning.parcels import priority_of, shortlist, units_of
from packer_cli.planning.topping_up import top_up
from packer_cli.solvers.effort import Effort
from packer_cli.solvers.problem import Packing, Solver

_PRECISION, _FIRST_STEP = 0.01, 0.03  # of the search for the largest offer, as shares of the room
# A load under this share was stopped by the shape of some cargo, so other cargo may still go in.
_FULL, _MOST_ROUNDS = 0.8, 4
_TOP_UP_WINDOW = 1.2  # more on offer would only take a few pieces from each of many lines


def screened(job: Job, solver: Solver, effort: Effort) -> Job:
    """The job without the bundles that the solver cannot get into an empty container."""
    takes = dict(job.takes)
    for unit, _ in units_of(job, job.cargo):
        for kind in job.kinds if unit.total() > 1 else ():
            if takes[kind].issuperset(unit) and not alone(job, solver, kind, unit, effort).placements:
                takes[kind] = takes[kind].difference(unit)
    job = job.rest(job.cargo)
    job.takes = takes
    return job.rest(Counter({n: job.cargo[n] for n in job.admitted(job.kinds) if n in job.cargo}))


def alone(job: Job, solver: Solver, kind: ContainerType, unit: Counts, effort: Effort) -> Packing:
    """All of the unit, or nothing. The clock plays no part, so the answer is the same each time."""
    for work in SCREENING_WORKS:
        packing = solver(job.problem(kind, [unit]), replace(effort.quietly(), work=work, deadline=None))
        if packing.counts == unit:
            return packing
    return Packing()


def fill_whole(
    job: Job,
    solver: Solver,
    kind: ContainerType,
    cargo: Counts,
    effort: Effort,
    *,
    on_board: Counts | None = None,
    least: Packing | None = None,
) -> Packing:
    """`on_board` is what the solver builds round, and `least` a packing whose cargo has to be in the load."""
    on_board, best = on_board or Counter(), least or Packing()
    candidates = cargo - best.counts
    for _ in range(_MOST_ROUNDS):
        before = best.counts
        best, refused = _largest_offer(job, solver, kind, candidates, effort, on_board, best)
        candidates -= best.counts - before
        units = (unit for unit, _ in units_of(job, candidates) if refused.keys() & unit.keys())
        for number in [number for unit in units for number in unit]:
            del candidates[number]
        if not refused or not candidates or job.volume(on_board + best.counts) > _FULL * job.room(kind):
            break
    if not best.placements and not on_board:
        units = (unit for unit, _ in units_of(job, cargo) if job.takes[kind].issuperset(unit))
        ranked = sorted(units, key=lambda unit: priority_of(job, unit))
        packings = (alone(job, solver, kind, unit, effort) for unit in ranked)
        best = next((packing for packing in packings if packing.placements), best)
    loose = Counter({n: count for n, count in (cargo - best.counts).items() if n not in job.bundles})
    extra = shortlist(job, kind, loose, _TOP_UP_WINDOW, on_board + best.counts)
    fuller = top_up(job, solver, kind, best, extra, effort.part(OFFER_SHARE).quietly())
    return max(best, fuller, key=lambda packing: priced_volumes(job, packing.counts, cargo))


def _largest_offer(
    job: Job,
    solver: Solver,
    kind: ContainerType,
    cargo: Counts,
    effort: Effort,
    on_board: Counts,
    best: Packing,
) -> tuple[Packing, Counts]:
    """Steps down from a full container ever faster, then bisects. Also returns what was last left out."""
    held, room, refused = best.counts, job.room(kind), Counter[int]()
    tried = {frozenset(held.items()): best}
    low, high, step, share = job.volume(on_board + held) / room, 1.0, _FIRST_STEP, 1.0
    while True:
        offer = held + shortlist(job, kind, cargo, share, on_board + held)
        if (key := frozenset(offer.items())) not in tried:
            tried[key] = solver(job.problem(kind, [offer]), effort.part(OFFER_SHARE).quietly())
        if tried[key].counts == offer:
            best, low = max(best, tried[key], key=lambda packing: job.volumes(packing.counts)), share
        else:
            high, refused = min(share, job.volume(on_board + offer) / room), offer - tried[key].counts
        if high - low < _PRECISION:
            return best, refused
        share, step = max(high - step, (low + high) / 2), 2 * step
