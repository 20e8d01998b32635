"""The model's objects to and from JSON, by their annotations. Errors name the entry at fault."""

import json
from collections.abc import Collection
from dataclasses import MISSING, is_dataclass
from functools import cache
from typing import Any, NoReturn, TypeVar

from packer_cli.model.errors import PlanFileError
from packer_cli.model.fields import SIDES
from packer_cli.model.schema import MAX_NUMBER, Shape, UnfitError, attributes, shape_of
from packer_cli.model.units import Size, from_cm, to_cm
from packer_cli.wording import Text, phrase

T = TypeVar("T")
JsonObject = dict[str, Any]


def json_object(instance: object, besides: Collection[str] = ()) -> JsonObject:
    shapes = attributes(type(instance)).items()
    return {name: json_value(getattr(instance, name), shape) for name, shape in shapes if name not in besides}


def json_value(value: Any, shape: Shape) -> Any:
    return (
        [_one(item, shape) for item in value] if shape.many else None if value is None else _one(value, shape)
    )


def _one(value: Any, shape: Shape) -> Any:
    if not shape.is_length:
        return json_object(value) if _has_attributes(shape.kind) else value
    return to_cm(value) if shape.kind is int else dict(zip(_sides(shape), map(to_cm, value), strict=True))


@cache
def _has_attributes(kind: Any) -> bool:
    return hasattr(kind, "_fields") or is_dataclass(kind)


def _sides(shape: Shape) -> tuple[str, ...]:
    return SIDES if shape.kind is Size else tuple(shape.kind._fields)


class Entry:
    """A value and the way to it, such as `containers[0].placements[3].x`."""

    def __init__(self, value: Any, path: str = "") -> None:
        self.value, self.path = value, path

    def refuse(self, expected: Text) -> NoReturn:
        shown = json.dumps(self.value, ensure_ascii=False)
        shown = shown if len(shown) <= 40 else f"{shown[:37]}..."
        raise PlanFileError(phrase("storage.plan.wrong", path=self.path, value=shown, expected=expected))

    def __contains__(self, key: str) -> bool:
        """An entry that is null counts as absent."""
        return self._object().get(key) is not None

    def __getitem__(self, key: str) -> "Entry":
        path = f"{self.path}.{key}".removeprefix(".")
        if key not in self._object():
            raise PlanFileError(phrase("storage.plan.missing", path=path))
        return Entry(self.value[key], path)

    def items(self) -> list["Entry"]:
        return [Entry(item, f"{self.path}[{index}]") for index, item in enumerate(self.read(list))]

    def get(self, key: str, hint: Any, default: Any = None) -> Any:
        return self[key].read(hint) if key in self else default

    def read(self, hint: Any) -> Any:
        """The value as an attribute with this annotation would hold it."""
        shape = hint if isinstance(hint, Shape) else shape_of(hint)
        return tuple(item._one(shape) for item in self.items()) if shape.many else self._one(shape)

    def build(self, declared: type[T], **given: Any) -> T:
        """Read each attribute that is not given. One that has a default may be absent."""
        for name, shape in attributes(declared).items():
            if name not in given and (name in self or not _has_default(declared, name)):
                given[name] = self[name].read(shape)
        return declared(**given)

    def _one(self, shape: Shape) -> Any:
        if shape.is_length and shape.kind is not int:
            return shape.kind(*(self[key]._one(Shape(int, limits=shape.limits)) for key in _sides(shape)))
        if _has_attributes(shape.kind):
            return self.build(shape.kind)
        if not shape.is_length:
            return self._accepted(shape, self.value)
        if type(self.value) not in (int, float) or not abs(self.value) < MAX_NUMBER:
            self.refuse(phrase("settings.expected.number"))
        return self._accepted(shape, from_cm(self.value))

    def _object(self) -> JsonObject:
        members: JsonObject = (
            self.value if type(self.value) is dict else self._accepted(Shape(dict), self.value)
        )
        return members

    def _accepted(self, shape: Shape, value: Any) -> Any:
        try:
            return shape.accept_one(value)
        except UnfitError as error:
            self.refuse(error.expected)


def _has_default(declared: Any, name: str) -> bool:
    if not is_dataclass(declared):
        return name in declared._field_defaults
    field = declared.__dataclass_fields__[name]
    return field.default is not MISSING or field.default_factory is not MISSING
