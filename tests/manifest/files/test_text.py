import codecs

import pytest

from tests.manifest.sheets import cargo, csv_bytes, notes

SIMPLIFIED = "品名|件数|长（cm）|宽（cm）|高（cm）\n电热水壶|４|６０．５|40|30"
TRADITIONAL = "品名|件數|長(cm)|寬(cm)|高(cm)\n電熱水壺|4|60.5|40|30"
CARGO = [(4, 60.5, 40, 30, None)]


def english(name):
    return f"Name|Qty|L cm|W cm|H cm\n{name}|4|60.5|40|30"


@pytest.mark.parametrize(
    ("rows", "encoding"),
    [(SIMPLIFIED, e) for e in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "gbk", "gb18030")]
    + [(TRADITIONAL, "big5"), (TRADITIONAL, "gbk")],
)
def test_chinese_headers_prove_the_encoding(desk, rows, encoding):
    manifest = desk.read(csv_bytes(rows, encoding))
    assert cargo(manifest) == CARGO
    assert manifest.lines[0].name == rows.split("\n")[1][:4]
    assert "encoding" not in notes(manifest)


@pytest.mark.parametrize(
    ("name", "encoding", "label"),
    [(name, "cp1252", "Windows-1252") for name in ("Café crème", "Größe L", "Müsli", "Ø 5 – 20°C", "Pièces")]
    + [(name, "gbk", "GB18030") for name in ("电热水壶", "灯", "LED灯具", "不锈钢螺丝 M8", "A型支架")]
    + [(name, "big5", "Big5") for name in ("電熱水壺", "不鏽鋼螺絲", "層板", "桌面")],
)
def test_under_english_headers_the_code_page_is_worked_out_and_noted(desk, name, encoding, label):
    manifest = desk.read(csv_bytes(english(name), encoding))
    assert manifest.lines[0].name == name
    assert f"read as {label}" in notes(manifest)


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("delimiter", ",;\t")
def test_delimiters_and_line_ends(desk, delimiter, newline):
    manifest = desk.read(
        csv_bytes("Title, with; both\n" + english("Pots, pans; lids"), "utf-8", delimiter, newline)
    )
    assert cargo(manifest) == CARGO
    assert manifest.lines[0].name == "Pots, pans; lids"


def test_a_declared_separator(desk):
    assert cargo(desk.read(b"sep=;\r\n" + csv_bytes(english("A"), delimiter=";"))) == CARGO


@pytest.mark.parametrize("row", ["Pots, 2,4,60,40,30,", "Pots,4,60,5,40,30,fragile"])
def test_a_comma_too_many_does_not_shift_the_values(desk, row):
    text = f"Name,Qty,L cm,W cm,H cm,Notes\nA,1,60,40,30,\n{row}\n"
    assert "row 3 has 7 cells but the header has 6" in desk.refusal(text.encode())


def test_a_stray_quotation_mark_does_not_swallow_rows(desk):
    text = 'Name,Qty,L cm,W cm,H cm\n"Pipe,1,60,40,30\nPipe 2",2,60,40,30\n'
    assert "cell A2 (row 2) opens a quotation mark" in desk.refusal(text.encode())


def test_a_broken_byte_is_named_by_its_line(desk):
    data = codecs.BOM_UTF8 + csv_bytes(SIMPLIFIED) + b"caf\xe9,1,1,1,1\r\n"
    assert "line 3 is cut off or in another encoding" in desk.refusal(data)


def test_control_codes_in_a_cell_do_not_reach_the_terminal(desk):
    assert "\x1b" not in desk.refusal(english("A").replace("60.5", "\x1b[2J"))


@pytest.mark.parametrize(
    ("names", "encoding", "label"),
    [
        (["電気ケトル", "ねじ"], "cp932", "Shift-JIS"),
        (["Чайник", "Болт М8"], "cp1251", "Windows-1251"),
        (["전기 주전자", "수건"], "cp949", "CP949"),
        (["Krzesło", "Ręczniki"], "cp1250", "Windows-1250"),
        (["Çaydanlık", "Mutfak dolabı", "Kumaş"], "cp1254", "Windows-1254"),
        (["Cañería", "Stühle", "Café crème"], "cp1252", "Windows-1252"),
    ],
)
def test_names_in_a_further_code_page_under_english_headers(desk, names, encoding, label):
    rows = "Name|Qty|L cm|W cm|H cm" + "".join(f"\n{name}|4|60|40|30" for name in names)
    manifest = desk.read(csv_bytes(rows, encoding))
    assert [line.name for line in manifest.lines] == names
    assert f"read as {label}" in notes(manifest)


def test_gbk_with_the_euro_sign_of_windows(desk):
    data = csv_bytes(SIMPLIFIED.replace("电热水壶", "水壶$12"), "gbk").replace(b"$", b"\x80")
    assert desk.read(data).lines[0].name == "水壶€12"


def test_a_header_proves_no_code_page_that_the_names_do_not_fit(desk):
    manifest = desk.read(csv_bytes("Ware|Anzahl|Länge cm|Breite cm|Höhe cm\nKrzesło|4|60|40|30", "cp1250"))
    assert manifest.lines[0].name == "Krzesło" or "does not mark its encoding" in notes(manifest)


@pytest.mark.parametrize(
    ("header", "whole", "short"),
    [
        ("Net kg,Gross kg each,Qty,Price", "10,11,4,3", "6.8 7.6,40,5"),
        ("Qty,Kg each,Notes", "4,11,", "407,"),
        ("Qty,Kg each,Notes", "4,11,glass", "407,glass"),
        ("Qty,Kg each", "4,11", "7"),
    ],
)
def test_a_lost_delimiter_does_not_shift_the_values(desk, header, whole, short):
    text = f"Name,L cm,W cm,H cm,{header}\nA,60,40,30,{whole}\nB,50,40,30,{short}\nC,40,40,30,{whole}\n"
    assert "row 3 has" in desk.refusal(text.encode())


def test_empty_cells_may_be_left_off_the_end_of_a_row(desk):
    text = "Name,Qty,L cm,W cm,H cm,Kg each,{}\nA,1,60,40,30,9,{}\nB,2,60,40,30,8\nC,3,60,40,30,7\nTotal,6\n"
    remarks, stops = (desk.read(text.format(*last).encode()) for last in (("Notes", "red"), ("Stop", 2)))
    assert cargo(remarks) == cargo(stops) == [(1, 60, 40, 30, 9), (2, 60, 40, 30, 8), (3, 60, 40, 30, 7)]
    assert "Fewer cells" not in notes(remarks)
    assert "Fewer cells than in the other rows were found in rows 3-4" in notes(stops)


def test_line_numbers_that_an_export_wrote_with_a_point(desk):
    manifest = desk.read(
        b"Item,Description,Qty,L cm,W cm,H cm\n1.0,Fans,4.0,60,40,30\n2.0,Pots,2.0,60,40,30\n"
    )
    assert [float(line.label) for line in manifest.lines] == [1, 2]
