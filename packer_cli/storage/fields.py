"""Typed access to a JSON document, with errors that name the entry."""

import json
from collections.abc import Callable, Iterable
from typing import Any, NoReturn, TypeVar

from packer_cli.model.errors import PlanFileError
from packer_cli.model.units import CM, MAX_LENGTH, from_cm

T = TypeVar("T")

MAX_NUMBER = 1e100  # sums and products of these stay finite
MAX_WHOLE = 2**62
MAX_CENTIMETRES = 10 * MAX_LENGTH // CM  # areas stay within 64 bits


class Field:
    """A value and the way to it, such as `containers[0].placements[3].x`."""

    __slots__ = ("_key", "_parent", "value")

    def __init__(self, value: Any, parent: "Field | None" = None, key: str | int = "") -> None:
        self.value, self._parent, self._key = value, parent, key

    @property
    def path(self) -> str:
        if self._parent is None:
            return ""
        step = f"[{self._key}]" if isinstance(self._key, int) else f".{self._key}"
        return (self._parent.path + step).removeprefix(".")

    def refuse(self, expected: str) -> NoReturn:
        shown = json.dumps(self.value, ensure_ascii=False)
        shown = shown if len(shown) <= 40 else f"{shown[:37]}..."
        raise PlanFileError(f"{self.path or 'the content'} is {shown}, but must be {expected}")

    def __getitem__(self, key: str) -> "Field":
        field = Field(self._object().get(key), self, key)
        if key not in self.value:
            raise PlanFileError(f"{field.path} is missing")
        return field

    def get(self, key: str, read: Callable[["Field"], T]) -> T | None:
        """Read an entry that may be missing or null."""
        return None if self._object().get(key) is None else read(self[key])

    def get_or(self, key: str, read: Callable[["Field"], T], default: T) -> T:
        value = self.get(key, read)
        return default if value is None else value

    def get_items(self, key: str) -> list["Field"]:
        return self.get(key, Field.items) or []

    def members(self) -> dict[str, "Field"]:
        return {key: self[key] for key in self._object()}

    def items(self) -> list["Field"]:
        if not isinstance(self.value, list):
            self.refuse("a list")
        return [Field(item, self, index) for index, item in enumerate(self.value)]

    def text(self) -> str:
        return self.value if isinstance(self.value, str) else self.refuse("text")

    def flag(self) -> bool:
        return self.value if isinstance(self.value, bool) else self.refuse("true or false")

    def one_of(self, choices: Iterable[T]) -> T:
        matches = [choice for choice in choices if choice == self.value]
        return matches[0] if matches else self.refuse(f"one of {', '.join(map(str, choices))}")

    def number(self) -> float:
        value: float = self.value
        return value if type(value) in (int, float) and abs(value) < MAX_NUMBER else self.refuse("a number")

    def amount(self) -> float:
        return self.number() if self.number() >= 0 else self.refuse("0 or more")

    def whole(self) -> int:
        value = self.number()
        return int(value) if value == int(value) and abs(value) < MAX_WHOLE else self.refuse("a whole number")

    def count(self) -> int:
        return self.whole() if self.whole() >= 0 else self.refuse("0 or more")

    def rank(self) -> int:
        return self.whole() if self.whole() >= 1 else self.refuse("1 or more")

    def length(self) -> int:
        """Centimetres in the file, as micrometres."""
        value = self.number()
        return from_cm(value) if abs(value) <= MAX_CENTIMETRES else self.refuse("a length in centimetres")

    def side(self) -> int:
        return self.length() if self.length() > 0 else self.refuse("above 0")

    def _object(self) -> dict[str, Any]:
        return self.value if isinstance(self.value, dict) else self.refuse("an object in { }")
