"""A program of its own, for xls_rescue.py: an .xls file on standard input, its sheets as JSON on output."""

import io
import json
import sys

from python_calamine import CalamineWorkbook, SheetVisibleEnum

if __name__ == "__main__":
    workbook, sheets = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read())), []
    for about in workbook.sheets_metadata:
        sheet = workbook.get_sheet_by_name(about.name)
        rows = enumerate(sheet.to_python(skip_empty_area=False), 1)
        cells = [(r, c, value) for r, row in rows for c, value in enumerate(row, 1) if value != ""]
        is_hidden = about.visible != SheetVisibleEnum.Visible
        sheets.append((about.name, is_hidden, sheet.merged_cell_ranges or [], cells))
    json.dump(sheets, sys.stdout, default=lambda value: {"date": str(value)})
