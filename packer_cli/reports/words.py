"""Look up the reports' words, which words.toml holds in both languages, and format their numbers."""

import tomllib
from collections.abc import Iterable
from functools import cache, lru_cache
from importlib.resources import files
from string import Formatter
from typing import Any

from packer_cli.model.text import LANGUAGES, Language
from packer_cli.model.units import CM, Size
from packer_cli.reports.console import plain


@cache
def phrases() -> dict[str, list[str]]:
    """Each phrase in English and Chinese, under a key such as `step.floor`."""
    groups = tomllib.loads(files(__package__).joinpath("words.toml").read_text(encoding="utf-8"))
    return {f"{group}.{key}": texts for group, entries in groups.items() for key, texts in entries.items()}


class _Filler(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        if "|" in format_spec:
            return format_spec.split("|")[0 if value == 1 else 1]
        if isinstance(value, str):
            return plain(value)
        return format(value, format_spec) if format_spec else number(value)


@lru_cache(maxsize=4096)  # thousands of steps repeat a few hundred phrases
def _filled(phrase: str, *values: tuple[str, object]) -> str:
    return _Filler().vformat(phrase, (), dict(values))


class Words:
    """Called with a key and the values for its blanks, it gives the phrase in one language."""

    def __init__(self, language: Language) -> None:
        self.language = language
        self._column = LANGUAGES.index(language)

    def __call__(self, key: str, /, **values: object) -> str:
        phrase = phrases()[key][self._column]
        return _filled(phrase, *values.items()) if values else phrase

    def listed(self, parts: Iterable[str]) -> str:
        return self("common.comma").join(parts)


def number(value: float, decimals: int = 2) -> str:
    """With thousands marked and no trailing zeros."""
    text = f"{value:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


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
    runs: list[list[int]] = []
    for each in sorted(numbers):
        if runs and runs[-1][1] == each - 1:
            runs[-1][1] = each
        else:
            runs.append([each, each])
    return ", ".join(str(first) if first == last else f"{first}-{last}" for first, last in runs)
