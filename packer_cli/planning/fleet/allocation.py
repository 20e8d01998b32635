"""Shares cargo out among given containers by volume, weight and floor area alone, with no geometry.

A local search lowers one cost. Most of it is for passing a container's limits, and the rest is the
objective's: split groups, split lines and unlike weights. It trades whole parcels first, and divides one
only where that will not do.
"""

import math
from itertools import islice

import numpy as np

from packer_cli.planning.fleet.demands import FLOOR, VOLUME, WEIGHT, Demands, Floats, Ints
from packer_cli.planning.job import Counts
from packer_cli.planning.score import SCRAP_PRICE
from packer_cli.solvers.effort import Effort

_OVERLOAD_PRICE, _GROUP_PRICE = 1e8, 1e3  # in split lines
_LEAST_GAIN, _JITTER = 1e-6, 0.2
_MOST_OWN, _MOST_OTHERS = 40, 400  # parcels compared for one trade
_KICKS, _MOST_PASSES = 100, 80
_LEAST_TIGHTENING = 0.005  # of a container


def whole_parcels_first(demands: Demands) -> Ints:
    """A start: the largest parcels first, each into the emptiest container, even if that overloads it.

    A parcel that is too large for any container first fills as many as it must.
    """
    amounts = np.zeros(demands.allowed.shape, np.intp)
    loads, largest = np.zeros_like(demands.limits), demands.limits.max(axis=0)
    shares = (demands.supply[:, None] * demands.sizes / demands.capacities.max(axis=0)).max(axis=1)
    for parcel in np.argsort(-np.bincount(demands.parcel, shares), kind="stable"):
        rows = np.flatnonzero(demands.parcel == parcel)
        rows = rows[np.argsort(-shares[rows], kind="stable")]
        left = demands.supply[rows].copy()
        while left.any():
            size = left @ demands.sizes[rows]
            after = ((loads + np.minimum(size, largest)) / demands.capacities).max(axis=1)
            container = int(np.where(demands.allowed[rows[left.argmax()]], after, math.inf).argmin())
            taken = left * demands.allowed[rows, container]
            if (size > largest).any():
                part = _part_within(demands, rows, taken, demands.limits[container] - loads[container])
                taken = part if part.any() else taken
            amounts[rows, container] += taken
            loads[container] += taken @ demands.sizes[rows]
            left -= taken
    return amounts


def _part_within(demands: Demands, rows: Ints, counts: Ints, room: Floats) -> Ints:
    part = np.zeros_like(counts)
    for index, row in enumerate(rows):
        part[index] = min(counts[index], demands.copies_within(room, demands.sizes[row]))
        room = room - part[index] * demands.sizes[row]
    return part


def everything_shared(demands: Demands) -> Ints:
    """A start: each container gets its share of each unit, which suits cargo that is tight in every way."""
    rooms = np.cumsum(demands.allowed * demands.capacities[:, VOLUME], axis=1)
    reached = np.round(rooms / rooms[:, -1:] * demands.supply[:, None]).astype(np.intp)
    amounts: Ints = np.diff(reached, prepend=0)
    return amounts


def _scraps(amounts: Ints | Floats, least_parts: Floats) -> Floats:
    return np.where((amounts > 0) & (amounts < least_parts), SCRAP_PRICE, 0.0)


