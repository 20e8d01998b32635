"""What the words of a header say, before its column's values are looked at."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cache, lru_cache

from packer_cli.manifest.files.cells import Cell
from packer_cli.manifest.words.lexicon import (
    CHINESE,
    Lexicon,
    Phrase,
    folded,
    tokens_of,
    value_words,
    word_file,
)

SIDES = ("length", "width", "height", "depth", "diameter")
PACKAGE_TAGS = frozenset({"carton", "pallet", "crate", "package"})

_LONGEST_HEADER = 120
_LONGEST_LABEL = 200
_SHORTEST_MISSPELLING = 5
_CAMEL_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")
_TIMES = re.compile(r"(?<![a-z])([lwhdb])x(?:([lwhdb])x)?(?=[lwhdb](?![a-z]))")
# "Qty/Ctn" and "毛重/箱" mean per carton, but "箱数/CTNS" only names one thing twice.
_PER_SLASH = re.compile(
    r"(?<=[a-z.)]) ?/ ?(?=(?:ctn|carton|box|case|pkg|pack|pallet|plt|crate|pc|piece|unit|ea|item)[a-z]*\b)"
    r"|(?<=[a-z.)]) ?/ ?(?=(?:coll[io]|parcel|skid|bag|drum|bundle|roll)\b)"
    r"|(?<=kg) ?/ ?(?=m[23]?\b)"
    r"|/ ?(?=[箱件托个只台](?![\u3400-\u9fff]))|(?<=[重积]) ?/ ?(?=(?:ctn|pc|plt)\b)"
)
_INCHES = re.compile(r"(?<![a-z])in(?= ?(?:[).\]]|$|[\u3400-\u9fff]))")


@dataclass(frozen=True)
class Heading:
    tags: frozenset[str] = frozenset()
    sides: tuple[str, ...] = ()  # in the order named
    units: frozenset[str] = frozenset()
    has_unknown_words: bool = False
    is_misspelt: bool = False

    @property
    def is_known(self) -> bool:
        return bool(self.tags or self.sides or self.units)

    def has(self, *tags: str) -> bool:
        return not self.tags.isdisjoint(tags)

    def unit(self, among: Collection[str]) -> str | None:
        named = [unit for unit in self.units if unit in among]
        return named[0] if len(named) == 1 else None


@cache
def _header_words() -> Lexicon:
    words = word_file("headers")
    return Lexicon(words["tags"], {f"unit:{unit}": names for unit, names in words["units"].items()})


def count_chinese_words(text: str) -> int:
    """How many different Chinese header words a text has."""
    phrases = _header_words().scan([token for token in tokens_of(text) if CHINESE.match(token)])
    return len({phrase.meaning for phrase in phrases} - {None, "filler"})


@lru_cache(maxsize=4096)
def heading_of(text: str) -> Heading:
    if len(text) > _LONGEST_HEADER:
        return Heading(has_unknown_words=True)
    written = _tokens(text)
    tokens = [piece for token in written for piece in _run_together(token)]
    mended = [_respelt(token) for token in tokens]
    phrases = _header_words().scan(mended)
    unknown = any(phrase.meaning is None and not phrase.text.isdigit() for phrase in phrases)
    words = list(_tags(phrases))
    sides = tuple(dict.fromkeys(word for word in words if word in SIDES))
    units = frozenset(word.removeprefix("unit:") for word in words if word.startswith("unit:"))
    tags = frozenset(word for word in words if word not in (*SIDES, "filler") and ":" not in word)
    if "letter" in tags and len(sides) == 1 and unknown and not units:
        sides, tags = (), tags - {"letter"}  # "B/L", "Plan B"
    return Heading(tags, sides, units, unknown, mended != tokens)


def mentions_total(cell: Cell) -> bool:
    return (
        cell.number is None
        and not cell.text.isdigit()
        and "total" in value_words("row").find(cell.text[:_LONGEST_LABEL])
    )


def is_total_label(cell: Cell) -> bool:
    """`Total:` and `合计 38 箱` are; `Total station` may be cargo."""
    if not mentions_total(cell):
        return False
    phrases = value_words("row").scan(tokens_of(cell.text[:_LONGEST_LABEL]))
    rest = " ".join(phrase.text for phrase in phrases if phrase.meaning != "total")
    return not heading_of(rest).has_unknown_words or folded(cell.text).startswith("say ")


def names_a_sum(cell: Cell) -> bool:
    """`Gross weight` or `Volume`, as a summary under the table has them."""
    heading = heading_of(cell.text)
    is_measure = heading.has("weight", "volume", "count") or "m3" in heading.units
    return is_measure and not heading.has_unknown_words and not cell.text[0].isdigit()


def _tokens(text: str) -> list[str]:
    plain = folded(_CAMEL_HUMP.sub(" ", text)).replace("_", " ")
    plain = _TIMES.sub(lambda match: f"{match[1]} {match[2] or ''} ", plain)
    return tokens_of(_INCHES.sub("inch", _PER_SLASH.sub(" per ", plain)))


def _tags(phrases: list[Phrase]) -> Iterator[str]:
    """Each phrase's tags, and those that only the order of the words gives."""
    meanings = [(phrase.meaning or "").split() for phrase in phrases]
    for index, (phrase, tags) in enumerate(zip(phrases, meanings, strict=True)):
        following = set(meanings[index + 1]) if index + 1 < len(meanings) else set()
        if tags == ["number"] and following & {*PACKAGE_TAGS, "articles"} and phrase.text.isascii():
            yield "count"  # "# pallets", against "pallet #"
            continue
        if tags == ["unit"] and index and any(tag.startswith("unit:") for tag in following):
            continue  # "Weight (unit: kg)" is no unit weight
        if tags == ["per"] and index + 1 < len(phrases) and _is_rate(phrases[index + 1]):
            yield "rate"
        yield from tags
        if "per" in tags and (following | set(tags)) & PACKAGE_TAGS:
            yield "per_package"
        if PACKAGE_TAGS.intersection(tags) and phrase.text.endswith(("s", "colli")):
            yield "plural"


