"""PackingSolver, the strongest open solver, on our problems. It has no support rule."""

import math
from importlib.util import find_spec
from typing import NamedTuple

from packer_cli.geometry.contacts import resting_contacts
from packer_cli.model.cargo import Manifest
from packer_cli.model.container import ContainerType
from packer_cli.model.plan import Load, Placement
from packer_cli.model.rotation import AXES

IS_INSTALLED = find_spec("packingsolver3d") is not None


class PeerResult(NamedTuple):
    utilization: float
    floating: float  # the share of its pieces with nothing at all under them


def run_peer(manifest: Manifest, kind: ContainerType, seconds: float) -> PeerResult:
    from packingsolver3d import BinType, Instance, ItemType, Objective, Rotation, box

    unit = math.gcd(*kind.size, *(side for line in manifest.lines for side in line.size))
    rotations = [Rotation("".join("XYZ"[axis] for axis in axes)) for axes in AXES]
    items = [
        ItemType(
            *(side // unit for side in line.size),
            copies=line.quantity,
            weight=line.weight or 0.0,
            rotations=[rotations[code] for code in line.rotations],
        )
        for line in manifest.lines
    ]
    bins = [BinType(*(side // unit for side in kind.size), maximum_weight=kind.payload)]
    result = box.solve(Instance(bins, items, Objective.KNAPSACK), time_limit=seconds)
    pieces = tuple(
        Placement(p.item_type_id + 1, *(unit * n for n in (p.x, p.y, p.z, p.lx, p.ly, p.lz)), 0)
        for p in result.placements
    )
    for piece in pieces:  # or the two solvers would not have had the same problem
        line = manifest.lines[piece.line - 1]
        if piece[4:7] not in map(line.turned, line.rotations):
            raise ValueError(f"the peer turned line {line.number} in a way that it does not allow")
    load = Load(kind, pieces)
    resting = set(resting_contacts(load).upper.tolist())
    floating = sum(piece.z > 0 and index not in resting for index, piece in enumerate(pieces))
    return PeerResult(load.utilization, floating / max(len(pieces), 1))
