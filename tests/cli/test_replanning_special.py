"""`--keep` with pallets that the planner built, and with cargo that sticks out of a flat rack."""

from dataclasses import replace
from pathlib import Path

import pytest

from packer_cli.model.cargo import Manifest, Package
from packer_cli.model.container import Margins, find_container
from packer_cli.model.rotation import FIXED, UPRIGHT
from packer_cli.model.units import CM
from packer_cli.pipeline.replanning import Replanning
from packer_cli.planning.special import at_true_size
from packer_cli.storage.plan_file import read_plan
from tests.check.builders import line, plan
from tests.cli.office import pack, settled

HEADER = "name,quantity,length_cm,width_cm,height_cm,weight_kg,package,position,group,set,per_set\n"
CARTONS = "carton,{},60,40,38,{},,,A,,\n"
PLAN = Path("plans/order/plan.json")
QUICK = ("--solver", "blocks", "--effort", 0.1)


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def planned(rows, *options):
    result = pack("plan", settled("order.csv", HEADER + rows), *options)
    assert (result.exit_code, pack("check", PLAN).exit_code) == (0, 0), result.stderr
    return read_plan(PLAN)


def replanned(rows, keep, *options):
    return planned(rows, "--from-plan", PLAN, "--keep", keep, *options)


def on_the_deck(load):
    left = load.container.margins.left if load.container.margins else 0
    return [piece._replace(line=0, y=piece.y - left) for piece in load.placements]


@pytest.mark.parametrize("cartons", [600, 590])
def test_a_strict_group_on_pallets_is_finished_after_the_kept_steps(kernels, cartons):
    first = planned(
        CARTONS.format(600, 12), "--container", "40HC", "--pallet", "EUR", "--strict-groups", *QUICK
    )
    new = replanned(CARTONS.format(cartons, 12), "1:3")
    (load,) = new.loads
    assert (on_the_deck(load)[: load.kept], new.unloaded) == (on_the_deck(first.loads[0])[: load.kept], ())


def test_kept_pallets_hold_when_the_new_ones_are_lower(kernels):
    types = ("--container", "40HC", "--container", "20GP", "--containers", "auto")
    first = planned(CARTONS.format(600, 12), *types, "--pallet", "EUR", *QUICK)
    new = replanned(CARTONS.format(700, 12), "1")
    assert (on_the_deck(new.loads[0]), new.unloaded) == (on_the_deck(first.loads[0]), ())


@pytest.mark.parametrize(
    ("weight", "options"), [(12, ("--container", "40HC", "--container", "600x235x150")), (5, ())]
)
def test_kept_pallets_hold_with_a_lower_type_on_offer_or_lighter_cartons(kernels, weight, options):
    rows = "carton,{},60,40,38,{},,,,,\n"
    first = planned(
        rows.format(8, 12), "--container", "40HC", "--pallet", "EUR", "--pallet-height", 95, *QUICK
    )
    new = replanned(rows.format(8, weight), "1", *options)
    assert on_the_deck(new.loads[0]) == on_the_deck(first.loads[0])


@pytest.mark.parametrize("keep", ["1:1", "1:2", "1:3"])
def test_a_flat_rack_stays_open_for_more(kernels, keep):
    rows = "box,4,120,100,90,500,crate,front,,,\nmachine,1,300,260,300,6000,crate,,,,\n"
    rows += "carton,20,60,40,40,10,carton,door,,,\n"
    first = planned(rows, "--container", "40FR", *QUICK)
    (load,) = replanned(rows, keep).loads
    assert len(load.placements) == 25
    assert on_the_deck(load)[: load.kept] == on_the_deck(first.loads[0])[: load.kept]


def test_a_set_that_is_begun_on_a_flat_rack_is_finished(kernels):
    rows = "press,1,296,300,250,2664,crate,,D,S,1\nparts,3,120,80,179,773.3,pallet,,D,S,3\n"
    planned(rows, "--container", "20FR", *QUICK)
    assert [len(load.placements) for load in replanned(rows, "1:2").loads] == [4]


def sticking_out():
    """The deck is 212.6 cm wide and the frame 204.3 cm high. The machine is 20 cm wider on each side."""
    crate = {"package": Package.CRATE, "rotations": FIXED}
    rack = find_container("40FR").with_margins(Margins(20 * CM, 20 * CM, 957_000))
    lines = [line(100, 100, 100, **crate), replace(line(200, 252.6, 300, **crate), name="machine")]
    whole = plan(lines, [(1, 0, 30, 0), (2, 100, 0, 0), (1, 300, 20, 0)], rack)
    (load,) = whole.loads
    return replace(whole, loads=(replace(load, pinned=frozenset(load.placements[1:2])),))


def test_a_pinned_piece_that_sticks_out_is_cut_to_the_frame_and_restored():
    earlier = sticking_out()
    (kept,) = Replanning.of(PLAN, earlier, "1:1,pinned").kept_loads(Manifest(earlier.lines), earlier.settings)
    box, machine = kept.load.placements
    assert (kept.is_open, kept.load.container, kept.load.pinned) == (True, find_container("40FR"), {machine})
    assert (box.y, machine.y, machine.dy, machine.dz, kept.sequel[0].y) == (
        10 * CM,
        0,
        2_126_000,
        2_043_000,
        0,
    )
    whole = replace(kept.load, placements=kept.load.placements + kept.sequel)
    assert at_true_size(whole, earlier.lines, earlier.settings) == replace(earlier.loads[0], kept=1)


def test_a_flat_rack_is_closed_if_the_solvers_would_turn_a_kept_piece():
    earlier = sticking_out()
    lines = (earlier.lines[0], replace(earlier.lines[1], rotations=UPRIGHT))  # turned, it fits the deck
    (kept,) = Replanning.of(PLAN, earlier, "1:2").kept_loads(Manifest(lines), earlier.settings)
    assert (kept.is_open, kept.load.placements) == (False, earlier.loads[0].placements[:2])
