"""The cells decide between readings, so that no one header can mislead."""

import pytest

from packer_cli.manifest import limits
from tests.manifest.sheets import cargo, file_bytes, notes

CARTONS = [(20, 55, 42, 38), (10, 50, 40, 30)]


def sized(header, first, second):
    return f"{header}|Carton size (cm)\n{first}|55x42x38\n{second}|50x40x30"


def counted(manifest):
    return [line[:4] for line in cargo(manifest)]


@pytest.mark.parametrize(
    "rows",
    [
        sized("Order Qty|Pack Qty", "480|24", "120|12"),
        sized("Qty|Qty in carton", "480|24", "120|12"),
        sized("Qty|Carton Qty|Total CBM", "480|24|1.756", "120|12|0.6"),
        sized("Qty|Carton Qty|G.W./ctn|Total G.W.", "480|24|18|360", "120|12|12|120"),
        sized("Qty|Pieces|Pcs/ctn", "480|20|24", "120|10|12"),
        sized("Kolit|Zeta|CBM", "20|5|1.756", "10|7|0.6"),
        sized("Qty|Kolit|CBM", "480|20|1.756", "120|10|0.6"),
        sized("Pack Qty|CBM", "20|1.756", "10|0.6"),
        sized("Cartons|Packages", "see below|20", "see below|10"),
        sized("No. of Cartons|Qty", "1-20|480", "21-30|120"),
        sized("Cartons|Pallets", "20|1", "10|1").replace("Carton size", "Size"),
        "Invoice No.|A-77|Date|today\nTo|Beta|Container|1x40HQ\n" + sized("Name|Ctns", "A|20", "B|10"),
        sized("Ctns|L|W|H", "20|0|0|0", "10|0|0|0"),
        sized("Ctns|Outer box size", "20|55x42 tall", "10|50x40 low"),
        "Qty|L cm|W cm|H cm|Pack xq length cm|Pack xq width cm|Pack xq height cm\n"
        "20|55|42|38|2|2|5\n10|50|40|30|2|2|5",
        "Qty|Length cm|Width cm|Height cm|Box length allowance|Box width allowance|Box height allowance\n"
        "20|55|42|38|20|20|50\n10|50|40|30|20|20|50",
        "Ctns|S|M|L|XL|Pcs/ctn|L|W|H (cm)\n20|5|10|10|5|30|55|42|38\n10|5|10|10|5|30|50|40|30",
        "Qty|Z (mm)|X (mm)|Y (mm)\n20|380|550|420\n10|300|500|400",
        "Qty|Dim 1 (cm)|Dim 2 (cm)|Dim 3 (cm)\n20|55|42|38\n10|50|40|30",
    ],
)
def test_twenty_and_ten_cartons(desk, rows):
    assert counted(desk.read(rows)) == CARTONS


@pytest.mark.parametrize(
    "rows",
    [
        "Package No.|Qty|Unit|Size (m)\nPK-001|24|pcs|1.2x1x0.9\nPK-002|1500|pcs|1x0.8x0.6",
        "箱件号|数量|尺寸(mm)|净重|毛重\nXM-01-002|24|1200*1000*900|600|680\nXM-01-003|1500|1000*800*600|900|950",
        "Qty|Size (m)|Total CBM\n24|1.2x1x0.9|1.08\n1500|1x0.8x0.6|0.48",
    ],
)
def test_a_row_is_one_case_whatever_it_holds(desk, rows):
    assert counted(desk.read(rows)) == [(1, 120, 100, 90), (1, 100, 80, 60)]


@pytest.mark.parametrize(
    ("rows", "answer"),
    [
        (sized("Number", "40", "60"), "quantity=Number"),
        (sized("Pack Qty", "24", "12"), "ignore=Pack Qty"),
        (
            "No. of Carton|Pcs|Size (cm)\n1|48|55x42x38\n2|48|55x42x38\n3|20|50x40x30",
            "package_no=No. of Carton",
        ),
        (sized("Qty|CBM", "24|0.088", "12|0.06") + "\nTotal|0.148", "ignore=Qty"),
        (
            "Cartons|Carton size (cm)|Pallets|Pallet size (cm)|CBM\n80|60x40x30|4|120x80x165|5.76",
            "size=Pallet",
        ),
        ("Qty|Size (cm)|Weight A (kg)|Weight (kg)\n1|60x40x30|12|15", "weight=Weight A"),
    ],
)
def test_what_the_cells_do_not_decide_is_a_question(desk, rows, answer):
    assert answer in desk.refusal(rows)


