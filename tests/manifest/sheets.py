"""Invented packing lists, written as lines of cells between bars, and saved in any format."""

import csv
import io
import re
import zipfile
from xml.sax.saxutils import escape

import openpyxl
import pytest
import xlwt
from openpyxl.utils import column_index_from_string, range_boundaries

from packer_cli.manifest import ReadOptions, read_manifest
from packer_cli.model.errors import ManifestError

WORKBOOKS = ("xlsx", "xls", "ods")


def grid(text):
    """Plain numbers become numbers, as when they are typed into a spreadsheet. ⏎ breaks a line."""
    if not isinstance(text, str):
        return text
    rows = [
        [cell.strip().replace("⏎", "\n") for cell in line.split("|")] for line in text.strip("\n").split("\n")
    ]
    return [[_typed(cell) for cell in row] for row in rows]


def _typed(cell):
    if re.fullmatch(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?", cell):
        return float(cell) if "." in cell else int(cell)
    return cell or None


def csv_bytes(rows, encoding="utf-8", delimiter=",", newline="\r\n"):
    rows, text = grid(rows), io.StringIO()
    width = max(map(len, rows))
    csv.writer(text, delimiter=delimiter, lineterminator=newline).writerows(
        [*row, *[None] * (width - len(row))] for row in rows
    )
    return text.getvalue().encode(encoding)


def xlsx_bytes(sheets, merges=(), hidden_rows=(), hidden_columns="", hidden_sheets=(), formats=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden_sheets else "visible"
        for row in grid(rows):
            sheet.append(row)
        for cells in merges:
            sheet.merge_cells(cells)
        for row in hidden_rows:
            sheet.row_dimensions[row].hidden = True
        for column in hidden_columns:
            sheet.column_dimensions[column].hidden = True
        for cell, code in (formats or {}).items():
            sheet[cell].number_format = code
    return _saved(book)


def xls_bytes(sheets, merges=(), hidden_rows=(), hidden_columns="", hidden_sheets=()):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        sheet.visibility = int(name in hidden_sheets)
        for left, top, right, bottom in map(range_boundaries, merges):
            sheet.merge(top - 1, bottom - 1, left - 1, right - 1)
        for r, row in enumerate(grid(rows)):
            for c, value in enumerate(row):
                if value is not None:
                    sheet.write(r, c, value)
        for row in hidden_rows:
            sheet.row(row - 1).hidden = True
        for column in hidden_columns:
            sheet.col(column_index_from_string(column) - 1).hidden = True
    return _saved(book)


def ods_bytes(sheets, merges=(), hidden_rows=(), hidden_columns="", hidden_sheets=()):
    spans = {
        (top, left): f' table:number-rows-spanned="{bottom - top + 1}"'
        f' table:number-columns-spanned="{right - left + 1}"'
        for left, top, right, bottom in map(range_boundaries, merges)
    }
    hide = ' table:visibility="collapse"'
    xml = '<style:style style:name="off"><style:table-properties table:display="false"/></style:style>'
    for name, rows in sheets.items():
        xml += f'<table:table table:name="{name}" table:style-name="{"off" * (name in hidden_sheets)}">'
        xml += "".join(f"<table:table-column{hide * (c in hidden_columns)}/>" for c in "ABCDEFGHIJKL")
        for r, row in enumerate(grid(rows), 1):
            cells = "".join(_ods_cell(value, spans.get((r, c), "")) for c, value in enumerate(row, 1))
            xml += f"<table:table-row{hide * (r in hidden_rows)}>{cells}</table:table-row>"
        xml += '<table:table-row table:number-rows-repeated="1048000">'
        xml += '<table:table-cell table:number-columns-repeated="16384"/></table:table-row></table:table>'
    return ods_with(xml)


def ods_with(xml, listing="<manifest/>"):
    content = f"<office:document-content>{xml}</office:document-content>"
    mimetype = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": mimetype, "META-INF/manifest.xml": listing, "content.xml": content})


def _ods_cell(value, span):
    if value is None:
        return f"<table:table-cell{span}/>"
    kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
    text = "".join(f"<text:p>{escape(line)}</text:p>" for line in str(value).split("\n"))
    return f"<table:table-cell{span} office:value-type={kind}>{text}</table:table-cell>"


def zipped(parts):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return data.getvalue()


def with_sheet_xml(workbook, change, part="xl/worksheets/sheet1.xml"):
    with zipfile.ZipFile(io.BytesIO(workbook)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    parts[part] = change(parts[part].decode())
    return zipped(parts)


def _saved(book):
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def file_bytes(rows, form="csv", **looks):
    if form == "csv":
        return csv_bytes(rows, **looks)
    write = {"xlsx": xlsx_bytes, "xls": xls_bytes, "ods": ods_bytes}[form]
    return write(rows if isinstance(rows, dict) else {"List": rows}, **looks)


class Desk:
    """Saves a packing list, given as bytes or as rows for a CSV file, and reads it."""

    def __init__(self, folder):
        self.path = folder / "list.dat"

    def read(self, content, columns=None, **options):
        self.path.write_bytes(content if isinstance(content, bytes) else csv_bytes(content))
        return read_manifest(self.path, ReadOptions(columns=tuple((columns or {}).items()), **options))

    def refusal(self, content, **options):
        with pytest.raises(ManifestError) as caught:
            self.read(content, **options)
        message = caught.value.say("en")
        assert all(
            line.startswith(f"{self.path}: ")
            for line in message.partition("\nIf the first answer")[0].split("\n")
        )
        return message


def cargo(manifest):
    """Each line as (pieces, length, width and height in cm, kilograms each)."""
    return [
        (line.quantity, *(side / 10_000 for side in line.size), line.weight and round(line.weight, 4))
        for line in manifest.lines
    ]


def notes(manifest):
    return "\n".join(note.en for note in manifest.notes)
