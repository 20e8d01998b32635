"""What makes a load, and a shipment, better. The solvers, the fleet search and the finishing all ask here.

Of two shipments, the better one

1. loads more volume of the most important cargo, then of the next, and so on (`Merit.volumes`);
2. costs less, then takes fewer containers;
3. spreads its groups over fewer containers;
4. holds more fillers;
5. is tidier: each further container that a line is in counts 1, and unlike weights count their `unevenness`;
6. has fewer `Flaws`.

Where cargo has to be left, point 1 is less `short_line_price` for each line that is not all loaded, and
less `GROUP_PRICE` each time that a group is divided.

A flaw has a price, as a share of a container's volume. While cargo has to be left anyway, that much more
may be left to mend it. Cargo that would all fit is never left for that, and no container is added.
`scoring.load_score` is all of this in numbers, for the loads of one container.
"""

from typing import NamedTuple

import numpy as np

from packer_cli.model.balance import GROUPAGE_SHARE
from packer_cli.solvers.records import Array

# The prices of flaws. Safety comes first, then the crew's time.
BALANCE_PRICE = 0.005
_LIGHT_BALANCE_PRICE = 0.001  # where only the container's own weight keeps the load in the band
_LEAN_PRICE = 0.1
_FLOOR_PRICE = 0.008
_TOPPLING_PRICE = 0.001  # for a piece: a little more than leaving a carton behind
_GAP_PRICE = 0.0015  # for the first two; a crew that blocks those blocks the others quickly
_HEIGHT_PRICE = 0.008  # for a centre of gravity at the roof
_LENGTH_PRICE = 0.001
_HEAP_PRICE = 0.0005
_STRAY_PRICE = 0.001
_FETCH_PRICE = 0.0001
FETCHES_TOGETHER = 5  # what each counts for under --together
_TOP_HEAVY_PRICE = 0.00003
_ALOFT_PRICE = 0.002
_GRID_PRICE = 0.00001
_MOVED_PRICE = 0.0001
_MOST_PRICE = 0.15  # of all these but balance together
_AXLES_PRICE = 0.04  # at most; below that, about the cargo that would have to come off
# These two only choose between layouts of the same cargo, so they can outweigh all the others.
_LOADING_METRE_PRICE = 0.005
_UNHELD_PRICE = 0.004
# Above the price of all flaws, so that cargo that all fits is never left to mend them.
COMPLETE_PRIORITY_BONUS = 0.2
# What later priorities count for, once a piece of an earlier one is left.
AFTER_INCOMPLETE_PRIORITY = 1e-6
TOLERANCE = 1e-12
GROUP_PRICE = 0.02
_SHORT_LINE_PRICE, _ALL_LINES_PRICE = 0.002, 0.012
# Two containers whose weights differ by half a payload are as bad as one split line. Unlike volumes only
# decide between equals.
_UNEVENNESS_PRICES = np.array([1.0, 8.0])
_OVERWEIGHT_PRICE = 200  # so that a line is split to save half a percent
_LIGHT_LOAD = 2 / 3  # of the payload


class Merit(NamedTuple):
    """Points 1 to 5 for a shipment. The greater is the better."""

    volumes: list[float]  # by priority
    saving: float  # minus the cost
    spared: int  # minus the number of containers
    whole_groups: int  # minus the containers that groups take, beyond one each
    fillers: int  # their volume
    tidiness: float

    def with_flaws(self, prices: float, room: int) -> "Merit":
        """All six points. `room` is that of one container, or 0 where all cargo can be loaded."""
        volumes = [*self.volumes[:-1], self.volumes[-1] - prices * room]
        return self._replace(volumes=volumes, tidiness=self.tidiness - prices / BALANCE_PRICE)


def short_line_price(lines: int) -> float:
    """As a share of a container's volume. It is less on a long manifest, so that the sum stays small."""
    return min(_SHORT_LINE_PRICE, _ALL_LINES_PRICE / lines)


def unevenness(above_the_mean: Array, over_the_floor: Array) -> Array:
    """Of containers, by their shares of room and of payload (the last axis) less the shipment's own.

    `over_the_floor` is the share by which each is heavier than its whole floor may carry.
    """
    prices: Array = above_the_mean**2 @ _UNEVENNESS_PRICES + over_the_floor * _OVERWEIGHT_PRICE
    return prices


