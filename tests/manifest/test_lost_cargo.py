"""Lists whose plainest reading would leave out packages, weight or height."""

import pytest

from tests.manifest.sheets import cargo, file_bytes, notes

CARTON = "Carton size (cm)"


@pytest.mark.parametrize(
    ("rows", "cause", "columns"),
    [
        (f"Qty|Cartons per set|{CARTON}\n20|3|200x55x12", "several packages", {"quantity": "Qty"}),
        (f"Qty|Boxes per unit|{CARTON}\n20|3|200x55x12", "several packages", {"quantity": "Qty"}),
        (f"Qty|Packing|{CARTON}\n20|1pc/3ctns|200x55x12", "several packages", {"quantity": "Qty"}),
        (f"Cartons|Spare cartons|{CARTON}\n20|2|60x40x30", "leaves out", {"quantity": "A"}),
        ("整箱数|尾箱数|尺寸(cm)\n20|1|60*40*30", 'A "整箱数" leaves out', {"quantity": "A"}),
        (f"Qty|{CARTON}\n20|60x40x30\nTotal: 5 cartons", "total of 5", {"quantity": "Qty"}),
        ("Qty|Packing|Size (cm)\n20|20 bags on 2 pallets|120x80x90", "read as 20", {"quantity": "Qty"}),
        ("Qty|Box 1 size (cm)|Box 2 size (cm)\n20|130x70x10|75x60x15", "row of its own", {"size": "B"}),
        ("Qty|Box A size (cm)|Box B size (cm)\n20|130x70x10|75x60x15", "row of its own", {"size": "B"}),
        ("数量|内机包装尺寸(cm)|外机包装尺寸(cm)\n20|90*37*29|85*60*36", "row of its own", {"size": "B"}),
        ("Qty|Size (cm)|Qty|Size (cm)\n20|60x40x30|20|60x40x30", "row of its own", {"size": "B"}),
        ("Pallets|L cm|W cm|Height excl. pallet cm\n20|120|80|90", "leaves out the pallet", {"height": "D"}),
        (
            f"Qty (doz)|Pcs/ctn|{CARTON}\n2400|120|60x40x30",
            "dozens or thousands",
            {"quantity": "A", "per_package": "B"},
        ),
        (
            f"Pcs|Pcs per box|Boxes per carton|{CARTON}\n240|12|10|60x40x30",
            "boxes inside cartons",
            {"quantity": "A", "per_package": "B"},
        ),
    ],
)
def test_a_doubtful_twenty_must_be_confirmed(desk, rows, cause, columns):
    message = desk.refusal(rows)
    assert cause in message
    assert "If the first answer" not in message, "no answer loads all that is listed"
    assert [line.quantity for line in desk.read(rows, columns=columns).lines] == [20]


def test_a_number_of_pallets_in_a_name_is_not_overlooked(desk):
    rows = "Description|Size (cm)\n3 x pallet of tiles|120x80x90"
    assert "--column name=Description for one piece a row" in desk.refusal(rows)
    assert cargo(desk.read(rows, columns={"name": "Description"})) == [(1, 120, 80, 90, None)]


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [
        ("Marks & Nos|Pcs", "1-3|72", "4-5|48"),
        ("No.|Quantity", "1-3|72", "4-5|48"),
        ("Ctn No.|Pcs", "1,2,3|72", "4 & 7|48"),
        ("Ctn No.|||Pcs", "1|-|3|72", "4|-|5|48"),
        ("Ctn No.||Pcs", "1|3|72", "4|5|48"),
        ("From|To|Pcs", "1|3|72", "4|5|48"),
        ("Number and kind of packages", "3 wooden pallets", "2 wooden cases"),
        ("Ctn No.|||Pcs", "1|~|3|72", "4|~|5|48"),
        ("Qty|Packing", "3|5 ply carton", "2|3层纸箱"),
        ("Qty|Packing", "3|EUR 2 pallet", "2|1 crate each"),
        ("数量|包装类别", "3|1纸箱", "2|3木箱"),
        ("Packing|Qty (pcs)", "3 pallets|360", "2 crates|14"),
        ("Full cartons|Part cartons|Total cartons", "2|1|3", "1|1|2"),
    ],
)
def test_three_and_two_packages(desk, header, first, second):
    manifest = desk.read(f"{header}|Size (cm)\n{first}|120x80x90\n{second}|100x80x70")
    assert cargo(manifest) == [(3, 120, 80, 90, None), (2, 100, 80, 70, None)]


