"""`--from-plan`: the cargo that is on board or pinned, under the lines and rules of a changed manifest."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from packer_cli.check import Fault, Rule, check_plan
from packer_cli.model.cargo import Manifest
from packer_cli.model.container import ContainerType
from packer_cli.model.errors import PackError, SettingsError, naming
from packer_cli.model.plan import KeptLoad, Load, Placement, Plan, Reason, Unloaded
from packer_cli.model.settings import BEST, Settings
from packer_cli.pipeline.keep_option import Held, held_by, with_supports
from packer_cli.pipeline.stock import Stock
from packer_cli.planning.fillers import with_fillers_counted
from packer_cli.planning.special import at_frame_size
from packer_cli.wording import Text, listing, phrase

_MOST_LISTED = 10  # problems in one error


@dataclass(frozen=True)
class Replanning:
    path: Path
    earlier: Plan
    held: list[Held]  # by container number

    @classmethod
    def of(cls, path: Path, earlier: Plan, keep: str) -> "Replanning":
        with naming("--keep"):
            return cls(path, earlier, held_by(keep, earlier))

    def kept_pieces(self) -> Counter[int]:
        """By the earlier plan's lines."""
        return Counter(piece.line for each in self.held for piece in each.pieces)

    def kept_loads(self, manifest: Manifest, settings: Settings) -> list[KeptLoad]:
        """Raises `PackError` if the manifest lacks the cargo, or it breaks a rule as it stands."""
        if len(self.held) > (settings.max_containers or len(self.held)):
            raise SettingsError(
                phrase("fleet.keep.too_many", count=len(self.held), most=settings.max_containers)
            )
        stock = Stock(self.earlier.lines, manifest.lines)
        stock.reserve(self.kept_pieces())
        self.refuse_shortages(stock, manifest)
        held, kept = [], []
        for each in self.held:
            kind = _within_limits(each.load.container, settings)
            old = replace(each.load, container=kind, placements=tuple(each.pieces))
            new = KeptLoad(each.number, old.with_each_changed(stock.take(old.placements)), each.is_open)
            each, new = _in_a_loading_order(each, new, manifest, settings)
            held.append(each)
            kept.append(new)
        indices = {each.number: each.indices for each in held}
        faults = [
            fault.in_whole_load(indices[fault.container]) if fault.container else fault
            for fault in _faults(kept, manifest, settings)
        ]
        self.refuse_faults(faults, manifest)
        return [
            _as_planned(
                new._replace(sequel=_sequel(each, new, stock, manifest, settings)), manifest, settings
            )
            for each, new in zip(held, kept, strict=True)
        ]

    def with_notes(self, plan: Plan) -> Plan:
        """The plan, saying which of its containers, steps and pieces are the earlier plan's."""
        numbers = [number for number, load in enumerate(plan.loads, 1) if load.kept or load.pinned]
        whole = [str(now) for now, each in zip(numbers, self.held, strict=True) if not each.is_open]
        notes = [phrase("fleet.keep.whole", count=len(whole), numbers=listing(whole))] if whole else []
        for now, each in zip(numbers, self.held, strict=True):
            if each.last_step:
                notes.append(phrase("fleet.keep.begun", number=now, step=each.last_step))
            if each.has_loose_pins:
                notes.append(phrase("fleet.keep.pinned", number=now, count=len(each.load.pinned)))
            if now != each.number:
                notes.append(phrase("fleet.keep.renumbered", number=now, earlier=each.number))
        return replace(plan, notes=(*notes, *plan.notes))

    def refuse_shortages(self, stock: Stock, manifest: Manifest) -> None:
        has_pins = any(each.has_loose_pins for each in self.held)
        state = phrase("fleet.keep.in_place" if has_pins else "fleet.keep.on_board")
        self._refuse(stock.shortages(state), "fleet.keep.missing", manifest)

    def refuse_faults(self, faults: Sequence[Fault], manifest: Manifest) -> None:
        self._refuse([fault.text for fault in faults], "fleet.keep.broken", manifest)

    def _refuse(self, problems: Sequence[Text], key: str, manifest: Manifest) -> None:
        if problems:
            shown = [Text.of("  ") + problem for problem in problems[:_MOST_LISTED]]
            title = phrase(key, plan=str(self.path), manifest=manifest.source, count=len(problems))
            pins = [phrase("fleet.keep.unpin")] if any(each.has_loose_pins for each in self.held) else []
            raise PackError(Text.of("\n").join([title, *shown, *pins]), manifest.language)


