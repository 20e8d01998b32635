"""The columns that say how a line may be loaded. A value that is not known is refused, never passed over."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from packer_cli.manifest import limits
from packer_cli.manifest.diagnostics import listed, quoted
from packer_cli.manifest.files.cells import Cell, letter
from packer_cli.manifest.layout.table import Column, Spot
from packer_cli.manifest.meaning.measures import CellReader
from packer_cli.manifest.words.lexicon import folded, value_words
from packer_cli.manifest.words.numbers import BadValueError, number_in
from packer_cli.model.cargo import Package, Position
from packer_cli.model.fields import OPTIONAL_FIELDS, CargoField, Kind
from packer_cli.model.rotation import ANY_ROTATION, FIXED, ON_END, ON_SIDE, UPRIGHT
from packer_cli.wording import phrase

Value = TypeVar("Value")

_CODE = re.compile(r"^[0-9]{1,2} ?[-.、:_)] ?(?=[^0-9])")  # the 2- of 2-无要求
_ORDINAL = re.compile(r"(?:stop|drop|priority|p|no\.?|#|第) ?([0-9]+)[站位]?|([0-9]+)(?:st|nd|rd|th)")
_LIMITS = {each.key for each in OPTIONAL_FIELDS if each.kind in (Kind.WHOLE, Kind.WEIGHT)}
ROTATIONS = {"upright": UPRIGHT, "side": ON_SIDE, "end": ON_END, "any": ANY_ROTATION, "fixed": FIXED}


@dataclass(frozen=True)
class Rules:
    """None stands for what the manifest does not say."""

    package: Package | None = None
    rotations: tuple[int, ...] | None = None
    position: Position | None = None
    stackable: bool | None = None
    optional: Mapping[str, Any] = field(default_factory=dict)  # by attribute; a weight is still a Measure


class RuleReader:
    def __init__(self, reader: CellReader, entries: Sequence[list[int]]) -> None:
        self._reader, self._table, self._fields = reader, reader.table, reader.layout.fields
        self._approximated: dict[Package, dict[str, None]] = defaultdict(dict)
        self._is_understood: dict[Column, bool] = defaultdict(bool)
        self._read_standing_as_upright = False
        self._optional = [each for each in OPTIONAL_FIELDS if each.key in self._fields]
        column = self._fields.get("orientation")
        cells = (self._table.own(row, column) for rows in entries for row in rows)
        # The paper's 立放 is one of three words, beside 正放 and 侧放.
        self._has_paper_words = any(cell and "正放" in folded(cell.text) for cell in cells)

    def read(self, rows: list[int]) -> Rules:
        return Rules(
            package=self._value(rows, "package", self._package, "cell.expected.package")
            or self._implied_package(rows[0]),
            rotations=self._rotations(rows),
            position=self._value(rows, "position", _position, "cell.expected.position"),
            stackable=self._value(rows, "stackable", self._stackable, "cell.expected.answer"),
            optional={
                each.attribute: value
                for each in self._optional
                if (value := self._plain(rows, each)) is not None
            },
        )

    def report(self) -> None:
        for column in (column for column, is_understood in self._is_understood.items() if not is_understood):
            self._reader.diagnostics.problem(
                phrase("meaning.rule.leave_out", column=column, letter=letter(column.index)),
                self._table.body[-1] + 1,
            )
        note = self._reader.diagnostics.note
        if self._read_standing_as_upright:
            note(phrase("meaning.rule.standing"))
        for package, texts in self._approximated.items():
            note(phrase(f"meaning.rule.planned_as.{package}", kinds=listed(map(quoted, texts))))

    def _value(
        self, rows: list[int], role: str, parse: Callable[[Cell], Value], expected: str
    ) -> Value | None:
        column = self._fields.get(role)
        spots = [spot for spot in self._spots(rows, column) if not _says_no_limit(role, spot)]
        values = [value for spot in spots if (value := self._reader.read(spot, parse, expected)) is not None]
        if column and spots:
            self._is_understood[column] |= bool(values)
        if len(set(values)) > 1:
            self._reader.diagnostics.problem(
                phrase("cell.differs_in_package", spot=spots[-1].text, address=spots[0].address),
                spots[-1].row,
            )
        return values[0] if values else None

    def _spots(self, rows: list[int], column: Column | None) -> list[Spot]:
        spots = dict.fromkeys(self._reader.spot(row, column) for row in rows if column)
        return [spot for spot in spots if spot.cell]

    def _plain(self, rows: list[int], optional: CargoField) -> Any:
        """An optional field, which its kind says how to read."""
        spot = Spot(rows[0], self._fields[optional.key], None)
        parsers: dict[Kind, tuple[Callable[[Cell], object], str]] = {
            Kind.TEXT: (lambda cell: " ".join(cell.text.split()), "cell.expected.text"),
            Kind.WHOLE: (self._rank, "cell.expected.whole"),
            Kind.WEIGHT: (lambda cell: self._reader.weight(spot, cell), "cell.expected.weight"),
            Kind.FLAG: (lambda cell: _answer(cell) != spot.column.heading.has("not"), "cell.expected.answer"),
        }
        return self._value(rows, optional.key, *parsers[optional.kind])

    def _rank(self, cell: Cell) -> int:
        if match := _ORDINAL.fullmatch(folded(cell.text)):
            cell = Cell(match[1] or match[2])
        return self._reader.whole_number(cell, limits.MAX_RANK)

    def _stackable(self, cell: Cell) -> bool:
        if said := value_words("stackable").only(cell.text):
            return said == "yes"
        return _answer(cell) != self._fields["stackable"].heading.has("not")

    def _rotations(self, rows: list[int]) -> tuple[int, ...] | None:
        allowed = self._value(rows, "orientation", self._orientation, "cell.expected.orientation")
        upright = self._value(rows, "this_side_up", _this_side_up, "cell.expected.answer")
        may_tip = self._value(rows, "may_tip", _answer, "cell.expected.answer")
        if upright or may_tip is False:
            if allowed and 0 not in allowed:
                spot = self._spots(rows, self._fields["orientation"])[0]
                self._reader.diagnostics.problem(phrase("cell.contradicts_upright", spot=spot.text), spot.row)
            return FIXED if allowed == FIXED else UPRIGHT
        return allowed or (ANY_ROTATION if upright is False or may_tip else None)

    def _orientation(self, cell: Cell) -> tuple[int, ...]:
        found = value_words("orientation").find(_without_code(cell))
        if not found or None in found or ("fixed" in found and found - {"fixed", "upright"}):
            raise BadValueError(phrase("cell.fault.unknown_orientation"))
        if "fixed" in found:
            return FIXED
        if "standing" in found:
            is_on_end = self._has_paper_words or "end" in found
            self._read_standing_as_upright |= not is_on_end
            found = found - {"standing"} | {"end" if is_on_end else "upright"}
        return tuple(sorted({rotation for word in found for rotation in ROTATIONS[word or ""]}))

    def _package(self, cell: Cell) -> Package:
        found = value_words("package").find(_without_code(cell))
        package = _plain_package(found)
        if package is None and found & {"soft", "firm", "case"} and "not" not in found:
            package = Package.CRATE if found & {"firm", "case", "hard"} else Package.CARTON
            self._approximated[package][cell.text] = None
        if package is None:
            raise BadValueError(phrase("cell.fault.unknown_package"))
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
    is_limit = role in _LIMITS
    return is_limit and spot.cell is not None and value_words("limit").only(spot.cell.text) == "none"


def _answer(cell: Cell) -> bool:
    number = number_in(cell)
    said = value_words("answer").only(_without_code(cell) if number is None else f"{number.normalize():f}")
    if cell.text in ("×", "✕"):
        return False
    if said is None or (number or 0) < 0:
        raise BadValueError(phrase("cell.fault.unknown_answer"))
    return said == "yes"


def _this_side_up(cell: Cell) -> bool:
    return "↑" in cell.text or value_words("orientation").only(cell.text) == "upright" or _answer(cell)


def _position(cell: Cell) -> Position:
    found = value_words("position").find(_without_code(cell))
    if len(found) > 1 and None not in found:
        raise BadValueError(phrase("cell.fault.two_positions"))
    if not found or None in found:
        raise BadValueError(phrase("cell.fault.unknown_position"))
    return Position(found.pop() or "")
