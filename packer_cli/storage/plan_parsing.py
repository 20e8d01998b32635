"""The content of plan.json back into a plan. Whether the plan holds is the checker's question."""

from collections.abc import Callable
from typing import Any

from packer_cli.model.cargo import CargoLine, Package, Position
from packer_cli.model.container import PAPER_CONTAINER, ContainerType, Door
from packer_cli.model.plan import Generation, Load, LowerBound, Placement, Plan, Reason, Unloaded
from packer_cli.model.rotation import ANY_ROTATION
from packer_cli.model.settings import NO_CLEARANCE, Settings
from packer_cli.model.text import LANGUAGES, Text
from packer_cli.model.units import Size
from packer_cli.storage.fields import Field
from packer_cli.storage.plan_records import SIDES

_OPTIONAL_SETTINGS: dict[str, Callable[[Field], Any]] = {
    "seed": lambda seed: int(seed.amount()),
    "solver": Field.text,
    "time_limit": Field.number,
    "population": Field.whole,
    "generations": Field.whole,
    "pc": Field.number,
    "pm": Field.number,
    "balance": Field.flag,
}


def parse_plan(root: Field) -> Plan:
    loads = tuple(map(_load, root["containers"].items()))
    solvers = root.get("solvers", Field.members) or {}
    return Plan(
        settings=_settings(root["settings"], loads),
        lines=tuple(_line(entry, number) for number, entry in enumerate(root["lines"].items(), 1)),
        loads=loads,
        unloaded=tuple(map(_unloaded, root["unloaded"].items())),
        notes=_notes(root),
        solvers={name: reached.amount() for name, reached in solvers.items()},
        solver=root.get_or("solver", Field.text, ""),
        evolution=tuple(
            Generation(entry["best"].amount(), entry["mean"].amount())
            for entry in root.get_items("evolution")
        ),
        lower_bound=root.get("lower_bound", _lower_bound),
        source=root.get_or("source", Field.text, ""),
        language=root.get("language", lambda language: language.one_of(LANGUAGES)) or "en",
    )


def _settings(entry: Field, loads: tuple[Load, ...]) -> Settings:
    offered = tuple(map(_container, entry.get_items("container_types")))
    used = tuple(dict.fromkeys(load.container for load in loads))
    optional = {key: entry.get(key, read) for key, read in _OPTIONAL_SETTINGS.items()}
    return Settings(
        support=entry["support"].number(),
        container_types=offered or used or (PAPER_CONTAINER,),
        max_containers=entry.get("max_containers", Field.rank),
        clearance=entry.get_or("clearance", lambda spare: _size(spare, Field.length), NO_CLEARANCE),
        **{key: value for key, value in optional.items() if value is not None},
    )


def _line(entry: Field, number: int) -> CargoLine:
    if entry["line"].whole() != number:
        entry["line"].refuse(f"{number}, its position in the list")
    position = _position(entry)
    stackable = "stackable_in_manifest" if position is Position.TOP else "stackable"
    return CargoLine(
        number=number,
        name=entry.get_or("name", Field.text, ""),
        quantity=entry["quantity"].count(),
        size=_size(entry, Field.side),
        weight=entry.get("weight", Field.amount),
        package=entry["package"].one_of(Package),
        rotations=tuple(code.one_of(ANY_ROTATION) for code in entry["rotations"].items()),
        position=position,
        stackable=entry.get_or(stackable, Field.flag, True),
        max_top_load=entry.get("max_top_load", Field.amount),
        max_layers=entry.get("max_layers", Field.count) or None,
        stop=entry.get("stop", Field.rank),
        priority=entry.get("priority", Field.rank),
        label=entry.get_or("label", Field.text, ""),
    )


def _position(line: Field) -> Position:
    """`floor_only` is the field that scripts know, so it decides where the two disagree."""
    position = line.get_or("position", lambda word: word.one_of(Position), Position.ANY)
    if line.get_or("floor_only", Field.flag, position is Position.FLOOR):
        return Position.FLOOR
    return Position.ANY if position is Position.FLOOR else position


def _container(entry: Field) -> ContainerType:
    return ContainerType(
        name=entry.get_or("type", Field.text, "container"),
        size=_size(entry, Field.side),
        payload=entry.get("payload", Field.amount),
        door=entry.get("door", lambda door: Door(door["width"].side(), door["height"].side())),
        tare=entry.get("tare", Field.amount),
        cost=entry.get("cost", Field.amount),
        available=entry.get("available", Field.count),
    )


def _load(entry: Field) -> Load:
    return Load(_container(entry), tuple(map(_placement, entry["placements"].items())))


def _placement(entry: Field) -> Placement:
    x, y, z, dx, dy, dz = (entry[key].length() for key in ("x", "y", "z", "dx", "dy", "dz"))
    return Placement(entry["line"].whole(), x, y, z, dx, dy, dz, entry["rotation"].whole())


def _unloaded(entry: Field) -> Unloaded:
    # Later releases may add reasons, and no rule of a valid plan depends on them.
    reasons = {reason.value: reason for reason in Reason}
    reason = reasons.get(entry.get_or("reason", Field.text, ""), Reason.NO_SPACE)
    return Unloaded(entry["line"].whole(), entry["quantity"].whole(), reason)


def _notes(root: Field) -> tuple[Text, ...]:
    """`notes` says which notes there are. One with no translation stays as it is in both languages."""
    entries = root.get_items("note_translations")
    texts = [Text(entry["en"].text(), entry["zh"].text()) for entry in entries]
    known = {sentence: text for text in texts for sentence in (text.en, text.zh)}
    sentences = [note.text() for note in root.get_items("notes")]
    return tuple(known.get(sentence, Text(sentence, sentence)) for sentence in sentences)


def _lower_bound(entry: Field) -> LowerBound:
    return LowerBound(entry["by_volume"].count(), entry["by_weight"].count())


def _size(entry: Field, read: Callable[[Field], int]) -> Size:
    return Size(*(read(entry[side]) for side in SIDES))