def is_worth_groupage(shares: Array) -> bool:
    """Whether a shipment is light loads and one tiny remainder, by each one's shares of room and payload.

    That is not counted as uneven: the clerk can send the remainder as groupage, and save a container.
    """
    return bool((shares.max(axis=1) <= GROUPAGE_SHARE).sum() == 1 and shares[:, 1].max() <= _LIGHT_LOAD)


class Flaws(NamedTuple):
    """Point 6 for one load. The search estimates them, and the finishing measures them."""

    off_centre: float = 0.0  # how far the centre of gravity is outside the band, along and across together
    cargo_off_centre: float = 0.0  # at least that, and without the container's own weight along
    lean: float = 0.0  # `off_centre` again, under the crew's rules: far off is much worse than just off
    floor_excess: float = 0.0  # the share by which the heaviest stretch is over the floor's limit
    toppling: int = 0  # pieces
    gaps: int = 0  # across the whole load, at the front wall or further on, which have to be blocked
    height: float = 0.0  # of the centre of gravity, as a share of the container's
    length: float = 0.0  # of the load, likewise; it decides between layouts that are otherwise alike
    top_heavy: int = 0  # pieces that stand on much lighter ones
    tonnes_aloft: float = 0.0  # the weight of those, and of very heavy pieces that stand on their like
    moved: bool = False  # walls that were turned or slid leave their gaps in odd places
    grids: int = 0  # of like pieces: the fewer, the easier the load is to lay
    heaps: int = 0  # separate places in which lines lie, beyond one for each
    strays: int = 0  # likewise for groups
    fetches: int = 0  # how often the crew goes back to a line
    # Of a lorry, whose axles take the place of the band along the length.
    axle_excess: float = 0.0  # how far the weight lies from where the limits hold, as a share of the length
    loading_metres: float = 0.0
    # 50 for a gap right across the load; 5 if a pallet can slide forward, or 1 if cartons can.
    unheld: int = 0

    @property
    def between_shipments(self) -> "Flaws":
        """No cargo is ever left to shorten a lorry's load or to close its gap."""
        return self._replace(loading_metres=0.0, unheld=0)


def price(flaws: Flaws) -> float:
    """A limit has a step at its edge, then a slope that leads the search toward it."""
    off, over = flaws.cargo_off_centre, flaws.floor_excess
    balance = BALANCE_PRICE if flaws.off_centre > 0 else _LIGHT_BALANCE_PRICE
    rest = _FLOOR_PRICE * (0.5 + 1.5 * over / (over + 0.3)) if over > 0 else 0.0
    rest += _TOPPLING_PRICE * flaws.toppling + _GAP_PRICE * min(flaws.gaps, 1.9 + 0.05 * flaws.gaps)
    rest += _LEAN_PRICE * flaws.lean + _HEIGHT_PRICE * flaws.height + _LENGTH_PRICE * flaws.length
    rest += _TOP_HEAVY_PRICE * flaws.top_heavy + _GRID_PRICE * flaws.grids + _MOVED_PRICE * flaws.moved
    rest += _ALOFT_PRICE * flaws.tonnes_aloft
    rest += _HEAP_PRICE * flaws.heaps + _STRAY_PRICE * flaws.strays + _FETCH_PRICE * flaws.fetches
    comes_off = 0.002 + 2 * flaws.axle_excess if flaws.axle_excess > 0 else 0.0
    lorry = comes_off / (1 + comes_off / _AXLES_PRICE)
    lorry += _LOADING_METRE_PRICE * flaws.loading_metres + _UNHELD_PRICE * flaws.unheld
    return (
        lorry
        + rest / (1 + rest / _MOST_PRICE)
        + (balance * (0.6 + 0.4 * off / (off + 0.02)) if off > 0 else 0.0)
    )


def outside_band(along: float, across: float, band: float, counted: float) -> tuple[float, float]:
    """`off_centre` and `cargo_off_centre`, for cargo that far from the middle. See `leverage`."""
    off = max(abs(along) - band / counted, 0.0) + max(abs(across) - band / counted, 0.0)
    return off, max(off, abs(along) - band)
