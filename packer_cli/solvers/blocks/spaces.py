"""Free space, as overlapping maximal boxes.

Where pieces may float, these are all the maximal empty boxes. Otherwise each stands wholly on the floor
or on level tops.
"""

from packer_cli.solvers.blocks.state import CLOSED, FACES, Bench, State
from packer_cli.solvers.geometry import contains, meet_in_x, meet_in_y, overlap, set_box, touch
from packer_cli.solvers.jit import Array, Record, copy, inline, subroutine

NO_SPACE = -1
_OLD = -1.0  # as the rank of a splinter: a space that the block only touches
_SWALLOWED = float("inf")  # as a rank: the space lies inside a merged one


@inline
def open_space(hold: Record, style: Record, space: Record) -> None:
    """The nearer a space is to a corner of the container, the sooner it is filled."""
    along = min(space.x1, hold.length - space.x2) if style.both_ends else space.x1
    up = min(space.z1, hold.height - space.z2) if style.floating else space.z1
    across = min(space.y1, hold.width - space.y2)
    size = space.x2 - space.x1 + space.y2 - space.y1 + space.z2 - space.z1
    space.rank = along + style.across * across + style.up * up + style.size * size


@inline
def first_space(state: State) -> int:
    first, least = NO_SPACE, CLOSED
    for index in range(state.head[0].spaces):
        if state.spaces[index].rank < least:
            first, least = index, state.spaces[index].rank
    state.head[0].work += 4 + (state.head[0].spaces >> 2)
    return first


@inline
def close_space(hold: Record, style: Record, state: State, index: int) -> None:
    """A space is kept while a later stage, or a level top beside it, may bring it back into use."""
    head = state.head[0]
    head.closed += 1
    if style.floating and head.stage == hold.last_stage:
        head.spaces -= 1
        copy(state.spaces[index], state.spaces[head.spaces])
    else:
        state.spaces[index].rank = CLOSED


@inline
def carve(hold: Record, style: Record, state: State, bench: Bench, box: Record) -> None:
    """Take a block's box out of every space."""
    head, spaces, splinters, counts = state.head[0], state.spaces, bench.splinters, bench.splinter_counts
    for face in range(FACES):
        counts[face] = 0
    count, index = head.spaces, 0
    head.work += count >> 1
    while index < count:
        space = spaces[index]
        if touch(space, box):
            head.work += 4
            if overlap(space, box):
                _split(hold, style, splinters, counts, space, box)
                count -= 1
                copy(space, spaces[count])
                continue
            _note_neighbour(splinters, counts, space, box)
        index += 1
    for face in range(FACES):
        for index in range(counts[face]):
            if splinters[face, index].rank != _OLD and count < len(spaces):
                head.work += 2 + (counts[face] >> 1)
                if _is_maximal(splinters, face, counts[face], index):
                    copy(spaces[count], splinters[face, index])
                    if spaces[count].rank != CLOSED:
                        open_space(hold, style, spaces[count])
                    count += 1
    head.spaces = count


@inline
def _split(hold: Record, style: Record, splinters: Array, counts: Array, space: Record, box: Record) -> None:
    if box.x1 - space.x1 >= hold.least_dx:
        _splinter(splinters, counts, 0, space).x2 = box.x1
    if space.x2 - box.x2 >= hold.least_dx:
        _splinter(splinters, counts, 1, space).x1 = box.x2
    if box.y1 - space.y1 >= hold.least_dy:
        _splinter(splinters, counts, 2, space).y2 = box.y1
    if space.y2 - box.y2 >= hold.least_dy:
        _splinter(splinters, counts, 3, space).y1 = box.y2
    if box.z1 - space.z1 >= hold.least_dz:
        _splinter(splinters, counts, 4, space).z2 = box.z1
    if style.floating and space.z2 - box.z2 >= hold.least_dz:
        _splinter(splinters, counts, 5, space).z1 = box.z2


@inline
def _splinter(splinters: Array, counts: Array, face: int, space: Record) -> Record:
    """A copy of the space, to be cut down. When the list is full, its last entry is overwritten."""
    counts[face] = min(counts[face] + 1, splinters.shape[1])
    splinter = splinters[face, counts[face] - 1]
    copy(splinter, space)
    return splinter


@inline
def _note_neighbour(splinters: Array, counts: Array, space: Record, box: Record) -> None:
    """Only a space that borders on the same face of the block can contain a splinter."""
    if not meet_in_x(space, box):
        face = int(space.x1 == box.x2)
    elif not meet_in_y(space, box):
        face = 2 + (space.y1 == box.y2)
    else:
        face = 4 + (space.z1 == box.z2)
    _splinter(splinters, counts, face, space).rank = _OLD


@inline
def _is_maximal(splinters: Array, face: int, count: int, index: int) -> bool:
    splinter = splinters[face, index]
    for other in range(count):
        if contains(splinters[face, other], splinter) and other != index:
            splinter.x2 = splinter.x1  # so that of two equal splinters, the second stays
            return False
    return True


@subroutine
def add_top(hold: Record, style: Record, head: Record, spaces: Array, peers: Array) -> None:
    """Take in the space written after the last one, and merge it with the level spaces that it adjoins."""
    top, count = spaces[head.spaces], 0
    for index in range(head.spaces):
        if spaces[index].z1 == top.z1 and spaces[index].ground == top.ground:
            peers[count] = index
            count += 1
    head.work += 4 + (head.spaces >> 2)
    open_space(hold, style, top)
    peers[count] = head.spaces
    head.spaces += 1
    old, newest, count = count, count, count + 1
    while newest < count:
        for other in range(old):
            head.work += 1
            if touch(spaces[peers[newest]], spaces[peers[other]]):
                for along_x in (True, False):
                    count = _merge(hold, style, head, spaces, peers, count, newest, other, along_x)
        newest += 1
    for position in range(count - 1, -1, -1):
        if spaces[peers[position]].rank == _SWALLOWED:
            head.spaces -= 1
            copy(spaces[peers[position]], spaces[head.spaces])


@inline
def _merge(
    hold: Record,
    style: Record,
    head: Record,
    spaces: Array,
    peers: Array,
    count: int,
    first: int,
    second: int,
    along_x: bool,
) -> int:
    """Add the space that runs through two peers, if it is new. Returns the number of peers."""
    if head.spaces == len(spaces):
        return count
    a, b, new = spaces[peers[first]], spaces[peers[second]], spaces[head.spaces]
    roof = min(a.z2, b.z2)
    if along_x:
        set_box(new, min(a.x1, b.x1), max(a.y1, b.y1), a.z1, max(a.x2, b.x2), min(a.y2, b.y2), roof)
    else:
        set_box(new, max(a.x1, b.x1), min(a.y1, b.y1), a.z1, min(a.x2, b.x2), max(a.y2, b.y2), roof)
    if new.x2 - new.x1 < hold.least_dx or new.y2 - new.y1 < hold.least_dy:
        return count
    head.work += 2 + count
    for position in range(count):
        if contains(spaces[peers[position]], new):
            return count
    for position in range(count):
        if contains(new, spaces[peers[position]]):
            spaces[peers[position]].rank = _SWALLOWED
    new.ground = a.ground
    open_space(hold, style, new)
    peers[count] = head.spaces
    head.spaces += 1
    return count + 1
