"""Lists whose headers, or the lines around them, invite a wrong reading."""

import pytest

from tests.manifest.sheets import cargo, notes

JUGS = "Jugs|55|38|32"
SIDES = "Item|L cm|W cm|H cm"


@pytest.mark.parametrize(
    "above",
    [
        "Dimension UOM|IN\nWeight UOM|LB",
        "Units|Imperial",
        "Dimensions in inches|Weights in lbs",
        "Length unit|inch|Weight unit|lb",
    ],
)
def test_units_right_above_the_header_are_no_part_of_it(desk, above):
    manifest = desk.read(f"{above}\nPart|Boxes|Length|Width|Height|Weight each\nJugs|12|20|15|10|100")
    assert cargo(manifest) == [(12, 50.8, 38.1, 25.4, 45.3592)]
    assert "physical sense" not in notes(manifest)


def test_units_over_their_own_columns_are_part_of_the_header(desk):
    manifest = desk.read("|mm|mm|mm|g\nItem|Length|Width|Height|Unit weight|Qty\nJugs|550|380|320|9500|12")
    assert cargo(manifest) == [(12, 55, 38, 32, 9.5)]


@pytest.mark.parametrize(
    "columns",
    [
        "Master Pack|Order Qty\n{}|24|288",
        "Std Pack|Order Qty\n{}|24|288",
        "Packing|Order Qty (pcs)\n{}|24 pcs/ctn|288",
        "Packing|Qty|CBM\n{}|24 pcs/ctn|288|0.803",
        "规格|数量|单位\n{}|24个/箱|288|个",
        "Pcs/inner box|Pcs/master carton|Qty (pcs)\n{}|6|24|288",
        "Pcs/inner box|Inners/ctn|Pcs/ctn|Qty (pcs)\n{}|6|4|24|288",
        "Dozen per ctn|Qty (dozen)\n{}|24|288",
    ],
)
def test_articles_are_divided_by_what_a_carton_holds(desk, columns):
    assert cargo(desk.read(f"{SIDES}|{columns.format(JUGS)}")) == [(12, 55, 38, 32, None)]


@pytest.mark.parametrize(
    "columns",
    [
        "Packing|Order Qty\n{}|24 pcs/ctn|288",
        "规格|数量\n{}|24个/箱|288",
        "Pcs/ctn|Qty\n{}|6|120",
        "Pcs/ctn|Qty|UOM\n{0}|24|288|EA\n{0}|12|120|CS",
    ],
)
def test_a_bare_quantity_that_divides_may_count_cartons_already(desk, columns):
    assert "it is open how many pieces" in desk.refusal(f"{SIDES}|{columns.format(JUGS)}")


@pytest.mark.parametrize(
    "columns",
    ["Qty|Unit|Pcs/ctn\n{}|288|CTN|24", "Qty|Qty/ctn\n{}|288 ctns|24", "装箱数|单位|数量\n{}|24|箱|288"],
)
def test_a_quantity_in_cartons_is_not_divided(desk, columns):
    assert cargo(desk.read(f"{SIDES}|{columns.format(JUGS)}")) == [(288, 55, 38, 32, None)]


@pytest.mark.parametrize(
    "columns", ["Packing|Qty\n{}|24 pcs/ctn|7", "Master Packs\n{}|7", "Pack|Qty\n{}|7|30"]
)
def test_a_count_of_cartons_stays_one(desk, columns):
    assert cargo(desk.read(f"{SIDES}|{columns.format(JUGS)}")) == [(7, 55, 38, 32, None)]


@pytest.mark.parametrize("header", ["Pack", "Packing", "Case Qty"])
def test_a_header_that_may_be_cartons_or_their_contents_is_a_question(desk, header):
    assert "per_package" in desk.refusal(f"{SIDES}|{header}|Qty\n{JUGS}|24|288")


@pytest.mark.parametrize(("volume", "cartons"), [(0.803, 12), (1.605, 24)])
def test_the_volume_settles_that_question(desk, volume, cartons):
    assert desk.read(f"{SIDES}|Case Qty|Qty|CBM\n{JUGS}|24|288|{volume}").lines[0].quantity == cartons


def test_an_unknown_column_that_divides_the_quantity_is_a_question(desk):
    rows = "Item|Carton size (cm)|QPC|Qty\nJugs|55x38x32|24|288\nMugs|40x30x20|6|{}"
    assert "per_package=QPC" in desk.refusal(rows.format(42))
    assert [line.quantity for line in desk.read(rows.format(43)).lines] == [288, 43]


def test_the_sides_of_a_case_pack_are_sides(desk):
    rows = f"Item|Case Pack Length cm|Case Pack Width cm|Case Pack Height cm|Case Pack|Cases\n{JUGS}|24|7"
    assert cargo(desk.read(rows)) == [(7, 55, 38, 32, None)]


