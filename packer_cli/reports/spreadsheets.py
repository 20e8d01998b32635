"""Tables as CSV files and worksheets, in which users' text is never a formula."""

import csv
import re
from collections.abc import Iterable, Sequence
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
MAX_WIDTH = 70
MAX_CELL_TEXT = 32_767
ROWS_MEASURED = 5_000
LINE_HEIGHT = 15
A4 = 9
WRAPPED = Alignment(wrap_text=True, vertical="top")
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


def fit_columns(sheet: Sheet, table: Table) -> list[int]:
    """Headers may take two lines, and leave room for the filter's arrow."""
    widths = []
    for index, column in enumerate(table.columns):
        values = {row[index] for row in table.rows[:ROWS_MEASURED]} - {None}
        longest = max((width(column.show(value)) for value in values), default=0)
        header = width(column.header)
        widths.append(min(MAX_WIDTH, max(longest + 2, (header if header <= 12 else header // 2 + 3) + 4)))
        sheet.column_dimensions[get_column_letter(index + 1)].width = widths[-1]
    return widths


def set_up_printing(sheet: Sheet) -> None:
    sheet.page_setup.paperSize = A4
    sheet.page_setup.orientation = "landscape"
    sheet.page_setup.fitToHeight = 0
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_margins.left = sheet.page_margins.right = 0.5
    sheet.page_margins.top = sheet.page_margins.bottom = 0.75
    sheet.oddFooter.center.text = "&A  &P / &N"


def set_up_list(sheet: Sheet, table: Table) -> list[int]:
    """For a sheet with the table's header in row 1. Returns the columns' widths."""
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(table.columns))}{len(table.rows) + 1}"
    sheet.print_title_rows = "1:1"
    sheet.print_options.gridLines = True
    sheet.row_dimensions[1].height = 2 * LINE_HEIGHT + 4
    set_up_printing(sheet)
    return fit_columns(sheet, table)


def append_table(sheet: Sheet, table: Table, widths: Sequence[int]) -> None:
    """Add the header and the rows to a write-only sheet."""
    header = [text_cell(sheet, column.header) for column in table.columns]
    for cell in header:
        style_header(cell)
    sheet.append(header)
    for row in table.rows:
        sheet.append(list(_cells(sheet, row, table.columns, widths)))


def _cells(
    sheet: Sheet, row: Sequence[Cell], columns: Sequence[Column], widths: Sequence[int]
) -> Iterable[Any]:
    """Bare values where no style is needed, which openpyxl writes much faster."""
    for value, column, room in zip(row, columns, widths, strict=False):
        if isinstance(value, str):
            if room == MAX_WIDTH:
                cell = text_cell(sheet, value)
                cell.alignment = WRAPPED
                yield cell
            else:
                yield text_cell(sheet, value) if value.startswith(("=", "#")) else sheet_text(value)
        elif value is not None and column.decimals is not None:
            cell = WriteOnlyCell(sheet, value)
            cell.number_format = column.number_format
            yield cell
        else:
            yield value