def test_cartons_of_foam_are_less_likely_than_pallets(desk):
    assert cargo(desk.read("Cartons|Pallets|Size (cm)|Total kg\n160|4|120x100x150|2080")) == [
        (4, 120, 100, 150, 520)
    ]


def test_columns_that_differ_only_far_down_are_told_apart(desk):
    assert "quantity=Pieces" in desk.refusal(
        "Qty|Pieces|Size (cm)" + "\n2|2|60x40x30" * 80 + "\n9|2|60x40x30"
    )


def test_unreadable_cartons_are_one_message_and_do_not_hand_over_to_the_articles(desk):
    problem, question = desk.refusal("Cartons|Qty|Size (cm)" + "\nTBD|240|60x40x30" * 30).split("\n")
    assert 'column A "Cartons" cannot be read in rows 2-31. For example, cell A2' in problem
    assert "--column quantity=Qty" in question


def test_a_slip_in_the_carton_size_does_not_hand_over_to_the_product_size(desk):
    assert '"60x4030"' in desk.refusal("Qty|Product size (cm)|Carton size (cm)\n4|20x10x10|60x4030")


def test_a_count_that_is_named_may_be_divided(desk):
    rows = sized("Stuff|Inside", "480|24", "110|12")
    assert counted(desk.read(rows, columns={"quantity": "Stuff", "per_package": "Inside"})) == CARTONS


def test_the_decimal_mark_can_be_given(desk):
    text = b"Qty;L cm;W cm;H cm;Kg each\n2;80;60;50;1,250\n"
    assert "--decimal-mark comma" in desk.refusal(text)
    assert [desk.read(text, decimal_mark=mark).lines[0].weight for mark in ("point", "comma")] == [1250, 1.25]


@pytest.mark.parametrize(
    "rows",
    [
        "District name|Item|Qty|Size (cm)\nNorth|Lamp|1|60x40x30\nSouth|Clock|1|60x40x30",
        "地区名称|商品名称|件数|尺寸(cm)\n华东|Lamp|1|60x40x30\n华南|Clock|1|60x40x30",
        "Project name|SKU|Qty|Size (cm)\nMall|Lamp|1|60x40x30\nMall|Clock|1|60x40x30",
        "项目|件数|尺寸(cm)\nLamp|1|60x40x30\nClock|1|60x40x30",
    ],
)
def test_lines_are_named_after_the_goods(desk, rows):
    assert [line.name for line in desk.read(rows).lines] == ["Lamp", "Clock"]


@pytest.mark.parametrize("names", ["Mug", "Box {}"])
def test_equal_rows_are_joined_past_the_limit(desk, monkeypatch, names):
    monkeypatch.setattr(limits, "MAX_LINES", 50)
    rows = "".join(f"\n{n + 1}|{names.format(n)}|60x40x{30 + n % 2}|12" for n in range(51))
    manifest = desk.read("Carton No.|Name|Size (cm)|G.W. (kg)" + rows)
    assert cargo(manifest) == [(26, 60, 40, 30, 12), (25, 60, 40, 31, 12)]
    assert manifest.lines[1].source_rows == tuple(range(3, 53, 2))
    assert "51 rows were joined into 2 lines" in notes(manifest)


def test_a_count_merged_over_as_many_rows_gives_each_its_own_weight(desk):
    rows = "Cartons|Size (cm)|Kg/ctn\n2|60x40x30|12\n|60x40x30|15"
    assert cargo(desk.read(file_bytes(rows, "xlsx", merges=["A2:A3"]))) == [
        (1, 60, 40, 30, 12),
        (1, 60, 40, 30, 15),
    ]
