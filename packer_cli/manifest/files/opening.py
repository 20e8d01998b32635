"""Open a file as a book of sheets."""

import re
import stat
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import BinaryIO
from xml.parsers.expat import ExpatError
from zipfile import BadZipFile, ZipFile

from packer_cli.manifest import limits
from packer_cli.manifest.files.archive import Archive
from packer_cli.manifest.files.cells import Book, UnreadableError, damaged, past_limit
from packer_cli.manifest.files.delimited import read_delimited
from packer_cli.manifest.files.encodings import decode
from packer_cli.manifest.files.ods import read_ods
from packer_cli.model.text import Text

_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_OTHER_FORMATS = {
    b"%PDF": "a PDF document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"{\\rtf": "a text document",
    b"Rar!": "an archive",
    b"\x1f\x8b": "an archive",
}
_MARKUP = re.compile(r"\s*(<(\?xml|!doctype|html|table|meta|head|body|style)|mime-version:)", re.IGNORECASE)
_BINARY = re.compile(r"[\x00-\x08\x0e-\x19]")
_DAMAGE = (
    BadZipFile,
    zlib.error,
    EOFError,
    ExpatError,
    LookupError,
    ValueError,
    NotImplementedError,
    OSError,
)
_FORMATS = ".xlsx, .xlsm, .xls, .ods, CSV or TSV"


def open_book(path: Path, is_wanted: Callable[[str], bool]) -> Book:
    """Sheets whose names are not wanted are listed, but left empty."""
    try:
        status = path.stat()
        if stat.S_ISDIR(status.st_mode):
            raise UnreadableError("is a folder. Name a file, or plan the folder with `pack batch`")
        if not stat.S_ISREG(status.st_mode):
            raise UnreadableError("is not an ordinary file. Save the manifest to a file first")
        if status.st_size > limits.MAX_FILE_BYTES:
            raise past_limit(f"{limits.MAX_FILE_BYTES // limits.MEGABYTE} MB")
        with path.open("rb") as file:
            return _by_content(file, is_wanted)
    except FileNotFoundError:
        raise UnreadableError("does not exist. Check the name and the folder") from None
    except OSError as error:
        raise UnreadableError(f"cannot be opened: {error.strerror or error}") from None


def _by_content(file: BinaryIO, is_wanted: Callable[[str], bool]) -> Book:
    start = file.read(8)
    file.seek(0)
    if start.startswith(_ZIP):
        return _zipped(file, is_wanted)
    if start.startswith(_COMPOUND_FILE):
        from packer_cli.manifest.files.xls import read_xls

        return read_xls(file.read(limits.MAX_XLS_BYTES + 1), is_wanted)
    for signature, kind in _OTHER_FORMATS.items():
        if start.startswith(signature):
            raise _other_format(kind)
    return _text(file.read(limits.MAX_TEXT_BYTES + 1))


def _zipped(file: BinaryIO, is_wanted: Callable[[str], bool]) -> Book:
    from packer_cli.manifest.files.xlsx import read_xlsx, workbook_part  # openpyxl is slow to load

    try:
        with ZipFile(file) as zipped:
            archive = Archive(zipped)
            if "META-INF/manifest.xml" in archive and "mimetype" in archive:
                return read_ods(archive, is_wanted)
            workbook = workbook_part(archive) or ""
            if workbook.endswith(".bin"):
                raise UnreadableError("is a binary workbook (.xlsb). Save it as .xlsx")
            if not workbook or workbook.startswith(("word/", "ppt/")):
                raise _other_format("a document or a zip archive")
            return read_xlsx(archive, workbook, is_wanted)
    except _DAMAGE:
        raise damaged("workbook") from None


def _text(data: bytes) -> Book:
    if len(data) > limits.MAX_TEXT_BYTES:
        raise past_limit(f"{limits.MAX_TEXT_BYTES // limits.MEGABYTE} MB for a text file")
    text, encoding, is_certain = decode(data)
    if _MARKUP.match(text):
        raise UnreadableError(
            "is a web page or XML, whatever its name says. Open it in a spreadsheet program "
            "and save it as .xlsx"
        )
    sample = text[:10_000]
    if len(_BINARY.findall(sample)) > len(sample) / 50:
        raise UnreadableError(f"is damaged, or no spreadsheet at all. A manifest is {_FORMATS}")
    book = read_delimited(text, encoding)
    if not is_certain:
        book.notes.append(
            Text(
                f"The file does not mark its encoding and was read as {encoding}. "
                "If names look wrong, save it as CSV UTF-8.",
                f"文件未标明编码，已按 {encoding} 读取。如品名显示有误，请另存为 CSV UTF-8。",
            )
        )
    return book


def _other_format(kind: str) -> UnreadableError:
    return UnreadableError(f"is {kind}, not a spreadsheet. A manifest is {_FORMATS}")
