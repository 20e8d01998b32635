"""Layers that bind: every other one is mirrored, so that its cartons bridge the joints below."""

from collections.abc import Callable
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


def bound(tiers: list[Tier], room: Size, support: float, holds: Callable[[list[Tier]], bool]) -> list[Tier]:
    """Each tier in crossing layers, where the load then still `holds`. Its top layer may have to stay."""
    done: list[Tier] = []
    for index, tier in enumerate(tiers):
        crossing, ways = crossing_layer(tier, room, support), []
        for last in dict.fromkeys((tier.layers, tier.layers - 1 + tier.layers % 2)) if crossing else ():
            patterns = [
                crossing if k % 2 and k < last and crossing else tier.pattern for k in range(tier.layers)
            ]
            ways.append(
                [Tier(tier.line, each, tier.z + k * tier.dz, tier.dz, 1) for k, each in enumerate(patterns)]
            )
        done += next((way for way in ways if holds([*done, *way, *tiers[index + 1 :]])), [tier])
    return done


def crossing_layer(tier: Tier, room: Size, support: float) -> Pattern | None:
    """The pattern that binds best with the tier's own, where each rests enough on the other."""
    if tier.layers < 2:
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