def numbered(numbers):
    return "\n".join([f"Ctn|{SIDES}", *(f"{number}|{JUGS}" for number in numbers)])


@pytest.mark.parametrize("numbers", [(31, 32, 33, 34, 35), (1, 2, 4, 5, 6, 7)])
def test_carton_numbers_may_start_anywhere_and_have_gaps(desk, numbers):
    assert sum(line.quantity for line in desk.read(numbered(numbers)).lines) == len(numbers)


def test_three_running_numbers_could_be_counts(desk):
    assert "package_no=Ctn" in desk.refusal(numbered((101, 102, 103)))


@pytest.mark.parametrize("size", ["4 @ 120x80x90", "4 pallets 120 x 80 x 90 cm", "120x80x90 (4 plts)"])
def test_a_size_may_hold_the_count(desk, size):
    manifest = desk.read(f"Goods|Size (cm)|Total kg\nTiles|{size}|1600\nGrout|60x40x30|20")
    assert cargo(manifest) == [(4, 120, 80, 90, 400), (1, 60, 40, 30, 20)]
    assert "Counts were read from the sizes" in notes(manifest)


@pytest.mark.parametrize("size", ["120x80x90 cm / 4", "120x80x90 (4 pcs)", "120*80*90*4"])
def test_a_doubtful_count_in_a_size_needs_a_quantity(desk, size):
    assert cargo(desk.read(f"Goods|Size (cm)|Qty\nTiles|{size}|4")) == [(4, 120, 80, 90, None)]
    assert "cell B2" in desk.refusal(f"Goods|Size (cm)\nTiles|{size}")


def test_a_count_in_a_size_must_agree_with_the_quantity(desk):
    assert "no quantity column confirms" in desk.refusal("Goods|Size (cm)|Qty\nTiles|4 @ 120x80x90|5")


@pytest.mark.parametrize(
    ("header", "answer", "position", "stackable"),
    [
        ("OnFloor", "1", "floor", True),
        ("Bottom", "Y", "floor", True),
        ("是否底层", "是", "floor", True),
        ("Floor", "1", "any", True),
        ("Not on floor", "N", "any", True),
        ("Top load only", "1", "top", True),
        ("no_top_load", "1", "any", False),
        ("NoStack", "1", "any", False),
        ("Load bearing", "no", "any", False),
    ],
)
def test_yes_or_no_under_other_headers(desk, header, answer, position, stackable):
    (line,) = desk.read(f"{SIDES}|Qty|{header}\n{JUGS}|7|{answer}").lines
    assert (line.position, line.stackable, line.max_top_load) == (position, stackable, None)


@pytest.mark.parametrize("weights", ["Min weight kg|Max weight kg\n{}|8|11", "Weight kg\n{}|10±1"])
def test_the_top_of_a_range_of_weights_is_read(desk, weights):
    assert desk.read(f"{SIDES}|{weights.format(JUGS)}").lines[0].weight == 11


def test_a_numbered_total_may_sum_the_sides_too(desk):
    rows = f"No|{SIDES}|Ctns\n1|{JUGS}|2\n2|Mugs|40|30|20|3\n3|Pans|50|20|10|4\n4|Total|145|88|62|9"
    assert [line.quantity for line in desk.read(rows).lines] == [2, 3, 4]


def test_lettered_cartons_across_the_sheet_are_no_sides(desk):
    rows = "|Carton A|Carton B|Carton C\nQuantity|2|3|4\n"
    rows += "Length (cm)|55|62|48\nWidth (cm)|38|41|33\nHeight (cm)|32|27|44"
    assert cargo(desk.read(rows)) == [(2, 55, 38, 32, None), (3, 62, 41, 27, None), (4, 48, 33, 44, None)]


def test_units_that_were_applied_are_not_quoted_as_unapplied(desk):
    manifest = desk.read("Item|Qty|L|W|H\nJugs|7|20|15|10\n\nAll measurements are in inches")
    assert cargo(manifest) == [(7, 50.8, 38.1, 25.4, None)]
    assert "not applied" not in notes(manifest)


@pytest.mark.parametrize(
    ("title", "is_quoted"), [("Attn: Upright Lifts", False), ("Supplier: Acme. Never stack these", True)]
)
def test_the_name_of_a_party_is_no_rule(desk, title, is_quoted):
    assert (title in notes(desk.read(f"{title}\n{SIDES}|Qty\n{JUGS}|7"))) == is_quoted


def test_nor_is_it_beside_its_label(desk):
    assert "Fragile" not in notes(desk.read(f"Customer|Fragile Glass\n{SIDES}|Qty\n{JUGS}|7"))
