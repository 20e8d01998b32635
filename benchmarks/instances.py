"""Problems: Bischoff and Ratcliff's, generated; Ivancic's, from a file; and random office loads."""

import random
from collections.abc import Iterator
from pathlib import Path

from packer_cli.model.cargo import CargoLine, Manifest, Package
from packer_cli.model.container import PAPER_CONTAINER, ContainerType
from packer_cli.model.rotation import ANY_ROTATION, ON_END, ON_SIDE, UPRIGHT
from packer_cli.model.units import CM, CUBIC_METRE, Size

BR_ROOM = Size(587, 233, 220)
BR_CONTAINER = ContainerType("BR", Size(*(side * CM for side in BR_ROOM)))
BR_TYPES = (1, 3, 5, 8, 10, 12, 15, 20, 30, 40, 50, 60, 70, 80, 90, 100)  # by class, from BR0
_SIDE_RANGES = ((30, 120), (25, 100), (20, 80))
_CARTON_SIDES = ((30, 70), (25, 50), (15, 48))
_RIGID_SIDES = (((50, 90), (35, 70), (30, 70)), ((85, 140), (70, 115), (60, 160)))
_MODULUS = 2**31 - 1


def br_problem(br_class: int, number: int) -> Manifest:
    """Problems 1 to 100 are the published ones; higher numbers are of the same kind."""
    draws = _draws(2502505 + 100 * (number - 1))
    for _ in range(10):
        next(draws)
    sizes = [
        Size(*(low + int(next(draws) * (high - low + 1)) for low, high in _SIDE_RANGES))
        for _ in range(BR_TYPES[br_class])
    ]
    counts, volume = [1] * len(sizes), sum(size.volume for size in sizes)
    while True:
        kind = int(next(draws) * len(sizes))
        volume += sizes[kind].volume
        if volume >= BR_ROOM.volume:
            break
        counts[kind] += 1
    lines = (
        _line(index, size, count, _br_rotations(size))
        for index, (size, count) in enumerate(zip(sizes, counts, strict=True), 1)
    )
    return Manifest(tuple(lines))


def office_load(seed: int) -> Manifest:
    """A little more than a high cube holds: cartons, pallets and crates, or all three, by the seed."""
    draw = random.Random(seed)
    rigid_share = (0, 0.35, 0, 0.5, 1)[seed % 5]
    count = draw.choice((3, 6, 12, 20, 30, 45)) if not rigid_share else draw.randint(12, 32)
    shares = [draw.uniform(0.2, 1.8) for _ in range(count)]
    lines = []
    for number, share in enumerate(shares, 1):
        is_rigid = number <= rigid_share * count
        ranges = draw.choice(_RIGID_SIDES) if is_rigid else _CARTON_SIDES
        size = Size(*(draw.randint(*sides) * CM for sides in ranges))
        quantity = round(1.02 * PAPER_CONTAINER.size.volume * share / sum(shares) / size.volume)
        weight = round(draw.uniform(110, 420) * size.volume / CUBIC_METRE, 1)
        package = draw.choice((Package.PALLET, Package.PALLET, Package.CRATE)) if is_rigid else Package.CARTON
        rotations = UPRIGHT if is_rigid or seed % 3 == 0 else ANY_ROTATION
        lines.append(CargoLine(number, f"line {number}", max(quantity, 1), size, weight, package, rotations))
    return Manifest(tuple(lines))


def ivancic_problems(path: Path) -> Iterator[tuple[Manifest, ContainerType]]:
    """From OR-Library's thpack9.txt. All rotations are allowed."""
    rows = iter(
        [[int(word) for word in line.split()] for line in path.read_text().splitlines() if line.strip()]
    )
    for _ in range(next(rows)[0]):
        next(rows)  # the problem's number
        container = ContainerType("Ivancic", Size(*(side * CM for side in next(rows))))
        lines = []
        for index in range(1, next(rows)[0] + 1):
            row = next(rows)
            # Counted from both ends, as one row lacks the flag after its width.
            lines.append(_line(index, Size(row[1], row[3], row[-3]), row[-1], ANY_ROTATION))
        yield Manifest(tuple(lines)), container


def _draws(seed: int) -> Iterator[float]:
    while True:
        seed = 16807 * seed % _MODULUS
        yield seed / _MODULUS


def _br_rotations(size: Size) -> tuple[int, ...]:
    stances = ((UPRIGHT, size.z), (ON_SIDE, size.y), (ON_END, size.x))
    return tuple(code for codes, vertical in stances if vertical < 2 * min(size) for code in codes)


def _line(number: int, size: Size, quantity: int, rotations: tuple[int, ...]) -> CargoLine:
    return CargoLine(
        number, f"box {number}", quantity, Size(*(side * CM for side in size)), rotations=rotations
    )
