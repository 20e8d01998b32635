from itertools import product

from hypothesis import given

from packer_cli.analysis.steps import loading_steps
from packer_cli.analysis.walls import walls
from packer_cli.model.container import PAPER_CONTAINER
from tests.analysis.plans import grid, stacks
from tests.check.builders import line, plan, size


def shapes(whole):
    return [step.grid for step in loading_steps(whole.loads[0])]


def test_a_one_line_load_takes_a_step_for_each_arms_reach():
    whole = plan([line(30, 23, 26)], grid(1, (30, 23, 26), (39, 10, 10)), PAPER_CONTAINER)
    assert shapes(whole) == [(4, 10, 10)] * 9 + [(3, 10, 10)]


def test_a_part_layer_and_a_part_row_are_steps_of_their_own():
    whole = plan([line()], grid(1, (10, 10, 10), (2, 4, 3))[:-3])
    assert shapes(whole) == [(1, 4, 3), (1, 4, 2), (1, 1, 1)]


def test_the_order_inside_a_grid_does_not_matter():
    """Another program may go column by column, from the right."""
    pieces = [(1, x, y, z) for x in (0, 10) for y in (20, 10, 0) for z in (0, 10)]
    assert shapes(plan([line()], pieces)) == [(2, 3, 2)]


def test_another_line_a_turn_or_a_space_ends_a_step():
    pieces = [(1, 0, 0, 0), (2, 0, 10, 0), (2, 0, 20, 0, 1), (2, 0, 35, 0, 1), (2, 0, 55, 0, 1)]
    assert shapes(plan([line(), line()], pieces)) == [(1, 1, 1)] * 5


@given(stacks())
def test_steps_keep_the_order_and_cover_each_piece_once(whole):
    waiting = list(whole.loads[0].placements)
    for step in loading_steps(whole.loads[0]):
        ranges = (
            range(low, high, side) for low, high, side in zip(step.low, step.high, step.piece, strict=True)
        )
        told = sorted((step.line, *corner, *step.piece, step.rotation) for corner in product(*ranges))
        assert told == sorted(waiting[: len(told)])
        del waiting[: len(told)]
    assert not waiting


def test_a_wall_ends_where_a_step_would_hide_an_earlier_one():
    lines = [line(50, 50, 100), line(20, 50, 100)]
    pieces = [(1, 0, 0, 0), (2, 0, 50, 0), (1, 20, 50, 0)]
    first, second = walls(loading_steps(plan(lines, pieces).loads[0]), size(100, 100, 100))
    assert [[step.number for step in wall.steps] for wall in (first, second)] == [[1, 2], [3]]
    assert [step.number for step in second.neighbours] == [1]
    assert (second.reach[0], second.reach[-1]) == (500_000, 200_000)
