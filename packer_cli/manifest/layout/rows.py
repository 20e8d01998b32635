"""Sort the rows under a header into cargo, totals, text and the rest. What looks like cargo stays cargo."""

from collections import defaultdict
from dataclasses import dataclass, field
from enum import Enum
from math import isclose

from packer_cli.manifest import limits
from packer_cli.manifest.files.cells import Cell, Flaw
from packer_cli.manifest.findings import Findings, listed, quoted
from packer_cli.manifest.layout.choice import Layout
from packer_cli.manifest.layout.counting import Way
from packer_cli.manifest.layout.header import has_size, is_figure, is_header_row
from packer_cli.manifest.layout.sharing import shares_package
from packer_cli.manifest.layout.table import Column
from packer_cli.manifest.words.headings import heading_of
from packer_cli.manifest.words.lexicon import folded
from packer_cli.manifest.words.numbers import is_blank, number_in
from packer_cli.manifest.words.totals import is_total_label, mentions_total, names_a_sum
from packer_cli.model.text import Text

_NEARLY = 0.8


class Skip(Enum):
    TITLE = Text("above the header", "表头之前")
    FILLER = Text("no cargo in it", "无货物")
    HEADER = Text("the header again", "重复的表头")
    TOTAL = Text("totals", "合计")
    ZERO = Text("quantity 0", "件数为 0")
    TEXT = Text("text", "文字")
    HIDDEN = Text("hidden", "隐藏")


@dataclass
class Rows:
    entries: list[list[int]] = field(default_factory=list)  # the rows of each line; most have one
    skipped: dict[int, Skip] = field(default_factory=dict)
    unlabelled_totals: list[int] = field(default_factory=list)

    def of_kind(self, kind: Skip) -> list[int]:
        return [row for row, skip in self.skipped.items() if skip is kind]


def sort_rows(layout: Layout, mark: str, findings: Findings) -> Rows:
    table = layout.table
    sorter = _Sorter(layout, mark, findings)
    for row in sorted(table.sheet.rows):
        if row < table.header.start:
            sorter.add_title(row)
        elif row not in table.header and not sorter.add(row):
            break
        _check_limits(sorter, row, findings)
    return sorter.rows


def _check_limits(sorter: "_Sorter", row: int, findings: Findings) -> None:
    if len(sorter.rows.entries) > limits.MAX_LINES:
        raise findings.refusal(
            f"row {row} is past the limit of {limits.MAX_LINES:,} lines. "
            "Join equal pieces into one line with a quantity, or split the file"
        )
    if sorter.text_rows > limits.MAX_REMARK_ROWS:
        raise findings.refusal(
            f"row {row} is past the limit of {limits.MAX_REMARK_ROWS:,} rows of text that is not cargo. "
            "Move that text to another sheet"
        )


def _has_words(cell: Cell) -> bool:
    return cell.number is None and not cell.flaw and any(map(str.isalpha, cell.text))


