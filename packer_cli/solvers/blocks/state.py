"""A partly loaded container, and the memory in which one thread searches."""

from typing import NamedTuple

import numpy as np

from packer_cli.solvers.blocks.lookup import Corner, Lookup, Move
from packer_cli.solvers.jit import copy, copy_first, inline
from packer_cli.solvers.records import Array, Box, Float32, Float64, Int32, Int64, Record, Table
from packer_cli.solvers.rows import Placed
from packer_cli.solvers.scoring import Tally

CLOSED = np.float32(3e38)  # as the rank of a space
FACES = 6  # of a box: the near and the far one along each axis
FACE_X, FACE_Y, FACE_Z = range(0, FACES, 2)  # the near ones; each far one is the next number

_MOST_BLOCKS = 30_000
_MOST_PATCHES = 48
_MOST_RESIDUALS = 256


class Counters(Record):
    volume: Float64  # loaded
    work: Int64
    placed: Int32  # blocks
    spaces: Int32
    stage: Int32
    closed: Int32  # spaces given up since the last block was placed


class Space(Box):
    ground: Int32  # what it stands on
    rank: Float32  # the open space of least rank is filled next


class Target(Box, Corner):
    """The space being filled."""

    long: Int32
    wide: Int32
    high: Int32
    held_x: Int32  # how far it is supported, from its corner
    held_y: Int32
    tight_x: Int32  # a shorter block cannot touch anything at the far end
    tight_y: Int32
    tight_z: Int32
    least_end: Int32  # the lane past other drops is too long for a piece that ends before this,
    most_start: Int32  # or starts after this
    bears_height: Float32  # as an Outline's, for what is under its corner
    near: Int32  # see Scratch


class Patch(Record):
    """Part of a wall or a block beside the target, from (p1, q1) to (p2, q2) as seen from its corner."""

    least: Float32  # a block touches it if it is this long toward it
    p1: Float32
    p2: Float32
    q1: Float32
    q2: Float32


class State(NamedTuple):
    """What a rollout changes, and the next one must find as it was."""

    counters: Table[Counters]
    tally: Table[Tally]
    remaining: Array  # pieces by lot
    alive: Array  # the set of blocks of this stage that the remaining pieces may still make
    spaces: Table[Space]
    order: Array  # indices into `placed`, in an order in which the blocks can be loaded


class Scratch(NamedTuple):
    """What a rollout only adds to, or uses for a moment."""

    placed: Table[Placed]
    moves: Table[Move]  # that placed them
    layers: Array  # [placed, column]: the most pieces of a limited line in a stack up to that block
    grown: Array  # [placed, face]: see oversize.py
    lanes: Array  # [face]
    open_heights: Array  # [placed, way]: see flaws.py
    spans: Array  # [group, 0 or 1]: where it starts and ends. Group 0 is the cargo that has none.
    target: Table[Target]
    spare_box: Table[Placed]
    patches: Table[Patch]  # [face, k] for k < patch_counts[face]
    patch_counts: Array
    near: Array  # the placed blocks that bear on what may go into the target
    residuals: Table[Space]  # [face, k]: the spaces that border on a face of a new block
    residual_counts: Array
    marks: Array  # one for each space or placed block


def new_state(lookup: Lookup, most_pieces: int) -> State:
    blocks = min(most_pieces, _MOST_BLOCKS)
    return State(
        counters=Counters.zeros(1),
        tally=Tally.zeros(1),
        remaining=np.zeros(len(lookup.lots), np.int32),
        alive=np.zeros(len(lookup.words), np.int64),
        spaces=Space.zeros(256 + 4 * blocks),
        order=np.zeros(blocks, np.int32),
    )


def new_scratch(lookup: Lookup, state: State) -> Scratch:
    blocks = len(state.order)
    return Scratch(
        placed=Placed.zeros(blocks),
        moves=Move.zeros(blocks),
        layers=np.zeros((blocks, lookup.stocks["layer_column"].max() + 1), np.int32),
        spans=np.zeros((lookup.lots["group"].max() + 1, 2), np.int32),
        target=Target.zeros(1),
        spare_box=Placed.zeros(1),
        grown=np.zeros((blocks, FACES), np.int64),
        lanes=np.zeros(FACES, np.int64),
        open_heights=np.zeros((blocks, 4), np.int32),
        patches=Patch.zeros(FACES, _MOST_PATCHES),
        patch_counts=np.zeros(FACES, np.int32),
        near=np.zeros(blocks + 1, np.int32),
        residuals=Space.zeros(FACES, _MOST_RESIDUALS),
        residual_counts=np.zeros(FACES, np.int32),
        marks=np.zeros(len(state.spaces), np.int32),
    )


@inline
def copy_state(target: State, source: State) -> None:
    counters = source.counters[0]
    copy(target.counters[0], counters)
    copy(target.tally[0], source.tally[0])
    copy_first(target.remaining, source.remaining, len(source.remaining))
    copy_first(target.alive, source.alive, len(source.alive))
    copy_first(target.spaces, source.spaces, counters.spaces)
    copy_first(target.order, source.order, counters.placed)


@inline
def copy_findings(target: Move | Placed, source: Move | Placed) -> None:
    """What was worked out when a block was chosen travels with its move."""
    target.lag, target.end, target.is_floor = source.lag, source.end, source.is_floor
    target.top_heavy, target.straddling = source.top_heavy, source.straddling
    target.heaps, target.strays, target.fetches = source.heaps, source.strays, source.fetches
