"""Ceschia and Schaerf's real multi-stop loads: the fill as the literature measures it, and with a crew."""

import csv
from pathlib import Path
from statistics import fmean

import click

from benchmarks.measuring import percent, print_header, print_row, timed_plan
from packer_cli.model.cargo import CargoLine, Manifest
from packer_cli.model.container import ContainerType
from packer_cli.model.rotation import ON_END, ON_SIDE, UPRIGHT
from packer_cli.model.settings import Settings
from packer_cli.model.units import CM, Size

_MASS_UNITS_IN_A_KG = 100_000  # the files name no unit; this makes the lightest boxes 1 kg


@click.command()
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("names", nargs=-1)
@click.option("--seconds", default=10.0, show_default=True)
def ceschia(folder: Path, names: tuple[str, ...], seconds: float) -> None:
    """Fill of the files CS*.txt in a folder, or of those named, beside its published.csv if it has one."""
    paths = [path for path in sorted(folder.glob("CS*.txt")) if not names or path.stem in names]
    if not paths:
        raise click.ClickException(f"{folder} has no such file CS*.txt")
    published = _published(folder / "published.csv")
    columns = ["--geometry-only", "With the crew's rules", *["Best of 30 published runs"] * bool(published)]
    print_header(f"{seconds:g} s each, in %", "Load", *columns)
    rows = []
    for path in paths:
        manifest, kind = read_problem(path)
        runs = (
            Settings(container_types=(kind,), time_limit=seconds, geometry_only=bare)
            for bare in (True, False)
        )
        fills = [timed_plan(manifest, settings).plan.utilization for settings in runs]
        rows.append(fills + ([published[path.stem]] if published else []))
        print_row([path.stem, *(percent(fill, 2) for fill in rows[-1])])
    print_row(["Mean", *(percent(fmean(column), 2) for column in zip(*rows, strict=True))])


def read_problem(path: Path) -> tuple[Manifest, ContainerType]:
    """Client 0 is loaded first, so it is the last stop. The bearing strengths are not used."""
    (_, stops), inside, *rows = (
        [int(word) for word in row.split()] for row in path.read_text().strip().splitlines()
    )
    lines = []
    for number, row in enumerate(rows, 1):
        sides, may_stand, (quantity, mass), client = row[1:7:2], row[2:7:2], row[7:9], row[12]
        stances = zip((ON_END, ON_SIDE, UPRIGHT), may_stand, strict=True)
        rotations = tuple(sorted(code for codes, is_allowed in stances if is_allowed for code in codes))
        size, weight = Size(*(side * CM for side in sides)), mass / _MASS_UNITS_IN_A_KG
        lines.append(
            CargoLine(
                number, f"box {number}", quantity, size, weight, rotations=rotations, stop=stops - client
            )
        )
    return Manifest(tuple(lines)), ContainerType(path.stem, Size(*(side * CM for side in inside)))


def _published(path: Path) -> dict[str, float]:
    rows = csv.DictReader(path.read_text().splitlines()) if path.exists() else ()
    return {row["instance"]: float(row["best_of_30"]) / 100 for row in rows}
