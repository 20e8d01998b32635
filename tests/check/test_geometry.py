"""The checker's fast searches against comparing every pair of pieces."""

from itertools import permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from packer_cli.check import collisions
from packer_cli.check.stacking import carried_weights
from packer_cli.geometry.boxes import Boxes
from packer_cli.geometry.contacts import find_contacts, resting_contacts
from packer_cli.model.plan import Load, Placement
from tests.check.builders import box, line, plan

corner, side = st.integers(0, 12), st.integers(1, 4) | st.just(40)
pieces = st.builds(Placement, st.just(1), corner, corner, st.integers(0, 5), side, side, side, st.just(0))
loads = st.lists(pieces, min_size=1, max_size=25).map(lambda placed: Load(box(), tuple(placed)))


def shared(a, b, axis):
    (start_a, size_a), (start_b, size_b) = ((getattr(p, axis), getattr(p, f"d{axis}")) for p in (a, b))
    return max(0, min(start_a + size_a, start_b + size_b) - max(start_a, start_b))


@given(loads)
def test_contacts_are_those_of_every_pair(load):
    expected = [
        (i, j, area)
        for (i, upper), (j, lower) in permutations(enumerate(load.placements), 2)
        if lower.z + lower.dz == upper.z and (area := shared(upper, lower, "x") * shared(upper, lower, "y"))
    ]
    assert list(zip(*resting_contacts(load), strict=True)) == expected


@given(loads, st.sampled_from([9, collisions.MAX_MAP_CELLS]))
def test_colliding_pieces_are_those_of_every_pair(load, map_cells):
    """A small depth map makes the sweep split the view, as it does for thousands of odd sizes."""
    expected = [
        index
        for index, piece in enumerate(load.placements)
        if any(
            shared(piece, other, "y") and shared(piece, other, "z") and other.x + other.dx > piece.x
            for other in load.placements[:index]
        )
    ]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(collisions, "MAX_MAP_CELLS", map_cells)
        assert collisions.colliding_pieces(Boxes.of(load)) == expected


def test_weight_passes_down_in_proportion_to_contact_area():
    lines = [line(width=30, weight=1), line(weight=1), line(width=40, weight=12), line(weight=8)]
    bridge = plan(lines, [(1, 0, 0, 0), (2, 0, 30, 0), (3, 0, 0, 10), (4, 0, 0, 20)])
    boxes = Boxes.of(bridge.loads[0])
    assert carried_weights(boxes, find_contacts(boxes), bridge.lines).tolist() == [15, 5, 8, 0]
