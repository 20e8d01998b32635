"""Plain physical sense: which readings of a sheet's figures could be real cargo."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import median
from typing import NamedTuple

from packer_cli.manifest.meaning.measures import Measured
from packer_cli.manifest.words.units import IMPERIAL, KILOGRAMS_IN
from packer_cli.model.cargo import Package

# In kg/m³.
POSSIBLE = (1.2, 23_000)  # from air to the densest metal
USUAL = (8, 8_000)  # from foam to solid steel
LIGHT, DENSE = 40, 1_000  # nearly all packed goods lie between

# In metres.
_LARGEST_ON_A_ROAD = (2.6, 2.8, 16.2)
_SMALLEST_PACKAGE, _SMALLEST_PALLET = 0.08, 0.4  # of the longest side
_SMALLEST_IN_MM = 0.15  # or every carton of 120 cm could be a box of 120 mm
# In kilograms.
_HEAVIEST_CARTON, _LIGHTEST_PALLET = 100, 8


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

    def has_sensible_sizes(self, unit: str) -> bool:
        """Some of it is as large as a package, and at least half of it could travel."""
        bare = [line for line in self.lines if not all(side.unit for side in line.sides)] or self.lines
        sizes = {line.rows[0]: sorted(float(side) / 1e6 for side in line.microns(unit)) for line in bare}
        fitting = sum(all(map(float.__le__, size, _LARGEST_ON_A_ROAD)) for size in sizes.values())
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
        package = self.packages.get(line.rows[0])
        if package is Package.CARTON and weight > _HEAVIEST_CARTON and density > DENSE:
            return False
        return USUAL[0] <= density <= USUAL[1] and (
            package is not Package.PALLET or weight >= _LIGHTEST_PALLET
        )

    def is_ordinary(self, scale: Scale) -> bool:
        return LIGHT <= median(self.density(line, scale) for line in self.weighed) <= DENSE

    def sensible(self, scales: list[Scale]) -> list[Scale]:
        """Those that sense leaves. If it leaves none, it has nothing to say."""
        if not self.weighed or len(scales) == 1:
            return scales
        scales = (
            [scale for scale in scales if self.is_usual(scale)]
            or [scale for scale in scales if 2 * len(self.impossible(scale)) < len(self.weighed)]
            or scales
        )
        # Millimetres with grams give the same density as centimetres with kilograms, but nobody ships those.
        scales = [scale for scale in scales if scale.weight in ("kg", "lb")] or scales
        return self._in_one_system(scales) or scales

    def _in_one_system(self, scales: list[Scale]) -> list[Scale]:
        """Sizes go with kilograms in metric units, and with pounds in inches, unless that looks odd."""
        if len({scale.length for scale in scales}) == 1:
            return scales
        matching = [scale for scale in scales if (scale.length in IMPERIAL) == (scale.weight in IMPERIAL)]
        if len({scale.weight for scale in scales}) == 1 and not any(map(self.is_ordinary, matching)):
            return [scale for scale in scales if scale in matching or self.is_ordinary(scale)]
        return matching
