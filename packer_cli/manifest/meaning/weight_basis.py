"""Whether a weight is that of one piece or of the whole line, as far as the sheet's own figures show."""

from collections import defaultdict
from collections.abc import Sequence
from math import isclose, log
from statistics import pstdev
from typing import NamedTuple

from packer_cli.manifest.layout.weights import is_net, stated_basis
from packer_cli.manifest.meaning.measures import CellReader, Measured
from packer_cli.manifest.meaning.second_weight import HEAVIEST_PACKING
from packer_cli.manifest.meaning.totals import Total
from packer_cli.wording import Text, phrase

_ROUNDING = 0.02
_FEWEST_LINES, _LEAST_SPREAD, _MANY_TIMES = 3, 0.4, 4  # of densities; less could be chance


class BasisEvidence(NamedTuple):
    basis: str  # "piece" or "line"
    reason: Text
    is_firm: bool = True  # a plain sum is not: people sum a column of piece weights, too


def basis_evidence(
    reader: CellReader, lines: Sequence[Measured], totals: Sequence[Total]
) -> BasisEvidence | None:
    """The strongest there is: other weight columns, equal packages, the totals row, like densities."""
    weighed = [line for line in lines if line.weight]
    found = _from_other_columns(reader, weighed) or _from_equal_packages(weighed)
    if found:
        return found
    summed, alike = _from_totals(weighed, totals), _from_densities(weighed)
    return (
        None if summed and alike and not summed.is_firm and summed.basis != alike.basis else summed or alike
    )


def check_stated_basis(reader: CellReader, lines: Sequence[Measured], stated: str) -> None:
    evidence = _from_equal_packages([line for line in lines if line.weight])
    if evidence and evidence.basis != stated:
        column = reader.layout.weight
        reader.diagnostics.doubt(
            phrase(f"meaning.weight.looks_like.{evidence.basis}", column=column, reason=evidence.reason)
        )


def _weight(line: Measured) -> float:
    return float(line.weight.value) if line.weight else 0.0


def _from_other_columns(reader: CellReader, lines: Sequence[Measured]) -> BasisEvidence | None:
    weight = reader.layout.weight
    for column in reader.table.with_role("weight"):
        if weight is None or column is weight or len(column.heading.units | weight.heading.units) > 1:
            continue
        several = [line for line in lines if line.quantity > 1 and reader.sum_of(line.rows, column)]
        most = HEAVIEST_PACKING if is_net(column) else 1 + _ROUNDING
        # This weight is the other column's divided by the quantity, times the quantity, or the same.
        for basis, power in (("piece", -1), ("line", 1), (stated_basis(column), 0)):
            ratios = [_weight(x) / reader.sum_of(x.rows, column) / x.quantity**power for x in several]
            is_per_article = (
                power >= 0 and reader.layout.counting.articles and stated_basis(column) == "piece"
            )
            if (
                basis
                and not is_per_article
                and 2 * sum(1 - _ROUNDING < r < most for r in ratios) > len(ratios)
            ):
                return BasisEvidence(basis, phrase("meaning.because.column", column=column))
    return None


def _from_equal_packages(lines: Sequence[Measured]) -> BasisEvidence | None:
    groups: dict[object, list[Measured]] = defaultdict(list)
    for line in lines:
        groups[tuple(side[:2] for side in line.sides)].append(line)
    votes = set()
    for first, *others in groups.values():
        for other in others:
            if other.quantity == first.quantity or (first.weight and first.weight == other.weight):
                continue
            if _weight(first) == _weight(other):
                votes.add("piece")
            elif isclose(_weight(first) / first.quantity, _weight(other) / other.quantity, rel_tol=0.005):
                votes.add("line")
    reason = phrase("meaning.because.equal_packages")
    return BasisEvidence(votes.pop(), reason) if len(votes) == 1 else None


def _from_densities(lines: Sequence[Measured]) -> BasisEvidence | None:
    """Read rightly, the lines are of much the same density; read wrongly, it goes with their quantities."""
    if len(lines) < _FEWEST_LINES:
        return None
    spreads = {}
    for basis, power in (("piece", 0), ("line", 1)):
        densities = [log(_weight(line) / line.quantity**power / line.cubic_metres("cm")) for line in lines]
        spreads[basis] = pstdev(densities)
    close, wide = sorted(spreads, key=spreads.__getitem__)
    if spreads[wide] < max(_LEAST_SPREAD, _MANY_TIMES * spreads[close]):
        return None
    return BasisEvidence(close, phrase("meaning.because.densities"), is_firm=False)


def _from_totals(lines: Sequence[Measured], totals: Sequence[Total]) -> BasisEvidence | None:
    sums = {
        "piece": sum(_weight(line) * line.quantity for line in lines),
        "line": sum({line.weight.spot: _weight(line) for line in lines if line.weight}.values()),
    }
    for total in reversed(totals):
        fitting = [basis for basis, figure in sums.items() if isclose(figure, total.value, rel_tol=0.005)]
        if total.of == "weight" and len(fitting) == 1:
            reason = phrase("meaning.because.total", row=total.row)
            return BasisEvidence(fitting[0], reason, is_firm=fitting == ["piece"])
    return None
