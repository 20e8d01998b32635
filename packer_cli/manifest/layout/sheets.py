"""Find the sheet that holds the manifest."""

from packer_cli.manifest import limits
from packer_cli.manifest.files.cells import Book, Sheet
from packer_cli.manifest.findings import Findings, listed, quoted
from packer_cli.manifest.layout.header import find_table, has_size, has_size_columns
from packer_cli.manifest.layout.table import Table
from packer_cli.manifest.options import ReadOptions
from packer_cli.manifest.words.lexicon import folded


def is_called(name: str, wanted: str | None) -> bool:
    return wanted is None or folded(name) == folded(wanted)


def choose_table(book: Book, options: ReadOptions, findings: Findings) -> Table:
    sheets = _candidates(book, options, findings)
    tables = [table for sheet in sheets if (table := find_table(sheet, options))]
    with_cargo = [table for table in tables if any(has_size(table, row) for row in table.body)]
    shown = [table for table in with_cargo if not table.sheet.hidden]
    if len(shown) > 1 or (with_cargo and not shown and options.sheet is None):
        names = ", ".join(quoted(table.sheet.name) for table in shown or with_cargo)
        which = "several" if shown else "only hidden"
        raise findings.refusal(f"{which} sheets hold cargo: {names}. Choose one with --sheet NAME")
    chosen = max(shown or with_cargo or tables, key=_promise, default=None)
    for sheet in [chosen.sheet] if chosen and with_cargo else sheets:
        if sheet.passed_limit:
            where = f"sheet {quoted(sheet.name)} " if sheet.name else ""
            raise findings.refusal(
                f"{where}is past the limit of {sheet.passed_limit.en}. Split it, or remove what is not cargo"
            )
    if chosen is None:
        raise findings.refusal(_no_header(sheets))
    _note_other_sheets(chosen, [table for table in tables if table is not chosen], findings)
    return chosen


def _candidates(book: Book, options: ReadOptions, findings: Findings) -> list[Sheet]:
    # A text file has one sheet without a name, so a settings file's --sheet does not bar it.
    sheets = [sheet for sheet in book.sheets if not sheet.name or is_called(sheet.name, options.sheet)]
    if options.sheet is not None and not sheets:
        names = ", ".join(quoted(sheet.name) for sheet in book.sheets)
        raise findings.refusal(f"--sheet {quoted(options.sheet)} names no sheet. The sheets are {names}")
    if not any(sheet.rows or sheet.passed_limit for sheet in sheets):
        where = f"sheet {quoted(sheets[0].name)} " if options.sheet and sheets[0].name else ""
        raise findings.refusal(f"{where}is empty. `pack template` writes a manifest to fill in")
    return sheets


def _promise(table: Table) -> tuple[bool, bool, int]:
    return has_size_columns(table), not table.sheet.hidden, len(table.with_role("count", "weight", "name"))


def _no_header(sheets: list[Sheet]) -> str:
    sheet = next(sheet for sheet in sheets if sheet.rows)
    row = max(sorted(sheet.rows)[:10], key=lambda row: len(sheet.rows[row]))
    found = listed(quoted(cell.text) for cell in sheet.rows[row].values())
    where = f"Row {row} of sheet {quoted(sheet.name)}" if sheet.name else f"Row {row}"
    return (
        "no header with length, width and height (长, 宽, 高) was found in the first "
        f"{limits.MAX_TITLE_ROWS} rows. {where} has {found}. Name the columns "
        "with --column length=HEADER (and width, height, quantity), or start from `pack template`"
    )


def _note_other_sheets(chosen: Table, others: list[Table], findings: Findings) -> None:
    name = quoted(chosen.sheet.name)
    listing = [t for t in others if t.body and (has_size_columns(t) or t.with_role("count"))]
    if names := listed(quoted(table.sheet.name) for table in listing):
        findings.note(
            f"Sheet {name} was read. Not read, as hidden or without sizes: {names}.",
            f"已读取工作表 {name}。未读取隐藏的或没有尺寸的工作表：{names}。",
        )
