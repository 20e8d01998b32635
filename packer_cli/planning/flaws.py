"""Measures a load's flaws, piece by piece, for the objective to price."""

import math
from collections.abc import Sequence
from itertools import groupby

import numpy as np

from packer_cli.analysis.stacking import VERY_HEAVY, HeavyOnLight, heavy_on_light
from packer_cli.analysis.toppling import toppling
from packer_cli.analysis.weight import MassProfile
from packer_cli.geometry.boxes import Boxes
from packer_cli.geometry.contacts import Contacts, find_contacts
from packer_cli.model.balance import BALANCE_BAND, GAP_LIMIT, centre_of_gravity, load_leverage
from packer_cli.model.container import ContainerType
from packer_cli.model.legs import loading_metres
from packer_cli.model.plan import Load, Placement
from packer_cli.model.units import CM
from packer_cli.planning.job import Job
from packer_cli.planning.lorry.stacks import looseness
from packer_cli.solvers.grids import grids_of
from packer_cli.solvers.objective import FETCHES_TOGETHER, Flaws, outside_band, price
from packer_cli.solvers.records import Array

_TOUCHING = 2 * CM  # pieces this close lie in one heap


def layout_flaws(job: Job, load: Load) -> Flaws:
    """All but the fetches, which depend on the loading order."""
    grids, inside = grids_of(load.placements), load.container.size
    firsts, counts = np.array([grid.first for grid in grids]), np.array([grid.counts for grid in grids])
    low, high = firsts[:, 1:4], firsts[:, 1:4] + firsts[:, 4:7] * counts
    lines = [job.line(grid.first.line) for grid in grids]
    order = np.argsort(low[:, 0])
    flaws = Flaws(
        gaps=int((low[order, 0] - np.maximum.accumulate([0, *high[order, 0]])[:-1] > GAP_LIMIT).sum()),
        length=float(high[:, 0].max() - low[:, 0].min()) / inside.x,
        grids=len(grids),
        heaps=_further_heaps(low, high, firsts[:, 0]),
        strays=_further_heaps(low, high, np.array([line.group for line in lines]))
        if any(line.group for line in lines)
        else 0,
    )
    if job.settings.balance:
        x, y, z = (at / side for at, side in zip(centre_of_gravity(load, job.lines), inside, strict=True))
        x = 0.5 if load.container.vehicle else x
        off, cargo_off = outside_band(x - 0.5, y - 0.5, BALANCE_BAND, load_leverage(load, job.lines))
        flaws = flaws._replace(off_centre=off, cargo_off_centre=cargo_off, height=z)
    if load.container.vehicle:
        unheld = 50 * bool(flaws.gaps or low[:, 0].min()) + looseness(job, load)
        flaws = flaws._replace(loading_metres=loading_metres(load), unheld=unheld)
    if job.settings.crew_rules:
        boxes = Boxes.of(load)
        contacts = find_contacts(boxes)
        top_heavy = heavy_on_light(boxes, contacts, job.lines)
        weights = np.array([line.weight or 0.0 for line in lines]) * counts.prod(axis=1)
        floor_load = MassProfile(low[:, 0], high[:, 0], weights).floor_load
        excess = floor_load / (load.container.floor_load or math.inf) - 1
        flaws = flaws._replace(
            lean=flaws.off_centre,
            floor_excess=max(round(excess, 9), 0.0),
            toppling=len(toppling(boxes, contacts, inside)),
            top_heavy=sum(each.pieces for each in top_heavy),
            tonnes_aloft=_kilograms_aloft(job, boxes, contacts, top_heavy) / 1000,
        )
    return flaws


def _kilograms_aloft(job: Job, boxes: Boxes, contacts: Contacts, top_heavy: Sequence[HeavyOnLight]) -> float:
    weights = np.array([line.weight or 0.0 for line in job.lines])[boxes.line]
    on_their_like = np.unique(
        contacts.upper[np.minimum(weights[contacts.upper], weights[contacts.lower]) > VERY_HEAVY]
    )
    return float(weights[on_their_like].sum()) + sum(
        (each.upper.weight or 0) * each.pieces for each in top_heavy
    )


def lasting_price(job: Job, kind: ContainerType, placements: tuple[Placement, ...]) -> float:
    """Of the flaws that the finishing cannot mend in a full load, as it can only move whole walls."""
    if not placements or not job.settings.crew_rules:
        return 0.0
    flaws = layout_flaws(job, Load(kind, placements))
    # A further heap is a further fetch too.
    return price(Flaws(toppling=flaws.toppling, heaps=flaws.heaps, fetches=flaws.heaps, strays=flaws.strays))


def further_fetches(job: Job, ordered: Sequence[Placement]) -> int:
    runs = [line for line, _ in groupby(piece.line for piece in ordered)]
    return (len(runs) - len(set(runs))) * (FETCHES_TOGETHER if job.settings.together else 1)


def _further_heaps(low: Array, high: Array, kinds: Array) -> int:
    """In how many separate places the boxes of each kind lie, beyond one."""
    count = 0
    for kind, size in zip(*np.unique(kinds, return_counts=True), strict=True):
        if size == 1 or not kind:
            continue
        starts, ends, waiting = low[kinds == kind], high[kinds == kind], np.ones(size, bool)
        count -= 1
        while waiting.any():
            count, edge = count + 1, [int(waiting.argmax())]
            waiting[edge] = False
            while edge and waiting.any():
                index = edge.pop()
                shared = np.minimum(ends, ends[index]) - np.maximum(starts, starts[index])
                found = np.flatnonzero(waiting & (shared >= -_TOUCHING).all(1) & ((shared > 0).sum(1) >= 2))
                waiting[found] = False
                edge += found.tolist()
    return count
