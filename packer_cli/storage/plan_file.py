"""plan.json, as docs/plan-format.md describes it. The same plan always gives the same bytes."""

import json
import re
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from packer_cli.model.errors import PlanFileError, SettingsError
from packer_cli.model.plan import Plan
from packer_cli.storage.fields import Field
from packer_cli.storage.plan_parsing import parse_plan
from packer_cli.storage.plan_records import FORMAT, line_record, plan_record

__all__ = ["StoredPlan", "line_record", "plan_to_json", "read_plan", "read_stored_plan"]

# JSON allows these raw, but terminals obey them, and UTF-8 cannot hold a lone surrogate.
_UNPRINTABLE = re.compile("[\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


class StoredPlan(NamedTuple):
    """A file's content as it stands. Other programs may list empty containers, or 0 pieces as unloaded."""

    as_written: Plan
    utilizations: list[float]  # what the file states for each container

    @property
    def plan(self) -> Plan:
        loads = tuple(load for load in self.as_written.loads if load.placements)
        unloaded = tuple(left for left in self.as_written.unloaded if left.quantity)
        return replace(self.as_written, loads=loads, unloaded=unloaded)


def plan_to_json(plan: Plan) -> str:
    text = _laid_out(plan_record(plan), "")
    return _UNPRINTABLE.sub(lambda match: f"\\u{ord(match[0]):04x}", text) + "\n"


def read_plan(path: str | Path) -> Plan:
    return read_stored_plan(path).plan


def read_stored_plan(path: str | Path) -> StoredPlan:
    try:
        root = Field(_document(Path(path)))
        _require_known_format(root)
        utilizations = [entry["utilization"].number() for entry in root["containers"].items()]
        return StoredPlan(parse_plan(root), utilizations)
    except (PlanFileError, SettingsError) as error:
        raise PlanFileError(f"{path}: {error}") from None


def _laid_out(value: Any, indent: str) -> str:
    """Indented JSON with each record, such as a placement, on one line."""
    inner = indent + "  "
    if isinstance(value, list) and value and isinstance(value[0], dict | str):
        rows, brackets = [_laid_out(item, inner) for item in value], "[]"
    elif isinstance(value, dict) and not value.keys().isdisjoint(
        ("containers", "container_types", "placements")
    ):
        rows, brackets = [f"{_encode(key)}: {_laid_out(item, inner)}" for key, item in value.items()], "{}"
    else:
        return _encode(value)
    body = f",\n{inner}".join(rows)
    return f"{brackets[0]}\n{inner}{body}\n{indent}{brackets[1]}"


def _document(path: Path) -> Any:
    try:
        return json.loads(path.read_bytes())
    except OSError as error:
        raise PlanFileError(f"cannot be read: {error.strerror}") from None
    except json.JSONDecodeError as error:
        where = f"line {error.lineno}, column {error.colno}"
        raise PlanFileError(
            f"is damaged or is not a plan.json ({error.msg}: {where}). Plan the manifest again"
        ) from None
    except (ValueError, RecursionError):
        raise PlanFileError("is not a plan.json: it is not JSON text in UTF-8") from None


def _require_known_format(root: Field) -> None:
    if not isinstance(root.value, dict) or "format" not in root.value:
        raise PlanFileError('is not a plan.json: it has no "format" entry')
    if (written := root["format"].rank()) > FORMAT:
        raise PlanFileError(
            f"has format {written}, from a newer release; this one reads format {FORMAT}. Upgrade pack"
        )
