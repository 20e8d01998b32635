"""Read a table in every way that its headers allow, and let the cells decide.

Each reading starts with the points that its headers earn (layout/sizing.py, layout/count_points.py), and
gains or loses by what comes out. The best must lead every reading with other cargo by `_MARGIN`. Where it
does not, the difference between the two is a question for the user.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import isclose

from packer_cli.manifest.diagnostics import Diagnostics
from packer_cli.manifest.layout.choice import Layout, layouts, note_columns
from packer_cli.manifest.layout.counting import count_question
from packer_cli.manifest.layout.sizing import size_question
from packer_cli.manifest.layout.table import Table
from packer_cli.manifest.layout.weights import unknown_weight_question, weight_question
from packer_cli.manifest.meaning.decimal_mark import decimal_marks, mark_question, note_mark
from packer_cli.manifest.meaning.interpretation import Interpretation, interpret
from packer_cli.manifest.options import ReadOptions
from packer_cli.manifest.questions import Question
from packer_cli.model.cargo import CargoLine

_MARGIN = 1
_TRIAL_ROWS = 60  # of a long table, only the readings that do well on these are read to the end
_SHORTLIST = 3  # points behind the best

_COUNT_PROVEN = 12  # the count gives the sheet's own line volumes or line weights; this outweighs any header
_SIZE_CONFIRMED = 3  # the volume column agrees, though perhaps as that of one piece
_TOTAL_MET = 3  # the sheet's total volume is that of all the pieces
_COLUMN_FAILS = -4  # not enough to turn from cartons to the articles in them
_ABSURD = -3  # no cargo is that small, that dense or that much
_ODD = -1.5  # lighter than foam, or pallets the size of a carton
_DOUBT, _MOST_DOUBTS = -1, 3  # a total or a second weight that does not agree
_BAD_CELL = -0.25  # a typing slip must not hand the choice to another column


@dataclass(frozen=True)
class _Trial:
    layout: Layout
    diagnostics: Diagnostics
    result: Interpretation | None  # None: no row could be read

    @property
    def fails(self) -> bool:
        return self.result is None or not self.diagnostics.failed_columns.isdisjoint(self.layout.measures)

    @property
    def is_proven(self) -> bool:
        return self.result is not None and self.result.evidence.proves_count

    @property
    def is_objected_to(self) -> bool:
        return bool(self.layout.sizing.objection or (self.layout.counting.objection and not self.is_proven))

    @property
    def points(self) -> float:
        points = self.layout.sizing.points + self.layout.counting.points
        if self.result is None or self.fails:
            return points + _COLUMN_FAILS + _BAD_CELL
        evidence = self.result.evidence
        return (
            points
            + _COUNT_PROVEN * evidence.proves_count
            + _SIZE_CONFIRMED * evidence.confirms_size
            + _TOTAL_MET * evidence.meets_total
            + (_ABSURD if evidence.is_absurd else _ODD * evidence.is_odd)
            + _DOUBT * min(self.diagnostics.doubts, _MOST_DOUBTS)
            + _BAD_CELL * bool(self.diagnostics.problems)
        )


def best_reading(table: Table, options: ReadOptions, diagnostics: Diagnostics) -> Interpretation:
    """Raises a refusal with the problems of the best reading, and with all that it leaves open."""
    every = list(layouts(table, options, diagnostics))
    candidates = [replace(layout, mark=mark) for mark in decimal_marks(every, options) for layout in every]
    if len(candidates) > 1 and len(table.body) > _TRIAL_ROWS:
        top = replace(table, body=table.body[:_TRIAL_ROWS])
        first = [_tried(replace(layout, table=top), options, diagnostics) for layout in candidates]
        leader = _best(first)
        candidates = [
            replace(trial.layout, table=table)
            for trial in first
            if trial.points > leader.points - _SHORTLIST or _differ_in_pallets(leader, trial)
        ]
    trials = [_tried(layout, options, diagnostics) for layout in candidates]
    trials.sort(key=lambda trial: -trial.points)
    best = _best(trials)
    others = [
        other for other in trials if other is not best and not other.fails and not _is_same_cargo(best, other)
    ]
    said = best.diagnostics
    said.questions[:0] = _questions(best, others)
    if best.result is None or said.problems or any(not question.is_optional for question in said.questions):
        raise said.refusal()
    if any(other.layout.mark != best.layout.mark for other in others):
        note_mark(best.layout, said)
    note_columns(best.result.layout, said)
    return best.result


def _tried(layout: Layout, options: ReadOptions, so_far: Diagnostics) -> _Trial:
    diagnostics = so_far.copy()
    for note in filter(None, (layout.sizing.note, layout.counting.note)):
        diagnostics.note(note)
    return _Trial(layout, diagnostics, interpret(layout, options, diagnostics))


def _best(trials: Sequence[_Trial]) -> _Trial:
    """A column that fails is better mended than replaced by one that the user would have to confirm."""
    best = max(trials, key=lambda trial: trial.points)
    if not best.is_objected_to:
        return best
    failed = [
        t for t in trials if t.fails and not t.is_objected_to and t.points - _COLUMN_FAILS > best.points
    ]
    return max(failed, key=lambda trial: trial.points, default=best)


def _questions(best: _Trial, others: Sequence[_Trial]) -> Iterator[Question]:
    """Each question is among the readings that agree with the best on the questions before it."""
    layout, table = best.layout, best.layout.table
    rivals = [other.layout for other in others if _is_close(best, other) or layout.sizing.objection]
    sizings = list(dict.fromkeys(each.sizing for each in (layout, *rivals)))
    if len(sizings) > 1 or layout.sizing.objection:
        yield size_question(table, sizings)
    rivals = [rival for rival in rivals if rival.sizing == layout.sizing]
    countings = list(dict.fromkeys(each.counting for each in (layout, *rivals)))
    alternatives = [
        other.layout.counting
        for other in others
        if other.layout.sizing == layout.sizing and not other.is_objected_to
    ]
    if layout.counting.column in best.diagnostics.failed_columns and alternatives:
        question = count_question(table, layout.sizing, list(dict.fromkeys(alternatives)))
        yield question._replace(needs_mending=True)
    elif len(countings) > 1 or (layout.counting.objection and not best.is_proven and not best.fails):
        yield count_question(table, layout.sizing, list(dict.fromkeys((*countings, *alternatives))))
    rivals = [rival for rival in rivals if rival.counting == layout.counting]
    weights = list(dict.fromkeys(each.weight for each in (layout, *rivals) if each.weight))
    if len(weights) > 1:
        yield weight_question(table, weights)
    elif layout.weight is None and layout.sizing.objection:
        yield from unknown_weight_question(table, layout.used)
    if any(rival.weight is layout.weight and rival.mark != layout.mark for rival in rivals):
        yield mark_question(layout)


def _differ_in_pallets(best: _Trial, other: _Trial) -> bool:
    """One loads the cartons and the other their pallets. No figure can tell which is meant."""
    one, another, counting = best.layout.sizing, other.layout.sizing, other.layout.counting
    is_measured = one.has("pallet") != another.has("pallet") and one.is_of_packages and another.is_of_packages
    return is_measured and bool(counting.column) and counting.names_packages and not other.is_objected_to


def _is_close(best: _Trial, other: _Trial) -> bool:
    if _differ_in_pallets(best, other):
        return True
    if other.layout.mark != best.layout.mark and other.result and not other.diagnostics.doubts:
        # The marks differ by a factor of 1,000, and an odd density is too little to settle that.
        return other.points > best.points - _MARGIN + _ODD
    return other.points > best.points - _MARGIN


def _is_same_cargo(one: _Trial, other: _Trial) -> bool:
    if one.result is None or other.result is None or len(one.result.lines) != len(other.result.lines):
        return False
    return all(map(_is_same_line, one.result.lines, other.result.lines))


def _is_same_line(one: CargoLine, other: CargoLine) -> bool:
    """A figure that is given twice, as in kg and in lb, may differ by its rounding."""
    pairs = zip((*one.size, one.weight or 0), (*other.size, other.weight or 0), strict=True)
    is_alike = one.quantity == other.quantity and one.max_top_load == other.max_top_load
    return is_alike and all(isclose(first, second, rel_tol=0.001) for first, second in pairs)
