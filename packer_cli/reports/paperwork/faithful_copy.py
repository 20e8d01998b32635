"""Open a user's workbook with openpyxl and save it again, unless that would lose something in it."""

import io
import re
import warnings
from datetime import date, time, timedelta
from typing import Any
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook, load_workbook
from openpyxl.utils import range_boundaries
from openpyxl.utils.datetime import to_excel

# openpyxl builds an object for every cell, even for an empty one that is formatted or merged.
MAX_XML_BYTES = 12_000_000
MAX_PICTURE_BYTES = 100_000_000
MAX_MERGED_CELLS = 200_000

_KEPT_PARTS = re.compile(
    r"\[Content_Types\]\.xml|.*\.rels|.*/|docProps/.*|customXml/.*"
    r"|xl/(workbook|styles|sharedStrings|calcChain|comments\d*|(theme|worksheets|tables|comments)/[^/]*)\.xml"
    r"|xl/(drawings/[^/]*|printerSettings/.*|persons/.*|externalLinks/.*|media/.*\.(png|jpe?g|gif))",
    re.IGNORECASE,
)
_LOST_PARTS = {"vbaProject": "macros", "chart": "charts", "media/": "drawings", "cellimages": "drawings"}
_LOST_MARKUP = {
    # Shapes, text boxes, and pictures that are grouped, turned or cropped, or stand in a page's header.
    rb"<(\w+:)?(sp|grpSp|cxnSp|graphicFrame|legacyDrawingHF|picture)[\s>]"
    rb"|<(\w+:)?srcRect [^>]*=\"-?[1-9]|<(\w+:)?xfrm [^>]*(rot|flip[HV])=\"-?[1-9t]": "drawings",
    rb"<!DOCTYPE|<(\w+:)?(oleObject|control|protectedRange)\s": "features",
}
_RANGES = re.compile(rb'<(?:\w+:)?(?:mergeCell|hyperlink)\s[^>]*?\bref="([^"]*)"')
_FORMULA_CELL = re.compile(r'<c r="(\w+)"([^>]*)>(<f[^>]*/>|<f[^>]*>[^<]*</f>)(?:<v ?/>|<v></v>)')


class NotCopiedError(Exception):
    """Its argument names what would be lost: a key of the catalogue's `paperwork.lost`."""


def is_xlsx(content: bytes) -> bool:
    if not content.startswith(b"PK"):
        return False
    with ZipFile(io.BytesIO(content)) as archive:
        return "mimetype" not in archive.namelist()  # which an .ods has


def open_copy(content: bytes) -> Workbook:
    with ZipFile(io.BytesIO(content)) as archive:
        _require_copyable(archive)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        book = load_workbook(io.BytesIO(content), rich_text=True)
    # It warns of all else that it drops, such as sparklines and the newer conditional formats.
    if any(each.category is UserWarning and "default" not in str(each.message) for each in caught):
        raise NotCopiedError("features")
    book.template = False
    return book


def saved(book: Workbook, original: bytes) -> bytes:
    """With the results of formulas put back. openpyxl drops them, and Protected View would show none."""
    bare, whole = io.BytesIO(), io.BytesIO()
    book.save(bare)
    with warnings.catch_warnings(action="ignore"):
        results = load_workbook(io.BytesIO(original), data_only=True)
    sheets = {sheet.path.lstrip("/"): results[sheet.title] for sheet in book.worksheets}
    with ZipFile(bare) as source, ZipFile(whole, "w", ZIP_DEFLATED) as target:
        for name in source.namelist():
            part = source.read(name)
            target.writestr(name, _with_results(part.decode(), sheets[name]) if name in sheets else part)
    return whole.getvalue()


def _require_copyable(archive: ZipFile) -> None:
    parts = archive.infolist()
    for name in (part.filename for part in parts if not _KEPT_PARTS.fullmatch(part.filename)):
        raise NotCopiedError(next((what for mark, what in _LOST_PARTS.items() if mark in name), "features"))
    pictures = sum(part.file_size for part in parts if part.filename.startswith("xl/media/"))
    if pictures > MAX_PICTURE_BYTES or sum(part.file_size for part in parts) - pictures > MAX_XML_BYTES:
        raise NotCopiedError("size")
    merged = 0
    for part in parts:
        if re.fullmatch(r"xl/(worksheets|drawings)/[^/]*\.xml", part.filename):
            markup = archive.read(part)
            for pattern, what in _LOST_MARKUP.items():
                if re.search(pattern, markup):
                    raise NotCopiedError(what)
            merged += sum(_area(cells.decode()) for cells in _RANGES.findall(markup))
    if merged > MAX_MERGED_CELLS:
        raise NotCopiedError("size")


def _area(cells: str) -> int:
    left, top, right, bottom = range_boundaries(cells)
    return (
        (right - left + 1) * (bottom - top + 1) if left and top and right and bottom else MAX_MERGED_CELLS + 1
    )


def _with_results(markup: str, results: Any) -> str:
    def restored(match: re.Match[str]) -> str:
        address, attributes, formula = match.groups()
        cell = results[address]
        value, kind = cell.value, cell.data_type
        if value is None:
            return match[0]
        if isinstance(value, date | time | timedelta):
            value, kind = to_excel(value, results.parent.epoch), "n"  # type: ignore[no-untyped-call]
        text = escape(str(int(value) if kind == "b" else value))
        attributes = re.sub(r' t="\w+"', "", attributes) + f' t="{"str" if kind == "s" else kind}"'
        return f'<c r="{address}"{attributes}>{formula}<v>{text}</v>'

    return _FORMULA_CELL.sub(restored, markup)
