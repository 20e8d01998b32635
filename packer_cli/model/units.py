"""Lengths are whole micrometres, which hold 47.5 cm and 15.75 in exactly."""

from typing import NamedTuple

MICRONS = {"mm": 1_000, "cm": 10_000, "m": 1_000_000, "in": 25_400, "ft": 304_800}
CM = MICRONS["cm"]
CUBIC_METRE = MICRONS["m"] ** 3

# The kernels hold coordinates in 32 bits; sums of two lengths must still fit.
MAX_LENGTH = 100 * MICRONS["m"]


class Size(NamedTuple):
    """An extent along the container's length, width and height."""

    x: int
    y: int
    z: int

    @property
    def volume(self) -> int:
        return self.x * self.y * self.z

    def fits_in(self, other: "Size") -> bool:
        return self.x <= other.x and self.y <= other.y and self.z <= other.z


def to_cm(microns: int) -> float:
    """Centimetres, as an int where whole so that files show 38 and not 38.0."""
    return microns // CM if microns % CM == 0 else microns / CM


def from_cm(centimetres: float) -> int:
    return round(centimetres * CM)
