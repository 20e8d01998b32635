"""What the pieces carry, which matters most for lines that state no limit."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from packer_cli.check.contacts import resting_contacts
from packer_cli.check.stacking import carried_weights
from packer_cli.model.cargo import CargoLine
from packer_cli.model.plan import Load

HEAVY = 10.0  # kg: a piece below this crushes little, however light the one under it
MUCH_HEAVIER = 3


class HeavyOnLight(NamedTuple):
    upper: CargoLine
    lower: CargoLine  # states no top load
    pieces: int  # of the upper line that stand on the lower


def heaviest_carried(loads: Iterable[Load], lines: Sequence[CargoLine]) -> dict[int, float]:
    """By line number, the most kilograms on one of its pieces. Empty if no line has a weight."""
    heaviest: dict[int, float] = {}
    if any(line.weight is not None for line in lines):
        for load in loads:
            for piece, carried in zip(load.placements, carried_weights(load, lines).tolist(), strict=True):
                heaviest[piece.line] = max(carried, heaviest.get(piece.line, 0.0))
    return heaviest


def heavy_on_light(load: Load, lines: Sequence[CargoLine]) -> tuple[HeavyOnLight, ...]:
    """The greatest difference in weight comes first."""
    contacts = resting_contacts(load)
    line_of = np.array([piece.line - 1 for piece in load.placements])
    weight = np.array([np.nan if line.weight is None else line.weight for line in lines])
    has_no_limit = np.array([line.max_top_load is None for line in lines])
    upper, lower = line_of[contacts.upper], line_of[contacts.lower]
    risky = has_no_limit[lower] & (weight[upper] >= np.maximum(HEAVY, MUCH_HEAVIER * weight[lower]))
    standing = set(zip(contacts.upper[risky].tolist(), lower[risky].tolist(), strict=True))
    pairs = Counter((int(line_of[piece]), under) for piece, under in standing)
    worst_first = sorted(pairs, key=lambda pair: (weight[pair[1]] - weight[pair[0]], pair))
    return tuple(
        HeavyOnLight(lines[above], lines[under], pairs[above, under]) for above, under in worst_first
    )
