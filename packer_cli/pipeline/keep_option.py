"""`--keep`: which pieces of an earlier plan stay where they are."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from packer_cli.analysis.steps import loading_steps
from packer_cli.check.pieces import identity_faults
from packer_cli.geometry.contacts import resting_contacts
from packer_cli.model.errors import PackError, SettingsError
from packer_cli.model.plan import Load, Placement, Plan
from packer_cli.wording import phrase

PINNED = "pinned"
_PART = re.compile(r"([0-9]{1,6})(?:-([0-9]{1,6})|:([0-9]{1,9}))?")


class Held(NamedTuple):
    """What stays of one container of the earlier plan."""

    number: int
    load: Load  # all of it, with `kept` and `pinned` as they are now asked for
    last_step: int | None  # that is on board: 0 for none, and None for a container that is whole and closed
    indices: list[int]  # of the pieces on board, and then of the pinned ones and all that they rest on

    @property
    def is_open(self) -> bool:
        return self.last_step is not None

    @property
    def has_loose_pins(self) -> bool:
        """Some pieces stay that are not on board."""
        return len(self.indices) > self.load.kept

    @property
    def pieces(self) -> list[Placement]:
        return [self.load.placements[index] for index in self.indices]

    @property
    def others(self) -> list[int]:
        """The indices of the pieces that need not stay."""
        return sorted(set(range(len(self.load.placements))).difference(self.indices))


def held_by(keep: str, earlier: Plan) -> list[Held]:
    parts = re.sub(r"\s", "", unicodedata.normalize("NFKC", keep)).lower().split(",")
    steps = _last_steps([part for part in parts if part != PINNED], keep, earlier)
    if PINNED in parts:
        with_pins = {number: 0 for number, load in enumerate(earlier.loads, 1) if load.pinned}
        if not with_pins:
            raise SettingsError(phrase("fleet.keep.no_pins"))
        steps = with_pins | steps
    return [_held(earlier, number, steps[number], pins=PINNED in parts) for number in sorted(steps)]


def _last_steps(parts: list[str], keep: str, earlier: Plan) -> dict[int, int | None]:
    steps: dict[int, int | None] = {}
    for part in parts:
        if not (match := _PART.fullmatch(part)) or int(match[2] or match[1]) < int(match[1]):
            raise SettingsError(phrase("fleet.keep.form", text=keep))
        for number in range(int(match[1]), int(match[2] or match[1]) + 1):
            if not 1 <= number <= len(earlier.loads):
                raise SettingsError(
                    phrase("fleet.keep.no_container", number=number, count=len(earlier.loads))
                )
            if number in steps:
                raise SettingsError(phrase("fleet.keep.twice", number=number))
            steps[number] = step = int(match[3]) if match[3] else None
            if step is not None and not 1 <= step <= (count := len(loading_steps(earlier.loads[number - 1]))):
                raise SettingsError(phrase("fleet.keep.no_step", number=number, step=step, count=count))
    return steps


def _held(earlier: Plan, number: int, step: int | None, *, pins: bool) -> Held:
    old = earlier.loads[number - 1]
    if fault := next(identity_faults(old, earlier.lines), None):
        raise PackError(replace(fault, container=number).text)
    kept = len(old.placements) if step is None else sum(each.pieces for each in loading_steps(old)[:step])
    load = replace(old, kept=kept, pinned=old.pinned if pins else frozenset())
    pinned = [index for index, piece in enumerate(load.placements) if piece in load.pinned]
    return Held(number, load, step, sorted({*range(kept), *with_supports(load, pinned)}))


def with_supports(load: Load, indices: Sequence[int]) -> list[int]:
    """These pieces in their order, each after all that it rests on, down to the floor."""
    if not indices:
        return []
    contacts, under = resting_contacts(load), defaultdict(list)
    for upper, lower in zip(contacts.upper.tolist(), contacts.lower.tolist(), strict=True):
        under[upper].append(lower)
    found: dict[int, None] = {}
    waiting = list(reversed(indices))
    while waiting:
        if missing := [lower for lower in under[waiting[-1]] if lower not in found]:
            waiting += reversed(missing)
        else:
            found[waiting.pop()] = None
    return list(found)
