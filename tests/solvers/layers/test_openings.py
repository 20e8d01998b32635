import random
from dataclasses import replace

from packer_cli.check.support import support_faults
from packer_cli.geometry.boxes import Boxes
from packer_cli.geometry.contacts import find_contacts
from packer_cli.model.cargo import CargoLine
from packer_cli.model.container import PAPER_CONTAINER
from packer_cli.model.plan import Load, Placement
from packer_cli.model.rotation import ANY_ROTATION
from packer_cli.model.units import Size
from packer_cli.solvers.layers.openings import openings_for, placements_of
from packer_cli.solvers.problem import Cuboid

TWENTY_FOOT = Size(5898, 2352, 2393)
CARTON = CargoLine(1, "carton", 1000, Size(700, 410, 370), 15.0)


def meets(piece: Placement, box: Cuboid) -> bool:
    spans = zip(piece[1:4], piece[4:7], box[:3], box[3:], strict=True)
    return all(
        other < start + size and start < other + other_size for start, size, other, other_size in spans
    )


def test_the_best_floor_is_stacked_as_high_as_the_line_allows():
    def most(line: CargoLine) -> int:
        return len(placements_of(openings_for(line, 1000, TWENTY_FOOT)[0], line))

    assert most(CARTON) == 6 * 47
    assert most(replace(CARTON, max_layers=4)) == 4 * 47
    assert most(replace(CARTON, max_top_load=30.0)) == 3 * 47
    assert most(replace(CARTON, stackable=False)) == 47


def test_a_piece_that_may_not_be_turned_has_no_pattern():
    assert openings_for(replace(CARTON, rotations=(0,)), 1000, TWENTY_FOOT) == []


def test_an_obstacle_costs_only_the_pieces_that_meet_it():
    casting = Cuboid(0, 0, 2200, 100, 100, 193)
    pieces = placements_of(openings_for(CARTON, 1000, TWENTY_FOOT, [casting])[0], CARTON)
    assert len(pieces) >= 6 * 47 - 1
    assert not any(meets(piece, casting) for piece in pieces)


def test_a_wall_with_holes_is_offered_only_without_support():
    """Four pieces fit this wall only as a pinwheel, whose top piece spans the hole."""
    line = CargoLine(1, "board", 4, Size(10, 3, 2), rotations=(0, 2))
    assert openings_for(line, 8, Size(20, 5, 5)) == []
    assert len(placements_of(openings_for(line, 8, Size(20, 5, 5), support=0.6)[0], line)) == 8


def test_random_openings_are_inside_apart_and_supported():
    draw = random.Random(2)
    for _ in range(40):
        room = Size(*(draw.randint(20, 40) for _ in range(3)))
        line = replace(CARTON, size=Size(*draw.sample(range(5, 13), 3)), rotations=ANY_ROTATION)
        quantity = draw.randint(60, 120)
        openings = openings_for(line, quantity, room)
        assert openings
        for pieces in (placements_of(opening, line) for opening in openings):
            boxes = Boxes.of(Load(PAPER_CONTAINER, tuple(pieces)))
            assert len(pieces) <= quantity
            assert (boxes.low >= 0).all() and (boxes.high <= room).all()
            overlaps = ((boxes.low[:, None] < boxes.high) & (boxes.low < boxes.high[:, None])).all(axis=2)
            assert overlaps.sum() == len(pieces)
            assert not list(support_faults(boxes, find_contacts(boxes), 1.0))
