"""The further languages, each a file in languages/, and which of them the present manifest is read in.

English and Chinese are always known. At most one more language is laid over them, because words clash:
L is the width in Portuguese, W the height in Polish, and 個数 counts packages in Japanese alone.
"""

import re
import tomllib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, lru_cache, wraps
from importlib.resources import files
from itertools import product
from typing import Any, NamedTuple, ParamSpec, TypeVar

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")

_CHOICE = re.compile(r"\((.*?)\)")


class Vocabulary(NamedTuple):
    language: str = ""  # none: only English and Chinese
    has_own_sides: bool = False  # whether the header uses the language's `[sides]`, such as C, L and A

    @property
    def entries(self) -> dict[str, Any]:
        return _language_file(self.language) if self.language else {}

    @property
    def code_pages(self) -> list[str]:
        """The usual one first."""
        return re.findall(r"[\w-]+", self.entries.get("code_pages", ""))

    @property
    def has_decimal_comma(self) -> bool:
        return self.entries.get("decimal_mark") == ","

    def table(self, name: str) -> dict[str, str]:
        """The phrases of each meaning, separated by commas, with `koli(|si)` and the like spelt out."""
        also_spelt = str.maketrans(self.entries.get("also_spelt", {}))
        table = {}
        for meaning, phrases in self.entries.get(name, {}).items():
            forms = [form for phrase in phrases.split(",") for form in _forms(phrase.strip())]
            table[meaning] = ",".join(dict.fromkeys([*forms, *(f.translate(also_spelt) for f in forms)]))
        return table


_IN_USE: ContextVar[Vocabulary] = ContextVar("vocabulary", default=Vocabulary())  # noqa: B039 (immutable)


def vocabulary_in_use() -> Vocabulary:
    return _IN_USE.get()


@contextmanager
def speaking(vocabulary: Vocabulary) -> Iterator[None]:
    before = _IN_USE.set(vocabulary)
    try:
        yield
    finally:
        _IN_USE.reset(before)


def per_language(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """A cache for whatever depends on the vocabulary in use."""

    @lru_cache(maxsize=8192)
    def remembered(_: Vocabulary, *arguments: Any, **named: Any) -> _Result:
        return function(*arguments, **named)

    @wraps(function)
    def call(*arguments: Any, **named: Any) -> _Result:
        return remembered(_IN_USE.get(), *arguments, **named)

    return call


@cache
def further_languages() -> tuple[Vocabulary, ...]:
    names = sorted(path.name for path in files(__package__).joinpath("languages").iterdir())
    return tuple(Vocabulary(name.removesuffix(".toml")) for name in names if name.endswith(".toml"))


@cache
def _language_file(language: str) -> dict[str, Any]:
    return tomllib.loads(files(__package__).joinpath("languages", f"{language}.toml").read_text("utf-8"))


def _forms(phrase: str) -> list[str]:
    if "(" not in phrase:
        return [phrase]
    return ["".join(parts) for parts in product(*(part.split("|") for part in _CHOICE.split(phrase)))]
