"""The problems of the literature: Bischoff and Ratcliff's, generated, and Ivancic's, read from a file."""

from collections.abc import Iterator
from pathlib import Path

from packer_cli.model.cargo import CargoLine, Manifest
from packer_cli.model.container import ContainerType
from packer_cli.model.rotation import ANY_ROTATION, ON_END, ON_SIDE, UPRIGHT
from packer_cli.model.units import CM, Size

BR_ROOM = Size(587, 233, 220)
BR_CONTAINER = ContainerType("BR", Size(*(side * CM for side in BR_ROOM)))
BR_TYPES = (1, 3, 5, 8, 10, 12, 15, 20, 30, 40, 50, 60, 70, 80, 90, 100)  # by class, from BR0
_SIDE_RANGES = ((30, 120), (25, 100), (20, 80))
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