def test_a_quantity_under_a_word_of_trade_is_not_overlooked(desk):
    assert "quantity=Invoice qty" in desk.refusal("Invoice qty|Size (cm)\n40|60x40x30")


@pytest.mark.parametrize(
    "rows",
    [
        "Packing|Qty|Size (cm)\n12 boxes|40|60x40x30",
        "Box no.|Qty|Size (cm)\n1/2|40|200x55x12\n2/2|40|190x50x10\n1/1|5|40x40x45",
    ],
)
def test_a_quantity_does_not_give_way_to_what_may_describe_one_article(desk, rows):
    assert "--column quantity=Qty for" in desk.refusal(rows)


@pytest.mark.parametrize(
    "rows",
    [
        f"Qty|{CARTON}|Kg/ctn\n40|60x40x30|12\nTotal pallets:|3",
        "件数|装箱数|尺寸(cm)|毛重/件(kg)\n40|4|60*40*30|12",
        f"Qty|Item|UOM|Qty/ctn|{CARTON}|Kg/ctn\n40|Mug|CTN|4|60x40x30|12",
    ],
)
def test_forty_cartons_raise_no_question(desk, rows):
    assert cargo(desk.read(rows)) == [(40, 60, 40, 30, 12)]


def test_one_of_three_is_no_range(desk):
    rows = "Ctn No.|||Size (cm)" + "".join(f"\n{n}|/|3|60x40x30" for n in (1, 2, 3))
    assert [line.quantity for line in desk.read(rows).lines] == [1, 1, 1]


@pytest.mark.parametrize("columns", ["Ctns/pallet|G.W./ctn (kg)", "Bags|Kg/bag"])
def test_a_pallet_does_not_weigh_as_little_as_one_package_on_it(desk, columns):
    assert "one package on a pallet" in desk.refusal(
        f"Pallets|Pallet size (cm)|{columns}\n4|120x100x150|40|12"
    )


@pytest.mark.parametrize(
    "rows",
    ["L ft|L in|W ft|W in|H ft|H in\n8|6|4|0|5|0", "Size (in)|Weight (lb)|Weight (oz)\n12x10x8|5|8"],
)
def test_a_figure_in_two_columns_is_not_cut_short(desk, rows):
    assert "two parts of one figure" in desk.refusal(rows)


def test_a_blank_among_ticks_is_pointed_out(desk):
    assert "but not row 3" in notes(desk.read("Size (cm)|Stackable\n60x40x30|✓\n50x40x30|-"))


def test_each_pallet_may_number_its_cartons_from_one(desk):
    rows = f"Pallet No.|Ctn No.|Pcs|{CARTON}|G.W. (kg)\n1|1|40|60x40x30|12\n2|1|30|60x40x30|14"
    assert cargo(desk.read(rows)) == [(1, 60, 40, 30, 12), (1, 60, 40, 30, 14)]


@pytest.mark.parametrize(
    "rows",
    [
        "PO|Ctn No.|Pcs|Size (cm)\n4501|1|40|60x40x30\n4502|1|30|60x40x30",
        "Ctn No.|Pcs|Size (cm)|Kg/ctn\n1-10|400|60x40x30|12\n1-10|300|60x40x30|14",
    ],
)
def test_numbers_that_may_begin_anew_are_not_taken_for_one_package(desk, rows):
    assert "repeats the number of row 2" in desk.refusal(rows)


def test_a_list_that_goes_on_in_a_sheet_without_a_header(desk):
    first = "Item|Cartons|Size (cm)\nMug|40|60x40x30"
    book = file_bytes({"One": first, "Two": "Jug|10|50x40x20"}, "xlsx")
    assert 'sheet "Two" seems to go on' in desk.refusal(book)
    assert len(desk.read(book, sheet="One").lines) == 1
    assert len(desk.read(file_bytes({"One": first, "Rates": "Hamburg|1200|1900"}, "xlsx")).lines) == 1


