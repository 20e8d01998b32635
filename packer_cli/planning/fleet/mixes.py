"""Which containers are worth trying. A mix lists container types, the roomiest first."""

import math
from collections import Counter
from itertools import combinations_with_replacement, islice, repeat
from typing import TypeAlias

from packer_cli.model.container import ContainerType
from packer_cli.planning.job import Fleet, Job

Mix: TypeAlias = tuple[ContainerType, ...]
COST_TOLERANCE = 1e-9
_MOST_REMOVED, _MOST_ADDED = 2, 3
_MOST_KINDS_FOR_WIDE_CHANGES = 10


def in_stock(job: Job, fleet: Fleet) -> dict[ContainerType, int]:
    """How many more of each type can be had, for those of which there are any."""
    used, plenty = Counter(filled.kind for filled in fleet), job.cargo.total()
    stock = {kind: (plenty if kind.available is None else kind.available) - used[kind] for kind in job.kinds}
    return {kind: count for kind, count in stock.items() if count > 0}


def roomiest_mix(job: Job) -> Mix:
    """The most room that the settings allow, in no more containers than there are pieces."""
    stock = in_stock(job, [])
    kinds = (each for kind in sorted(stock, key=job.room, reverse=True) for each in repeat(kind, stock[kind]))
    return tuple(islice(kinds, min(job.settings.max_containers or job.cargo.total(), job.cargo.total())))


def might_take_everything(job: Job) -> bool:
    """By volume and by weight alone."""
    count, stock = len(roomiest_mix(job)), in_stock(job, [])
    rooms = sorted((job.room(kind), stock[kind]) for kind in stock)
    payloads = sorted((kind.payload or math.inf, stock[kind]) for kind in stock)
    most_room, most_payload = _sum_of_largest(rooms, count), _sum_of_largest(payloads, count)
    return job.volume(job.cargo) <= most_room and job.weight(job.cargo) <= most_payload * (1 + COST_TOLERANCE)


def _sum_of_largest(rising: "list[tuple[int, int]] | list[tuple[float, int]]", count: int) -> float:
    total: float = 0
    for amount, available in reversed(rising):
        if taken := min(available, count):
            total, count = total + amount * taken, count - taken
    return total


def cheaper_mixes(job: Job, fleet: Fleet) -> list[Mix]:
    """Those a few containers away from the fleet that might hold the cargo, the easiest to load first."""
    now, stock = Counter(filled.kind for filled in fleet), in_stock(job, [])
    volume, weight, cost = job.volume(job.cargo), job.weight(job.cargo), job.cost(fleet)
    most_added = _MOST_ADDED if len(job.kinds) <= _MOST_KINDS_FOR_WIDE_CHANGES else 1
    fullness: dict[Mix, float] = {}
    for removed in _groups(list(now), _MOST_REMOVED):
        for added in _groups([kind for kind in job.kinds if kind not in removed], most_added):
            mix = now - removed + added
            too_many = mix.total() > (job.settings.max_containers or math.inf)
            if not mix or too_many or any(count > stock[kind] for kind, count in mix.items()):
                continue
            if sum(job.costs[kind] * count for kind, count in mix.items()) > cost - COST_TOLERANCE:
                continue
            room = sum(job.room(kind) * count for kind, count in mix.items())
            payload = sum((kind.payload or math.inf) * count for kind, count in mix.items())
            needed = max(volume / room, weight / payload)
            if needed <= 1 + COST_TOLERANCE and len(job.admitted(mix)) == len(job.cargo):
                fullness[tuple(sorted(mix.elements(), key=job.room, reverse=True))] = needed
    return sorted(fullness, key=lambda mix: fullness[mix])


def _groups(kinds: list[ContainerType], most: int) -> list[Counter[ContainerType]]:
    return [
        Counter(group) for size in range(most + 1) for group in combinations_with_replacement(kinds, size)
    ]
