"""What makes a load, and a shipment, better. The solvers, the fleet search and the finishing all ask here.

Of two shipments, the better one

1. loads more volume of the most important cargo, then of the next, and so on (`Merit.volumes`);
2. costs less, then takes fewer containers;
3. spreads its groups over fewer containers;
4. holds more fillers;
5. is tidier: each further container that a line is in counts 1, and unlike weights count their `unevenness`;
6. has fewer flaws. A flaw is a centre of gravity outside the band.

Where cargo has to be left, point 1 is less `short_line_price` for each line that is not all loaded, and
less `GROUP_PRICE` each time that a group is divided.

A flaw has a price, as a share of a container's volume. While cargo has to be left anyway, that much more
may be left to mend it. Cargo that would all fit is never left for that, and no container is added.
`load_score` is all of this as one number, for the loads of one container.
"""

import math
from typing import NamedTuple

import numpy as np

from packer_cli.model.balance import BALANCE_BAND
from packer_cli.solvers.jit import inline, subroutine
from packer_cli.solvers.records import Array, Box, Float64, Int32, Record, Table
from packer_cli.solvers.tables import Limits, LotRow, Tables

BALANCE_PRICE = 0.005
# Above the price of all flaws together, so that cargo that all fits is never left to mend them.
COMPLETE_PRIORITY_BONUS = 0.01
# What later priorities count for, once a piece of an earlier one is left.
_AFTER_INCOMPLETE_PRIORITY = 1e-6
TOLERANCE = 1e-12
GROUP_PRICE = 0.02
_SHORT_LINE_PRICE, _ALL_LINES_PRICE = 0.002, 0.015
# Two containers whose weights differ by half a payload are as bad as one split line. Unlike volumes only
# decide between equals.
_UNEVENNESS_PRICES = np.array([1.0, 8.0])


class Merit(NamedTuple):
    """Points 1 to 5 for a shipment. The greater is the better."""

    volumes: list[float]  # by priority
    saving: float  # minus the cost
    spared: int  # minus the number of containers
    whole_groups: int  # minus the containers that groups take, beyond one each
    fillers: int  # their volume
    tidiness: float

    def is_worth_mending(self, best: "Merit", room: int) -> bool:
        """Whether it beats the best if it is balanced and that is not. `room` is 0 if the best loads all."""
        is_full_enough = self.volumes[-1] >= best.volumes[-1] - BALANCE_PRICE * room
        is_as_good = (self.saving, self.whole_groups) >= (best.saving, best.whole_groups)
        return self.volumes[:-1] == best.volumes[:-1] and is_full_enough and is_as_good


def short_line_price(lines: int) -> float:
    """As a share of a container's volume. It is less on a long manifest, so that the sum stays small."""
    return min(_SHORT_LINE_PRICE, _ALL_LINES_PRICE / lines)


def unevenness(above_the_mean: Array) -> Array:
    """The last axis holds the shares of room and of payload that a container uses, less the shipment's."""
    prices: Array = above_the_mean**2 @ _UNEVENNESS_PRICES
    return prices


def imbalance(off_centre: tuple[float, float]) -> float:
    """For a finished load: how far it is outside the band, along and across together."""
    return sum(max(abs(share) - BALANCE_BAND, 0.0) for share in off_centre)


class Tally(Record):
    """Running sums over the pieces placed, and the floor rectangle that holds them."""

    weight: Float64
    mass: Float64
    moment_x: Float64
    moment_y: Float64
    x1: Int32
    y1: Int32
    x2: Int32
    y2: Int32


@inline
def clear_tally(tally: Tally, limits: Limits) -> None:
    tally.weight = tally.mass = tally.moment_x = tally.moment_y = 0.0
    tally.x1, tally.y1, tally.x2, tally.y2 = limits.length, limits.width, 0, 0


@inline
def add_to_tally(tally: Tally, box: Box, weight: float, mass: float, x: float, y: float) -> None:
    """Count a box whose centre of gravity is above (x, y)."""
    tally.weight += weight
    tally.mass += mass
    tally.moment_x += mass * x
    tally.moment_y += mass * y
    tally.x1, tally.y1 = min(tally.x1, box.x1), min(tally.y1, box.y1)
    tally.x2, tally.y2 = max(tally.x2, box.x2), max(tally.y2, box.y2)


@subroutine
def load_score(limits: Limits, lots: Table[LotRow], remaining: Array, tally: Tally) -> float:
    """The value loaded, priority by priority, less a price for a centre of gravity outside the band."""
    score, scale, complete = 0.0, 1.0, True
    for index in range(len(lots)):
        lot = lots[index]
        score += scale * lot.value * (lot.quantity - remaining[index])
        complete = complete and remaining[index] == 0
        last = index + 1 == len(lots)
        if last or lots[index + 1].priority != lot.priority:
            if complete:
                score += scale * COMPLETE_PRIORITY_BONUS
            elif not last:
                scale *= _AFTER_INCOMPLETE_PRIORITY
            complete = True
    return score - scale * _imbalance_price(limits, tally)


@inline
def _imbalance_price(limits: Limits, tally: Tally) -> float:
    if not limits.balance or tally.mass <= 0:
        return 0.0
    along = _off_centre(tally.moment_x / tally.mass, tally.x1, limits.length - tally.x2, limits.container_x)
    across = _off_centre(tally.moment_y / tally.mass, tally.y1, limits.width - tally.y2, limits.container_y)
    band = limits.band * 0.98  # a margin, so that the figure is still inside the band once rounded
    excess: float = max(along - band, 0.0) + max(across - band, 0.0)
    # A step at the band's edge, then a slope that leads the search toward it.
    return BALANCE_PRICE * (0.6 + 0.4 * excess / (excess + 0.02)) if excess > 0 else 0.0


@inline
def _off_centre(centre: float, free_before: int, free_after: int, side: float) -> float:
    """As a share of the side, after sliding the whole load as far as that helps."""
    return max(centre - free_before - side / 2, side / 2 - centre - free_after, 0.0) / side


def score_bound(tables: Tables) -> float:
    """No load scores more, so a search that gets here can stop."""
    lots = tables.lots
    priorities = len(np.unique(lots["priority"]))
    everything = float(lots["value"] @ lots["quantity"]) + priorities * COMPLETE_PRIORITY_BONUS
    if priorities > 1:
        return everything
    by_volume = _knapsack_bound(lots, tables.piece_volumes, tables.room.volume * (1 + TOLERANCE))
    by_weight = _knapsack_bound(lots, lots["weight"], float(tables.limits["payload"][0]))
    return min(everything, by_volume, by_weight)


def _knapsack_bound(lots: Array, sizes: Array, capacity: float) -> float:
    if sizes @ lots["quantity"] <= capacity:
        return math.inf
    if sizes.min() == sizes.max():
        capacity -= capacity % sizes[0]
    bound = 0.0
    for index in np.argsort(sizes / np.maximum(lots["value"], TOLERANCE), kind="stable"):
        quantity = lots["quantity"][index]
        taken = min(quantity, capacity / sizes[index]) if sizes[index] else quantity
        bound += taken * lots["value"][index]
        capacity -= taken * sizes[index]
    return bound
