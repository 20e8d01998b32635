"""Container types, built in or an office's own."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from packer_cli.model.errors import SettingsError
from packer_cli.model.units import MAX_LENGTH, MICRONS, Size


class Door(NamedTuple):
    width: int
    height: int


@dataclass(frozen=True)
class ContainerType:
    name: str
    size: Size  # inside
    payload: float | None = None
    door: Door | None = None
    tare: float | None = None
    cost: float | None = None
    available: int | None = None  # None: as many as needed

    def __post_init__(self) -> None:
        if not all(0 < side <= MAX_LENGTH for side in (*self.size, *(self.door or ()))):
            raise SettingsError(f"container {self.name}: each size must be above 0 and at most 100 m")
        if self.payload is not None and not 0 < self.payload < math.inf:
            raise SettingsError(f"container {self.name}: the payload must be above 0 kg")
        for field in ("tare", "cost", "available"):
            value = getattr(self, field)
            if value is not None and not 0 <= value < math.inf:
                raise SettingsError(f"container {self.name}: {field} must be 0 or more")


def _typical(
    name: str, inside: tuple[int, int, int], door: tuple[int, int] | None, tare: int | None, payload: int
) -> ContainerType:
    mm = MICRONS["mm"]
    opening = Door(door[0] * mm, door[1] * mm) if door else None
    return ContainerType(name, Size(*(side * mm for side in inside)), payload, opening, tare)


PAPER_CONTAINER = _typical("40HC-usable", (11900, 2350, 2680), None, None, 26_500)

BUILT_IN_TYPES = (
    PAPER_CONTAINER,
    _typical("20GP", (5898, 2352, 2393), (2340, 2280), 2230, 28_250),
    _typical("40GP", (12032, 2352, 2393), (2340, 2280), 3740, 26_740),
    _typical("40HC", (12032, 2352, 2698), (2340, 2585), 3940, 26_540),
    _typical("45HC", (13556, 2352, 2698), (2340, 2585), 4590, 25_890),
    _typical("20RF", (5455, 2294, 2263), (2294, 2215), 3080, 27_400),
    _typical("40RH", (11577, 2294, 2557), (2294, 2509), 4800, 25_680),
    _typical("13.6m-trailer", (13600, 2480, 2680), None, None, 24_000),
    _typical("53ft-van", (16002, 2540, 2743), (2489, 2743), 6300, 20_412),
)
