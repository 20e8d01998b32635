"""Everyday shipments from fixed seeds, in which all the cargo has to go; and what each operator gains."""

import random
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

import click

from benchmarks.measuring import print_header, print_row, timed_plan
from packer_cli.model.cargo import CargoLine, Manifest, Package
from packer_cli.model.container import find_container
from packer_cli.model.plan import Plan
from packer_cli.model.rotation import UPRIGHT
from packer_cli.model.settings import Settings
from packer_cli.model.units import CM, CUBIC_METRE, Size
from packer_cli.planning.flaws import measure_flaws
from packer_cli.planning.job import Job
from packer_cli.planning.search import Statistics, recording

_MOST_KG = 21_000  # in one container


class Goods(NamedTuple):
    """Ranges to draw from, in centimetres and in kilograms a cubic metre."""

    package: Package
    lengths: range
    widths: range
    heights: range
    densities: range


_CARTONS = Goods(Package.CARTON, range(30, 76), range(24, 52), range(16, 52), range(70, 260))
_APPLIANCES = Goods(Package.CARTON, range(58, 100), range(55, 78), range(55, 200, 5), range(60, 150))
_PALLETS = Goods(Package.PALLET, range(110, 121, 10), range(80, 111, 10), range(80, 190), range(140, 520))
_CRATES = Goods(Package.CRATE, range(90, 220), range(60, 118), range(55, 135), range(160, 480))

# The goods of each kind of shipment, with the most lines of each and the most containers that they fill.
KINDS = {
    "cartons": [(_CARTONS, 10, 0.86)],
    "appliances": [(_APPLIANCES, 4, 0.5), (_CARTONS, 3, 0.25)],
    "pallets": [(_PALLETS, 4, 0.42)],
    "pallets and cartons": [(_PALLETS, 3, 0.24), (_CARTONS, 6, 0.38)],
    "groupage": [(_PALLETS, 4, 0.16), (_CRATES, 3, 0.08), (_CARTONS, 13, 0.38)],
    "several containers": [(_CARTONS, 12, 3.2), (_APPLIANCES, 2, 0.5)],
}


def shipment(kind: str, seed: int) -> tuple[Manifest, Settings]:
    draw = random.Random(f"{kind} {seed}")
    container, lines = find_container(draw.choice(["20GP", "40GP", "40HC"])), list[CargoLine]()
    for goods, most_lines, most_fill in KINDS[kind]:
        shares = [draw.uniform(0.1, 1) ** 2 for _ in range(draw.randint(-(-most_lines // 3), most_lines))]
        volume = container.size.volume * most_fill * draw.uniform(0.55, 1)
        for share in shares:
            size = Size(*(draw.choice(sides) * CM for sides in goods[1:4]))
            quantity = max(round(volume * share / sum(shares) / size.volume), 1)
            weight = round(size.volume / CUBIC_METRE * draw.choice(goods.densities), 1)
            line = CargoLine(len(lines) + 1, "goods", quantity, size, weight, goods.package, UPRIGHT)
            lines.append(replace(line, group=f"bill {draw.randint(1, 7)}") if kind == "groupage" else line)
    weight = sum(line.quantity * (line.weight or 0) for line in lines)
    if weight > _MOST_KG and kind != "several containers":
        lines = [replace(line, weight=round((line.weight or 0) * _MOST_KG / weight, 1)) for line in lines]
    return Manifest(tuple(lines)), Settings(container_types=(container,), max_containers=None)


@click.command()
@click.option("--each", default=6, show_default=True, help="Shipments of each kind.")
def shipments(each: int) -> None:
    """What a foreman would count in everyday shipments, and what each operator tried and gained."""
    columns = "Containers", "Open m²", "Heaps a line", "Toppling", "Weight warnings", "Seconds each"
    print_header(f"{each} shipments of each kind, default settings", "Kind", *columns)
    with recording() as statistics:
        for kind in KINDS:
            runs = [timed_plan(*shipment(kind, seed)) for seed in range(each)]
            found = sum((_counts(plan) for plan, _ in runs), Counter[str]())
            heaps, seconds = found["heaps"] / found["lines"], sum(seconds for _, seconds in runs) / each
            counts = found["open"], f"{heaps:.2f}", found["toppling"], found["warnings"]
            print_row([kind, found["containers"], *counts, f"{seconds:.1f}"])
    click.echo()
    print_operators(statistics)


def print_operators(statistics: Statistics) -> None:
    print_header("The search's operators", "Operator", "Tried", "Gained", "Work")
    for name, tried in statistics.tried.items():
        print_row([f"`{name}`", tried, statistics.gained[name], f"{statistics.work[name]:.1f}"])


def _counts(plan: Plan) -> Counter[str]:
    found = Counter(containers=len(plan.loads))
    for load in plan.loads:
        flaws, lines = (
            measure_flaws(Job(plan.lines, plan.settings), load),
            len({p.line for p in load.placements}),
        )
        warnings = bool(flaws.off_centre or flaws.half_excess) + bool(flaws.floor_excess)
        found.update(open=round(flaws.open_faces), lines=lines, heaps=lines + flaws.heaps)
        found.update(toppling=flaws.toppling, warnings=warnings)
    return found
