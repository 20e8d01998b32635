"""Where a load's weight lies, and the figures by which it counts as steady."""

from collections.abc import Sequence

from packer_cli.model.cargo import CargoLine
from packer_cli.model.container import ContainerType
from packer_cli.model.plan import Load
from packer_cli.model.units import CM, CUBIC_METRE

# The CTU Code wants the centre of gravity this near the middle, as a share of length and of width.
BALANCE_BAND = 0.05
GAP_LIMIT = 15 * CM  # and gaps secured once they add up to more than this in one direction
# A stack topples once its open face is this many times as high as the stack is deep.
SLENDER = 3
SLENDER_AT_DOOR = 7  # the doors hold it until they are opened
LOW_STACK = 100 * CM  # no lower face counts
HEAVY = 10.0  # kg: a piece below this crushes little, however light the one under it
MUCH_HEAVIER = 3  # than a piece that it should not stand on
STACKED_SQUARELY = 300.0  # kg: a heavier pallet stands on one piece, not across two
HALF_LENGTH_LIMIT = 0.6  # the CTU Code's rule of thumb: no greater share of the mass in half the length
HIGH_LIFT_WEIGHT = 40.0  # kg: a heavier piece is hard to lift by hand
HIGH_LIFT = 180 * CM  # to a base this high or higher
FLOOR_STRETCH = 200 * CM  # over which the floor's load is averaged
# A load that takes no more of its container's room and payload is cheaper to send as groupage (LCL).
GROUPAGE_SHARE = 0.1

_TARE_OF_A_SQUARE_METRE = 140  # kg, as in a 40 ft container, for a type that states none
_USUAL_DENSITY = 200  # kg in a cubic metre, to weigh cargo without weights against its container


def balance_masses(lines: Sequence[CargoLine]) -> list[float]:
    """Each line's piece weight. Where a manifest gives no weights, volume stands in for them."""
    if any(line.weight for line in lines):
        return [line.weight or 0.0 for line in lines]
    return [line.size.volume / CUBIC_METRE for line in lines]


def tare_mass(kind: ContainerType, lines: Sequence[CargoLine]) -> float:
    """The container's own weight, in the unit of `balance_masses`."""
    floor = kind.size.x * kind.size.y / (100 * CM) ** 2
    tare = _TARE_OF_A_SQUARE_METRE * floor if kind.tare is None else kind.tare
    return tare if any(line.weight for line in lines) else tare / _USUAL_DENSITY


def leverage(mass: float, tare: float) -> float:
    """The share of the cargo's distance from the middle that counts.

    Cargo that is lighter than its container is weighed together with it. Heavier cargo is judged alone.
    """
    return mass / (mass + tare) if 0 < mass < tare else 1.0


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
    """The signed distance of the cargo's centre from the middle, as shares of length and width."""
    x, y, _ = centre_of_gravity(load, lines)
    along = 0.0 if load.container.vehicle else x / load.container.size.x - 0.5  # a lorry goes by its axles
    return along, y / load.container.size.y - 0.5


def load_leverage(load: Load, lines: Sequence[CargoLine]) -> float:
    by_line = balance_masses(lines)
    return leverage(
        sum(by_line[piece.line - 1] for piece in load.placements), tare_mass(load.container, lines)
    )


def is_balanced(load: Load, lines: Sequence[CargoLine]) -> bool:
    counted = load_leverage(load, lines)
    return all(abs(share) * counted <= BALANCE_BAND for share in off_centre(load, lines))
