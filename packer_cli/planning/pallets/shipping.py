"""Both stages: the pallets' height, the pallets, and the containers that take them."""

import time
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from itertools import takewhile

from packer_cli.check.pallets import pallet_faults
from packer_cli.model.cargo import Manifest
from packer_cli.model.errors import PackError, SettingsError
from packer_cli.model.pallets import USUAL_HEIGHT
from packer_cli.model.plan import KeptLoad, Palletised, Plan, Reason, Unloaded
from packer_cli.model.settings import Settings
from packer_cli.model.units import CM, MICRONS, to_cm
from packer_cli.planning.admission import on_offer
from packer_cli.planning.costs import relative_costs
from packer_cli.planning.pallets.limits import Limits, tallest_load
from packer_cli.planning.pallets.palletise import Built, palletise
from packer_cli.wording import Text, phrase

# Plans the containers for a manifest of pieces, round any kept cargo, with that share of the usual work.
LoadContainers = Callable[[Manifest, Settings, Sequence[KeptLoad], float], Plan]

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


def plan_pallets_and_containers(
    manifest: Manifest, settings: Settings, kept: Sequence[KeptLoad], load: LoadContainers
) -> Plan:
    started, limit = time.monotonic(), settings.time_limit
    on_board = {piece.line for each in kept for piece in each.load.placements}
    candidates = [_built(manifest, limits, note, on_board) for limits, note in _heights(settings)]

    def loaded(built: Built, settings: Settings, work: float) -> Plan:
        return load(built.pieces, settings, [_renumbered(each, built.contents) for each in kept], work)

    def tried(built: Built) -> tuple[object, ...]:
        trial = replace(settings, solver="blocks", time_limit=limit and limit * _TRIAL_SHARE)
        try:
            return _merit(loaded(built, trial, _TRIAL_WORK), built.contents)
        except PackError:
            if not kept:
                raise
            return ()  # at this height, the pallets do not finish what the kept cargo began

    best = max(candidates, key=tried) if len(candidates) > 1 else candidates[0]
    left = limit and max(limit - (time.monotonic() - started), _LEAST_SHARE * limit)
    plan = loaded(best, replace(settings, time_limit=left), 1.0)
    return _checked(replace(plan, settings=replace(plan.settings, time_limit=limit)), best.contents)


def _heights(settings: Settings) -> Iterator[tuple[Limits, Text | None]]:
    """Those that are worth trying, each with what the plan says if it is taken."""
    kinds = on_offer(settings) or settings.container_types
    tallest = sorted({tallest_load(kind, settings) for kind in kinds}, reverse=True)
    if asked := settings.pallet_height:
        lowered = phrase("pallet.note.lowered", asked=to_cm(asked), height=to_cm(tallest[0]))
        yield Limits(settings, min(asked, tallest[0]), kinds), lowered if asked > tallest[0] else None
        return
    for height in tallest:
        yield Limits(settings, height, kinds), phrase("pallet.note.one_high", height=to_cm(height))
    for height in tallest:
        half = (height - settings.tolerance) // 2 // MICRONS["mm"] * MICRONS["mm"]
        if half > min(kind.size.z for kind in settings.pallet_types):
            yield Limits(settings, half, kinds), phrase("pallet.note.two_high", height=to_cm(half))


def _built(manifest: Manifest, limits: Limits, note: Text | None, on_board: Collection[int] = ()) -> Built:
    asked = limits.settings.pallet_height
    if asked and asked <= min(kind.size.z for kind in limits.settings.pallet_types):
        raise SettingsError(phrase("pallet.too_low", height=asked / CM))
    return palletise(replace(manifest, notes=(*manifest.notes, *([note] if note else []))), limits, on_board)


def _renumbered(kept: KeptLoad, contents: Palletised) -> KeptLoad:
    """From the manifest's lines to the plan's. The sequel ends at the first carton that is on a pallet."""
    numbers = {source: line for line, source in contents.loose}
    placements, sequel = (
        tuple(
            piece._replace(line=numbers[piece.line])
            for piece in takewhile(lambda piece: piece.line in numbers, each)
        )
        for each in (kept.load.placements, kept.sequel)
    )
    return kept._replace(load=kept.load.with_each_changed(placements), sequel=sequel)


def _merit(plan: Plan, contents: Palletised) -> tuple[object, ...]:
    """Fewer loose lines first; then as for any shipment, by the cartons' own volume; then fewer pallets."""
    loaded = contents.cartons(Counter(piece.line for load in plan.loads for piece in load.placements))
    ranks = sorted({(line.filler, line.priority or float("inf")) for line in contents.lines})
    volumes = dict.fromkeys(ranks, 0)
    for line in contents.lines:
        volumes[line.filler, line.priority or float("inf")] += loaded[line.number] * line.size.volume
    kinds = [load.container for load in plan.loads]
    costs = relative_costs([*dict.fromkeys([*on_offer(plan.settings), *kinds])])
    return (
        -len(contents.loose),
        [volume for (is_filler, _), volume in volumes.items() if not is_filler],
        -round(sum(costs[kind] for kind in kinds), 9),
        -len(kinds),
        -sum(kind.size.volume for kind in kinds),
        sum(volumes.values()),
        -sum(plan.line(pallet.line).quantity for pallet in contents.pallets),
    )


def _checked(plan: Plan, contents: Palletised) -> Plan:
    plan = replace(plan, palletised=contents.with_fillers_counted(plan.lines))
    if fault := next(pallet_faults(plan), None):
        raise PackError(phrase("pallet.own_fault", fault=fault.text))
    return plan
