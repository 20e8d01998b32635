"""Nothing floats, nothing tips over, and what is underneath goes in first."""

from collections.abc import Iterator

import numpy as np

from packer_cli.check.faults import Fault, Rule, piece_fault
from packer_cli.geometry.boxes import Boxes, Z
from packer_cli.geometry.contacts import Contacts, contact_rectangles

ROUNDING = 1e-12

Point = tuple[int, int]


def support_faults(boxes: Boxes, contacts: Contacts, support: float) -> Iterator[Fault]:
    for upper, lower in np.column_stack(contacts[:2])[contacts.lower > contacts.upper]:
        yield piece_fault(Rule.ORDER, upper, other=lower + 1)
    if support == 0:
        return
    base = (boxes.high - boxes.low)[:, :Z].prod(axis=1)
    share = np.bincount(contacts.upper, contacts.area, len(base)) / base
    raised = boxes.low[:, Z] > 0
    enough = share >= support * (1 - ROUNDING)
    for index in np.flatnonzero(raised & ~enough):
        shown = np.floor(share[index] * 1000) / 1000  # never shown as the share that it misses
        yield piece_fault(Rule.SUPPORT, index, share=shown, support=support)
    # More than half of a base cannot lie on one side of its centre.
    for index in np.flatnonzero(raised & enough & (share <= 0.5)):
        if not _surround_origin(_support_corners(boxes, contacts, int(index))):
            yield piece_fault(Rule.TIPPING, index)


def _support_corners(boxes: Boxes, contacts: Contacts, index: int) -> list[Point]:
    """The corners of a piece's contact areas from its centre, doubled so that they stay whole."""
    own = slice(*np.searchsorted(contacts.upper, (index, index + 1)))
    centre = boxes.low[index, :Z] + boxes.high[index, :Z]
    corners = contact_rectangles(boxes, contacts.upper[own], contacts.lower[own])
    rectangles = np.hstack([2 * corner - centre for corner in corners]).tolist()
    return [(x, y) for x0, y0, x1, y1 in rectangles for x in (x0, x1) for y in (y0, y1)]


def _surround_origin(points: list[Point]) -> bool:
    """Whether the origin is in the points' convex hull, its edge included.

    It is outside exactly when all points lie less than half a turn after the most clockwise of them.
    """
    ax, ay = points[0]
    for x, y in points:
        if ax * y < ay * x:
            ax, ay = x, y
    return not all((ax * y - ay * x, ax * x + ay * y) > (0, 0) for x, y in points)
