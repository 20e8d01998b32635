"""The errors that are shown to users as plain messages."""

from collections.abc import Iterator
from contextlib import contextmanager

from packer_cli.wording import Language, Text, labelled


class PackError(Exception):
    """A problem that the user can mend. Its message says how.

    `str(error)` is in the language of the file at fault, where that is known, and otherwise in English.
    """

    def __init__(self, message: Text | str = "", language: Language = "en") -> None:
        self.text = Text.of(message)
        self.language = language
        super().__init__(self.text.say(language))

    def say(self, language: Language | None = None) -> str:
        """The message in the language that was asked for, or else in its own."""
        return self.text.say(language or self.language)


class SettingsError(PackError, ValueError):
    """An option or a settings file holds a value that cannot be used."""


class ManifestError(PackError):
    """A manifest cannot be read. The message lists every problem found, one a line."""


class PlanFileError(PackError):
    """A stored plan cannot be read."""


@contextmanager
def naming(place: Text | str) -> Iterator[None]:
    """Put the file, table or key at fault before the message of any error."""
    try:
        yield
    except PackError as error:
        raise type(error)(labelled(place, error.text), error.language) from None
