"""Units, and piece against line weights: inferred only where the other reading is ruled out."""

import pytest

from tests.manifest.sheets import cargo, csv_bytes, file_bytes, notes

CARTONS = [(40, 60, 40, 30, 12)]


@pytest.mark.parametrize(
    "rows",
    [
        "Ctns|L (mm)|W (mm)|H (mm)|Weight each (g)\n40|600|400|300|12000",
        "Ctns|L (m)|W (m)|H (m)|Total weight (t)\n40|0.6|0.4|0.3|0.48",
        "Ctns|L (m)|W (cm)|H (mm)|Kg each\n40|0.6|40|300|12",
        "Ctns|L|W|H|Weight each\n40|0.6m|40 cm|300毫米|12 KGS",
        "Ctns|Size (cm)|Kg each\n40|600x400x300mm|12000 g",
        "Ctns|L|W|H|Dim unit|Weight each|Weight unit\n40|600|400|300|MM|12000|G",
        "Ctns|L|W|H|UOM|Weight each|UOM\n40|0.6|0.4|0.3|m|12|kg",
        "箱数|尺寸(厘米)|单箱毛重(斤)\n40|60*40*30|24",
        "All dimensions in mm\nCtns|L|W|H|Kg each\n40|600|400|300|12",
        "Ctns|Size (cm)|Kg each|Total weight (t)\n40|60x40x30|12|0.48\nTotal|||0.48",
        "Ctns|Pcs|Size (cm)|Total weight (kg)\n40|240|60x40x30|480",
        "Ctns|Size (cm)|N.W./G.W. per ctn (kg)\n40|60x40x30|10.5/12",
    ],
)
def test_stated_units_need_no_note(desk, rows):
    manifest = desk.read(rows)
    assert cargo(manifest) == CARTONS
    assert "were read in" not in notes(manifest)
    assert "agree" not in notes(manifest)


def test_inches_feet_and_pounds_are_exact(desk):
    line = desk.read("Qty|L (ft)|W (in)|H|Unit weight (lbs)\n2|4|15 3/4|5'6\"|100").lines[0]
    assert line.size == (1_219_200, 400_050, 1_676_400)
    assert line.weight == 45.359237


def test_a_piece_is_never_rounded_down(desk):
    assert desk.read("Qty|L cm|W cm|H cm\n1|33.333333|23.5|0.7").lines[0].size == (333_334, 235_000, 7_000)


def test_float_noise_is_not_a_micrometre_more(desk):
    rows = [["Qty", "L (m)", "W (m)", "H (m)"], [1, 0.1 * 3, 1.1 * 1.1, 0.57]]
    assert desk.read(file_bytes(rows, "xls")).lines[0].size == (300_000, 1_210_000, 570_000)


def test_a_unit_in_the_number_format_counts(desk):
    formats = dict.fromkeys(["B2", "C2", "D2"], '0" mm"') | {"E2": r"0.00\ \t"}
    book = file_bytes("Ctns|L|W|H|Weight each\n40|600|400|300|0.012", "xlsx", formats=formats)
    assert cargo(desk.read(book)) == CARTONS


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ("Ctns|Size|CBM|Kg each\n40|60x40x30|2.88|12", "in cm, as the volumes"),
        ("Ctns|Size|Volume|Kg each\n40|600x400x300|0.07|12", "in mm, as the volumes"),
        ("Ctns|Size (mm)|CBM|Kg each\n40|60x40x30|2.88|12", "although the sheet says mm"),
        ("Ctns|Size (cm)|CBM|Kg each\n40|600x400x300|2.88|12", "although the sheet says cm"),
        ("Ctns|Size|Kg each\n40|60x40x30|12", "in cm, as nothing else"),
        ("Ctns|Size|Kg each\n40|600x400x300|12", "in mm, as nothing else"),
        ("Ctns|Size|Kg each\n40|0.6x0.4x0.3|12", "in m, as nothing else"),
        ("Ctns|Size (cm)|Weight each\n40|60x40x30|12000", "Weights were read in g"),
        ("Ctns|Size (cm)|G.W. (kg)\n40|60x40x30|12", "one piece, as nothing else"),
        ("Ctns|Size (cm)|G.W. (kg)\n40|60x40x30|480", "its line, as nothing else"),
        ("Ctns|Size (cm)|G.W./ctn|Total G.W. (kg)\n40|60x40x30|12|480", "Weights were read in kg"),
        ("Ctns|Size (cm)|N.W. each (kg)\n40|60x40x30|12", "Only net weights"),
        ("Ctns|Size (cm)|N.W./ctn (kg)|Total G.W. (kg)\n40|60x40x30|11|480", ""),
        ("Ctns|Pcs|Size (cm)|Unit weight (kg)|Total weight (kg)\n40|240|60x40x30|2|480", "taken from E"),
    ],
)
def test_what_is_inferred_is_noted(desk, rows, said):
    manifest = desk.read(rows)
    assert cargo(manifest) == CARTONS
    assert said in notes(manifest)


