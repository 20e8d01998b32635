"""`--from-plan` and `--keep`: the cargo that is on board already, under the lines of a changed manifest."""

import math
import re
import unicodedata
from collections import Counter, defaultdict, deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile
from pathlib import Path

from packer_cli.analysis.steps import loading_steps
from packer_cli.check import Fault, Rule, check_plan
from packer_cli.model.cargo import CargoLine, Manifest
from packer_cli.model.container import ContainerType
from packer_cli.model.errors import PackError, SettingsError, naming
from packer_cli.model.plan import KeptLoad, Load, Placement, Plan, Reason, Unloaded
from packer_cli.model.settings import Settings
from packer_cli.model.units import to_cm
from packer_cli.planning.fillers import with_fillers_counted
from packer_cli.wording import Text, listing, phrase

_PART = re.compile(r"([0-9]{1,6})(?:-([0-9]{1,6})|:([0-9]{1,9}))?")
_MOST_LISTED = 10  # problems in one error
# What tells lines of one name and size apart, the most telling first.
_MATCHED_BY = "group set_name stop filler weight rotations position priority label number"


@dataclass(frozen=True)
class Replanning:
    path: Path
    earlier: Plan
    steps: dict[int, int | None]  # the last step kept, by container number; None keeps it whole and closed

    @classmethod
    def of(cls, path: Path, earlier: Plan, keep: str) -> "Replanning":
        with naming("--keep"):
            return cls(path, earlier, dict(sorted(_parsed(keep, earlier).items())))

    def kept_pieces(self) -> Counter[int]:
        """By the earlier plan's lines."""
        loads = [(self.earlier.loads[number - 1], step) for number, step in self.steps.items()]
        return Counter(
            piece.line for load, step in loads for piece in load.placements[: _pieces_up_to(load, step)]
        )

    def kept_loads(self, manifest: Manifest, settings: Settings) -> list[KeptLoad]:
        """Raises `PackError` if the manifest lacks the cargo, or it breaks a rule as it stands."""
        if len(self.steps) > (settings.max_containers or len(self.steps)):
            raise SettingsError(
                phrase("fleet.keep.too_many", count=len(self.steps), most=settings.max_containers)
            )
        olds = {number: self.earlier.loads[number - 1] for number in self.steps}
        ends = {number: _pieces_up_to(olds[number], step) for number, step in self.steps.items()}
        stock = Stock(self.earlier.lines, manifest.lines)
        stock.reserve(self.kept_pieces())
        kept = []
        for number, old in olds.items():
            kind = _within_limits(old.container, settings)
            load = Load(kind, stock.take(old.placements[: ends[number]]), ends[number])
            # The room beside cargo that sticks out of a flat rack is not room for more.
            kept.append(KeptLoad(number, load, self.steps[number] is not None and not old.container.margins))
        self.refuse(stock.shortages(), "fleet.keep.missing", manifest)
        self.refuse(
            [fault.text for fault in _faults(kept, manifest, settings)], "fleet.keep.broken", manifest
        )
        # Offer the search the rest of each open container's earlier load, as far as it still holds.
        for index, each in enumerate(kept):
            rest = olds[each.number].placements[each.load.kept :] if each.is_open else ()
            stock.reserve(Counter(piece.line for piece in rest))
            sequel = stock.take(rest)
            whole = each._replace(
                load=replace(each.load, placements=each.load.placements + sequel), is_open=False
            )
            if sequel and not any(_faults([whole], manifest, settings)):
                kept[index] = each._replace(sequel=sequel)
        return kept

    def with_notes(self, plan: Plan, kept: Sequence[KeptLoad]) -> Plan:
        """The plan, saying which of its containers and steps are the earlier plan's."""
        numbers = [number for number, load in enumerate(plan.loads, 1) if load.kept]
        whole = [str(now) for now, each in zip(numbers, kept, strict=True) if not self.steps[each.number]]
        notes = [phrase("fleet.keep.whole", count=len(whole), numbers=listing(whole))] if whole else []
        for now, each in zip(numbers, kept, strict=True):
            if step := self.steps[each.number]:
                notes.append(phrase("fleet.keep.begun", number=now, step=step))
            if now != each.number:
                notes.append(phrase("fleet.keep.renumbered", number=now, earlier=each.number))
        return replace(plan, notes=(*notes, *plan.notes))

    def refuse(self, problems: Sequence[Text], key: str, manifest: Manifest) -> None:
        if problems:
            shown = [Text.of("  ") + problem for problem in problems[:_MOST_LISTED]]
            title = phrase(key, plan=str(self.path), manifest=manifest.source, count=len(problems))
            raise PackError(Text.of("\n").join([title, *shown]), manifest.language)


