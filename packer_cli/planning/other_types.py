"""Names the built-in type that would take a piece which fits none on offer."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from packer_cli.model.cargo import CargoLine
from packer_cli.model.container import BUILT_IN_TYPES, PAPER_CONTAINER
from packer_cli.model.errors import SettingsError
from packer_cli.model.plan import OtherType
from packer_cli.model.settings import Settings
from packer_cli.planning.admission import refusal, refusal_by_all


def other_types(lines: Sequence[CargoLine], settings: Settings) -> Iterator[OtherType]:
    """The smallest: by road if a lorry is on offer and else by sea, and closed rather than open."""
    if not (misfits := [line for line in lines if refusal_by_all(line, settings)]):
        return
    by_road = any(kind.vehicle for kind in settings.container_types)
    offered = {kind.name for kind in settings.container_types}
    others = []
    for kind in sorted(
        BUILT_IN_TYPES,
        key=lambda kind: (bool(kind.vehicle) != by_road, kind.crane, kind.over_width, kind.size.volume),
    ):
        # Nobody can book the paper's container, or would book a reefer for its size.
        if kind != PAPER_CONTAINER and not kind.load_line and kind.name not in offered:
            with suppress(SettingsError):  # the clearance or the gross limit leaves nothing of it
                others.append(replace(settings, container_types=(kind,)))
    for line in misfits:
        takers = (
            each.container_types[0] for each in others if not refusal(line, each.container_types[0], each)
        )
        yield OtherType(line.number, next((kind.name for kind in takers), None))
