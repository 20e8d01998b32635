"""Rows of a text file with fewer cells than the others.

Some programs and most people leave out the empty cells at the end of a row. But a delimiter lost in the
middle looks the same, and moves every later value into the wrong column.
"""

from packer_cli.manifest.diagnostics import Diagnostics, rows_named
from packer_cli.manifest.layout.header import has_size, is_figure
from packer_cli.manifest.layout.roles import OTHER, UNKNOWN
from packer_cli.manifest.layout.table import Column, Table
from packer_cli.manifest.words.headings import is_total_label
from packer_cli.wording import phrase

_FREE_TEXT = ("remark", "name", "code", OTHER, UNKNOWN)


def check_short_rows(table: Table, diagnostics: Diagnostics) -> None:
    """Refuse a short row that lacks a figure which all others have, and note one that may have moved."""
    sheet = table.sheet
    if len({sheet.row_lengths.get(row) for row in table.body}) < 2:
        return
    lengths = {row: sheet.row_lengths[row] for row in table.body if _is_cargo(table, row)}
    header = max((sheet.row_lengths.get(row, 0) for row in table.header), default=0)
    longest = max(lengths.values(), default=0)
    width = min(header or longest, longest)
    short = [row for row, length in lengths.items() if length < width]
    whole = [row for row, length in lengths.items() if length >= width]
    figures = {column: [_has_figure(table, row, column) for row in whole] for column in table.columns}
    always = [column for column in table.columns if all(figures[column])]
    telling = [c.index for c in table.columns if any(figures[c]) or c.role not in _FREE_TEXT]
    doubtful = []
    for row in short:
        lacks_figure = not all(_has_figure(table, row, column) for column in always)
        if lacks_figure and len(short) <= len(whole):
            mark = repr(sheet.delimiter)
            said = phrase("file.short_row", row=row, length=lengths[row], width=width, delimiter=mark)
            diagnostics.problem(said, row)
        elif lengths[row] < max(telling, default=0):
            doubtful.append(row)
    if doubtful:
        diagnostics.note(phrase("file.short_rows", rows=rows_named(doubtful)))


def _is_cargo(table: Table, row: int) -> bool:
    cells = table.sheet.rows[row].values()
    is_filled = has_size(table, row) or sum(map(is_figure, cells)) > len(table.columns) / 2
    return is_filled and not any(map(is_total_label, cells))


def _has_figure(table: Table, row: int, column: Column) -> bool:
    cell = table.own(row, column)
    return column.role not in ("remark", "name", "code") and cell is not None and is_figure(cell)
