"""Small plans written by hand, in centimetres."""

import random
from collections import Counter
from dataclasses import replace

from packer_cli.check import check_plan
from packer_cli.model.cargo import CargoLine, Package
from packer_cli.model.container import ContainerType
from packer_cli.model.plan import Load, Placement, Plan
from packer_cli.model.settings import Settings
from packer_cli.model.units import Size, from_cm


def size(x, y, z):
    return Size(from_cm(x), from_cm(y), from_cm(z))


def box(**fields):
    return ContainerType("box", size(100, 100, 100), **fields)


def line(length=10, width=10, height=10, **rules):
    """`plan` numbers it, and sets its quantity to what is placed."""
    return CargoLine(0, "goods", 0, size(length, width, height), **rules)


def plan(lines, pieces, container=None, **settings):
    """Each piece is (line, x, y, z), or (line, x, y, z, rotation), in loading order."""
    counts = Counter(piece[0] for piece in pieces)
    lines = [replace(kind, number=number, quantity=counts[number]) for number, kind in enumerate(lines, 1)]
    container = container or box()

    def place(number, x, y, z, rotation=0):
        return Placement(number, *size(x, y, z), *lines[number - 1].turned(rotation), rotation)

    load = Load(container, tuple(place(*piece) for piece in pieces))
    return Plan(
        settings=Settings(container_types=(container,), **settings), lines=tuple(lines), loads=(load,)
    )


def with_last_piece(whole, **changes):
    *earlier, last = whole.loads[0].placements
    return replace(whole, loads=(replace(whole.loads[0], placements=(*earlier, last._replace(**changes))),))


def broken(whole):
    """Each fault as its rule and its piece's number."""
    return [(fault.rule, fault.piece) for fault in check_plan(whole)]


def heap(seed):
    """Stacks dropped at random, each on whatever is highest under it. Pieces may overhang."""
    draw = random.Random(seed)
    lines = [
        line(*(draw.choice((10, 20, 30, 45, 60)) for _ in range(3)), weight=weight, package=package)
        for weight, package in zip(
            (2.0, 30.0, 50.0, 80.0, None), draw.choices(list(Package), k=5), strict=True
        )
    ]
    placed = []
    for _ in range(draw.randint(5, 40)):
        number = draw.randint(1, len(lines))
        dx, dy, dz = (side // 10_000 for side in lines[number - 1].size)
        x, y = draw.randrange(0, 301 - dx, 15), draw.randrange(0, 121 - dy, 15)
        under = (p for p in placed if p[1] < x + dx and x < p[4] and p[2] < y + dy and y < p[5])
        z = max((p[6] for p in under), default=0)
        for bottom in range(z, 241 - dz, dz)[: draw.randint(1, 6)]:
            placed.append((number, x, y, bottom, x + dx, y + dy, bottom + dz))
    return plan(lines, [piece[:4] for piece in placed], ContainerType("box", size(300, 120, 240)), support=0)
