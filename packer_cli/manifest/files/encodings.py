"""Tell a text file's encoding.

A manifest is too short for statistical detectors, but its header words are known, and they come out
right in one encoding only. Under English headers, the share of everyday characters decides.
"""

import codecs
import re
from typing import NamedTuple

from packer_cli.manifest.files.cells import UnreadableError
from packer_cli.manifest.words.headings import count_chinese_words
from packer_cli.wording import phrase

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32", "UTF-32"),
    (codecs.BOM_UTF32_BE, "utf-32", "UTF-32"),
    (codecs.BOM_UTF8, "utf-8-sig", "UTF-8"),
    (codecs.BOM_UTF16_LE, "utf-16", "UTF-16"),
    (codecs.BOM_UTF16_BE, "utf-16", "UTF-16"),
)
_CODE_PAGES = {"cp1252": "Windows-1252", "gb18030": "GB18030", "cp950": "Big5", "big5hkscs": "Big5"}
# The codes of punctuation and of the characters in everyday use.
_EVERYDAY = {
    "GB18030": ("gb2312", ((b"\xa1\xa1", b"\xa3\xfe"), (b"\xb0\xa1", b"\xd7\xf9"))),
    "Big5": ("cp950", ((b"\xa1\x40", b"\xc6\x7e"),)),
}
# Western accents and signs come one or two at a time, among plain letters and digits.
_WESTERN = re.compile(
    r"(?<![^\x00-\x7f])"
    r"(?:[À-ÿŒœŠšŽž°²³€£–—‘’“”…®™©µ·«»\xa0]|[¼-¾º](?![A-Za-z])|(?<=[A-Za-z])[À-ÿ]{2}|[À-ÿ]{2}(?=[a-z]))"
    r"(?![^\x00-\x7f])"
)
_SAMPLE = 20_000
_ENOUGH_WORDS = 3


class Decoded(NamedTuple):
    text: str
    encoding: str
    is_certain: bool = True


def decode(data: bytes) -> Decoded:
    for mark, codec, name in _MARKS:
        if data.startswith(mark):
            return Decoded(_strictly(data, codec, name), name)
    if codec := _unmarked_utf16(data[:_SAMPLE]):
        return Decoded(_strictly(data, codec, "UTF-16"), "UTF-16")
    if _is_mostly_utf8(data):
        return Decoded(_strictly(data, "utf-8", "UTF-8"), "UTF-8")
    return _in_code_page(data)


def _strictly(data: bytes, codec: str, name: str) -> str:
    try:
        return data.decode(codec)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(codec, "ignore").count("\n") + 1
        raise UnreadableError(phrase("file.broken_line", encoding=name, line=line)) from None


def _unmarked_utf16(sample: bytes) -> str:
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) < len(sample) / 10 or min(even, odd) > max(even, odd) / 5:
        return ""
    return "utf-16-be" if even > odd else "utf-16-le"


def _is_mostly_utf8(data: bytes) -> bool:
    text = data.decode("utf-8", "surrogateescape")
    bad = len(data) - len(text.encode("utf-8", "ignore"))
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    return bad <= beyond_ascii / 4


def _in_code_page(data: bytes) -> Decoded:
    readings = []
    for codec, name in _CODE_PAGES.items():
        try:
            text = data.decode(codec)
        except UnicodeDecodeError:
            continue
        words = count_chinese_words(text[:_SAMPLE])
        is_certain = words >= _ENOUGH_WORDS
        readings.append((words * is_certain, _everyday_share(text, name), Decoded(text, name, is_certain)))
    if not readings:
        raise UnreadableError(phrase("file.no_encoding"))
    return max(readings, key=lambda reading: reading[:2])[2]


def _everyday_share(text: str, name: str) -> float:
    sample = "\n".join(line for line in text[: 50 * _SAMPLE].split("\n") if not line.isascii())[:_SAMPLE]
    unusual = [character for character in sample if not character.isascii()]
    if name in _EVERYDAY:
        codec, spans = _EVERYDAY[name]
        codes = (character.encode(codec, "ignore") for character in unusual)
        everyday = sum(any(low <= code <= high for low, high in spans) for code in codes)
    else:
        everyday = sum(map(len, _WESTERN.findall(sample)))
    return everyday / max(len(unusual), 1)
