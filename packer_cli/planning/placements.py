"""A layout is placements that keep the rules, before they have a loading order."""

from collections.abc import Sequence
from typing import TypeAlias

from packer_cli.model.plan import Placement

Layout: TypeAlias = Sequence[Placement]


def length_of(layout: Layout) -> int:
    return max((piece.x + piece.dx for piece in layout), default=0)


def shifted(layout: Layout, distance: int) -> list[Placement]:
    """Toward the door."""
    return [piece._replace(x=piece.x + distance) for piece in layout]
