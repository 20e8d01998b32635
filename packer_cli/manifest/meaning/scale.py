"""Settle the units, and what a weight is the weight of.

The file's own word comes first, then the options, then the sheet's evidence, then physical sense. Whatever
is still open after that is a question.
"""

from collections.abc import Collection, Sequence
from itertools import pairwise, product
from typing import NamedTuple

from packer_cli.manifest.diagnostics import figure, rows_named
from packer_cli.manifest.layout.rows import Skip, SortedRows
from packer_cli.manifest.layout.weights import stated_basis
from packer_cli.manifest.meaning.measures import CellReader
from packer_cli.manifest.meaning.plausibility import MeasuredCargo, Scale
from packer_cli.manifest.meaning.totals import Total
from packer_cli.manifest.meaning.volumes import Volumes
from packer_cli.manifest.meaning.weight_basis import basis_evidence, check_stated_basis
from packer_cli.manifest.options import LENGTH_UNITS, WEIGHT_MEANINGS, ReadOptions
from packer_cli.manifest.questions import Answer, Question
from packer_cli.manifest.words.header_words import PACKAGE_TAGS
from packer_cli.manifest.words.headings import heading_of, states_units
from packer_cli.manifest.words.lexicon import is_metric_header
from packer_cli.manifest.words.units import IMPERIAL, KILOGRAMS_IN, MICRONS_IN
from packer_cli.wording import Text, phrase

_CELLS, _HEADER, _SHEET = (
    phrase("meaning.because.cells"),
    phrase("meaning.because.header"),
    phrase("meaning.because.sheet"),
)
_SINGLE, _SENSE = phrase("meaning.because.single"), phrase("meaning.because.plausible")
_LARGEST_TOY = 300  # mm


class Choice(NamedTuple):
    """What one part of the scale may still be, and why."""

    values: Sequence[str]
    reason: Text = _SENSE
    is_inferred: bool = True


class Settled(NamedTuple):
    scale: Scale
    reasons: tuple[Text, ...]  # for each part of the scale
    length_units: list[str]  # all that are in use, as cells may name their own
    weight_units: list[str]


def _given(value: str, reason: Text) -> Choice:
    return Choice([value], reason, is_inferred=False)


def _by_option(option: str, value: str) -> Choice:
    return _given(value, phrase("meaning.because.option", option=option))


