"""Where a load's weight lies."""

from collections.abc import Sequence

from packer_cli.model.cargo import CargoLine
from packer_cli.model.plan import Load
from packer_cli.model.units import CUBIC_METRE

# The CTU Code wants the centre of gravity this near the middle, as a share of length and of width.
BALANCE_BAND = 0.05


def balance_masses(lines: Sequence[CargoLine]) -> list[float]:
    """Each line's piece weight. Where a manifest gives no weights, volume stands in for them."""
    if any(line.weight for line in lines):
        return [line.weight or 0.0 for line in lines]
    return [line.size.volume / CUBIC_METRE for line in lines]


def centre_of_gravity(load: Load, lines: Sequence[CargoLine]) -> tuple[float, float, float]:
    """Of the cargo alone, in micrometres from the origin."""
    by_line = balance_masses(lines)
    masses = [by_line[piece.line - 1] for piece in load.placements]
    if not any(masses):
        masses = [float(piece.dx * piece.dy * piece.dz) for piece in load.placements]
    total = sum(masses)
    weighed = list(zip(masses, load.placements, strict=True))
    return (
        sum(mass * (piece.x + piece.dx / 2) for mass, piece in weighed) / total,
        sum(mass * (piece.y + piece.dy / 2) for mass, piece in weighed) / total,
        sum(mass * (piece.z + piece.dz / 2) for mass, piece in weighed) / total,
    )


def off_centre(load: Load, lines: Sequence[CargoLine]) -> tuple[float, float]:
    """The centre of gravity's signed distance from the middle, as shares of length and width."""
    x, y, _ = centre_of_gravity(load, lines)
    return x / load.container.size.x - 0.5, y / load.container.size.y - 0.5


def is_balanced(load: Load, lines: Sequence[CargoLine]) -> bool:
    return all(abs(share) <= BALANCE_BAND for share in off_centre(load, lines))
