"""Tables as CSV files and worksheets, in which users' text is never a formula."""

import csv
import math
import re
from pathlib import Path
from typing import Any

from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import PageSetupProperties

from packer_cli.reports.console import plain, width
from packer_cli.reports.table import Cell, Column, Table

# openpyxl's ordinary and write-only sheets share what is used here, but no base class that says so.
Sheet = Any

NAVY = "1F3A5F"
MAX_WIDTH = 80
MAX_CELL_TEXT = 32_767
MAX_HEIGHT = 400
PADDING = 4
PORTRAIT_WIDTH = 150  # a wider table is printed on its side
LINE_HEIGHT = 15
A4 = 9
TEXT = Alignment(horizontal="left", indent=1, wrap_text=True)
_FORMULA_STARTS = tuple("=+-@＝＋－＠")
_EXCEL_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")


def csv_cell(cell: Cell) -> Cell:
    """An apostrophe keeps a spreadsheet from running text as a formula."""
    if not isinstance(cell, str):
        return cell
    text = plain(cell)
    return f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) else text


def write_csv(path: Path, table: Table) -> None:
    # Without the byte-order mark, Excel takes the file to be in the local code page.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(column.header for column in table.columns)
        writer.writerows(map(csv_cell, row) for row in table.rows)


def sheet_text(text: str) -> str:
    """Excel would show _x0041_ as A, unless its first underscore is escaped in turn."""
    return _EXCEL_ESCAPE.sub("_x005F_", plain(text))[:MAX_CELL_TEXT]


def keep_as_text(cell: Any) -> None:
    """openpyxl takes "=A1" for a formula and "#N/A" for an error."""
    if cell.data_type in ("f", "e"):
        cell.data_type = "s"
        cell.quotePrefix = True  # it stays text when someone edits it


def text_cell(sheet: Sheet, text: str) -> Any:
    cell = WriteOnlyCell(sheet, sheet_text(text))
    keep_as_text(cell)
    return cell


def style_header(cell: Any) -> None:
    cell.font = Font(name="Calibri", size=11, bold=True, color="FFFFFF")
    cell.fill = PatternFill("solid", fgColor=NAVY)
    cell.alignment = Alignment(horizontal="center", vertical="center", wrap_text=True)


def style_body(cell: Any, column: Column, is_text: bool) -> None:
    if is_text:
        cell.alignment = TEXT
    elif column.decimals is not None:
        cell.number_format = column.number_format


def text_columns(table: Table) -> list[bool]:
    return [any(isinstance(row[index], str) for row in table.rows) for index in range(len(table.columns))]


def fit(sheet: Sheet, table: Table) -> int:
    """Size the columns and rows of a table whose header is in row 1. Returns its whole width."""
    total = 0
    heights = {1: 2}  # in lines: a header may take two, and leaves room for the filter's arrow
    for index, column in enumerate(table.columns):
        needs = {value: width(column.show(value)) + PADDING for value in {row[index] for row in table.rows}}
        header = width(column.header)
        room = min(MAX_WIDTH, max([*needs.values(), (header if header <= 12 else header // 2 + 3) + 4]))
        sheet.column_dimensions[get_column_letter(index + 1)].width = room
        total += room
        for number, row in enumerate(table.rows if room == MAX_WIDTH else (), 2):
            heights[number] = max(heights.get(number, 1), math.ceil(needs[row[index]] / room))
    for number, lines in heights.items():
        sheet.row_dimensions[number].height = min(MAX_HEIGHT, lines * LINE_HEIGHT + 2)
    return total


def set_up_printing(sheet: Sheet, table_width: int) -> None:
    sheet.page_setup.paperSize = A4
    sheet.page_setup.orientation = "landscape" if table_width > PORTRAIT_WIDTH else "portrait"
    sheet.page_setup.fitToHeight = 0
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_margins.left = sheet.page_margins.right = 0.5
    sheet.page_margins.top = sheet.page_margins.bottom = 0.75
    sheet.oddFooter.center.text = "&A  &P / &N"


def set_up_list(sheet: Sheet, table: Table) -> None:
    """For a sheet that holds one table, with its header in row 1."""
    set_up_printing(sheet, fit(sheet, table))
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(table.columns))}{len(table.rows) + 1}"
    sheet.print_title_rows = "1:1"
    sheet.print_options.gridLines = True


def append_table(sheet: Sheet, table: Table) -> None:
    """Add the header and the rows to a write-only sheet."""
    header = [text_cell(sheet, column.header) for column in table.columns]
    for cell in header:
        style_header(cell)
    sheet.append(header)
    # Styling a cell is slow, and a row is written out at once, so each column's cell is used again.
    styled = [WriteOnlyCell(sheet) for _ in table.columns]
    for cell, column, is_text in zip(styled, table.columns, text_columns(table), strict=True):
        style_body(cell, column, is_text)
    for row in table.rows:
        sheet.append(list(map(_filled, styled, row)))


def _filled(cell: Any, value: Cell) -> Any:
    if value is None or not cell.has_style:
        return value
    cell.value = sheet_text(value) if isinstance(value, str) else value
    keep_as_text(cell)
    return cell
