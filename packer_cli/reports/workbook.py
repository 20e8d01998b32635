"""report.xlsx."""

import math
from collections.abc import Iterator
from pathlib import Path

from openpyxl import Workbook
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from packer_cli.analysis.facts import PlanFacts
from packer_cli.reports import findings, spreadsheets, tables
from packer_cli.reports.console import width
from packer_cli.reports.spreadsheets import LINE_HEIGHT, TEXT, Sheet
from packer_cli.reports.summary import SummaryRow, summary_table
from packer_cli.reports.table import Table
from packer_cli.reports.words import Words

ANSWER = Font(name="Calibri", size=11, bold=True)
WARNING = Font(name="Calibri", size=11, color="9A4A00")
ORDINARY = Font(name="Calibri", size=11)


def write_workbook(path: Path, facts: PlanFacts, say: Words) -> None:
    # Streamed, so that hundreds of containers take little memory.
    book = Workbook(write_only=True)
    book.properties.creator = "pack"
    _write_summary(book.create_sheet(say("sheet.summary")), facts, say)
    for title, table in _lists(facts, say):
        sheet = book.create_sheet(title)
        spreadsheets.set_up_list(sheet, table)
        spreadsheets.append_table(sheet, table)
    book.save(path)


def _lists(facts: PlanFacts, say: Words) -> Iterator[tuple[str, Table]]:
    numbered = list(enumerate(facts.containers, 1))
    yield say("sheet.containers"), tables.containers(facts, say)
    yield say("sheet.lines"), tables.lines(facts, say)
    yield say("sheet.steps"), tables.steps(facts, say)
    yield say("sheet.placements"), tables.placements(facts, say)
    yield say("sheet.gaps"), tables.gaps(numbered, say)
    yield say("sheet.stacking"), tables.heavy_on_light(numbered, say)


def _write_summary(sheet: Sheet, facts: PlanFacts, say: Words) -> None:
    """The Table 5 row, and under it the findings, each across all its columns."""
    table = summary_table([SummaryRow.of(facts.plan, facts.plan.source)], say)
    room = spreadsheets.fit(sheet, table)
    spreadsheets.set_up_printing(sheet, room)
    sheet.sheet_view.showGridLines = False
    sheet.freeze_panes = "A2"
    spreadsheets.append_table(sheet, table)
    for row, (text, font) in enumerate(_findings(facts, say), 3):
        cell = spreadsheets.text_cell(sheet, text)
        cell.font, cell.alignment = font, TEXT
        # Excel does not fit the height of merged cells.
        sheet.row_dimensions[row].height = math.ceil((width(text) + 1) / room) * (LINE_HEIGHT + 2)
        sheet.merged_cells.add(f"A{row}:{get_column_letter(len(table.columns))}{row}")
        sheet.append([cell] if text else [])


def _findings(facts: PlanFacts, say: Words) -> Iterator[tuple[str, Font]]:
    plan = facts.plan
    left = (
        [findings.left_title(plan, say), *findings.advice(plan, say), findings.left_over_file(plan, say)]
        if plan.unloaded
        else []
    )
    paragraphs = (
        ([findings.headline(plan, say), findings.verdict(plan, say)], ANSWER),
        (list(findings.shipment(plan, say)), ORDINARY),
        (left, ORDINARY),
        (findings.warnings(facts, say), WARNING),
        (findings.notes(plan, say), ORDINARY),
    )
    for sentences, font in paragraphs:
        if sentences:
            yield "", ORDINARY
            yield from ((sentence, font) for sentence in sentences)
