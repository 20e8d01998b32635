"""Packages are loaded, not the articles in them."""

import pytest

from tests.manifest.sheets import WORKBOOKS, cargo, file_bytes, notes


def counts(manifest):
    return [line.quantity for line in manifest.lines]


def sized(header, *rows):
    return "\n".join([f"{header}|Carton size (cm)", *(f"{row}|60x40x30" for row in rows)])


@pytest.mark.parametrize(
    "rows",
    [
        sized("数量|件数", "240|10", "60|5"),
        sized("件数|箱数", "240|10", "60|5"),
        sized("装箱数|箱数|总数量", "24|10|240", "12|5|60"),
        sized("Qty (pcs)|Pcs/Ctn|Ctns", "240|24|10", "60|12|5"),
        sized("Units|Units per case|Cases", "240|24|10", "60|12|5"),
        sized("Quantity|No. of pkgs", "240|10", "60|5"),
        sized("Cartons|Pallets|Cartons per pallet", "10|2|5", "5|1|5"),
        sized("Quantity|Qty/Ctn", "240|24", "55|12"),
        sized("总件数|每箱件数", "240|24", "60|12"),
        sized("数量|装箱数", "240|24", "60|12"),
        sized("C/No.|Quantity", "1-10|240", "11-15|60"),
        sized("箱号|数量", "C001~C010|240", "C011~C015|60"),
        sized("Carton No.|Qty", "1-10|10", "11-15|5"),
        sized("Ctn from|Ctn to|Pcs", "1|10|240", "11|15|60"),
        sized("Carton No.|Pcs per carton", "1 - 10|24", "11 to 15|12"),
        sized("Qty|Pieces|CBM", "240|10|0.72", "60|5|0.36"),
        sized("Amount", "10", "5"),
        sized("T.QTY|每件数量", "240|24", "60|12"),
        sized("Qty|Cartons per pallet", "10|5", "5|5"),
        "Pallet No.|Qty|Size (cm)\n1|10|60x40x30\n1|5|50x40x30",
        sized("Pallet No.|Carton No.|Qty", "1|1-10|240", "1|11-15|60"),
        sized("Qty", "10 ctns", "5箱"),
    ],
)
def test_ten_and_five_cartons(desk, rows):
    assert counts(desk.read(rows)) == [10, 5]


@pytest.mark.parametrize(
    ("rows", "mend"),
    [
        (sized("Qty|Pieces", "240|10", "60|5"), "--column quantity=Pieces"),
        (sized("Määrä", "10", "5"), "--column quantity="),
        (sized("Pcs/Ctn", "24", "12"), "--column ignore=Pcs/Ctn for one piece a row"),
        (sized("Case No.", "1-3", "2-3", "3-3"), "overlaps the numbers above it"),
        (sized("Qty|Pcs/Ctn", "10|24", "5|12"), "--column per_package=Pcs/Ctn"),
        (sized("Pallets", "2", "3"), "--column quantity="),
        (sized("Qty|CBM", "240|0.72", "60|0.36"), "is the volume of 10 packages"),
        (sized("Qty|Kg/ctn|Total kg", "240|12|120", "60|10|50"), "Check the count"),
        (sized("Case No.|Qty", "1|240", "2|60"), "package_no=Case No."),
        ("Cartons|Pcs|Product size (cm)\n10|240|20x10x10", "measures the articles"),
    ],
)
def test_a_count_that_is_open_is_refused(desk, rows, mend):
    assert mend in desk.refusal(rows)


@pytest.mark.parametrize(
    "rows", [sized("箱号|数量", "1/2|30", "2/2|7"), sized("Box ID|Units", "FB15AC0U01|24", "FB15AC0U02|24")]
)
def test_a_numbered_package_is_one_package(desk, rows):
    assert counts(desk.read(rows)) == [1, 1]


def test_options_settle_the_count(desk):
    rows = sized("Case No.|Qty", "1|240", "2|60")
    assert counts(desk.read(rows, columns={"package_no": "Case No."})) == [1, 1]
    assert counts(desk.read(rows, columns={"quantity": "Qty"})) == [240, 60]
    assert counts(desk.read(sized("Zone", "10", "5"), columns={"ignore": "Zone"})) == [1, 1]
    assert counts(desk.read(sized("Qty|CBM", "240|0.72"), columns={"quantity": "Qty"})) == [240]


