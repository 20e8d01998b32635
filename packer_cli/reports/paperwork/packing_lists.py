"""packing-lists.xlsx: a sheet for each container, for customs and the bill of lading."""

import io
import math
from collections import Counter
from pathlib import Path

from xlsxwriter import Workbook

from packer_cli.model.cargo import CargoLine
from packer_cli.model.plan import Load, Plan
from packer_cli.model.units import CUBIC_METRE, to_cm
from packer_cli.reports import spreadsheets
from packer_cli.reports.spreadsheets import Worksheet, sheet_text
from packer_cli.reports.table import Cell, Column, Table, column
from packer_cli.reports.words import Words

_SUMMED = ("packages", "gross", "volume")
_CELL = {"border": 1, "border_color": "#A0A0A0", "valign": "vcenter"}
_NAME_WIDTHS = (24, 48)
_FORM_ROW_HEIGHT = 24  # room to write a number by hand
_HEADER_ROW = 7


def write_packing_lists(path: Path, plan: Plan, say: Words) -> None:
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        for number, load in enumerate(plan.loads, 1):
            sheet = book.add_worksheet(say("paperwork.container", number=number))
            table = packing_list(plan, load, say)
            form = {
                "shipment": plan.source,
                "container": say(
                    "paperwork.one_of", number=number, count=len(plan.loads), type=load.container.name
                ),
                "container_no": "",
                "seal_no": "",
            }
            _write_form(book, sheet, form, len(table.columns), say)
            _write_table(book, sheet, table, say)
            spreadsheets.set_up_printing(sheet, table_width=0)
            sheet.set_landscape()
            sheet.hide_gridlines(2)
            sheet.repeat_rows(_HEADER_ROW)
    path.write_bytes(content.getbuffer())


def packing_list(plan: Plan, load: Load, say: Words) -> Table:
    columns = [
        column(say, "line"),
        column(say, "name"),
        Column("group", say("paperwork.column.group")),
        column(say, "package"),
        Column("packages", say("paperwork.column.packages"), decimals=0),
        *(column(say, side, "cm") for side in ("length", "width", "height")),
        column(say, "piece_weight", "kg"),
        Column("gross", say("paperwork.column.gross"), "kg", 2),
        column(say, "volume", "m³", 3),
    ]
    counts = Counter(piece.line for piece in load.placements)
    table = Table(columns, [_row(plan.line(number), counts[number], say) for number in sorted(counts)])
    has_groups = any(plan.line(number).group for number in counts)
    return table if has_groups else _without_group(table)


def _without_group(table: Table) -> Table:
    """The weights' columns stay even if they are empty, to be filled in by hand."""
    at = [each.key for each in table.columns].index("group")
    return Table(
        [*table.columns[:at], *table.columns[at + 1 :]], [[*row[:at], *row[at + 1 :]] for row in table.rows]
    )


def _row(line: CargoLine, count: int, say: Words) -> list[Cell]:
    gross = None if line.weight is None else count * line.weight
    what = (line.label or line.number, line.name, line.group, say(f"report.package.{line.package}"))
    return [*what, count, *map(to_cm, line.size), line.weight, gross, count * line.size.volume / CUBIC_METRE]


def _write_form(book: Workbook, sheet: Worksheet, form: dict[str, str], columns: int, say: Words) -> None:
    sheet.write_string(0, 0, say("paperwork.title"), book.add_format({"bold": True, "font_size": 16}))
    sheet.set_row(0, _FORM_ROW_HEIGHT)
    label = book.add_format({"bold": True, "valign": "vcenter"})
    field = book.add_format({"bottom": 1, "valign": "vcenter", "align": "left", "num_format": "@"})
    for row, (key, value) in enumerate(form.items(), 2):
        sheet.set_row(row, _FORM_ROW_HEIGHT)
        sheet.write_string(row, 0, say(f"paperwork.form.{key}"), label)
        sheet.merge_range(row, 2, row, columns - 1, None, field)
        if value:
            sheet.write_string(row, 2, sheet_text(value), field)


def _write_table(book: Workbook, sheet: Worksheet, table: Table, say: Words) -> None:
    totals = [_total(table, index) for index in range(len(table.columns))]
    totals[1] = say("paperwork.total")
    header = book.add_format(spreadsheets.HEADER | spreadsheets.HEADER_COLOURS | _CELL)
    widths = spreadsheets.column_widths(Table(table.columns, [*table.rows, totals]))
    widths[1] = min(max(widths[1], _NAME_WIDTHS[0]), _NAME_WIDTHS[1])
    sheet.set_row(_HEADER_ROW, 3 * spreadsheets.LINE_HEIGHT)
    for index, each in enumerate(table.columns):
        sheet.set_column(index, index, widths[index])
        sheet.write_string(_HEADER_ROW, index, each.header, header)
        is_text = each.key in ("line", "name", "group", "package")
        style = _CELL | (spreadsheets.TEXT if is_text else {"num_format": each.number_format})
        plain, bold = book.add_format(style), book.add_format(style | {"bold": True})
        for row, cells in enumerate([*table.rows, totals], _HEADER_ROW + 1):
            value, look = cells[index], bold if cells is totals else plain
            if value is None or value == "":
                sheet.write_blank(row, index, None, look)
            elif isinstance(value, str):
                sheet.write_string(row, index, sheet_text(value), look)
            else:
                sheet.write_number(row, index, round(value, 6), look)
    for row, cells in enumerate(table.rows, _HEADER_ROW + 1):
        sheet.set_row(row, spreadsheets.height_for(str(cells[1]), widths[1]) + 2)
    if totals[-2] is None:
        sheet.write_string(_HEADER_ROW + len(table.rows) + 3, 0, say("paperwork.no_weights"))


def _total(table: Table, index: int) -> Cell:
    """A sum that leaves out unknown weights would be a false declaration, so there is none."""
    figures = [row[index] for row in table.rows]
    known = [figure for figure in figures if isinstance(figure, int | float)]
    return math.fsum(known) if table.columns[index].key in _SUMMED and len(known) == len(figures) else None
