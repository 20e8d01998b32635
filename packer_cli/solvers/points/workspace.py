"""The memory in which one thread decodes chromosomes."""

import math
from typing import Annotated, NamedTuple, TypeAlias

import numpy as np

from packer_cli.solvers.jit import copy, copy_first, subroutine
from packer_cli.solvers.records import Array, Box, Float64, Int32, Int64, Record, Table
from packer_cli.solvers.scoring import Tally
from packer_cli.solvers.tables import Tables

NOT_MEASURED = -1
NO_LINK = 0  # a cell's head, whose top lies under the floor: that ends any search down a list
LEVELS = 1021

_MOST_CELLS = 4096
_CONTACTS_PER_PIECE = 12

Index: TypeAlias = Annotated[int, np.uint32]  # Numba tests a signed index for counting from the end


class Piece(Box):
    carried: Float64  # kg on top
    extra: Float64  # and what the piece being tried would add
    time: Int64  # see rules.loading_time
    lot: Int32
    shape: Int32
    first_contact: Int32  # its range in `contacts`
    end_contact: Int32
    layers: Int32  # see rules.pass_weight_down


class Point(Record):
    """A placeable point, or a ladder of them: those beside a pile, one for each of its pieces.

    Ladders are made only under full support, where a piece can stand at one height alone over (x, y).
    """

    x: Int32
    y: Int32
    z: Int32  # of the lowest rung that is not known to be covered
    last_z: Int32  # of the highest
    step: Int32
    ground: Int32  # the height of the cargo at (x, y)
    seen: Int32  # its cell's `piece` when that was looked up
    room_x: Int32  # no piece here can be longer or wider; they shrink as other pieces are met
    room_y: Int32
    floor_x: Int32  # how far level support runs from it
    floor_y: Int32
    measured: Int32  # its level's count of tops when that was measured


class Link(Box):
    """The part of a piece that lies over one cell of the floor grid."""

    piece: Index  # in a cell's head, how many pieces there were when the cell last changed
    next: Index


class Contact(Record):
    share: Float64  # of the upper piece's weight
    lower: Int32


class Used(Record):
    """How much of each array of the workspace is in use, and the shape of the floor grid."""

    work: Int64
    pieces: Int32
    points: Int32
    fresh: Int32
    links: Int32
    contacts: Int32
    late: Int32
    cell_shift: Int32  # a cell's side is 2 to this power
    columns: Int32
    cells: Int32


class Workspace(NamedTuple):
    counts: Table[Used]  # one
    tally: Table[Tally]
    remaining: Array  # pieces by lot
    pieces: Table[Piece]  # the piece after the last is the one being tried
    points: Table[Point]  # in x, y, z order; a ladder that has climbed may be early in z
    kept: Table[Point]  # the points that the current gene has tried in vain
    fresh: Table[Point]  # a heap of the points that no gene has tried yet
    links: Table[Link]  # link c heads the list of cell c, which runs from the highest top to the lowest
    levels: Array  # how many tops lie at each height, modulo LEVELS
    contacts: Table[Contact]
    late: Array  # see rules.loading_time


def new_workspace(tables: Tables) -> Workspace:
    pieces, room, shapes = tables.most_pieces + 1 + len(tables.obstacles), tables.room, tables.shapes
    typical_side = np.average(np.cbrt(tables.piece_volumes), weights=tables.lots["quantity"])
    shift = max(0, math.ceil(math.log2(max(typical_side / 2, math.sqrt(room.x * room.y / _MOST_CELLS)))))
    rows, columns = (room.x >> shift) + 1, (room.y >> shift) + 1
    cells_under = (((shapes["dx"] >> shift) + 2) * ((shapes["dy"] >> shift) + 2)).max(axis=1)
    links = int(cells_under.astype(np.int64) @ np.minimum(tables.lots["quantity"], pieces))
    counts = Used.zeros(1)
    counts["cell_shift"], counts["columns"], counts["cells"] = shift, columns, rows * columns
    all_links = Link.zeros(rows * columns + links)
    all_links["z2"][NO_LINK] = -1
    return Workspace(
        counts=counts,
        tally=Tally.zeros(1),
        remaining=np.zeros(len(tables.lots), np.int32),
        pieces=Piece.zeros(pieces),
        points=Point.zeros(3 * pieces),
        kept=Point.zeros(3 * pieces),
        fresh=Point.zeros(3 * pieces),
        levels=np.zeros(LEVELS, np.int32),
        links=all_links,
        contacts=Contact.zeros((_CONTACTS_PER_PIECE + 1) * pieces),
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
