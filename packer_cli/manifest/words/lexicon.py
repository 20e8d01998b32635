"""Find known phrases in text, in English and in Chinese alike."""

import re
import tomllib
import unicodedata
from collections.abc import Mapping
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any, NamedTuple

CHINESE = re.compile(r"[\u3400-\u9fff]")
# A unit of volume, a word, a number, or any other single character that carries meaning.
_TOKEN = re.compile(r"(?:[cd]?m|ft|in)3(?![0-9])|[a-zß-öù-ÿ]+|[0-9]+|[^\W_]|[#\"√✓✔✗✘〃]")
_MARKS = str.maketrans(
    {"−": "-", "–": "-", "—": "-", "⁄": "/", "’": "'", "′": "'", "”": '"', "“": '"', "。": ".", "×": "x"}
    | {"✕": "x", "╳": "x", "^": ""}
    | dict.fromkeys("\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad\ufe0f", "")
)
_LONGEST = 300
_SMALL_DIGITS = re.compile("(?<=[0-9])(?=[¼-¾⅐-⅞¹²³⁰-₉①-⑳])")


@cache
def word_file(name: str) -> dict[str, Any]:
    return tomllib.loads(files(__package__).joinpath(f"{name}.toml").read_text("utf-8"))


@cache
def _simplified() -> dict[int, str]:
    return {ord(pair[0]): pair[1] for pair in word_file("traditional")["pairs"].split()}


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    """Lower case, half width and simplified, with single spaces."""
    if text.isascii() and text.isalnum():
        return text.lower()
    # NFKC alone would turn 6¼ into 61/4, and 3 with a footnote mark ² into 32.
    text = unicodedata.normalize("NFKC", _SMALL_DIGITS.sub(" ", text))
    return " ".join(text.lower().translate(_MARKS).translate(_simplified()).replace("''", '"').split())


def tokens_of(text: str) -> list[str]:
    return _TOKEN.findall(folded(text))


class Phrase(NamedTuple):
    text: str
    meaning: str | None  # None: not known


class Lexicon:
    def __init__(self, *tables: Mapping[str, str]) -> None:
        """Each table gives the phrases of each meaning, separated by commas. The first table wins."""
        self.meanings: dict[tuple[str, ...], str] = {}
        for table in tables:
            for meaning, phrases in table.items():
                for phrase in phrases.split(","):
                    self.meanings.setdefault(tuple(tokens_of(phrase)), meaning)
        for (*first, last), meaning in list(self.meanings.items()):
            if len(last) > 1 and last.isascii() and last.isalpha():
                plural = last + ("es" if last.endswith(("x", "ch", "s")) else "s")
                self.meanings.setdefault((*first, plural), meaning)
        self._longest = {first: 1 + len(rest) for first, *rest in sorted(self.meanings, key=len)}

    def scan(self, tokens: list[str]) -> list[Phrase]:
        phrases, start = [], 0
        while start < len(tokens):
            end = min(start + self._longest.get(tokens[start], 1), len(tokens))
            while (meaning := self.meanings.get(tuple(tokens[start:end]))) is None and end > start + 1:
                end -= 1
            phrases.append(Phrase(" ".join(tokens[start:end]), meaning))
            start = end
        return phrases

    def find(self, text: str) -> set[str | None]:
        """The meanings in a text, with None among them if a word is not known."""
        if len(text) > _LONGEST:
            return self.find(text[:_LONGEST]) | {None}
        return set(_found(self, text))

    def only(self, text: str) -> str | None:
        """The meaning of a text that has just one, though it may say so in two languages."""
        found = self.find(text)
        return found.pop() if len(found) == 1 else None


@lru_cache(maxsize=4096)
def _found(lexicon: Lexicon, text: str) -> frozenset[str | None]:
    return frozenset(phrase.meaning for phrase in lexicon.scan(tokens_of(text))) - {"filler"}


@cache
def value_words(name: str) -> Lexicon:
    return Lexicon(word_file("values")[name])
