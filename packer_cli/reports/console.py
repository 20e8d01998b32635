"""Text for a terminal: no control codes, columns that line up, and no crash on a narrow code page."""

import re
import sys
from collections.abc import Container, Iterable, Sequence
from typing import TextIO

from packer_cli.wording import Language

# Control codes, line separators, the marks that reverse the direction of text, and non-characters.
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ufffe\uffff]+")
# A file name that is not valid in the system's encoding arrives with these.
_SURROGATES = re.compile("[\ud800-\udfff]")


def plain(text: object) -> str:
    """One line of text that is safe to show or to store."""
    return _SURROGATES.sub("\ufffd", _CONTROLS.sub(" ", str(text)))


def width(text: str) -> int:
    """In terminal cells, of which a Chinese character takes two."""
    if text.isascii():
        return len(text)
    from wcwidth import wcswidth

    return max(0, wcswidth(text))


def shorten(text: str, cells: int) -> str:
    text = plain(text)
    if width(text) <= cells:
        return text
    text = text[:cells]
    while width(text) > cells - 3:
        text = text[:-1]
    return f"{text}..."


def table(rows: Iterable[Sequence[object]], right: Container[int] = (), indent: str = "") -> str:
    """Rows of equal length as aligned columns. `right` holds the indices of those set to the right."""
    cells = [["" if cell is None else plain(cell) for cell in row] for row in rows]
    widths = [max(map(width, column)) for column in zip(*cells, strict=True)]

    def padded(cell: str, column: int) -> str:
        space = " " * (widths[column] - width(cell))
        return space + cell if column in right else cell + space

    lines = ("  ".join(padded(cell, column) for column, cell in enumerate(row)) for row in cells)
    return "\n".join((indent + line).rstrip() for line in lines)


def echo(text: str = "", *, err: bool = False) -> None:
    """Print lines of text. What the console cannot show becomes question marks of the same width."""
    stream = sys.stderr if err else sys.stdout
    if stream is None:  # pythonw, or a scheduled task with no console
        return
    text = "\n".join(map(plain, text.split("\n")))
    if not _can_show(text, stream):
        text = "".join(each if _can_show(each, stream) else "?" * width(each) for each in text)
    print(text, file=stream, flush=True)


def readable(language: Language) -> Language:
    """English serves better than rows of question marks where the console cannot show Chinese."""
    return language if _can_show("装载率", sys.stdout) else "en"


def _can_show(text: str, stream: TextIO | None) -> bool:
    try:
        text.encode(getattr(stream, "encoding", None) or "utf-8")
    except UnicodeEncodeError:
        return False
    return True
