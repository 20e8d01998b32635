"""Patterns that no pinwheel gives, by cutting L shapes into two smaller ones (Lins, Lins and Morabito 2003).

    +------+ width
    |      |
    |      +--------+ y
    |               |
    +---------------+
           x        length

A rectangle is an L with x = length and y = width. The search asks only whether a shape holds a given
count, and remembers for each shape what it is known to hold and the most that it may. It takes the
five-block patterns of smaller rectangles as the best there are, which rules out most cuts at once.
"""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

import numpy as np

from packer_cli.solvers.jit import inline, kernel, subroutine
from packer_cli.solvers.layers.five_block import Rectangle, Rectangles
from packer_cli.solvers.layers.instance import Instance
from packer_cli.solvers.records import Array, Int32, Int64, Record, Table

Shape: TypeAlias = tuple[int, int, int, int]  # length, width, x, y
Corner: TypeAlias = tuple[int, int, int, int]  # where a shape's origin lies, and the signs of its two axes

# The ways to cut, through a point (u, v). An odd number is the way before it, with the axes swapped.
_STEP_DOWN, _HOOK, _STEP_UP, _NESTED = 0, 2, 4, 6
_ALONG, _ACROSS = -1, -2  # straight cuts into two rectangles

_MEMORY = 1 << 18  # shapes
_STEPS_PER_LOOK_UP = 4
_REFUTED, _PROVED = -1, -2


class Known(Record):
    """A shape that the search has met."""

    key: Int64  # 0 in a free place
    length: Int64
    width: Int64
    x: Int64
    y: Int64
    way: Int32  # of the cut that gave `holds`
    u: Int32
    v: Int32
    holds: Int32
    at_most: Int32
    wanted: Int32  # while it is searched
    next_way: Int32  # the cut being tried, with u and v as indices of cut points
    next_u: Int32
    next_v: Int32


class _Search(NamedTuple):
    table: Rectangles
    most: Array  # as table.pieces, but with the count that is wanted for the room itself
    known: Table[Known]  # a hash table
    path: Array  # the places in `known` of the shapes being searched, each a half of the one before
    left: Array  # steps, and free places in `known`
    per_area: float  # pieces to a unit of area


