"""The placeable-point heuristic: loads genes in a given order, each piece at the first point it fits."""

from typing import NamedTuple

from packer_cli.solvers.geometry import hits_any, set_box
from packer_cli.solvers.jit import copy, copy_first, inline, kernel, subroutine, take_task
from packer_cli.solvers.points.grid import index_piece, is_open, stands_clear
from packer_cli.solvers.points.heap import comes_first, drop_first, push
from packer_cli.solvers.points.rules import NEVER, is_late, loading_time, may_rest, pass_weight_down
from packer_cli.solvers.points.workspace import (
    NO_LINK,
    NOT_MEASURED,
    Piece,
    Point,
    Used,
    Workspace,
    copy_workspace,
)
from packer_cli.solvers.records import Array, Flag, Float64, Int32, Int64, Record, Table
from packer_cli.solvers.rows import Limits, LotRow, Placed, Shape
from packer_cli.solvers.scoring import add_to_tally, begin_leg, clear_tally, load_score
from packer_cli.solvers.workers import HALT


class Gene(Record):
    lot: Int32
    quantity: Int32


class Fitness(Record):
    score: Float64
    fill: Float64  # the volume loaded
    work: Int64
    done: Flag  # the deadline did not cut it off
    complete: Flag  # everything is loaded


class Genome(NamedTuple):
    limits: Table[Limits]
    lots: Table[LotRow]
    shapes: Table[Shape]
    obstacles: Table[Placed]
    genes: Table[Gene]
    fallbacks: Array  # [lot, first shape, attempt]: the shape to try


class Population(NamedTuple):
    """Chromosomes to decode. Those of one family are alike in their first `shared` genes."""

    orders: Array
    rotations: Array
    families: Array
    shared: int


@kernel
def decode_all(
    genome: Genome,
    work: Workspace,
    saved: Workspace,
    population: Population,
    outcomes: Table[Fitness],
    board: Array,
) -> None:
    """Decode chromosomes until none is left. The workspace keeps the pieces of the last one."""
    limits, counts, saved_family = genome.limits[0], work.counts[0], -1
    while True:
        task = take_task(board)
        if task >= len(outcomes):
            return
        resumed = population.families[task] == saved_family
        if resumed:
            copy_workspace(work, saved)
        else:
            _start(work, genome)
        for position in range(population.shared if resumed else 0, population.orders.shape[1]):
            if board[HALT]:
                return
            if position == population.shared and not resumed:
                copy_workspace(saved, work)
                saved_family = population.families[task]
            gene = population.orders[task, position]
            _load_gene(work, genome, genome.genes[gene], population.rotations[task, gene])
        outcome = outcomes[task]
        value, price, _ = load_score(limits, genome.lots, work.remaining, work.tally[0])
        outcome.score = value - price
        volume, left = 0.0, 0
        for index in range(len(genome.lots)):
            shape, loaded = genome.shapes[index, 0], genome.lots[index].quantity - work.remaining[index]
            volume += float(loaded) * shape.dx * shape.dy * shape.dz
            left += work.remaining[index]
        outcome.fill, outcome.work, outcome.complete, outcome.done = volume, counts.work, left == 0, True


@inline
def _start(work: Workspace, genome: Genome) -> None:
    counts = work.counts[0]
    counts.work = counts.pieces = counts.points = counts.fresh = 0
    counts.links, counts.contacts, counts.late = counts.cells, 0, 0
    clear_tally(work.tally[0], genome.limits[0])
    for cell in range(counts.cells):
        work.links[cell].next = NO_LINK
    for level in range(len(work.levels)):
        work.levels[level] = 0
    for index in range(len(genome.lots)):
        work.remaining[index] = genome.lots[index].quantity
    _add_point(work.fresh, counts, genome.limits[0], 0, 0, 0)
    for index in range(len(genome.obstacles)):
        obstacle = genome.obstacles[index]
        _add_point(work.fresh, counts, genome.limits[0], obstacle.x2, max(obstacle.y1, 0), 0)
        _add_point(work.fresh, counts, genome.limits[0], max(obstacle.x1, 0), obstacle.y2, 0)


