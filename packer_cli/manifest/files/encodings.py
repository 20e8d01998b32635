"""Tell a text file's encoding: by its mark, as UTF-8, or else as one of the code pages."""

import codecs
from typing import NamedTuple

from packer_cli.manifest.files.cells import UnreadableError
from packer_cli.manifest.files.code_pages import likeliest_code_page
from packer_cli.wording import phrase

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32", "UTF-32"),
    (codecs.BOM_UTF32_BE, "utf-32", "UTF-32"),
    (codecs.BOM_UTF8, "utf-8-sig", "UTF-8"),
    (codecs.BOM_UTF16_LE, "utf-16", "UTF-16"),
    (codecs.BOM_UTF16_BE, "utf-16", "UTF-16"),
)
_SAMPLE = 20_000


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
    return Decoded(*likeliest_code_page(data))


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
