"""A rule is applied, quoted or refused: never read and then ignored."""

import pytest

from packer_cli.model.cargo import Package, Position
from tests.manifest.sheets import file_bytes, notes

UPRIGHT, ANY = (0, 1), (0, 1, 2, 3, 4, 5)


def with_column(header, *values):
    return "\n".join([f"Name|Qty|Size (cm)|Kg each|{header}", *(f"A|4|60x40x30|12|{v}" for v in values)])


@pytest.mark.parametrize(
    ("header", "value", "field", "expected"),
    [
        ("装箱位置", "2-无要求", "position", Position.ANY),
        ("装箱位置", "2-底层", "position", Position.FLOOR),
        ("裝箱位置", "頂層", "position", Position.TOP),
        ("position", "Door", "position", Position.DOOR),
        ("Loading position", "最里 front", "position", Position.FRONT),
        ("码放要求", "正放&侧放&立放", "rotations", ANY),
        ("码放要求", "正放＆立放", "rotations", (0, 1, 4, 5)),
        ("码放要求", "侧放", "rotations", (2, 3)),
        ("orientation", "end & side", "rotations", (2, 3, 4, 5)),
        ("orientation", "any", "rotations", ANY),
        ("This side up", "Yes", "rotations", UPRIGHT),
        ("This way up?", "N", "rotations", ANY),
        ("此面向上", "↑↑", "rotations", UPRIGHT),
        ("是否可侧放", "是", "rotations", ANY),
        ("包装类别", "1-纸箱", "package", Package.CARTON),
        ("包装方式", "胶合板箱", "package", Package.CRATE),
        ("Packing", "Plywood case", "package", Package.CRATE),
        ("Package type", "Cartons on pallet", "package", Package.PALLET),
        ("Kind of packages", "Steel drum", "package", Package.CRATE),
        ("Type", "PLT", "package", Package.PALLET),
        ("单位", "托", "package", Package.PALLET),
        ("可堆叠", "否", "stackable", False),
        ("是否可堆叠", "不可堆叠", "stackable", False),
        ("Stackable (Y/N)", "FALSE", "stackable", False),
        ("stackable", "0", "stackable", False),
        ("stackable", "", "stackable", True),
        ("Non-stackable", "yes", "stackable", False),
        ("不可堆叠", "否", "stackable", True),
        ("承重(KG)", "80", "max_top_load", 80),
        ("max_top_load_kg", "0", "max_top_load", 0),
        ("Max stack weight (lb)", "100", "max_top_load", 45.359237),
        ("Top load", "0.5 t", "max_top_load", 500),
        ("承重(KG)", "不限", "max_top_load", None),
        ("最大层数", "3层", "max_layers", 3),
        ("堆码层数", "5", "max_layers", 5),
        ("Max stack", "2", "max_layers", 2),
        ("max_layers", "4", "max_layers", 4),
        ("卸货顺序", "第2站", "stop", 2),
        ("Stop no.", "3", "stop", 3),
        ("优先级", "1", "priority", 1),
        ("Priority", "2nd", "priority", 2),
        ("Remarks", "Fragile, do not stack!", "stackable", False),
        ("备注", "易碎，最多堆3层", "max_layers", 3),
        ("备注", "放底层", "position", Position.FLOOR),
        ("Marks", "Do not stack", "stackable", False),
        ("Shipping advice", "Not stackable", "stackable", False),
    ],
)
def test_rule_values(desk, header, value, field, expected):
    assert getattr(desk.read(with_column(header, value)).lines[0], field) == expected


@pytest.mark.parametrize(
    ("header", "value"),
    [
        ("装箱位置", "中间"),
        ("装箱位置", "2"),
        ("position", "not top"),
        ("position", "floor & door"),
        ("码放要求", "正放&斜放"),
        ("orientation", "not upright"),
        ("包装类别", "吨罐"),
        ("package", "no pallet"),
        ("package", "blob"),
        ("stackable", "x"),
        ("stackable", "2"),
        ("承重(KG)", "-5"),
        ("max_layers", "0"),
        ("max_layers", "2.5"),
        ("stop", "Hamburg"),
        ("priority", "high"),
    ],
)
def test_an_unknown_value_is_refused_by_name(desk, header, value):
    assert f'cell E2 (row 2, column "{header}"): "{value}"' in desk.refusal(with_column(header, value))


def test_standing_is_on_end_only_beside_the_papers_word_for_upright(desk):
    paper = desk.read(with_column("码放要求", "立放", "正放"))
    assert paper.lines[0].rotations == (4, 5)
    assert "立放" not in notes(paper)
    other = desk.read(with_column("码放要求", "立放", "立放&侧放"))
    assert [line.rotations for line in other.lines] == [UPRIGHT, (0, 1, 2, 3)]
    assert "立放 was read as upright" in notes(other)


def test_the_orientation_option_is_for_lines_that_state_none(desk):
    rows = with_column("This side up", "yes", "")
    assert [line.rotations for line in desk.read(rows).lines] == [UPRIGHT, UPRIGHT]
    assert "No orientation is given in row 3" in notes(desk.read(rows))
    assert [line.rotations for line in desk.read(rows, orientation="any").lines] == [UPRIGHT, ANY]


