"""Read the bare values of an .xls file that xlrd cannot open, with calamine.

Calamine is native code, and damage can make it end the whole process, so it gets a process of its own.
"""

import json
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress

from packer_cli.manifest.files.cells import Book, Cell, Flaw, Merge, SheetFullError, damaged, number_cell
from packer_cli.wording import phrase

_LONGEST_WAIT = 30  # seconds


def rescue_xls(data: bytes, is_wanted: Callable[[str], bool]) -> Book:
    command = [sys.executable, "-P", "-m", __name__]
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=_LONGEST_WAIT, check=True)
        sheets = json.loads(done.stdout)
    except (OSError, ValueError, subprocess.SubprocessError):
        raise damaged("compound") from None
    book = Book(phrase("file.format.old_excel"), notes=[phrase("file.values_only")])
    for name, is_hidden, merges, cells in sheets:
        sheet = book.add_sheet(name, is_hidden)
        if is_wanted(name):
            with suppress(SheetFullError):
                for (top, left), (bottom, right) in merges:
                    sheet.merge(Merge(top + 1, left + 1, bottom + 1, right + 1))
                for row, column, value in cells:
                    sheet.put(row, column, _cell(value))
    return book


def _cell(value: object) -> Cell:
    if isinstance(value, bool):
        return Cell(str(value).upper())
    if isinstance(value, int | float):
        return number_cell(float(value))
    return Cell(value["date"], flaw=Flaw.DATE) if isinstance(value, dict) else Cell(str(value))


def _print_sheets() -> None:
    import io

    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    workbook, sheets = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read())), []
    for about in workbook.sheets_metadata:
        sheet = workbook.get_sheet_by_name(about.name)
        rows = enumerate(sheet.to_python(skip_empty_area=False), 1)
        cells = [(r, c, value) for r, row in rows for c, value in enumerate(row, 1) if value != ""]
        is_hidden = about.visible != SheetVisibleEnum.Visible
        sheets.append((about.name, is_hidden, sheet.merged_cell_ranges or [], cells))
    json.dump(sheets, sys.stdout, default=lambda value: {"date": str(value)})


if __name__ == "__main__":
    _print_sheets()
