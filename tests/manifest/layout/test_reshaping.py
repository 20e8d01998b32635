"""Tables of containers, and sheets with a column for each box."""

import pytest

from tests.manifest.sheets import cargo, file_bytes, notes

LAMPS = "Name|L (cm)|W (cm)|H (cm)|Qty\nLamps|52|36|28|24"
CONTAINERS = "Type|Length|Width|Height\n40HC|1203|235|269"


@pytest.mark.parametrize(
    "rows",
    [
        f"{LAMPS}\n\n{CONTAINERS}",
        "Name|L (cm)|W (cm)|H (cm)|Qty||Container|Length|Width|Height\n"
        "Lamps|52|36|28|24||20GP|589|235|239\n||||||40HQ|1203|235|269",
        "柜型|长|宽|高\n20尺|5.9|2.35|2.39||品名|长(cm)|宽(cm)|高(cm)|箱数\n40尺高柜|12.03|2.35|2.69||台灯|52|36|28|24",
        f"车型|长|宽|高\n9.6米|960|240|250\n13米|1300|240|270\n\n{LAMPS}",
        {"Containers": CONTAINERS, "Cargo": LAMPS},
    ],
)
def test_a_table_of_containers_is_no_cargo(desk, rows):
    assert cargo(desk.read(file_bytes(rows, "xlsx"))) == [(24, 52, 36, 28, None)]


@pytest.mark.parametrize("before", [True, False])
def test_a_container_may_be_cargo(desk, before):
    header, lamps = LAMPS.split("\n")
    rows = [lamps, "20' office container|606|244|259|1"]
    assert len(desk.read("\n".join([header, *(rows[::-1] if before else rows)])).lines) == 2


@pytest.mark.parametrize("between", ["Vehicles", "Name|L (cm)|W (cm)|H (cm)|Qty"])
def test_a_section_of_lorries_is_cargo(desk, between):
    assert cargo(desk.read(f"{LAMPS}\n\n{between}\nTipper truck|820|250|310|2"))[1:] == [
        (2, 820, 250, 310, None)
    ]


BOXES = """
    SKU|Title|Expected quantity||Box 1 quantity|Box 2 quantity|Box 3 quantity
    M-1|Mug|48||24|24

    |Name of box|||P1 - B1|P1 - B2|P1 - B3
    |Box weight (kg):|||14|13.5
    |Box width (cm):|||40|35
    |Box length (cm):|||55|45
    |Box height (cm):|||30|20"""


def test_a_column_for_each_box(desk):
    manifest = desk.read(BOXES)
    assert cargo(manifest) == [(1, 55, 40, 30, 14), (1, 45, 35, 20, 13.5)]
    assert [(line.name, line.source_rows) for line in manifest.lines] == [("P1 - B1", ()), ("P1 - B2", ())]
    assert "a column for each package" in notes(manifest)


def test_a_box_with_contents_and_no_size_is_refused_by_its_real_cell(desk):
    assert "G6" in desk.refusal(BOXES.replace("24|24", "24|12|12"))
    assert 'cell F7 ("Box length (cm):"): "4S"' in desk.refusal(BOXES.replace("|45", "|4S"))


def test_a_form_with_its_labels_down_the_side(desk):
    rows = "Description|Lathe|Tools\nPackages|1|3\nDimensions (cm)|240x110x160|80x40x40\nKg each|1350|52"
    assert cargo(desk.read(rows)) == [(1, 240, 110, 160, 1350), (3, 80, 40, 40, 52)]
