"""What a manifest leaves open. Every answer is a few options, so it can be typed, asked for or remembered."""

import os
import re
import shlex
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from packer_cli.manifest.options import Option
from packer_cli.model.errors import ManifestError
from packer_cli.wording import Language, Text, phrase

_PLAIN_WORD = re.compile(r"[\w./:=-]+")


class Answer(NamedTuple):
    label: Text
    options: tuple[Option, ...]


class Question(NamedTuple):
    text: Text
    answers: tuple[Answer, ...]  # the likeliest first
    field: str = ""  # of --column, where any other column would be an answer too
    is_optional: bool = False  # it alone would not stop the reader
    needs_mending: bool = False  # more likely than any answer, the file is at fault; so none is proposed


@dataclass(frozen=True)
class Preview:
    header: tuple[str, ...] = ()  # as `Remembered` holds it
    rows: tuple[tuple[str, ...], ...] = ()  # the top of the table, with column letters and row numbers
    names: Mapping[str, str] = field(default_factory=dict)  # what --column calls the column of each letter


class OpenQuestionsError(ManifestError):
    """A refusal that options can settle, in whole or in part."""

    def __init__(
        self,
        problems: Text | str,
        language: Language = "en",
        questions: tuple[Question, ...] = (),
        preview: Preview | None = None,
        advice: Text | str = "",
    ) -> None:
        self.problems, self.questions, self.preview = Text.of(problems), questions, preview or Preview()
        super().__init__(self.problems + advice, language)

    def joined_by(self, later: "OpenQuestionsError", source: Text) -> "OpenQuestionsError":
        """With the questions that are raised once these have their likeliest answers."""
        new = tuple(question for question in later.questions if question not in self.questions)
        problems = Text.of("\n").join((self.problems, *(source + ": " + spelt_out(each) for each in new)))
        return OpenQuestionsError(problems, self.language, self.questions + new, self.preview)

    def ending_in(self, command: Sequence[str]) -> "OpenQuestionsError":
        """The same refusal, ending in this command with the likeliest answer to each question."""
        if any(question.needs_mending for question in self.questions):
            return self
        end = command.index("--") if "--" in command else len(command)
        words = [*command[:end], *arguments(likeliest_options(self.questions)), *command[end:]]
        advice = Text.of("\n") + phrase("asking.command", count=len(self.questions), command=typed(words))
        return OpenQuestionsError(self.problems, self.language, self.questions, self.preview, advice)


def likeliest_options(questions: Iterable[Question]) -> list[Option]:
    return [option for question in questions for option in question.answers[0].options]


def arguments(options: Iterable[Option]) -> list[str]:
    return [word for name, value in dict.fromkeys(options) for word in (f"--{name}", value)]


def typed(words: Iterable[str]) -> str:
    """As this computer's shell takes them."""
    quote = (lambda word: f'"{word}"') if os.name == "nt" else shlex.quote
    return " ".join(word if _PLAIN_WORD.fullmatch(word) else quote(word) for word in words)


def spelt_out(question: Question) -> Text:
    """The question for a refusal, with the options of each answer."""
    answers = (
        phrase("asking.answer", label=answer.label, options=typed(arguments(answer.options)))
        for answer in question.answers
        if answer.options
    )
    return phrase("asking.question", question=question.text, answers=phrase("asking.or").join(answers))
