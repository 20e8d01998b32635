"""Lists that a clerk reads without doubt raise no question, though their doubtful neighbours do."""

import pytest

from tests.manifest.sheets import cargo, file_bytes, notes


@pytest.mark.parametrize("header", ["Per set", "PER SET", "PerSet", "per-set", "Pcs per set", "Pcs/set"])
def test_an_own_column_is_known_however_it_is_spaced(desk, header):
    rows = f"Qty|Size (cm)|Set|{header}\n40|160x90x20|dining|1\n160|50x50x90|dining|4"
    lines = [(line.quantity, line.set_name, line.per_set) for line in desk.read(rows).lines]
    assert lines == [(40, "dining", 1), (160, "dining", 4)]


@pytest.mark.parametrize(
    ("header", "word"),
    [("Status", "Cancelled"), ("Line status", "CANCELED"), ("订单状态", "已取消"), ("Remarks", "cancelled")],
)
def test_a_cancelled_row_is_left_out(desk, header, word):
    manifest = desk.read(f"Item|Cartons|Size (cm)|{header}\nMug|40|60x40x30|OK\nJug|10|50x40x20|{word}")
    assert cargo(manifest) == [(40, 60, 40, 30, None)]
    assert "marked cancelled: row 3" in notes(manifest)


@pytest.mark.parametrize(
    ("header", "word", "columns"),
    [("Status", "Not cancelled", {}), ("Inspection", "Cancelled", {}), ("Status", "Void", {"ignore": "C"})],
)
def test_nothing_else_calls_a_row_off(desk, header, word, columns):
    assert len(desk.read(f"Cartons|Size (cm)|{header}\n40|60x40x30|{word}", columns=columns).lines) == 1


def test_a_list_with_every_row_cancelled_says_so(desk):
    assert "every row is marked cancelled" in desk.refusal("Cartons|Size (cm)|Status\n4|60x40x30|Cancelled")


@pytest.mark.parametrize("cancelled", range(3))
def test_cartons_are_loaded_once_though_an_article_in_them_is_cancelled(desk, cancelled):
    states = ["Cancelled" if at == cancelled else "OK" for at in range(3)]
    rows = "Item|Status|Pcs|Cartons|Size (cm)\nPot|OK|10|5|50x40x20\nMug|{}|8|2|60x40x30\nJug|{}|6\nLid|{}|4"
    book = file_bytes(rows.format(*states), "xlsx", merges=["D3:D5", "E3:E5"])
    assert cargo(desk.read(book)) == [(5, 50, 40, 20, None), (2, 60, 40, 30, None)]


@pytest.mark.parametrize(
    "header", ["Pallet No.|Cartons", "Pallet ID|Cases", "Pallet No.|Bags", "托盘号|件数"]
)
def test_a_numbered_pallet_is_one_piece_whatever_it_carries(desk, header):
    rows = f"{header}|Size (cm)|G.W. (kg)\n1|48|120x100x130|586\n2|40|120x80x150|610"
    assert cargo(desk.read(rows)) == [(1, 120, 100, 130, 586), (1, 120, 80, 150, 610)]


@pytest.mark.parametrize("count", ["Cartons", "Cases", "件数"])
def test_small_packages_on_numbered_pallets_are_the_pieces(desk, count):
    rows = f"Pallet No.|{count}|Size (cm)|Kg each\n1|148|60x40x30|12\n2|140|50x40x30|9"
    assert cargo(desk.read(rows)) == [(148, 60, 40, 30, 12), (140, 50, 40, 30, 9)]


@pytest.mark.parametrize(
    ("header", "cell"), [("Package type|Cartons", "Pallet"), ("SSCC|Cases", "340123450000000017")]
)
def test_cartons_of_the_size_of_their_pallet_are_questioned(desk, header, cell):
    rows = f"{header}|Size (cm)|Weight (kg)\n{cell}|48|120x100x130|586"
    assert "the cartons on one pallet" in desk.refusal(rows)
    assert cargo(desk.read(rows, columns={"ignore": "B"})) == [(1, 120, 100, 130, 586)]
    assert cargo(desk.read(rows, columns={"quantity": "B"})) == [(48, 120, 100, 130, 586)]


@pytest.mark.parametrize(
    "rows",
    [
        "Pkgs|Package type|Size (cm)\n12|Pallet|120x100x130",
        "Cases|Size (cm)\n12|120x100x130",
        "Qty|Packing|Size (cm)\n12|1 set in 1 crate|120x100x130",
        "Qty|Package type|Size (cm)\n12|1 crate|120x100x130",
        "No. & kind of pkgs|Quantity|Size (cm)\n12 crates|480|120x100x130",
        "Package type|Pcs|Size (cm)\n12 CTNS|480|120x100x130",
    ],
)
def test_twelve_large_packages(desk, rows):
    assert cargo(desk.read(rows)) == [(12, 120, 100, 130, None)]


@pytest.mark.parametrize("weight", ["Unit weight (kg)", "Weight each (kg)", "单重(kg)", "毛重/件(kg)"])
def test_a_weight_too_great_for_each_article_is_that_of_the_carton(desk, weight):
    rows = f"Cartons|Pcs/ctn|Size (cm)|{weight}\n40|24|60x40x30|12"
    assert cargo(desk.read(rows)) == [(40, 60, 40, 30, 12)]


def test_small_heavy_articles_leave_the_weight_open(desk):
    assert "one of the articles" in desk.refusal(
        "Cartons|Pcs/ctn|Size (cm)|Unit weight (kg)\n4|10|30x20x15|2.5"
    )


def test_a_line_weighs_its_articles_and_their_packing(desk):
    rows = "Cartons|Pcs/ctn|Size (cm)|Unit weight (kg)|Weight (kg)\n10|20|60x40x30|0.5|110"
    assert cargo(desk.read(rows)) == [(10, 60, 40, 30, 11)]


def test_the_weight_that_sums_goods_and_packing_is_the_gross_one(desk):
    rows = "Size (cm)|Net weight (kg)|Packaging weight (kg)|Weight (kg)\n120x80x135|600|25|625"
    assert cargo(desk.read(rows)) == [(1, 120, 80, 135, 625)]
