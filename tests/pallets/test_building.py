"""What goes on which pallet, and how it is stacked."""

from itertools import count
from types import SimpleNamespace

import pytest

from packer_cli.model.crew import CrewRules
from packer_cli.model.errors import SettingsError
from packer_cli.model.pallets import PalletType
from packer_cli.model.units import CM, Size
from packer_cli.planning.pallets import mixed
from tests.pallets.building import assert_is_sound, cartons, make_up, palletised, supports


def layers(pallet):
    heights = sorted({carton.z for carton in pallet.placements})
    return [{each._replace(z=0) for each in pallet.placements if each.z == z} for z in heights]


def test_full_pallets_come_first_and_what_is_over_shares_one():
    plan = palletised(cartons("tins", 120), cartons("jars", 70))
    assert make_up(plan) == [(2, {"tins": 50}), (1, {"jars": 50}), (1, {"tins": 20, "jars": 20})]
    assert (plan.line(1).size, plan.line(1).weight) == (Size(120 * CM, 100 * CM, 140 * CM), 500 + 30)


def test_mixing_can_be_forbidden():
    plan = palletised(cartons("tins", 20), cartons("jars", 20), mixed_pallets=False)
    assert make_up(plan) == [(1, {"tins": 20}), (1, {"jars": 20})]


def test_products_are_not_mixed_where_that_saves_no_pallet():
    plan = palletised(cartons("tins", 30), cartons("jars", 30))
    assert make_up(plan) == [(1, {"tins": 30}), (1, {"jars": 30})]


def test_groups_stops_and_priorities_do_not_share_a_pallet():
    rules = ({}, {"group": "A"}, {"group": "B"}, {"stop": 1}, {"priority": 1}, {"position": "door"})
    plan = palletised(*(cartons(f"line {n}", 2, **rule) for n, rule in enumerate(rules)))
    assert [(line.group, line.stop, line.priority, line.position) for line in plan.lines] == [
        (line.group, line.stop, line.priority, line.position) for line in plan.palletised.lines
    ]


def test_heavy_cartons_are_below_and_frail_ones_on_top():
    plan = palletised(
        cartons("eggs", 10, weight=12, max_top_load_kg=0),
        cartons("crisps", 10, weight=4),
        cartons("bolts", 10, weight=25),
        cartons("pasta", 20, weight=10),
    )
    (pallet,) = plan.palletised.pallets
    assert [{each.line for each in layer} for layer in layers(pallet)] == [{3}, {4}, {4}, {2}, {1}]
    assert plan.line(1).carries_nothing


def test_layers_bind_where_the_pattern_allows():
    """Three rows of 40 x 30 fill 120 x 100, and the row that lies across can be at either edge."""
    plan = palletised(cartons("tins", 50))
    (pallet,) = plan.palletised.pallets
    first, second, *others = layers(pallet)
    assert first != second and others == [first, second, first]
    raised = [carton for carton in pallet.placements if carton.z]
    assert sum(len(supports(carton, pallet)) > 1 for carton in raised) >= 0.7 * len(raised)


def test_layers_with_holes_bind_only_with_less_support_and_the_plan_says_so():
    line = cartons("oil", 40, "39x30x31")
    columns, bound = palletised(line), palletised(line, support=0.9)
    assert len({frozenset(layer) for layer in layers(columns.palletised.pallets[0])}) == 1
    assert any("--support 0.9" in note.en for note in columns.notes)
    assert len({frozenset(layer) for layer in layers(bound.palletised.pallets[0])}) == 2
    assert_is_sound(bound.palletised.pallets[0], bound)


def test_a_layer_may_be_a_pinwheel():
    """Four of 60 x 40 go round a hole in a square of 100, where rows hold three."""
    assert make_up(palletised(cartons("boxes", 8, "60x40x60"), pallet="100x100x15")) == [(1, {"boxes": 8})]


def test_top_layers_may_lie_on_their_side_to_use_the_height():
    """Two upright layers of 8 leave 25 cm, in which 4 lie flat. All on their side, there would be 16."""
    line = cartons("cases", 100, "40x25x48", orientation="upright&side")
    plan = palletised(line, pallet="80x100x15", height=136)
    assert make_up(plan)[0][1] == {"cases": 2 * 8 + 4}


def test_a_narrow_load_is_no_tower():
    """One carton a layer, 45 cm wide: 135 cm is three times that, and holds 4 of 30."""
    plan = palletised(cartons("shelves", 8, "110x45x30"), pallet="EUR", height=250)
    assert make_up(plan) == [(2, {"shelves": 4})]


def test_stated_limits_end_a_stack():
    def per_pallet(**rule):
        return make_up(palletised(cartons("tins", 200, **rule)))[0][1]["tins"]

    assert per_pallet() == 50
    assert per_pallet(max_layers=3) == 30
    assert per_pallet(max_top_load_kg=15) == 20
    assert per_pallet(stackable=False) == per_pallet(position="floor") == 10


def test_the_assumed_limit_ends_a_stack_unless_the_rules_are_off():
    """Under a roof of 268 cm, a carton bears 0.2 x 10 kg x (268 / 25 - 1), or 30 kg if that is more."""
    line, crew = cartons("tins", 200), CrewRules(crush_factor=0.2)
    assert make_up(palletised(line, crew=crew)) == [(5, {"tins": 40})]
    assert make_up(palletised(line, crew=crew, geometry_only=True)) == [(4, {"tins": 50})]


