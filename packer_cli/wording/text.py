"""A sentence that exists in both languages."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

Language = Literal["en", "zh"]
LANGUAGES: tuple[Language, ...] = ("en", "zh")


@dataclass(frozen=True)
class Text:
    """Kept in both languages, so that a stored plan can be reported again in the other one."""

    en: str
    zh: str

    @staticmethod
    def of(words: "Text | str") -> "Text":
        """A plain string, such as a file's name, reads the same in both languages."""
        return words if isinstance(words, Text) else Text(words, words)

    def say(self, language: Language) -> str:
        return self.zh if language == "zh" else self.en

    def join(self, parts: Iterable["Text | str"]) -> "Text":
        texts = [Text.of(part) for part in parts]
        return Text(self.en.join(text.en for text in texts), self.zh.join(text.zh for text in texts))

    def __add__(self, other: "Text | str") -> "Text":
        return Text.of("").join((self, other))