class _Sorter:
    def __init__(self, layout: Layout, mark: str, findings: Findings) -> None:
        self.rows = Rows()
        self.text_rows = 0
        self._layout, self._table, self._mark, self._findings = layout, layout.table, mark, findings
        self._measures = layout.measures
        self._header = [self._texts(row) for row in self._table.header]
        self._last_sized = next((row for row in reversed(self._table.body) if has_size(self._table, row)), 0)
        self._sums: dict[Column, float] = defaultdict(float)
        self._sums_since_total: dict[Column, float] = defaultdict(float)
        self._weight_times_count = 0.0
        self._is_open = False  # whether the next row may belong to the last line

    def add_title(self, row: int) -> None:
        self.rows.skipped[row] = Skip.TITLE
        if has_size(self._table, row) and all(self._table.own(row, c) for c in self._measures):
            self._findings.problem(f"row {row} looks like cargo but lies above the header. Move it down", row)

    def add(self, row: int) -> bool:
        """False if nothing from this row on can be read."""
        cells = [cell for cell in self._table.sheet.visible(row).values() if not is_blank(cell)]
        if self._begins_another_table(row, cells):
            headers = listed(quoted(cell.text) for cell in cells)
            self._findings.problem(
                f"row {row} begins a second table, with other headers: {headers}. "
                "Give both the same header, or move one to a sheet of its own",
                row,
            )
            return False
        skip = self._skip(row, cells)
        if skip is None or (skip in (Skip.TEXT, Skip.FILLER) and cells):
            shared = self._is_open and shares_package(
                self._layout, self.rows.entries[-1], row, self._findings
            )
            if shared or skip is None:
                self._add_cargo(row, shared)
                return True
        self.rows.skipped[row] = skip
        self.text_rows += skip is Skip.TEXT
        self._is_open &= skip in (Skip.FILLER, Skip.HEADER)
        if skip is Skip.TOTAL:
            self._sums_since_total.clear()
        return True

    def _add_cargo(self, row: int, is_shared: bool) -> None:
        if is_shared:
            self.rows.entries[-1].append(row)
        else:
            self.rows.entries.append([row])
        self._is_open = True
        figures, weight, count = self._figures(row), self._layout.weight, self._layout.counting.column
        if weight and count:
            self._weight_times_count += figures.get(weight, 0) * figures.get(count, 0)
        for column, figure in figures.items():
            self._sums[column] += figure
            self._sums_since_total[column] += figure

    def _skip(self, row: int, cells: list[Cell]) -> Skip | None:
        if not cells or self._numbers_the_columns(row, cells):
            return Skip.FILLER
        if self._repeats_header(row):
            return Skip.HEADER
        if self._is_labelled_total(row, cells):
            return Skip.TOTAL
        counting = self._layout.counting
        count = self._table.own(row, counting.column) if counting.way in (Way.COUNTED, Way.DIVIDED) else None
        if number_in(count) == 0:
            return Skip.ZERO if self._name(row) or has_size(self._table, row) else Skip.FILLER
        if not self._looks_like_cargo(row, cells):
            return Skip.TEXT if any(map(_has_words, cells)) else Skip.FILLER
        if not self._is_unlabelled_total(row):
            return None
        self.rows.unlabelled_totals.append(row)
        return Skip.TOTAL

    def _texts(self, row: int) -> dict[int, str]:
        return {column: cell.text for column, cell in self._table.sheet.visible(row).items()}

    def _figures(self, row: int) -> dict[Column, float]:
        numbers = {c: number_in(self._table.own(row, c), self._mark) for c in self._measures}
        return {column: float(number) for column, number in numbers.items() if number}

    def _name(self, row: int) -> str:
        cells = (self._table.own(row, self._layout.fields.get(role)) for role in ("name", "code"))
        return next((cell.text for cell in cells if cell and not cell.flaw and cell.text != "0"), "")

    def _numbers_the_columns(self, row: int, cells: list[Cell]) -> bool:
        """Forms have a row of 1, 2, 3 ... under the header."""
        is_first = row == self._table.header.stop and len(cells) > 4 and "name" in self._layout.fields
        return is_first and [cell.text for cell in cells] == [str(n + 1) for n in range(len(cells))]

    def _repeats_header(self, row: int) -> bool:
        if any(cell.number is not None for cell in self._table.sheet.rows[row].values()):
            return False
        texts = self._texts(row)
        return any(
            len(header) == len(texts)
            and all(folded(header.get(c, "")) == folded(t) for c, t in texts.items())
            for header in self._header
        )

    def _begins_another_table(self, row: int, cells: list[Cell]) -> bool:
        if any(map(is_figure, cells)) or not is_header_row(cells) or self._repeats_header(row):
            return False
        headings = [heading_of(cell.text) for cell in cells]
        if sum(len(heading.sides) + 2 * heading.has("size") for heading in headings) < 2:
            return False
        below = [self._table.sheet.visible(next_row).values() for next_row in range(row + 1, row + 4)]
        return len(cells) > 2 and any(is_figure(cell) for others in below for cell in others)

    def _is_labelled_total(self, row: int, cells: list[Cell]) -> bool:
        fields = self._layout.fields
        if has_size(self._table, row):
            # Some people sum every column, sizes too.
            return any(map(is_total_label, cells)) and self._is_total_despite_sizes(row)
        if row > self._last_sized > 0 and names_a_sum(cells[0]) and any(map(is_figure, cells)):
            return True
        labels = [cell for cell in cells if mentions_total(cell)]
        if any(is_total_label(cell) and not cell.text[0].isdigit() for cell in labels):
            is_cargo = self._name(row) and self._table.own(row, fields.get("name")) not in labels
            return not (is_cargo and self._table.own(row, fields.get("line")) not in (None, *labels))
        return bool(labels) and self._adds_up(row)

    def _is_total_despite_sizes(self, row: int) -> bool:
        if self._sums_sizes(row):
            return True
        if len(self.rows.entries) > 1 and self._adds_up(row):
            self._findings.doubt(
                f"Row {row} looks like a total, but has a size of its own and was read as cargo. "
                "If it is a total, clear its size.",
                f"第 {row} 行像合计行，但填有尺寸，已按货物读取。如为合计行，请清空其尺寸。",
            )
        return False

    def _sums_sizes(self, row: int) -> bool:
        figures, fields = self._figures(row), self._layout.fields
        has_rules = any(self._table.own(row, fields.get(role)) for role in ("package", "orientation"))
        sums = [self._is_sum(c, figures[c]) for c in self._layout.sizing.columns if c in figures]
        return any(sums) and all(sums) and len(self.rows.entries) > 1 and not has_rules

    def _is_sum(self, column: Column, figure: float) -> bool:
        sums = [self._sums[column], self._sums_since_total[column]]
        if column is self._layout.weight:
            sums.append(self._weight_times_count)
        return any(isclose(figure, total, rel_tol=1e-3) for total in sums)

    def _adds_up(self, row: int) -> bool:
        return any(self._is_sum(column, figure) for column, figure in self._figures(row).items())

    def _is_unlabelled_total(self, row: int) -> bool:
        fields = self._layout.fields
        named_by = [fields[role] for role in ("name", "code", "line", "package_no") if role in fields]
        if not self.rows.entries or any(self._table.spot(row, column).cell for column in named_by):
            return False
        figures, several = self._figures(row), len(self.rows.entries) > 1
        all_add_up = bool(figures) and all(map(self._is_sum, figures, figures.values()))
        sizes = [self._table.spot(row, column).cell for column in self._layout.sizing.columns]
        if any(cell and not cell.flaw for cell in sizes):
            return (
                row == self._last_sized
                and several
                and bool(named_by)
                and all_add_up
                and self._sums_sizes(row)
            )
        if row < self._last_sized or not named_by:
            return several and all_add_up
        # A total that is wrong is still near the sum, or above it.
        count = self._layout.counting.column or self._measures[-1]
        return self._adds_up(row) or (several and figures.get(count, 0) > _NEARLY * self._sums[count] > 0)

    def _looks_like_cargo(self, row: int, cells: list[Cell]) -> bool:
        if has_size(self._table, row) and any(
            number_in(cell) != 0 for c in self._layout.sizing.columns if (cell := self._table.own(row, c))
        ):
            return True
        if self._is_form_line(row, cells):
            return False
        filled = [cell for column in self._measures if (cell := self._table.own(row, column))]
        if any(is_figure(cell) and not cell.flaw and number_in(cell) != 0 for cell in filled):
            return True
        sizes = [self._table.own(row, column) for column in self._layout.sizing.columns]
        if all(cell and cell.flaw is Flaw.UNSTORED for cell in sizes):
            return True
        is_named = bool(self._name(row)) and not self._name(row).endswith((":", "："))
        is_numbered = number_in(self._table.own(row, self._layout.fields.get("line"))) is not None
        if row < self._last_sized:
            return is_named and (is_numbered or bool(filled))
        return is_named and ((all(sizes) and len(filled) > 1) or (is_numbered and self._is_open))

    def _is_form_line(self, row: int, cells: list[Cell]) -> bool:
        """Such as `Tel:` and a number, under the table."""
        labels = sum(cell.text.endswith((":", "：")) for cell in cells)
        return row > self._last_sized and labels >= max(len(self._figures(row)), 1)
