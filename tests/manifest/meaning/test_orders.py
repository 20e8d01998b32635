"""Groups, sets, fillers, and where in its sheet each line stands."""

import pytest

from packer_cli.manifest import read_manifest, write_manifest
from packer_cli.model.fields import line_record
from tests.manifest.sheets import cargo, file_bytes, notes


def with_columns(header, *rows):
    return "\n".join([f"Size (cm)|Kg each|{header}", *(f"60x40x30|12|{row}" for row in rows)])


@pytest.mark.parametrize(
    "header", ["PO", "P.O. No.", "Order number", "Customer PO#", "Consignee", "订单号", "收貨人"]
)
def test_orders_and_consignees_are_groups_with_a_note(desk, header):
    manifest = desk.read(with_columns(f"Qty|{header}", "4|A-1", "2|4471", "3|"))
    assert [line.group for line in manifest.lines] == ["A-1", "4471", ""]
    assert "kept together as a group" in notes(manifest)


@pytest.mark.parametrize(
    "header", ["Order date", "Packing group", "Product group", "Loading order", "PO line"]
)
def test_other_columns_are_no_groups(desk, header):
    assert desk.read(with_columns(f"Cartons|{header}", "4|II")).lines[0].group == ""


def test_the_order_comes_before_the_consignee(desk):
    assert desk.read(with_columns("Qty|Consignee|PO", "4|Acme|17")).lines[0].group == "17"


@pytest.mark.parametrize("header", ["quantity|set|per_set", "件数|套装|套内数量"])
def test_sets(desk, header):
    lines = desk.read(with_columns(header, "3|7|", "12|7|4", "5||")).lines
    assert [(line.set_name, line.per_set) for line in lines] == [("7", 1), ("7", 4), ("", 1)]


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        (["3|dining|1", "13|dining|4"], "row 3 has 13 at 4 to a set, which makes 3.25"),
        (["3|dining|1", "16|dining|4"], 'set "dining" make no whole sets'),
        (["fill|dining|1"], "cannot be a filler"),
        (["8||4"], "names no set"),
    ],
)
def test_what_makes_no_whole_sets_is_refused(desk, rows, said):
    assert said in desk.refusal(with_columns("quantity|set|per_set", *rows))


def test_sets_may_be_what_is_counted(desk):
    assert [(line.quantity, line.set_name) for line in desk.read(with_columns("Set", 4)).lines] == [(4, "")]


@pytest.mark.parametrize("word", ["fill", "不限"])
def test_a_filler_has_no_quantity_and_no_part_in_the_total(desk, word):
    manifest = desk.read(with_columns("Qty", 4, word) + "\nTotal||4")
    assert cargo(manifest) == [(4, 60, 40, 30, 12), (0, 60, 40, 30, 12)]
    assert [line_record(line)["filler"] for line in manifest.lines] == [False, True]
    assert "agree" not in notes(manifest)


def test_fixed_stays_fixed_beside_this_side_up(desk):
    rows = with_columns("orientation|This side up|Remarks", "fixed||", "固定|yes|", "fixed||keep upright")
    assert [line.rotations for line in desk.read(rows).lines] == [(0,)] * 3


@pytest.mark.parametrize(
    ("header", "yes"), [("loose", True), ("不打托", True), ("是否打托", False), ("Palletize", False)]
)
def test_loose_lines(desk, header, yes):
    assert [line.loose for line in desk.read(with_columns(header, "yes", "no", "")).lines] == [
        yes,
        not yes,
        False,
    ]


@pytest.mark.parametrize("language", ["en", "zh"])
@pytest.mark.parametrize("name", ["left.csv", "left.xlsx"])
def test_the_new_columns_are_written_back(desk, tmp_path, name, language):
    rows = with_columns(
        "line|name|quantity|set|per_set|stackable", "1|a|2|s||yes", "2|b|8|s|4|", "3|c|fill|||no"
    )
    lines = desk.read(rows).lines
    assert [line.stackable_stated for line in lines] == [True, False, False]
    write_manifest(tmp_path / name, lines, language)
    assert read_manifest(tmp_path / name).lines == lines


def test_each_line_knows_its_rows(desk):
    rows = "Packing list\n\nName|Ctns|Size (cm)\nA|1|60x40x30\nB\n\nC|2|50x40x30"
    manifest = desk.read(file_bytes({"PL": rows}, "xlsx", merges=["B4:B5", "C4:C5"]))
    assert (manifest.sheet, list(manifest.header_rows)) == ("PL", [3])
    assert [line.source_rows for line in manifest.lines] == [(4, 5), (7,)]
