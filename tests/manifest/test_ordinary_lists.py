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
