"""The same two lines of cargo under the headers that offices write."""

import pytest

from tests.manifest.sheets import WORKBOOKS, cargo, file_bytes, notes

CARGO = [(40, 60, 40, 30, 12.5), (25, 55, 35, 42, 18)]
BODY = "\nKettle|40|60|40|30|12.5\nToaster|25|55|35|42|18"


@pytest.mark.parametrize(
    "header",
    [
        "name|quantity|length_cm|width_cm|height_cm|weight_kg",
        "品名|件数|长(cm)|宽(cm)|高(cm)|单件毛重(KG)",
        "品　名|件 数|长（ＣＭ）|宽（ＣＭ）|高（ＣＭ）|单件毛重（ＫＧ）",
        "貨物名稱|箱數|長度(公分)|寬度(公分)|高度(公分)|單箱毛重(公斤)",
        "货物名称|数量(箱)|外箱长/cm|外箱宽/cm|外箱高/cm|毛重/箱(kg)",
        "产品名称|总箱数|长cm|宽cm|高cm|每箱毛重kg",
        "*品名|*件数|*长(厘米)|*宽(厘米)|*高(厘米)|单重(千克)",
        "品名⏎Description|箱数⏎CTNS|长⏎L(cm)|宽⏎W(cm)|高⏎H(cm)|毛重⏎G.W./CTN (KGS)",
        "品名/Name|箱数/CTNS|长/Length(cm)|宽/Width(cm)|高/Height(cm)|单箱重量/kg",
        "Description of Goods|No. of Cartons|L (cm)|W (cm)|H (cm)|G.W. per carton (kgs)",
        "ITEM|QTY|LENGTH CM|WIDTH CM|HEIGHT CM|UNIT WEIGHT KG",
        "Product|Pieces|Length [cm]|Breadth [cm]|Height [cm]|Weight each [kg]",
        "Commodity|Number of packages|Length in cm|Width in cm|Height in cm|Kg per package",
        "Article|Colli|L|B|H (cm)|Gross kg/colli",
        "ItemName|CartonQty|CartonLengthCm|CartonWidthCm|CartonHeightCm|CartonWeightKg",
        "itemname|qty|lengthcm|widthcm|heightcm|unitweight (kg)",
        "Discription|Quanity|Lenght (cm)|Widht (cm)|Heigth (cm)|Unit Wieght (kg)",
        "Goods|Q'ty (ctns)|Len. (cms)|Wid. (cms)|Ht. (cms)|Kgs/Ctn",
        "SKU|# of boxes|Box length, cm|Box width, cm|Box height, cm|Box weight, kg",
        "Name|Cases|Width (cm)|Depth (cm)|Height (cm)|Case weight (kg)",
        "Name|Cartons|Length (cm)|Width (cm)|Depth (cm)|Weight (kg/ctn)",
        "Name:|Quantity:|Length (cm):|Width (cm):|Height (cm):|Weight per piece (kg):",
    ],
)
def test_header_words(desk, header):
    manifest = desk.read(header + BODY)
    assert cargo(manifest) == CARGO
    assert [line.name for line in manifest.lines] == ["Kettle", "Toaster"]


@pytest.mark.parametrize("form", ["csv", *WORKBOOKS])
@pytest.mark.parametrize(
    ("header", "merges"),
    [
        ("品名|箱数|外箱尺寸(cm)|||单箱毛重(kg)\n||长|宽|高|", "A1:A2 B1:B2 C1:E1 F1:F2"),
        ("||Carton size (L x W x H, cm)|||\nName|Cartons|L|W|H|Kg each", "C1:E1"),
        ("品名|箱数|长|宽|高|单箱毛重\nName|Ctns|Length|Width|Height|G.W.\n||(cm)|(cm)|(cm)|(kg)", ""),
        ("Name|Cartons|Length|Width|Height|Weight each\n||cm|cm|cm|kg", ""),
        ("Name|Cartons|Dimensions (cm)|||Weight each (kg)", "C1:E1"),
        ("Goods||Carton size and weight|||\nName|Cartons|L cm|W cm|H cm|Kg each", "A1:B1 C1:F1"),
        ("PACKING LIST\nShipper:|Acme Ltd||Date:|2026-03-01\nName|Ctns|L cm|W cm|H cm|Kg each", "A1:F1"),
        ("Container size:|40HQ|Total weight:|950\n\nName|Ctns|L cm|W cm|H cm|Kg each", ""),
        ("Packing list and dimensions\n\nName|Ctns|L cm|W cm|H cm|Kg each", "A1:F1"),
        ("装箱单\n||||单位：cm/kg\n品名|箱数|长|宽|高|单箱毛重", "A1:F1"),
        ("Name|Ctns|L cm|W cm|H cm|Kg each\n1|2|3|4|5|6", ""),
    ],
)
def test_headers_over_several_rows_and_under_titles(desk, form, header, merges):
    looks = {} if form == "csv" else {"merges": merges.split()}
    assert cargo(desk.read(file_bytes(header + BODY, form, **looks))) == CARGO


