"""The best layer of one piece: plain patterns first, then five-block ones, then L shapes."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import permutations, product
from typing import NamedTuple

from packer_cli.solvers.layers.five_block import Rectangle, solve_rectangles
from packer_cli.solvers.layers.instance import Instance
from packer_cli.solvers.layers.l_shapes import l_pattern

# The work is fixed, so that results repeat. Together these take under a second.
_PINWHEEL_STEPS = 25_000_000
_L_STEPS = 45_000_000
# No smaller layer is known to gain by L shapes, and in a larger one the steps run out first.
_PIECES_FOR_L = range(36, 121)
_MOST_STRAIGHT_CUTS = 60_000_000  # over all rectangles of a room; a room with more is solved in halves


class FlatGrid(NamedTuple):
    """nx by ny pieces that all lie the same way, each dx by dy."""

    x: int
    y: int
    dx: int
    dy: int
    nx: int
    ny: int

    @property
    def x2(self) -> int:
        return self.x + self.nx * self.dx

    @property
    def y2(self) -> int:
        return self.y + self.ny * self.dy

    def corners(self) -> Iterator[tuple[int, int]]:
        """Of each piece."""
        return product(range(self.x, self.x2, self.dx), range(self.y, self.y2, self.dy))

    def swapped(self) -> "FlatGrid":
        return FlatGrid(self.y, self.x, self.dy, self.dx, self.ny, self.nx)


Pattern = tuple[FlatGrid, ...]


def pieces_in(pattern: Sequence[FlatGrid]) -> int:
    return sum(grid.nx * grid.ny for grid in pattern)


@lru_cache(maxsize=8192)
def best_layer(length: int, width: int, a: int, b: int) -> Pattern:
    """The most pieces of a by b, turned either way, in length by width; pushed toward the origin."""
    if length < width:
        return tuple(grid.swapped() for grid in best_layer(width, length, a, b))
    real = Instance(length, width, max(a, b), min(a, b))
    plain = _plain_pattern(real)
    if a == b or width < real.long or (pieces_in(plain) + 1) * a * b > length * width:
        return plain
    small = real.smallest_equivalent()
    return _joined(_resized(_solve(small), {small.long: real.long, small.short: real.short}))


def most_pieces(length: int, width: int, a: int, b: int) -> int:
    """An upper bound on the pieces of any layer."""
    real = Instance(max(length, width), min(length, width), max(a, b), min(a, b))
    if a == b or real.width < real.long:
        return pieces_in(_plain_pattern(real))
    return real.smallest_equivalent().upper_bound()


def mirror_images(pattern: Pattern) -> list[Pattern]:
    """Within its own outline: as it is, turned half round, and flipped along either axis."""
    length, width = max(grid.x2 for grid in pattern), max(grid.y2 for grid in pattern)
    return [
        tuple(
            grid._replace(x=length - grid.x2 if along else grid.x, y=width - grid.y2 if across else grid.y)
            for grid in pattern
        )
        for along, across in ((False, False), (True, True), (True, False), (False, True))
    ]


def _resized(pattern: Sequence[FlatGrid], sides: dict[int, int]) -> Pattern:
    """The same arrangement of a piece with other sides, pushed toward the origin."""
    grids = [grid._replace(dx=sides[grid.dx], dy=sides[grid.dy]) for grid in pattern]
    for index in sorted(range(len(grids)), key=lambda index: pattern[index].x):
        before = [new.x2 for new, old in zip(grids, pattern, strict=True) if old.x2 <= pattern[index].x]
        grids[index] = grids[index]._replace(x=max(before, default=0))
    # Grids that were apart along x still are. All the others keep their order along y.
    across = [grid.swapped() for grid in grids]
    return tuple(_pushed([grid.swapped() for grid in _pushed(across)]))


def _pushed(grids: Sequence[FlatGrid]) -> list[FlatGrid]:
    """Each grid as far down x as those before it allow."""
    moved: list[FlatGrid] = []
    for grid in sorted(grids):
        in_the_way = [other.x2 for other in moved if other.y < grid.y2 and grid.y < other.y2]
        moved.append(grid._replace(x=max(in_the_way, default=0)))
    return moved


def _joined(pattern: Pattern) -> Pattern:
    """Neighbours that make one grid become one."""
    for first, second in permutations(pattern, 2):
        if second == first._replace(x=first.x2, nx=second.nx):
            both = first._replace(nx=first.nx + second.nx)
        elif second == first._replace(y=first.y2, ny=second.ny):
            both = first._replace(ny=first.ny + second.ny)
        else:
            continue
        return _joined(tuple(both if grid == first else grid for grid in pattern if grid != second))
    return pattern


@lru_cache(maxsize=4096)
def _solve(instance: Instance) -> Pattern:
    plain, bound = _plain_pattern(instance), instance.upper_bound()
    if pieces_in(plain) == bound:
        return plain
    points = instance.cut_points()
    along, across = len(points), int((points <= instance.width).sum())
    if along * across * (along + across) > _MOST_STRAIGHT_CUTS:
        return max(
            plain, _in_halves(instance, int(points[points <= instance.length // 2][-1])), key=pieces_in
        )
    table = solve_rectangles(instance, _PINWHEEL_STEPS)
    areas = list(table.grids(Rectangle(0, 0, instance.length, instance.width)))
    count = table.holds(instance.length, instance.width)
    if count < bound and count in _PIECES_FOR_L:
        areas = l_pattern(instance, table, count + 1, _L_STEPS) or areas
    return tuple(_fullest_grid(area, instance) for area in areas)


def _in_halves(instance: Instance, cut: int) -> Pattern:
    length, width, long, short = instance
    first = best_layer(cut, width, long, short)
    taken = max(grid.x2 for grid in first)
    return first + tuple(
        grid._replace(x=grid.x + taken) for grid in best_layer(length - taken, width, long, short)
    )


def _fullest_grid(area: Rectangle, instance: Instance) -> FlatGrid:
    ways = ((instance.long, instance.short), (instance.short, instance.long))
    grids = (FlatGrid(area.x, area.y, dx, dy, area.length // dx, area.width // dy) for dx, dy in ways)
    return max(grids, key=lambda grid: grid.nx * grid.ny)


def _plain_pattern(instance: Instance) -> Pattern:
    return max(plain_patterns(*instance), key=lambda pattern: (pieces_in(pattern), -len(pattern)))


def plain_patterns(length: int, width: int, a: int, b: int) -> Iterator[Pattern]:
    """Every pattern of one grid, or of two side by side."""
    yield from _side_by_side(length, width, a, b)
    yield from (tuple(grid.swapped() for grid in pattern) for pattern in _side_by_side(width, length, a, b))


def _side_by_side(length: int, width: int, a: int, b: int) -> Iterator[Pattern]:
    for columns in range(length // a + 1):
        first = FlatGrid(0, 0, a, b, columns, width // b)
        second = FlatGrid(first.x2 if first.ny else 0, 0, b, a, (length - first.x2) // b, width // a)
        yield tuple(grid for grid in (first, second) if grid.nx and grid.ny)
