"""What the reader has to say about a file: problems that stop it, and notes that go with the plan."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import groupby

from packer_cli.model.errors import ManifestError
from packer_cli.model.text import Text

_MOST_PROBLEMS = 200
_MOST_LISTED = 12


@dataclass
class Findings:
    source: str  # the file, and the sheet of a workbook
    problems: list[tuple[int, str]] = field(default_factory=list)  # each with its row, or 0
    notes: list[Text] = field(default_factory=list)
    doubts: int = 0

    def problem(self, message: str, row: int = 0) -> None:
        self.problems.append((row, message))

    def note(self, en: str, zh: str) -> None:
        if Text(en, zh) not in self.notes:
            self.notes.append(Text(en, zh))

    def doubt(self, en: str, zh: str) -> None:
        """A note on something that speaks against this reading of the file."""
        self.doubts += 1
        self.note(en, zh)

    def refusal(self, message: str = "") -> ManifestError:
        """Every problem so far, and a last one that reading cannot go on from."""
        found = [text for _, text in sorted(dict.fromkeys(self.problems), key=lambda problem: problem[0])]
        if len(found) > _MOST_PROBLEMS:
            found[_MOST_PROBLEMS:] = [f"and {len(found) - _MOST_PROBLEMS:,} more problems"]
        return ManifestError("\n".join(f"{self.source}: {text}" for text in (*found, message) if text))

    def stop_at_problems(self) -> None:
        if self.problems:
            raise self.refusal()


def quoted(text: str, longest: int = 60) -> str:
    """Users' text on one line, with nothing in it that a terminal would act on."""
    line = "".join(c if c.isprintable() else "\ufffd" for c in " ".join(text[: 4 * longest].split()))
    return f'"{line[:longest]}…"' if len(line) > longest else f'"{line}"'


def listed(items: Iterable[str]) -> str:
    items = list(items)
    more = len(items) - _MOST_LISTED
    return ", ".join(items[:_MOST_LISTED]) + (f" … (+{more})" if more > 0 else "")


def spans(rows: Iterable[int]) -> str:
    """Such as `3, 7-9`."""
    grouped = groupby(enumerate(sorted(set(rows))), lambda pair: pair[1] - pair[0])
    runs = [[row for _, row in run] for _, run in grouped]
    return listed(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def rows_named(rows: Iterable[int]) -> Text:
    rows = set(rows)
    return Text(f"row{'s' if len(rows) > 1 else ''} {spans(rows)}", f"第 {spans(rows)} 行")


def figure(value: float) -> str:
    return f"{value:,.3f}".rstrip("0").rstrip(".") if abs(value) >= 1 else f"{value:.3g}"
