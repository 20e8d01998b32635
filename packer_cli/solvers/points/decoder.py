"""The placeable-point heuristic: loads genes in a given order, each piece at the first point it fits."""

from typing import NamedTuple

from packer_cli.solvers.geometry import set_box
from packer_cli.solvers.jit import Array, Record, copy, copy_first, inline, kernel, subroutine, take_task
from packer_cli.solvers.points.grid import index_piece, is_open, stands_clear
from packer_cli.solvers.points.heap import comes_first, drop_first, push
from packer_cli.solvers.points.rules import NEVER, is_late, loading_time, may_rest, pass_weight_down
from packer_cli.solvers.points.workspace import NO_LINK, NOT_MEASURED, Workspace, copy_workspace
from packer_cli.solvers.score import add_to_tally, clear_tally, load_score
from packer_cli.solvers.tables import record
from packer_cli.solvers.workers import HALT

GENE = record(i4="lot quantity")
OUTCOME = record(f8="score fill", i8="work", b1="done complete")


class Cargo(NamedTuple):
    hold: Array
    lots: Array
    shapes: Array
    genes: Array
    fallbacks: Array  # [lot, first shape, attempt]: the shape to try


class Brood(NamedTuple):
    """Chromosomes to decode. Those of one family are alike in their first `shared` genes."""

    orders: Array
    rotations: Array
    families: Array
    shared: int


@kernel
def decode_all(
    cargo: Cargo, work: Workspace, saved: Workspace, brood: Brood, outcomes: Array, board: Array
) -> None:
    """Decode chromosomes until none is left. The workspace keeps the pieces of the last one."""
    hold, counts, saved_family = cargo.hold[0], work.counts[0], -1
    while True:
        task = take_task(board)
        if task >= len(outcomes):
            return
        resumed = brood.families[task] == saved_family
        if resumed:
            copy_workspace(work, saved)
        else:
            _start(work, cargo)
        for position in range(brood.shared if resumed else 0, brood.orders.shape[1]):
            if board[HALT]:
                return
            if position == brood.shared and not resumed:
                copy_workspace(saved, work)
                saved_family = brood.families[task]
            gene = brood.orders[task, position]
            _load_gene(work, cargo, cargo.genes[gene], brood.rotations[task, gene])
        outcome = outcomes[task]
        outcome.score = load_score(hold, cargo.lots, work.remaining, work.tally[0])
        volume, left = 0.0, 0
        for index in range(len(cargo.lots)):
            shape, loaded = cargo.shapes[index, 0], cargo.lots[index].quantity - work.remaining[index]
            volume += float(loaded) * shape.dx * shape.dy * shape.dz
            left += work.remaining[index]
        outcome.fill, outcome.work, outcome.complete, outcome.done = volume, counts.work, left == 0, True


@inline
def _start(work: Workspace, cargo: Cargo) -> None:
    counts = work.counts[0]
    counts.work = counts.pieces = counts.points = counts.fresh = 0
    counts.links, counts.contacts, counts.late = counts.cells, 0, 0
    clear_tally(work.tally[0], cargo.hold[0])
    for cell in range(counts.cells):
        work.links[cell].next = NO_LINK
    for level in range(len(work.levels)):
        work.levels[level] = 0
    for index in range(len(cargo.lots)):
        work.remaining[index] = cargo.lots[index].quantity
    _add_point(work.fresh, counts, cargo.hold[0], 0, 0, 0)


@subroutine
def _load_gene(work: Workspace, cargo: Cargo, gene: Record, first_shape: int) -> None:
    """One pass over the points in order: a piece's new points all come after the one it took."""
    hold, counts, lot = cargo.hold[0], work.counts[0], cargo.lots[gene.lot]
    wanted, old, kept = gene.quantity, 0, 0
    while wanted and work.tally[0].weight + lot.weight <= hold.payload:
        if counts.fresh and (old == counts.points or comes_first(work.fresh[0], work.points[old])):
            copy(work.kept[kept], work.fresh[0])
            drop_first(work.fresh, counts.fresh)
            counts.fresh -= 1
        elif old < counts.points:
            copy(work.kept[kept], work.points[old])
            old += 1
        else:
            break
        point = work.kept[kept]
        counts.work += 2
        if kept and not comes_first(work.kept[kept - 1], point):
            continue  # the same point again
        if is_open(work, hold, point) and _place_at(work, cargo, point, gene.lot, first_shape):
            wanted -= 1
        elif point.room_x >= hold.least_dx and point.room_y >= hold.least_dy:
            kept += 1
    for untried in range(old, counts.points):
        copy(work.kept[kept], work.points[untried])
        kept += 1
    copy_first(work.points, work.kept, kept)
    counts.points = kept


@inline
def _place_at(work: Workspace, cargo: Cargo, point: Record, lot_index: int, first_shape: int) -> bool:
    """Try the gene's own rotation, then the other allowed ones."""
    hold, counts, lot = cargo.hold[0], work.counts[0], cargo.lots[lot_index]
    if lot.floor_only and point.z > 0:
        return False
    piece = work.pieces[counts.pieces]
    longest, widest = min(point.room_x, point.floor_x), min(point.room_y, point.floor_y)
    for attempt in range(lot.shapes):
        which = cargo.fallbacks[lot_index, first_shape, attempt]
        shape = cargo.shapes[lot_index, which]
        if (shape.dx > longest) | (shape.dy > widest) | (point.z + shape.dz > lot.ceiling):
            continue
        set_box(piece, point.x, point.y, point.z, point.x + shape.dx, point.y + shape.dy, point.z + shape.dz)
        if not stands_clear(work, hold, point, piece):
            continue
        piece.lot, piece.shape, piece.carried = lot_index, which, 0.0
        if hold.stack_rules and not may_rest(work, cargo.lots, piece):
            continue
        piece.time = loading_time(work, lot.turn, piece)
        if piece.time == NEVER or (
            hold.stack_limits and not pass_weight_down(work, cargo.lots, counts.pieces)
        ):
            continue
        _commit(work, hold, lot, piece)
        return True
    return False


@inline
def _commit(work: Workspace, hold: Record, lot: Record, piece: Record) -> None:
    counts = work.counts[0]
    index_piece(work, hold, counts.pieces)
    if is_late(piece.time, piece):
        work.late[counts.late] = counts.pieces
        counts.late += 1
    if hold.stack_limits:  # nothing else looks at the contacts of placed pieces
        counts.contacts = piece.end_contact
    counts.pieces += 1
    counts.work += 20
    work.remaining[piece.lot] -= 1
    add_to_tally(
        work.tally[0], piece, lot.weight, lot.mass, (piece.x1 + piece.x2) / 2, (piece.y1 + piece.y2) / 2
    )
    _add_point(work.fresh, counts, hold, piece.x1, piece.y1, piece.z2)  # top
    _add_point(work.fresh, counts, hold, piece.x1, piece.y2, piece.z1)  # right
    _add_point(work.fresh, counts, hold, piece.x2, piece.y1, piece.z1)  # front


@inline
def _add_point(fresh: Array, counts: Record, hold: Record, x: int, y: int, z: int) -> None:
    room_x, room_y = hold.length - x, hold.width - y
    if room_x >= hold.least_dx and room_y >= hold.least_dy and hold.height - z >= hold.least_dz:
        point = fresh[counts.fresh]
        point.x, point.y, point.z, point.room_x, point.room_y = x, y, z, room_x, room_y
        point.floor_x, point.floor_y, point.measured = room_x, room_y, NOT_MEASURED
        push(fresh, counts.fresh)
        counts.fresh += 1
