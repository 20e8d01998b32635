"""Measures a fleet by the objective."""

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np

from packer_cli.model.container import ContainerType
from packer_cli.model.units import CUBIC_METRE, MICRONS
from packer_cli.planning.job import Counts, Fleet, Job, loaded
from packer_cli.planning.parcels import total
from packer_cli.solvers.objective import GROUP_PRICE, Merit, is_worth_groupage, short_line_price, unevenness
from packer_cli.solvers.records import Array

_KG_PER_CUBIC_METRE = 400  # stands in for the payload of a type that has none; about a high cube's


def merit(job: Job, fleet: Fleet) -> Merit:
    contents = [job.without_fillers(packed.packing.counts) for packed in fleet]
    spills = group_spills(job, contents)
    line_splits = sum(map(len, contents)) - len(set().union(*contents))
    uneven = _unevenness(job, [packed.kind for packed in fleet], contents)
    return Merit(
        volumes=priced_volumes(job, job.without_fillers(loaded(fleet)), job.cargo, spills),
        saving=-round(job.cost(fleet), 9),
        spared=-len(fleet),
        whole_groups=-spills,
        fillers=job.volume(loaded(fleet)) - sum(map(job.volume, contents)),
        tidiness=-round(line_splits + uneven, 2),
    )


def priced_volumes(job: Job, taken: Counts, offered: Counts, spills: int = 0) -> list[float]:
    """By priority: the volume taken, less the price of each line and group that is left short."""
    volumes = list(map(float, job.volumes(taken)))
    if not (left := offered - taken):
        return volumes
    room = max(map(job.room, job.kinds or job.takes))  # only a kept container may take the cargo
    begun, ranks = {job.line(number).group for number in taken} - {""}, dict[str, int]()
    for number in left:
        rank, group = job.priorities[number - 1], job.line(number).group
        volumes[rank] -= room * short_line_price(len(offered))
        if group in begun:
            ranks[group] = max(rank, ranks.get(group, 0))
    for rank in [*ranks.values(), *[max(job.priorities[number - 1] for number in offered)] * spills]:
        volumes[rank] -= room * GROUP_PRICE
    return volumes


def group_spills(job: Job, contents: Sequence[Counts]) -> int:
    """How many containers the groups take, beyond one each."""
    places = Counter(group for cargo in contents for group in {job.line(number).group for number in cargo})
    return sum(count - 1 for group, count in places.items() if group)


class Evenness:
    """Prices how far a container's load is from its fair share of a shipment."""

    def __init__(self, job: Job, kinds: Sequence[ContainerType], cargo: Counts) -> None:
        self.capacities = np.array([(job.room(kind), _nominal_payload(kind)) for kind in kinds], float)
        self._mean = np.array([job.volume(cargo), job.weight(cargo)], float) / self.capacities.sum(axis=0)
        self._counts = np.array([1.0, job.settings.balance])
        floors = [(kind.floor_load or math.inf) * kind.size.x / MICRONS["m"] for kind in kinds]
        self._floors = np.array(floors) if job.settings.crew_rules else np.full(len(kinds), math.inf)

    def price(self, loads: Array, containers: Array | int) -> Array:
        """The last axis of `loads` starts with volume and weight."""
        above_the_mean = (loads[..., :2] / self.capacities[containers] - self._mean) * self._counts
        return unevenness(above_the_mean, np.maximum(loads[..., 1] / self._floors[containers] - 1, 0))


def _nominal_payload(kind: ContainerType) -> float:
    return kind.payload or _KG_PER_CUBIC_METRE * kind.size.volume / CUBIC_METRE


def _unevenness(job: Job, kinds: Sequence[ContainerType], contents: Sequence[Counts]) -> float:
    if len(kinds) < 2 or not job.settings.balance:
        return 0.0
    loads = np.array([(job.volume(cargo), job.weight(cargo)) for cargo in contents], float)
    evenness = Evenness(job, kinds, total(contents))
    if is_worth_groupage(loads / evenness.capacities):
        return 0.0
    return float(evenness.price(loads, np.arange(len(kinds))).sum())
