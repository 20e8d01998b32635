from hypothesis import given

from packer_cli.analysis.facts import PlanFacts
from packer_cli.analysis.gaps import ACROSS, ALONG
from tests.analysis.plans import grid, stacks
from tests.check.builders import line, plan


def gaps(lines, pieces):
    """Axis, width, and where in x and in y, in centimetres."""
    return [
        (gap.axis, gap.width / 10_000, *((start / 10_000, end / 10_000) for start, end in gap.footprint))
        for gap in PlanFacts(plan(lines, pieces)).containers[0].gaps
    ]


def test_fifteen_centimetres_need_nothing_and_a_millimetre_more_does():
    assert gaps([line(85, 85, 10)], [(1, 0, 0, 0)]) == []
    assert gaps([line(85, 84.9, 10)], [(1, 0, 0, 0)]) == [(ACROSS, 15.1, (0, 85), (84.9, 100))]


def test_the_space_at_the_door_is_one_gap_however_many_pieces_face_it():
    assert gaps([line()], grid(1, (10, 10, 10), (7, 10, 4))) == [(ALONG, 30, (70, 100), (0, 100))]


def test_a_load_in_the_middle_has_a_gap_at_each_end():
    found = gaps([line(50, 100, 10)], [(1, 20, 0, 0)])
    assert found == [(ALONG, 30, (70, 100), (0, 100)), (ALONG, 20, (0, 20), (0, 100))]


def test_a_wide_hollow_does_not_swallow_the_narrow_gap_beside_it():
    found = gaps([line(50, 80, 10), line(50, 30, 10)], [(1, 0, 0, 0), (2, 50, 0, 0)])
    assert found == [(ACROSS, 70, (50, 100), (30, 100)), (ACROSS, 20, (0, 50), (80, 100))]


def test_small_gaps_add_up():
    assert gaps([line(100, 40, 10)], [(1, 0, 0, 0), (1, 0, 50, 0)]) == [(ACROSS, 20, (0, 100), (0, 100))]


def test_a_taller_piece_is_held_by_its_neighbour():
    assert gaps([line(50, 100, 60), line(50, 100, 40)], [(1, 0, 0, 0), (2, 50, 0, 0)]) == []


def test_a_board_on_the_floor_does_not_hold_a_cabinet():
    found = gaps([line(50, 100, 90), line(50, 100, 2)], [(1, 0, 0, 0), (2, 50, 0, 0)])
    assert found == [(ALONG, 50, (50, 100), (0, 100))]


def test_a_top_layer_that_nothing_holds_can_slide():
    pieces = [(1, 0, 0, 0), (1, 0, 0, 30), (1, 50, 0, 0)]
    assert gaps([line(50, 100, 30)], pieces) == [(ALONG, 50, (50, 100), (0, 100))]


@given(stacks())
def test_the_widest_gap_is_at_least_the_farthest_that_a_piece_can_slide_to_the_door(whole):
    pieces = whole.loads[0].placements

    def slide(a):
        facing = (b for b in pieces if b.x > a.x and b.y == a.y and b.z < a.z + a.dz and a.z < b.z + b.dz)
        return min((b.x for b in facing), default=1_000_000) - a.x - a.dx

    farthest = max(map(slide, pieces))
    widths = [gap.width for gap in PlanFacts(whole).containers[0].gaps if gap.axis == ALONG]
    assert all(width > 150_000 for width in widths)
    assert farthest <= max(widths, default=150_000)
