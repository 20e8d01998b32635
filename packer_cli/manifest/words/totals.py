"""The labels of totals."""

from packer_cli.manifest.files.cells import Cell
from packer_cli.manifest.words.headings import heading_of
from packer_cli.manifest.words.lexicon import folded, tokens_of, value_words

_LONGEST = 200


def mentions_total(cell: Cell) -> bool:
    return (
        cell.number is None
        and not cell.text.isdigit()
        and "total" in value_words("row").find(cell.text[:_LONGEST])
    )


def is_total_label(cell: Cell) -> bool:
    """`Total:` and `合计 38 箱` are; `Total station` may be cargo."""
    if not mentions_total(cell):
        return False
    phrases = value_words("row").scan(tokens_of(cell.text[:_LONGEST]))
    rest = " ".join(phrase.text for phrase in phrases if phrase.meaning != "total")
    return not heading_of(rest).has_unknown_words or folded(cell.text).startswith("say ")


def names_a_sum(cell: Cell) -> bool:
    """`Gross weight` or `Volume`, as a summary under the table has them."""
    heading = heading_of(cell.text)
    is_measure = heading.has("weight", "volume", "count") or "m3" in heading.units
    return is_measure and not heading.has_unknown_words and not cell.text[0].isdigit()
