"""Lengths are whole micrometres, which hold 47.5 cm and 15.75 in exactly."""

import math
import re
import unicodedata
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from packer_cli.model.errors import SettingsError
from packer_cli.wording import phrase

MICRONS = {"mm": 1_000, "cm": 10_000, "m": 1_000_000, "in": 25_400, "ft": 304_800}
UNIT_NAMES = ", ".join(MICRONS)
CM = MICRONS["cm"]
CUBIC_METRE = MICRONS["m"] ** 3

# The kernels hold coordinates in 32 bits; sums of two lengths must still fit.
MAX_LENGTH = 100 * MICRONS["m"]

_LENGTH = re.compile(rf"([0-9]{{1,9}}(?:\.[0-9]{{0,20}})?|\.[0-9]{{1,20}})({'|'.join(MICRONS)})?")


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


def tidied(text: str) -> str:
    """Lower case and half width, with `x` between the sizes and no spaces around them."""
    parts = re.split("[x×*]", unicodedata.normalize("NFKC", text).lower())
    return "x".join(re.sub(r"\s+(?=[a-z])", "", part.strip()) for part in parts)


def exact_lengths(text: str) -> list[Fraction] | None:
    """Each length in micrometres, or None if this is no size. A unit at the end serves all that have none."""
    matches = [_LENGTH.fullmatch(part) for part in tidied(text).split("x")]
    lengths = [(Fraction(match[1]), match[2]) for match in matches if match]
    if len(lengths) < len(matches):
        return None
    units = [unit or lengths[-1][1] for _, unit in lengths]
    if any(units) and not all(units):
        return None
    return [number * MICRONS[unit or "cm"] for (number, _), unit in zip(lengths, units, strict=True)]


def parse_sides(text: str, count: int, rounded: Callable[[Fraction], int] = math.floor) -> list[int]:
    """A size as people type it: `1190x235x268`, `234 x 228 cm`, `3mm`. By default, it is not rounded up."""
    lengths = exact_lengths(text)
    if lengths is None or len(lengths) != count:
        form = phrase(f"settings.form.{count}")
        raise SettingsError(phrase("settings.not_a_size", text=text, form=form, units=UNIT_NAMES))
    if max(lengths) > MAX_LENGTH and text.strip()[-1].isdigit():
        raise SettingsError(phrase("settings.over_100_m", text=text))
    return [rounded(length) for length in lengths]
