"""Package numbers: `7`, `1-20`, `C001~C020`, `3/12`."""

import re

from packer_cli.manifest.words.lexicon import folded

_PREFIX = r"(?:[a-z\u3400-\u9fff#][^0-9]{0,11})?"
_RANGE = re.compile(rf"{_PREFIX}([0-9]{{1,9}})[#号]? ?(?:-+|~|to|至|到) ?{_PREFIX}([0-9]{{1,9}})[#号箱]?")
_ONE = re.compile(rf"(?:[a-z][a-z0-9]*[a-z]|{_PREFIX})([0-9]{{1,18}})[#号箱]?(?: ?(?:/|of) ?[0-9]+)?")


def package_range(text: str) -> range | None:
    text = folded(text[:60])
    if match := _RANGE.fullmatch(text):
        return range(int(match[1]), int(match[2]) + 1) or None
    match = _ONE.fullmatch(text)
    return range(int(match[1]), int(match[1]) + 1) if match else None
