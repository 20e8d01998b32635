"""The warnings about split groups and a tiny last container say only what is so."""

from packer_cli.reports.cohesion import warnings
from packer_cli.reports.words import Words
from tests.check.builders import line
from tests.check.test_cohesion import shipment


def said(*arguments, **settings):
    return list(warnings(shipment(*arguments, **settings), Words("en")))


def bulky(**rules):
    return line(10, 100, 100, **rules)  # a tenth of the container


def test_split_and_partly_loaded_groups_are_named_and_the_others_are_not():
    lines = [bulky(group="A"), bulky(group="B"), bulky(group="C"), bulky(group="D"), bulky()]
    split, short = said(lines, [1, 2, 5], [1, 3, 5], [3, 4, 5])
    assert split == "1 group is split: A (containers 1-2)."
    assert short.startswith("1 group is only partly loaded: C.")


def test_a_separated_group_that_no_line_has_is_pointed_out():
    (warning,) = said([bulky(group="tea")], [1], separate_groups=("tea", "Soap"))
    assert warning.startswith("--separate names Soap, but")


def test_only_a_tiny_remainder_is_offered_for_groupage():
    assert said([bulky()], [1] * 8, [1, 1]) == []
    assert said([bulky()], [1] * 9, [1])[0].startswith("Container 2 holds only 1 piece, 0.1 m³.")
