"""What a column of package numbers says about a quantity beside it."""

from itertools import pairwise

from packer_cli.manifest.findings import Findings
from packer_cli.manifest.layout.count_proof import volumes_prove
from packer_cli.manifest.layout.sizing import Sizing
from packer_cli.manifest.layout.table import Column, Table
from packer_cli.manifest.words.package_numbers import package_range


def last_number_column(numbers: list[Column]) -> Column | None:
    """The second of "Carton from" and "Carton to"."""
    first, *others = numbers
    last = next((other for other in others if other.index == first.index + 1), None)
    return last if last and (last.heading.has("last") or last.texts == first.texts) else None


def numbers_pallets_of_cartons(
    table: Table, sizing: Sizing, counts: list[Column], numbers: Column, findings: Findings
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
    raise findings.refusal(
        f"{sizing} could be the size of the cartons in {cartons[0]} or of the {kinds[0]}s in {numbers}. "
        f"For cartons use --column quantity=HEADER, for {kinds[0]}s --column package_no=HEADER"
    )


def numbers_overrule(
    table: Table, sizing: Sizing, count: Column, numbers: list[Column], has_contents: bool, findings: Findings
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
    raise findings.refusal(
        f"{numbers[0]} numbers one package a row, but {count} says more. If that counts the articles "
        "inside, use --column package_no=HEADER; if it counts packages, --column quantity=HEADER"
    )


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
