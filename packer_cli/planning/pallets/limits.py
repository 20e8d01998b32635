"""What the settings ask of every pallet."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from packer_cli.model.cargo import CargoLine
from packer_cli.model.container import ContainerType
from packer_cli.model.crew import top_load_of
from packer_cli.model.pallets import LEAST_SUPPORT, PalletType
from packer_cli.model.settings import Settings
from packer_cli.model.units import MICRONS, Size
from packer_cli.solvers.layers.pattern import best_layer, pieces_in


def tallest_load(kind: ContainerType, settings: Settings) -> int:
    """The greatest height that a forklift can carry through the door, and set down."""
    lift = 0 if settings.geometry_only else settings.crew.fork_lift
    opening = min(kind.size.z, kind.door.height if kind.door else kind.size.z)
    return min(opening - lift, settings.usable(kind).z) - settings.tolerance


@dataclass(frozen=True)
class Limits:
    settings: Settings
    height: int  # with the deck
    containers: Sequence[ContainerType]  # that the pallets may go into; none if they are only built

    @cached_property
    def support(self) -> float:
        return max(self.settings.support, LEAST_SUPPORT)

    @cached_property
    def is_two_high(self) -> bool:
        return any(2 * self.height <= tallest_load(kind, self.settings) for kind in self.containers)

    @cached_property
    def roof(self) -> int:
        return max(min(kind.size.z for kind in self.settings.container_types), self.height)

    def top_load(self, line: CargoLine, size: Size) -> float:
        return top_load_of(line, size, self.roof, self.settings.crew_rules)

    def most_load(self, kind: PalletType) -> float:
        """The pallet's own limit, and no more than any container would take."""
        payload = max((container.payload or math.inf for container in self.containers), default=math.inf)
        return min(kind.max_load or math.inf, payload - kind.own_weight)

    def room(self, kind: PalletType, sizes: Sequence[Size], overhang: tuple[int, int] = (0, 0)) -> Size:
        """Above the deck, less what a row of the smallest cartons would grow by under a tolerance."""
        flat, low = min(min(size.x, size.y) for size in sizes), min(size.z for size in sizes)
        length, width, deck = kind.size
        sides = ((length + 2 * overhang[0], flat), (width + 2 * overhang[1], flat), (self.height - deck, low))
        return Size(*(max(side, 0) * least // (least + self.settings.tolerance) for side, least in sides))

    def floor_share(self, footprint: Size) -> float:
        """What one pallet takes of the largest container's floor, or else its square metres."""
        area = footprint.x * footprint.y / MICRONS["m"] ** 2
        if not self.containers:
            return area
        floor = max(map(self.settings.usable, self.containers), key=lambda room: room.x * room.y)
        length, width = (side + self.settings.tolerance for side in footprint[:2])
        places = pieces_in(best_layer(floor.x, floor.y, length, width))
        return (1 + area / 1000) / (places or 0.001)  # the area only breaks ties
