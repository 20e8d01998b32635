"""A plan in words, tables and pictures, in English or Chinese."""

from pathlib import Path

from packer_cli.model.plan import Plan
from packer_cli.model.text import Language
from packer_cli.reports import files
from packer_cli.reports.files import REPORT_FILES

__all__ = ["REPORT_FILES", "write_reports"]


def write_reports(plan: Plan, folder: Path, language: Language) -> list[str]:
    """Write all of a plan's files but plan.json, and return their names."""
    # Late, so that commands which only print do not load NumPy, openpyxl and Jinja.
    from packer_cli.analysis.facts import PlanFacts
    from packer_cli.analysis.outcome import left_over_lines
    from packer_cli.manifest import write_manifest
    from packer_cli.reports import spreadsheets, tables
    from packer_cli.reports.page.report import report_page
    from packer_cli.reports.words import Words
    from packer_cli.reports.workbook import write_workbook

    facts, say = PlanFacts(plan), Words(language)
    names = files.written_for(plan)
    folder.mkdir(parents=True, exist_ok=True)
    (folder / files.PAGE).write_text(report_page(facts, say), encoding="utf-8")
    write_workbook(folder / files.WORKBOOK, facts, say)
    spreadsheets.write_csv(folder / files.PLACEMENTS, tables.placements(facts, say))
    if files.LEFT_OVER in names:
        write_manifest(folder / files.LEFT_OVER, left_over_lines(plan), language)
    return names
