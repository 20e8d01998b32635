"""Hidden records of what was written where. One that cannot be read only costs doing the work again."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, TypeVar

from packer_cli.storage.names import RECORD, SUMMARY_RECORD

FORMAT = 1


@dataclass(frozen=True)
class FolderRecord:
    """In a manifest's folder: whose folder it is, and what was last done there."""

    manifest: str = ""  # the way to it from the output folder, so that both can be moved together
    content: str = ""  # digest of the manifest as it was planned; empty if it could not be
    options: str = ""  # digest of all else that decided the outputs
    files: list[str] = field(default_factory=list)
    language: str = "en"
    summary: dict[str, Any] = field(default_factory=dict)  # its row in a batch's summary

    def write(self, folder: Path) -> None:
        _write(self, folder / RECORD)


@dataclass(frozen=True)
class SummaryRecord:
    """In a batch's output folder: it marks the summary files there as ours."""

    content: str = ""  # digest of what they show; empty until all are written

    def write(self, folder: Path) -> None:
        _write(self, folder / SUMMARY_RECORD)


AnyRecord = TypeVar("AnyRecord", FolderRecord, SummaryRecord)


def read_record(folder: Path) -> FolderRecord | None:
    return _read(FolderRecord, folder / RECORD)


def read_summary_record(folder: Path) -> SummaryRecord | None:
    return _read(SummaryRecord, folder / SUMMARY_RECORD)


def _write(record: FolderRecord | SummaryRecord, path: Path) -> None:
    path.write_text(json.dumps({"format": FORMAT, **asdict(record)}, indent=2) + "\n", encoding="ascii")


def _read(kind: type[AnyRecord], path: Path) -> AnyRecord | None:
    """None if it is missing, damaged or from a newer release."""
    blanks = vars(kind())
    try:
        content = json.loads(path.read_bytes())
        values = {key: content[key] for key in blanks}
        is_known_format = content["format"] == FORMAT
    except (OSError, ValueError, KeyError, TypeError, RecursionError):
        return None
    is_sound = all(type(values[key]) is type(blank) for key, blank in blanks.items())
    return kind(**values) if is_known_format and is_sound else None
