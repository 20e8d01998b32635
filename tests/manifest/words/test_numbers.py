from decimal import Decimal

import pytest

from packer_cli.manifest.words.numbers import BadValueError, parse_amount
from tests.manifest.sheets import cargo


@pytest.mark.parametrize(
    ("text", "value", "unit"),
    [
        ("1,200.5", "1200.5", ""),
        ("1.200,5", "1200.5", ""),
        ("1\u00a0200,5", "1200.5", ""),
        ("1,234,567", "1234567", ""),
        ("0,125", "0.125", ""),
        (".5", "0.5", ""),
        ("1. 12", "1.12", ""),
        ("１２．５ＫＧ", "12.5", "kg"),
        ("1.5E+02", "150", ""),
        ("6 1/4", "6.25", ""),
        ('6¼"', "6.25", '"'),
        ("6-1/4 in", "6.25", "in"),
        ("5' 6\"", "66", "in"),
        ("12千克", "12", "千克"),
        ("−3", "-3", ""),
        ("(3)", "-3", ""),
    ],
)
def test_numbers(text, value, unit):
    assert parse_amount(text) == (Decimal(value), unit)


@pytest.mark.parametrize(
    "text", ["10-12", "10/12", "12 5", "1,2,3", "1.2.3", "3+2", "2万", "5%", "<5", "1O", "5k", "3²"]
)
def test_what_is_not_plainly_one_number_is_no_count(desk, text):
    assert "cell A2" in desk.refusal([["Qty", "Size (cm)"], [text, "60x40x30"]])


def test_words_are_no_number():
    with pytest.raises(BadValueError, match="is not a number"):
        parse_amount("twelve")


@pytest.mark.parametrize(
    "text",
    [
        "60*40*30",
        "60 X 40 X 30",
        "６０×４０×３０",
        "60cm*40cm*30cm",
        "0.6x0.4x0.3 m",
        "600*400*300(mm)",
        "(60x40x30)",
        "L60*W40*H30",
        "H30 x W40 x L60 cm",
        "60L x 40W x 30H",
        "60(L)x40(W)x30(H)cm",
        "L: 60, W: 40, H: 30",
        "W60xD40xH30",
        "60x40x30H",
        "长60宽40高30",
        "长60cm，宽40cm，高30cm",
        "60/40/30",
    ],
)
def test_three_sides_in_one_cell(desk, text):
    assert cargo(desk.read([["Qty", "Size (cm)"], [1, text]])) == [(1, 60, 40, 30, None)]


def test_a_drum_is_the_box_around_it(desk):
    assert cargo(desk.read("Qty|Size (cm)\n1|Ø58x88")) == [(1, 58, 58, 88, None)]
    assert cargo(desk.read("Qty|Diameter (cm)|Height (cm)\n1|58|88")) == [(1, 58, 58, 88, None)]


@pytest.mark.parametrize(
    "text",
    [
        "60x40",
        "60x40x30x2",
        "60x40x30 / 50x40x30",
        "60x40x30\n50x40x30",
        "60x-40x30",
        "60x40x30kg",
        "L6xL4xH3",
    ],
)
def test_a_size_that_is_not_three_sides_is_refused(desk, text):
    assert "cell B3" in desk.refusal([["Qty", "Size (cm)"], [1, "60x40x30"], [1, text]])
