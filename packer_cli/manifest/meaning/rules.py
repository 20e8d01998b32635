"""The columns that say how a line may be loaded. A value that is not known is refused, never passed over."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from packer_cli.manifest import limits
from packer_cli.manifest.files.cells import Cell, letter
from packer_cli.manifest.findings import listed, quoted
from packer_cli.manifest.layout.table import Column, Spot
from packer_cli.manifest.meaning.measures import CellReader, Measure
from packer_cli.manifest.words.lexicon import folded, value_words
from packer_cli.manifest.words.numbers import BadValueError, number_in
from packer_cli.model.cargo import Package, Position
from packer_cli.model.rotation import ANY_ROTATION, ON_END, ON_SIDE, UPRIGHT

Value = TypeVar("Value")

_CODE = re.compile(r"^[0-9]{1,2} ?[-.、:_)] ?(?=[^0-9])")  # the 2- of 2-无要求
_ORDINAL = re.compile(r"(?:stop|drop|priority|p|no\.?|#|第) ?([0-9]+)[站位]?|([0-9]+)(?:st|nd|rd|th)")
_ROTATIONS = {"upright": UPRIGHT, "side": ON_SIDE, "end": ON_END, "any": ANY_ROTATION}
_YES_OR_NO = "yes or no (是, 否)"
_POSITIONS = "any, floor, top, door or front (无要求, 底层, 顶层, 靠门, 最里)"
_ORIENTATIONS = "upright, side or end, joined by &, or any (正放, 侧放, 立放)"
_PACKAGES = "carton, crate or pallet (纸箱, 木箱, 托盘)"


@dataclass(frozen=True)
class Rules:
    """None stands for what the manifest does not say."""

    package: Package | None = None
    rotations: tuple[int, ...] | None = None
    position: Position | None = None
    stackable: bool | None = None
    max_top_load: Measure | None = None
    max_layers: int | None = None
    stop: int | None = None
    priority: int | None = None


class RuleReader:
    def __init__(self, reader: CellReader, entries: Sequence[list[int]]) -> None:
        self._reader, self._table, self._fields = reader, reader.table, reader.layout.fields
        self._approximated: dict[Package, dict[str, None]] = defaultdict(dict)
        self._is_understood: dict[Column, bool] = defaultdict(bool)
        self._read_standing_as_upright = False
        column = self._fields.get("orientation")
        cells = (self._table.own(row, column) for rows in entries for row in rows)
        # The paper's 立放 is one of three words, beside 正放 and 侧放.
        self._has_paper_words = any(cell and "正放" in folded(cell.text) for cell in cells)

    def read(self, rows: list[int]) -> Rules:
        top_load = self._fields.get("max_top_load")
        return Rules(
            package=self._value(rows, "package", self._package, _PACKAGES) or self._implied_package(rows[0]),
            rotations=self._rotations(rows),
            position=self._value(rows, "position", _position, _POSITIONS),
            stackable=self._value(rows, "stackable", self._stackable, _YES_OR_NO),
            max_top_load=self._top_load(rows, top_load) if top_load else None,
            max_layers=self._value(rows, "max_layers", self._rank, "a whole number of layers from 1"),
            stop=self._value(rows, "stop", self._rank, "a whole number from 1; 1 is unloaded first"),
            priority=self._value(rows, "priority", self._rank, "a whole number from 1; 1 matters most"),
        )

    def report(self) -> None:
        for column in (column for column, is_understood in self._is_understood.items() if not is_understood):
            self._reader.findings.problem(
                f"if column {column} is about something else, "
                f"leave it out with --column ignore={letter(column.index)}",
                self._table.body[-1] + 1,
            )
        note = self._reader.findings.note
        if self._read_standing_as_upright:
            note(
                "立放 was read as upright (height vertical), because the sheet does not use 正放. "
                "For length vertical, write 长边竖直 or end.",
                "表中没有“正放”，“立放”已按直立（高竖直）读取。如指长竖直，请写“长边竖直”。",
            )
        for package, texts in self._approximated.items():
            kinds, zh = listed(map(quoted, texts)), "纸箱" if package is Package.CARTON else "木箱"
            note(f"Packages of the kind {kinds} are planned as {package}s.", f"包装 {kinds} 按{zh}处理。")

    def _value(
        self, rows: list[int], role: str, parse: Callable[[Cell], Value], expected: str
    ) -> Value | None:
        column = self._fields.get(role)
        spots = [spot for spot in self._spots(rows, column) if not _says_no_limit(role, spot)]
        values = [value for spot in spots if (value := self._reader.read(spot, parse, expected)) is not None]
        if column and spots:
            self._is_understood[column] |= bool(values)
        if len(set(values)) > 1:
            self._reader.findings.problem(
                f"{spots[-1]} differs from {spots[0].address} of the same package. Make them agree",
                spots[-1].row,
            )
        return values[0] if values else None

    def _spots(self, rows: list[int], column: Column | None) -> list[Spot]:
        spots = dict.fromkeys(self._reader.spot(row, column) for row in rows if column)
        return [spot for spot in spots if spot.cell]

    def _top_load(self, rows: list[int], column: Column) -> Measure | None:
        spot = Spot(rows[0], column, None)
        return self._value(rows, column.role, lambda cell: self._reader.weight(spot, cell), "a weight from 0")

    def _rank(self, cell: Cell) -> int:
        if match := _ORDINAL.fullmatch(folded(cell.text)):
            cell = Cell(match[1] or match[2])
        return self._reader.whole_number(cell, limits.MAX_RANK)

    def _stackable(self, cell: Cell) -> bool:
        if said := value_words("stackable").only(cell.text):
            return said == "yes"
        return _answer(cell) != self._fields["stackable"].heading.has("not")

    def _rotations(self, rows: list[int]) -> tuple[int, ...] | None:
        allowed = self._value(rows, "orientation", self._orientation, _ORIENTATIONS)
        upright = self._value(rows, "this_side_up", _this_side_up, _YES_OR_NO)
        may_tip = self._value(rows, "may_tip", _answer, _YES_OR_NO)
        if upright or may_tip is False:
            if allowed and not set(UPRIGHT) <= set(allowed):
                spot = self._spots(rows, self._fields["orientation"])[0]
                self._reader.findings.problem(
                    f'{spot} contradicts the row\'s "this side up". Mend one', spot.row
                )
            return UPRIGHT
        return allowed or (ANY_ROTATION if upright is False or may_tip else None)

    def _orientation(self, cell: Cell) -> tuple[int, ...]:
        found = value_words("orientation").find(_without_code(cell))
        if not found or None in found:
            raise BadValueError("is not a known orientation")
        if "standing" in found:
            is_on_end = self._has_paper_words or "end" in found
            self._read_standing_as_upright |= not is_on_end
            found = found - {"standing"} | {"end" if is_on_end else "upright"}
        return tuple(sorted({rotation for word in found for rotation in _ROTATIONS[word or ""]}))

    def _package(self, cell: Cell) -> Package:
        found = value_words("package").find(_without_code(cell))
        package = _plain_package(found)
        if package is None and found & {"soft", "firm", "case"} and "not" not in found:
            package = Package.CRATE if found & {"firm", "case", "hard"} else Package.CARTON
            self._approximated[package][cell.text] = None
        if package is None:
            raise BadValueError("is not a known kind of package")
        return package

    def _implied_package(self, row: int) -> Package | None:
        """From a column of units, `3 pallets` as the count, or a header such as `Cartons`."""
        layout = self._reader.layout
        count = layout.counting.column
        cells = (self._table.own(row, column) for column in (self._fields.get("package_hint"), count))
        for cell in cells:
            if (
                cell
                and cell.number is None
                and (package := _plain_package(value_words("package").find(cell.text)))
            ):
                return package
        for column in filter(None, (count, *layout.sizing.columns)):
            kinds = [package for package in Package if column.heading.has(package)]
            if len(kinds) == 1 and (column is not count or layout.counting.names_packages):
                return kinds[0]
        return None


def _plain_package(found: set[str | None]) -> Package | None:
    if "not" in found:
        return None
    if "pallet" in found:
        return Package.PALLET
    if "crate" in found or ("hard" in found and found & {"box", "case"}):
        return Package.CRATE
    return Package.CARTON if found & {"carton", "box"} else None


def _without_code(cell: Cell) -> str:
    return _CODE.sub("", folded(cell.text))


def _says_no_limit(role: str, spot: Spot) -> bool:
    is_limit = role in ("max_top_load", "max_layers", "stop", "priority")
    return is_limit and spot.cell is not None and value_words("limit").only(spot.cell.text) == "none"


def _answer(cell: Cell) -> bool:
    number = number_in(cell)
    said = value_words("answer").only(_without_code(cell) if number is None else f"{number.normalize():f}")
    if cell.text in ("×", "✕"):
        return False
    if said is None or (number or 0) < 0:
        raise BadValueError("is not a known answer")
    return said == "yes"


def _this_side_up(cell: Cell) -> bool:
    return "↑" in cell.text or value_words("orientation").only(cell.text) == "upright" or _answer(cell)


def _position(cell: Cell) -> Position:
    found = value_words("position").find(_without_code(cell))
    if len(found) > 1 and None not in found:
        raise BadValueError("names two positions, and a line can have one")
    if not found or None in found:
        raise BadValueError("is not a known position")
    return Position(found.pop() or "")
