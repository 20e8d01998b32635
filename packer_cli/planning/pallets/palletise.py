"""A manifest's cartons onto pallets of one height. The result is a manifest of pallets and loose pieces."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from packer_cli.check.pallet_load import carton_faults
from packer_cli.model.cargo import CargoLine, Manifest, Package
from packer_cli.model.errors import SettingsError
from packer_cli.model.pallets import LEAST_SUPPORT
from packer_cli.model.plan import LooseLine, Palletised
from packer_cli.model.units import CM
from packer_cli.planning.pallets.binding import bound, crossing_layer
from packer_cli.planning.pallets.full import full_pallet
from packer_cli.planning.pallets.limits import Limits
from packer_cli.planning.pallets.patterns import stances
from packer_cli.planning.pallets.pieces import as_piece, built_pallet
from packer_cli.planning.pallets.sharing import Repeated, Sharing, destination
from packer_cli.planning.pallets.stack import Stack, Tier
from packer_cli.wording import Text, listing, phrase

_SUPPORTS_SUGGESTED = (0.9, 0.8, LEAST_SUPPORT)
_LINES_NAMED = 8
_TINY_VOLUME, _TINY_BASE = 100 * CM**3, 10 * CM**2  # some 20,000 to a pallet, or 1,000 to a layer
_MOST_TINY = 2000


class Built(NamedTuple):
    pieces: Manifest  # for the containers: pallets first, then the loose lines
    contents: Palletised


def palletise(manifest: Manifest, limits: Limits, on_board: Collection[int] = ()) -> Built:
    """Lines of which some pieces are `on_board` loose stay loose."""
    lines = [line for line in manifest.lines if line.quantity or line.filler] or manifest.lines
    cartons = [
        line
        for line in lines
        if line.package is Package.CARTON and not line.loose and line.number not in on_board
    ]
    tiny = _too_tiny(cartons)
    cartons = [line for line in cartons if line not in tiny]
    full = {line.number: stack for line in cartons if (stack := full_pallet(line, limits))}
    pallets = list(_shared_out(lines, full, limits))
    pallets.sort(key=lambda each: (len(each.stack.counts) > 1, min(each.stack.counts), -each.stack.pieces))
    stacks = [_with_binding(stack, manifest.lines) for stack, _ in pallets]
    built = tuple(built_pallet(stack, number) for number, stack in enumerate(stacks, 1))
    pieces = [
        as_piece(stack, pallet, each.quantity, stacks)
        for stack, pallet, each in zip(stacks, built, pallets, strict=True)
    ]
    on_pallets = {number for stack in stacks for number in stack.counts}
    loose = [line for line in lines if line.number not in on_pallets]
    notes = (
        *_loose_notes([line for line in cartons if line.number not in on_pallets], full, tiny),
        *_pallet_notes([stack for stack, _ in pallets], limits),
    )
    places = tuple(LooseLine(number, line.number) for number, line in enumerate(loose, len(pieces) + 1))
    pieces += [replace(line, number=place.line) for line, place in zip(loose, places, strict=True)]
    return Built(
        replace(manifest, lines=tuple(pieces), notes=(*manifest.notes, *notes)),
        Palletised(manifest.lines, built, places, limits.height, into_containers=bool(limits.containers)),
    )


def _too_tiny(cartons: Sequence[CargoLine]) -> list[CargoLine]:
    """A pallet is built and checked carton by carton, so tiny ones go on it only while they are few."""
    tiny = [
        line
        for line in cartons
        if line.size.volume < _TINY_VOLUME or any(x * y < _TINY_BASE for (x, y, _), _ in stances(line))
    ]
    if fillers := [line for line in tiny if line.filler]:
        raise SettingsError(phrase("pallet.tiny_filler", lines=_named(fillers)))
    return tiny if sum(line.quantity for line in tiny) > _MOST_TINY else []


def _shared_out(lines: Sequence[CargoLine], full: dict[int, Stack], limits: Limits) -> Iterator[Repeated]:
    sharing = Sharing([line for line in lines if line.number in full], full, limits)
    batches: dict[object, list[CargoLine]] = {}
    for line in lines:
        if line.set_name or line.number in full:
            batches.setdefault(line.set_name or destination(line), []).append(line)
    for batch in batches.values():
        if not batch[0].set_name:
            yield from sharing.by_product(batch)
        elif all(line.number in full and destination(line) == destination(batch[0]) for line in batch):
            yield from sharing.in_sets(batch) or ()


def _with_binding(stack: Stack, lines: Sequence[CargoLine]) -> Stack:
    limits = stack.limits

    def holds(tiers: list[Tier]) -> bool:
        pallet = built_pallet(replace(stack, tiers=tiers), 0)
        return not any(carton_faults(pallet, lines, limits.settings, limits.height))

    return replace(stack, tiers=bound(stack.tiers, stack.room, limits.support, holds))


def _loose_notes(lines: Sequence[CargoLine], full: dict[int, Stack], tiny: list[CargoLine]) -> Iterator[Text]:
    if tiny:
        yield phrase("pallet.note.tiny", lines=_named(tiny))
    if unfit := [line for line in lines if line.number not in full]:
        yield phrase("pallet.note.unfit", lines=_named(unfit))
    if in_sets := [line for line in lines if line.number in full and line.set_name]:
        yield phrase("pallet.note.sets", lines=_named(in_sets))


def _named(lines: Sequence[CargoLine]) -> Text:
    names = [f"{line.number} {line.name}".strip() for line in lines]
    return listing(names if len(names) <= _LINES_NAMED else [*names[: _LINES_NAMED - 1], "…"])


def _pallet_notes(stacks: Sequence[Stack], limits: Limits) -> Iterator[Text]:
    for kind in dict.fromkeys(stack.kind for stack in stacks):
        if kind.tare is None:
            key = "pallet.note.no_tare" if kind.max_load else "pallet.note.no_limits"
            yield phrase(key, name=kind.name, weight=kind.own_weight)
    columns = [
        (stack.tiers[0], stack.room)
        for stack in stacks
        if not crossing_layer(stack.tiers[0], stack.room, limits.support)
    ]
    gains = {
        share: sum(bool(crossing_layer(*each, share)) for each in columns) for share in _SUPPORTS_SUGGESTED
    }
    support = max(gains, key=lambda share: gains[share] >= 0.75 * gains[LEAST_SUPPORT])
    if gains[support]:
        yield phrase("pallet.note.columns", count=gains[support], support=support)