@pytest.mark.parametrize("form", ["csv", "xlsx"])
def test_groups_over_counts_and_weights(desk, form):
    rows = """
        Description|Quantity||Weight per carton (kg)||Size (cm)||
        |Pcs|Ctns|Net|Gross|L|W|H
        Kettle|240|40|11|12.5|60|40|30
        Toaster|100|25|16|18|55|35|42"""
    looks = {} if form == "csv" else {"merges": ["A1:A2", "B1:C1", "D1:E1", "F1:H1"]}
    assert cargo(desk.read(file_bytes(rows, form, **looks))) == CARGO


def test_any_start_and_any_order(desk):
    rows = "\n\n|||H (cm)|Kg each||W (cm)|Cartons|L (cm)\n|||30|12.5||40|40|60\n|||42|18||35|25|55"
    assert cargo(desk.read(rows)) == CARGO


def test_sides_parted_by_columns_of_x(desk):
    rows = "Name|Ctns|Size (cm)|||||Kg each\nA|40|60|x|40|x|30|12.5\nB|25|55|x|35|x|42|18"
    assert cargo(desk.read(rows)) == CARGO


def test_the_header_gives_the_order_of_sides_in_one_cell(desk):
    assert cargo(desk.read("Ctns|Size HxWxL (cm)|Kg each\n40|30x40x60|12.5\n25|42x35x55|18")) == CARGO


def test_a_base_in_one_cell_and_the_height_in_another(desk):
    rows = "Pallets|Pallet size (cm)|Height (cm)|Kg each\n4|120x80|150|300"
    assert cargo(desk.read(rows)) == [(4, 120, 80, 150, 300)]


@pytest.mark.parametrize(
    "rows",
    [
        "品名|箱数|产品尺寸(cm)|外箱尺寸(cm)|单箱毛重(kg)\nA|40|20*15*28|60*40*30|12.5",
        "品名|箱数|规格|箱规(cm)|单箱毛重(kg)\nA|40|20*15*28|60*40*30|12.5",
        "Ctns|Item L cm|Item W cm|Item H cm|Ctn L cm|Ctn W cm|Ctn H cm|Kg/ctn\n40|20|15|28|60|40|30|12.5",
        "Ctns|L in|L cm|W in|W cm|H in|H cm|Kg/ctn\n40|23.6|60|15.7|40|11.8|30|12.5",
        "Ctns|Cable length (m)|Length (cm)|Width (cm)|Height (cm)|Kg/ctn\n40|5|60|40|30|12.5",
        "Ctns|Size|Length (cm)|Width (cm)|Height (cm)|Kg/ctn\n40|XL|60|40|30|12.5",
        "Ctns|Thickness (mm)|Length (cm)|Width (cm)|Height (cm)|Kg/ctn\n40|3|60|40|30|12.5",
        "Ctns|Measurement (cm)|Measurement|Kg/ctn\n40|60x40x30|2.88|12.5",
    ],
)
def test_the_size_of_the_package_wins_over_other_sizes(desk, rows):
    assert cargo(desk.read(rows)) == CARGO[:1]


def test_two_sizes_of_equal_standing_are_refused(desk):
    rows = "Qty|Carton size (cm)|Pallet size (cm)\n4|60x40x30|120x80x150"
    assert "size=Pallet size (cm)" in desk.refusal(rows)
    assert cargo(desk.read(rows, columns={"size": "pallet size"})) == [(4, 120, 80, 150, None)]


def test_a_height_with_the_pallet_is_not_passed_over(desk):
    rows = "Qty|Length cm|Width cm|Height cm|Height incl. pallet cm\n4|120|80|100|115"
    assert "Height incl. pallet" in desk.refusal(rows)
    assert cargo(desk.read(rows, columns={"height": "E"})) == [(4, 120, 80, 115, None)]


def test_a_loading_order_is_named_as_not_used(desk):
    assert 'not used: C "装箱顺序"' in notes(desk.read("件数|尺寸(cm)|装箱顺序\n4|60x40x30|1"))


def test_a_missing_side_is_named(desk):
    message = desk.refusal("Name|Qty|Length (cm)|Width (cm)\nA|4|60|40")
    assert "no column gives the height" in message
    assert '"Width (cm)"' in message


