"""What a crew would count in a plan, piece by piece and centimetre by centimetre."""

from collections import Counter
from itertools import groupby

import numpy as np

from packer_cli.analysis.heaps import further_heaps
from packer_cli.analysis.toppling import toppling_pieces
from packer_cli.geometry.boxes import Boxes
from packer_cli.model.balance import off_centre
from packer_cli.model.cargo import Package
from packer_cli.model.units import CM


def measured(plan):
    loads, held = plan.loads, [Counter(piece.line for piece in load.placements) for load in plan.loads]
    groups = Counter(group for each in held for group in {plan.line(n).group for n in each} if group)
    parts = [(plan.line(number), count) for each in held for number, count in each.items()]
    return {
        "lines": len(parts),
        "splits": len(parts) - len(set().union(*held)),
        "scraps": sum(count < 0.05 * line.quantity for line, count in parts) if len(loads) > 1 else 0,
        "split_groups": sum(count > 1 for count in groups.values()),
        "group_splits": groups.total() - len(groups),
        "group_m": round(sum(group_metres(plan, load) for load in loads)),
        "heaps": len(parts) + sum(further_heaps(boxes, boxes.line) for boxes in map(Boxes.of, loads)),
        "fetches": sum(len(list(groupby(piece.line for piece in load.placements))) for load in loads),
        "toppling": sum(len(toppling_pieces(load)) for load in loads),
        "straddling": sum(straddling(plan, load) for load in loads),
        "open_m2": round(sum(map(open_square_metres, loads)), 1),
        "off_centre": 100 * max(abs(share) for load in loads for share in off_centre(load, plan.lines)),
        "t_per_m": max(heaviest_two_metres(plan, load) for load in loads),
        "heaviest_kg": max(sum((plan.line(n).weight or 0) * k for n, k in each.items()) for each in held),
        "top_cm": max(piece.z + piece.dz for load in loads for piece in load.placements) / CM,
        "front_gap_cm": max(min(piece.x for piece in load.placements) for load in loads) / CM,
    }


def heaviest_two_metres(plan, load):
    """In tonnes a metre."""
    along = np.zeros(load.container.size.x // CM + 1)
    for piece in load.placements:
        cells = along[piece.x // CM : (piece.x + piece.dx) // CM]
        cells += (plan.line(piece.line).weight or 0) / max(len(cells), 1)
    return round(max(along[start : start + 200].sum() for start in range(len(along))) / 2000, 2)


def group_metres(plan, load):
    ends = {}
    for piece in load.placements:
        ends.setdefault(plan.line(piece.line).group, []).extend((piece.x, piece.x + piece.dx))
    return sum(max(each) - min(each) for group, each in ends.items() if group) / (100 * CM)


def straddling(plan, load):
    def supports(a):
        level = (b for b in load.placements if b.z + b.dz == a.z)
        return sum(
            a.x < b.x + b.dx and b.x < a.x + a.dx and a.y < b.y + b.dy and b.y < a.y + a.dy for b in level
        )

    pallets = (piece for piece in load.placements if plan.line(piece.line).package is Package.PALLET)
    return sum(supports(piece) > 1 for piece in pallets if (plan.line(piece.line).weight or 0) > 300)


def open_square_metres(load):
    """The ups and downs of a map of heights, once its dips of up to 15 cm are filled."""
    inside = load.container.size
    heights = np.zeros((-(-inside.x // CM), -(-inside.y // CM)))
    for p in sorted(load.placements, key=lambda piece: piece.z + piece.dz):
        heights[p.x // CM : (p.x + p.dx) // CM, p.y // CM : (p.y + p.dy) // CM] = (p.z + p.dz) / CM
    area = 0
    for rows in (heights, heights.T):
        walled = np.pad(rows, ((15, 15), (0, 0)), constant_values=inside.z / CM)
        grown = np.max([walled[shift : len(rows) + 15 + shift] for shift in range(16)], axis=0)
        filled = np.min([grown[shift : len(rows) + shift] for shift in range(16)], axis=0)
        area += abs(np.diff(filled, axis=0)).sum()
    return area / 1e4
