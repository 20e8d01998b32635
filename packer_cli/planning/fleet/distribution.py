"""Shares cargo out by volume and weight, has the solver load each share, and gives less where that fails."""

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
_MOST_MIXES, _FEW_UNITS = 3, 10
_WORK_OF_AN_ALLOCATION = 0.02


def distribute_cheaper(packer: Packer, best: Fleet | None, until: float) -> Fleet | None:
    """The cheapest fleet found, where weight or whole units decide it more than shapes do."""
    job, tried = packer.job, set[Mix]()
    while packer.share_spent < until:
        mixes = cheaper_mixes(job, best) if best else [roomiest_mix(job)]
        mixes = [mix for mix in mixes if is_restricted(job, job.cargo) or _is_weight_bound(job, mix)]
        # Where weight decides, adding up soon shows whether the cheapest mix of all will do.
        heavy = [mix for mix in mixes if _is_weight_bound(job, mix)]
        cheapest = sorted(heavy, key=lambda mix: sum(job.costs[kind] for kind in mix))[:1]
        if not (mix := next((mix for mix in cheapest + mixes[:_MOST_MIXES] if mix not in tried), None)):
            break
        tried.add(mix)
        if loaded(fleet := distribute(packer, job.cargo, mix, until)) == job.cargo:
            best = fleet
    return best


def _is_weight_bound(job: Job, mix: Mix) -> bool:
    return job.fullness(job.cargo, mix) > job.volume(job.cargo) / sum(map(job.room, mix))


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
        is_stranger = wanted.isdisjoint(job.line(n).group or n for n in held)
        return is_stranger, job.fullness(held, [fleet[index].kind])

    for index in sorted(range(len(fleet)), key=rank):
        if left and packer.share_spent < 1 and len(separated(job, left + fleet[index].packing.counts)) <= 1:
            fleet[index] = packer.top_up(fleet[index], left)
            left = cargo - loaded(fleet)
    return fleet


def _first_allocation(demands: Demands, known: Sequence[Counts], effort: Effort) -> Allocation | None:
    """One that keeps the limits, if any is found."""
    if not demands.allowed.any(axis=1).all():
        return None

    def improved(start: Ints) -> Allocation:
        allocation = Allocation(demands, start, effort)
        allocation.improve()
        return allocation

    found = [improved(whole_parcels_first(demands))]
    # Dense and light lines that both fill containers are even only if each container has some of both.
    if not found[0].fits or len(demands.units) <= _FEW_UNITS:
        found.append(improved(everything_shared(demands)))
    if known and not any(allocation.fits for allocation in found):
        found.append(improved(demands.amounts(known)))
    if (
        not any(allocation.fits for allocation in found)
        and (exact := exact_split(demands, effort)) is not None
    ):
        found.append(improved(exact))
    return min((each for each in found if each.fits), key=lambda each: each.cost, default=None)