class Allocation:
    """`amounts[unit, container]` says how many of each unit are where."""

    def __init__(self, demands: Demands, amounts: Ints, effort: Effort) -> None:
        self._demands, self.amounts, self._effort = demands, amounts.copy(), effort
        self._loads: Floats = amounts.T @ demands.sizes
        self._random = np.random.default_rng(effort.seed)
        self._all = np.arange(amounts.shape[1])
        self._is_tightened = np.zeros(len(self._all), bool)
        # So that another seed divides other lines.
        self._split_prices = demands.lines + self._random.random(len(amounts)) * _JITTER

    @property
    def fits(self) -> bool:
        return not self._demands.overload(self._loads, self._all).any()

    @property
    def cost(self) -> float:
        splits = self._demands.lines @ ((self.amounts > 0).sum(axis=1) - 1)
        spills = self._demands.is_group @ ((self._parcel_amounts() > 0).sum(axis=1) - 1)
        splits += _scraps(self.amounts, self._demands.least_parts[:, None]).sum()
        return float(self._cost(self._loads, self._all).sum() + splits + _GROUP_PRICE * spills)

    def contents(self) -> list[Counts]:
        return [self._demands.cargo(column) for column in self.amounts.T]

    def improve(self, *, only_overloaded: bool = False) -> None:
        """With `only_overloaded`, the limits are met again and no container is changed for another reason."""
        self._shake()
        for _ in range(_MOST_PASSES):
            sources = self._sources(only_overloaded=only_overloaded)
            # Each kind of move is made only when the less harmful ones are used up.
            if not (
                sum(self._transfer(source, 0) for source in sources)
                or sum(self._trade(source) for source in sources)
                or self._divide(sources, _GROUP_PRICE / 2)
                or self._divide(sources, math.inf)
            ):
                return

    def tighten(self, container: int, taken: Counts) -> None:
        """Only so much of its cargo went into the container, so it gets less."""
        demands, offered, reached = self._demands, self._loads[container], self._demands.size(taken)
        shares = offered / demands.capacities[container]
        by = FLOOR if reached[FLOOR] < offered[FLOOR] - 1 and shares[FLOOR] > shares[VOLUME] else VOLUME
        margin = _LEAST_TIGHTENING * demands.capacities[container, by]
        demands.limits[container, by] = max(min(reached[by], offered[by] - margin), 0)
        self._is_tightened[container] = True

    def _cost(self, loads: Floats, containers: Ints | int) -> Floats:
        demands = self._demands
        overload = demands.overload(loads, containers)
        return _OVERLOAD_PRICE * overload + demands.evenness.price(loads, containers)

    def _change(self, source: int, targets: Ints, moved: Floats) -> Floats:
        """In the cost of both containers, if so much went from the source to each target."""
        own, others = self._loads[source], self._loads[targets]
        after = self._cost(own - moved, source) + self._cost(others + moved, targets)
        return after - self._cost(own, source) - self._cost(others, targets)

    def _parcel_amounts(self) -> Ints:
        return np.add.reduceat(self.amounts, self._demands.parcel_starts)

    def _sources(self, *, only_overloaded: bool) -> list[int]:
        order = np.argsort(-self._cost(self._loads, self._all), kind="stable")
        if only_overloaded:
            order = order[self._demands.overload(self._loads[order], order) > 0]
        return [] if self._effort.expired else list(order.tolist())

    def _move(self, rows: Ints | int, counts: Ints | int, source: int, target: int) -> None:
        self.amounts[rows, target] += counts
        self.amounts[rows, source] -= counts
        self._loads[[source, target]] = self.amounts[:, [source, target]].T @ self._demands.sizes

    def _shake(self) -> None:
        """Trades parcels out of overloaded containers. Where that sticks, a trade at random frees it."""
        best = math.inf, self.amounts, self._loads
        for _ in range(_KICKS):
            while sum(self._trade(source) for source in self._sources(only_overloaded=True)):
                pass
            if (overload := float(self._demands.overload(self._loads, self._all).sum())) <= best[0]:
                best = overload, self.amounts.copy(), self._loads.copy()
            self.amounts, self._loads = best[1].copy(), best[2].copy()
            if not (sources := self._sources(only_overloaded=True)):
                return
            for source in (self._random.choice(sources), self._random.choice(self._all)):
                self._trade(int(source), at_random=True)
        _, self.amounts, self._loads = best

    def _trade(self, source: int, *, at_random: bool = False) -> bool:
        """Moves all that the source has of one parcel to another container, perhaps for a parcel of that."""
        demands = self._demands
        rows, places = np.nonzero(self.amounts)
        keys, holding = np.unique(demands.parcel[rows] * len(self._all) + places, return_inverse=True)
        # A holding is what one container has of one parcel. Each also has an empty one, to trade for nothing.
        where = np.concatenate([keys % len(self._all), self._all])
        sizes = np.zeros((len(where), 3))
        np.add.at(sizes, holding, self.amounts[rows, places, None] * demands.sizes[rows])
        # A lowered limit is due to the bulk of the container's cargo, which would fail elsewhere too.
        may_go = ~self._is_tightened[where] | (2 * sizes[:, VOLUME] <= self._loads[where, VOLUME])
        own = self._some(np.flatnonzero((may_go & (where == source))[: len(keys)]), _MOST_OWN)
        others = self._some(np.flatnonzero(may_go & (where != source)), _MOST_OTHERS)
        change = self._change(source, where[others], sizes[own, None] - sizes[others])
        if at_random:
            change = -1 - self._random.random(change.shape)
        if not demands.allowed.all():
            barred = np.zeros((len(where), len(self._all)), bool)
            np.logical_or.at(barred, holding, ~demands.allowed[rows])
            change[barred[own][:, where[others]] | barred[others, source]] = math.inf
        if change.min(initial=0) > -_LEAST_GAIN:
            return False
        first, second = np.unravel_index(change.argmin(), change.shape)
        given, taken = rows[holding == own[first]], rows[holding == others[second]]
        target = where[others[second]]
        counts = self.amounts[taken, target]
        self._move(given, self.amounts[given, source], source, target)
        self._move(taken, counts, target, source)
        return True

    def _some(self, indices: Ints, most: int) -> Ints:
        return indices if len(indices) <= most else self._random.choice(indices, most, replace=False)

    def _divide(self, sources: list[int], most_price: float) -> bool:
        """One division may do for several containers, so few are made before the free moves are tried."""
        moves = (source for source in sources if self._transfer(source, most_price))
        return bool(list(islice(moves, 1 + len(self._all) // 10)))

    def _transfer(self, source: int, most_price: float) -> bool:
        """Moves some of one unit to another container. Arrays are by amount tried, unit and target."""
        demands, parcels = self._demands, self._parcel_amounts()
        rows = self._some(np.flatnonzero(self.amounts[:, source]), _MOST_OTHERS)
        sizes, held = demands.sizes[rows, None], self.amounts[rows, source, None]
        there, least = self.amounts[rows], np.ceil(demands.least_parts[rows, None])
        counts = np.stack(np.broadcast_arrays(held, *self._amounts_to_try(source, sizes)))
        counts = np.clip(np.concatenate([counts, np.maximum(counts[1:2], least - there)]), 1, held)
        parcel = demands.parcel[rows]
        price = self._split_prices[rows, None] * (1.0 * (there == 0) - (counts == held))
        price += _scraps(there + counts, least) - _scraps(there, least)
        price += _scraps(held - counts, least) - _scraps(held, least)
        spills = 1.0 * (parcels[parcel] == 0) - (counts == parcels[parcel, source, None])
        price += _GROUP_PRICE * demands.is_group[parcel, None] * spills
        change = price + self._change(source, self._all, counts[..., None] * sizes)
        change[(price > most_price) | ~demands.allowed[rows] | (self._all == source)] = math.inf
        if change.min(initial=0) > -_LEAST_GAIN:
            return False
        best = np.unravel_index(change.argmin(), change.shape)
        self._move(int(rows[best[1]]), int(counts[best]), source, int(best[2]))
        return True

    def _amounts_to_try(self, source: int, sizes: Floats) -> list[Floats]:
        """Enough to relieve the source, all that the target has room for, and what levels the two."""
        demands, loads = self._demands, self._loads
        fitting = demands.copies_within(demands.limits - loads, sizes)
        shares, per_unit = loads / demands.capacities, np.maximum(sizes, 1e-9)
        excess = np.maximum(loads[source] - demands.limits[source], 0)
        relief = np.ceil(excess / per_unit * (sizes > 0)).max(axis=-1)
        level = (shares[source] - shares) / (
            per_unit / demands.capacities[source] + per_unit / demands.capacities
        )
        return [relief, fitting, *(np.minimum(np.round(level[..., by]), fitting) for by in (VOLUME, WEIGHT))]
