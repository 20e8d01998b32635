"""Plain physical sense: which readings of a sheet's figures could be real cargo."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from math import inf, log
from statistics import median
from typing import NamedTuple

from packer_cli.manifest.meaning.measures import Measured
from packer_cli.manifest.meaning.packages import NARROWEST_PALLET, is_pallet_base
from packer_cli.manifest.words.units import IMPERIAL, KILOGRAMS_IN
from packer_cli.model.cargo import Package
from packer_cli.model.units import CM

# In kg/m³.
POSSIBLE = (1.2, 23_000)  # from air to the densest metal
USUAL = (8, 8_000)  # from foam to solid steel
LIGHT, DENSE = 40, 1_000  # nearly all packed goods lie between
_FOAM, _TYPICAL_DENSITY, _METAL = 20, 220, 2_500
_LIGHTER_IS_RISKIER = log(2)  # the weight of a piece is offered first unless it looks twice as odd

# In cubic metres.
_SHIPMENT = (0.2, 400)  # from a few cartons to half a dozen containers
_BAGFUL, _SHIPLOAD = 0.1, 1_500
_ABSURD_SHIPMENT = 5_000

# In metres.
_LARGEST_ON_A_ROAD = (2.6, 2.8, 16.2)
_LARGEST_OUT_OF_GAUGE = (4.5, 5.0, 30.0)  # believed only in a unit that is stated
_SMALLEST_PACKAGE, _SMALLEST_PALLET = 0.08, 0.4  # of the longest side
_SMALLEST_IN_MM = 0.15  # or every carton of 120 cm could be a box of 120 mm
# In kilograms.
_HEAVIEST_CARTON, _LIGHTEST_PALLET, _ABSURD_WEIGHT = 100, 8, 1_000_000


class Scale(NamedTuple):
    """One way to read the figures that have no unit of their own."""

    length: str
    weight: str
    basis: str  # "piece" or "line"


@dataclass(frozen=True)
class MeasuredCargo:
    lines: Sequence[Measured]
    packages: Mapping[int, Package]  # by first row, where the sheet says
    shares: Mapping[int, float]  # of a weight that is merged over several lines, by first row

    def kilograms(self, line: Measured, scale: Scale) -> float | None:
        """Of one piece."""
        if line.weight is None:
            return None
        weight = line.weight.value * KILOGRAMS_IN[line.weight.unit or scale.weight]
        if scale.basis == "piece":
            return float(weight)
        return float(weight / line.quantity) * self.shares.get(line.rows[0], 1.0)

    def density(self, line: Measured, scale: Scale) -> float:
        return (self.kilograms(line, scale) or 0.0) / line.cubic_metres(scale.length)

    @property
    def weighed(self) -> list[Measured]:
        return [line for line in self.lines if line.weight]

    def has_sensible_sizes(self, unit: str, *, is_stated: bool = False) -> bool:
        """Some of it is as large as a package, and at least half of it could travel."""
        bare = [line for line in self.lines if not all(side.unit for side in line.sides)] or self.lines
        sizes = {line.rows[0]: sorted(float(side) / 1e6 for side in line.microns(unit)) for line in bare}
        largest = _LARGEST_OUT_OF_GAUGE if is_stated else _LARGEST_ON_A_ROAD
        fitting = sum(all(map(float.__le__, size, largest)) for size in sizes.values())
        pallets = [size[-1] for row, size in sizes.items() if self.packages.get(row) is Package.PALLET]
        return (
            2 * fitting >= len(sizes)
            and max(size[-1] for size in sizes.values())
            >= (_SMALLEST_IN_MM if unit == "mm" else _SMALLEST_PACKAGE)
            and max(pallets, default=_SMALLEST_PALLET) >= _SMALLEST_PALLET
        )

    def impossible(self, scale: Scale) -> list[Measured]:
        return [line for line in self.weighed if not POSSIBLE[0] <= self.density(line, scale) <= POSSIBLE[1]]

    def is_usual(self, scale: Scale) -> bool:
        usual = sum(self._is_usual(line, scale) for line in self.weighed)
        return not self.impossible(scale) and usual >= 0.75 * len(self.weighed)

    def _is_usual(self, line: Measured, scale: Scale) -> bool:
        weight, density = self.kilograms(line, scale) or 0.0, self.density(line, scale)
        is_too_light = self.packages.get(line.rows[0]) is Package.PALLET and weight < _LIGHTEST_PALLET
        return density >= USUAL[0] and not (is_too_light or self.is_too_heavy(line, scale))

    def is_too_heavy(self, line: Measured, scale: Scale, times: float = 1) -> bool:
        """For a piece of its size and kind, if it weighed so many times as much."""
        weight, density = times * (self.kilograms(line, scale) or 0.0), times * self.density(line, scale)
        is_carton = self.packages.get(line.rows[0]) is Package.CARTON
        return density > USUAL[1] or (is_carton and weight > _HEAVIEST_CARTON and density > DENSE)

    def is_ordinary(self, scale: Scale) -> bool:
        return LIGHT <= self._median_density(scale) <= DENSE

    def cubic_metres(self, unit: str) -> float:
        return sum(line.cubic_metres(unit) * line.quantity for line in self.lines)

    def is_absurd(self, scale: Scale) -> bool:
        kilograms = sum((self.kilograms(line, scale) or 0) * line.quantity for line in self.lines)
        is_too_much = self.cubic_metres(scale.length) > _ABSURD_SHIPMENT or kilograms > _ABSURD_WEIGHT
        return (
            is_too_much
            or not self.has_sensible_sizes(scale.length)
            or 2 * len(self.impossible(scale)) > len(self.weighed)
        )

    def is_odd(self, scale: Scale) -> bool:
        """Of no usual density, or said to be pallets and too small for that."""
        pallets = [line for line in self.lines if self.packages.get(line.rows[0]) is Package.PALLET]
        small = sum(min(line.microns(scale.length)[:2]) < NARROWEST_PALLET for line in pallets)
        return (
            2 * small > len(self.lines)
            or not USUAL[0] <= (self._median_density(scale) if self.weighed else LIGHT) <= USUAL[1]
        )

    def sensible(self, scales: list[Scale]) -> list[Scale]:
        """The scales that give plausible cargo, the likeliest first. A test that none passes is skipped."""
        if len(scales) == 1:
            return scales
        if self.weighed:
            usual = [scale for scale in scales if self.is_usual(scale)]
            scales = usual or _those(
                scales, lambda scale: 2 * len(self.impossible(scale)) < len(self.weighed)
            )
            # Millimetres with grams give the density of centimetres with kilograms, but nobody ships those.
            scales = _those(scales, lambda scale: scale.weight in ("kg", "lb"))
            scales = self._without_oddities(self._in_one_system(scales) or scales)
        scales = _those(scales, lambda scale: self._stands_on_pallets(scale.length))
        is_decimal = any(2 * side.value % 1 for line in self.lines for side in line.sides)
        if is_decimal and any(scale.length == "m" and _is_one_system(scale) for scale in scales):
            # Feet come in halves, or with inches.
            scales = [scale for scale in scales if scale.length != "ft"]
        lengths = self._making_a_shipment({scale.length for scale in scales})
        scales = [scale for scale in scales if scale.length in lengths]
        return sorted(scales, key=self._oddness)

    def _making_a_shipment(self, units: set[str]) -> set[str]:
        """If any unit gives a shipment of usual volume, drop those that give a shipload or a bagful."""
        volumes = {unit: self.cubic_metres(unit) for unit in units}
        if not any(_SHIPMENT[0] <= volume <= _SHIPMENT[1] for volume in volumes.values()):
            return units
        # Millimetres mostly end in 0, so such figures get more benefit of the doubt.
        are_round = all(side.value % 10 == 0 for line in self.lines for side in line.sides)
        least = _BAGFUL / 10 if are_round else _BAGFUL
        # Small cartons in cm are too common to give way to inches.
        may_be_small = {"cm"} if "m" in units or "cm" in units else units
        return {u for u in units if volumes[u] < _SHIPLOAD and (volumes[u] >= least or u in may_be_small)}

    def _median_density(self, scale: Scale) -> float:
        return median(self.density(line, scale) for line in self.weighed)

    def _oddness(self, scale: Scale) -> tuple[bool, float, bool]:
        distance = abs(log(self._median_density(scale) / _TYPICAL_DENSITY)) if self.weighed else 0
        distance += _LIGHTER_IS_RISKIER * (scale.basis == "line")
        return not _is_one_system(scale), distance, scale.length != "cm"

    def _without_oddities(self, scales: list[Scale]) -> list[Scale]:
        """If any scale gives an ordinary density, drop those that give foam, or metal by another unit."""
        ordinary = [scale for scale in scales if self.is_ordinary(scale) and _is_one_system(scale)]
        units = {scale[:2] for scale in ordinary}
        return [
            scale
            for scale in scales
            if not ordinary or _FOAM < self._median_density(scale) < (inf if scale[:2] in units else _METAL)
        ]

    def _stands_on_pallets(self, unit: str) -> bool:
        """Most bases are standard ones. In inches the sheet must say pallets, as 48 x 40 cm is a carton."""
        bases = [
            is_pallet_base([float(side) / CM for side in line.microns(unit)])
            and (unit not in IMPERIAL or self.packages.get(line.rows[0]) is Package.PALLET)
            for line in self.lines
        ]
        return 2 * sum(bases) > len(bases)

    def _in_one_system(self, scales: list[Scale]) -> list[Scale]:
        """Sizes go with kilograms in metric units, and with pounds in inches, unless that looks odd."""
        if len({scale.length for scale in scales}) == 1:
            return scales
        matching = [scale for scale in scales if _is_one_system(scale)]
        if len({scale.weight for scale in scales}) == 1 and not any(map(self.is_ordinary, matching)):
            return [scale for scale in scales if scale in matching or self.is_ordinary(scale)]
        return matching


def _is_one_system(scale: Scale) -> bool:
    return (scale.length in IMPERIAL) == (scale.weight in IMPERIAL)


def _those(scales: list[Scale], test: Callable[[Scale], bool]) -> list[Scale]:
    return list(filter(test, scales)) or scales
