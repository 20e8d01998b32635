"""What the reader has to say about a file: problems that stop it, and notes that go with the plan."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import groupby

from packer_cli.model.errors import ManifestError
from packer_cli.wording import Language, Text, phrase

_MOST_PROBLEMS = 200
_MOST_LISTED = 12


@dataclass
class Diagnostics:
    source: Text  # the file, and the sheet of a workbook
    language: Language = "en"  # of the file, as far as that is known
    problems: list[tuple[int, Text]] = field(default_factory=list)  # each with its row, or 0
    notes: list[Text] = field(default_factory=list)
    doubts: int = 0

    def problem(self, text: Text, row: int = 0) -> None:
        self.problems.append((row, text))

    def note(self, text: Text) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def doubt(self, text: Text) -> None:
        """A note on something that speaks against this reading of the file."""
        self.doubts += 1
        self.note(text)

    def refusal(self, *last: Text) -> ManifestError:
        """Every problem so far, and a last one that reading cannot go on from."""
        found = [text for _, text in sorted(dict.fromkeys(self.problems), key=lambda problem: problem[0])]
        if len(found) > _MOST_PROBLEMS:
            found[_MOST_PROBLEMS:] = [phrase("cell.more_problems", count=len(found) - _MOST_PROBLEMS)]
        lines = (self.source + ": " + text for text in (*found, *last))
        return ManifestError(Text.of("\n").join(lines), self.language)

    def stop_at_problems(self) -> None:
        if self.problems:
            raise self.refusal()


def quoted(text: str, longest: int = 60) -> str:
    """Users' text on one line, with nothing in it that a terminal would act on."""
    line = "".join(c if c.isprintable() else "\ufffd" for c in " ".join(text[: 4 * longest].split()))
    return f'"{line[:longest]}…"' if len(line) > longest else f'"{line}"'


def listed(items: Iterable[object]) -> Text:
    """The first dozen, and how many more there are."""
    texts = [item if isinstance(item, Text) else str(item) for item in items]
    more = len(texts) - _MOST_LISTED
    return Text.of(", ").join(texts[:_MOST_LISTED]) + (f" … (+{more})" if more > 0 else "")


def spans(rows: Iterable[int]) -> str:
    """Such as `3, 7-9`."""
    grouped = groupby(enumerate(sorted(set(rows))), lambda pair: pair[1] - pair[0])
    runs = [[row for _, row in run] for _, run in grouped]
    return listed(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs).en


def rows_named(rows: Iterable[int]) -> Text:
    rows = set(rows)
    return phrase("cell.rows", count=len(rows), spans=spans(rows))


def figure(value: float) -> str:
    return f"{value:,.3f}".rstrip("0").rstrip(".") if abs(value) >= 1 else f"{value:.3g}"
