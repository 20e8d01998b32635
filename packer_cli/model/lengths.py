"""Sizes as people type them: `1190x235x268`, `12032 x 2352 x 2698 mm`, `5cm`."""

import math
import re
import unicodedata
from fractions import Fraction

from packer_cli.model.errors import SettingsError
from packer_cli.model.units import MICRONS, Size

_LENGTH = re.compile(rf"([0-9]{{1,9}}(?:\.[0-9]{{0,20}})?|\.[0-9]{{1,20}})({'|'.join(MICRONS)})?")
UNITS_HINT = f"in cm or with a unit ({', '.join(MICRONS)})"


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


def parse_opening(text: str, shape: str) -> list[int]:
    """The sides of a container (`LxWxH`) or a door (`WxH`). Room is never rounded up."""
    lengths = exact_lengths(text)
    if lengths is None or len(lengths) != len(shape.split("x")):
        raise SettingsError(f"{text!r} is not a size: write {shape}, {UNITS_HINT}")
    return [math.floor(length) for length in lengths]


def parse_clearance(text: str) -> Size:
    lengths = exact_lengths(text)
    if lengths is None or len(lengths) not in (1, 3):
        raise SettingsError(f"--clearance must be one length or LxWxH, {UNITS_HINT}, not {text!r}")
    return Size(*(math.ceil(length) for length in lengths * (3 // len(lengths))))
