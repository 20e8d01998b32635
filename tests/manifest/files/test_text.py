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
