"""Keeps room for pieces that are longer than the manifest says, by `--tolerance`.

Each block has a second box, in micrometres: where it would stand if all pieces were that much longer.
Along each axis these keep the order of the true boxes, stay inside the room and do not overlap.
"""

from packer_cli.solvers.blocks.arrays import Block
from packer_cli.solvers.blocks.lookup import Lookup
from packer_cli.solvers.blocks.state import FACE_X, FACE_Y, FACE_Z, Counters, Scratch
from packer_cli.solvers.geometry import meet_in_x, meet_in_y, meet_in_z
from packer_cli.solvers.jit import inline, subroutine
from packer_cli.solvers.records import Array
from packer_cli.solvers.rows import Limits, Placed

_NO_FACE = -1


@subroutine
def measure_lanes(lookup: Lookup, scratch: Scratch, counters: Counters, box: Placed) -> None:
    """Set `scratch.lanes`: from where to where the longer pieces leave room around an empty box."""
    limits, lanes = lookup.limits[0], scratch.lanes
    lanes[FACE_X], lanes[FACE_Y], lanes[FACE_Z] = 0, 0, 0
    lanes[FACE_X + 1], lanes[FACE_Y + 1], lanes[FACE_Z + 1] = limits.room_x, limits.room_y, limits.room_z
    counters.work += counters.placed
    for index in range(counters.placed):
        face = _face_toward(box, scratch.placed[index])
        if face != _NO_FACE:
            _narrow(lanes, face, scratch.grown[index, face ^ 1])
    for index in range(len(lookup.obstacles)):
        other = lookup.obstacles[index]
        face = _face_toward(box, other)
        if face != _NO_FACE:
            _narrow(
                lanes, face, (other.x2, other.x1, other.y2, other.y1, other.z2, other.z1)[face] * limits.unit
            )


@inline
def _face_toward(box: Placed, other: Placed) -> int:
    """The face of the box that looks straight at the other."""
    in_x, in_y, in_z = meet_in_x(box, other), meet_in_y(box, other), meet_in_z(box, other)
    if in_y & in_z:
        return FACE_X + (other.x1 >= box.x2)
    if in_x & in_z:
        return FACE_Y + (other.y1 >= box.y2)
    return FACE_Z + (other.z1 >= box.z2) if in_x & in_y else _NO_FACE


@inline
def _narrow(lanes: Array, face: int, at: int) -> None:
    lanes[face] = min(lanes[face], at) if face & 1 else max(lanes[face], at)


@inline
def _grown_sides(limits: Limits, block: Block) -> tuple[int, int, int]:
    return (
        block.dx * limits.unit + block.count_x * limits.tolerance,
        block.dy * limits.unit + block.count_y * limits.tolerance,
        block.dz * limits.unit + block.count_z * limits.tolerance,
    )


@inline
def fits_when_grown(limits: Limits, lanes: Array, block: Block) -> bool:
    sides, fits = _grown_sides(limits, block), True
    for axis in range(3):
        fits &= sides[axis] <= lanes[2 * axis + 1] - lanes[2 * axis]
    return fits


@inline
def place_grown(lookup: Lookup, scratch: Scratch, counters: Counters, block: Block) -> None:
    """The newest block's second box starts as near its true one as the lanes allow."""
    limits, box, lanes = lookup.limits[0], scratch.placed[counters.placed], scratch.lanes
    measure_lanes(lookup, scratch, counters, box)
    sides, starts = _grown_sides(limits, block), (box.x1, box.y1, box.z1)
    for axis in range(3):
        start = max(min(starts[axis] * limits.unit, lanes[2 * axis + 1] - sides[axis]), lanes[2 * axis])
        scratch.grown[counters.placed, 2 * axis] = start
        scratch.grown[counters.placed, 2 * axis + 1] = start + sides[axis]
