"""Tries the next moves of the beam's states, and values each by finishing its load greedily."""

from packer_cli.solvers.blocks.choice import rank_blocks
from packer_cli.solvers.blocks.lookup import ON_CARTON, ON_FLOOR, ON_RIGID, Lookup
from packer_cli.solvers.blocks.rules import inherit_limits
from packer_cli.solvers.blocks.sequence import join_order
from packer_cli.solvers.blocks.site import stake_out
from packer_cli.solvers.blocks.spaces import NO_SPACE, add_top, carve, close_space, first_space, open_space
from packer_cli.solvers.blocks.state import Bench, State, copy_state
from packer_cli.solvers.geometry import set_box
from packer_cli.solvers.jit import Array, Record, copy, copy_first, inline, kernel, subroutine, take_task
from packer_cli.solvers.score import add_to_tally, clear_tally, load_score
from packer_cli.solvers.tables import record
from packer_cli.solvers.workers import HALT

OUTCOME = record(f8="score volume", i8="work", b1="exists")


@kernel
def explore(
    lookup: Lookup,
    parent: State,
    trial: State,
    bench: Bench,
    paths: Array,
    ranked: Array,
    moves: Array,
    outcomes: Array,
    careful: bool,
    board: Array,
) -> None:
    """Fill moves[path, rank] and outcomes[path, rank] for each path's best moves.

    `ranked` has one slot more than there are ranks, for the rollouts' own use. A rollout keeps every rule
    but may, rarely, end in blocks that have no loading order; a `careful` one cannot. The bench keeps the
    moves of the last rollout.
    """
    ranks, current, found = outcomes.shape[1], -1, 0
    while not board[HALT]:
        task = take_task(board)
        path, rank = task // ranks, task % ranks
        if path >= len(paths):
            return
        if path != current:
            _replay(lookup, parent, bench, paths[path])
            current, found = path, _find_moves(lookup, parent, bench, ranked[:ranks])
        outcome = outcomes[path, rank]
        # Each thread replays the path, but it is counted once, so that work is the same on any number.
        outcome.work = 0 if rank else parent.head[0].work
        if rank >= found and not careful:
            continue
        copy_state(trial, parent)
        trial.head[0].work = 20 + (len(trial.alive) >> 3) + len(trial.remaining)
        copy(moves[path, rank], ranked[rank])
        if careful or _place(lookup, trial, bench, ranked[rank], True):
            while not board[HALT] and _find_moves(lookup, trial, bench, ranked[ranks:]):
                if not _place(lookup, trial, bench, ranked[ranks], careful):
                    close_space(lookup.hold[0], lookup.style[0], trial, first_space(trial))
            outcome.score = load_score(lookup.hold[0], lookup.lots, trial.remaining, trial.tally[0])
            outcome.volume, outcome.exists = trial.head[0].volume, True
        outcome.work += trial.head[0].work


@inline
def _replay(lookup: Lookup, state: State, bench: Bench, path: Array) -> None:
    hold = lookup.hold[0]
    _start(lookup, state)
    for depth in range(len(path)):
        for _ in range(path[depth].closed):
            close_space(hold, lookup.style[0], state, _next_space(lookup, state))
        if state.head[0].stage < hold.last_stage:
            _next_space(lookup, state)  # the move may be the first of a stage
        _place(lookup, state, bench, path[depth], True)


@inline
def _start(lookup: Lookup, state: State) -> None:
    hold, head, floor = lookup.hold[0], state.head[0], state.spaces[0]
    head.volume, head.work, head.placed, head.spaces, head.stage, head.closed = 0.0, 0, 0, 1, 0, 0
    clear_tally(state.tally[0], hold)
    for index in range(len(lookup.lots)):
        state.remaining[index] = lookup.lots[index].quantity
    copy_first(state.alive, lookup.by_stage[0], len(state.alive))
    set_box(floor, 0, 0, 0, hold.length, hold.width, hold.height)
    floor.ground = ON_FLOOR
    open_space(hold, lookup.style[0], floor)


@inline
def _next_space(lookup: Lookup, state: State) -> int:
    """When a stage has no space left, the next one gets them all again."""
    hold, head = lookup.hold[0], state.head[0]
    while True:
        index = first_space(state)
        if index != NO_SPACE or head.stage == hold.last_stage:
            return index
        head.stage += 1
        copy_first(state.alive, lookup.by_stage[head.stage], len(state.alive))
        for index in range(head.spaces):
            open_space(hold, lookup.style[0], state.spaces[index])


@subroutine
def _find_moves(lookup: Lookup, state: State, bench: Bench, ranked: Array) -> int:
    """The best moves in the first space that has any. Spaces that have none are given up."""
    while state.head[0].placed < len(bench.placed):
        index = _next_space(lookup, state)
        if index == NO_SPACE:
            break
        stake_out(lookup, bench, state.head[0], state.spaces[index])
        found = rank_blocks(lookup, state, bench, state.spaces[index].ground, ranked)
        if found:
            return found
        close_space(lookup.hold[0], lookup.style[0], state, index)
    return 0


@subroutine
def _place(lookup: Lookup, state: State, bench: Bench, move: Record, careful: bool) -> bool:
    """Make a move, unless it is `careful` and would leave no loading order."""
    hold, style, head, block = lookup.hold[0], lookup.style[0], state.head[0], lookup.blocks[move.block]
    box = bench.placed[head.placed]
    set_box(box, move.x, move.y, move.z, move.x + block.dx, move.y + block.dy, move.z + block.dz)
    box.lot, box.bearing = block.lot, block.bearing
    if careful and not join_order(state.order, bench.placed, head, bench.marks):
        return False
    if hold.stack_limits:
        inherit_limits(lookup, bench, head, block, move.share)
    copy(bench.moves[head.placed], move)
    head.placed, head.closed, head.volume = head.placed + 1, 0, head.volume + block.volume
    x, y = block.moment_x / max(block.mass, 1e-300), block.moment_y / max(block.mass, 1e-300)
    x, y = box.x2 - x if move.flip_x else box.x1 + x, box.y2 - y if move.flip_y else box.y1 + y
    add_to_tally(state.tally[0], box, block.weight, block.mass, x, y)
    _take_pieces(lookup, state, move.block)
    carve(hold, style, state, bench, box)
    has_room = move.roof - box.z2 >= hold.least_dz and head.spaces < len(state.spaces)
    if has_room and block.bearing >= 0 and not style.floating:
        top = state.spaces[head.spaces]
        x1, y1 = (
            box.x2 - block.top_x if move.flip_x else box.x1,
            box.y2 - block.top_y if move.flip_y else box.y1,
        )
        set_box(top, x1, y1, box.z2, x1 + block.top_x, y1 + block.top_y, move.roof)
        top.ground = ON_CARTON if lookup.lots[block.lot].carton else ON_RIGID
        add_top(hold, style, head, state.spaces, bench.marks)
    return True


@inline
def _take_pieces(lookup: Lookup, state: State, index: int) -> None:
    for k in range(lookup.blocks[index].parts):
        part = lookup.parts[index, k]
        stock = lookup.stocks[part.lot]
        state.remaining[part.lot] -= part.count
        row = (state.remaining[part.lot] + stock.step - 1) // stock.step
        state.head[0].work += 10
        if row < stock.rows:
            alive, affordable = state.alive, lookup.affordable[stock.first_row + row]
            for word in range(len(alive)):
                alive[word] &= affordable[word]
            state.head[0].work += len(alive) >> 3
