"""The catalogue's phrases in one language, and lengths, shares and ranges as the reports show them."""

from collections.abc import Iterable
from functools import lru_cache

from packer_cli import wording
from packer_cli.model.container import ContainerType
from packer_cli.model.units import CM, Size
from packer_cli.reports.console import plain
from packer_cli.wording import Language, number, runs
from packer_cli.wording.terms import Carrier


@lru_cache(maxsize=4096)  # thousands of steps repeat a few hundred phrases
def _filled(key: str, language: Language, carrier: Carrier, /, **values: object) -> str:
    return plain(wording.say(key, language, carrier, **values))


class Words:
    """Called with a key and the values for its blanks, it gives the phrase, on one line and safe to show."""

    def __init__(self, language: Language, carrier: Carrier = "container") -> None:
        self.language, self._carrier = language, carrier

    def of(self, *kinds: ContainerType) -> "Words":
        """In the terms of these types, such as "trailer" and "headboard", if they all have the same."""
        carriers = set(map(_carrier, kinds))
        return Words(self.language, carriers.pop() if len(carriers) == 1 else "container")

    def __call__(self, key: str, /, **values: object) -> str:
        return _filled(key, self.language, self._carrier, **values)

    def listed(self, parts: Iterable[str]) -> str:
        return self("punctuation.comma").join(parts)

    def labelled(self, label: str, text: object) -> str:
        return self("punctuation.labelled", label=label, text=text)


def _carrier(kind: ContainerType) -> Carrier:
    if kind.vehicle:
        return "trailer" if kind.vehicle.trailer else "lorry"
    return "flat rack" if kind.over_width else "container"


def cm(microns: float) -> str:
    """To the millimetre, which is as fine as a crew measures."""
    return number(microns / CM, 1).replace(",", "")


def sides(size: Size) -> str:
    return " x ".join(number(side / CM).replace(",", "") for side in size)


def percent(share: float, limit: float | None = None) -> str:
    """To one decimal, or to more where that would round a share onto a limit that it misses."""
    for decimals in range(1, 5):
        text = f"{share:.{decimals}%}"
        if limit is None or share == limit or text != f"{limit:.{decimals}%}":
            return text
    return f"{share:.1%}"


def ranges(numbers: Iterable[int]) -> str:
    """1, 2, 3 and 7 as "1-3, 7"."""
    return ", ".join(runs(numbers))