def _parsed(keep: str, earlier: Plan) -> dict[int, int | None]:
    steps: dict[int, int | None] = {}
    for part in re.sub(r"\s", "", unicodedata.normalize("NFKC", keep)).split(","):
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


def _within_limits(kind: ContainerType, settings: Settings) -> ContainerType:
    """A kept container's type, under any lower payload that --payload or --max-gross now sets."""
    offered = [each for each in settings.container_types if each.name == kind.name]
    on_the_road = replace(settings, container_types=(kind,)).container_types
    payloads = (each.payload for each in (*offered, *on_the_road) if each.payload)
    return replace(kind, payload=min(payloads, default=None))


def _pieces_up_to(load: Load, step: int | None) -> int:
    return sum(each.pieces for each in loading_steps(load)[:step]) if step else len(load.placements)


class Stock:
    """The new manifest's pieces, handed out to those of the earlier plan that have their name and size."""

    def __init__(self, old: Sequence[CargoLine], new: Sequence[CargoLine]) -> None:
        self._old, self._new = old, new
        self._namesakes: dict[object, list[CargoLine]] = defaultdict(list)
        for line in new:
            self._namesakes[line.name, line.size].append(line)
        self._left = {line.number: math.inf if line.filler else line.quantity for line in new}
        self._reserved: dict[int, deque[int]] = defaultdict(deque)  # new line numbers, by the old one
        self._short: Counter[int] = Counter()

    def reserve(self, wanted: Counter[int]) -> None:
        """Among lines of one name and size, those that differ least in other ways are matched first."""
        olds = [self._old[number - 1] for number in sorted(wanted)]
        pairs = [(old, new) for old in olds for new in self._namesakes[old.name, old.size]]
        self._short = wanted.copy()
        for old, new in sorted(pairs, key=lambda pair: _differences(*pair)):
            count = int(min(self._short[old.number], self._left[new.number]))
            self._reserved[old.number].extend([new.number] * count)
            self._short[old.number] -= count
            self._left[new.number] -= count

    def take(self, pieces: Sequence[Placement]) -> tuple[Placement, ...]:
        """The pieces under their new line numbers, up to the first for which none is reserved."""
        matched = takewhile(lambda piece: self._reserved[piece.line], pieces)
        return tuple(piece._replace(line=self._reserved[piece.line].popleft()) for piece in matched)

    def shortages(self) -> list[Text]:
        found = []
        for number, count in (+self._short).items():
            old = self._old[number - 1]
            size = " x ".join(f"{to_cm(side):g}" for side in old.size)
            has = sum(line.quantity for line in self._namesakes[old.name, old.size])
            is_resized = not has and any(line.name == old.name for line in self._new)
            key = "fleet.keep.fewer" if has else "fleet.keep.resized" if is_resized else "fleet.keep.gone"
            found.append(phrase(key, name=old.name, size=size, count=count, has=has))
        return found


def _differences(old: CargoLine, new: CargoLine) -> list[bool]:
    return [getattr(old, name) != getattr(new, name) for name in _MATCHED_BY.split()]


def _faults(kept: Sequence[KeptLoad], manifest: Manifest, settings: Settings) -> Iterator[Fault]:
    """The kept cargo's faults, by the earlier plan's container numbers.

    More cargo may yet complete the sets and groups of an open container, and settle its axle loads.
    """
    loads = tuple(each.load for each in kept)
    lines = with_fillers_counted(manifest.lines, loads)
    on_board = Counter(piece.line for load in loads for piece in load.placements)
    left = (Unloaded(line.number, line.quantity - on_board[line.number], Reason.NO_SPACE) for line in lines)
    plan = Plan(
        settings=settings, lines=lines, loads=loads, unloaded=tuple(left), crew_rules=settings.crew_rules
    )
    for fault in check_plan(plan):
        if not fault.container:
            if fault.rule is not Rule.SET:  # what is left to load completes the sets
                yield fault
        elif not (kept[fault.container - 1].is_open and fault.rule in (Rule.SET, Rule.GROUP, Rule.AXLES)):
            yield replace(fault, container=kept[fault.container - 1].number)
