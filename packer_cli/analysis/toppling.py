"""Find the pieces that stand high in a slender stack with nothing to lean on."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from packer_cli.geometry.boxes import Boxes, Ints, X, Y, Z
from packer_cli.geometry.contacts import Contacts, facing_pairs, find_contacts
from packer_cli.model.balance import GAP_LIMIT, LOW_STACK, SLENDER, SLENDER_AT_DOOR
from packer_cli.model.plan import Load
from packer_cli.model.units import Size


class Fall(NamedTuple):
    """The pieces that could fall one way."""

    axis: int
    sign: int  # 1 toward the door or the right wall, -1 away from it
    pieces: Ints  # indices into the placements


def toppling_pieces(load: Load) -> set[int]:
    """Indices into the placements."""
    boxes = Boxes.of(load)
    return toppling(boxes, find_contacts(boxes), load.container.size)


def toppling(boxes: Boxes, contacts: Contacts, inside: Size) -> set[int]:
    return {piece for fall in falls(boxes, contacts, inside) for piece in fall.pieces.tolist()}


def falls(boxes: Boxes, contacts: Contacts, inside: Size) -> Iterator[Fall]:
    size = boxes.high - boxes.low
    for axis in (X, Y):
        gaps = facing_pairs(boxes, axis, GAP_LIMIT)
        for sign in (-1, 1):
            face = boxes.high[:, axis] if sign > 0 else -boxes.low[:, axis]
            at_wall = (inside[axis] if sign > 0 else 0) - face <= GAP_LIMIT
            is_open = ~at_wall | ((axis, sign) == (X, 1))
            piece, holder = (column[is_open[gaps[::sign][0]]] for column in gaps[::sign])
            held_to = np.zeros(len(face), np.int64)
            np.maximum.at(held_to, piece, boxes.high[holder, Z])
            is_open[piece] = False
            free = np.where(held_to, boxes.high[:, Z] - held_to, 0).clip(0)
            _add_up_open_faces(free, np.flatnonzero(is_open), face, boxes, contacts)
            slender = np.where(at_wall, SLENDER_AT_DOOR, SLENDER) * size[:, axis]
            limit = np.maximum(slender, np.maximum(size[:, Z], LOW_STACK))
            yield Fall(axis, sign, np.flatnonzero(is_open & (free > limit)))


def _add_up_open_faces(free: Ints, pieces: Ints, face: Ints, boxes: Boxes, contacts: Contacts) -> None:
    """Give each of the pieces the height of its stack's open face, measured down from its top."""
    pieces = pieces[np.argsort(boxes.low[pieces, Z], kind="stable")]
    starts, ends = (np.searchsorted(contacts.upper, pieces, side) for side in ("left", "right"))
    # On a base that juts out by more than a gap, a new stack starts.
    continues = (face[contacts.lower] - face[contacts.upper] <= GAP_LIMIT).tolist()
    lower, heights = contacts.lower.tolist(), free.tolist()
    own = boxes.high[pieces, Z] - boxes.low[pieces, Z]
    for piece, height, start, end in np.column_stack((pieces, own, starts, ends)).tolist():
        below = (heights[lower[each]] * continues[each] for each in range(start, end))
        heights[piece] = height + min(below, default=0)
    free[:] = heights