@pytest.mark.parametrize(
    "weights",
    ["Net weight kg|Packaging weight kg", "Goods weight kg|Pallet weight kg", "产品重量kg|木箱重量kg"],
)
def test_the_weight_of_the_packing_is_no_gross_weight(desk, weights):
    assert "the packing alone" in desk.refusal(f"Pallet No.|Size (cm)|{weights}\n1|120x80x90|420|35")


@pytest.mark.parametrize(
    "weights",
    ["Gross weight kg|Gross weight incl. pallet kg", "Gross weight without pallet kg|Gross weight kg"],
)
def test_a_pallet_is_weighed_with_its_load(desk, weights):
    assert desk.read(f"Pallet No.|Size (cm)|{weights}\n1|120x80x90|820|845").lines[0].weight == 845


@pytest.mark.parametrize("weight", ["Weight/pc (kg)", "Item weight (kg)"])
def test_a_weight_beside_the_contents_may_be_that_of_an_article(desk, weight):
    assert "one of the articles" in desk.refusal(f"Cartons|Pcs/ctn|Size (cm)|{weight}\n40|24|60x40x30|0.5")


def test_the_height_with_the_pallet_is_read(desk):
    rows = "Pallets|L cm|W cm|Height without pallet cm|Height with pallet cm\n3|120|80|100|115"
    assert cargo(desk.read(rows)) == [(3, 120, 80, 115, None)]


def test_the_size_of_a_pallet_may_be_that_of_the_empty_one(desk):
    rows = "Pallets|Pallet size (cm)|Total height (cm)\n3|120x100x14|145"
    assert "height=Total height" in desk.refusal(rows)
    assert cargo(desk.read(rows, columns={"size": "B", "height": "C"})) == [(3, 120, 100, 145, None)]


@pytest.mark.parametrize("header", ["Dimensions: H x W x D\nQty|Size (cm)", "Qty|Size HWD (cm)"])
def test_the_height_may_come_first(desk, header):
    assert cargo(desk.read(f"{header}\n3|190x80x60")) == [(3, 80, 60, 190, None)]


def test_sides_in_a_title_leave_a_measurement_the_volume(desk):
    manifest = desk.read("Dimensions: H x W x D\nQty|Size|Measurement\n3|190x80x60|2.736")
    assert "as the volumes in C" in notes(manifest)


@pytest.mark.parametrize("header", ["L (cm)|W (cm)|H (cm)", "L|W|H"])
def test_a_unit_between_the_lines_is_not_applied_to_all_or_none(desk, header):
    rows = f"Item|Ctns|{header}|Kg/ctn\nMug|40|60|40|30|12\nSizes in inches\nPlate|30|20|16|12|14"
    assert "row 3 names another unit" in desk.refusal(rows)


@pytest.mark.parametrize(
    "rows",
    [
        "Ctns|Size|Weight each|Units\n4|60x40x30|12|cm/kg\n3|20x15x10|100|in/lb",
        "Ctns|Size|UOM|Weight each\n4|60x40x30 cm|kg|12\n3|20x15x10 in|lb|100",
        "Ctns|Size|Weight each\n4|60x40x30 cm|12 kg\n3|20x15x10 in|0.05 short tons",
    ],
)
def test_each_row_may_have_its_own_units(desk, rows):
    assert cargo(desk.read(rows)) == [(4, 60, 40, 30, 12), (3, 50.8, 38.1, 25.4, 45.3592)]


@pytest.mark.parametrize("package", ["Pallet (non-stackable)", "Pallet, unstackable", "托盘(勿压)"])
def test_a_rule_beside_the_kind_of_package_is_applied(desk, package):
    manifest = desk.read(f"Qty|Package type|Size (cm)\n3|{package}|120x80x100")
    assert (manifest.lines[0].package, manifest.lines[0].stackable) == ("pallet", False)
    assert "applied as rules" in notes(manifest)
