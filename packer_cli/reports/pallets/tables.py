"""Pallets as tables."""

from collections import Counter
from collections.abc import Iterator

from packer_cli.analysis.pallet_layers import layers_of
from packer_cli.analysis.pallets import left_by_line, manifest_lines, pallets_of
from packer_cli.model.plan import BuiltPallet, Plan
from packer_cli.model.units import to_cm
from packer_cli.reports import instructions
from packer_cli.reports.pallets.sentences import contents, mark, on_top
from packer_cli.reports.table import Cell, Column, Table, column
from packer_cli.reports.words import Words, ranges

_PLACE_KEYS = ("x", "y", "z", "dx", "dy", "dz", "rotation")


def sheets(plan: Plan, say: Words) -> Iterator[tuple[str, Table]]:
    """For the workbook."""
    if plan.palletised:
        yield say("pallet.sheet.kinds"), kinds(plan, say)
        yield say("pallet.sheet.contents"), on_each(plan, say)
        yield say("pallet.sheet.manifest"), manifest(plan, say)
        yield say("pallet.sheet.cartons"), placements(plan, say)


def _own(say: Words, key: str, unit: str = "", decimals: int | None = None) -> Column:
    return Column(key, say(f"pallet.column.{key}"), unit, decimals)


def kinds(plan: Plan, say: Words) -> Table:
    columns = [
        *(_own(say, key) for key in ("pallet", "count", "pallet_type", "cartons", "per_layer", "layers")),
        *(column(say, side, "cm") for side in ("length", "width", "height")),
        _own(say, "gross_each", "kg", 1),
        *(_own(say, key) for key in ("on_top", "contents")),
        column(say, "group"),
        *(_own(say, key) for key in ("stop", "in_containers")),
    ]
    return Table(columns, [_kind(pallet, plan, say) for pallet in pallets_of(plan)])


def _kind(pallet: BuiltPallet, plan: Plan, say: Words) -> list[Cell]:
    piece, layers = plan.line(pallet.line), layers_of(pallet)
    is_regular = len(pallet.counts) == 1
    holders = [
        n for n, load in enumerate(plan.loads, 1) if any(each.line == pallet.line for each in load.placements)
    ]
    return [
        mark(pallet),
        piece.quantity,
        pallet.kind.name,
        len(pallet.placements),
        len(layers[0].cartons) if is_regular else None,
        sum(len(layer.numbers) for layer in layers),
        *map(to_cm, piece.size),
        piece.weight,
        on_top(piece, say),
        contents(pallet.counts, manifest_lines(plan), say),
        piece.group or None,
        piece.stop,
        ranges(holders) or None,
    ]


def on_each(plan: Plan, say: Words) -> Table:
    columns = [
        *(_own(say, key) for key in ("pallet", "count")),
        *(column(say, key) for key in ("line", "label", "name")),
        *(_own(say, key, decimals=0) for key in ("cartons", "in_all")),
        _own(say, "net", "kg", 1),
    ]
    rows: list[list[Cell]] = []
    for pallet in pallets_of(plan):
        for number, count in sorted(pallet.counts.items()):
            line, pallets = manifest_lines(plan)[number - 1], plan.line(pallet.line).quantity
            weight = line.weight and round(count * line.weight, 3)
            rows.append(
                [mark(pallet), pallets, number, line.label, line.name, count, count * pallets, weight]
            )
    return Table(columns, rows)


def manifest(plan: Plan, say: Words) -> Table:
    """What became of each line of the manifest."""
    columns = [
        *(column(say, key) for key in ("line", "name")),
        *(column(say, side, "cm") for side in ("length", "width", "height")),
        column(say, "piece_weight", "kg"),
        column(say, "pieces", decimals=0),
        *(_own(say, key, decimals=0) for key in ("on_pallets", "loose")),
        column(say, "left", decimals=0),
        _own(say, "which"),
        column(say, "rules"),
    ]
    palletised, left, marks = Counter[int](), left_by_line(plan), dict[int, list[str]]()
    for pallet in pallets_of(plan):
        for number, count in pallet.counts.items():
            palletised[number] += count * plan.line(pallet.line).quantity
            marks.setdefault(number, []).append(mark(pallet))
    rows: list[list[Cell]] = [
        [
            *(line.number, line.name, *map(to_cm, line.size), line.weight, line.quantity),
            palletised[line.number],
            line.quantity - palletised[line.number] or None,
            left[line.number] or None,
            say.listed(marks.get(line.number, ())) or None,
            say.listed(instructions.rules(line, say)) or None,
        ]
        for line in manifest_lines(plan)
    ]
    return Table(columns, rows)


def placements(plan: Plan, say: Words) -> Table:
    """Each carton of each kind of pallet, in building order, measured from the corner of the deck."""
    keys = ("order", "line", "name", *_PLACE_KEYS, "weight")
    columns = [_own(say, "pallet"), *(Column(key, say(f"column.placement.{key}")) for key in keys)]
    lines, rows = manifest_lines(plan), list[list[Cell]]()
    for pallet in pallets_of(plan):
        for order, (number, *box, rotation) in enumerate(pallet.placements, 1):
            line = lines[number - 1]
            rows.append([mark(pallet), order, number, line.name, *map(to_cm, box), rotation, line.weight])
    return Table(columns, rows)
