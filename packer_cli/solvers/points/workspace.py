"""The memory in which one thread decodes chromosomes."""

import math
from typing import NamedTuple

import numpy as np

from packer_cli.solvers.geometry import BOX_FIELDS
from packer_cli.solvers.jit import Array, copy, copy_first, subroutine
from packer_cli.solvers.score import TALLY
from packer_cli.solvers.tables import Tables, record

PIECE = record(
    f8="carried extra",  # kg on top, and what the piece being tried would add
    i8="time",  # see rules.loading_time
    i4=f"{BOX_FIELDS} lot shape first_contact end_contact layers",
)
# room_x and room_y: no piece at the point can be longer or wider. They shrink as obstacles are met.
# floor_x and floor_y: how far level support runs from it, as `measured` at its level's count.
POINT = record(i4="x y z room_x room_y floor_x floor_y measured")
NOT_MEASURED = -1
LEVELS = 1021
# The part of a piece that lies over one cell of the floor grid.
LINK = record(i4=f"{BOX_FIELDS} piece next")
CONTACT = record(f8="share", i4="lower")
COUNTS = record(i8="work", i4="pieces points fresh links contacts late cell_shift columns cells")
NO_LINK = -1

_MOST_CELLS = 4096
_CONTACTS_PER_PIECE = 12


class Workspace(NamedTuple):
    counts: Array  # one COUNTS: how much of each array below is in use
    tally: Array
    remaining: Array  # pieces by lot
    pieces: Array  # the piece after the last is the one being tried
    points: Array  # in x, y, z order
    kept: Array  # the points that the current gene has tried in vain
    fresh: Array  # a heap of the points that no gene has tried yet
    links: Array  # link c heads the list of cell c, which runs from the highest top to the lowest
    levels: Array  # how many tops lie at each height, modulo LEVELS
    contacts: Array
    late: Array  # see rules.loading_time


def new_workspace(tables: Tables) -> Workspace:
    pieces, room, shapes = tables.most_pieces + 1, tables.room, tables.shapes
    typical_side = np.average(np.cbrt(tables.piece_volumes), weights=tables.lots["quantity"])
    shift = max(0, math.ceil(math.log2(max(typical_side, math.sqrt(room.x * room.y / _MOST_CELLS)))))
    rows, columns = (room.x >> shift) + 1, (room.y >> shift) + 1
    cells_under = (((shapes["dx"] >> shift) + 2) * ((shapes["dy"] >> shift) + 2)).max(axis=1)
    links = int(cells_under.astype(np.int64) @ np.minimum(tables.lots["quantity"], pieces))
    counts = np.zeros(1, COUNTS)
    counts["cell_shift"], counts["columns"], counts["cells"] = shift, columns, rows * columns
    return Workspace(
        counts=counts,
        tally=np.zeros(1, TALLY),
        remaining=np.zeros(len(tables.lots), np.int32),
        pieces=np.zeros(pieces, PIECE),
        points=np.zeros(3 * pieces, POINT),
        kept=np.zeros(3 * pieces, POINT),
        fresh=np.zeros(3 * pieces, POINT),
        levels=np.zeros(LEVELS, np.int32),
        links=np.zeros(rows * columns + links, LINK),
        contacts=np.zeros((_CONTACTS_PER_PIECE + 1) * pieces, CONTACT),
        late=np.zeros(pieces, np.int32),
    )


@subroutine
def copy_workspace(target: Workspace, source: Workspace) -> None:
    counts = source.counts[0]
    copy(target.counts[0], counts)
    copy(target.tally[0], source.tally[0])
    copy_first(target.remaining, source.remaining, len(source.remaining))
    copy_first(target.pieces, source.pieces, counts.pieces)
    copy_first(target.points, source.points, counts.points)
    copy_first(target.fresh, source.fresh, counts.fresh)
    copy_first(target.links, source.links, counts.links)
    copy_first(target.levels, source.levels, LEVELS)
    copy_first(target.contacts, source.contacts, counts.contacts)
    copy_first(target.late, source.late, counts.late)
