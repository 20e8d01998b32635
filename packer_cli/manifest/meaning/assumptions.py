"""Notes on what a manifest leaves unsaid, and what the plan makes of that."""

from collections.abc import Iterable, Sequence

from packer_cli.manifest.diagnostics import Diagnostics, rows_named
from packer_cli.manifest.layout.choice import Layout
from packer_cli.manifest.layout.rows import Skip, SortedRows
from packer_cli.manifest.meaning.measures import CellReader, Measured
from packer_cli.manifest.meaning.plausibility import MeasuredCargo, Scale
from packer_cli.manifest.meaning.rules import Rules
from packer_cli.manifest.options import ReadOptions
from packer_cli.model.cargo import CargoLine, Package, Position
from packer_cli.wording import phrase

Described = Sequence[tuple[Measured, Rules]]


def _note_rows(diagnostics: Diagnostics, rows: Iterable[int], key: str) -> None:
    """With no rows, there is nothing to say."""
    if rows := list(rows):
        diagnostics.note(phrase(key, rows=rows_named(rows)))


def note_rows(layout: Layout, rows: SortedRows, diagnostics: Diagnostics) -> None:
    _note_rows(diagnostics, rows.unlabelled_totals, "meaning.rows.unlabelled_totals")
    _note_rows(diagnostics, rows.of_kind(Skip.ZERO), "meaning.rows.zero")
    _note_rows(diagnostics, rows.of_kind(Skip.CANCELLED), "meaning.rows.cancelled")
    _note_rows(
        diagnostics, (row for entry in rows.entries if len(entry) > 1 for row in entry), "meaning.rows.shared"
    )
    _note_rows(
        diagnostics,
        (entry[0] for entry in rows.entries if entry[0] in layout.table.sheet.hidden_rows),
        "meaning.rows.hidden_read",
    )
    _note_rows(diagnostics, rows.of_kind(Skip.HIDDEN), "meaning.rows.hidden_left_out")


def note_weights(cargo: MeasuredCargo, scale: Scale, reader: CellReader, diagnostics: Diagnostics) -> None:
    if not cargo.weighed:
        diagnostics.note(phrase("meaning.weight.none"))
        return
    _note_rows(
        diagnostics, (line.rows[0] for line in cargo.lines if line.weight is None), "meaning.weight.blank"
    )
    _note_rows(diagnostics, cargo.shares if scale.basis == "line" else (), "meaning.weight.merged")
    _note_rows(diagnostics, reader.estimated, "meaning.weight.estimated")


def note_defaults(
    lines: Described, made: Sequence[CargoLine], options: ReadOptions, diagnostics: Diagnostics
) -> None:
    unturned = [line.rows[0] for line, rules in lines if rules.rotations is None and not options.orientation]
    if len(unturned) == len(lines):
        diagnostics.note(phrase("meaning.rule.no_orientation"))
    else:
        _note_rows(diagnostics, unturned, "meaning.rule.blank_orientation")
    unstated = [line for line, (_, rules) in zip(made, lines, strict=True) if rules.package is None]
    for package in (Package.PALLET, Package.CRATE):
        rows = (line.source_rows[0] for line in unstated if line.package is package)
        _note_rows(diagnostics, rows, f"meaning.rule.evident.{package}")
    unpacked = [line.source_rows[0] for line in unstated if line.package is Package.CARTON]
    if len(unpacked) == len(lines):
        diagnostics.note(phrase("meaning.rule.no_package"))
    else:
        _note_rows(diagnostics, unpacked, "meaning.rule.blank_package")
    _note_rows(diagnostics, (line.rows[0] for line, _ in lines if line.is_round), "meaning.size.round")


def note_unticked(lines: Described, diagnostics: Diagnostics) -> None:
    """Whoever only ticks what may be stacked may mean a blank as no."""
    if {rules.stackable for _, rules in lines} == {True, None}:
        rows = (line.rows[0] for line, rules in lines if rules.stackable is None)
        _note_rows(diagnostics, rows, "meaning.rule.blank_stackable")


def note_blank_stops(lines: Described, diagnostics: Diagnostics) -> None:
    if not any("stop" in rules.optional for _, rules in lines):
        return
    blank = [
        (line.rows[0], rules.position is Position.DOOR)
        for line, rules in lines
        if "stop" not in rules.optional
    ]
    _note_rows(diagnostics, (row for row, at_door in blank if not at_door), "meaning.rule.blank_stop")
    _note_rows(diagnostics, (row for row, at_door in blank if at_door), "meaning.rule.blank_stop_at_door")