def test_with_no_quantity_column_a_row_is_one_piece(desk):
    manifest = desk.read(sized("Name", "A", "B"))
    assert counts(manifest) == [1, 1]
    assert "each row was counted as one piece" in notes(manifest)


SHARED = """
    Name|Pcs|Cartons|Size (cm)|Total G.W. (kg)
    Bolts|300|2|40x30x20|36
    Nuts|300
    Washers|900
    Pumps|5|5|60x40x30|100"""
SHARED_CARGO = [(2, 40, 30, 20, 18), (5, 60, 40, 30, 20)]


@pytest.mark.parametrize("form", ["csv", *WORKBOOKS])
def test_articles_that_share_cartons_are_counted_once(desk, form):
    looks = {} if form == "csv" else {"merges": ["C2:C4", "D2:D4", "E2:E4"]}
    manifest = desk.read(file_bytes(SHARED, form, **looks))
    assert cargo(manifest) == SHARED_CARGO
    assert manifest.lines[0].name == "Bolts + Nuts + Washers"
    assert "rows 2-4 share packages" in notes(manifest)


def test_weights_of_articles_in_one_carton_add_up(desk):
    rows = SHARED.replace("|36", "|20").replace("Nuts|300", "Nuts|300|||10").replace("|900", "|900|||6")
    assert cargo(desk.read(file_bytes(rows, "xlsx", merges=["C2:C4", "D2:D4"]))) == SHARED_CARGO


def test_a_merged_size_and_weight_show_that_the_quantity_counts_articles(desk):
    rows = "Name|Qty|Size (cm)|G.W. (kg)\nBolts|300|80x60x50|90\nNuts|200\nPump|2|60x40x30|20"
    manifest = desk.read(file_bytes(rows, "xlsx", merges=["C2:C3", "D2:D3"]))
    assert cargo(manifest) == [(1, 80, 60, 50, 90), (1, 60, 40, 30, 20)]


def test_a_repeated_carton_number_is_one_carton(desk):
    rows = "Ctn No.|Name|Qty|Size (cm)|G.W. (kg)\n1|A|30|40x30x20|9\n1|B|20|40x30x20|9\n2|C|5|60x40x30|20"
    assert cargo(desk.read(rows)) == [(1, 40, 30, 20, 9), (1, 60, 40, 30, 20)]


def test_a_size_merged_over_lines_with_their_own_cartons_holds_for_each(desk):
    rows = "Name|Cartons|Size (cm)|Total G.W. (kg)\nRed|10|60x40x30|300\nBlue|20"
    manifest = desk.read(file_bytes(rows, "xlsx", merges=["C2:C3", "D2:D3"]))
    assert cargo(manifest) == [(10, 60, 40, 30, 10), (20, 60, 40, 30, 10)]


def test_a_count_merged_over_different_sizes_is_refused(desk):
    rows = "Name|Cartons|Size (cm)\nRed|10|60x40x30\nBlue||50x40x30"
    assert "merged over rows of different sizes" in desk.refusal(file_bytes(rows, "xlsx", merges=["B2:B3"]))


def test_ditto_takes_the_value_above(desk):
    rows = "品名|箱数|尺寸(cm)\n甲|1|60*40*30\n乙|2|同上\n丙|3|同上"
    assert cargo(desk.read(rows)) == [(n, 60, 40, 30, None) for n in (1, 2, 3)]


@pytest.mark.parametrize(
    "rows",
    [
        "Pallet No.|Cartons|Dimensions (cm)\n1|4|120x100x50\n2|3|120x100x60",
        "Packages|Cartons|Dimensions (cm)\n1|40|120x100x150\n2|64|120x100x130",
        "Quantity|Unit|Dimensions (cm)\n500|KG|120x100x150",
    ],
)
def test_what_is_on_a_pallet_is_not_counted_in_its_size(desk, rows):
    assert "--column quantity=" in desk.refusal(rows)


def test_numbered_pallets_are_counted_where_the_size_is_theirs(desk):
    manifest = desk.read(
        "Pallet No.|Cartons|Pallet size (cm)|G.W. (kg)\n"
        "1|40|120x100x150|480\n2-3|64|120x100x130|800\nTotal|104||1280"
    )
    assert cargo(manifest) == [(1, 120, 100, 150, 480), (2, 120, 100, 130, 400)]
    assert [line.package for line in manifest.lines] == ["pallet", "pallet"]
