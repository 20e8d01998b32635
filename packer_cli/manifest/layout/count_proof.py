"""Whether a sheet's volumes are those of as many pieces as a column says."""

from math import isclose, prod

from packer_cli.manifest.layout.sizing import Sizing
from packer_cli.manifest.layout.table import Column, Table
from packer_cli.manifest.words.numbers import BadValueError, number_in
from packer_cli.manifest.words.sizes import sides_in
from packer_cli.manifest.words.units import CUBIC_METRES_IN, MICRONS_IN

_SAMPLE_ROWS = 200
_TOLERANCE = 0.05
# The volume in cubic metres, or cubic feet, of a cube whose side is one unit.
_UNIT_CUBES = (
    *((MICRONS_IN[unit] / 1e6) ** 3 for unit in ("mm", "cm", "m", "in")),
    CUBIC_METRES_IN["in3"] / CUBIC_METRES_IN["ft3"],
)


def volumes_prove(table: Table, sizing: Sizing, count: Column) -> bool:
    """On most rows of several pieces, in some unit. Single pieces prove nothing."""

    def figure(row: int, column: Column) -> float:
        return float(number_in(table.own(row, column)) or 0)

    rows = [row for row in table.body[:_SAMPLE_ROWS] if figure(row, count) > 1]
    spaces = {row: space for row in rows if (space := _product(table, sizing, row) * figure(row, count))}
    return any(
        2 * sum(isclose(spaces[row] * cube, figure(row, volume), rel_tol=_TOLERANCE) for row in spaces)
        > len(spaces)
        for volume in table.with_role("volume")
        for cube in _UNIT_CUBES
    )


def _product(table: Table, sizing: Sizing, row: int) -> float:
    try:
        cells = [table.own(row, column) for column in sizing.columns]
        sides = [float(side.amount.value) for cell in cells if cell for side in sides_in(cell)]
    except BadValueError:
        return 0.0
    return prod(sides) if len(sides) == 3 else 0.0
