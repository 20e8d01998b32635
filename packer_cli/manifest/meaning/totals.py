"""The totals that a sheet states, held against what was read."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate
from math import isclose
from typing import NamedTuple

from packer_cli.manifest.diagnostics import Diagnostics, figure
from packer_cli.manifest.layout.counting import Way, count_question
from packer_cli.manifest.layout.rows import Skip, SortedRows
from packer_cli.manifest.meaning.measures import CellReader
from packer_cli.manifest.meaning.second_weight import line_total_column
from packer_cli.manifest.words.header_words import PACKAGE_TAGS
from packer_cli.manifest.words.headings import heading_of
from packer_cli.manifest.words.lexicon import folded
from packer_cli.manifest.words.numbers import BadValueError, amount_in, number_in, parse_amount
from packer_cli.manifest.words.units import CUBIC_METRES_IN, KILOGRAMS_IN, unit_named
from packer_cli.wording import phrase

QUANTITIES = ("count", "weight", "volume")

_FIGURE_IN_TEXT = re.compile(r"([^0-9]*?)([0-9][0-9.,]*)\)? ?((?:[a-z]+3?|公斤|千克|立方米?|[箱件托吨方])?)")
_TOLERANCE = {"count": 0.0, "weight": 0.002, "volume": 0.02}
_ROUNDING = {"count": 0.0, "weight": 0.5, "volume": 0.006}


class Total(NamedTuple):
    row: int
    of: str  # one of QUANTITIES
    value: float
    unit: str | None  # None: that of the column


class Tally(NamedTuple):
    """What one line adds to each total, in pieces, kilograms and cubic metres."""

    row: int
    figures: dict[str, tuple[float, ...]]  # as read, and as a sum down the column would take it


class CheckedTotal(NamedTuple):
    total: Total
    agrees: bool  # with its section, or with the sheet's own column
    is_whole: bool  # it is the figure of all that was read


def stated_totals(reader: CellReader, rows: SortedRows) -> list[Total]:
    return [total for row in rows.of_kind(Skip.TOTAL) for total in _totals_in(reader, row)]


def _totals_in(reader: CellReader, row: int) -> Iterator[Total]:
    layout = reader.layout
    cells = list(reader.table.sheet.visible(row).values())
    words = " ".join(cell.text for cell in cells if number_in(cell) is None and not cell.flaw)
    if heading_of(words).has("weight", "volume", "count", *PACKAGE_TAGS) or re.search("[0-9]", words):
        # "Total gross weight: 650" means that, in whichever column the figure happens to stand.
        written = list(_written_out(reader, row, " ".join(cell.text for cell in cells if not cell.flaw)))
        if written or len(cells) < 3:
            yield from written
            return
    count = layout.counting.column if layout.counting.way is Way.COUNTED else None
    weights = [("weight", column) for column in (layout.weight, line_total_column(layout))]
    for of, column in (("count", count), *weights, ("volume", layout.fields.get("volume"))):
        cell = reader.table.own(row, column)
        if cell and number_in(cell, reader.mark):
            amount = amount_in(cell, reader.mark)
            unit = unit_named(amount.unit)
            among = KILOGRAMS_IN if of == "weight" else CUBIC_METRES_IN
            in_header = column.heading.unit(among) if column and of == "weight" else None
            yield Total(row, of, float(amount.value), unit if unit in among else in_header)


def _written_out(reader: CellReader, row: int, text: str) -> Iterator[Total]:
    for before, digits, after in _FIGURE_IN_TEXT.findall(folded(text[:300])):
        label, unit = heading_of(f"{before} {after}"), heading_of(after)
        try:
            value = float(parse_amount(digits.rstrip(".,"), reader.mark).value)
        except BadValueError:
            continue
        if label.has("net", "other") or (label.has("pallet") and reader.layout.sizing.has("carton")):
            continue
        if label.has("weight") or unit.unit(KILOGRAMS_IN):
            yield Total(row, "weight", value, label.unit(KILOGRAMS_IN))
        elif label.has("volume") or unit.unit(CUBIC_METRES_IN):
            yield Total(row, "volume", value, label.unit(CUBIC_METRES_IN))
        elif label.has(*PACKAGE_TAGS) and not label.has_unknown_words:
            yield Total(row, "count", value, None)


def check_totals(totals: Sequence[Total], tallies: Sequence[Tally]) -> list[CheckedTotal]:
    """Each total, in pieces, kilograms or cubic metres, may be that of its section or of all above it."""
    checked = []
    sums = {of: _running_sums(tallies, of) for of in QUANTITIES}
    rows = [tally.row for tally in tallies]
    start = end = 0
    for total in totals:
        if (above := bisect_left(rows, total.row)) > end:
            start, end = end, above
        scopes = ((start, end), (0, end), (0, len(rows)))
        figures = [ways[last] - ways[first] for ways in sums[total.of] for first, last in scopes]
        agrees = any(_is_near(total, read) for read in figures)
        if any(figures):
            checked.append(CheckedTotal(total, agrees, _is_near(total, sums[total.of][0][-1])))
    return checked


def _running_sums(tallies: Sequence[Tally], of: str) -> list[list[float]]:
    ways = zip(*(tally.figures[of] for tally in tallies), strict=True)
    return [list(accumulate(way, initial=0.0)) for way in ways]


def _is_near(total: Total, read: float) -> bool:
    return isclose(total.value, read, rel_tol=_TOLERANCE[total.of], abs_tol=_ROUNDING[total.of])


def question_quantity(reader: CellReader, checked: Sequence[CheckedTotal], tallies: Sequence[Tally]) -> None:
    """`Total: 65 cartons` under a bare quantity that adds up to 1,260 shows that it counts articles."""
    counting, pieces = reader.layout.counting, sum(tally.figures["count"][0] for tally in tallies)
    totals = [each.total for each in checked if each.total.of == "count" and not each.agrees]
    if totals and not counting.names_packages and 2 * sum(total.value for total in totals) <= pieces:
        row, stated = totals[-1].row, totals[-1].value
        text = phrase(
            "meaning.total.counts_articles", row=row, stated=stated, column=counting.column, read=pieces
        )
        choices = [replace(counting, objection=text)]
        reader.diagnostics.ask(count_question(reader.table, reader.layout.sizing, choices))


def note_disagreements(
    checked: Sequence[CheckedTotal], tallies: Sequence[Tally], diagnostics: Diagnostics
) -> None:
    for total in [each.total for each in checked if not each.agrees][:10]:
        read = sum(tally.figures[total.of][0] for tally in tallies if tally.row < total.row)
        read = read or sum(tally.figures[total.of][0] for tally in tallies)
        unit = {"count": "", "weight": " kg", "volume": " m³"}[total.of]
        stated, added = figure(total.value) + unit, figure(read) + unit
        what = phrase(f"meaning.total.of.{total.of}")
        diagnostics.doubt(
            phrase("meaning.total.disagrees", what=what, row=total.row, stated=stated, read=added)
        )
