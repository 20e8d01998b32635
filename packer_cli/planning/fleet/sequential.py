"""Filling one container after another."""

import math
from dataclasses import replace

from packer_cli.model.container import ContainerType
from packer_cli.planning.budgets import QUICK_WORK, TYPE_CHOICE_SHARE
from packer_cli.planning.fleet.mixes import in_stock, roomiest_mix
from packer_cli.planning.fleet.packer import Packer, first_worths, heavy_with_light, repeats
from packer_cli.planning.job import Counts, Fleet, Job, Packed, Worths, loaded
from packer_cli.planning.selection import fill_container
from packer_cli.solvers.effort import Effort
from packer_cli.solvers.problem import Solver

_USUAL_FILL = 0.9  # for guessing how many containers are to come


def first_fleet(packer: Packer, share: float, most_work: float) -> Fleet:
    """Takes the type that gives most for its cost each time, however many containers that makes.

    It spends that share of the effort at most, and `most_work` on one container.
    """
    job, worths, effort = packer.job, first_worths(packer.job), packer.effort.part(share)
    each = min(most_work, effort.work / _fills_to_come(job, job.cargo))
    left, fleet = job.cargo.copy(), Fleet()
    while stock := _useful_stock(job, fleet, left):
        options = []
        for kind in stock:
            quick = replace(effort.part(1 / _fills_to_come(job, left)), work=each).quietly()
            options.append(packer.fill(kind, heavy_with_light(job, kind, left), worths, quick))
        if not (options := [packed for packed in options if packed.packing.placements]):
            break
        last = [packed for packed in options if packed.packing.counts == left]
        packed = max(last or options, key=lambda packed: _value(job, packed, worths) / job.costs[packed.kind])
        copies = [packed] * min(repeats(packed, left), stock[packed.kind])
        fleet += copies
        left -= loaded(copies)
    return fleet


def load_most(job: Job, solver: Solver, effort: Effort, *, few_lines: bool) -> Fleet:
    """As much of the most important cargo as the containers allowed can take."""
    slots, left, fleet = len(roomiest_mix(job)), job.cargo.copy(), Fleet()
    while len(fleet) < slots and (stock := _useful_stock(job, fleet, left)):
        to_come = min(slots - len(fleet), _containers_for(job, left))
        each = effort.part(1 / to_come)
        kind = _fullest_kind(
            job, solver, list(stock), left, each.part(TYPE_CHOICE_SHARE / len(stock)).quick(QUICK_WORK)
        )
        each = each.slice_of(len(fleet), to_come)
        packed = Packed(kind, fill_container(job, solver, kind, left, each, few_lines=few_lines))
        if not packed.packing.placements:
            break
        # Among several priorities, a copy could take room from pieces that are more important.
        count = 1 if any(job.priorities) else min(repeats(packed, left), stock[kind], slots - len(fleet))
        fleet += [packed] * count
        left -= loaded([packed] * count)
        effort = replace(effort, work=effort.work * max(1 - count / to_come, QUICK_WORK))
    return fleet


def _fullest_kind(
    job: Job, solver: Solver, kinds: list[ContainerType], left: Counts, effort: Effort
) -> ContainerType:
    if len(kinds) == 1:
        return kinds[0]
    volumes = {kind: job.volumes(fill_container(job, solver, kind, left, effort).counts) for kind in kinds}
    return max(kinds, key=lambda kind: (volumes[kind], -job.costs[kind]))


def _useful_stock(job: Job, fleet: Fleet, left: Counts) -> dict[ContainerType, int]:
    return {
        kind: count for kind, count in in_stock(job, fleet).items() if not job.takes[kind].isdisjoint(left)
    }


def _containers_for(job: Job, cargo: Counts) -> int:
    return math.ceil(min(job.fullness(cargo, [kind]) for kind in job.kinds) / _USUAL_FILL)


def _fills_to_come(job: Job, cargo: Counts) -> int:
    return _containers_for(job, cargo) * len(job.kinds)


def _value(job: Job, packed: Packed, worths: Worths) -> float:
    """The share of the whole shipment that a load takes, by what the shipment is shortest of."""
    counts, kind = packed.packing.counts, packed.kind
    if job.weight(job.cargo) / (kind.payload or math.inf) > job.volume(job.cargo) / job.room(kind):
        return job.weight(counts) / job.weight(job.cargo)
    worth = sum(worths[number] * job.line(number).size.volume * count for number, count in counts.items())
    return worth / job.volume(job.cargo)
