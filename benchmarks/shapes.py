"""Loads of unusual shapes and with many rules, made from fixed seeds."""

import random
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import click

from benchmarks.measuring import percent, print_header, print_row, timed_plan
from packer_cli.model.cargo import CargoLine, Manifest
from packer_cli.model.container import PAPER_CONTAINER
from packer_cli.model.rotation import ANY_ROTATION
from packer_cli.model.settings import SOLVERS, Settings
from packer_cli.model.units import CM, CUBIC_METRE, MICRONS, Size


@click.command()
def shapes() -> None:
    """Fill and time on loads that are unlike the samples."""
    print_header("Default settings, 102% of a container offered, in %", "Load", "Pieces", *SOLVERS, "Seconds")
    for name, lines in _loads():
        plan, seconds = timed_plan(Manifest(tuple(lines)), Settings())
        fills = (percent(plan.solvers[solver]) for solver in SOLVERS)
        print_row([name, f"{sum(line.quantity for line in lines):,}", *fills, f"{seconds:.1f}"])


def _loads() -> Iterator[tuple[str, list[CargoLine]]]:
    yield "One carton size", _cartons(1)
    yield "200 lines", _cartons(200)
    yield "1,000 lines", _cartons(1000)
    yield "30 lines of small parcels", _cartons(30, shrink=2)
    yield "30 lines in millimetres", _cartons(30, step=MICRONS["mm"])
    lines = _cartons(30)
    yield "30 lines", lines
    yield "... for 4 stops", _with(lines, stop=[1, 2, 3, 4])
    yield "... with 3 priorities", _with(lines, priority=[1, 2, 3])
    yield "... a third not stackable", _with(lines, stackable=[True, True, False])
    yield "... with top loads of 40 to 200 kg", _with(lines, max_top_load=[40.0, 100.0, 200.0])
    yield "... at most 3 or 4 layers", _with(lines, max_layers=[3, 4])


def _cartons(count: int, shrink: int = 1, step: int = CM) -> list[CargoLine]:
    draw = random.Random(count)
    ranges = [(low * CM // shrink, high * CM // shrink) for low, high in ((30, 70), (25, 50), (15, 45))]
    sizes = [Size(*(draw.randrange(low, high) // step * step for low, high in ranges)) for _ in range(count)]
    shares = [draw.uniform(0.3, 1.7) for _ in sizes]
    per_share = 1.02 * PAPER_CONTAINER.size.volume / sum(shares)
    return [
        CargoLine(
            number,
            f"carton {number}",
            max(1, round(share * per_share / size.volume)),
            size,
            weight=round(draw.uniform(120, 400) * size.volume / CUBIC_METRE, 2),
            rotations=ANY_ROTATION,
        )
        for number, (size, share) in enumerate(zip(sizes, shares, strict=True), 1)
    ]


def _with(lines: list[CargoLine], **rule: list[Any]) -> list[CargoLine]:
    ((field, values),) = rule.items()
    return [replace(line, **{field: values[line.number % len(values)]}) for line in lines]
