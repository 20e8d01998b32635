"""What an attribute may hold, read from its annotation.

One declaration, such as `payload: Positive | None`, is checked when its object is made, and carries the
attribute to plan.json and the settings file.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum
from functools import cache, cached_property
from numbers import Integral, Real
from types import NoneType
from typing import Annotated, Any, Literal, get_args, get_origin, get_type_hints

from packer_cli.model.errors import SettingsError
from packer_cli.model.units import MAX_LENGTH, MICRONS
from packer_cli.wording import Text, listing, phrase

MAX_NUMBER = 1e100  # sums and products of these stay finite
MAX_WHOLE = 2**62


@dataclass(frozen=True)
class Within:
    low: float
    high: float = MAX_NUMBER
    above: bool = False  # `low` itself is refused
    is_length: bool = False  # micrometres in the model, centimetres in files

    def __contains__(self, value: float) -> bool:
        return self.low <= value <= self.high and not (self.above and value == self.low)

    def in_words(self) -> Text:
        if self.is_length:
            key = "settings.expected.side" if self.above else "settings.expected.length"
            return phrase(key, low=self.low / MICRONS["m"], high=self.high / MICRONS["m"])
        if self.high < MAX_WHOLE:
            return phrase("settings.expected.range", low=self.low, high=self.high)
        return phrase("settings.expected.above" if self.above else "settings.expected.least", low=self.low)


LENGTHS = Within(0, MAX_LENGTH, is_length=True)
SIDE_LENGTHS = replace(LENGTHS, above=True)

Length = Annotated[int, LENGTHS]
Side = Annotated[int, SIDE_LENGTHS]
Coordinate = Annotated[int, Within(-10 * MAX_LENGTH, 10 * MAX_LENGTH, is_length=True)]  # areas fit 64 bits
Count = Annotated[int, Within(0, MAX_WHOLE)]
Rank = Annotated[int, Within(1, MAX_WHOLE)]
Amount = Annotated[float, Within(0)]
Positive = Annotated[float, Within(0, above=True)]
Share = Annotated[float, Within(0, 1)]


@dataclass(frozen=True)
class Option:
    """Makes an attribute an option of the command line, and so a key of the settings file."""

    metavar: str | None
    help: str
    flag: str = ""  # where it is not the attribute's name
    search_only: bool = False  # it steers the search, and no rule of a valid plan depends on it


class UnfitError(ValueError):
    def __init__(self, expected: Text) -> None:
        self.expected = expected


@dataclass(frozen=True)
class Shape:
    """An annotation taken apart."""

    kind: Any
    optional: bool = False
    many: bool = False  # a tuple of any number
    choices: tuple[Any, ...] = ()
    limits: Within | None = None
    option: Option | None = None

    @cached_property
    def is_length(self) -> bool:
        return self.limits is not None and self.limits.is_length

    def accept(self, value: Any) -> Any:
        """The value as the model holds it, with a tuple for a list and an int for 2.0, or UnfitError."""
        if value is None and self.optional:
            return None
        if not self.many:
            return self.accept_one(value)
        return tuple(map(self.accept_one, value if isinstance(value, list | tuple) else [value]))

    def accept_one(self, value: Any) -> Any:
        if self.choices:
            if value not in self.choices:
                raise UnfitError(phrase("settings.expected.choice", choices=listing(map(str, self.choices))))
            return self.choices[self.choices.index(value)]
        if self.kind in (int, float):
            return self._number(value, whole=self.kind is int)
        if self.is_length and isinstance(value, list | tuple) and len(value) == len(self.kind._fields):
            return self.kind(*(self._number(side, whole=True) for side in value))
        if self.kind is bool and value in (0, 1):
            return bool(value)
        if isinstance(value, self.kind):
            return value
        if self.kind in (str, bool, list, dict):
            raise UnfitError(phrase(f"settings.expected.kind.{self.kind.__name__}"))
        raise UnfitError(phrase("settings.expected.instance", kind=self.kind.__name__))

    def _number(self, value: Any, *, whole: bool) -> float:
        if type(value) is int and self.limits and value in self.limits:  # most numbers of a plan, quickly
            return value
        largest = self.limits.high if self.limits else MAX_WHOLE if whole else MAX_NUMBER
        if type(value) is bool or not issubclass(type(value), (int, float, Real)):  # NumPy's are Real
            raise UnfitError(phrase("settings.expected.number"))
        if self.limits and value not in self.limits and not MAX_WHOLE <= largest < value:
            raise UnfitError(self.limits.in_words())
        if not abs(value) <= max(largest, MAX_WHOLE):
            raise UnfitError(phrase("settings.expected.number"))
        if whole and value % 1:
            raise UnfitError(phrase("settings.expected.whole"))
        return int(value) if whole or isinstance(value, Integral) else float(value)


_MARKS = {Within: "limits", Option: "option", tuple: "choices"}
_attributes: dict[type, dict[str, Shape]] = {}


@cache
def shape_of(hint: Any) -> Shape:
    origin, parts = get_origin(hint), get_args(hint)
    if origin is Annotated:
        return replace(shape_of(parts[0]), **{_MARKS[type(mark)]: mark for mark in parts[1:]})
    if origin is Literal:
        return Shape(type(parts[0]), choices=parts)
    if origin is tuple:
        return replace(shape_of(parts[0]), many=True)
    if NoneType in parts:
        return replace(shape_of(parts[0]), optional=True)
    return Shape(hint, choices=tuple(hint) if isinstance(hint, type) and issubclass(hint, Enum) else ())


def attributes(declared: Any) -> dict[str, Shape]:
    """Those of a dataclass or a named tuple, in their order."""
    if declared not in _attributes:
        hints = get_type_hints(declared, include_extras=True)
        _attributes[declared] = {name: shape_of(hint) for name, hint in hints.items()}
    return _attributes[declared]


def accepted(shape: Shape, value: Any, name: Text | str) -> Any:
    try:
        return shape.accept(value)
    except UnfitError as error:
        shown = "" if shape.is_length or value is None else phrase("settings.given", value=f"{value!r:.40}")
        raise SettingsError(phrase("settings.must_be", name=name, expected=error.expected) + shown) from None


def validate(instance: Any, label: Callable[[str], Text | str] = str) -> None:
    """For a frozen dataclass's `__post_init__`. `label` gives an attribute's name as the user knows it."""
    for name, shape in attributes(type(instance)).items():
        object.__setattr__(instance, name, accepted(shape, getattr(instance, name), label(name)))
