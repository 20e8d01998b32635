"""Read a table's rows as cargo lines, under one decimal mark."""

from collections.abc import Sequence
from dataclasses import dataclass

from packer_cli.manifest import limits
from packer_cli.manifest.diagnostics import Diagnostics
from packer_cli.manifest.layout.choice import Layout
from packer_cli.manifest.layout.rows import Skip, SortedRows, sort_rows
from packer_cli.manifest.meaning import assumptions
from packer_cli.manifest.meaning.lines import LineMaker, check_sets, weight_shares
from packer_cli.manifest.meaning.measures import CellReader, Measured
from packer_cli.manifest.meaning.plausibility import MeasuredCargo, Scale
from packer_cli.manifest.meaning.remarks import RemarkReader
from packer_cli.manifest.meaning.rules import RuleReader, Rules
from packer_cli.manifest.meaning.scale import ScaleFinder, Settled
from packer_cli.manifest.meaning.second_weight import check_net_below_gross, layout_by_line_totals
from packer_cli.manifest.meaning.totals import (
    CheckedTotal,
    Tally,
    Total,
    check_totals,
    note_disagreements,
    stated_totals,
)
from packer_cli.manifest.meaning.volumes import Volumes
from packer_cli.manifest.options import ReadOptions
from packer_cli.manifest.words.units import CUBIC_METRES_IN, KILOGRAMS_IN
from packer_cli.model.cargo import CargoLine
from packer_cli.wording import phrase


@dataclass(frozen=True)
class Interpretation:
    layout: Layout
    rows: SortedRows
    lines: tuple[CargoLine, ...]
    settled: Settled
    totals: list[CheckedTotal]
    diagnostics: Diagnostics


def interpret(layout: Layout, mark: str, options: ReadOptions, diagnostics: Diagnostics) -> Interpretation:
    rows = sort_rows(layout, mark, diagnostics)
    _require_cargo(layout, rows, diagnostics)
    reader, measured = _measure(CellReader(layout, mark, diagnostics), rows, options)
    totals = stated_totals(reader, rows)
    described = _with_rules(reader, rows, measured)
    if not measured:
        raise diagnostics.refusal()
    packages = {line.rows[0]: rules.package for line, rules in described if rules.package}
    cargo, volumes = MeasuredCargo(measured, packages, weight_shares(measured)), Volumes(reader, measured)
    settled = ScaleFinder(reader, rows, cargo, options).settle(volumes, totals)
    if settled is None:
        raise diagnostics.refusal()
    scale = settled.scale
    maker = LineMaker(reader, cargo, scale, options.orientation)
    lines = tuple(maker.make(number, *line) for number, line in enumerate(described, 1))
    _check_piece_count(lines, diagnostics)
    check_sets(lines, diagnostics)
    volumes.check(scale.length)
    diagnostics.stop_at_problems()

    tallies = _tallies(cargo, volumes, scale)
    checked = check_totals([_in_model_units(total, volumes, scale) for total in totals], tallies)
    note_disagreements(checked, tallies, diagnostics)
    check_net_below_gross(reader, measured)
    assumptions.note_rows(layout, rows, diagnostics)
    assumptions.note_weights(cargo, scale, described, diagnostics)
    assumptions.note_defaults(described, options, diagnostics)
    assumptions.note_blank_stops(described, diagnostics)
    return Interpretation(reader.layout, rows, lines, settled, checked, diagnostics)


def _require_cargo(layout: Layout, rows: SortedRows, diagnostics: Diagnostics) -> None:
    if not rows.entries:
        if rows.of_kind(Skip.ZERO):
            raise diagnostics.refusal(phrase("meaning.rows.all_zero"))
        raise diagnostics.refusal(phrase("meaning.rows.none", row=layout.table.header.stop - 1))


def _check_piece_count(lines: Sequence[CargoLine], diagnostics: Diagnostics) -> None:
    if (pieces := sum(line.quantity for line in lines)) > limits.MAX_PIECES:
        diagnostics.problem(phrase("meaning.rows.too_many_pieces", pieces=pieces, most=limits.MAX_PIECES))


def _measure(reader: CellReader, rows: SortedRows, options: ReadOptions) -> tuple[CellReader, list[Measured]]:
    _leave_out_untotalled_hidden_rows(reader, rows)
    measured = [line for entry in rows.entries if (line := reader.measure(entry))]
    if better := layout_by_line_totals(reader, measured, options):
        reader = CellReader(better, reader.mark, reader.diagnostics)
        measured = [line for entry in rows.entries if (line := reader.measure(entry))]
    return reader, measured


def _leave_out_untotalled_hidden_rows(reader: CellReader, rows: SortedRows) -> None:
    """Hidden cargo is cargo, unless the sheet's total shows that its author does not count it."""
    count, hidden = reader.layout.counting.column, reader.table.sheet.hidden_rows
    shown = [entry for entry in rows.entries if entry[0] not in hidden]
    counts = [total.value for total in stated_totals(reader, rows) if total.of == "count"]
    if count is None or not counts or not 0 < len(shown) < len(rows.entries):
        return
    every, visible = (sum(reader.sum_of(e[:1], count) for e in part) for part in (rows.entries, shown))
    if counts[-1] == visible != every:
        rows.skipped |= {row: Skip.HIDDEN for entry in rows.entries if entry[0] in hidden for row in entry}
        rows.entries = shown


def _with_rules(
    reader: CellReader, rows: SortedRows, measured: list[Measured]
) -> list[tuple[Measured, Rules]]:
    """Every entry's rules are read, so that their problems come together with those of the figures."""
    columns, remarks = RuleReader(reader, rows.entries), RemarkReader(reader, rows)
    rules = {entry[0]: remarks.apply(columns.read(entry), entry) for entry in rows.entries}
    columns.report()
    remarks.report()
    return [(line, rules[line.rows[0]]) for line in measured]


def _tallies(cargo: MeasuredCargo, volumes: Volumes, scale: Scale) -> list[Tally]:
    cubic_metres = CUBIC_METRES_IN[volumes.unit(scale.length)]
    tallies = []
    for line in (line for line in cargo.lines if not line.is_filler):
        kilograms, volume = cargo.kilograms(line, scale) or 0.0, volumes.stated(line) * cubic_metres
        figures = {
            "count": (float(line.quantity),),
            "weight": (
                kilograms * line.quantity,
                kilograms if scale.basis == "piece" else kilograms * line.quantity,
            ),
            "volume": (line.cubic_metres(scale.length) * line.quantity, volume),
        }
        tallies.append(Tally(line.rows[0], figures))
    return tallies


def _in_model_units(total: Total, volumes: Volumes, scale: Scale) -> Total:
    if total.of == "weight":
        return total._replace(value=total.value * float(KILOGRAMS_IN[total.unit or scale.weight]))
    if total.of == "volume":
        return total._replace(value=total.value * CUBIC_METRES_IN[total.unit or volumes.unit(scale.length)])
    return total
