from hypothesis import given
from pytest import approx

from packer_cli.analysis.facts import PlanFacts
from tests.analysis.plans import slab, stacks
from tests.check.builders import box, line, plan


def weighing(whole):
    return PlanFacts(whole).containers[0].weighing


def test_centre_and_gross_mass():
    lines = [line(20, 100, 10, weight=30.0), line(20, 100, 10, weight=10.0)]
    found = weighing(plan(lines, [(1, 0, 0, 0), (2, 80, 0, 0)], box(tare=20)))
    assert (found.cargo, found.gross, found.balanced) == (40, 60, False)
    assert found.centre == approx((300_000, 500_000, 50_000))
    assert found.off_centre == approx((-0.2, 0))
    assert found.heaviest_half == approx(0.75)


def test_the_heaviest_half_may_lie_in_the_middle():
    found = weighing(plan([line(60, 100, 10, weight=5.0)], [(1, 20, 0, 0)]))
    assert found.balanced
    assert found.heaviest_half == approx(50 / 60)


def test_without_weights_volume_stands_in_and_no_mass_is_claimed():
    found = weighing(slab(50, weight=None, container=box(tare=200)))
    assert (found.cargo, found.gross, found.unweighed) == (None, None, 1)
    assert found.heaviest_half == approx(0.5)


def test_a_missing_weight_leaves_the_gross_mass_unknown():
    found = weighing(plan([line(weight=4.0), line()], [(1, 0, 0, 0), (2, 0, 10, 0)], box(tare=200)))
    assert (found.cargo, found.gross, found.unweighed) == (4, None, 1)


@given(stacks())
def test_the_heaviest_half_agrees_with_trying_every_window(whole):
    pieces = [(whole.line(each.line).weight, each.x, each.dx) for each in whole.loads[0].placements]

    def share(start, end):
        inside = sum(kg * max(0, min(end, x + dx) - max(start, x)) / dx for kg, x, dx in pieces)
        return inside / sum(kg for kg, _, _ in pieces)

    found = weighing(whole)
    assert found.heaviest_half == approx(max(share(at, at + 500_000) for at in range(0, 500_001, 50_000)))
    assert sum(found.profile[:6]) == approx(share(0, 250_000))
