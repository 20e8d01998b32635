"""A plan as plain data in centimetres and kilograms: the content of plan.json."""

import math
from typing import Any

from packer_cli.model.balance import centre_of_gravity
from packer_cli.model.cargo import CargoLine, Position
from packer_cli.model.container import ContainerType
from packer_cli.model.plan import Load, Placement, Plan
from packer_cli.model.settings import Settings
from packer_cli.model.units import Size, to_cm

FORMAT = 1
SIDES = ("length", "width", "height")

Record = dict[str, Any]


def plan_record(plan: Plan) -> Record:
    return {
        "format": FORMAT,
        "source": plan.source,
        "language": plan.language,
        "settings": settings_record(plan.settings),
        "lines": [line_record(line) for line in plan.lines],
        "notes": [note.say(plan.language) for note in plan.notes],
        "note_translations": [{"en": note.en, "zh": note.zh} for note in plan.notes],
        "solver": plan.solver,
        "solvers": dict(plan.solvers),
        "lower_bound": plan.lower_bound and plan.lower_bound._asdict(),
        "containers": [_load_record(load, plan) for load in plan.loads],
        "unloaded": [left._asdict() for left in plan.unloaded],
        "evolution": [generation._asdict() for generation in plan.evolution],
    }


def settings_record(settings: Settings) -> Record:
    return {
        "support": settings.support,
        "seed": settings.seed,
        "solver": settings.solver,
        "time_limit": settings.time_limit,
        "population": settings.population,
        "generations": settings.generations,
        "pc": settings.pc,
        "pm": settings.pm,
        "balance": settings.balance,
        "clearance": _sides(settings.clearance),
        "max_containers": settings.max_containers,
        "container_types": [container_record(kind) for kind in settings.container_types],
    }


def line_record(line: CargoLine) -> Record:
    record = {
        "line": line.number,
        "name": line.name,
        "quantity": line.quantity,
        **_sides(line.size),
        "weight": line.weight,
        "package": line.package.value,
        "rotations": list(line.rotations),
        "floor_only": line.floor_only,
        "stackable": not line.carries_nothing,
        "max_top_load": line.max_top_load,
        "max_layers": line.max_layers,
        "stop": line.stop,
        "priority": line.priority,
        "position": line.position.value,
        "label": line.label,
    }
    if line.position is Position.TOP:
        record["stackable_in_manifest"] = line.stackable
    return record


def container_record(kind: ContainerType) -> Record:
    return {
        "type": kind.name,
        **_sides(kind.size),
        "payload": kind.payload,
        "door": kind.door and {"width": to_cm(kind.door.width), "height": to_cm(kind.door.height)},
        "tare": kind.tare,
        "cost": kind.cost,
        "available": kind.available,
    }


def _load_record(load: Load, plan: Plan) -> Record:
    weights = [plan.line(piece.line).weight for piece in load.placements]
    known = [weight for weight in weights if weight is not None]
    centre = centre_of_gravity(load, plan.lines)
    return {
        **container_record(load.container),
        "utilization": load.utilization,
        "weight": round(math.fsum(known), 6) if known else None,
        "centre_of_gravity": {axis: to_cm(round(at)) for axis, at in zip("xyz", centre, strict=True)},
        "placements": [_placement_record(piece) for piece in load.placements],
    }


def _placement_record(piece: Placement) -> Record:
    return {
        "line": piece.line,
        "x": to_cm(piece.x),
        "y": to_cm(piece.y),
        "z": to_cm(piece.z),
        "dx": to_cm(piece.dx),
        "dy": to_cm(piece.dy),
        "dz": to_cm(piece.dz),
        "rotation": piece.rotation,
    }


def _sides(size: Size) -> Record:
    return dict(zip(SIDES, map(to_cm, size), strict=True))
