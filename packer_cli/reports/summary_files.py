"""The batch summary as spreadsheets. This is the only module that loads pandas."""

from collections.abc import Callable
from pathlib import Path

import pandas as pd

from packer_cli.reports import spreadsheets
from packer_cli.reports.spreadsheets import Sheet
from packer_cli.reports.table import Cell, Table
from packer_cli.reports.words import Words
from packer_cli.storage import names


def write_spreadsheets(table: Table, folder: Path, say: Words) -> None:
    frame = pd.DataFrame(list(table.rows), columns=[column.header for column in table.columns], dtype=object)
    for_csv = _with_text(frame, spreadsheets.csv_cell)
    for_csv.to_csv(folder / names.SUMMARY_CSV, index=False, encoding="utf-8-sig", lineterminator="\r\n")
    title = say("sheet.summary")
    with pd.ExcelWriter(folder / names.SUMMARY_WORKBOOK, engine="openpyxl") as writer:
        _with_text(frame, spreadsheets.sheet_text).to_excel(writer, sheet_name=title, index=False)
        writer.book.properties.creator = "pack"
        _style(writer.sheets[title], table)


def _with_text(frame: pd.DataFrame, made_safe: Callable[[str], Cell]) -> pd.DataFrame:
    """Nullable types keep counts whole in a column where failed manifests leave blanks."""
    return frame.map(lambda cell: made_safe(cell) if isinstance(cell, str) else cell).convert_dtypes()


def _style(sheet: Sheet, table: Table) -> None:
    spreadsheets.set_up_list(sheet, table)
    columns = zip(sheet.columns, table.columns, spreadsheets.text_columns(table), strict=True)
    for (header, *cells), column, is_text in columns:
        spreadsheets.style_header(header)
        for cell in cells:
            if cell.value == "":  # how pandas writes a blank
                cell.value = None
            else:
                spreadsheets.keep_as_text(cell)
                spreadsheets.style_body(cell, column, is_text)
