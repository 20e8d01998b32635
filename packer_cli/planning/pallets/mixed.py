"""Mixed pallets. Each is the best of many greedy builds, which fill the lowest surface first."""

import math
import random
import time
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from packer_cli.model.cargo import CargoLine
from packer_cli.model.pallets import PalletType
from packer_cli.model.units import Size
from packer_cli.planning.pallets.limits import Limits
from packer_cli.planning.pallets.patterns import (
    Stance,
    centred_on,
    first_pieces,
    fullest_layers,
    least_support,
    moved,
    plain_layers,
    stances,
)
from packer_cli.planning.pallets.stack import Stack, Strength, Surface, Tier, how_often
from packer_cli.planning.pallets.towers import without_towers
from packer_cli.solvers.layers.pattern import Pattern, pieces_in

_STANCES_COMPARED = 10  # at one surface
_SHARE_OF_TIME = 0.2  # of a time limit, for the pallets of one height
_HURRIED_BUILDS = 4  # for each pallet and type, after that
_PRICE_OF_A_PRODUCT = 0.015  # of a pallet's worth: one more to fetch, and to sort out at the other end
_PRICE_OF_A_TIER = 0.002
_PRICE_OF_HEIGHT = 0.05  # of two pallets with the same cartons, the lower is better
FLAT_TOP_BONUS = 1.35  # where a pallet is needed for another to stand on


class Move(NamedTuple):
    tier: Tier
    under: Strength
    cover: float  # the share of its surface that its whole pattern takes
    is_whole_layer: bool = False  # it spans the load, and may jut out over lower surfaces


class _Taste(NamedTuple):
    """The exponents by which one build weighs its moves."""

    volume: float
    fit: float
    weight: float
    noise: float


class _Sides(NamedTuple):
    """Tells at a glance that a carton does not fit a surface, as most do not."""

    stance: Stance
    short: int
    long: int
    height: int

    @classmethod
    def of(cls, stance: Stance) -> "_Sides":
        return cls(stance, min(stance.size[:2]), max(stance.size[:2]), stance.size.z)


class MixedPallets:
    def __init__(self, lines: Sequence[CargoLine], worths: Mapping[int, float], limits: Limits) -> None:
        """`worths` is the share of a pallet that one carton stands for, by line number."""
        self._lines = {line.number: line for line in lines}
        self._stances = {line.number: list(map(_Sides.of, stances(line))) for line in lines}
        self._worths, self._limits = worths, limits
        self._draw = random.Random(limits.settings.seed)
        self._deadline = time.monotonic() + _SHARE_OF_TIME * (limits.settings.time_limit or math.inf)

    def best_pallet(self, supply: Counter[int], builds: int, *, wants_flat: bool = False) -> Stack | None:
        """None if no carton fits a pallet."""
        best, best_merit = None, 0.0
        sizes = [each.stance.size for number in supply for each in self._stances[number]]
        rooms = [(kind, self._limits.room(kind, sizes)) for kind in self._limits.settings.pallet_types]
        for attempt in range(builds * len(rooms)):
            if attempt >= _HURRIED_BUILDS * len(rooms) and time.monotonic() > self._deadline:
                break
            stack = self._build(*rooms[attempt % len(rooms)], supply)
            if self._merit(stack, supply, wants_flat) > best_merit:
                stack.tiers = without_towers(stack.tiers)
                if (merit := self._merit(stack, supply, wants_flat)) > best_merit:
                    best, best_merit = stack, merit
        return best

    def _merit(self, stack: Stack, supply: Counter[int], wants_flat: bool) -> float:
        if not stack.tiers:
            return 0.0
        worth = sum(tier.pieces * self._worths[tier.line.number] for tier in stack.tiers)
        products = len({tier.line.number for tier in stack.tiers})
        worth *= (1 - _PRICE_OF_A_PRODUCT) ** products * (1 - _PRICE_OF_A_TIER) ** len(stack.tiers)
        worth *= 1 - _PRICE_OF_HEIGHT * stack.height / stack.room.z
        worth *= FLAT_TOP_BONUS if wants_flat and stack.is_flat else 1
        is_last = stack.pieces == supply.total()
        return worth * (10 if is_last else 1) / self._limits.floor_share(stack.kind.size)

    def _build(self, kind: PalletType, room: Size, supply: Counter[int]) -> Stack:
        draw, stack, left = self._draw, Stack.empty(kind, room, self._limits), dict(supply)
        taste = _Taste(draw.uniform(0, 0.6), draw.uniform(1, 5), draw.uniform(0, 0.8), draw.uniform(0, 0.3))
        lowest = min(each.height for number in left for each in self._stances[number])
        while stack.surfaces and left:
            surface = min(stack.surfaces, key=lambda surface: (surface.z, -surface.area))
            if surface.z + lowest > room.z:
                break
            if moves := list(self._moves(stack, surface, left)):
                levels = {surface.z for surface in stack.surfaces}
                move = max(moves, key=lambda move: self._appeal(move, taste, room.z, lowest, levels))
                make(stack, move)
                left[move.tier.line.number] -= move.tier.pieces
                left = {number: count for number, count in left.items() if count}
            else:
                stack.surfaces.remove(surface)
        return stack

    def _moves(self, stack: Stack, surface: Surface, left: dict[int, int]) -> Iterator[Move]:
        short, long = sorted((surface.x2 - surface.x1, surface.y2 - surface.y1))
        high, spare_weight = stack.room.z - surface.z, stack.spare_weight
        fitting = [
            (number, stance)
            for number in left
            for stance, its_short, its_long, its_height in self._stances[number]
            if its_short <= short and its_long <= long and its_height <= high
        ]
        self._draw.shuffle(fitting)
        compared = 0
        for number, stance in fitting:
            line = self._lines[number]
            available = how_often(spare_weight, line.weight, left[number])
            moves = list(moves_of(stack, surface, line, stance, available, self._draw.random()))
            yield from moves
            if (compared := compared + bool(moves)) == _STANCES_COMPARED:
                return

    def _appeal(self, move: Move, taste: _Taste, height: int, lowest: int, levels: set[int]) -> float:
        tier, line = move.tier, move.tier.line
        is_spent = line.max_top_load is not None and line.max_top_load < tier.layers * (line.weight or 0)
        is_last = height - tier.top < lowest or line.carries_nothing or is_spent
        fit = move.cover * ((tier.top - tier.z) / (height - tier.z) if is_last else 1)
        fit *= 1.1 if tier.top in levels else 1  # level tops join into one surface
        appeal: float = (tier.pieces * self._worths[line.number]) ** taste.volume * fit**taste.fit
        appeal *= (line.weight or 1) ** taste.weight
        return appeal * (1 + taste.noise * self._draw.random())


