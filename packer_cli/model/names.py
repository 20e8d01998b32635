"""Names as users type them."""

import difflib
import re
import unicodedata
from collections.abc import Mapping

from packer_cli.wording import Text, phrase


def did_you_mean(word: str, shown: Mapping[str, str]) -> Text | str:
    """A hint at the keys of `shown` that are nearest to the word, if any is near."""
    nearest = sorted(shown[key] for key in difflib.get_close_matches(word, shown, 2, cutoff=0.7))
    return phrase("settings.did_you_mean", words=phrase("settings.or").join(nearest)) if nearest else ""


def spelling(name: str) -> str:
    """What is left of a name once case, spacing and HQ against HC are set aside."""
    bare = re.sub(r"[\s'’_-]", "", unicodedata.normalize("NFKC", name).casefold())
    return re.sub(r"^(\d+)hq", r"\1hc", bare)
