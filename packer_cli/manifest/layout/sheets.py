"""Find the sheet that holds the manifest."""

from collections.abc import Sequence

from packer_cli.manifest import limits
from packer_cli.manifest.diagnostics import Diagnostics, listed, quoted
from packer_cli.manifest.files.cells import Book, Sheet
from packer_cli.manifest.layout.header import find_table, has_size, has_size_columns
from packer_cli.manifest.layout.table import Table
from packer_cli.manifest.options import ReadOptions
from packer_cli.manifest.words.lexicon import folded, is_chinese
from packer_cli.model.errors import ManifestError
from packer_cli.wording import Language, Text, phrase


def is_called(name: str, wanted: str | None) -> bool:
    return wanted is None or folded(name) == folded(wanted)


def place_of(sheet: Sheet, file: Text) -> Text:
    return phrase("layout.sheets.place", file=file, name=quoted(sheet.name)) if sheet.name else file


def report_language(headers: Sequence[str]) -> Language:
    """Headers in both languages come from a Chinese office."""
    return "zh" if 2 * sum(is_chinese(header) for header in headers) >= max(len(headers), 1) else "en"


def choose_table(book: Book, options: ReadOptions, diagnostics: Diagnostics) -> Table:
    sheets = _candidates(book, options, diagnostics)
    tables = [table for sheet in sheets if (table := find_table(sheet, options))]
    diagnostics.language = report_language([c.title for t in tables for c in t.columns if c.heading.is_known])
    with_cargo = [table for table in tables if any(has_size(table, row) for row in table.body)]
    shown = [table for table in with_cargo if not table.sheet.hidden]
    if len(shown) > 1 or (with_cargo and not shown and options.sheet is None):
        names = ", ".join(quoted(table.sheet.name) for table in shown or with_cargo)
        raise diagnostics.refusal(
            phrase("layout.sheets.several" if shown else "layout.sheets.only_hidden", names=names)
        )
    chosen = max(shown or with_cargo or tables, key=_promise, default=None)
    for sheet in [chosen.sheet] if chosen and with_cargo else sheets:
        if sheet.passed_limit:
            diagnostics.source = place_of(sheet, diagnostics.source)
            raise diagnostics.refusal(phrase("layout.sheets.past_limit", limit=sheet.passed_limit))
    if chosen is None:
        raise _no_header(sheets, diagnostics)
    diagnostics.source = place_of(chosen.sheet, diagnostics.source)
    _note_other_sheets(chosen, [table for table in tables if table is not chosen], diagnostics)
    return chosen


def _candidates(book: Book, options: ReadOptions, diagnostics: Diagnostics) -> list[Sheet]:
    # A text file has one sheet without a name, so a settings file's --sheet does not bar it.
    sheets = [sheet for sheet in book.sheets if not sheet.name or is_called(sheet.name, options.sheet)]
    if options.sheet is not None and not sheets:
        names = ", ".join(quoted(sheet.name) for sheet in book.sheets)
        raise diagnostics.refusal(phrase("layout.sheets.no_such", sheet=quoted(options.sheet), names=names))
    if not any(sheet.rows or sheet.passed_limit for sheet in sheets):
        if options.sheet:
            diagnostics.source = place_of(sheets[0], diagnostics.source)
        raise diagnostics.refusal(phrase("layout.sheets.empty"))
    return sheets


def _promise(table: Table) -> tuple[bool, bool, int]:
    return has_size_columns(table), not table.sheet.hidden, len(table.with_role("count", "weight", "name"))


def _no_header(sheets: list[Sheet], diagnostics: Diagnostics) -> ManifestError:
    sheet = next(sheet for sheet in sheets if sheet.rows)
    row = max(sorted(sheet.rows)[:10], key=lambda row: len(sheet.rows[row]))
    texts = [cell.text for cell in sheet.rows[row].values()]
    diagnostics.source, diagnostics.language = place_of(sheet, diagnostics.source), report_language(texts)
    return diagnostics.refusal(
        phrase("layout.no_header", most=limits.MAX_TITLE_ROWS, row=row, found=listed(map(quoted, texts)))
    )


def _note_other_sheets(chosen: Table, others: list[Table], diagnostics: Diagnostics) -> None:
    name = quoted(chosen.sheet.name)
    listing = [t for t in others if t.body and (has_size_columns(t) or t.with_role("count"))]
    if listing:
        names = listed(quoted(table.sheet.name) for table in listing)
        diagnostics.note(phrase("layout.sheets.others", name=name, names=names))
