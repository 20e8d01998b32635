"""Sentences that exist in both report languages."""

from packer_cli.wording import LANGUAGES, Language, Text

__all__ = ["LANGUAGES", "Language", "Text"]
