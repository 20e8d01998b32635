"""The ways in which a row could say how many packages it stands for, each with the points of its headers.

A packing list counts the articles inside the packages as well, and numbers the packages too.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from math import isclose, prod

from packer_cli.manifest.diagnostics import listed
from packer_cli.manifest.layout.count_objections import against_counting, against_dividing, against_one_a_row
from packer_cli.manifest.layout.counting import KINDS, Counting, Way, counts_packages, suspects, units_of
from packer_cli.manifest.layout.roles import (
    OTHER,
    UNKNOWN,
    is_numbering,
    runs_on,
    says_contents,
    says_packages,
)
from packer_cli.manifest.layout.sizing import Sizing
from packer_cli.manifest.layout.table import Column, Table
from packer_cli.manifest.words.lexicon import value_words
from packer_cli.manifest.words.numbers import package_ranges
from packer_cli.manifest.words.sizes import counted_size
from packer_cli.wording import phrase

_MOST_OF_A_KIND = 6
_ODDS_AGAINST_CHANCE = 100

# Ways that are less than a point apart are equally likely, and the first is only offered first.
_KIND_COUNTED = 8  # Cartons, 箱数
_PACKAGES_COUNTED = 6  # Packages, 件数
_NUMBERED = 4.75  # 1-20
_DIVIDED = 3.5  # 240 articles at 24 a carton
_ANYTHING_COUNTED = 2  # Qty
_SLIGHTLY = 0.25
_LAST_RESORT = -1.25  # comes level with "Qty" if that gives absurd cargo
_UNLIKELY = -2  # wins only if the sheet's volumes or weights prove it
_IS_PRODUCT = 3  # this count times the contents is another count
_OF_THE_REST = -2.5  # Spare cartons, 尾箱数
_OF_OTHER_PACKAGE = -7


def countings(table: Table, sizing: Sizing) -> list[Counting]:
    ways = _Ways(table, sizing)
    named = {column.role: column for column in table.columns if column.is_named}
    if "contents" in named and ways.counts:
        return [
            replace(ways.divided(count, named["contents"]), objection=None)
            for count in ([named["count"]] if "count" in named else ways.counts)
        ]
    if "count" in named:
        return [Counting(Way.COUNTED, named["count"], articles=ways.articles_beside(named["count"]))]
    if "package_no" in named and ways.numbers:
        return [ways.numbered()]
    return list(ways.every())


class _Ways:
    def __init__(self, table: Table, sizing: Sizing) -> None:
        self._table, self._sizing = table, sizing
        counts = table.with_role("count") or _amounts(table)
        filled = [column for column in counts if column.values or column.is_named]
        self.counts = (filled or counts)[:_MOST_OF_A_KIND]
        numbers = [
            column for column in table.with_role("package_no") if column.values and self._suits(column)
        ]
        self.numbers = sorted(
            numbers, key=lambda c: (not c.is_named, c.heading.has("pallet") != sizing.has("pallet"))
        )
        self._contents = [
            column
            for column in table.with_role("contents")
            if column.values and column.heading.has("pallet") == sizing.has("pallet")
        ][:_MOST_OF_A_KIND]

    def every(self) -> Iterator[Counting]:
        yield from map(self._counted, self.counts)
        of_articles = [count for count in self.counts if self._standing(count) == _ANYTHING_COUNTED]
        if not self._sizing.is_of_articles:
            divisible = [count for count in of_articles if not _is_in_cartons(self._table, count)]
            yield from (self.divided(count, each) for count in divisible[:2] for each in self._contents)
        if self.numbers:
            yield self.numbered()
        yield from self._despite_headers(of_articles)
        if not self.counts and not self.numbers:
            sizes = self._sizing.columns[0]
            is_counted = any((counted := counted_size(cell)) and counted.is_plain for cell in sizes.values)
            note = phrase("layout.count.in_sizes" if is_counted else "layout.count.one_a_row", column=sizes)
            objection = None if is_counted else against_one_a_row(self._table)
            yield Counting(Way.ONE_A_ROW, points=_ANYTHING_COUNTED, note=note, objection=objection)
        elif of_articles and not self._contents and self._shares_packages(of_articles[0]):
            note = phrase("layout.count.shared_sizes", column=of_articles[0])
            yield Counting(Way.ONE_A_ROW, articles=of_articles[0], points=_DIVIDED, note=note)
        yield from self._unheaded()
        if (
            of_articles == self.counts
            and self._sizing.is_of_packages
            and not (self._contents or self.numbers)
        ):
            yield from self._by_unknown_contents()

    def _by_unknown_contents(self) -> Iterator[Counting]:
        """An unknown column that divides the quantity on every row may be what a carton holds."""
        unknown = [c for c in suspects(self._table, self._sizing) if c not in self._table.hidden]
        for count in (count for count in self.counts if not count.is_vouched_for):
            for each in sorted(unknown, key=_sum, reverse=True)[:_MOST_OF_A_KIND]:
                pairs = self._table.figures(count, each)
                is_no_chance = len(pairs) > 1 and prod(held for _, held in pairs) >= _ODDS_AGAINST_CHANCE
                divides = all(whole % held == 0 for whole, held in pairs) and _sum(count) > _sum(each)
                if is_no_chance and divides:
                    points = _ANYTHING_COUNTED - _is_qualified(count) + _SLIGHTLY
                    yield replace(self.divided(count, each), points=points)

    def _unheaded(self) -> Iterator[Counting]:
        """Other columns of whole numbers: a question if nothing else counts, and else only if proven."""
        is_needed = not self.counts and not self.numbers
        if not is_needed and not self._table.with_role("volume"):
            return
        articles, objection = next(iter(self.counts), None), phrase("layout.count.unknown")
        for column in suspects(self._table, self._sizing)[:_MOST_OF_A_KIND]:
            is_ratio = column.heading.has("per", "rate", "allowance")
            points = _ANYTHING_COUNTED + (-_SLIGHTLY if is_ratio else _SLIGHTLY) if is_needed else _UNLIKELY
            if is_needed or column not in self._table.hidden:
                note = phrase("layout.count.by_volume", column=column)
                yield Counting(Way.COUNTED, column, None, articles, points, note, objection)

    def _despite_headers(self, of_articles: list[Column]) -> Iterator[Counting]:
        """Readings for a header that misleads. Only the cells can make one of them win."""
        for count in self.counts:
            if count in of_articles or count.is_vouched_for:
                continue
            is_singular = count.title.isascii() and not count.heading.has("plural", "total")
            is_from_one = len(count.values) > (2 if is_singular else 3) and is_numbering(count.values, step=1)
            may_be_numbers = is_singular and (len(count.values) > 4 or not count.heading.has("count"))
            if is_from_one or (may_be_numbers and runs_on(count.values)):
                yield Counting(Way.NUMBERED, count, points=self._standing(count) + _SLIGHTLY)  # 1, 2, 3, 4
            if of_articles and self._may_be_contents(count, of_articles[0]):
                yield replace(self.divided(of_articles[0], count), points=self._standing(count) + _SLIGHTLY)
            elif is_singular and of_articles:  # "Carton qty" may be what a carton holds
                yield replace(self.divided(of_articles[0], count), points=_UNLIKELY)
        measures = self._table.with_role("weight", "volume")
        is_packing_list = any(c.role == "volume" or c.heading.has("net") for c in measures)
        is_of_pieces = any(c.heading.has("each", "per", "unit") for c in measures)
        is_alone = bool(of_articles) and of_articles == self.counts and not (self.numbers or self._contents)
        if is_alone and is_packing_list and not is_of_pieces:  # a row may be one case, with "Qty" inside
            note = phrase("layout.count.one_by_volume", column=of_articles[0])
            objection = phrase("layout.count.which")
            yield Counting(Way.ONE_A_ROW, None, None, of_articles[0], _LAST_RESORT, note, objection)

    def _may_be_contents(self, count: Column, articles: Column) -> bool:
        """`Pack` and `Case qty` are as often what a package holds as how many there are."""
        if (
            self._contents
            or count.heading.has("plural")
            or _may_describe_packing(count)
            or value_words("header").only(count.title) != "contents"
        ):
            return False
        return all((whole / held).is_integer() for whole, held in self._table.figures(articles, count))

    def _counted(self, column: Column) -> Counting:
        table, sizing = self._table, self._sizing
        others = [other for other in self.counts if other.numbers != column.numbers]
        points, note = self._standing(column) - _is_qualified(column), None
        objection = against_counting(table, column, others)
        if _may_describe_packing(column) and any(not other.heading.has("articles") for other in others):
            points = _ANYTHING_COUNTED + _SLIGHTLY
        points += _OF_THE_REST * column.heading.has("rest")
        points += any(column.heading.has(kind) and sizing.has(kind) for kind in KINDS)
        points += _SLIGHTLY * (column.heading.has("plural") and any(map(_is_singular_count, others)))
        points += _IS_PRODUCT * any(
            _is_product(table, column, each, articles)
            for each in table.with_role("contents")
            if each.heading.has("pallet") == column.heading.has("pallet")
            for articles in others
        )
        if others:
            note = phrase("layout.count.taken_from", column=column, others=listed(others))
        elif not counts_packages(column) and sizing.is_of_packages:
            note = phrase("layout.count.as_packages", column=column)
        if not self._suits(column):
            points += _OF_OTHER_PACKAGE
            objection = phrase("layout.count.of_other_package", column=column, sizing=sizing)
        elif others and sizing.is_of_articles and counts_packages(column) and not sizing.columns[0].is_named:
            objection = phrase("layout.count.size_of_articles", column=column, sizing=sizing)
        return Counting(Way.COUNTED, column, None, self.articles_beside(column), points, note, objection)

    def divided(self, articles: Column, each: Column) -> Counting:
        points = (
            self._standing_of_quotient(articles, each) - _is_qualified(articles) - each.heading.has("inner")
        )
        note = phrase("layout.count.divided", articles=articles, each=each)
        objection = against_dividing(self._table, articles, each, self._contents)
        return Counting(Way.DIVIDED, articles, each, articles, points, note, objection)

    def numbered(self) -> Counting:
        first, *others = self.numbers
        last = next((other for other in others if 0 < other.index - first.index <= 2), None)
        last = last if last and (last.heading.has("last") or last.texts == first.texts) else None
        articles = max(self.counts, key=self._standing, default=None)
        inside = phrase("layout.count.articles_inside", articles=articles) if articles else ""
        note = phrase("layout.count.numbered", numbers=first, inside=inside)
        points = (
            self._standing_of_numbers(first, articles, has_last=last is not None) if articles else _NUMBERED
        )
        return Counting(Way.NUMBERED, first, last, articles, points, note)

    def articles_beside(self, chosen: Column) -> Column | None:
        others = [
            column
            for column in self.counts
            if column is not chosen and self._standing(column) < _KIND_COUNTED
        ]
        # "Qty ordered" beside "Qty shipped" counts the same things.
        is_of_packages = chosen.is_named or counts_packages(chosen)
        return next((c for c in others if is_of_packages or not c.heading.has("ordered", "order")), None)

    def _standing(self, count: Column) -> float:
        heading = count.heading
        if heading.has(*KINDS) and not heading.has("inner", "packed"):
            return _KIND_COUNTED
        # Beside 每箱件数 (per carton), 件数 counts articles.
        is_inside = any(
            c.heading.has("carton") and c.heading.has("package") for c in self._table.with_role("contents")
        )
        if not counts_packages(count) or is_inside:
            return _ANYTHING_COUNTED
        # Fewer "packages" than cartons are pallets or crates, and the size may be theirs.
        holds_cartons = any(c.heading.has("carton") and _sum(c) > _sum(count) for c in self.counts)
        return (
            _KIND_COUNTED - _SLIGHTLY if holds_cartons and not self._sizing.has(*KINDS) else _PACKAGES_COUNTED
        )

    def _standing_of_quotient(self, articles: Column, each: Column) -> float:
        """To divide a quantity that already counts cartons would lose cargo, so it takes a reason."""
        pairs, units = self._table.figures(articles, each), units_of(self._table, articles)
        exact = [held for count, held in pairs if count % held == 0]
        is_remark = any(map(says_contents, each.values))  # "24 pcs/ctn"
        if 2 * len(exact) < len(pairs):
            return (
                _UNLIKELY
                if is_remark and not articles.heading.has("articles")
                else _ANYTHING_COUNTED - _SLIGHTLY
            )
        if any(value_words("package").find(unit) - {None} for unit in units):
            return _ANYTHING_COUNTED
        if units or articles.heading.has("articles"):
            return _DIVIDED
        if is_remark and not each.heading.has("per_package"):
            return _ANYTHING_COUNTED
        # "Qty" and "Qty/Ctn" count the same thing. Under other headers, round figures divide by chance.
        is_sure = each.heading.has("count") or prod(exact) >= _ODDS_AGAINST_CHANCE
        return _DIVIDED if is_sure else _ANYTHING_COUNTED + _SLIGHTLY

    def _standing_of_numbers(self, numbers: Column, count: Column, has_last: bool) -> float:
        """Whether the package numbers give the count, and the quantity is that of what is inside."""
        sizing, is_shared = self._sizing, self._shares_packages(count)
        kinds = [kind for kind in ("pallet", "crate") if numbers.heading.has(kind)]
        is_counted = any(other.heading.has(*kinds) for other in self.counts)
        may_be_on_pallet = "pallet" in kinds and counts_packages(count) and not sizing.has("package")
        is_load = count.heading.has("carton") or may_be_on_pallet
        if kinds and is_load and not sizing.has("carton") and not is_counted:
            return max(self._standing(count), _PACKAGES_COUNTED) + (
                1 if sizing.has(*kinds) or is_shared else _SLIGHTLY
            )
        lengths = [sum(map(len, package_ranges(value.text))) for value in numbers.values]
        is_one_each = set(count.numbers) == {1} and len(lengths) == len(count.values)
        if not has_last and (lengths == count.numbers or is_one_each or self._numbers_mixed_sizes(numbers)):
            return _UNLIKELY
        if has_last or max(lengths) > 1:
            return _NUMBERED
        if self._contents:
            return _UNLIKELY
        cells = [cell for row in self._table.body if (cell := self._table.own(row, numbers))]
        repeats = len(lengths) < len(count.values) or any(a == b for a, b in pairwise(cells))
        # 2/3 is one of the shipment's three packages, unless each article has a total of its own.
        totals = {value.text.replace(" of ", "/").partition("/")[2] for value in numbers.values}
        is_of_total = len(totals) == 1 and "" not in totals
        is_plain = is_shared or repeats or is_of_total or count.heading.has("articles", "packed")
        # Lists with net weights, or with a unit for the quantity, are of what is in each package.
        has_net = any(column.heading.has("net") for column in self._table.with_role("weight"))
        has_unit = any(c.values and c.index == count.index + 1 for c in self._table.with_role("unit"))
        if is_plain or has_net or has_unit:
            return _NUMBERED
        may_name_kinds = "id" in numbers.title.lower()  # as box_id does in many programs' lists
        return _ANYTHING_COUNTED + (-_SLIGHTLY if may_name_kinds else _SLIGHTLY)

    def _suits(self, column: Column) -> bool:
        """Pallets are not what is counted when the size is that of a carton."""
        is_stated = column.heading.has(*KINDS) and self._sizing.has(*KINDS)
        return column.is_named or not is_stated or column.heading.has("pallet") == self._sizing.has("pallet")

    def _shares_packages(self, count: Column) -> bool:
        table = self._table
        shared = [
            c for c in table.with_role("weight", "package_no") if not c.heading.has("each", "unit", "per")
        ]
        return any(
            table.is_merged_up(row, self._sizing.columns[0])
            and table.own(row, count)
            and any(table.is_merged_up(row, column) for column in shared)
            for row in table.body
        )

    def _numbers_mixed_sizes(self, numbers: Column) -> bool:
        """Several sizes under one number are not the size of what is numbered."""
        table = self._table
        rows = [
            (table.spot(row, numbers).cell, [table.spot(row, column).cell for column in self._sizing.columns])
            for row in table.body
        ]
        sized = [(number, size) for number, size in rows if all(size)]
        return any(
            above[0] and below[0] in (above[0], None) and above[1] != below[1]
            for above, below in pairwise(sized)
        )


def _is_qualified(count: Column) -> bool:
    return count.heading.has("packed", "inner", "each", "ordered", "order") or count.heading.has_unknown_words


def _may_describe_packing(count: Column) -> bool:
    """Under `Packing`, `12 boxes` may be how many there are or what a carton holds."""
    return not count.heading.has("count", "plural", "total") and any(map(says_packages, count.values))


def _is_singular_count(count: Column) -> bool:
    """Beside `Boxes`, `Box qty` is more likely what a box holds."""
    return counts_packages(count) and count.heading.has("count") and not count.heading.has("plural")


def _is_product(table: Table, count: Column, each: Column, articles: Column) -> bool:
    rows = [row for row in table.figures(count, each, articles) if row[1] > 1]
    return 2 * sum(isclose(packages * held, inside) for packages, held, inside in rows) > len(rows)


def _amounts(table: Table) -> list[Column]:
    """`Amount` is the quantity where nothing else is, and nothing is priced."""
    if table.with_role(OTHER, "package_no"):
        return []
    return [
        c
        for c in table.with_role(UNKNOWN)
        if c.heading.tags == {"amount"} and not c.heading.has_unknown_words
    ]


def _is_in_cartons(table: Table, count: Column) -> bool:
    """Boxes, bags and rolls are packed in cartons themselves, so those units settle nothing."""
    units = units_of(table, count)
    return bool(units) and all(
        unit == "箱" or value_words("package").only(unit) in ("carton", "case") for unit in units
    )


def _sum(column: Column) -> float:
    return sum(filter(None, column.numbers))
