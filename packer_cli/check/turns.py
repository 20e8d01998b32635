"""The loading order that stops and the front and door positions ask for."""

from collections.abc import Iterator, Sequence

import numpy as np

from packer_cli.check.boxes import Boxes
from packer_cli.check.faults import Fault, Rule, piece_fault
from packer_cli.model.cargo import CargoLine, Position, loading_turns

_ENDS = (Position.FRONT, Position.DOOR)


def turn_faults(boxes: Boxes, lines: Sequence[CargoLine], *, stored: bool) -> Iterator[Fault]:
    """Our planner loads cargo with no stop first. A stored plan may also have it between stops."""
    turns = np.array(loading_turns(lines))[boxes.line]
    has_stop = np.array([line.stop is not None for line in lines])[boxes.line]
    is_ordered = has_stop | np.array([line.position in _ENDS for line in lines])[boxes.line]
    groups = (is_ordered, ~has_stop) if stored else (np.ones_like(has_stop),)
    too_late: dict[int, int] = {}
    for members in map(np.flatnonzero, groups):
        latest = np.maximum.accumulate(turns[members])
        late = np.flatnonzero(turns[members] < latest)
        overtakers = members[np.searchsorted(latest, latest[late])]
        too_late.update(zip(members[late].tolist(), overtakers.tolist(), strict=True))
    for index, other in sorted(too_late.items()):
        own, others = _wish(lines[boxes.line[index]]), _wish(lines[boxes.line[other]])
        yield piece_fault(Rule.TURN, index, f"({own}) must be loaded before piece {other + 1} ({others})")


def _wish(line: CargoLine) -> str:
    stop = "no stop" if line.stop is None else f"stop {line.stop}"
    return f"{stop}, position {line.position}" if line.position in _ENDS else stop