def test_small_parcels_are_not_taken_for_inches(desk):
    assert cargo(desk.read("Qty|Size|Kg each\n9|12x10x8|0.5")) == [(9, 12, 10, 8, 0.5)]


def test_inches_are_shown_by_pounds_or_by_cubic_feet(desk):
    expected = [(5, 60.96, 45.72, 30.48, 13.6078)]
    assert cargo(desk.read("Cases|Size|Lbs each\n5|24x18x12|30")) == expected
    assert cargo(desk.read("Cases|Size|Cu ft|Lbs each\n5|24x18x12|15|30")) == expected


OPEN_WEIGHT = "Name|Qty|Size (cm)|Weight (kg)\nA|4|60x40x30|48\nB|2|80x40x30|30"


@pytest.mark.parametrize(
    ("more", "each"),
    [
        ("\nTotal|6||78", [12, 15]),
        ("\nTotal|6||252", [48, 30]),
        ("\nTotal gross weight: 252 kg", [48, 30]),
        ("\nC|1|50x40x30|9.5\nD|5|50x50x30|60", [12, 15, 9.5, 12]),
        ("\nA|3|60x40x30|36", [12, 15, 12]),
        ("\nA|3|60x40x30|48", [48, 30, 48]),
    ],
)
def test_the_sheet_shows_what_a_weight_is(desk, more, each):
    manifest = desk.read(OPEN_WEIGHT + more)
    assert [line.weight for line in manifest.lines] == each
    assert "Each weight in D" in notes(manifest)


@pytest.mark.parametrize(
    "rows",
    [
        "8|120x100x160|450\n6|120x100x150|400\nTotal||850",
        "4|120x80x90|410|0.864\n3|120x80x120|390|1.152\nTotal||800",
    ],
)
def test_a_sum_alone_does_not_make_light_line_weights_of_ordinary_piece_weights(desk, rows):
    assert "--weight-is piece" in desk.refusal(f"Pallets|Size (cm)|G.W. (kg)|CBM\n{rows}")


def test_a_mindless_sum_of_piece_weights_does_not_make_them_line_totals(desk):
    rows = "Name|Ctns|Size (cm)|G.W. (kg)\nA|400|60x40x30|12\nB|200|80x40x30|15\nTotal|600||27"
    assert [line.weight for line in desk.read(rows).lines] == [12, 15]


