"""The way from a file to its cargo lines."""

from copy import deepcopy
from pathlib import Path
from typing import NamedTuple

from packer_cli.manifest.files.cells import UnreadableError
from packer_cli.manifest.files.opening import open_book
from packer_cli.manifest.findings import Findings, quoted
from packer_cli.manifest.layout.choice import Layout, choose_layout
from packer_cli.manifest.layout.sheets import choose_table, is_called
from packer_cli.manifest.meaning.interpretation import Interpretation, interpret
from packer_cli.manifest.meaning.marks import decimal_marks
from packer_cli.manifest.options import ReadOptions
from packer_cli.manifest.words.lexicon import CHINESE
from packer_cli.model.cargo import Manifest
from packer_cli.model.errors import ManifestError
from packer_cli.wording import Language, Text


class Reading(NamedTuple):
    """A manifest, and how it was come by."""

    manifest: Manifest
    format: Text
    interpretation: Interpretation


def read(path: Path, options: ReadOptions) -> Reading:
    findings = Findings(str(path))
    try:
        book = open_book(path, lambda name: is_called(name, options.sheet))
    except UnreadableError as error:
        raise findings.refusal(error.text.en) from None
    findings.notes += book.notes
    table = choose_table(book, options, findings)
    if table.sheet.name:
        findings.source += f": sheet {quoted(table.sheet.name)}"
    layout = choose_layout(table, options, findings)
    result = _under_the_right_mark(layout, options, findings)
    manifest = Manifest(result.lines, tuple(result.findings.notes), _language(layout), path.name)
    return Reading(manifest, book.format, result)


def _under_the_right_mark(layout: Layout, options: ReadOptions, findings: Findings) -> Interpretation:
    """Where the decimal mark is open, the table is read both ways, and one must come out worse."""
    marks, example = decimal_marks(layout)
    if example is None:
        return interpret(layout, marks[0], options, findings)
    results, refusals = {}, []
    for mark in marks:
        try:
            results[mark] = interpret(layout, mark, options, deepcopy(findings))
        except ManifestError as refusal:
            refusals.append(refusal)
    if not results:
        raise min(refusals, key=lambda refusal: str(refusal).count("\n"))
    mark, *others = sorted(results, key=lambda mark: results[mark].findings.doubts)
    result = results[mark]
    if others and results[others[0]].lines == result.lines:
        return result
    if result.findings.doubts if not others else results[others[0]].findings.doubts == result.findings.doubts:
        raise findings.refusal(
            f"{example} could have a decimal mark or a thousands separator. "
            "Write such numbers without the separator (1200), or with other than three decimals (1.2)"
        )
    separator = "," if mark == "." else "."
    result.findings.note(
        f'In numbers such as that in {example.address}, "{mark}" was read as the decimal mark and '
        f'"{separator}" as the thousands separator, as the other reading does not make sense.',
        f"{example.address} 等数字中，“{mark}”按小数点、“{separator}”按千位分隔符读取，另一种读法不合常理。",
    )
    return result


def _language(layout: Layout) -> Language:
    """Headers in both languages come from a Chinese office."""
    used = layout.used
    return "zh" if 2 * sum(bool(CHINESE.search(column.title)) for column in used) >= len(used) else "en"
