"""The way from a file to its cargo lines."""

from copy import deepcopy
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from packer_cli.manifest.diagnostics import Diagnostics
from packer_cli.manifest.files.cells import Book, UnreadableError
from packer_cli.manifest.files.opening import open_book
from packer_cli.manifest.frames import read_frame
from packer_cli.manifest.layout.choice import Layout, choose_layout
from packer_cli.manifest.layout.sheets import choose_table, is_called, report_language
from packer_cli.manifest.layout.short_rows import check_short_rows
from packer_cli.manifest.meaning.decimal_mark import decimal_marks
from packer_cli.manifest.meaning.interpretation import Interpretation, interpret
from packer_cli.manifest.options import ReadOptions
from packer_cli.manifest.words.recognition import language_of
from packer_cli.manifest.words.vocabulary import speaking
from packer_cli.model.cargo import Manifest
from packer_cli.model.errors import ManifestError
from packer_cli.wording import Text, phrase

if TYPE_CHECKING:
    from pandas import DataFrame


class Reading(NamedTuple):
    """A manifest, and how it was come by."""

    manifest: Manifest
    format: Text
    interpretation: Interpretation


def read(source: "Path | DataFrame", options: ReadOptions) -> Reading:
    diagnostics = Diagnostics(Text.of(str(source) if isinstance(source, Path) else "DataFrame"))
    try:
        book = (
            open_book(source, lambda name: is_called(name, options.sheet))
            if isinstance(source, Path)
            else read_frame(source)
        )
    except UnreadableError as error:
        raise diagnostics.refusal(error.text) from None
    with speaking(language_of(book)):
        return _read_book(book, source.name if isinstance(source, Path) else "", options, diagnostics)


def _read_book(book: Book, name: str, options: ReadOptions, diagnostics: Diagnostics) -> Reading:
    diagnostics.notes += book.notes
    table = choose_table(book, options, diagnostics)
    check_short_rows(table, diagnostics)
    layout = choose_layout(table, options, diagnostics)
    diagnostics.language = report_language([column.title for column in layout.used])
    result = _under_the_right_mark(layout, options, diagnostics)
    notes = tuple(result.diagnostics.notes)
    manifest = Manifest(result.lines, notes, diagnostics.language, name, table.sheet.name, table.header)
    return Reading(manifest, book.format, result)


def _under_the_right_mark(layout: Layout, options: ReadOptions, diagnostics: Diagnostics) -> Interpretation:
    """Where the decimal mark is open, the table is read both ways, and one must come out worse."""
    marks, example = decimal_marks(layout)
    if example is None:
        return interpret(layout, marks[0], options, diagnostics)
    results, refusals = {}, []
    for mark in marks:
        try:
            results[mark] = interpret(layout, mark, options, deepcopy(diagnostics))
        except ManifestError as refusal:
            refusals.append(refusal)
    if not results:
        raise min(refusals, key=lambda refusal: str(refusal).count("\n"))
    mark, *others = sorted(results, key=lambda mark: results[mark].diagnostics.doubts)
    result = results[mark]
    if others and results[others[0]].lines == result.lines:
        return result
    if (
        result.diagnostics.doubts
        if not others
        else results[others[0]].diagnostics.doubts == result.diagnostics.doubts
    ):
        raise diagnostics.refusal(phrase("meaning.mark.open", example=example.text))
    separator = "," if mark == "." else "."
    result.diagnostics.note(
        phrase("meaning.mark.inferred", address=example.address, mark=mark, separator=separator)
    )
    return result
