"""Both stages: the pallets' height, the pallets, and the containers that take them."""

import time
from collections import Counter
from collections.abc import Callable
from dataclasses import replace

from packer_cli.check.pallets import pallet_faults
from packer_cli.model.cargo import Manifest
from packer_cli.model.errors import PackError, SettingsError
from packer_cli.model.pallets import USUAL_HEIGHT
from packer_cli.model.plan import Palletised, Plan, Reason, Unloaded
from packer_cli.model.settings import Settings
from packer_cli.model.units import CM, MICRONS, to_cm
from packer_cli.planning.admission import on_offer
from packer_cli.planning.pallets.limits import Limits, tallest_load
from packer_cli.planning.pallets.palletise import Built, palletise
from packer_cli.wording import Text, phrase

# Plans the containers for a manifest of pieces, with that share of the usual work.
LoadContainers = Callable[[Manifest, Settings, float], Plan]

_TRIAL_WORK = 0.03
_TRIAL_SHARE, _LEAST_SHARE = 0.1, 0.3  # of a time limit: for one trial, and for the containers in any case


def plan_pallets(manifest: Manifest, settings: Settings) -> Plan:
    """The first stage alone. No piece is loaded."""
    height = settings.pallet_height or USUAL_HEIGHT
    note = None if settings.pallet_height else phrase("pallet.note.usual_height", height=to_cm(height))
    pieces, contents = _built(manifest, Limits(settings, height, ()), note)
    waiting = tuple(
        Unloaded(line.number, line.quantity, Reason.NOT_PLANNED) for line in pieces.lines if line.quantity
    )
    plan = Plan(
        settings=settings,
        lines=pieces.lines,
        loads=(),
        unloaded=waiting,
        notes=pieces.notes,
        source=pieces.source,
        language=pieces.language,
    )
    return _checked(plan, contents)


def plan_pallets_and_containers(manifest: Manifest, settings: Settings, load: LoadContainers) -> Plan:
    started, kinds = time.monotonic(), on_offer(settings) or settings.container_types
    tallest = sorted({tallest_load(kind, settings) for kind in kinds}, reverse=True)
    if not (asked := settings.pallet_height):
        heights = [(height, "one_high") for height in tallest]
        heights += [
            ((height - settings.tolerance) // 2 // MICRONS["mm"] * MICRONS["mm"], "two_high")
            for height in tallest
        ]
        deck = min(kind.size.z for kind in settings.pallet_types)
        choices = [(height, phrase(f"pallet.note.{key}", height=to_cm(height))) for height, key in heights]
        choices = [choice for choice in choices if choice[0] > deck] or choices[:1]
        candidates = [_built(manifest, Limits(settings, height, kinds), note) for height, note in choices]
    else:
        lowered = phrase("pallet.note.lowered", asked=to_cm(asked), height=to_cm(tallest[0]))
        candidates = [
            _built(
                manifest,
                Limits(settings, min(asked, tallest[0]), kinds),
                lowered if asked > tallest[0] else None,
            )
        ]
    limit = settings.time_limit
    trial = replace(settings, solver="blocks", time_limit=limit and limit * _TRIAL_SHARE)
    best = candidates[0]
    if len(candidates) > 1:
        best = max(candidates, key=lambda each: _merit(load(each.pieces, trial, _TRIAL_WORK), each.contents))
    left = limit and max(limit - (time.monotonic() - started), _LEAST_SHARE * limit)
    plan = load(best.pieces, replace(settings, time_limit=left), 1.0)
    return _checked(replace(plan, settings=replace(plan.settings, time_limit=limit)), best.contents)


def _built(manifest: Manifest, limits: Limits, note: Text | None) -> Built:
    kinds = limits.settings.pallet_types
    if limits.settings.pallet_height and limits.settings.pallet_height <= min(kind.size.z for kind in kinds):
        raise SettingsError(phrase("pallet.too_low", height=limits.settings.pallet_height / CM))
    return palletise(replace(manifest, notes=(*manifest.notes, *([note] if note else []))), limits)


def _merit(plan: Plan, contents: Palletised) -> tuple[object, ...]:
    """As for any shipment, but by the cartons' own volume; then fewer loose cartons, and fewer pallets."""
    loaded = contents.cartons(Counter(piece.line for load in plan.loads for piece in load.placements))
    ranks = sorted({(line.filler, line.priority or float("inf")) for line in contents.lines})
    volumes = dict.fromkeys(ranks, 0)
    for line in contents.lines:
        volumes[line.filler, line.priority or float("inf")] += loaded[line.number] * line.size.volume
    kinds = [load.container for load in plan.loads]
    return (
        -len(contents.loose),
        [volume for (is_filler, _), volume in volumes.items() if not is_filler],
        -sum(kind.cost or 0 for kind in kinds),
        -len(kinds),
        -sum(kind.size.volume for kind in kinds),
        sum(volumes.values()),
        -sum(plan.line(pallet.line).quantity for pallet in contents.pallets),
    )


def _checked(plan: Plan, contents: Palletised) -> Plan:
    """A filler's quantity is known only once the containers are loaded."""
    made = contents.cartons({line.number: line.quantity for line in plan.lines})
    lines = tuple(
        replace(line, quantity=made[line.number]) if line.filler else line for line in contents.lines
    )
    plan = replace(plan, palletised=replace(contents, lines=lines))
    if fault := next(pallet_faults(plan), None):
        raise PackError(phrase("pallet.own_fault", fault=fault.text))
    return plan
