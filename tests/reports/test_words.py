import pytest

from packer_cli.analysis.steps import loading_steps
from packer_cli.model.cargo import Package
from packer_cli.reports.instructions import instruction
from packer_cli.reports.words import Words, percent, ranges
from packer_cli.wording.lookup import area
from tests.analysis.plans import grid, room
from tests.check.builders import line, plan


@pytest.mark.parametrize("name", ["report", "warning", "column"])
def test_the_english_of_the_terminal_report_is_ascii(name):
    assert [key for key, text in area(name).items() if not text.en.isascii()] == []


@pytest.mark.parametrize(
    ("language", "sentence"),
    [
        (
            "en",
            "48 cartons, on their side, 40 cm side lengthwise, 2 deep x 4 across x 6 high, "
            "against the left wall, 310 cm from the front, on the floor",
        ),
        (
            "zh",
            "48 个纸箱，侧放，40 cm 边顺柜长，纵深 2 × 横排 4 × 高 6 层，靠左壁，距前壁 310 cm，放在地板上",
        ),
    ],
)
def test_a_step_in_words(language, sentence):
    pieces = [(*piece, 2) for piece in grid(1, (40, 20, 30), (2, 4, 6), (310, 0, 0))]
    assert told(plan([line(40, 30, 20)], pieces, room(600, 230, 230)), language) == sentence


def test_a_single_piece_with_rules():
    crate = line(50, 50, 20, package=Package.CRATE, stackable=False, stop=2)
    assert told(plan([crate], [(1, 0, 50, 23.5)]), "en") == (
        "1 crate, upright, against the right wall, against the front wall, 23.5 cm up, "
        "nothing on top, for stop 2"
    )


@pytest.mark.parametrize(
    ("left", "words"), [(0.5, "against the left wall"), (0.6, "0.6 cm from the left wall")]
)
def test_a_few_millimetres_from_a_wall_are_against_it(left, words):
    assert words in told(plan([line()], [(1, 0, left, 0)]), "en")


def told(whole, language):
    (step,) = loading_steps(whole.loads[0])
    return instruction(step, whole.lines[0], whole.loads[0].container, Words(language))


def test_a_near_miss_is_not_rounded_onto_the_limit():
    assert [percent(share, 0.9) for share in (0.8996, 0.9, 0.8949)] == ["89.96%", "90.0%", "89.5%"]


def test_ranges():
    assert ranges([7, 1, 2, 3, 9, 10]) == "1-3, 7, 9-10"
