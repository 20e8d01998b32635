"""A row may measure one loaded pallet, and count the cartons on it."""

from dataclasses import replace

from packer_cli.manifest.layout.counting import Counting, Way, count_question, counts_packages
from packer_cli.manifest.layout.table import Column
from packer_cli.manifest.meaning.measures import CellReader, Measured
from packer_cli.manifest.meaning.packages import is_pallet_base
from packer_cli.manifest.meaning.plausibility import MeasuredCargo
from packer_cli.manifest.words.lexicon import value_words
from packer_cli.manifest.words.numbers import package_ranges
from packer_cli.model.cargo import Package
from packer_cli.model.units import CM
from packer_cli.wording import phrase

_MORE_THAN_A_PALLET_HOLDS = 8  # in cubic metres


def overloads_pallets(reader: CellReader, cargo: MeasuredCargo, unit: str) -> bool:
    """Whether most rows name one pallet, and would put dozens of packages of a pallet's size on it."""
    numbers = [column for column in reader.table.with_role("package_no") if column.heading.has("pallet")]
    loads = [line for line in _loads(reader, cargo, unit) if _has_one_number(reader, line, numbers)]
    return 2 * len(loads) > len(cargo.lines)


def question_cartons(reader: CellReader, cargo: MeasuredCargo, unit: str) -> None:
    """48 cartons of a pallet's size, in a row that is called a pallet or has one number, may be its load."""
    layout, count = reader.layout, reader.layout.counting.column
    if count is None or not (
        count.heading.has("carton") or "case" in value_words("package").find(count.title)
    ):
        return
    numbers = reader.table.with_role("package_no")
    for line in _loads(reader, cargo, unit):
        if cargo.packages.get(line.rows[0]) is Package.PALLET or _has_one_number(reader, line, numbers):
            text = phrase("layout.count.on_one_pallet", spot=reader.spot(line.rows[0], count).text)
            choices = [replace(layout.counting, objection=text), Counting(Way.ONE_A_ROW)]
            reader.diagnostics.ask(count_question(reader.table, layout.sizing, choices))
            return


def _loads(reader: CellReader, cargo: MeasuredCargo, unit: str) -> list[Measured]:
    """The lines that count many lesser packages, but have the base of a pallet."""
    counting, count = reader.layout.counting, reader.layout.counting.column
    if count is None or count.is_named or counting.way is not Way.COUNTED or not counts_packages(count):
        return []
    if count.heading.has("pallet", "crate") or reader.layout.sizing.has("carton"):
        return []
    return [
        line
        for line in cargo.lines
        if line.quantity * line.cubic_metres(unit) > _MORE_THAN_A_PALLET_HOLDS
        and is_pallet_base([float(side) / CM for side in line.microns(unit)])
    ]


def _has_one_number(reader: CellReader, line: Measured, columns: list[Column]) -> bool:
    cells = (reader.table.own(line.rows[0], column) for column in columns)
    return any(cell and sum(map(len, package_ranges(cell.text))) <= 1 for cell in cells)
