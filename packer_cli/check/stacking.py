"""What may rest on what, and how much of it."""

from collections.abc import Iterator, Sequence

import numpy as np

from packer_cli.check.faults import Fault, Rule, piece_fault
from packer_cli.geometry.boxes import Boxes, Floats, Z
from packer_cli.geometry.contacts import Contacts
from packer_cli.model.cargo import CargoLine, Package
from packer_cli.wording import phrase

WEIGHT_TOLERANCE = 1e-6  # kg


def stacking_faults(boxes: Boxes, contacts: Contacts, lines: Sequence[CargoLine]) -> Iterator[Fault]:
    yield from _resting_faults(boxes, contacts, lines)
    if any(line.max_top_load is not None for line in lines):
        yield from _top_load_faults(boxes, contacts, lines)
    if any(line.max_layers for line in lines):
        yield from _layer_faults(boxes, contacts, lines)


def _resting_faults(boxes: Boxes, contacts: Contacts, lines: Sequence[CargoLine]) -> Iterator[Fault]:
    pairs = np.column_stack((contacts.upper, contacts.lower))
    bare = np.array([line.carries_nothing for line in lines])[boxes.line]
    for upper, lower in pairs[bare[contacts.lower]]:
        yield piece_fault(Rule.STACKABLE, upper, other=lower + 1)
    carton = np.array([line.package is Package.CARTON for line in lines])[boxes.line]
    for upper, lower in pairs[~carton[contacts.upper] & carton[contacts.lower]]:
        package = phrase(f"report.package.{lines[boxes.line[upper]].package}")
        yield piece_fault(Rule.PACKAGE, upper, package=package, other=lower + 1)


def _top_load_faults(boxes: Boxes, contacts: Contacts, lines: Sequence[CargoLine]) -> Iterator[Fault]:
    limits = np.array([np.inf if line.max_top_load is None else line.max_top_load for line in lines])
    limit = limits[boxes.line]
    carried = carried_weights(boxes, contacts, lines)
    for index in np.flatnonzero(carried > limit + WEIGHT_TOLERANCE):
        yield piece_fault(Rule.TOP_LOAD, index, carried=carried[index], limit=limit[index])


def carried_weights(boxes: Boxes, contacts: Contacts, lines: Sequence[CargoLine]) -> Floats:
    """The kilograms on top of each piece, passed down in proportion to contact area."""
    weight = np.array([line.weight or 0.0 for line in lines])[boxes.line].tolist()
    share = contacts.area / np.bincount(contacts.upper, contacts.area)[contacts.upper]
    downward = np.argsort(-boxes.low[contacts.upper, Z], kind="stable")
    carried = [0.0] * len(weight)
    columns = (column[downward].tolist() for column in (contacts.upper, contacts.lower, share))
    for upper, lower, part in zip(*columns, strict=True):
        carried[lower] += part * (weight[upper] + carried[upper])
    return np.array(carried)


def heaviest_carried(boxes: Boxes, contacts: Contacts, lines: Sequence[CargoLine]) -> Floats:
    """For each line, the most kilograms on top of one of its pieces."""
    heaviest = np.zeros(len(lines))
    np.maximum.at(heaviest, boxes.line, carried_weights(boxes, contacts, lines))
    return heaviest


def _layer_faults(boxes: Boxes, contacts: Contacts, lines: Sequence[CargoLine]) -> Iterator[Fault]:
    """A line's layers are its pieces along any chain of resting pieces, whatever lies between them."""
    starts = np.searchsorted(contacts.upper, np.arange(len(boxes.line) + 1)).tolist()
    lower, kinds = contacts.lower.tolist(), boxes.line.tolist()
    layers: dict[int, dict[int, int]] = {}  # by piece, then by line: the most on a chain that ends there
    for index in np.argsort(boxes.low[:, Z], kind="stable").tolist():
        counts = layers[index] = _most_of_each([layers[j] for j in lower[starts[index] : starts[index + 1]]])
        line = lines[kinds[index]]
        if line.max_layers:
            count = counts[line.number] = counts.get(line.number, 0) + 1
            if count > line.max_layers:
                yield piece_fault(Rule.LAYERS, index, count=count, line=line.number, limit=line.max_layers)


def _most_of_each(tallies: list[dict[int, int]]) -> dict[int, int]:
    most = dict(tallies[0]) if tallies else {}
    for tally in tallies[1:]:
        for key, count in tally.items():
            if count > most.get(key, 0):
                most[key] = count
    return most
