"""Tests on boxes."""

from packer_cli.solvers.jit import inline
from packer_cli.solvers.records import Box, Table
from packer_cli.solvers.rows import Placed

# A contact in each quarter of a piece's base, and one under the centre itself.
CENTRE_HELD = 0b11111


@inline
def set_box(box: Box, x1: int, y1: int, z1: int, x2: int, y2: int, z2: int) -> None:
    box.x1, box.y1, box.z1, box.x2, box.y2, box.z2 = x1, y1, z1, x2, y2, z2


# These use & and not `and`: their outcomes are too irregular for branches to be quick.
@inline
def meet_in_x(a: Box, b: Box) -> bool:
    return bool((a.x1 < b.x2) & (b.x1 < a.x2))


@inline
def meet_in_y(a: Box, b: Box) -> bool:
    return bool((a.y1 < b.y2) & (b.y1 < a.y2))


@inline
def meet_in_z(a: Box, b: Box) -> bool:
    return bool((a.z1 < b.z2) & (b.z1 < a.z2))


@inline
def overlap(a: Box, b: Box) -> bool:
    return meet_in_x(a, b) & meet_in_y(a, b) & meet_in_z(a, b)


@inline
def hits_any(box: Box, others: Table[Placed]) -> bool:
    hits = False
    for index in range(len(others)):
        hits |= overlap(box, others[index])
    return hits


@inline
def touch(a: Box, b: Box) -> bool:
    """Whether they overlap or share some of their boundary."""
    before = (a.x1 <= b.x2) & (a.y1 <= b.y2) & (a.z1 <= b.z2)
    return bool(before & (b.x1 <= a.x2) & (b.y1 <= a.y2) & (b.z1 <= a.z2))


@inline
def contains(a: Box, b: Box) -> bool:
    low = (a.x1 <= b.x1) & (a.y1 <= b.y1) & (a.z1 <= b.z1)
    return bool(low & (a.x2 >= b.x2) & (a.y2 >= b.y2) & (a.z2 >= b.z2))


@inline
def rests_on(upper: Box, lower: Box) -> bool:
    return bool(upper.z1 == lower.z2) & meet_in_x(upper, lower) & meet_in_y(upper, lower)


@inline
def is_behind(a: Box, b: Box) -> bool:
    """Whether b stands between a and the door."""
    return bool(a.x2 <= b.x1) & meet_in_y(a, b) & meet_in_z(a, b)


@inline
def must_precede(a: Box, b: Box) -> bool:
    return is_behind(a, b) | rests_on(b, a)


@inline
def centre_marks(x1: int, y1: int, x2: int, y2: int, twice_x: int, twice_y: int) -> int:
    """Which bits of CENTRE_HELD a contact rectangle earns, around the centre (twice_x / 2, twice_y / 2)."""
    back, front = 2 * x1 < twice_x, 2 * x2 > twice_x
    left, right = 2 * y1 < twice_y, 2 * y2 > twice_y
    under = (2 * x1 <= twice_x) & (twice_x <= 2 * x2) & (2 * y1 <= twice_y) & (twice_y <= 2 * y2)
    return (back & left) + 2 * (back & right) + 4 * (front & left) + 8 * (front & right) + 16 * under