def moves_of(
    stack: Stack, surface: Surface, line: CargoLine, stance: Stance, available: int, chance: float = 1.0
) -> Iterator[Move]:
    """Tiers for a surface: in whole layers, as high as can be, and to a height that `chance` picks."""
    if not available or not (most := stack.most_layers(line, stance.size, surface.z, surface.strength)):
        return
    length, width = surface.x2 - surface.x1, surface.y2 - surface.y1
    is_bare = (length, width) == stack.room[:2]
    for pattern in (
        fullest_layers(length, width, stance)[:2] if is_bare else plain_layers(length, width, stance)
    ):
        per_layer = pieces_in(pattern)
        cover = per_layer * stance.size.x * stance.size.y / surface.area
        for layers in sorted({min(most, max(available // per_layer, 1)), most, max(round(chance * most), 1)}):
            if count := min(per_layer, available // layers):
                part = moved(
                    pattern if count == per_layer else first_pieces(pattern, count), surface.x1, surface.y1
                )
                yield Move(Tier(line, part, surface.z, stance.size.z, layers), surface.strength, cover)
    if stack.limits.support < 1 and not is_bare and surface.z == stack.height:
        yield from _whole_layers(stack, line, stance, available)


def _whole_layers(stack: Stack, line: CargoLine, stance: Stance, available: int) -> Iterator[Move]:
    """The deck's own pattern on top of the load, where its cartons need not rest on their whole base."""
    z, room, top = stack.height, stack.room, stack.top_layer
    patterns = fullest_layers(room.x, room.y, stance)
    if not (top and patterns) or available < pieces_in(patterns[0]):
        return
    pattern, share = _best_supported(top, patterns, room, stack.limits.support)
    under = stack.strength_of_top._replace(pressure=stack.strength_of_top.pressure * share)
    if share and (
        layers := min(stack.most_layers(line, stance.size, z, under), available // pieces_in(pattern))
    ):
        cover = pieces_in(pattern) * stance.size.x * stance.size.y / (room.x * room.y)
        yield Move(Tier(line, pattern, z, stance.size.z, layers), under, cover, is_whole_layer=True)


@lru_cache(maxsize=16384)
def _best_supported(
    top: Pattern, patterns: tuple[Pattern, ...], room: Size, least: float
) -> tuple[Pattern, float]:
    shares = ((image, least_support(image, top, least)) for image in centred_on(top, patterns[:2], room))
    return max(shares, key=lambda pair: pair[1])


def make(stack: Stack, move: Move) -> None:
    if move.is_whole_layer:
        stack.surfaces.clear()
    stack.put(move.tier, move.under)
