"""What a column of package numbers says about a quantity beside it."""

from itertools import pairwise

from packer_cli.manifest.diagnostics import Diagnostics
from packer_cli.manifest.layout.count_proof import volumes_prove
from packer_cli.manifest.layout.sizing import Sizing
from packer_cli.manifest.layout.table import Column, Table
from packer_cli.manifest.words.numbers import package_range
from packer_cli.wording import phrase


def last_number_column(numbers: list[Column]) -> Column | None:
    """The second of "Carton from" and "Carton to"."""
    first, *others = numbers
    last = next((other for other in others if other.index == first.index + 1), None)
    return last if last and (last.heading.has("last") or last.texts == first.texts) else None


def numbers_pallets_of_cartons(
    table: Table, sizing: Sizing, counts: list[Column], numbers: Column, diagnostics: Diagnostics
) -> bool:
    """Whether a row is a numbered pallet or crate with cartons in it, and the size is not theirs."""
    kinds = [kind for kind in ("pallet", "crate") if numbers.heading.has(kind)]
    cartons = [column for column in counts if column.heading.has("carton")]
    if not kinds or not cartons or sizing.has("carton") or any(c.heading.has(*kinds) for c in counts):
        return False
    if sizing.has(*kinds) or has_shared_packages(table, sizing, cartons[0]):
        return True
    if volumes_prove(table, sizing, cartons[0]):
        return False
    raise diagnostics.refusal(
        phrase("layout.count.cartons_or_pallets", sizing=sizing, cartons=cartons[0], numbers=numbers)
    )


def numbers_overrule(
    table: Table,
    sizing: Sizing,
    count: Column,
    numbers: list[Column],
    has_contents: bool,
    diagnostics: Diagnostics,
) -> bool:
    """Whether the package numbers give the count, and the quantity is that of the articles inside."""
    ranges = [package_range(value.text) for value in numbers[0].values]
    lengths = [len(numbered or ()) for numbered in ranges]
    if last_number_column(numbers):
        return True
    if _numbers_mixed_sizes(table, sizing, numbers[0]):
        return False
    if lengths == count.numbers or (set(count.numbers) == {1} and len(ranges) == len(count.values)):
        return False
    if max(lengths) > 1 or (not has_contents and has_shared_packages(table, sizing, count)):
        return True
    if has_contents:
        return False
    repeats = any(before == after for before, after in pairwise(numbers[0].values))
    if repeats or len(ranges) < len(count.values) or count.heading.has("articles", "packed"):
        return True
    is_of_total = all("/" in value.text or " of " in value.text for value in numbers[0].values)  # 2/3
    if is_of_total:
        return True
    raise diagnostics.refusal(phrase("layout.count.numbers_or_count", numbers=numbers[0], count=count))


def has_shared_packages(table: Table, sizing: Sizing, count: Column) -> bool:
    shared = table.with_role("weight", "package_no")
    return any(
        table.is_merged_up(row, sizing.columns[0])
        and table.own(row, count)
        and any(table.is_merged_up(row, c) and not c.heading.has("each", "unit", "per") for c in shared)
        for row in table.body
    )


def _numbers_mixed_sizes(table: Table, sizing: Sizing, numbers: Column) -> bool:
    """Several sizes under one number are not the size of what is numbered."""
    rows = [
        (table.spot(row, numbers).cell, [table.spot(row, column).cell for column in sizing.columns])
        for row in table.body
    ]
    sized = [(number, size) for number, size in rows if all(size)]
    return any(
        above[0] and below[0] in (above[0], None) and above[1] != below[1] for above, below in pairwise(sized)
    )