class ScaleFinder:
    def __init__(
        self, reader: CellReader, rows: SortedRows, cargo: MeasuredCargo, options: ReadOptions
    ) -> None:
        self._reader, self._rows, self._cargo, self._options = reader, rows, cargo, options
        self._layout, self._diagnostics = reader.layout, reader.diagnostics

    def settle(self, volumes: Volumes, totals: Sequence[Total]) -> Settled:
        weight = self._weight_unit(totals)
        basis = self._basis(totals, weight, volumes)
        length = self._length_unit(volumes, weight, basis)
        if len(weight.values) > 1 and IMPERIAL.isdisjoint(length.values):
            weight = weight._replace(reason=phrase("meaning.because.suits_sizes"))
        every = [Scale(*parts) for parts in product(length.values, weight.values, basis.values)]
        scales = self._cargo.sensible(
            [scale for scale in every if _is_coherent(scale, length, weight)] or every
        )
        self._ask(scales)
        self._note(scales[0], length, weight, basis)
        lines = self._cargo.lines
        lengths = sorted({side.unit or scales[0].length for line in lines for side in line.sides})
        weights = sorted({line.weight.unit or scales[0].weight for line in lines if line.weight})
        self._check_units_between_lines(MICRONS_IN, lengths)
        self._check_units_between_lines(KILOGRAMS_IN, weights)
        return Settled(scales[0], (length.reason, weight.reason, basis.reason), lengths, weights)

    def _unit_in_text(self, among: Collection[str]) -> str | None:
        """From a line such as `单位：mm` or `All sizes in inches`, above or below the table."""
        rows = self._rows.of_kind(Skip.TITLE) + self._rows.of_kind(Skip.TEXT)
        units = {
            u for row in rows if not self._rows.is_between_lines(row) for u in self._units_in(row, among)
        }
        return units.pop() if len(units) == 1 else None

    def _check_units_between_lines(self, among: Collection[str], used: list[str]) -> None:
        """A unit that is stated there may be meant for only the lines below it."""
        for row in filter(self._rows.is_between_lines, self._rows.of_kind(Skip.TEXT)):
            if used and (other := self._units_in(row, among) - set(used)):
                text = phrase("meaning.rows.other_unit", row=row, unit=_named(min(other)))
                self._diagnostics.problem(text, row)

    def _units_in(self, row: int, among: Collection[str]) -> set[str]:
        cells = [cell.text for cell in self._layout.table.sheet.visible(row).values()]
        texts = (*cells, *map(" ".join, pairwise(cells)), " ".join(cells))  # a unit may be in the next cell
        return {unit for text in texts if states_units(text) and (unit := heading_of(text).unit(among))}

    def _length_unit(self, volumes: Volumes, weight: Choice, basis: Choice) -> Choice:
        option, cargo = self._options.length_unit, self._cargo
        units = self._layout.sizing.units
        if all(side.unit for line in cargo.lines for side in line.sides):
            return _given(cargo.lines[0].sides[0].unit or "cm", _HEADER if units else _CELLS)
        stated = min(units) if len(units) == 1 else self._unit_in_text(MICRONS_IN)
        if option and (stated is None or any(column.is_named for column in self._layout.sizing.columns)):
            return _by_option("--length-unit", option)
        if stated is None:
            return self._proven_length(volumes) or self._sensible_lengths(weight)
        if not volumes.agrees_with(stated, in_any_unit=True):
            scales = [Scale(stated, *parts) for parts in product(weight.values, basis.values)]
            if overruling := self._overruling_length(stated, self._proven_length(volumes), scales):
                return overruling
        self._note_unused("--length-unit", option, stated)
        return _given(stated, _HEADER if units else _SHEET)

    def _proven_length(self, volumes: Volumes) -> Choice | None:
        units = [u for u in LENGTH_UNITS if volumes.agrees_with(u) and self._cargo.has_sensible_sizes(u)]
        reason = phrase("meaning.because.volumes", column=volumes.column)
        return Choice(units, reason) if units else None

    def _sensible_lengths(self, weight: Choice) -> Choice:
        is_metric = any(is_metric_header(column.title) for column in self._layout.sizing.columns)
        is_metric &= not IMPERIAL.issuperset(weight.values)
        units = [unit for unit in LENGTH_UNITS if not (is_metric and unit in IMPERIAL)]
        return Choice(list(filter(self._cargo.has_sensible_sizes, units)) or LENGTH_UNITS)

    def _overruling_length(self, stated: str, proven: Choice | None, scales: list[Scale]) -> Choice | None:
        """What overrules a stated unit that the volumes do not confirm, if anything does."""
        option, cargo = self._options.length_unit, self._cargo
        is_absurd = all(2 * len(cargo.impossible(scale)) > len(cargo.weighed) for scale in scales)
        is_sensible = cargo.has_sensible_sizes(stated)
        if option and (proven or is_absurd or not is_sensible):
            given = _by_option("--length-unit", option)
            return given if option == stated else Choice([option], _despite(stated, given.reason))
        if proven and len(proven.values) == 1:
            return proven._replace(reason=_despite(stated, proven.reason))
        self._check_stated_length(stated, is_absurd, cargo.has_sensible_sizes(stated, is_stated=True))
        return None

    def _check_stated_length(self, stated: str, is_absurd: bool, is_sensible: bool) -> None:
        longest = max(side.value for line in self._cargo.lines for side in line.sides)
        if stated == "mm" and is_absurd and longest <= _LARGEST_TOY:
            self._question(
                phrase("meaning.size.too_dense", sizing=self._layout.sizing),
                "length-unit",
                ("cm", "in", "mm"),
            )
        elif not is_sensible and (stated != "cm" or longest > _LARGEST_TOY):
            self._diagnostics.doubt(phrase("meaning.size.odd", stated=_named(stated)))

    def _weight_unit(self, totals: Sequence[Total]) -> Choice:
        option, column = self._options.weight_unit, self._layout.weight
        written = [line.weight.unit for line in self._cargo.lines if line.weight]
        if column is None or all(written):
            return _given(next(filter(None, written), "kg"), _CELLS)
        in_header = column.heading.unit(KILOGRAMS_IN)
        stated = in_header or self._unit_in_text(KILOGRAMS_IN)
        if stated and not (option and column.is_named):
            self._note_unused("--weight-unit", option, stated)
            return _given(stated, _HEADER if in_header else _SHEET)
        if option:
            return _by_option("--weight-unit", option)
        nearby = {other.heading.unit(KILOGRAMS_IN) for other in self._layout.table.with_role("weight")}
        nearby |= {*written, *(total.unit for total in totals if total.of == "weight")}
        if nearby - {None} in ({"kg"}, {"lb"}):
            return Choice(["kg" if "kg" in nearby else "lb"], phrase("meaning.because.other_weights"))
        return Choice(["kg", "lb", "g", "t"])

    def _basis(self, totals: Sequence[Total], weight: Choice, volumes: Volumes) -> Choice:
        column, cargo = self._layout.weight, self._cargo
        if column is None:
            return _given("piece", _HEADER)
        stated = stated_basis(column)
        if stated and not (self._options.weight_is and column.is_named):
            self._note_unused("--weight-is", self._options.weight_is, stated)
            check_stated_basis(self._reader, cargo.lines, stated)
            return _given(stated, _HEADER)
        if all(line.quantity == 1 for line in cargo.weighed):
            return _given("line", _SINGLE)
        if self._options.weight_is:
            return _by_option("--weight-is", self._options.weight_is)
        evidence = basis_evidence(self._reader, cargo.lines, totals)
        if evidence and (evidence.is_firm or self._is_believable(evidence.basis, weight, volumes)):
            return Choice([evidence.basis], evidence.reason)
        if column.heading.has(*PACKAGE_TAGS) and not column.heading.has("plural") and len(column.texts) == 1:
            return Choice(["piece"], _HEADER)
        return Choice(WEIGHT_MEANINGS)

    def _is_believable(self, basis: str, weight: Choice, volumes: Volumes) -> bool:
        """Weak evidence for line weights must have nothing against it, as they could hide an overload."""
        cargo = self._cargo
        lengths = (
            list(filter(cargo.has_sensible_sizes, self._layout.sizing.units))
            or self._sensible_lengths(weight).values
        )
        usual = [s for length in lengths if cargo.is_usual(s := Scale(length, weight.values[0], basis))]
        return any(
            basis == "piece"
            or not cargo.is_ordinary(scale._replace(basis="piece"))
            or (cargo.is_ordinary(scale) and not volumes.are_of_pieces(scale.length))
            for scale in usual
        )

    def _note_unused(self, option: str, value: str | None, stated: str) -> None:
        if value and value != stated:
            self._diagnostics.note(
                phrase("meaning.option_not_applied", option=option, value=value, stated=stated)
            )

    def _note(self, scale: Scale, length: Choice, weight: Choice, basis: Choice) -> None:
        note, cargo = self._diagnostics.note, self._cargo
        if length.is_inferred:
            note(phrase("meaning.size.unit", length=_named(scale.length), why=length.reason))
        if weight.is_inferred:
            note(phrase("meaning.weight.unit", weight=_named(scale.weight), why=weight.reason))
        if basis.is_inferred:
            what, why, column = phrase(f"meaning.basis.{scale.basis}"), basis.reason, self._layout.weight
            note(phrase("meaning.weight.basis", column=column, what=what, why=why))
        if absurd := cargo.impossible(scale):
            rows = rows_named(line.rows[0] for line in absurd)
            density = figure(cargo.density(absurd[0], scale))
            self._diagnostics.doubt(phrase("meaning.weight.impossible", rows=rows, density=density))

    def _ask(self, scales: list[Scale]) -> None:
        lengths, weights, bases = (list(dict.fromkeys(part)) for part in zip(*scales, strict=True))
        cargo, layout = self._cargo, self._layout
        if len(lengths) > 1:
            example = " x ".join(figure(float(side.value)) for side in cargo.lines[0].sides)
            self._question(
                phrase("meaning.size.open_unit", sizing=layout.sizing, example=example),
                "length-unit",
                lengths,
            )
        if len(weights) > 1:
            self._question(phrase("meaning.weight.open_unit", weight=layout.weight), "weight-unit", weights)
        first = next((line for line in cargo.weighed if line.quantity > 1), None)
        if len(bases) > 1 and first and first.weight:
            text = phrase("meaning.weight.open_basis", spot=first.weight.spot.text, quantity=first.quantity)
            self._question(text, "weight-is", bases)

    def _question(self, text: Text, option: str, values: Sequence[str]) -> None:
        answers = (
            Answer(
                phrase(f"meaning.basis.{value}" if option == "weight-is" else f"meaning.unit.{value}"),
                ((option, value),),
            )
            for value in values
        )
        self._diagnostics.ask(Question(text, tuple(answers)))


def _named(unit: str) -> Text | str:
    """Spelt out where the short form would read badly, as in "in in"."""
    return phrase(f"meaning.unit.{unit}") if unit in ("in", "ft") else unit


def _is_coherent(scale: Scale, length: Choice, weight: Choice) -> bool:
    """Pounds are not guessed at beside metric sizes, nor kilograms beside inches that are a guess too."""
    if len(weight.values) == 1:
        return True
    return (
        scale.weight != "lb"
        if scale.length not in IMPERIAL
        else scale.weight == "lb" or not length.is_inferred
    )


def _despite(stated: str, reason: Text) -> Text:
    return phrase("meaning.because.despite", reason=reason, stated=_named(stated))
