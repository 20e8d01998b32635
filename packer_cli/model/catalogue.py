"""Container types by name or by size: the built-in ones, and an office's own from its settings file."""

import difflib
import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from packer_cli.model.container import BUILT_IN_TYPES, ContainerType, Door
from packer_cli.model.errors import SettingsError
from packer_cli.model.lengths import UNITS_HINT, exact_lengths, parse_opening, tidied
from packer_cli.model.units import MAX_LENGTH, Size

TYPE_KEYS = ("size", "door", "tare", "payload", "cost", "available")


def find_container(text: str, known: Sequence[ContainerType] = BUILT_IN_TYPES) -> ContainerType:
    """A type by name, such as `40HQ`, or by inside size, such as `590x235x239`."""
    by_name = {_spelling(kind.name): kind for kind in known}
    if kind := by_name.get(_spelling(text)):
        return kind
    if len(exact_lengths(text) or ()) == 3:
        return ContainerType(tidied(text), _inside(text))
    raise SettingsError(
        f"--container {text!r} is neither a known type nor a size."
        f"{did_you_mean(_spelling(text), {key: kind.name for key, kind in by_name.items()})}"
        f" Give one of {', '.join(kind.name for kind in known)}, or LxWxH {UNITS_HINT}"
    )


def with_own_types(tables: Mapping[str, Any]) -> tuple[ContainerType, ...]:
    """The built-in types and those of a settings file. A table with a built-in name changes that type."""
    types = {_spelling(kind.name): kind for kind in BUILT_IN_TYPES}
    named: dict[str, str] = {}
    for name, table in tables.items():
        key = _spelling(name)
        if named.setdefault(key, name) != name:
            raise SettingsError(f"{named[key]!r} and {name!r} are the same container type: keep one")
        try:
            types[key] = _own_type(name, table, types.get(key))
        except SettingsError as error:
            problem = str(error).split(": ", 1)[1] if str(error).startswith("container ") else error
            raise SettingsError(f"container type {name!r}: {problem}") from None
    return tuple(types.values())


def did_you_mean(word: str, shown: Mapping[str, str]) -> str:
    """A hint at the keys of `shown` that are nearest to the word, if any is near."""
    nearest = sorted(shown[key] for key in difflib.get_close_matches(word, shown, 2, cutoff=0.7))
    return f" Did you mean {' or '.join(nearest)}?" if nearest else ""


def _spelling(name: str) -> str:
    """What is left of a name once case, spacing and HQ against HC are set aside."""
    bare = re.sub(r"[\s'’_-]", "", unicodedata.normalize("NFKC", name).casefold())
    return re.sub(r"^(\d+)hq", r"\1hc", bare)


def _own_type(name: str, table: Any, built_in: ContainerType | None) -> ContainerType:
    if not isinstance(table, dict):
        raise SettingsError(f"must be a table with {', '.join(TYPE_KEYS)}")
    fields = {key: _type_value(key, value) for key, value in table.items()}
    if built_in:
        return replace(built_in, **fields)
    if "size" not in fields:
        raise SettingsError('needs its inside size, such as size = "720x240x250"')
    return ContainerType(name, **fields)


def _type_value(key: str, value: Any) -> Any:
    if key not in TYPE_KEYS:
        raise SettingsError(
            f"unknown key {key!r}. The keys are {', '.join(TYPE_KEYS)}; options go above the first [table]"
        )
    if key in ("size", "door"):
        text = "x".join(map(str, value)) if isinstance(value, list) else str(value)
        return _inside(text) if key == "size" else Door(*parse_opening(text, "WxH"))
    if key == "available" and type(value) is not int:
        raise SettingsError(f"available must be a whole number, not {value!r}")
    if type(value) not in (int, float):
        raise SettingsError(f"{key} must be a number without quotes or a unit, not {value!r}")
    return value


def _inside(text: str) -> Size:
    size = Size(*parse_opening(text, "LxWxH"))
    if max(size) > MAX_LENGTH and text.strip()[-1].isdigit():
        raise SettingsError(f"{text!r} is read as cm, which is over 100 m. For millimetres, write {text}mm")
    return size