FINNISH = "Tavara|Määrä|Pituus|Leveys|Korkeus|Paino" + BODY
OPTIONS = {"length_unit": "cm", "weight_is": "piece"}


def test_columns_are_named_by_header_or_by_letter(desk):
    assert "--column length=" in desk.refusal(FINNISH)
    fields = ("name", "quantity", "length", "width", "height", "weight")
    by_header = dict(zip(fields, FINNISH.split("\n")[0].upper().split("|"), strict=True))
    by_letter = dict(zip(fields, "ABCDEF", strict=True))
    assert cargo(desk.read(FINNISH, columns=by_header, **OPTIONS)) == CARGO
    assert cargo(desk.read(FINNISH, columns=by_letter, **OPTIONS)) == CARGO
    assert cargo(desk.read(BODY, columns=by_letter, **OPTIONS)) == CARGO


def test_a_named_column_that_is_missing_is_refused(desk):
    message = desk.refusal("Name|Qty|L cm|W cm|H cm|Kg each" + BODY, columns={"quantity": "Colli"})
    assert "--column quantity=Colli names no column" in message


def test_unknown_columns_and_misspellings_are_noted(desk):
    said = notes(desk.read("Qty|Lenght cm|W cm|H cm|Unit price|Max stack height|Zone\n4|60|40|30|9.5|120|B"))
    assert '"Lenght cm" was taken for a misspelling' in said
    assert 'not used: F "Max stack height", G "Zone".' in said


@pytest.mark.parametrize("form", WORKBOOKS)
def test_hidden_columns_are_not_used(desk, form):
    rows = "Cartons|Cartons|L cm|W cm|H cm\n99|40|60|40|30"
    manifest = desk.read(file_bytes(rows, form, hidden_columns="A"))
    assert manifest.lines[0].quantity == 40
    assert 'Hidden columns were not used: A "Cartons"' in notes(manifest)
    assert 'unhide E "H cm"' in desk.refusal(file_bytes(rows, form, hidden_columns="AE"))


@pytest.mark.parametrize(
    ("header", "language"), [("件数|长cm|宽cm|高cm", "zh"), ("Qty|L cm|W cm|H cm", "en")]
)
def test_the_language_is_that_of_the_headers(desk, header, language):
    assert desk.read(f"{header}|Name\n4|60|40|30|水壶").language == language


@pytest.mark.parametrize(
    "rows",
    [
        "Ctns|Size (cm)|Per carton||Total|\n||N.W.|G.W. (kg)|N.W.|G.W. (kg)\n40|60x40x30|11|12.5|440|500",
        "箱数|尺寸(cm)|毛重(kg)||净重(kg)|\n||合计|每箱|合计|每箱\n40|60x40x30|500|12.5|440|11",
        "Name|Qty|L|W|H|Weight each\n-|ctns|mm|mm|mm|g\nA|40|600|400|300|12500",
    ],
)
def test_groups_and_units_in_a_file_without_merged_cells(desk, rows):
    manifest = desk.read(rows)
    assert cargo(manifest) == CARGO[:1]
    assert "not used" not in notes(manifest)


@pytest.mark.parametrize(
    ("header", "kilograms"),
    [
        ("Piece weight (kg)", 120),
        ("Weight ea. kg", 120),
        ("kg/colli", 120),
        ("kg / bag", 120),
        ("weight_g", 0.12),
        ("weight_lb", 54.4311),
        ("Ext. weight kg", 12),
    ],
)
def test_headers_that_say_what_a_weight_is_of(desk, header, kilograms):
    manifest = desk.read(f"Name|Qty|Size (cm)|{header}\nFan|10|60x40x30|120")
    assert cargo(manifest) == [(10, 60, 40, 30, kilograms)]


def test_a_piece_weight_beside_articles_is_not_taken_for_that_of_a_carton(desk):
    rows = "Name|Cartons|Pcs|Piece weight (kg)|Size (cm)\nFan|10|100|1.2|60x40x30"
    assert "or of one of the articles" in desk.refusal(rows)


def test_what_is_shipped_is_loaded_and_not_what_was_ordered(desk):
    manifest = desk.read("Name|Qty ordered|Qty shipped|Size (cm)|Unit weight (kg)\nFan|12|10|60x40x30|9")
    assert cargo(manifest) == [(10, 60, 40, 30, 9)]


@pytest.mark.parametrize("header", ["Name", "SKU", "Item"])
def test_a_name_that_spells_a_unit_is_a_name(desk, header):
    manifest = desk.read(f"{header}|Qty|L (cm)|W (cm)|H (cm)\nMM|4|80|50|45")
    assert cargo(manifest) == [(4, 80, 50, 45, None)]
    assert manifest.lines[0].name == "MM"