def _within_limits(kind: ContainerType, settings: Settings) -> ContainerType:
    """A kept container's type, under any lower payload that --payload or --max-gross now sets."""
    offered = [each for each in settings.container_types if each.name == kind.name]
    on_the_road = replace(settings, container_types=(kind,)).container_types
    payloads = (each.payload for each in (*offered, *on_the_road) if each.payload)
    return replace(kind, payload=min(payloads, default=None))


def _in_a_loading_order(
    held: Held, kept: KeptLoad, manifest: Manifest, settings: Settings
) -> tuple[Held, KeptLoad]:
    """Pins hold places and not turns. Where their earlier order breaks a rule, wall by wall may not."""
    if not held.has_loose_pins or not any(_faults([kept], manifest, settings)):
        return held, kept
    load, pieces = kept.load, kept.load.placements

    def turn(index: int) -> tuple[float, int, int]:
        piece = pieces[index]
        return -(manifest.lines[piece.line - 1].stop or math.inf), piece.x, piece.z

    pins = with_supports(load, sorted(range(load.kept, len(pieces)), key=turn))
    order = list(dict.fromkeys([*range(load.kept), *pins]))
    other = kept._replace(load=replace(load, placements=tuple(pieces[index] for index in order)))
    if any(_faults([other], manifest, settings)):
        return held, kept
    return held._replace(indices=[held.indices[index] for index in order]), other


def _sequel(
    held: Held, kept: KeptLoad, stock: Stock, manifest: Manifest, settings: Settings
) -> tuple[Placement, ...]:
    """The rest of the earlier load, as far as the manifest has it, if all holds in the earlier order."""
    rest = [held.load.placements[index] for index in held.others]
    stock.reserve(Counter(piece.line for piece in rest))
    if not (sequel := stock.take(rest)):
        return ()
    numbered = zip([*held.indices, *held.others], kept.load.placements + sequel, strict=False)
    whole = replace(kept.load, placements=tuple(piece for _, piece in sorted(numbered)))
    return () if any(_faults([KeptLoad(kept.number, whole, False)], manifest, settings)) else sequel


def _as_planned(kept: KeptLoad, manifest: Manifest, settings: Settings) -> KeptLoad:
    """Cargo that sticks out is cut to the frame. Where it cannot be, its container gets nothing more."""
    load = at_frame_size(kept.load, manifest.lines, settings)
    if load.container.margins:
        return KeptLoad(kept.number, load, is_open=False)
    rest = at_frame_size(Load(kept.load.container, kept.sequel), manifest.lines, settings)
    return kept._replace(load=load, sequel=() if rest.container.margins else rest.placements)


def _faults(kept: Sequence[KeptLoad], manifest: Manifest, settings: Settings) -> Iterator[Fault]:
    """The kept cargo's faults, by the earlier plan's container numbers.

    More cargo may yet complete the sets and groups of an open container, and settle its axle loads.
    """
    loads = tuple(each.load for each in kept)
    lines = with_fillers_counted(manifest.lines, loads)
    on_board = Counter(piece.line for load in loads for piece in load.placements)
    left = (Unloaded(line.number, line.quantity - on_board[line.number], Reason.NO_SPACE) for line in lines)
    crew = settings.crew_rules if settings.solver in (BEST, "blocks") else None
    plan = Plan(settings=settings, lines=lines, loads=loads, unloaded=tuple(left), crew_rules=crew)
    for fault in check_plan(plan):
        if not fault.container:
            if fault.rule is not Rule.SET:  # what is left to load completes the sets
                yield fault
        elif not (kept[fault.container - 1].is_open and fault.rule in (Rule.SET, Rule.GROUP, Rule.AXLES)):
            yield replace(fault, container=kept[fault.container - 1].number)
