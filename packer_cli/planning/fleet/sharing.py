"""Shares cargo out by volume and weight, has the solver load each share, and gives less where that fails."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from packer_cli.model.container import ContainerType
from packer_cli.planning.fleet.allocation import Allocation, everything_shared, whole_parcels_first
from packer_cli.planning.fleet.demands import Demands, Ints
from packer_cli.planning.fleet.exact_split import exact_split
from packer_cli.planning.fleet.mixes import Mix
from packer_cli.planning.job import Counts
from packer_cli.planning.shipment import FULL, Stowage
from packer_cli.planning.workbench import Workbench
from packer_cli.solvers.effort import Effort

_MOST_STARTS, _MOST_ROUNDS = 3, 20
_FEW_UNITS = 10
_WORK_OF_AN_ALLOCATION = 0.02
_PROOF_WORKS = (0.003, 0.08)  # the tries at getting all of a given cargo into a container
_HOPELESS = 0.08  # of a container: more work will not find room for so much


def shared_out(
    bench: Workbench, cargo: Counts, mix: Mix, known: Sequence[Counts] = (), starts: int = _MOST_STARTS
) -> Iterator[list[Stowage] | None]:
    """For each round, loads that hold all the cargo, or None.

    `known` is a split of the cargo that is known to load, if there is one.
    """
    proofs: dict[object, Stowage] = {}
    for _ in range(starts):
        effort = replace(bench.effort.until(0.5), seed=int(bench.random.integers(2**31)))
        allocation = _first_allocation(Demands(bench.job, cargo, mix, known), known, effort)
        bench.charge(_WORK_OF_AN_ALLOCATION)
        if not allocation:
            yield None
            return
        for _ in range(_MOST_ROUNDS):
            shares, loads = allocation.contents(), []
            for index, (kind, share) in enumerate(zip(mix, shares, strict=True)):
                if (key := (kind, frozenset(share.items()))) not in proofs:
                    proofs[key] = _proof(bench, kind, share, bench.effort.until(1 / (len(mix) - index + 1)))
                loads.append(proofs[key])
            taken = [stowage.counts for stowage in loads]
            yield loads if taken == shares else None
            if taken == shares and bench.job.crew:  # it may yet be done with nothing that could topple
                taken = [
                    stowage.steady_part().counts if stowage.fill > FULL else stowage.counts
                    for stowage in loads
                ]
            if taken == shares:
                return
            for index in (index for index, share in enumerate(shares) if taken[index] != share):
                allocation.tighten(index, taken[index])
            allocation.improve(only_overloaded=True)
            bench.charge(_WORK_OF_AN_ALLOCATION)
            if not allocation.fits:
                break


def _proof(bench: Workbench, kind: ContainerType, cargo: Counts, effort: Effort) -> Stowage:
    """The best try at loading all of it."""
    stowage = bench.empty(kind)
    for work in _PROOF_WORKS if cargo and not bench.effort.expired else ():
        stowage = bench.refill(bench.empty(kind), [cargo], effort.quick(work))
        if not 0 < bench.job.volume(cargo - stowage.counts) < _HOPELESS * bench.job.room(kind):
            break
    return stowage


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