def test_rules_that_contradict_each_other_are_refused(desk):
    assert "contradicts" in desk.refusal(with_column("orientation|This side up", "side|yes"))
    assert "all give the stackable" in desk.refusal(with_column("Stackable|可堆叠", "yes|否"))


def test_a_rule_beside_any_article_holds_for_the_shared_carton(desk):
    rows = "Name|Ctns|Size (cm)|Stackable\nA|1|60x40x30|\nB|||no"
    assert not desk.read(file_bytes(rows, "xlsx", merges=["B2:B3", "C2:C3"])).lines[0].stackable


def test_blank_stops_among_given_ones_are_noted(desk):
    said = notes(desk.read(with_column("stop|position", "1|", "|", "|door")))
    assert "No stop is given in row 3, so that cargo stays on board to the end" in said
    assert "No stop is given in row 4, but that cargo is wanted at the door" in said


@pytest.mark.parametrize(
    "text",
    ["Not stackable", "1. 货物不可堆叠", "Note: all goods are non-stackable.", "备注：|货物不可堆叠！"],
)
def test_text_under_the_table_is_applied_to_every_line(desk, text):
    manifest = desk.read(with_column("", "", "") + "\n" + text)
    assert [line.stackable for line in manifest.lines] == [False, False]
    assert "applied to every line" in notes(manifest)


@pytest.mark.parametrize(
    "text", ["Item 2: not stackable", "木箱不可堆叠", "Not stackable above 2 m", "Keep dry"]
)
def test_text_that_is_not_understood_in_full_is_quoted(desk, text):
    manifest = desk.read(with_column("", "", "") + "\n" + text)
    assert all(line.stackable for line in manifest.lines)
    assert f'"{text}" (row 4)' in notes(manifest)


def test_a_remark_that_is_not_understood_is_quoted(desk):
    assert '"keep away from heat" (row 2)' in notes(desk.read(with_column("Notes", "keep away from heat")))


def test_a_rule_in_a_name(desk):
    lines = desk.read("Name|Qty|Size (cm)\nPump (do not stack)|1|60x40x30\nTop|1|60x40x30").lines
    assert [(line.stackable, line.position) for line in lines] == [(False, "any"), (True, "any")]


def test_a_position_column_that_numbers_the_rows_is_no_rule(desk):
    assert [line.label for line in desk.read(with_column("Position", 10, 20)).lines] == ["10", "20"]


@pytest.mark.parametrize(
    ("header", "value", "field", "expected"),
    [
        ("Floor only?", "x", "position", Position.FLOOR),
        ("是否放底层", "否", "position", Position.ANY),
        ("Top only", "TRUE", "position", Position.TOP),
        ("Rotatable", "no", "rotations", (0,)),
        ("Allow rotation", "1", "rotations", ANY),
        ("Do not rotate", "yes", "rotations", (0,)),
        ("Rotation", "side", "rotations", (2, 3)),
        ("Rotatable|Tiltable", "yes|no", "rotations", UPRIGHT),
        ("Rotatable|Package", "yes|pallet", "rotations", UPRIGHT),
        ("No tilt", "yes", "rotations", UPRIGHT),
    ],
)
def test_yes_or_no_columns(desk, header, value, field, expected):
    assert getattr(desk.read(with_column(header, value)).lines[0], field) == expected


@pytest.mark.parametrize(("field", "header"), [("floor_only", "Zeta"), ("position", "Bottom only")])
def test_a_yes_or_no_column_can_be_named(desk, field, header):
    lines = desk.read(with_column(header, "yes", "no"), columns={field: header}).lines
    assert [line.position for line in lines] == [Position.FLOOR, Position.ANY]


def test_a_column_of_own_codes_is_set_aside_but_not_an_odd_value_among_known_ones(desk):
    manifest = desk.read(with_column("Packing type|Packaging", "P1|crate", "P2|pallet"))
    assert [line.package for line in manifest.lines] == ["crate", "pallet"]
    assert 'E "Packing type" was not used: none of its values ("P1", "P2")' in notes(manifest)
    assert 'E "Priority" was not used' in notes(desk.read(with_column("Priority", "High", "Low")))
    assert '"P2" is not a known kind' in desk.refusal(with_column("Packing type", "crate", "P2"))
    assert '"P1"' in desk.refusal(with_column("Packing type", "P1"), columns={"package": "E"})


@pytest.mark.parametrize(
    ("row", "package"),
    [
        ("Water on pallets|120x80x110|60", "pallet"),
        ("瓷砖（托盘）|100x90x80|900", "pallet"),
        ("Tiles|110x110x80|900", "pallet"),
        ("Wooden case of spares|100x60x80|180", "crate"),
        ("Pallet jack|150x50x120|75", "carton"),
        ("Pallet wrap|50x30x20|12", "carton"),
        ("Cushions|120x80x60|30", "carton"),
    ],
)
def test_what_is_plainly_a_pallet_is_planned_as_one(desk, row, package):
    assert desk.read(f"Name|Size (cm)|Kg each\n{row}").lines[0].package == package


@pytest.mark.parametrize("supplier", ["宁波压铸厂", "Top Floor Door Ltd", "Stack Industries"])
def test_the_name_of_a_firm_is_no_handling_rule(desk, supplier):
    assert supplier not in notes(desk.read(with_column("Supplier", supplier)))
