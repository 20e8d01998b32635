"""How many packages a row stands for. A packing list counts the articles inside them as well."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from itertools import pairwise
from math import isclose, prod

from packer_cli.manifest.findings import Findings, listed, quoted
from packer_cli.manifest.layout.columns import is_unknown
from packer_cli.manifest.layout.roles import OTHER, UNKNOWN
from packer_cli.manifest.layout.sizing import Sizing
from packer_cli.manifest.layout.table import Column, Table
from packer_cli.manifest.words.headings import PACKAGE_TAGS, SIDES
from packer_cli.manifest.words.numbers import BadValueError, number_in
from packer_cli.manifest.words.package_numbers import package_range
from packer_cli.manifest.words.sizes import sides_in
from packer_cli.manifest.words.units import CUBIC_METRES_IN, MICRONS_IN, unit_named
from packer_cli.model.text import Text

_KINDS = ("carton", "pallet", "crate")
_SAMPLE_ROWS = 200
_VOLUME_TOLERANCE = 0.05
# The volume in cubic metres, or cubic feet, of a cube whose side is one unit.
_UNIT_CUBES = (
    *((MICRONS_IN[unit] / 1e6) ** 3 for unit in ("mm", "cm", "m", "in")),
    CUBIC_METRES_IN["in3"] / CUBIC_METRES_IN["ft3"],
)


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
    numbers = sorted(table.with_role("package_no"), key=lambda column: not column.is_named)
    numbers = [column for column in numbers if column.values and _suits(column, sizing)]
    if named := [column for column in counts if column.is_named]:
        return Counting(Way.COUNTED, named[0], articles=_articles(counts, named[0]))
    if numbers and (numbers[0].is_named or not counts):
        return _numbered(numbers, counts[0] if counts else None, findings)
    if not counts:
        return _one_a_row(table, findings)
    if numbers and _numbers_pallets_of_cartons(table, sizing, counts, numbers[0], findings):
        return _numbered(numbers, counts[0], findings)
    column = _best_count(table, sizing, counts, findings)
    _require_no_measure(table, column, findings)
    if _counts_packages(column, table, sizing) or _support(table, sizing, _reader(table, column)) > 0.5:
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


def _numbers_pallets_of_cartons(
    table: Table, sizing: Sizing, counts: list[Column], numbers: Column, findings: Findings
) -> bool:
    """Whether a row is a numbered pallet or crate with cartons in it, and the size is not theirs."""
    kinds = [kind for kind in ("pallet", "crate") if numbers.heading.has(kind)]
    cartons = [column for column in counts if column.heading.has("carton")]
    if not kinds or not cartons or sizing.has("carton") or any(c.heading.has(*kinds) for c in counts):
        return False
    if sizing.has(*kinds) or _shares_packages(table, sizing, cartons[0]):
        return True
    if _support(table, sizing, _reader(table, cartons[0])) > 0.5:
        return False
    raise findings.refusal(
        f"{sizing} could be the size of the cartons in {cartons[0]} or of the {kinds[0]}s in {numbers}. "
        f"For cartons use --column quantity=HEADER, for {kinds[0]}s --column package_no=HEADER"
    )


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
        heading, proven = column.heading, _support(table, sizing, _reader(table, column)) > 0.5
        is_plain = not heading.has("packed", "inner", "each") and not heading.has_unknown_words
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
    others = [other for other in counts if _numbers(other) != _numbers(column)]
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
    contents = [other for other in table.with_role("contents") if other.values and _suits(other, sizing)]
    if numbers and _numbers_overrule(table, sizing, column, numbers, bool(contents), findings):
        return _numbered(numbers, column, findings)
    if contents and not sizing.is_of_articles:
        if len(contents) > 1 and _numbers(contents[0]) != _numbers(contents[1]):
            contents = [
                c for c in contents if c.heading.has("carton") and not c.heading.has("inner", "pallet")
            ]
        if not contents or (len(contents) > 1 and _numbers(contents[0]) != _numbers(contents[1])):
            raise findings.refusal(
                f"{column} counts articles, and several columns say how many a package holds. "
                "Add a column with the number of packages, or leave some out with --column ignore=HEADER"
            )
        findings.note(
            f"Packages were counted as {column} divided by {contents[0]}, rounded up.",
            f"件数按 {column} 除以 {contents[0]} 计算，不足一件按一件计。",
        )
        return Counting(Way.DIVIDED, column, contents[0], column)
    if _shares_packages(table, sizing, column):
        findings.note(
            f"Rows with their own {column} share one size and weight, so that column counts articles. "
            "Each size was counted as one package.",
            f"多行各有 {column}，却共用一个尺寸和重量，故该列是产品数量；每个尺寸按一件计。",
        )
        return Counting(Way.ONE_A_ROW, articles=column)
    return None


def _numbers_overrule(
    table: Table, sizing: Sizing, count: Column, numbers: list[Column], has_contents: bool, findings: Findings
) -> bool:
    ranges = [package_range(value.text) for value in numbers[0].values]
    lengths = [len(numbered or ()) for numbered in ranges]
    if len(numbers) > 1 and numbers[1].index == numbers[0].index + 1:
        return True
    if lengths == _numbers(count) or (set(_numbers(count)) == {1} and len(ranges) == len(count.values)):
        return False
    if max(lengths) > 1 or (not has_contents and _shares_packages(table, sizing, count)):
        return True
    if has_contents:
        return False
    repeats = any(before == after for before, after in pairwise(numbers[0].values))
    if repeats or len(ranges) < len(count.values) or count.heading.has("articles", "packed"):
        return True
    is_of_total = all("/" in value.text or " of " in value.text for value in numbers[0].values)  # 2/3
    if is_of_total:
        return True
    raise findings.refusal(
        f"{numbers[0]} numbers one package a row, but {count} says more. If that counts the articles "
        "inside, use --column package_no=HEADER; if it counts packages, --column quantity=HEADER"
    )


def _shares_packages(table: Table, sizing: Sizing, count: Column) -> bool:
    shared = table.with_role("weight", "package_no")
    return any(
        table.is_merged_up(row, sizing.columns[0])
        and table.own(row, count)
        and any(table.is_merged_up(row, c) and not c.heading.has("each", "unit", "per") for c in shared)
        for row in table.body
    )


def _numbered(numbers: list[Column], articles: Column | None, findings: Findings) -> Counting:
    first, *others = numbers
    last = next((other for other in others if other.index == first.index + 1), None)
    if last and not (last.heading.has("last") or last.texts == first.texts):
        last = None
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
    numbers = [number for number in _numbers(column) if number is not None and number % 1 == 0]
    is_numbering = len(numbers) > 2 and numbers == list(range(1, len(numbers) + 1))
    return 2 * len(numbers) > len(column.values) and not is_numbering and set(numbers) != {1}


def _articles(counts: list[Column], chosen: Column) -> Column | None:
    return next((column for column in counts if column is not chosen and _rank(column) < 3), None)


def _numbers(column: Column) -> list[float | None]:
    return [None if (number := number_in(value)) is None else float(number) for value in column.values]


def _sum(column: Column) -> float:
    return sum(filter(None, _numbers(column)))


def _reader(table: Table, column: Column) -> Callable[[int], float]:
    return lambda row: float(number_in(table.own(row, column)) or 0)


def _support(table: Table, sizing: Sizing, count: Callable[[int], float]) -> float:
    """The share of rows of several pieces whose volume is that of so many, in some unit."""
    rows = [row for row in table.body[:_SAMPLE_ROWS] if count(row) > 1 and _product(table, sizing, row)]
    shares = [
        sum(
            isclose(_product(table, sizing, row) * count(row) * cube, volume(row), rel_tol=_VOLUME_TOLERANCE)
            for row in rows
        )
        / len(rows)
        for volume in (_reader(table, column) for column in table.with_role("volume") if rows)
        for cube in _UNIT_CUBES
    ]
    return max(shares, default=0.0)


def _product(table: Table, sizing: Sizing, row: int) -> float:
    try:
        cells = [table.own(row, column) for column in sizing.columns]
        sides = [float(side.amount.value) for cell in cells if cell for side in sides_in(cell)]
    except BadValueError:
        return 0.0
    return prod(sides) if len(sides) == 3 else 0.0
