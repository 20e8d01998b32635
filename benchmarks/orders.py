"""A large shipment of many orders, made from a fixed seed."""

import csv
import math
import random
import tempfile
from collections import Counter
from pathlib import Path

import click

from benchmarks.measuring import percent, print_header, print_row, run_pack
from packer_cli.model.container import find_container
from packer_cli.model.units import CM
from packer_cli.storage.plan_file import read_plan

_CONTAINER = find_container("40HC")


@click.command()
def orders() -> None:
    """20 containers of 60 orders, as a whole `pack plan`, reports included."""
    columns = (
        "Cargo, in containers",
        "Options",
        "Pieces",
        "Containers",
        "Fill",
        "Split orders",
        "Split lines",
    )
    print_header("60 orders in high cubes", *columns, "Seconds", "MB")
    for containers, options in ((17.8, ()), (18.5, ()), (17.8, ("--strict-groups",))):
        with tempfile.TemporaryDirectory() as folder:
            manifest = write_orders(Path(folder) / "orders.csv", 60, containers)
            run = run_pack(
                "plan", manifest, "-o", folder, "--container", "40HC", "--containers", "auto", *options
            )
            plan = read_plan(Path(folder) / "orders" / "plan.json")
        held = [{piece.line for piece in load.placements} for load in plan.loads]
        places = Counter(group for lines in held for group in {plan.line(number).group for number in lines})
        print_row(
            [
                containers,
                " ".join(options),
                f"{sum(len(load.placements) for load in plan.loads):,}",
                len(plan.loads),
                percent(plan.utilization),
                sum(count > 1 for count in places.values()),
                sum(count > 1 for count in Counter(number for lines in held for number in lines).values()),
                f"{run.seconds:.0f}",
                f"{run.main_megabytes:.0f}",
            ]
        )


def write_orders(path: Path, count: int, containers: float, seed: int = 1) -> Path:
    """Orders of two to five lines of upright cartons, whose volume adds up to so many containers."""
    draw = random.Random(seed)
    lines = [(order, draw.uniform(0.3, 1.7)) for order in range(count) for _ in range(draw.randint(2, 5))]
    draw.shuffle(lines)
    per_share = containers * _CONTAINER.size.volume / CM**3 / sum(share for _, share in lines)
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(["name", "quantity", "length_cm", "width_cm", "height_cm", "weight_kg", "group"])
        for number, (order, share) in enumerate(lines, 1):
            sides = draw.randint(35, 70), draw.randint(28, 50), draw.randint(20, 45)
            volume = math.prod(sides)
            weight = round(volume * draw.uniform(100, 280) / 1e6, 1)
            quantity = max(1, round(share * per_share / volume))
            writer.writerow([f"carton {number}", quantity, *sides, weight, f"PO-{1001 + order}"])
    return path