@pytest.mark.parametrize(
    ("rows", "option", "value", "expected"),
    [
        (OPEN_WEIGHT, "weight_is", "line", (4, 60, 40, 30, 12)),
        (OPEN_WEIGHT, "weight_is", "piece", (4, 60, 40, 30, 48)),
        ("Qty|L|W|H\n4|60|40|30", "length_unit", "in", (4, 152.4, 101.6, 76.2, None)),
        ("件数|长|宽|高\n4|200|150|100", "length_unit", "mm", (4, 20, 15, 10, None)),
        ("Qty|Size|Kg each\n4|24x18x12|20", "length_unit", "cm", (4, 24, 18, 12, 20)),
        ("Qty|Size (in)|Weight each\n4|20x10x10|30", "weight_unit", "kg", (4, 50.8, 25.4, 25.4, 30)),
        ("Qty|Size (mm)|Kg each\n4|60x40x30|12", "length_unit", "cm", (4, 60, 40, 30, 12)),
        ("Ctns|Pcs|Size (cm)|Kg/pc\n4|24|60x40x30|2", "weight_is", "piece", (4, 60, 40, 30, 2)),
    ],
)
def test_what_is_open_is_refused_and_an_option_settles_it(desk, rows, option, value, expected):
    assert f"--{option.replace('_', '-')}" in desk.refusal(rows)
    assert cargo(desk.read(rows, **{option: value}))[0] == expected


def test_an_option_from_a_settings_file_does_not_overrule_a_sound_header(desk):
    manifest = desk.read(
        "Ctns|Size (cm)|Kg each\n40|60x40x30|12", length_unit="in", weight_unit="lb", weight_is="line"
    )
    assert cargo(manifest) == CARTONS
    assert notes(manifest).count("was not applied") == 3


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("5|50x40x300|0.3|9|10|50", "The volume in C4 does not agree"),
        ("5|50x40x30|0.3|9|10|70", 'is not F "Total G.W. (kg)" in row 4'),
        ("5|50x40x30|0.3|11|10|50", "net weight is above the gross weight in row 4"),
        ("5|50x40x30|0.3|9|10000|50000", "do not go together in row 4"),
        ("5|50x40x30|0.3", "weight is blank or 0 in row 4"),
    ],
)
def test_one_odd_row_is_read_as_written_and_pointed_out(desk, row, said):
    good = "10|60x40x30|0.72|11|12|120\n"
    manifest = desk.read(f"Ctns|Size (cm)|CBM|N.W./ctn (kg)|G.W./ctn (kg)|Total G.W. (kg)\n{good * 2}{row}")
    assert len(manifest.lines) == 3
    assert said in notes(manifest)


@pytest.mark.parametrize(
    ("delimiter", "row", "expected"),
    [
        (";", "1.200|60,5|40|30|12,5", (1200, 60.5, 40, 30, 12.5)),
        (";", "2|120|100|90,5|1.250", (2, 120, 100, 90.5, 1250)),
        (";", "2|120|100|90.5|1,250", (2, 120, 100, 90.5, 1250)),
        (";", "1 200|20|20|20|1,250", (1200, 20, 20, 20, 1.25)),
        (",", "1,200|120|100|90|1,250", (1200, 120, 100, 90, 1250)),
        (",", "2|20|20|20|1.250", (2, 20, 20, 20, 1.25)),
        ("\t", "2|120|100|90|1'250.5", (2, 120, 100, 90, 1250.5)),
    ],
)
def test_the_decimal_mark_is_that_of_the_other_numbers(desk, delimiter, row, expected):
    rows = [["Qty", "L cm", "W cm", "H cm", "Kg each"], row.split("|")]
    assert cargo(desk.read(csv_bytes(rows, delimiter=delimiter))) == [expected]


def test_a_decimal_mark_that_nothing_settles_is_refused(desk):
    message = desk.refusal(b"Qty;L cm;W cm;H cm;Kg each\n2;80;60;50;1,250\n")
    assert '"1,250" could have a decimal mark or a thousands separator' in message


def test_naming_the_column_lets_an_option_overrule_its_header(desk):
    rows = "Ctns|Size (cm)|Kg each\n4|60x40x30|48"
    manifest = desk.read(rows, columns={"weight": "C", "size": "B"}, weight_is="line", length_unit="in")
    assert cargo(manifest) == [(4, 152.4, 101.6, 76.2, 12)]


