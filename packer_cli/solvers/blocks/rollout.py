"""Tries the next moves of the beam's states, and values each by finishing its load greedily."""

from packer_cli.solvers.blocks.choice import rank_blocks
from packer_cli.solvers.blocks.lookup import ON_CARTON, ON_FLOOR, ON_RIGID, Lookup, Move
from packer_cli.solvers.blocks.rules import inherit_limits
from packer_cli.solvers.blocks.sequence import join_order
from packer_cli.solvers.blocks.spaces import NO_SPACE, add_top, carve, close_space, first_space, open_space
from packer_cli.solvers.blocks.state import Counters, Scratch, State, copy_state
from packer_cli.solvers.blocks.target import anchor_target
from packer_cli.solvers.geometry import meet_in_x, meet_in_y, set_box
from packer_cli.solvers.jit import copy, copy_first, inline, kernel, subroutine, take_task
from packer_cli.solvers.objective import add_to_tally, clear_tally, load_score
from packer_cli.solvers.records import Array, Flag, Float64, Int64, Record, Table
from packer_cli.solvers.tables import Placed
from packer_cli.solvers.workers import HALT


class Outcome(Record):
    """Of one rollout."""

    score: Float64
    volume: Float64
    work: Int64
    exists: Flag  # false where the path had no move of that rank


@kernel
def explore(
    lookup: Lookup,
    parent: State,
    trial: State,
    scratch: Scratch,
    paths: Table[Move],
    ranked: Table[Move],
    moves: Table[Move],
    outcomes: Table[Outcome],
    careful: bool,
    board: Array,
) -> None:
    """Fill moves[path, rank] and outcomes[path, rank] for each path's best moves.

    `ranked` has one slot more than there are ranks, for the rollouts' own use. A rollout keeps every rule
    but may, rarely, end in blocks that have no loading order; a `careful` one cannot. The scratch keeps the
    moves of the last rollout.
    """
    ranks, current, found = outcomes.shape[1], -1, 0
    while not board[HALT]:
        task = take_task(board)
        path, rank = task // ranks, task % ranks
        if path >= len(paths):
            return
        if path != current:
            _replay(lookup, parent, scratch, paths[path, :])
            current, found = path, _find_moves(lookup, parent, scratch, ranked[:ranks])
        outcome = outcomes[path, rank]
        # Each thread replays the path, but it is counted once, so that work is the same on any number.
        outcome.work = 0 if rank else parent.counters[0].work
        if rank >= found and not careful:
            continue
        copy_state(trial, parent)
        trial.counters[0].work = 20 + (len(trial.alive) >> 3) + len(trial.remaining)
        copy(moves[path, rank], ranked[rank])
        if careful or _place(lookup, trial, scratch, ranked[rank], True):
            while not board[HALT] and _find_moves(lookup, trial, scratch, ranked[ranks:]):
                if not _place(lookup, trial, scratch, ranked[ranks], careful):
                    close_space(lookup.limits[0], lookup.style[0], trial, first_space(trial))
            outcome.score = load_score(lookup.limits[0], lookup.lots, trial.remaining, trial.tally[0])
            outcome.volume, outcome.exists = trial.counters[0].volume, True
        outcome.work += trial.counters[0].work


@inline
def _replay(lookup: Lookup, state: State, scratch: Scratch, path: Table[Move]) -> None:
    limits = lookup.limits[0]
    _start(lookup, state, scratch)
    for depth in range(len(path)):
        for _ in range(path[depth].closed):
            close_space(limits, lookup.style[0], state, _next_space(lookup, state))
        if state.counters[0].stage < limits.last_stage:
            _next_space(lookup, state)  # the move may be the first of a stage
        _place(lookup, state, scratch, path[depth], True)


@inline
def _start(lookup: Lookup, state: State, scratch: Scratch) -> None:
    limits, counters, floor = lookup.limits[0], state.counters[0], state.spaces[0]
    counters.volume, counters.work, counters.placed, counters.spaces, counters.stage, counters.closed = (
        0.0,
        0,
        0,
        1,
        0,
        0,
    )
    clear_tally(state.tally[0], limits)
    for index in range(len(lookup.lots)):
        state.remaining[index] = lookup.lots[index].quantity
    copy_first(state.alive, lookup.by_stage[0], len(state.alive))
    set_box(floor, 0, 0, 0, limits.length, limits.width, limits.height)
    floor.ground = ON_FLOOR
    open_space(limits, lookup.style[0], floor)
    _avoid_obstacles(lookup, state, scratch, 0, limits.length)
    for index in range(len(lookup.start)):
        if not _place(lookup, state, scratch, lookup.start[index], True):
            # They have an order piece by piece, though not as these blocks.
            state.order[counters.placed] = counters.placed
            _place(lookup, state, scratch, lookup.start[index], False)


