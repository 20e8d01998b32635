"""Shares cargo out on paper, has the solver prove each container, and gives less to those that fail."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from packer_cli.planning.fleet.allocation import Allocation, everything_shared, whole_parcels_first
from packer_cli.planning.fleet.demands import Demands, Ints
from packer_cli.planning.fleet.exact_split import exact_split
from packer_cli.planning.fleet.mixes import Mix, cheaper_mixes, roomiest_mix
from packer_cli.planning.fleet.packer import Packer
from packer_cli.planning.job import Counts, Fleet, Job, loaded
from packer_cli.planning.parcels import is_restricted, separated
from packer_cli.solvers.effort import Effort

_MOST_STARTS, _MOST_ROUNDS = 3, 20
_MOST_TO_MOP_UP = 0.05  # of the cargo
_MIXES_IN_A_ROUND = 3
_WORK_OF_AN_ALLOCATION = 0.02


def distribute_cheaper(packer: Packer, best: Fleet | None, until: float) -> Fleet | None:
    """The cheapest fleet found, where weight or whole units decide it more than shapes do."""
    job = packer.job
    while mixes := cheaper_mixes(job, best)[:_MIXES_IN_A_ROUND] if best else [roomiest_mix(job)]:
        tried = (mix for mix in mixes if packer.share_spent < until and _is_settled_on_paper(job, mix))
        fleets = (distribute(packer, job.cargo, mix, until) for mix in tried)
        if not (found := next((fleet for fleet in fleets if loaded(fleet) == job.cargo), None)):
            break
        best = found
    return best


def _is_settled_on_paper(job: Job, mix: Mix) -> bool:
    is_weight_bound = job.fullness(job.cargo, mix) > job.volume(job.cargo) / sum(map(job.room, mix))
    return is_weight_bound or is_restricted(job, job.cargo)


def distribute(packer: Packer, cargo: Counts, mix: Mix, until: float, known: Sequence[Counts] = ()) -> Fleet:
    """The loads of the best round. They hold all the cargo, unless it failed.

    `known` is a split of the cargo that is known to load, if there is one.
    """

    def volume(fleet: Fleet) -> int:
        return packer.job.volume(loaded(fleet))

    best = Fleet()
    for start in range(_MOST_STARTS):
        effort = replace(packer.effort.until(0.5), seed=packer.effort.seed + start)
        allocation = _first_allocation(Demands(packer.job, cargo, mix, known), known, effort)
        packer.charge(_WORK_OF_AN_ALLOCATION)
        if not allocation:
            break
        fullest = max(_rounds(packer, allocation, mix, until), key=volume)
        best = max(best, _mopped_up(packer, fullest, cargo), key=volume)
        if loaded(best) == cargo or packer.share_spent >= until:
            break
    return best


def _rounds(packer: Packer, allocation: Allocation, mix: Mix, until: float) -> Iterator[Fleet]:
    for _ in range(_MOST_ROUNDS):
        proved, is_whole = Fleet(), True
        for index, (kind, contents) in enumerate(zip(mix, allocation.contents(), strict=True)):
            if contents and packer.share_spent < until:
                packed = packer.prove(kind, contents, 1 / (len(mix) - index + 1))
                if missing := contents - packed.packing.counts:
                    allocation.tighten(index, packed.packing.counts)
                    is_whole = False
                if packed.packing.placements and packer.job.bundles.keys().isdisjoint(missing):
                    proved.append(packed)
        yield proved
        if is_whole or packer.share_spent >= until:
            return
        allocation.improve(only_overloaded=True)
        packer.charge(_WORK_OF_AN_ALLOCATION)
        if not allocation.fits:
            return


def _mopped_up(packer: Packer, fleet: Fleet, cargo: Counts) -> Fleet:
    """A few pieces that found no room are offered to the others: first to those that have their parcel."""
    job, left, fleet = packer.job, cargo - loaded(fleet), list(fleet)
    if is_restricted(job, left) or job.volume(left) > _MOST_TO_MOP_UP * job.volume(cargo):
        return fleet
    wanted = {job.line(number).group or number for number in left}

    def rank(index: int) -> tuple[bool, float]:
        held = fleet[index].packing.counts
        return wanted.isdisjoint(job.line(n).group or n for n in held), job.fullness(
            held, [fleet[index].kind]
        )

    for index in sorted(range(len(fleet)), key=rank):
        if left and packer.share_spent < 1 and len(separated(job, left + fleet[index].packing.counts)) <= 1:
            fleet[index] = packer.top_up(fleet[index], left)
            left = cargo - loaded(fleet)
    return fleet


def _first_allocation(demands: Demands, known: Sequence[Counts], effort: Effort) -> Allocation | None:
    """One that keeps the limits, from the tidiest start that leads to one."""

    def starts() -> Iterator[Ints | None]:
        yield whole_parcels_first(demands)
        yield demands.amounts(known) if known else everything_shared(demands)
        yield exact_split(demands, effort)

    for start in starts() if demands.allowed.any(axis=1).all() else ():
        if start is not None:
            allocation = Allocation(demands, start, effort)
            allocation.improve()
            if allocation.fits:
                return allocation
    return None
