"""Which cargo a container type can take at all, and why a piece is left behind."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence

from packer_cli.model.cargo import CargoLine
from packer_cli.model.container import ContainerType
from packer_cli.model.plan import Load, LowerBound, Reason, Unloaded
from packer_cli.model.settings import Settings

_ROUNDING = 1e-9
# When every type refuses a line, the type that came nearest to taking it gives the reason.
_NEAREST_FIRST = (Reason.TOO_HEAVY, Reason.DOOR, Reason.TOO_LARGE)


def refusal(line: CargoLine, kind: ContainerType, settings: Settings) -> Reason | None:
    """Why even an empty container of this type cannot take one piece of the line."""
    sizes = [line.turned(rotation) for rotation in line.rotations]
    if not any(size.fits_in(settings.usable(kind)) for size in sizes):
        return Reason.TOO_LARGE
    if kind.door and not any(size.y <= kind.door.width and size.z <= kind.door.height for size in sizes):
        return Reason.DOOR
    if (line.weight or 0) > (kind.payload or math.inf) + _ROUNDING:
        return Reason.TOO_HEAVY
    return None


def on_offer(settings: Settings) -> list[ContainerType]:
    return [kind for kind in dict.fromkeys(settings.container_types) if kind.available != 0]


def refusal_by_all(line: CargoLine, settings: Settings) -> Reason | None:
    reasons = {refusal(line, kind, settings) for kind in on_offer(settings)}
    return None if None in reasons else next(reason for reason in _NEAREST_FIRST if reason in reasons)


def left_behind(lines: Sequence[CargoLine], loads: Sequence[Load], settings: Settings) -> Iterator[Unloaded]:
    loaded = Counter(piece.line for load in loads for piece in load.placements)
    spare_payloads = [
        (load.container.payload or math.inf)
        - sum(lines[piece.line - 1].weight or 0 for piece in load.placements)
        for load in loads
    ]
    for line in lines:
        if left := line.quantity - loaded[line.number]:
            overweight = bool(loads) and (line.weight or 0) > max(spare_payloads) + _ROUNDING
            reason = refusal_by_all(line, settings) or (Reason.PAYLOAD if overweight else Reason.NO_SPACE)
            yield Unloaded(line.number, left, reason)


def lower_bound(lines: Sequence[CargoLine], settings: Settings) -> LowerBound:
    """For lines that some type takes, counted in the roomiest and the strongest type."""
    volume = sum(line.quantity * line.size.volume for line in lines)
    weight = sum(line.quantity * (line.weight or 0) for line in lines)
    room = max(settings.usable(kind).volume for kind in on_offer(settings))
    payload = max(kind.payload or math.inf for kind in on_offer(settings))
    return LowerBound(-(-volume // room), math.ceil(weight / payload - _ROUNDING))
