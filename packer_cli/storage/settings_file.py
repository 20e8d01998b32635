"""The settings file as TOML, and its tables, whose keys are the attributes of the model's objects."""

import codecs
import tomllib
from collections.abc import Sequence
from dataclasses import is_dataclass, replace
from pathlib import Path
from typing import Any, TypeVar

from packer_cli.model.container import ContainerType
from packer_cli.model.errors import SettingsError, naming
from packer_cli.model.names import did_you_mean, spelling
from packer_cli.model.pallets import PalletType
from packer_cli.model.schema import Shape, attributes
from packer_cli.model.settings import Settings
from packer_cli.model.units import parse_sides
from packer_cli.wording import phrase

FORMAT = 1
TYPES_KEY, PALLETS_KEY = "container-types", "pallet-types"

Kind = TypeVar("Kind", ContainerType, PalletType)


def read_entries(path: Path) -> dict[str, Any]:
    """The file's keys, spelt with hyphens, and their values."""
    try:
        data = path.read_bytes()
        # Notepad and PowerShell put a byte-order mark first.
        is_utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        document = tomllib.loads(data.decode("utf-16" if is_utf16 else "utf-8-sig"))
    except OSError as error:
        raise SettingsError(phrase("storage.unreadable", cause=error.strerror)) from None
    except UnicodeDecodeError:
        raise SettingsError(phrase("settings.file.not_utf8")) from None
    except (ValueError, RecursionError) as error:
        raise SettingsError(phrase("settings.file.not_toml", cause=str(error))) from None
    entries: dict[str, Any] = {}
    for key, value in document.items():
        if (name := key.replace("_", "-")) in entries:
            raise SettingsError(phrase("settings.file.twice", key=key))
        entries[name] = value
    if (written := entries.pop("format", FORMAT)) != FORMAT:
        raise SettingsError(phrase("settings.file.format", written=repr(written), known=FORMAT))
    return entries


def with_own_types(tables: Any, built_in: Sequence[Kind]) -> tuple[Kind, ...]:
    """The built-in types and those of a settings file. A table with a built-in name changes that type."""
    declared = type(built_in[0])
    words = "settings.file." if declared is ContainerType else "pallet.file."
    if not isinstance(tables, dict):
        raise SettingsError(phrase(f"{words}types_are_tables"))
    types = {spelling(kind.name): kind for kind in built_in}
    named: dict[str, str] = {}
    for name, table in tables.items():
        key = spelling(name)
        if named.setdefault(key, name) != name:
            raise SettingsError(phrase(f"{words}same_type", first=named[key], second=name))
        with naming(phrase(f"{words}type", name=name)):
            values = table_values(declared, table, types.get(key), besides=("name", "margins"))
            if key not in types and "size" not in values:
                raise SettingsError(phrase(f"{words}needs_size"))
            types[key] = replace(types[key], **values) if key in types else declared(name, **values)
    return tuple(types.values())


def take_tables(entries: dict[str, Any]) -> dict[str, Any]:
    """Take out the attributes of `Settings` that are tables and not options, such as `[crew]`."""
    tables = {}
    for name, shape in attributes(Settings).items():
        if not shape.option and (key := name.replace("_", "-")) in entries:
            with naming(f"[{key}]"):
                tables[name] = _value(shape, entries.pop(key))
    return tables


def table_values(
    declared: type, table: Any, base: Any = None, besides: tuple[str, ...] = ()
) -> dict[str, Any]:
    """A table's values as attributes of `declared`, which checks them. Lengths are cm, or have a unit.

    A table within it changes only what it names of the `base` object's attribute, and `false` removes that.
    """
    shapes = {
        name.replace("_", "-"): shape for name, shape in attributes(declared).items() if name not in besides
    }
    if not isinstance(table, dict):
        raise SettingsError(phrase("settings.file.not_table", keys=", ".join(shapes)))
    values = {}
    for written, value in table.items():
        if (key := written.replace("_", "-")) not in shapes:
            hint = did_you_mean(key, {name: name for name in shapes})
            raise SettingsError(
                phrase("settings.file.table_key", key=written, hint=hint, keys=", ".join(shapes))
            )
        with naming(written):
            name = key.replace("-", "_")
            values[name] = _value(shapes[key], value, getattr(base, name, None))
    return values


def _value(shape: Shape, value: Any, base: Any = None) -> Any:
    if shape.is_length:
        text = "x".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
        sides = parse_sides(text, len(getattr(shape.kind, "_fields", "x")))
        return sides[0] if shape.kind is int else sides
    if not is_dataclass(shape.kind):
        return value
    if shape.many:
        return [
            _object(shape.kind, table) for table in (value if isinstance(value, list | tuple) else [value])
        ]
    if value is False and shape.optional:
        return None
    return replace(base, **table_values(type(base), value, base)) if base else _object(shape.kind, value)


def _object(declared: Any, table: Any) -> Any:
    values = table_values(declared, table)
    if missing := [
        name for name in attributes(declared) if name not in values and not hasattr(declared, name)
    ]:
        raise SettingsError(phrase("settings.file.needs", keys=", ".join(missing)))
    return declared(**values)
