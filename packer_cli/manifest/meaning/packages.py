"""The kind of package: from a cell, from the headers, or from what the piece plainly is."""

from collections.abc import Sequence

from packer_cli.manifest.layout.choice import Layout
from packer_cli.manifest.words.lexicon import value_words
from packer_cli.manifest.words.sizes import counted_size
from packer_cli.model.cargo import Package
from packer_cli.model.units import CM, Size

# In centimetres, the longer side first.
_PALLET_BASES = (
    (120, 80),
    (120, 100),
    (110, 110),
    (114, 114),
    (120, 120),
    (122, 102),
    (122, 122),
    (107, 107),
)
_OVERHANG = 4
NARROWEST_PALLET = 55 * CM
# In kilograms.
_LIGHTEST_BY_NAME, _HEAVY, _TOO_HEAVY_FOR_A_CARTON = 20, 100, 250


def named_package(found: set[str | None]) -> Package | None:
    """From the package words of a text."""
    if "not" in found:
        return None
    if "pallet" in found:
        return Package.PALLET
    if "crate" in found or ("hard" in found and found & {"box", "case"}):
        return Package.CRATE
    return Package.CARTON if found & {"carton", "box"} else None


def implied_package(layout: Layout, row: int) -> Package | None:
    """From a column of units, `3 pallets` as the count, or a header such as `Cartons`."""
    count = layout.counting.column
    for column in (layout.fields.get("package_hint"), count):
        cell = layout.table.own(row, column)
        if (
            cell
            and cell.number is None
            and (package := named_package(value_words("package").find(cell.text)))
        ):
            return package
    counted = counted_size(layout.table.own(row, layout.sizing.columns[0]))
    if counted and (package := named_package(value_words("package").find(counted.word))):
        return package
    for column in filter(None, (count, *layout.sizing.columns)):
        kinds = [package for package in Package if column.heading.has(package)]
        if len(kinds) == 1 and (column is not count or layout.counting.names_packages):
            return kinds[0]
    return None


def is_pallet_base(centimetres: Sequence[float]) -> bool:
    length, width = sorted(centimetres[:2], reverse=True)
    return any(
        -1 <= length - long <= _OVERHANG and -1 <= width - wide <= _OVERHANG for long, wide in _PALLET_BASES
    )


def evident_package(name: str, size: Size, weight: float | None) -> Package | None:
    """It takes two of name, base and weight: a "pallet jack" is no pallet, nor is a light box of 120 x 80."""
    words = value_words("package").find(name)
    named, kilograms = named_package(words), weight or 0
    has_base = is_pallet_base([side / CM for side in size])
    if named is Package.PALLET and min(size[:2]) >= NARROWEST_PALLET:
        is_pallet = kilograms >= _HEAVY or (has_base and (weight is None or kilograms >= _LIGHTEST_BY_NAME))
        return named if is_pallet else None
    if named is Package.CRATE and kilograms >= _HEAVY:
        return named
    return Package.PALLET if has_base and kilograms >= _TOO_HEAVY_FOR_A_CARTON else None
