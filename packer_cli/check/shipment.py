"""Runs every rule over every container, and holds the rules about the plan as a whole."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from packer_cli.check.boxes import Boxes
from packer_cli.check.collisions import MAX_NAMED, colliding_pieces, collision_faults
from packer_cli.check.contacts import find_contacts
from packer_cli.check.faults import Fault, Rule
from packer_cli.check.pieces import identity_faults, position_faults, shape_faults
from packer_cli.check.stacking import WEIGHT_TOLERANCE, stacking_faults
from packer_cli.check.support import support_faults
from packer_cli.check.turns import turn_faults
from packer_cli.model.plan import Load, Plan

UTILIZATION_TOLERANCE = 1e-4


def check_plan(plan: Plan) -> list[Fault]:
    """Every way in which the plan breaks a rule. An empty list means that it is valid."""
    return list(_plan_faults(plan, stored=False))


def check_stored_plan(plan: Plan, stated_utilizations: Sequence[float]) -> list[Fault]:
    """Check a plan from a file, which anyone may have written, with what it states for each container."""
    faults = list(_plan_faults(plan, stored=True))
    for number, (load, stated) in enumerate(zip(plan.loads, stated_utilizations, strict=True), 1):
        if load.placements and abs(load.utilization - stated) > UTILIZATION_TOLERANCE:
            problem = f"states a utilization of {stated:.2%}, but its placements fill {load.utilization:.2%}"
            faults.append(Fault(Rule.UTILIZATION, problem, number))
    return faults


def _plan_faults(plan: Plan, *, stored: bool) -> Iterator[Fault]:
    for number, load in enumerate(plan.loads, 1):
        if load.placements:
            faults = sorted(_load_faults(plan, load, stored=stored), key=lambda fault: fault.piece or 0)
            yield from (replace(fault, container=number) for fault in faults)
    yield from _quantity_faults(plan)
    yield from _container_count_faults(plan)


def _load_faults(plan: Plan, load: Load, *, stored: bool) -> Iterator[Fault]:
    if unknown := list(identity_faults(load, plan.lines)):
        yield from unknown
        return
    boxes = Boxes.of(load)
    yield from _payload_faults(plan, load)
    yield from shape_faults(load, plan.lines)
    yield from position_faults(boxes, plan.lines, load.container.size, plan.settings.usable(load.container))
    yield from turn_faults(boxes, plan.lines, stored=stored)
    colliding = colliding_pieces(boxes)
    yield from collision_faults(boxes, colliding)
    if len(colliding) <= MAX_NAMED:  # pieces heaped on one spot have n squared contacts
        contacts = find_contacts(boxes)
        yield from support_faults(boxes, contacts, plan.settings.support)
        yield from stacking_faults(boxes, contacts, plan.lines)


def _payload_faults(plan: Plan, load: Load) -> Iterator[Fault]:
    payload = load.container.payload
    weight = math.fsum(plan.line(piece.line).weight or 0.0 for piece in load.placements)
    if payload is not None and weight > payload + WEIGHT_TOLERANCE:
        yield Fault(Rule.PAYLOAD, f"holds {weight:.10g} kg, over its payload of {payload:.10g} kg")


def _quantity_faults(plan: Plan) -> Iterator[Fault]:
    counted = Counter(piece.line for load in plan.loads for piece in load.placements)
    for left in plan.unloaded:
        counted[left.line] += left.quantity
        if not 1 <= left.line <= len(plan.lines):
            yield Fault(Rule.LINE, f"Line {left.line} is named as unloaded, but the plan does not list it")
        elif left.quantity < 0:
            yield Fault(Rule.QUANTITY, f"Line {left.line} has an unloaded quantity below 0")
    for line in plan.lines:
        if counted[line.number] != line.quantity:
            problem = f"loaded plus unloaded is {counted[line.number]}, not its quantity of {line.quantity}"
            yield Fault(Rule.QUANTITY, f"Line {line.number}: {problem}")


def _container_count_faults(plan: Plan) -> Iterator[Fault]:
    used = Counter(load.container for load in plan.loads if load.placements)
    allowed = plan.settings.max_containers
    if allowed is not None and used.total() > allowed:
        yield Fault(Rule.CONTAINERS, f"The plan uses {used.total()} containers, but may use only {allowed}")
    for kind, count in used.items():
        if kind.available is not None and count > kind.available:
            problem = f"The plan uses {count} of container type {kind.name}, with {kind.available} available"
            yield Fault(Rule.CONTAINERS, problem)
