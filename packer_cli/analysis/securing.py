"""The few places at which the crew must secure a load, and what to do at each.

They come from the gaps that enough cargo could slide into, and from the stacks that could topple. Those
that lie near each other and need the same thing are one place.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from enum import StrEnum, auto
from typing import NamedTuple

import numpy as np

from packer_cli.analysis.gaps import Gap
from packer_cli.analysis.steps import Step, Triple, corners
from packer_cli.analysis.toppling import Fall
from packer_cli.geometry.boxes import Ints, X, Y, Z
from packer_cli.model.balance import GAP_LIMIT, LOW_STACK
from packer_cli.model.cargo import CargoLine, Package
from packer_cli.model.plan import STEP_DEPTH, Load
from packer_cli.model.units import CM

# A gap matters if it lays bare this much of the cargo's side, or a piece that no person could hold.
LEAST_FACE = 100 * CM * 50 * CM
HEAVY_PIECE = 50.0
AIR_BAG_WIDTH = 45 * CM  # a wider gap is more than a bag bridges
AIR_BAG_HEIGHT = 60 * CM  # and a lower one is less than the smallest bag
AIR_BAG_HOLDS = 2000.0  # kg: a heavier piece needs timber or lashings, however narrow the gap
FILL_WIDTH = 100 * CM  # beyond this, holding the face takes less than filling the gap
FEW_PLACES = 6
SMALLEST_CONTAINER = 100 * CM  # anything smaller is a case, with nowhere to tie a strap


class Remedy(StrEnum):
    AIR_BAG = auto()
    FILL = auto()
    NET = auto()
    STRAP = auto()
    BLOCK = auto()  # a gap right across a lorry, which the axles need
    TIE_DOWN = auto()  # a lorry's thin rows of pallets; its sides may be mere curtains
    LASH = auto()  # all the cargo of a flat rack


class Where(StrEnum):
    DOOR = auto()  # the face that the doors open on
    FRONT = auto()  # the front wall
    ALONG = auto()  # one row of cargo and the next
    LEFT = auto()
    RIGHT = auto()
    ACROSS = auto()  # cargo on either side
    AROUND = auto()  # of a place whose spots face several ways

    @property
    def is_sideways(self) -> bool:
        return self in (Where.LEFT, Where.RIGHT, Where.ACROSS)


class Spot(NamedTuple):
    """One gap to fill, or one open face to hold, as a box that lies against the cargo."""

    where: Where
    remedy: Remedy
    low: Triple
    high: Triple
    width: int  # of the free space
    steps: tuple[int, int]  # it is secured after the first of these, and at the latest with the second
    toppling: frozenset[int] = frozenset()  # indices into the placements


class Place(NamedTuple):
    number: int  # from 1 in each container, in the order in which the crew meets them
    whole: Spot  # around all its spots
    spots: tuple[Spot, ...]

    @property
    def middle(self) -> tuple[float, ...]:
        """Of its largest spot, which is where a picture marks it."""
        spot = max(self.spots, key=lambda spot: np.subtract(spot.high, spot.low, dtype=float).prod())
        return tuple((low + high) / 2 for low, high in zip(spot.low, spot.high, strict=True))


def securing_places(
    load: Load, lines: Sequence[CargoLine], steps: Sequence[Step], gaps: Sequence[Gap], falls: Sequence[Fall]
) -> tuple[Place, ...]:
    if max(load.container.size) < SMALLEST_CONTAINER:
        return ()
    cargo = _Cargo(load, lines, steps)
    spots = [*cargo.sliding(gaps), *cargo.toppling(falls)]
    door = cargo.door_face()
    # The doors hold a low face that stands near them.
    if door.high[Z] > LOW_STACK or door.width > GAP_LIMIT or any(spot.where is Where.DOOR for spot in spots):
        spots.append(door)
    if load.container.vehicle:
        for block in cargo.gaps_across():
            spots = [
                spot for spot in spots if not block.low[X] <= spot.low[X] < spot.high[X] <= block.high[X]
            ]
            spots.append(block)
        spots = cargo.thin_rows_tied_down(spots)
    if load.container.over_width:  # there are no side walls to fill up to
        spots = [cargo.all_of_it(spots)]
    apart = STEP_DEPTH
    while len(groups := _grouped(spots, apart)) > FEW_PLACES and apart < load.container.size.x:
        apart *= 2
    wholes = sorted(((_around(group), group) for group in groups), key=lambda pair: _order(pair[0]))
    return tuple(Place(number, whole, tuple(group)) for number, (whole, group) in enumerate(wholes, 1))


def _order(spot: Spot) -> tuple[int, bool, int]:
    return spot.steps[0], spot.where is Where.DOOR, spot.low[X]


def _grouped(spots: Sequence[Spot], apart: int) -> list[list[Spot]]:
    """Spots of a kind belong together while they are no farther apart along the length than this."""
    runs: dict[tuple[Where, Remedy], list[list[Spot]]] = defaultdict(list)
    ends: dict[tuple[Where, Remedy], int] = {}
    for spot in sorted(spots, key=lambda spot: spot.low[X]):
        kind = spot.where, spot.remedy
        if spot.remedy in (Remedy.NET, Remedy.STRAP):  # one lashing holds all the faces of a hollow
            kind = spot.where if spot.where in (Where.DOOR, Where.FRONT) else Where.AROUND, Remedy.STRAP
        if kind not in ends or (spot.low[X] > ends[kind] + apart and spot.where is not Where.DOOR):
            runs[kind].append([])
        runs[kind][-1].append(spot)
        ends[kind] = max(spot.high[X], ends.get(kind, 0))
    return [group for groups in runs.values() for group in groups]


def _around(spots: Sequence[Spot]) -> Spot:
    where = spots[0].where if len({spot.where for spot in spots}) == 1 else Where.AROUND
    remedies = {spot.remedy for spot in spots}
    widths = [spot.width for spot in spots]
    return Spot(
        where,
        Remedy.STRAP if Remedy.STRAP in remedies else spots[0].remedy,
        _triple(np.min([spot.low for spot in spots], axis=0)),
        _triple(np.max([spot.high for spot in spots], axis=0)),
        min(widths) if where is Where.DOOR else max(widths),
        (min(spot.steps[0] for spot in spots), max(spot.steps[1] for spot in spots)),
        frozenset().union(*(spot.toppling for spot in spots)),
    )


def _triple(point: Ints) -> Triple:
    x, y, z = point.tolist()
    return x, y, z


class _Cargo:
    """A load's steps as arrays, and the spots around them."""

    def __init__(self, load: Load, lines: Sequence[CargoLine], steps: Sequence[Step]) -> None:
        self._load, self._inside = load, load.container.size
        self._low, self._high = corners(steps)
        self._first_pieces = [step.first for step in steps]
        self._weight = np.array([lines[step.line - 1].weight or 0 for step in steps])
        self._is_heavy = self._weight > HEAVY_PIECE
        self._is_carton = np.array([lines[step.line - 1].package is Package.CARTON for step in steps])
        self._end = int(self._high[:, X].max())

    def door_face(self) -> Spot:
        last = np.flatnonzero(self._high[:, X] > self._end - STEP_DEPTH)
        low, high = self._low[last].min(axis=0), self._high[last].max(axis=0)
        low[X], high[X] = self._end, self._inside.x
        return self._spot(X, low, high, last)

    def gaps_across(self) -> Iterator[Spot]:
        """Stretches of the length with no cargo in them, and some behind."""
        order = np.argsort(self._low[:, X], kind="stable")
        reached = np.maximum.accumulate(np.append(0, self._high[order, X]))
        for start, index in zip(reached.tolist(), order.tolist(), strict=False):
            if (width := (end := int(self._low[index, X])) - start) > GAP_LIMIT:
                behind = np.flatnonzero(self._low[:, X] < end + GAP_LIMIT)
                top = int(self._high[behind[self._low[behind, X] >= end], Z].max())
                before = int(np.flatnonzero(self._low[:, X] >= end).min())
                where = Where.ALONG if start else Where.FRONT
                yield Spot(
                    where, Remedy.BLOCK, (start, 0, 0), (end, self._inside.y, top), width, (before, before)
                )

    def thin_rows_tied_down(self, spots: Sequence[Spot]) -> list[Spot]:
        """Straps over such rows take the place of filling the floor beside them."""
        cartons = self._is_carton & (self._low[:, Z] == 0)
        on_floor = [
            spot
            for spot in spots
            if not spot.low[Z]
            and spot.where not in (Where.DOOR, Where.ACROSS)
            and spot.remedy is not Remedy.BLOCK
            and not (cartons & (self._low[:, X] < spot.high[X]) & (self._high[:, X] > spot.low[X])).any()
        ]
        beside = [spot for spot in on_floor if spot.where.is_sideways]
        thin = {s for s in on_floor if any(b.low[X] < s.high[X] and s.low[X] < b.high[X] for b in beside)}
        return [s._replace(where=Where.ACROSS, remedy=Remedy.TIE_DOWN) if s in thin else s for s in spots]

    def all_of_it(self, spots: Sequence[Spot]) -> Spot:
        """In place of those spots. It is marked along the foot of the cargo."""
        (start, left, _), last = _triple(self._low.min(axis=0)), len(self._low)
        low, high = (start, left, 0), (self._end, left + GAP_LIMIT, GAP_LIMIT)
        toppling = frozenset[int]().union(*(spot.toppling for spot in spots))
        return Spot(Where.AROUND, Remedy.LASH, low, high, 0, (last, last), toppling)

    def sliding(self, gaps: Sequence[Gap]) -> Iterator[Spot]:
        for gap in gaps:
            low, high = np.array((*gap.footprint, gap.heights)).T
            shared = (np.minimum(self._high, high) - np.maximum(self._low, low)).clip(0)
            faces = shared[:, 1 - gap.axis] * shared[:, Z]
            near = max(GAP_LIMIT, gap.width // 4)  # as far as the lanes of one gap differ
            before = faces * (abs(self._high[:, gap.axis] - low[gap.axis]) <= near)
            after = faces * (abs(self._low[:, gap.axis] - high[gap.axis]) <= near)
            beside = np.flatnonzero(before + after)
            matters = max(before.sum(), after.sum()) >= LEAST_FACE or self._is_heavy[beside].any()
            if matters and not gap.is_sum:
                yield self._spot(gap.axis, low, high, beside)

    def toppling(self, falls: Sequence[Fall]) -> Iterator[Spot]:
        """A spot for each step's pieces that would fall the same way into the same gap."""
        for axis, sign, pieces in falls:
            alike: dict[tuple[int, int, int], list[tuple[int, Ints, Ints]]] = defaultdict(list)
            steps = np.searchsorted(self._first_pieces, pieces, "right") - 1
            for piece, step in zip(pieces.tolist(), steps.tolist(), strict=True):
                low, high = self._space_beside(piece, axis, sign)
                alike[step, low[axis], high[axis]].append((piece, low, high))
            for (step, _, _), found in alike.items():
                members, lows, highs = zip(*found, strict=True)
                spot = self._spot(axis, np.min(lows, axis=0), np.max(highs, axis=0), np.array([step]))
                yield spot._replace(toppling=frozenset(members))

    def _space_beside(self, index: int, axis: int, sign: int) -> tuple[Ints, Ints]:
        """From a piece's face to the next cargo or the wall."""
        low, size = np.array(self._load.placements[index][1:7]).reshape(2, 3)
        high = low + size
        in_line = np.delete((self._low < high) & (self._high > low), axis, axis=1).all(axis=1)
        if sign > 0:
            starts = self._low[in_line, axis]
            low[axis], high[axis] = high[axis], starts[starts >= high[axis]].min(initial=self._inside[axis])
        else:
            ends = self._high[in_line, axis]
            low[axis], high[axis] = ends[ends <= low[axis]].max(initial=0), low[axis]
        return low, high

    def _spot(self, axis: int, low: Ints, high: Ints, beside: Ints) -> Spot:
        """For a free space, given the indices of the steps that could move into it."""
        width, where = int(high[axis] - low[axis]), self._where(axis, low, high)
        first, last = int(beside.min()) + 1, int(beside.max()) + 1
        is_behind = self._low[beside, axis] < low[axis]
        if where is Where.DOOR:
            first = last = len(self._low)
        elif axis == X:  # the cargo on the door's side closes the gap, so it is secured before that goes in
            first = int(beside[is_behind].max()) + 1 if is_behind.any() else first - 1
        is_narrow = width <= FILL_WIDTH and not self._opens_on_door(axis, high)
        if is_narrow and self._weight[beside].max() <= AIR_BAG_HOLDS:
            # A bag is blown up once both sides stand, when the front wall is out of reach.
            takes_bag = (
                width <= AIR_BAG_WIDTH and high[Z] - low[Z] >= AIR_BAG_HEIGHT and where is not Where.FRONT
            )
            remedy = Remedy.AIR_BAG if takes_bag else Remedy.FILL
        else:
            remedy = Remedy.NET if (self._is_carton & ~self._is_heavy)[beside].all() else Remedy.STRAP
            if is_behind.all():
                high[axis] = min(high[axis], low[axis] + GAP_LIMIT)
            elif not is_behind.any():
                low[axis] = max(low[axis], high[axis] - GAP_LIMIT)
        return Spot(where, remedy, _triple(low), _triple(high), width, (first, last))

    def _opens_on_door(self, axis: int, high: Ints) -> bool:
        return axis == X and high[X] == self._inside.x

    def _where(self, axis: int, low: Ints, high: Ints) -> Where:
        if axis == Y:
            return Where.LEFT if low[Y] == 0 else Where.RIGHT if high[Y] == self._inside.y else Where.ACROSS
        if self._opens_on_door(axis, high) and low[X] >= self._end - STEP_DEPTH:
            return Where.DOOR
        return Where.FRONT if low[X] == 0 else Where.ALONG
