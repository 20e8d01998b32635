"""On a terminal, ask what a manifest leaves open, and offer to remember the answers."""

import os
import sys
import unicodedata
from contextlib import suppress
from pathlib import Path

import click

from packer_cli.cli.config import current_config
from packer_cli.cli.feedback import ARGUMENTS, said
from packer_cli.manifest import ReadOptions, read_manifest
from packer_cli.manifest.options import Option
from packer_cli.manifest.questions import OpenQuestionsError, Preview, Question, arguments, typed
from packer_cli.model.errors import ManifestError, SettingsError
from packer_cli.reports.console import echo, plain, table, width
from packer_cli.storage.remembered import remember
from packer_cli.wording import Language, Text, phrase

_NEW_SETTINGS_FILE = "pack.toml"
_YES = ("y", "yes", "是")
_SIDES = ("length", "width", "height")


def with_answers(manifest: Path, options: ReadOptions, no_input: bool) -> ReadOptions:
    """The options, with the answers of whoever is at the terminal. What stays open is left to be refused."""
    if no_input or not _is_attended():
        return options
    answers: list[Option] = []
    optional: list[Question] = []  # the reader raises these only along with the questions before them
    interview: _Interview | None = None
    while True:
        questions: tuple[Question, ...] = ()
        try:
            read_manifest(manifest, options)
        except OpenQuestionsError as refusal:
            interview = interview or _Interview(manifest, refusal.language)
            interview.show(refusal.preview)
            questions = tuple(each for each in refusal.questions if not each.is_optional)
            optional = [each for each in refusal.questions if each.is_optional] or optional
            if not questions:
                return options
        except ManifestError:
            return options
        if interview is None or not (questions or optional):
            break
        # Units are asked last, as the columns may settle them.
        question = optional.pop() if optional and not any(q.field for q in questions) else questions[0]
        answer = interview.ask(question, taken=answers)
        completed = options.completed_by(answer or ())
        if answer is None or (completed == options and not question.is_optional):
            return options
        answers += answer
        options = completed
        click.get_current_context().meta[ARGUMENTS] += arguments(answer)
    if interview:
        interview.offer_to_remember(answers)
    return options


def _is_attended() -> bool:
    if not all(stream and stream.isatty() for stream in (sys.stdin, sys.stderr)):
        return False
    if sys.platform != "win32":
        with suppress(OSError):  # a job in the background would be stopped for reading
            return os.tcgetpgrp(sys.stdin.fileno()) == os.getpgrp()
    return True


class _Interview:
    """All of it goes to standard error, which keeps --json clean."""

    def __init__(self, manifest: Path, language: Language) -> None:
        self._manifest, self._language = manifest, language
        self._preview = Preview()

    def show(self, preview: Preview) -> None:
        if preview != self._preview and preview.rows:
            self._say(phrase("asking.begins", file=plain(self._manifest)))
            room = os.get_terminal_size(sys.stderr.fileno()).columns or 80
            for columns in _side_by_side(preview.rows, room):
                echo("\n" + table(columns, indent="  "), err=True)
        self._preview = preview

    def ask(self, question: Question, taken: list[Option]) -> tuple[Option, ...] | None:
        """None if the user would rather stop."""
        used = {value.partition("=")[2] for name, value in taken if name == "column"}
        answers = [a for a in question.answers if used.isdisjoint(v.partition("=")[2] for _, v in a.options)]
        text = said(question.text, self._language)
        self._say(Text.of("\n") + phrase("asking.sentence", text=text[:1].upper() + text[1:]))
        for number, answer in enumerate(answers, 1):
            self._say(Text.of(f"  {number}  ") + answer.label)
        kind = "size" if question.field == "size" else "column" if question.field else "number"
        default = "q" if question.needs_mending else "1"
        while (reply := self._prompt(phrase(f"asking.prompt.{kind}", default=default), default)) != "q":
            if reply in map(str, range(1, len(answers) + 1)):
                return answers[int(reply) - 1].options
            if chosen := _own_answer(question, reply, self._preview):
                return chosen
            self._say(phrase("asking.again"))
        return None

    def offer_to_remember(self, answers: list[Option]) -> None:
        self._say(Text.of("\n") + phrase("asking.as_options", options=typed(arguments(answers))))
        given = current_config().path
        path = given or Path(_NEW_SETTINGS_FILE)
        if self._preview.header and self._prompt(phrase("asking.remember", path=plain(path))) in _YES:
            try:
                remember(path, self._preview.header, answers)
            except SettingsError as error:  # the answers still serve this run
                self._say(phrase("asking.not_remembered", cause=error.text))
            else:
                self._say(phrase("asking.remembered", config=typed(["--config", str(path)])))
        echo(err=True)

    def _say(self, text: Text) -> None:
        echo(said(text, self._language), err=True)

    def _prompt(self, text: Text, default: str = "") -> str:
        """The end of the input is a "q"."""
        click.echo(said(text, self._language), nl=False, err=True)
        with suppress(UnicodeError, OSError):
            if reply := sys.stdin.readline():
                return unicodedata.normalize("NFKC", reply).strip().lower() or default
        echo(err=True)
        return "q"


def _own_answer(question: Question, reply: str, preview: Preview) -> tuple[Option, ...]:
    """The value of an option, such as `mm`, or the letters of columns."""
    for answer in question.answers:
        if [value.lower() for _, value in answer.options] == [reply]:
            return answer.options
    letters = reply.upper().replace(",", " ").split()
    fields = _SIDES if question.field == "size" and len(letters) == len(_SIDES) else (question.field,)
    if not question.field or len(set(letters)) != len(fields) or not set(letters) <= set(preview.names):
        return ()
    return tuple(
        ("column", f"{field}={preview.names[at]}") for field, at in zip(fields, letters, strict=False)
    )


def _side_by_side(rows: tuple[tuple[str, ...], ...], room: int) -> list[list[tuple[str, ...]]]:
    """A table that is wider than the terminal, in parts that each begin with the row numbers."""
    numbers, *columns = zip(*rows, strict=True)
    parts: list[list[tuple[str, ...]]] = []
    used = room
    for column in columns:
        if (used := used + max(map(width, column)) + 2) >= room:
            parts.append([numbers])
            used = max(map(width, numbers)) + max(map(width, column)) + 4
        parts[-1].append(column)
    return [list(zip(*part, strict=True)) for part in parts]
