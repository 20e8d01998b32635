"""How many packages a row stands for. A packing list counts the articles inside them as well."""

from dataclasses import dataclass
from enum import Enum, auto

from packer_cli.manifest.findings import Findings, listed, quoted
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
from packer_cli.model.text import Text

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


def choose_counting(table: Table, sizing: Sizing, findings: Findings) -> Counting:
    counts = table.with_role("count") or _amounts(table)
    counts = [column for column in counts if column.values or column.is_named] or counts
    numbers = sorted(
        table.with_role("package_no"), key=lambda column: (not column.is_named, column.heading.has("pallet"))
    )
    numbers = [column for column in numbers if column.values and _suits(column, sizing)]
    if named := [column for column in counts if column.is_named]:
        return Counting(Way.COUNTED, named[0], articles=_articles(counts, named[0]))
    if numbers and (numbers[0].is_named or not counts):
        return _numbered(numbers, counts[0] if counts else None, findings)
    if not counts:
        return _one_a_row(table, findings)
    if numbers and numbers_pallets_of_cartons(table, sizing, counts, numbers[0], findings):
        return _numbered(numbers, counts[0], findings)
    column = _best_count(table, sizing, counts, findings)
    _require_no_measure(table, column, findings)
    if _counts_packages(column, table, sizing) or volumes_prove(table, sizing, column):
        return _counted(column, counts, sizing, findings)
    return _from_articles(table, sizing, column, numbers, findings) or _counted(
        column, counts, sizing, findings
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


def _require_no_measure(table: Table, count: Column, findings: Findings) -> None:
    """500 under "Quantity", with "kg" in the next column, is not 500 pieces."""
    for column in table.with_role("unit"):
        measures = [value.text for value in column.values if unit_named(value.text)]
        if measures and _rank(count) == 1 and _is_unit_of(table, column, count):
            raise findings.refusal(
                f"{count} is measured in {quoted(measures[0])}, as {column} says, so it does not count "
                "packages. Add a column that does, or confirm this one with --column quantity=HEADER"
            )


def _is_unit_of(table: Table, unit: Column, count: Column) -> bool:
    measures = {column.index for column in table.with_role("weight", "size", *SIDES)}
    return unit.index == count.index + 1 or (unit.index == count.index - 1 and unit.index - 1 not in measures)


def _best_count(table: Table, sizing: Sizing, counts: list[Column], findings: Findings) -> Column:
    def rank(column: Column) -> tuple[int, ...]:
        heading, proven = column.heading, volumes_prove(table, sizing, column)
        is_plain = not heading.has("packed", "inner", "each", "ordered") and not heading.has_unknown_words
        return proven, _suits(column, sizing), _rank(column), is_plain

    ranks = {column: rank(column) for column in counts}
    chosen, *rivals = [column for column in counts if ranks[column] == max(ranks.values())]
    if not ranks[chosen][0] and not sizing.has(*_KINDS):
        # Fewer "packages" than cartons are pallets or crates, and the size may be theirs.
        rivals += [other for other in counts if _rank(other) == 2 and _sum(other) < _sum(chosen)]
    if rivals := [rival for rival in rivals if not table.agree(rival, chosen)]:
        raise findings.refusal(
            f"both {chosen} and {rivals[0]} could be the number of pieces to load. "
            "Say which with --column quantity=HEADER"
        )
    if not _suits(chosen, sizing) and not ranks[chosen][0]:
        raise findings.refusal(
            f"{chosen} counts one kind of package, but {sizing} measures another. Name the right columns "
            "with --column quantity=HEADER or --column size=HEADER"
        )
    return chosen


def _counts_packages(column: Column, table: Table, sizing: Sizing) -> bool:
    # Beside 每箱件数 (per carton), 件数 counts articles.
    contents = [other for other in table.with_role("contents") if other.heading.has("carton")]
    return _rank(column) == 3 or (_rank(column) == 2 and not any(c.heading.has("package") for c in contents))


def _counted(column: Column, counts: list[Column], sizing: Sizing, findings: Findings) -> Counting:
    others = [other for other in counts if other.numbers != column.numbers]
    if others and sizing.is_of_articles and _rank(column) > 1 and not sizing.columns[0].is_named:
        raise findings.refusal(
            f"{column} counts packages, but {sizing} measures the articles in them. Add the size of the "
            "packages, or confirm the columns with --column quantity=HEADER"
        )
    if others:
        findings.note(
            f"The pieces to load were counted from {column}, not from {listed(map(str, others))}.",
            f"装载件数取自 {column}，未使用 {listed(map(str, others))}。",
        )
    elif _rank(column) == 1 and sizing.has("outer", *PACKAGE_TAGS):
        findings.note(
            f"{column} was taken to count packages of the size given, not the articles in them.",
            f"{column} 按包装件数读取，而非包装内的产品数量。",
        )
    return Counting(Way.COUNTED, column, articles=_articles(counts, column))


def _from_articles(
    table: Table, sizing: Sizing, column: Column, numbers: list[Column], findings: Findings
) -> Counting | None:
    """Other evidence of the packages, where the only count may be that of articles."""
    contents = [
        other
        for other in table.with_role("contents")
        if other.values and other.heading.has("pallet") == sizing.has("pallet")
    ]
    if numbers and numbers_overrule(table, sizing, column, numbers, bool(contents), findings):
        return _numbered(numbers, column, findings)
    if contents and not sizing.is_of_articles:
        return _divided(table, column, contents, findings)
    if has_shared_packages(table, sizing, column):
        findings.note(
            f"Rows with their own {column} share one size and weight, so that column counts articles. "
            "Each size was counted as one package.",
            f"多行各有 {column}，却共用一个尺寸和重量，故该列是产品数量；每个尺寸按一件计。",
        )
        return Counting(Way.ONE_A_ROW, articles=column)
    return None


def _divided(table: Table, articles: Column, contents: list[Column], findings: Findings) -> Counting:
    each, *others = [column for column in contents if not column.heading.has("inner")] or contents
    if not all(table.agree(each, other) for other in others):
        raise findings.refusal(
            f"{articles} counts articles, and both {each} and {others[0]} say how many a package holds. "
            "Add a column with the number of packages, or leave one out with --column ignore=HEADER"
        )
    pairs = [(number_in(table.own(row, articles)), number_in(table.own(row, each))) for row in table.body]
    whole = [
        (float(count) / float(held)).is_integer() for count, held in pairs if count and held and float(held)
    ]
    if 2 * sum(whole) < len(whole):
        raise findings.refusal(
            f"{articles} does not divide into packages of {each}, so it may count the packages themselves. "
            "If so, say --column quantity=HEADER; otherwise add a column with the number of packages"
        )
    findings.note(
        f"Packages were counted as {articles} divided by {each}, rounded up.",
        f"件数按 {articles} 除以 {each} 计算，不足一件按一件计。",
    )
    return Counting(Way.DIVIDED, articles, each, articles)


def _numbered(numbers: list[Column], articles: Column | None, findings: Findings) -> Counting:
    first, last = numbers[0], last_number_column(numbers)
    inside = Text(f"; {articles} counts the articles inside", f"；{articles} 为包装内的产品数量")
    findings.note(
        f"Packages were counted from their numbers in {first}{inside.en if articles else ''}.",
        f"件数按 {first} 的编号计算{inside.zh if articles else ''}。",
    )
    return Counting(Way.NUMBERED, first, last, articles)


def _one_a_row(table: Table, findings: Findings) -> Counting:
    hidden = [column for column in table.hidden if column.role == "count"]
    unknown = [column for column in table.columns if is_unknown(column) and _could_be_counts(column)]
    if suspects := [*hidden, *table.with_role("contents"), *unknown]:
        raise findings.refusal(
            f"no visible column is known as the number of packages, but {listed(map(str, suspects))} could "
            "be. Name it with --column quantity=HEADER, or use --column ignore=HEADER if a row is one piece"
        )
    findings.note(
        "There is no quantity column, so each row was counted as one piece.", "没有件数列，每行按一件计。"
    )
    return Counting(Way.ONE_A_ROW)


def _could_be_counts(column: Column) -> bool:
    numbers = [number for number in column.numbers if number is not None and number % 1 == 0]
    is_numbering = len(numbers) > 2 and numbers == list(range(1, len(numbers) + 1))
    return 2 * len(numbers) > len(column.values) and not is_numbering and set(numbers) != {1}


def _articles(counts: list[Column], chosen: Column) -> Column | None:
    others = [column for column in counts if column is not chosen and _rank(column) < 3]
    # "Qty ordered" beside "Qty shipped" counts the same things.
    return next((column for column in others if _rank(chosen) > 1 or not column.heading.has("ordered")), None)


def _sum(column: Column) -> float:
    return sum(filter(None, column.numbers))
