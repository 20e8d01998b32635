"""Tell which language a table's header is in, by how much more of it each language explains."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from packer_cli.manifest import limits
from packer_cli.manifest.files.cells import Book
from packer_cli.manifest.words.header_words import phrases_of
from packer_cli.manifest.words.headings import LONGEST_HEADER, heading_of
from packer_cli.manifest.words.lexicon import tokens_of, value_words
from packer_cli.manifest.words.vocabulary import Vocabulary, further_languages, speaking

Row = Sequence[str]

_LEAST_GAIN = 4  # letters; an abbreviation may be some language's word by chance
_MOST_WORDY_ROWS = 25
_MOST_SHEETS = 12
_WIDEST_ROW = 60
_FIRST_WIDE_CHARACTER = "\u2e80"  # from here on a character stands for a syllable or a word
_FILLER_SHARE = 0.1  # small words only tell related languages apart
_VALUE_TABLES = ("answer", "package", "row")


class Match(NamedTuple):
    vocabulary: Vocabulary
    letters: float  # of the header, that are understood
    gain: float = 0  # over English and Chinese alone


def language_of(book: Book) -> Vocabulary:
    sheets = sorted((sheet for sheet in book.sheets if sheet.rows), key=lambda sheet: sheet.hidden)
    matches = [
        best_match([cell.text for cell in sheet.rows[row].values()] for row in sorted(sheet.rows))
        for sheet in sheets[:_MOST_SHEETS]
    ]
    return max(matches, key=lambda match: match.gain).vocabulary if matches else Vocabulary()


def best_match(rows: Iterable[Row], among: Iterable[Vocabulary] | None = None) -> Match:
    top = [row[:_WIDEST_ROW] for row in islice(rows, limits.MAX_TITLE_ROWS)]
    wordy = dict(islice(((at, row) for at, row in enumerate(top) if _is_wordy(row)), _MOST_WORDY_ROWS))
    plain, header = _header(wordy, Vocabulary())
    is_sized = _has_all_sides(header, Vocabulary()) or _has_size(header)
    if is_sized and _is_whole(header):
        return Match(Vocabulary(), plain)
    matches = []
    for language in further_languages() if among is None else among:
        letters, header = _header(wordy, language)
        own = language._replace(has_own_sides=True)
        if "sides" in language.entries and _has_all_sides(header, own) > _has_all_sides(header, language):
            language, letters = own, letters + _LEAST_GAIN
        is_ruled_out = not set(language.entries.get("never_has", "")).isdisjoint("".join(header))
        if is_ruled_out or (is_sized and not any(_is_word_of(text, language) for text in header)):
            continue
        if letters - plain >= _LEAST_GAIN:
            matches.append(Match(language, letters, letters - plain))
    most = max((match.letters for match in matches), default=0)
    equals = [match for match in matches if match.letters == most]
    if len(equals) > 1:
        return max(equals, key=lambda match: _known_values(top, match.vocabulary))
    return equals[0] if equals else Match(Vocabulary(), plain)


def _is_wordy(row: Row) -> bool:
    words = sum(any(map(str.isalpha, text)) and not text.lstrip()[:1].isdigit() for text in row)
    return words > 1 and 3 * words > 2 * len(row)


def _header(wordy: dict[int, Row], vocabulary: Vocabulary) -> tuple[float, Row]:
    """The row with most known cells and its neighbours, and how many of their letters are known."""
    known = {at: [_letters_known(text, vocabulary) for text in row] for at, row in wordy.items()}
    best = max(known, key=lambda at: (sum(letters >= 1 for letters in known[at]), sum(known[at])), default=0)
    rows = [at for at in (best - 1, best, best + 1) if at in wordy]
    return sum(sum(known[at]) for at in rows), [text for at in rows for text in wordy[at]]


@lru_cache(maxsize=8192)
def _letters_known(text: str, vocabulary: Vocabulary) -> float:
    with speaking(vocabulary):
        phrases = phrases_of(text[:LONGEST_HEADER])
    return sum(
        (_FILLER_SHARE if phrase.meaning == "filler" else 1) * (1 + (letter >= _FIRST_WIDE_CHARACTER))
        for phrase in phrases
        if phrase.meaning
        for letter in phrase.text.replace(" ", "")
    )


def _is_word_of(text: str, vocabulary: Vocabulary) -> bool:
    """Beside sides that are known already, `Alt` and `Comp` are no sign of Portuguese."""
    with speaking(vocabulary):
        is_side = bool(heading_of(text).sides)
    return (
        not is_side and _letters_known(text, vocabulary) - _letters_known(text, Vocabulary()) >= _LEAST_GAIN
    )


def _is_whole(header: Row) -> bool:
    with speaking(Vocabulary()):
        return not any(h.has_unknown_words or h.is_misspelt for h in map(heading_of, header))


def _has_size(header: Row) -> bool:
    with speaking(Vocabulary()):
        return any(heading_of(text).has("size") for text in header)


def _has_all_sides(header: Row, vocabulary: Vocabulary) -> bool:
    with speaking(vocabulary):
        sides = {side for text in header for side in heading_of(text).sides}
    return "height" in sides and len(sides) > 2


def _known_values(rows: Sequence[Row], vocabulary: Vocabulary) -> int:
    texts = {text for row in rows for text in row if len(text) < LONGEST_HEADER and tokens_of(text)}
    with speaking(vocabulary):
        return sum(bool(value_words(name).only(text)) for name in _VALUE_TABLES for text in texts)
