"""Keeps every piece within reach of the loader, or the forklift, that sets it down.

A piece waits for its supports and for what stands behind it, and those wait for theirs. Its *lag* is how
far past its own door-side face the furthest of them ends. If no lag is above the piece's reach, then loading
in the order of those ends leaves nothing out of reach. Blocks keep upper bounds, which errs on the safe side.
"""

from packer_cli.solvers.geometry import is_behind, meet_in_y, rests_on
from packer_cli.solvers.jit import inline
from packer_cli.solvers.records import Array, Table
from packer_cli.solvers.rows import LotRow, Makeup, Placed

OUT_OF_REACH = 2**30  # no shift toward the door would help


@inline
def row_lag(x1: int, upper: Makeup, x2: int, lower_x1: int, lower: Makeup, lower_x2: int) -> int:
    """The most that a lower block's row juts out from under a row of the block on it."""
    if upper.least_dx != upper.most_dx or lower.least_dx != lower.most_dx:
        return lower.most_dx - 1
    lag, end = 0, x1 + upper.most_dx
    while end <= x2 and end < lower_x2:
        if end > lower_x1:
            lag = max(lag, (lower_x1 - end) % lower.most_dx)
        end += upper.most_dx
    return lag


@inline
def beyond_reach(
    lots: Table[LotRow], lane: int, placed: Table[Placed], near: Array, box: Placed, own_lag: int
) -> int:
    """Give the box its `lag`, `end` and `is_floor`, and say by how much its worst piece is out of reach."""
    lot, first = lots[box.lot], box.x1 + box.least_dx
    lag, end, ledge, latest, is_floor = 0, box.x2, 0, OUT_OF_REACH, lot.crate
    for position in range(len(near)):
        other = placed[near[position]]
        if not meet_in_y(box, other):
            continue
        theirs, is_under = lots[other.lot], rests_on(box, other)
        is_floor &= other.is_floor or not is_under
        if theirs.drop != lot.drop:
            # All of an earlier drop is in before any of a later one.
            if theirs.drop < lot.drop and other.z1 < box.z2 and _is_in_the_way(theirs, lot):
                ledge = max(ledge, other.x2 - first)
            is_lower = theirs.drop > lot.drop and box.z1 < other.z2 and _is_in_the_way(lot, theirs)
            if is_lower and box.x2 - other.x1 - other.least_dx > theirs.reach:
                return OUT_OF_REACH
        elif is_behind(box, other):
            latest = min(latest, other.x1 + other.least_dx + other.lag, other.end)
        elif is_under or is_behind(other, box):
            own = other.end - first
            if is_under:
                own = min(own, other.lag + row_lag(box.x1, box, box.x2, other.x1, other, other.x2))
            if lot.forklift or not other.is_floor:
                lag, end = max(lag, own), max(end, other.end)
            elif other.z1 > 0:
                # A loader walks on the crate, but back past all that it waits for; so for what comes on top.
                ledge = max(ledge, min(own, own - lane + 2 * lot.reach))
    box.end = min(end, box.x2 + lag)
    box.lag, box.is_floor = min(lag + own_lag, box.end - first), is_floor
    # Cargo that is nearer the door must not have to wait longer than its own lag says.
    return OUT_OF_REACH if box.end > latest else max(box.lag, ledge) - lot.reach


@inline
def _is_in_the_way(lower: LotRow, upper: LotRow) -> bool:
    """A person can stand on a crate."""
    return upper.forklift or not lower.crate
