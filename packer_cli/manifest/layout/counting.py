"""How many packages a row stands for. A packing list counts the articles inside them as well."""

from dataclasses import dataclass
from enum import Enum, auto

from packer_cli.manifest.diagnostics import Diagnostics, listed, quoted
from packer_cli.manifest.layout.columns import is_unknown
from packer_cli.manifest.layout.count_proof import volumes_prove
from packer_cli.manifest.layout.numbering import (
    has_shared_packages,
    last_number_column,
    numbers_overrule,
    numbers_pallets_of_cartons,
)
from packer_cli.manifest.layout.roles import OTHER, UNKNOWN
from packer_cli.manifest.layout.sizing import Sizing
from packer_cli.manifest.layout.table import Column, Table
from packer_cli.manifest.words.headings import PACKAGE_TAGS, SIDES
from packer_cli.manifest.words.numbers import number_in
from packer_cli.manifest.words.units import unit_named
from packer_cli.wording import phrase

_KINDS = ("carton", "pallet", "crate")


class Way(Enum):
    COUNTED = auto()
    DIVIDED = auto()  # the articles, by how many a package holds
    NUMBERED = auto()  # by package numbers, such as 1-20
    ONE_A_ROW = auto()


@dataclass(frozen=True)
class Counting:
    way: Way
    column: Column | None = None
    second: Column | None = None  # how many a package holds, or the last package's number
    articles: Column | None = None

    @property
    def names_packages(self) -> bool:
        return self.way is not Way.COUNTED or (self.column is not None and _rank(self.column) > 1)


def choose_counting(table: Table, sizing: Sizing, diagnostics: Diagnostics) -> Counting:
    counts = table.with_role("count") or _amounts(table)
    counts = [column for column in counts if column.values or column.is_named] or counts
    numbers = sorted(
        table.with_role("package_no"), key=lambda column: (not column.is_named, column.heading.has("pallet"))
    )
    numbers = [column for column in numbers if column.values and _suits(column, sizing)]
    if named := [column for column in counts if column.is_named]:
        return Counting(Way.COUNTED, named[0], articles=_articles(counts, named[0]))
    if numbers and (numbers[0].is_named or not counts):
        return _numbered(numbers, counts[0] if counts else None, diagnostics)
    if not counts:
        return _one_a_row(table, diagnostics)
    if numbers and numbers_pallets_of_cartons(table, sizing, counts, numbers[0], diagnostics):
        return _numbered(numbers, counts[0], diagnostics)
    column = _best_count(table, sizing, counts, diagnostics)
    _require_no_measure(table, column, diagnostics)
    if _counts_packages(column, table, sizing) or volumes_prove(table, sizing, column):
        return _counted(column, counts, sizing, diagnostics)
    return _from_articles(table, sizing, column, numbers, diagnostics) or _counted(
        column, counts, sizing, diagnostics
    )


def _amounts(table: Table) -> list[Column]:
    """`Amount` is the quantity where nothing else is, and nothing is priced."""
    if table.with_role(OTHER, "package_no"):
        return []
    return [
        c
        for c in table.with_role(UNKNOWN)
        if c.heading.tags == {"amount"} and not c.heading.has_unknown_words
    ]


def _rank(column: Column) -> int:
    if column.is_named or (column.heading.has(*_KINDS) and not column.heading.has("inner", "packed")):
        return 3
    return 2 if column.heading.has("package") and not column.heading.has("inner") else 1


def _suits(column: Column, sizing: Sizing) -> bool:
    """Pallets are not what is counted when the size is that of a carton."""
    counted = {kind for kind in _KINDS if column.heading.has(kind)}
    measured = {kind for kind in _KINDS if sizing.has(kind)}
    return column.is_named or ("pallet" in counted) == ("pallet" in measured) or not (counted and measured)


def _require_no_measure(table: Table, count: Column, diagnostics: Diagnostics) -> None:
    """500 under "Quantity", with "kg" in the next column, is not 500 pieces."""
    for column in table.with_role("unit"):
        measures = [value.text for value in column.values if unit_named(value.text)]
        if measures and _rank(count) == 1 and _is_unit_of(table, column, count):
            raise diagnostics.refusal(
                phrase("layout.count.is_measured", count=count, measure=quoted(measures[0]), column=column)
            )


def _is_unit_of(table: Table, unit: Column, count: Column) -> bool:
    measures = {column.index for column in table.with_role("weight", "size", *SIDES)}
    return unit.index == count.index + 1 or (unit.index == count.index - 1 and unit.index - 1 not in measures)


