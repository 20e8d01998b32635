import pytest

from packer_cli.analysis.facts import PlanFacts
from tests.analysis.plans import joined
from tests.check.builders import line, plan


def test_the_heaviest_load_is_passed_down_and_shared_by_area():
    lines = [line(weight=2.0), line(20, 10, 10, weight=8.0)]
    tall = plan(lines, [(1, 0, 0, 0), (1, 10, 0, 0), (2, 0, 0, 10), (2, 0, 0, 20)])
    low = plan(lines, [(1, 0, 0, 0), (1, 0, 0, 10)])
    assert [each.heaviest_carried for each in PlanFacts(joined(tall, low)).lines] == [8, 8]


def test_without_weights_no_load_is_claimed():
    assert PlanFacts(plan([line()], [(1, 0, 0, 0), (1, 0, 0, 10)])).lines[0].heaviest_carried is None


@pytest.mark.parametrize(
    ("lower", "upper", "warns"),
    [
        (line(weight=4.0), 12.0, True),
        (line(weight=4.1), 12.0, False),
        (line(weight=0.2), 2.0, False),
        (line(weight=4.0, max_top_load=50), 12.0, False),
        (line(), 12.0, False),
    ],
)
def test_heavy_on_light_counts_a_piece_once_however_many_it_rests_on(lower, upper, warns):
    whole = plan([lower, line(20, 10, 10, weight=upper)], [(1, 0, 0, 0), (1, 10, 0, 0), (2, 0, 0, 10)])
    found = PlanFacts(whole).containers[0].heavy_on_light
    assert [(each.upper.number, each.lower.number, each.pieces) for each in found] == [(2, 1, 1)] * warns
