"""A partly loaded container, and the memory in which one thread searches."""

from typing import NamedTuple

import numpy as np

from packer_cli.solvers.blocks.lookup import Lookup
from packer_cli.solvers.geometry import BOX_FIELDS
from packer_cli.solvers.jit import Array, copy, copy_first, inline
from packer_cli.solvers.score import TALLY
from packer_cli.solvers.tables import record

# `closed` counts the spaces given up since the last block was placed.
HEAD = record(f8="volume", i8="work", i4="placed spaces stage closed")
# An empty box. The open space of least `rank` is filled next; `ground` is what it stands on.
SPACE = record(i4=f"{BOX_FIELDS} ground", f4="rank")
CLOSED = np.float32(3e38)
PLACED = record(i4=f"{BOX_FIELDS} lot", f8="bearing")
# A block at a place, after `closed` more spaces are given up. `roof` is the free height there, and
# `share` how much of the base of its worst-held piece is supported.
MOVE = record(f8="score share", i4="block x y z roof closed", b1="flip_x flip_y flip_z")
# The space being filled, `long` by `wide` by `high`. Its corner in use is at the high end of each
# flipped axis; from that corner it is supported for `held_x` and `held_y`. A block that is shorter
# than `tight_x` cannot touch anything at its far end.
SITE = record(
    i4=f"{BOX_FIELDS} long wide high held_x held_y tight_x tight_y tight_z touching",
    b1="flip_x flip_y flip_z",
)
# Part of a wall or block beside the site, measured from its corner. A block touches it if it is at
# least `least` long toward it.
PATCH = record(f4="least p1 p2 q1 q2")
FACES = 6  # near and far, for x, y and z

_MOST_BLOCKS = 30_000
_MOST_PATCHES = 48
_MOST_PIECES_OF_SPACE = 256


class State(NamedTuple):
    """What a rollout changes, and the next one must find as it was."""

    head: Array
    tally: Array
    remaining: Array  # pieces by lot
    alive: Array  # the set of blocks of this stage that the remaining pieces may still make
    spaces: Array
    order: Array  # indices into `placed`, in an order in which the blocks can be loaded


class Bench(NamedTuple):
    """What a rollout only adds to, or uses for a moment."""

    placed: Array
    moves: Array  # that placed them
    layers: Array  # [placed, column]: the most pieces of a limited line in a stack up to that block
    site: Array
    scratch_box: Array
    patches: Array  # [face, k] for k < patch_counts[face]
    patch_counts: Array
    touching: Array  # the placed blocks directly under or over the site
    splinters: Array  # [face, k]: the spaces that border on a face of a new block
    splinter_counts: Array
    marks: Array  # scratch, one for each space or placed block


def new_state(lookup: Lookup, most_pieces: int) -> State:
    blocks = min(most_pieces, _MOST_BLOCKS)
    return State(
        head=np.zeros(1, HEAD),
        tally=np.zeros(1, TALLY),
        remaining=np.zeros(len(lookup.lots), np.int32),
        alive=np.zeros(len(lookup.words), np.int64),
        spaces=np.zeros(256 + 4 * blocks, SPACE),
        order=np.zeros(blocks, np.int32),
    )


def new_bench(lookup: Lookup, state: State) -> Bench:
    blocks = len(state.order)
    return Bench(
        placed=np.zeros(blocks, PLACED),
        moves=np.zeros(blocks, MOVE),
        layers=np.zeros((blocks, lookup.stocks["layer_column"].max() + 1), np.int32),
        site=np.zeros(1, SITE),
        scratch_box=np.zeros(1, SITE),
        patches=np.zeros((FACES, _MOST_PATCHES), PATCH),
        patch_counts=np.zeros(FACES, np.int32),
        touching=np.zeros(blocks, np.int32),
        splinters=np.zeros((FACES, _MOST_PIECES_OF_SPACE), SPACE),
        splinter_counts=np.zeros(FACES, np.int32),
        marks=np.zeros(len(state.spaces), np.int32),
    )


@inline
def copy_state(target: State, source: State) -> None:
    head = source.head[0]
    copy(target.head[0], head)
    copy(target.tally[0], source.tally[0])
    copy_first(target.remaining, source.remaining, len(source.remaining))
    copy_first(target.alive, source.alive, len(source.alive))
    copy_first(target.spaces, source.spaces, head.spaces)
    copy_first(target.order, source.order, head.placed)