def test_the_load_limit_leaves_whole_layers_unless_that_costs_a_pallet():
    weak = PalletType("weak", Size(120 * CM, 100 * CM, 15 * CM), 20, 350)
    assert make_up(palletised(cartons("tins", 90), pallet=weak)) == [(3, {"tins": 30})]
    assert make_up(palletised(cartons("tins", 105), pallet=weak)) == [(3, {"tins": 35})]


def test_overhang_is_used_only_where_allowed_and_of_use():
    line = cartons("boxes", 4, "61x41x120")
    assert make_up(palletised(line, pallet="EUR")) == [(2, {"boxes": 2})]
    plan = palletised(line, pallet="EUR", overhang=2 * CM)
    assert make_up(plan) == [(1, {"boxes": 4})]
    assert plan.line(1).size[:2] == (122 * CM, 82 * CM)
    assert min(carton.x for carton in plan.palletised.pallets[0].placements) == -CM
    assert palletised(cartons("tins", 50), overhang=2 * CM).line(1).size[:2] == (120 * CM, 100 * CM)


def test_a_tolerance_leaves_room_for_each_carton():
    """Five layers of 25.3 cm pass 125 cm, and so do three rows of 40.3 the 120."""
    (pallet, *_) = palletised(cartons("tins", 50), tolerance=3 * CM // 10).palletised.pallets
    assert len(layers(pallet)) == 4 and len(layers(pallet)[0]) < 10


def test_each_product_gets_the_type_that_suits_it():
    plan = palletised(
        cartons("square", 20, "55x55x25"), cartons("tins", 50), pallet=("120x100x15", "110x110x15")
    )
    assert [pallet.kind.name for pallet in plan.palletised.pallets] == ["110x110x15", "120x100x15"]


def test_what_cannot_or_may_not_go_on_a_pallet_goes_loose():
    plan = palletised(
        cartons("brooms", 3, "150x20x20"),
        cartons("anvil", 1, weight=1600),
        cartons("oven", 1, package="crate"),
        cartons("samples", 2, loose=True),
        cartons("tins", 5),
        pallet="EUR",
    )
    assert [(line.name, line.quantity) for line in plan.lines] == [
        ("P1 tins", 1),
        ("brooms", 3),
        ("anvil", 1),
        ("oven", 1),
        ("samples", 2),
    ]
    assert [each.manifest_line for each in plan.palletised.loose] == [1, 2, 3, 4]
    assert any("1 brooms, 2 anvil" in note.en for note in plan.notes)


def test_a_pallet_carries_what_its_cartons_can_and_only_on_a_flat_top():
    """Each of 10 stacks may have 60 kg on its lowest carton, and has 40."""
    plan = palletised(cartons("tins", 53, max_top_load_kg=60), mixed_pallets=False)
    assert [(line.stackable, line.max_top_load) for line in plan.lines] == [(True, 200), (False, None)]


def test_a_limit_on_layers_counts_the_pallet_above():
    assert palletised(cartons("tins", 50, max_layers=9)).line(1).carries_nothing
    assert not palletised(cartons("tins", 50, max_layers=10)).line(1).carries_nothing


def test_each_pallet_holds_whole_sets():
    """Ten tins make a layer, so 12 sets of 4 fit, and the 13th does not."""
    plan = palletised(cartons("table", 25, set="dining"), cartons("chair", 75, set="dining", per_set=3))
    assert make_up(plan) == [(2, {"table": 12, "chair": 36}), (1, {"table": 1, "chair": 3})]


def test_a_set_that_fits_no_pallet_goes_loose_as_a_whole():
    plan = palletised(
        cartons("table", 2, "180x90x10", set="dining"), cartons("chair", 8, set="dining", per_set=4)
    )
    assert not plan.palletised.pallets and len(plan.palletised.loose) == 2
    assert any("2 chair" in note.en and "set" in note.en for note in plan.notes)


def test_a_few_tiny_pieces_go_on_a_pallet():
    assert make_up(palletised(cartons("beads", 1000, "0.5x0.4x0.3", 0.0001))) == [(1, {"beads": 1000})]


@pytest.mark.parametrize(
    "tiny",
    [
        [cartons("dice", 1001, "1x1x1", 0.001), cartons("beads", 1000, "2x2x2", 0.001)],
        [cartons("rods", 5000, "2x2x100", 0.01)],
    ],
    ids=["many in all", "many to a layer"],
)
def test_tiny_pieces_in_great_numbers_go_loose_with_a_note(tiny):
    plan = palletised(*tiny, cartons("tins", 50))
    assert make_up(plan) == [(1, {"tins": 50})]
    assert [line.name for line in plan.lines[1:]] == [line.name for line in tiny]
    assert any("too small" in note.en and f"1 {tiny[0].name}" in note.en for note in plan.notes)


def test_a_tiny_filler_is_refused():
    """One pallet would hold 1,500,000 of them."""
    with pytest.raises(SettingsError, match="too small to stack on a pallet: 2 dice"):
        palletised(cartons("tins", 50), cartons("dice", "fill", "1x1x1", 0.001))


def test_mixed_pallets_are_built_in_a_few_tries_once_the_time_is_spent(monkeypatch):
    """The clock moves on an hour whenever it is read."""
    tries, build = [], mixed.MixedPallets._build
    monkeypatch.setattr(mixed.MixedPallets, "_build", lambda *given: tries.append(1) or build(*given))
    monkeypatch.setattr(mixed, "time", SimpleNamespace(monotonic=count(step=3600).__next__))
    lines = cartons("tins", 20), cartons("jars", 10)
    palletised(*lines)
    unhurried = len(tries)
    assert make_up(palletised(*lines, time_limit=1)) == [(1, {"tins": 20, "jars": 10})]
    assert len(tries) - unhurried < unhurried / 5
