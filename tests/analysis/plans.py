"""Plans for the tests of the analysis and the reports, in centimetres."""

import random
from dataclasses import replace
from itertools import product

from hypothesis import strategies as st

from packer_cli.model.container import PAPER_CONTAINER, ContainerType
from packer_cli.model.plan import Reason, Unloaded
from tests.check.builders import line, plan, size


def room(length, width, height, **fields):
    return ContainerType("box", size(length, width, height), **fields)


def grid(number, piece, counts, corner=(0, 0, 0)):
    """In the planner's order: x slowest, then z, then y."""
    (dx, dy, dz), (x, y, z) = piece, corner
    cells = product(range(counts[0]), range(counts[2]), range(counts[1]))
    return [(number, x + i * dx, y + j * dy, z + k * dz) for i, k, j in cells]


def leaving(whole, number, quantity, reason=Reason.NO_SPACE):
    """The same plan, with more pieces of one line on offer and left behind."""
    lines = [
        replace(each, quantity=each.quantity + quantity * (each.number == number)) for each in whole.lines
    ]
    return replace(whole, lines=tuple(lines), unloaded=(*whole.unloaded, Unloaded(number, quantity, reason)))


def joined(*plans):
    """The containers of several plans that have the same lines."""
    lines = [
        replace(alike[0], quantity=sum(each.quantity for each in alike))
        for alike in zip(*(each.lines for each in plans), strict=True)
    ]
    loads = tuple(load for each in plans for load in each.loads)
    settings = replace(plans[0].settings, max_containers=None)
    return replace(plans[0], lines=tuple(lines), loads=loads, settings=settings)


def slab(height, weight=10.0, container=None, **settings):
    """One piece over the whole floor of a one-metre cube, so its height is the utilization in percent."""
    return plan([line(100, 100, height, weight=weight)], [(1, 0, 0, 0)], container, **settings)


def nothing_loaded():
    empty = replace(plan([line(300, 10, 10)], []), loads=())
    return leaving(empty, 1, 2, Reason.TOO_LARGE)


def jumble(kinds, seed=1):
    """4,000 pieces in the paper's container, each drawn at random from this many lines."""
    draw = random.Random(seed)
    lines = [replace(line(29, 23, 26, weight=1.0 + n % 40), name=f"物品{n + 1}") for n in range(kinds)]
    pieces = [(draw.randint(1, kinds), *at) for _, *at in grid(1, (29, 23, 26), (40, 10, 10))]
    return plan(lines, pieces, PAPER_CONTAINER)


@st.composite
def stacks(draw):
    """Stacks of several sizes with hollows between them, loaded stack by stack or layer by layer."""
    sides = st.sampled_from([10, 15, 25])
    lines = draw(
        st.lists(st.builds(line, sides, sides, sides, weight=st.integers(1, 50)), min_size=1, max_size=3)
    )
    pieces = []
    for x, y in product(range(0, 100, 25), repeat=2):
        number = draw(st.integers(1, len(lines)))
        height = lines[number - 1].size.z // 10_000
        pieces += [
            (number, x, y, height * level) for level in range(draw(st.integers(0 if pieces else 1, 4)))
        ]
    if draw(st.booleans()):
        pieces.sort(key=lambda piece: (piece[1], piece[3], piece[2]))
    return plan(lines, pieces)
