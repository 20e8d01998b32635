"""A pallet while it is built: tiers of like cartons, and the level surfaces that they leave.

Each surface knows the most pressure that it may take. A carton spreads what it carries, which never
raises the highest pressure, so a stack that keeps every surface's limit keeps every carton's.
"""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from packer_cli.model.cargo import CargoLine
from packer_cli.model.pallets import FLAT_AREA, FLAT_SPAN, PalletType
from packer_cli.model.units import Size
from packer_cli.planning.pallets.limits import Limits
from packer_cli.planning.pallets.patterns import outline
from packer_cli.solvers.layers.pattern import Pattern, pieces_in

_HEAVIER_ON_TOP = 1.25  # how many times its own weight a carton above may have
_SLACK = 1e-9  # for float error in quotients of weights


class Tier(NamedTuple):
    """Equal layers of one line, one on another."""

    line: CargoLine
    pattern: Pattern
    z: int
    dz: int  # of one layer
    layers: int

    @property
    def top(self) -> int:
        return self.z + self.layers * self.dz

    @property
    def pieces(self) -> int:
        return self.layers * pieces_in(self.pattern)


class Strength(NamedTuple):
    """What may still go on a surface."""

    pressure: float = math.inf
    heaviest: float = math.inf  # of one carton, so that the heavy ones are below
    layers: Mapping[int, int] = {}  # already under it, of each line that limits them

    def with_other(self, other: "Strength") -> "Strength":
        layers = {**self.layers, **{n: max(k, self.layers.get(n, 0)) for n, k in other.layers.items()}}
        return Strength(min(self.pressure, other.pressure), min(self.heaviest, other.heaviest), layers)


class Surface(NamedTuple):
    """A free, level rectangle. Those at one height may overlap."""

    z: int
    x1: int
    y1: int
    x2: int
    y2: int
    strength: Strength = Strength()

    @property
    def area(self) -> int:
        return (self.x2 - self.x1) * (self.y2 - self.y1)

    def covers(self, other: "Surface") -> bool:
        inside = self.x1 <= other.x1 and self.y1 <= other.y1 and self.x2 >= other.x2 and self.y2 >= other.y2
        return self.z == other.z and inside


