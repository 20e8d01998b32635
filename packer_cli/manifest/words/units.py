"""The units that a manifest may name."""

from decimal import Decimal

from packer_cli.manifest.words.lexicon import Lexicon, word_file
from packer_cli.manifest.words.vocabulary import per_language
from packer_cli.model.units import MICRONS

MICRONS_IN = MICRONS | {"dm": 100_000, "yd": 914_400}
KILOGRAMS_IN = {
    "g": Decimal("0.001"),
    "kg": Decimal(1),
    "t": Decimal(1000),
    "lb": Decimal("0.45359237"),
    "short_ton": Decimal("907.18474"),
    "oz": Decimal("0.028349523125"),
    "jin": Decimal("0.5"),
}
CUBIC_METRES_IN = {"m3": 1.0, "ft3": 0.3048**3, "cm3": 1e-6, "in3": 0.0254**3, "litre": 1e-3}
IMPERIAL = frozenset({"in", "ft", "yd", "lb", "oz", "short_ton"})


@per_language
def _unit_words() -> Lexicon:
    return Lexicon(word_file("headers")["units"])


def units_named(text: str) -> set[str | None]:
    """Of a cell such as `cm/kg`."""
    return set(map(unit_named, text.split("/")))


def unit_named(text: str) -> str | None:
    return "ft" if text.strip() == "'" else _unit_words().only(text)