@pytest.mark.parametrize(
    "header", ["Weight per line (kg)", "毛重(单位:KG)", "Weight (unit: kg)", "订单重量(kg)"]
)
def test_not_every_per_or_unit_means_a_piece(desk, header):
    assert cargo(desk.read(f"Ctns|Size (cm)|{header}\n40|60x40x30|480")) == CARTONS


@pytest.mark.parametrize(
    "header", ["Weight (kg/m)", "Kg per 100 pcs", "Volumetric weight (kg)", "体积重(kg)"]
)
def test_some_weights_are_not_those_of_the_cargo(desk, header):
    assert desk.read(f"Ctns|Size (cm)|{header}\n40|60x40x30|14").lines[0].weight is None


def test_piece_weights_that_look_like_line_totals_are_pointed_out(desk):
    manifest = desk.read("Ctns|Size (cm)|Kg each\n4|60x40x30|48\n3|60x40x30|36")
    assert "looks like the weight of a line" in notes(manifest)


def test_an_inferred_thousands_separator_is_named(desk):
    manifest = desk.read(b"Qty;L cm;W cm;H cm;Kg each\n2;120;100;100;1.250\n")
    assert cargo(manifest) == [(2, 120, 100, 100, 1250)]
    assert '"." as the thousands separator' in notes(manifest)


@pytest.mark.parametrize(
    "title",
    [
        "Length units:|Inches|Shipper:|Acme",
        "All measurements are given in inches",
        "|(inches)",
        "Units|Imperial",
    ],
)
def test_a_unit_above_the_header_holds(desk, title):
    assert cargo(desk.read(f"{title}\n\nQty|Length|Width|Height\n4|50|30|20")) == [(4, 127, 76.2, 50.8, None)]


@pytest.mark.parametrize(
    ("rows", "first"),
    [
        ("Qty|L|W|H\n1500|60|40|30", (1500, 60, 40, 30, None)),
        ("Qty|L|W|H\n4|120|80|95", (4, 120, 80, 95, None)),
        ("件数|长|宽|高\n30|182|94|9", (30, 182, 94, 9, None)),
        ("Qty|L|W|H\n4|1.3|0.7|0.9", (4, 130, 70, 90, None)),
        ("L|W|H\n3.74|1.23|0.85", (1, 374, 123, 85, None)),
        ("L|W|H|Weight\n4.35|1.9|2.05|3860", (1, 435, 190, 205, 3860)),
        ("Pallet #|L|W|H|Weight\n1|48|40|50|1000", (1, 121.92, 101.6, 127, 453.5924)),
    ],
)
def test_the_whole_shipment_settles_the_units(desk, rows, first):
    manifest = desk.read(rows)
    assert cargo(manifest) == [first]
    assert "in in," not in notes(manifest)


@pytest.mark.parametrize(
    "weight", ["1400-1800", "1.4 ~ 1.8 t", "approx. 1800 kg", "约1800", "1400kg to 1800kg"]
)
def test_an_estimated_weight_is_its_upper_figure(desk, weight):
    manifest = desk.read(f"Size (cm)|Weight each (kg)\n260x150x175|{weight}")
    assert manifest.lines[0].weight == 1800
    assert "upper figure" in notes(manifest)


def test_the_net_weight_of_a_line_is_not_held_against_the_gross_weight_of_a_carton(desk):
    manifest = desk.read("Ctns|Size (cm)|N.W. (kg)|G.W. (kg)\n40|60x40x30|440|12")
    assert cargo(manifest) == CARTONS
    assert "net weight is above" not in notes(manifest)


@pytest.mark.parametrize(("size", "is_odd"), [("420x310x290", False), ("1200x800x900", True)])
def test_out_of_gauge_sizes_in_a_stated_unit_are_not_odd(desk, size, is_odd):
    assert ("odd for cargo" in notes(desk.read(f"Size (cm)\n{size}"))) == is_odd