@dataclass
class Stack:
    kind: PalletType
    room: Size  # above the deck, with any overhang
    limits: Limits
    tiers: list[Tier] = field(default_factory=list)
    surfaces: list[Surface] = field(default_factory=list)
    strength_of_top: Strength = field(default_factory=Strength)  # the least among the highest cartons

    @classmethod
    def empty(cls, kind: PalletType, room: Size, limits: Limits) -> "Stack":
        return cls(kind, room, limits, [], [Surface(0, 0, 0, room.x, room.y)])

    def copy(self) -> "Stack":
        return replace(self, tiers=list(self.tiers), surfaces=list(self.surfaces))

    @property
    def height(self) -> int:
        return max((tier.top for tier in self.tiers), default=0)

    @property
    def pieces(self) -> int:
        return sum(tier.pieces for tier in self.tiers)

    @property
    def counts(self) -> Counter[int]:
        """Cartons by line number."""
        counts: Counter[int] = Counter()
        for tier in self.tiers:
            counts[tier.line.number] += tier.pieces
        return counts

    @property
    def outside(self) -> Size:
        """With the deck, and any overhang."""
        x1, y1, x2, y2 = outline(tuple(grid for tier in self.tiers for grid in tier.pattern))
        length, width, deck = self.kind.size
        return Size(max(length, x2 - x1), max(width, y2 - y1), deck + self.height)

    @property
    def spare_weight(self) -> float:
        weight = sum(tier.pieces * (tier.line.weight or 0) for tier in self.tiers)
        return self.limits.most_load(self.kind) - weight

    @property
    def top_layer(self) -> Pattern:
        """The highest cartons, or none if one of them must carry nothing."""
        height = self.height
        highest = [tier for tier in self.tiers if tier.top == height]
        if any(tier.line.carries_nothing for tier in highest):
            return ()
        return tuple(grid for tier in highest for grid in tier.pattern)

    @property
    def is_flat(self) -> bool:
        """Whether another pallet can stand on it."""
        top, deck = self.top_layer, self.kind.size
        if sum((grid.x2 - grid.x) * (grid.y2 - grid.y) for grid in top) < FLAT_AREA * deck.x * deck.y:
            return False
        x1, y1, x2, y2 = outline(top)
        return x2 - x1 >= FLAT_SPAN * deck.x and y2 - y1 >= FLAT_SPAN * deck.y

    def most_layers(self, line: CargoLine, size: Size, z: int, strength: Strength) -> int:
        weight, layers = line.weight or 0.0, (self.room.z - z) // size.z
        is_delicate = line.carries_nothing or line.max_top_load is not None  # it may have to go on top
        if (line.floor_only and z) or (weight > strength.heaviest and not is_delicate):
            return 0
        if line.floor_only or line.carries_nothing:
            layers = min(layers, 1)
        if line.max_layers:
            layers = min(layers, line.max_layers - strength.layers.get(line.number, 0))
        layers = how_often(self.limits.top_load(line, size) + weight, weight, layers)
        return how_often(strength.pressure * size.x * size.y, weight, layers)

    def put(self, tier: Tier, under: Strength) -> None:
        for grid in tier.pattern:
            self._cover(Surface(tier.z, grid.x, grid.y, grid.x2, grid.y2))
        strength, height = self._strength_above(tier, under), self.height
        if tier.top >= height:
            self.strength_of_top = (
                strength if tier.top > height else strength.with_other(self.strength_of_top)
            )
        self.tiers.append(tier)
        if not tier.line.carries_nothing:
            for grid in tier.pattern:
                self._add(Surface(tier.top, grid.x, grid.y, grid.x2, grid.y2, strength))

    def _strength_above(self, tier: Tier, under: Strength) -> Strength:
        line, first = tier.line, tier.pattern[0]
        weight, area = line.weight or 0.0, first.dx * first.dy
        own = self.limits.top_load(line, Size(first.dx, first.dy, tier.dz)) - (tier.layers - 1) * weight
        pressure = max(min(own / area, under.pressure - tier.layers * weight / area), 0.0)
        is_strong = line.max_top_load is not None or not weight  # or nothing says that it is weak
        heaviest = under.heaviest if is_strong else min(under.heaviest, _HEAVIER_ON_TOP * weight)
        counted = {line.number: under.layers.get(line.number, 0) + tier.layers} if line.max_layers else {}
        return Strength(pressure, heaviest, {**under.layers, **counted})

    def _cover(self, taken: Surface) -> None:
        parts = [part for surface in self.surfaces for part in _without(surface, taken)]
        self.surfaces = []
        for part in sorted(parts, key=lambda part: -part.area):
            if not any(surface.covers(part) for surface in self.surfaces):
                self.surfaces.append(part)

    def _add(self, new: Surface) -> None:
        """With every larger rectangle that it makes with its neighbours."""
        waiting = [new]
        while waiting:
            new = waiting.pop()
            if not any(surface.covers(new) for surface in self.surfaces):
                self.surfaces = [surface for surface in self.surfaces if not new.covers(surface)]
                waiting += [both for surface in self.surfaces for both in _across(surface, new)]
                self.surfaces.append(new)


def how_often(allowed: float, each: float | None, at_most: int) -> int:
    """How often a weight goes into what is allowed."""
    return max(int(min(allowed / each + _SLACK, at_most)) if each else at_most, 0)


def _without(surface: Surface, taken: Surface) -> Iterator[Surface]:
    z, x1, y1, x2, y2, strength = surface
    if z != taken.z or x2 <= taken.x1 or taken.x2 <= x1 or y2 <= taken.y1 or taken.y2 <= y1:
        yield surface
        return
    around = ((x1, y1, taken.x1, y2), (taken.x2, y1, x2, y2), (x1, y1, x2, taken.y1), (x1, taken.y2, x2, y2))
    yield from (Surface(z, *part, strength) for part in around if part[0] < part[2] and part[1] < part[3])


def _across(a: Surface, b: Surface) -> Iterator[Surface]:
    x1, y1, x2, y2 = max(a.x1, b.x1), max(a.y1, b.y1), min(a.x2, b.x2), min(a.y2, b.y2)
    if a.z == b.z and x1 <= x2 and y1 <= y2:
        strength = a.strength.with_other(b.strength)
        if y1 < y2:
            yield Surface(a.z, min(a.x1, b.x1), y1, max(a.x2, b.x2), y2, strength)
        if x1 < x2:
            yield Surface(a.z, x1, min(a.y1, b.y1), x2, max(a.y2, b.y2), strength)
