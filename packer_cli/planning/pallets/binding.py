"""Layers that bind: every other one is mirrored, so that its cartons bridge the joints below."""

from collections.abc import Callable, Iterator
from functools import lru_cache

from packer_cli.model.units import Size
from packer_cli.planning.pallets.patterns import (
    Stance,
    binding,
    centred_on,
    fullest_layers,
    least_support,
    outline,
    stances,
)
from packer_cli.planning.pallets.stack import Tier
from packer_cli.solvers.layers.pattern import Pattern, pieces_in

_LEAST_BINDING = 0.3  # of a layer's cartons
_LARGEST_LAYER = 200  # cartons: nobody lays more like bricks, and each is looked at many times


def bound(tiers: list[Tier], room: Size, support: float, holds: Callable[[list[Tier]], bool]) -> list[Tier]:
    """Each tier in crossing layers, where the load then still `holds`."""
    done: list[Tier] = []
    for index, tier in enumerate(tiers):
        ways = _alternations(tier, crossing_layer(tier, room, support))
        done += next((way for way in ways if holds([*done, *way, *tiers[index + 1 :]])), [tier])
    return done


def _alternations(tier: Tier, crossing: Pattern | None) -> Iterator[list[Tier]]:
    """All the way up; or with the top layer as it was, for the sake of what stands on it."""
    if crossing:
        layers = [
            Tier(tier.line, crossing if k % 2 else tier.pattern, tier.z + k * tier.dz, tier.dz, 1)
            for k in range(tier.layers)
        ]
        yield layers
        if tier.layers % 2 == 0:
            yield [*layers[:-1], layers[-1]._replace(pattern=tier.pattern)]


def crossing_layer(tier: Tier, room: Size, support: float) -> Pattern | None:
    """The pattern that binds best with the tier's own, where each rests enough on the other."""
    if tier.layers < 2 or pieces_in(tier.pattern) > _LARGEST_LAYER:
        return None
    stance = next(
        stance for stance in stances(tier.line) if stance.size.z == tier.dz and _lies_in(stance, tier)
    )
    return _crossing(tier.pattern, stance, room, support)


def _lies_in(stance: Stance, tier: Tier) -> bool:
    return stance.turns or stance.size[:2] == (tier.pattern[0].dx, tier.pattern[0].dy)


@lru_cache(maxsize=4096)
def _crossing(pattern: Pattern, stance: Stance, room: Size, support: float) -> Pattern | None:
    x1, y1, x2, y2 = outline(pattern)
    own = tuple(grid._replace(x=grid.x - x1, y=grid.y - y1) for grid in pattern)
    others = (each for each in fullest_layers(x2 - x1, y2 - y1, stance) if pieces_in(each) == pieces_in(own))
    supported = [
        image
        for image in centred_on(pattern, (own, *others), room)
        if least_support(image, pattern, support) and least_support(pattern, image, support)
    ]
    best = max(supported, key=lambda image: binding(image, pattern), default=None)
    return best if best and binding(best, pattern) >= _LEAST_BINDING else None
