"""Warnings about what went into which container."""

import math
from collections import defaultdict
from collections.abc import Iterator

from packer_cli.model.balance import GROUPAGE_SHARE
from packer_cli.model.plan import Plan
from packer_cli.model.units import CUBIC_METRE
from packer_cli.reports.console import plain, shorten
from packer_cli.reports.words import Words, ranges

_GROUPS_NAMED = 4


def warnings(plan: Plan, say: Words) -> Iterator[str]:
    yield from _divided_groups(plan, say)
    yield from _unknown_groups(plan, say)
    yield from _remainder(plan, say)


def _divided_groups(plan: Plan, say: Words) -> Iterator[str]:
    places: dict[str, list[int]] = defaultdict(list)
    for number, load in enumerate(plan.loads, 1):
        groups = {plan.line(line).group for line in {piece.line for piece in load.placements}}
        for group in sorted(groups - {""}):
            places[group].append(number)
    split = [
        say("fleet.warning.places", name=_name(group), numbers=shorten(ranges(numbers), 30))
        for group, numbers in places.items()
        if len(numbers) > 1
    ]
    short = {plan.line(left.line).group for left in plan.unloaded}
    if split:
        yield say("fleet.warning.split", count=len(split), groups=_some(split, say))
    if partly := [_name(group) for group in places if group in short]:
        yield say("fleet.warning.short", count=len(partly), groups=_some(partly, say))


def _unknown_groups(plan: Plan, say: Words) -> Iterator[str]:
    """A mistyped name would otherwise keep nothing apart, unnoticed."""
    known = {line.group for line in plan.lines}
    if unknown := [
        _name(group) for group in dict.fromkeys(plan.settings.separate_groups) if group not in known
    ]:
        yield say("fleet.warning.unknown", groups=_some(unknown, say))


def _remainder(plan: Plan, say: Words) -> Iterator[str]:
    if len(plan.loads) < 2:
        return
    number, load = min(enumerate(plan.loads, 1), key=lambda entry: entry[1].utilization)
    weight = sum(plan.line(piece.line).weight or 0 for piece in load.placements)
    is_light = weight <= GROUPAGE_SHARE * (load.container.payload or math.inf)
    if load.utilization <= GROUPAGE_SHARE and is_light and not load.kept and not load.container.crane:
        values = {"count": len(load.placements), "volume": load.volume / CUBIC_METRE}
        yield say("fleet.warning.remainder", number=number, **values)


def _name(group: str) -> str:
    return shorten(plain(group), 30)


def _some(parts: list[str], say: Words) -> str:
    more = [say("fleet.warning.more", count=len(parts) - _GROUPS_NAMED)] if len(parts) > _GROUPS_NAMED else []
    return say.listed([*parts[:_GROUPS_NAMED], *more])