def _best_count(table: Table, sizing: Sizing, counts: list[Column], diagnostics: Diagnostics) -> Column:
    def rank(column: Column) -> tuple[int, ...]:
        heading, proven = column.heading, volumes_prove(table, sizing, column)
        is_plain = (
            not heading.has("packed", "inner", "each", "ordered", "order") and not heading.has_unknown_words
        )
        return proven, _suits(column, sizing), _rank(column), is_plain

    ranks = {column: rank(column) for column in counts}
    chosen, *rivals = [column for column in counts if ranks[column] == max(ranks.values())]
    if not ranks[chosen][0] and not sizing.has(*_KINDS):
        # Fewer "packages" than cartons are pallets or crates, and the size may be theirs.
        rivals += [other for other in counts if _rank(other) == 2 and _sum(other) < _sum(chosen)]
    if rivals := [rival for rival in rivals if not table.agree(rival, chosen)]:
        raise diagnostics.refusal(phrase("layout.count.which", chosen=chosen, rival=rivals[0]))
    if not _suits(chosen, sizing) and not ranks[chosen][0]:
        raise diagnostics.refusal(phrase("layout.count.of_other_package", chosen=chosen, sizing=sizing))
    return chosen


def _counts_packages(column: Column, table: Table, sizing: Sizing) -> bool:
    # Beside 每箱件数 (per carton), 件数 counts articles.
    contents = [other for other in table.with_role("contents") if other.heading.has("carton")]
    return _rank(column) == 3 or (_rank(column) == 2 and not any(c.heading.has("package") for c in contents))


def _counted(column: Column, counts: list[Column], sizing: Sizing, diagnostics: Diagnostics) -> Counting:
    others = [other for other in counts if other.numbers != column.numbers]
    if others and sizing.is_of_articles and _rank(column) > 1 and not sizing.columns[0].is_named:
        raise diagnostics.refusal(phrase("layout.count.size_of_articles", column=column, sizing=sizing))
    if others:
        diagnostics.note(phrase("layout.count.taken_from", column=column, others=listed(others)))
    elif _rank(column) == 1 and sizing.has("outer", *PACKAGE_TAGS):
        diagnostics.note(phrase("layout.count.as_packages", column=column))
    return Counting(Way.COUNTED, column, articles=_articles(counts, column))


def _from_articles(
    table: Table, sizing: Sizing, column: Column, numbers: list[Column], diagnostics: Diagnostics
) -> Counting | None:
    """Other evidence of the packages, where the only count may be that of articles."""
    contents = [
        other
        for other in table.with_role("contents")
        if other.values and other.heading.has("pallet") == sizing.has("pallet")
    ]
    if numbers and numbers_overrule(table, sizing, column, numbers, bool(contents), diagnostics):
        return _numbered(numbers, column, diagnostics)
    if contents and not sizing.is_of_articles:
        return _divided(table, column, contents, diagnostics)
    if has_shared_packages(table, sizing, column):
        diagnostics.note(phrase("layout.count.shared_sizes", column=column))
        return Counting(Way.ONE_A_ROW, articles=column)
    return None


def _divided(table: Table, articles: Column, contents: list[Column], diagnostics: Diagnostics) -> Counting:
    each, *others = [column for column in contents if not column.heading.has("inner")] or contents
    if not all(table.agree(each, other) for other in others):
        raise diagnostics.refusal(
            phrase("layout.count.two_contents", articles=articles, each=each, other=others[0])
        )
    pairs = [(number_in(table.own(row, articles)), number_in(table.own(row, each))) for row in table.body]
    whole = [
        (float(count) / float(held)).is_integer() for count, held in pairs if count and held and float(held)
    ]
    if 2 * sum(whole) < len(whole):
        raise diagnostics.refusal(phrase("layout.count.does_not_divide", articles=articles, each=each))
    diagnostics.note(phrase("layout.count.divided", articles=articles, each=each))
    return Counting(Way.DIVIDED, articles, each, articles)


def _numbered(numbers: list[Column], articles: Column | None, diagnostics: Diagnostics) -> Counting:
    first, last = numbers[0], last_number_column(numbers)
    inside = phrase("layout.count.articles_inside", articles=articles) if articles else ""
    diagnostics.note(phrase("layout.count.numbered", numbers=first, inside=inside))
    return Counting(Way.NUMBERED, first, last, articles)


def _one_a_row(table: Table, diagnostics: Diagnostics) -> Counting:
    hidden = [column for column in table.hidden if column.role == "count"]
    unknown = [column for column in table.columns if is_unknown(column) and _could_be_counts(column)]
    if suspects := [*hidden, *table.with_role("contents"), *unknown]:
        raise diagnostics.refusal(phrase("layout.count.unknown", suspects=listed(suspects)))
    diagnostics.note(phrase("layout.count.one_a_row"))
    return Counting(Way.ONE_A_ROW)


def _could_be_counts(column: Column) -> bool:
    numbers = [number for number in column.numbers if number is not None and number % 1 == 0]
    is_numbering = len(numbers) > 2 and numbers == list(range(1, len(numbers) + 1))
    return 2 * len(numbers) > len(column.values) and not is_numbering and set(numbers) != {1}


def _articles(counts: list[Column], chosen: Column) -> Column | None:
    others = [column for column in counts if column is not chosen and _rank(column) < 3]
    # "Qty ordered" beside "Qty shipped" counts the same things.
    return next(
        (column for column in others if _rank(chosen) > 1 or not column.heading.has("ordered", "order")), None
    )


def _sum(column: Column) -> float:
    return sum(filter(None, column.numbers))