def _is_rate(per: Phrase) -> bool:
    """Per metre, per layer or per 100 is the figure of no piece and no line."""
    return per.text.isdigit() or per.text == "dozen" or (per.meaning or "").startswith(("unit:", "layers"))


@cache
def _english_words() -> frozenset[str]:
    return frozenset(word for phrase in _header_words().meanings for word in phrase if word.isascii())


def _run_together(token: str) -> list[str]:
    """`grossweight` and `lengthcm` are two words each."""
    known = _english_words()
    if token not in known:
        for cut in range(len(token) - 2, 2, -1):
            if token[:cut] in known and token[cut:] in known and len(token) > _SHORTEST_MISSPELLING:
                return [token[:cut], token[cut:]]
    return [token]


def _respelt(token: str) -> str:
    """The first letter must be right: it is all that tells height from weight."""
    if len(token) < _SHORTEST_MISSPELLING or token in _english_words():
        return token
    near = sorted(word for word in _words_like(token[0], len(token)) if _one_slip_apart(word, token))
    meanings = {_header_words().meanings.get((word,)) for word in near}
    return near[0] if len(meanings) == 1 else token


@cache
def _words_like(initial: str, length: int) -> list[str]:
    lengths = range(max(length - 1, _SHORTEST_MISSPELLING), length + 2)
    return [word for word in _english_words() if word[0] == initial and len(word) in lengths]


def _one_slip_apart(one: str, other: str) -> bool:
    """One letter is missing, added or wrong, or two are swapped."""
    while one and other and one[0] == other[0]:
        one, other = one[1:], other[1:]
    swapped = one[1::-1] + one[2:]
    return one[1:] in (other, other[1:]) or one == other[1:] or swapped == other