def l_pattern(instance: Instance, table: Rectangles, wanted: int, steps: int) -> list[Rectangle] | None:
    """The plain grids of a pattern of `wanted` pieces, if one is found within the steps."""
    length, width = instance.length, instance.width
    most, left = table.pieces.copy(), np.array([steps, _MEMORY // 2], np.int64)
    most[-1, -1] = wanted
    path = np.zeros(2 * sum(most.shape) + 4, np.int64)
    search = _Search(table, most, Known.zeros(_MEMORY), path, left, 1 / (instance.long * instance.short))
    # A cut through a rectangle may have two bends. The first is given as the corner of an empty notch,
    # and is likeliest a little past the middle.
    rooms = [(length, width, x, width) for x in table.points[1 : most.shape[0] - 1].tolist()]
    rooms += [(length, width, length, y) for y in table.points[1 : most.shape[1] - 1].tolist()]
    for room in sorted(rooms, key=lambda room: abs(room[2] / length + room[3] / width - 1.6)):
        if _holds(search, room, wanted):
            rows = search.known[search.known["key"] > 0].tolist()
            cuts = {row[1:5]: row[5:8] for row in rows}
            return list(_grids(table, cuts, room))
    return None


def _grids(table: Rectangles, cuts: dict[Shape, tuple[int, int, int]], shape: Shape) -> Iterator[Rectangle]:
    length, width, x, y = shape
    way, u, v = cuts.get(shape, (_ALONG, 0, 0))
    if way == _ALONG:
        yield from table.grids(Rectangle(0, 0, length, y))
        yield from table.grids(Rectangle(0, y, x, width - y))
    elif way == _ACROSS:
        yield from table.grids(Rectangle(0, 0, x, width))
        yield from table.grids(Rectangle(x, 0, length - x, y))
    else:
        for half, (origin_x, origin_y, sign_x, sign_y) in _halves(shape, way, u, v):
            for grid in _grids(table, cuts, _trimmed(table, half)):
                left = origin_x + grid.x if sign_x > 0 else origin_x - grid.x - grid.length
                low = origin_y + grid.y if sign_y > 0 else origin_y - grid.y - grid.width
                yield Rectangle(int(left), int(low), int(grid.length), int(grid.width))


def _halves(shape: Shape, way: int, u: int, v: int) -> tuple[tuple[Shape, Corner], tuple[Shape, Corner]]:
    length, width, x, y = shape
    if way % 2:
        length, width, x, y = width, length, y, x
    if way < _HOOK:
        a, at = (x, width - v, u, width - y), (0, width, 1, -1)
        b, bt = (length, y, length - u, v), (length, 0, -1, 1)
    elif way < _STEP_UP:
        a, at = (x, width - y, x - u, width - v), (x, width, -1, -1)
        b, bt = (length, v, u, y), (0, 0, 1, 1)
    elif way < _NESTED:
        a, at = (x, width, u, width - v), (0, width, 1, -1)
        b, bt = (length - u, v, x - u, y), (u, 0, 1, 1)
    else:
        a, at = (length, width, u, v), (0, 0, 1, 1)
        b, bt = (length - u, width - v, x - u, y - v), (u, v, 1, 1)
    if way % 2:
        a, at = (a[1], a[0], a[3], a[2]), (at[1], at[0], at[3], at[2])
        b, bt = (b[1], b[0], b[3], b[2]), (bt[1], bt[0], bt[3], bt[2])
    return (a, at), (b, bt)


def _trimmed(table: Rectangles, shape: Shape) -> Shape:
    """Cut back to the cut points, which costs no piece. A rectangle comes out with an empty notch."""
    points, slot = table.points, table.slot
    length, width = points[slot[shape[0]]], points[slot[shape[1]]]
    x, y = points[slot[shape[2]]], points[slot[shape[3]]]
    length, width = length if y else x, width if x else y
    is_rectangle = x == 0 or y == 0 or x == length or y == width
    return (length, width, length, width) if is_rectangle else (length, width, x, y)


# These two serve both the search and the drawing of what it found.
_compiled_halves, _compiled_trimmed = inline(_halves), inline(_trimmed)


@kernel
def _holds(search: _Search, room: Shape, wanted: int) -> bool:
    """Depth first, without recursion: a shape goes on with the same cut once more is known of its half."""
    known, path = search.known, search.path
    path[0], depth = _place(search, room), 0
    _ask(known[path[0]], wanted)
    while depth >= 0 and search.left[0] > 0 and search.left[1] > 0:
        shape = known[path[depth]]
        half = _advance(search, shape)
        if half >= 0 and depth + 1 < len(path):
            depth += 1
            path[depth] = half
        else:
            if half != _PROVED:
                shape.at_most = shape.wanted - 1
            depth -= 1
    return bool(known[path[0]].holds >= wanted)


@inline
def _ask(shape: Known, wanted: int) -> None:
    shape.wanted, shape.next_way, shape.next_u, shape.next_v = wanted, 0, 0, 0


@subroutine
def _advance(search: _Search, entry: Known) -> int:
    """Try cuts until one proves the count or has a half that needs searching, whose place is returned."""
    table = search.table
    shape = (entry.length, entry.width, entry.x, entry.y)
    while entry.next_way <= _NESTED:
        way = entry.next_way
        width, x, y = (shape[0], shape[3], shape[2]) if way % 2 else (shape[1], shape[2], shape[3])
        first_v, last_v = (table.slot[y], table.slot[width]) if _HOOK <= way < _NESTED else (0, table.slot[y])
        while entry.next_u <= table.slot[x] and search.left[1] > 0:
            search.left[0] -= last_v - first_v + 1
            for slot_v in range(max(entry.next_v, first_v), last_v + 1):
                u, v = table.points[entry.next_u], table.points[slot_v]
                (a, _), (b, _) = _compiled_halves(shape, way, u, v)
                if _by_area(search, a) + _by_area(search, b) < entry.wanted:
                    continue
                a, b = _compiled_trimmed(table, a), _compiled_trimmed(table, b)
                most_a, most_b = _at_most(search, a), _at_most(search, b)
                if most_a and most_b and most_a + most_b >= entry.wanted:
                    outcome = _try_halves(search, entry, a, b)
                    if outcome == _PROVED:
                        entry.holds, entry.way, entry.u, entry.v = entry.wanted, way, u, v
                    if outcome != _REFUTED:
                        entry.next_v = slot_v
                        return outcome
            entry.next_u, entry.next_v = entry.next_u + 1, 0
        entry.next_way, entry.next_u = way + 1, 0
    return _REFUTED


@subroutine
def _try_halves(search: _Search, whole: Known, a: Shape, b: Shape) -> int:
    """The smaller half is searched first, as it is settled sooner."""
    search.left[0] -= _STEPS_PER_LOOK_UP
    small, large = _place(search, a), _place(search, b)
    if search.known[small].at_most > search.known[large].at_most:
        small, large = large, small
    first, second = search.known[small], search.known[large]
    if first.at_most + second.at_most < whole.wanted:
        return _REFUTED
    if first.holds + second.holds >= whole.wanted:
        return _PROVED
    if first.holds < first.at_most:
        _ask(first, max(first.holds + 1, whole.wanted - second.at_most))
        return small
    _ask(second, whole.wanted - first.holds)
    return large


@inline
def _at_most(search: _Search, shape: Shape) -> int:
    """By area, and because an L and its notch together are a rectangle."""
    length, width, x, y = shape
    slot = search.table.slot
    notch = search.table.pieces[slot[length - x], slot[width - y]]
    return int(min(search.most[slot[length], slot[width]] - notch, _by_area(search, shape)))


@inline
def _by_area(search: _Search, shape: Shape) -> int:
    """Multiplies by the inverse, as dividing would take most of the search's time."""
    length, width, x, y = shape
    return int((length * y + x * (width - y) + 0.5) * search.per_area)


@subroutine
def _place(search: _Search, shape: Shape) -> int:
    """Where the shape is in `known`. A new one starts from the better of its two straight cuts."""
    length, width, x, y = shape
    slot, pieces = search.table.slot, search.table.pieces
    key = 1 + (slot[length] << 45) + (slot[width] << 30) + (slot[x] << 15) + slot[y]
    place = (key * 0x2545F4914F6CDD1D >> 40) % _MEMORY
    while search.known[place].key not in (0, key):
        place = (place + 1) % _MEMORY
    entry = search.known[place]
    if not entry.key:
        search.left[1] -= 1
        entry.key, entry.length, entry.width, entry.x, entry.y = key, length, width, x, y
        along = pieces[slot[length], slot[y]] + pieces[slot[x], slot[width - y]]
        across = pieces[slot[x], slot[width]] + pieces[slot[length - x], slot[y]]
        entry.holds, entry.way = max(along, across), _ALONG if along >= across else _ACROSS
        is_rectangle = x == length and y == width
        entry.at_most = entry.holds if is_rectangle else max(entry.holds, _at_most(search, shape))
    return int(place)
