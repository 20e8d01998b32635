"""Read a CSV file in the paper's layout."""

import csv
from pathlib import Path
from typing import NamedTuple

from packer_cli.manifest.options import ReadOptions
from packer_cli.model.cargo import CargoLine, Manifest, Package
from packer_cli.model.rotation import ANY_ROTATION, UPRIGHT
from packer_cli.model.units import Size, from_cm

PACKAGES = {"纸箱": Package.CARTON, "木箱": Package.CRATE, "托盘": Package.PALLET}


class Reading(NamedTuple):
    manifest: Manifest


def read(path: Path, options: ReadOptions) -> Reading:
    rows = list(csv.reader(path.read_text("utf-8-sig").splitlines()))[1:]
    lines = tuple(_line(number, row) for number, row in enumerate(rows, 1))
    return Reading(Manifest(lines, (), "zh", path.name))


def _line(number: int, row: list[str]) -> CargoLine:
    size = Size(*(from_cm(float(side)) for side in row[7:10]))
    rotations = UPRIGHT if row[3] == "正放" else ANY_ROTATION
    package = PACKAGES[row[4][-2:]]
    return CargoLine(number, row[1], int(row[5]), size, float(row[6]), package, rotations, label=row[0])
