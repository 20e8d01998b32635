"""How good a finished load is: the one measure that all solvers maximize."""

import math

import numpy as np

from packer_cli.solvers.jit import Array, Record, inline, subroutine
from packer_cli.solvers.tables import Tables, record

# Running sums over the pieces placed, and the floor rectangle that holds them.
TALLY = record(f8="weight mass moment_x moment_y", i4="x1 y1 x2 y2")

# The most fill that a load gives up for balance.
BALANCE_PRICE = 0.005
# Above BALANCE_PRICE, so that cargo that all fits is never left for the sake of balance.
COMPLETE_TIER_BONUS = 0.01
# What later tiers count for, once a piece of an earlier one is left.
_AFTER_INCOMPLETE_TIER = 1e-6
TOLERANCE = 1e-12


@inline
def clear_tally(tally: Record, hold: Record) -> None:
    tally.weight = tally.mass = tally.moment_x = tally.moment_y = 0.0
    tally.x1, tally.y1, tally.x2, tally.y2 = hold.length, hold.width, 0, 0


@inline
def add_to_tally(tally: Record, box: Record, weight: float, mass: float, x: float, y: float) -> None:
    """Count a box whose centre of gravity is above (x, y)."""
    tally.weight += weight
    tally.mass += mass
    tally.moment_x += mass * x
    tally.moment_y += mass * y
    tally.x1, tally.y1 = min(tally.x1, box.x1), min(tally.y1, box.y1)
    tally.x2, tally.y2 = max(tally.x2, box.x2), max(tally.y2, box.y2)


@subroutine
def load_score(hold: Record, lots: Array, remaining: Array, tally: Record) -> float:
    """The value loaded, tier by tier, less a price for a centre of gravity outside the band."""
    score, scale, complete = 0.0, 1.0, True
    for index in range(len(lots)):
        lot = lots[index]
        score += scale * lot.value * (lot.quantity - remaining[index])
        complete = complete and remaining[index] == 0
        last = index + 1 == len(lots)
        if last or lots[index + 1].tier != lot.tier:
            if complete:
                score += scale * COMPLETE_TIER_BONUS
            elif not last:
                scale *= _AFTER_INCOMPLETE_TIER
            complete = True
    return score - scale * _imbalance_price(hold, tally)


@inline
def _imbalance_price(hold: Record, tally: Record) -> float:
    if not hold.balance or tally.mass <= 0:
        return 0.0
    along = _off_centre(tally.moment_x / tally.mass, tally.x1, hold.length - tally.x2, hold.container_x)
    across = _off_centre(tally.moment_y / tally.mass, tally.y1, hold.width - tally.y2, hold.container_y)
    band = hold.band * 0.98  # a margin, so that the figure is still inside the band once rounded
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
    tiers = len(np.unique(lots["tier"]))
    everything = float(lots["value"] @ lots["quantity"]) + tiers * COMPLETE_TIER_BONUS
    if tiers > 1:
        return everything
    by_volume = _knapsack_bound(lots, tables.piece_volumes, tables.room.volume * (1 + TOLERANCE))
    by_weight = _knapsack_bound(lots, lots["weight"], float(tables.hold["payload"][0]))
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
