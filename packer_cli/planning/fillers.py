"""Lines with the quantity `fill`, which take the room and the payload that all other cargo leaves."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from packer_cli.model.cargo import CargoLine
from packer_cli.model.plan import Load


def with_fillers_counted(lines: Sequence[CargoLine], loads: Sequence[Load]) -> tuple[CargoLine, ...]:
    """In a plan, a filler's quantity is the number loaded."""
    counts = Counter(piece.line for load in loads for piece in load.placements)
    return tuple(replace(line, quantity=counts[line.number]) if line.filler else line for line in lines)
