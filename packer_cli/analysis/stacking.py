"""What the pieces carry, which matters most for lines that state no limit, and what the crew lifts."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from packer_cli.geometry.boxes import Boxes, Z
from packer_cli.geometry.contacts import Contacts
from packer_cli.model.balance import HEAVY, HIGH_LIFT, HIGH_LIFT_WEIGHT, MUCH_HEAVIER
from packer_cli.model.cargo import CargoLine
from packer_cli.model.crew import CrewRules

VERY_HEAVY = 500.0  # kg: such a piece is often a machine, which bears nothing


class HeavyOnLight(NamedTuple):
    upper: CargoLine
    lower: CargoLine  # states no top load
    pieces: int  # of the upper line that stand on the lower


def heavily_stacked(boxes: Boxes, contacts: Contacts, lines: Sequence[CargoLine]) -> list[CargoLine]:
    """The very heavy lines that carry something, though their manifest does not say that they may."""
    return [
        line
        for line in (lines[index] for index in np.unique(boxes.line[contacts.lower]))
        if (line.weight or 0) > VERY_HEAVY
        and not (line.stackable_stated or line.max_top_load is not None or (line.max_layers or 0) > 1)
    ]


def heavy_on_light(boxes: Boxes, contacts: Contacts, lines: Sequence[CargoLine]) -> tuple[HeavyOnLight, ...]:
    """The greatest difference in weight comes first."""
    weight = np.array([np.nan if line.weight is None else line.weight for line in lines])
    has_no_limit = np.array([line.max_top_load is None for line in lines])
    upper, lower = boxes.line[contacts.upper], boxes.line[contacts.lower]
    risky = has_no_limit[lower] & (weight[upper] >= np.maximum(HEAVY, MUCH_HEAVIER * weight[lower]))
    standing = set(zip(contacts.upper[risky].tolist(), lower[risky].tolist(), strict=True))
    pairs = Counter((int(boxes.line[piece]), under) for piece, under in standing)
    worst_first = sorted(pairs, key=lambda pair: (weight[pair[1]] - weight[pair[0]], pair))
    return tuple(
        HeavyOnLight(lines[above], lines[under], pairs[above, under]) for above, under in worst_first
    )


def lifted_high(boxes: Boxes, lines: Sequence[CargoLine], crew: CrewRules) -> list[CargoLine]:
    """The line of each heavy piece that goes high up by hand."""
    high_up = (lines[index] for index in boxes.line[boxes.low[:, Z] >= HIGH_LIFT])
    return [
        line for line in high_up if (line.weight or 0) > HIGH_LIFT_WEIGHT and not crew.needs_forklift(line)
    ]