@subroutine
def _load_gene(work: Workspace, genome: Genome, gene: Gene, first_shape: int) -> None:
    """One pass over the points in order: a piece's new points all come after the one it took."""
    limits, counts, lot = genome.limits[0], work.counts[0], genome.lots[gene.lot]
    wanted, old, kept = gene.quantity, 0, 0
    while wanted and work.tally[0].weight + lot.weight <= limits.payload:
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
        if is_open(work, limits, point) and _place_at(work, genome, point, gene.lot, first_shape):
            wanted -= 1
        elif point.room_x >= limits.least_dx and point.room_y >= limits.least_dy:
            kept += 1
    for untried in range(old, counts.points):
        copy(work.kept[kept], work.points[untried])
        kept += 1
    copy_first(work.points, work.kept, kept)
    counts.points = kept


@inline
def _place_at(work: Workspace, genome: Genome, point: Point, lot_index: int, first_shape: int) -> bool:
    """Try the gene's own rotation, then the other allowed ones."""
    limits, counts, lot = genome.limits[0], work.counts[0], genome.lots[lot_index]
    if lot.floor_only and point.z > 0:
        return False
    piece = work.pieces[counts.pieces]
    longest, widest = min(point.room_x, point.floor_x), min(point.room_y, point.floor_y)
    for attempt in range(lot.shapes):
        which = genome.fallbacks[lot_index, first_shape, attempt]
        shape = genome.shapes[lot_index, which]
        if (shape.dx > longest) | (shape.dy > widest) | (point.z + shape.dz > lot.ceiling):
            continue
        set_box(piece, point.x, point.y, point.z, point.x + shape.dx, point.y + shape.dy, point.z + shape.dz)
        if not stands_clear(work, limits, point, piece) or hits_any(piece, genome.obstacles):
            continue
        piece.lot, piece.shape, piece.carried = lot_index, which, 0.0
        if limits.stack_rules and not may_rest(work, genome.lots, piece):
            continue
        piece.time = loading_time(work, lot.drop, piece)
        if piece.time == NEVER or (
            limits.stack_limits and not pass_weight_down(work, genome.lots, counts.pieces)
        ):
            continue
        _commit(work, limits, lot, piece)
        return True
    return False


@inline
def _commit(work: Workspace, limits: Limits, lot: LotRow, piece: Piece) -> None:
    counts = work.counts[0]
    index_piece(work, limits, counts.pieces)
    if is_late(piece.time, piece):
        work.late[counts.late] = counts.pieces
        counts.late += 1
    if limits.stack_limits:  # nothing else looks at the contacts of placed pieces
        counts.contacts = piece.end_contact
    counts.pieces += 1
    counts.work += 20
    work.remaining[piece.lot] -= 1
    begin_leg(work.tally[0], limits, lot.leg)
    add_to_tally(
        work.tally[0], piece, lot.weight, lot.mass, (piece.x1 + piece.x2) / 2, (piece.y1 + piece.y2) / 2
    )
    _add_point(work.fresh, counts, limits, piece.x1, piece.y1, piece.z2)  # top
    _add_point(work.fresh, counts, limits, piece.x1, piece.y2, piece.z1)  # right
    _add_point(work.fresh, counts, limits, piece.x2, piece.y1, piece.z1)  # front


@inline
def _add_point(fresh: Table[Point], counts: Used, limits: Limits, x: int, y: int, z: int) -> None:
    room_x, room_y = limits.length - x, limits.width - y
    if room_x >= limits.least_dx and room_y >= limits.least_dy and limits.height - z >= limits.least_dz:
        point = fresh[counts.fresh]
        point.x, point.y, point.z, point.room_x, point.room_y = x, y, z, room_x, room_y
        point.floor_x, point.floor_y, point.measured = room_x, room_y, NOT_MEASURED
        push(fresh, counts.fresh)
        counts.fresh += 1