@subroutine
def _avoid_obstacles(lookup: Lookup, state: State, scratch: Scratch, x1: int, x2: int) -> None:
    """Take those between x1 and x2 out of the spaces."""
    for index in range(len(lookup.obstacles)):
        obstacle = lookup.obstacles[index]
        if obstacle.x1 < x2 and x1 < obstacle.x2:
            carve(lookup.limits[0], lookup.style[0], state, scratch, obstacle)


@inline
def _next_space(lookup: Lookup, state: State) -> int:
    """When a stage has no space left, the next one gets them all again."""
    limits, counters = lookup.limits[0], state.counters[0]
    while True:
        index = first_space(state)
        if index != NO_SPACE or counters.stage == limits.last_stage:
            return index
        counters.stage += 1
        copy_first(state.alive, lookup.by_stage[counters.stage], len(state.alive))
        for index in range(counters.spaces):
            open_space(limits, lookup.style[0], state.spaces[index])


@subroutine
def _find_moves(lookup: Lookup, state: State, scratch: Scratch, ranked: Table[Move]) -> int:
    """The best moves in the first space that has any. Spaces that have none are given up."""
    while state.counters[0].placed < len(scratch.placed):
        index = _next_space(lookup, state)
        if index == NO_SPACE:
            break
        anchor_target(lookup, scratch, state.counters[0], state.spaces[index])
        found = rank_blocks(lookup, state, scratch, state.spaces[index].ground, ranked)
        if found:
            return found
        close_space(lookup.limits[0], lookup.style[0], state, index)
    return 0


@subroutine
def _place(lookup: Lookup, state: State, scratch: Scratch, move: Move, careful: bool) -> bool:
    """Make a move, unless it is `careful` and would leave no loading order."""
    limits, style, counters, block = (
        lookup.limits[0],
        lookup.style[0],
        state.counters[0],
        lookup.blocks[move.block],
    )
    box = scratch.placed[counters.placed]
    set_box(box, move.x, move.y, move.z, move.x + block.dx, move.y + block.dy, move.z + block.dz)
    box.lot, box.bearing = block.lot, block.bearing
    if careful and not join_order(state.order, scratch.placed, counters, scratch.marks):
        return False
    if limits.stack_limits:
        inherit_limits(lookup, scratch, counters, block, move.share)
    copy(scratch.moves[counters.placed], move)
    counters.placed, counters.closed, counters.volume = counters.placed + 1, 0, counters.volume + block.volume
    x, y = block.moment_x / max(block.mass, 1e-300), block.moment_y / max(block.mass, 1e-300)
    x, y = box.x2 - x if move.flip_x else box.x1 + x, box.y2 - y if move.flip_y else box.y1 + y
    add_to_tally(state.tally[0], box, block.weight, block.mass, x, y)
    _take_pieces(lookup, state, move.block)
    carve(limits, style, state, scratch, box)
    roof = _roof_over(scratch.placed, counters, limits.height) if len(lookup.obstacles) else move.roof
    has_room = roof - box.z2 >= limits.least_dz and counters.spaces < len(state.spaces)
    if has_room and block.bearing >= 0 and not style.floating:
        top = state.spaces[counters.spaces]
        x1, y1 = (
            box.x2 - block.top_x if move.flip_x else box.x1,
            box.y2 - block.top_y if move.flip_y else box.y1,
        )
        set_box(top, x1, y1, box.z2, x1 + block.top_x, y1 + block.top_y, roof)
        top.ground = ON_CARTON if lookup.lots[block.lot].carton else ON_RIGID
        add_top(limits, style, counters, state.spaces, scratch.marks)
        if len(lookup.obstacles):
            _avoid_obstacles(lookup, state, scratch, box.x1, box.x2)
    return True


@inline
def _roof_over(placed: Table[Placed], counters: Counters, height: int) -> int:
    """Of the newest block. The space that it went into may have been lower, for an obstacle elsewhere."""
    box = placed[counters.placed - 1]
    for index in range(counters.placed - 1):
        if meet_in_x(box, placed[index]) & meet_in_y(box, placed[index]) & (placed[index].z1 >= box.z2):
            height = min(height, placed[index].z1)
    return height


@inline
def _take_pieces(lookup: Lookup, state: State, index: int) -> None:
    for k in range(lookup.blocks[index].parts):
        part = lookup.parts[index, k]
        stock = lookup.stocks[part.lot]
        state.remaining[part.lot] -= part.count
        row = (state.remaining[part.lot] + stock.step - 1) // stock.step
        state.counters[0].work += 10
        if row < stock.rows:
            alive, affordable = state.alive, lookup.affordable[stock.first_row + row]
            for word in range(len(alive)):
                alive[word] &= affordable[word]
            state.counters[0].work += len(alive) >> 3
