"""Which rows are cargo. None that is may be dropped, and none that is not may be shipped."""

import pytest

from tests.manifest.sheets import WORKBOOKS, cargo, file_bytes, notes

HEADER = "No.|Name|Cartons|L (cm)|W (cm)|H (cm)|Total G.W. (kg)|CBM"
KETTLE, TOASTER = "1|Kettle|40|60|40|30|500|2.88", "2|Toaster|25|50|40|40|450|2"
CARGO = [(40, 60, 40, 30, 12.5), (25, 50, 40, 40, 18)]


def sheet(between="", below=""):
    return "\n".join(filter(None, (HEADER, KETTLE, between, TOASTER, below)))


@pytest.mark.parametrize(
    "between",
    [
        "|||",
        "…|…|…|…|…|…|…|…",
        "...",
        "--|--|--|--|--",
        HEADER,
        "|Subtotal|40||||500|2.88",
        "|小计|40||||500",
    ],
)
def test_rows_between_the_lines(desk, between):
    manifest = desk.read(sheet(between, "Total||65||||950|4.88"))
    assert cargo(manifest) == CARGO
    assert "agree" not in notes(manifest)


@pytest.mark.parametrize("form", ["csv", "xlsx"])
@pytest.mark.parametrize(
    "below",
    [
        "TOTAL:||65||||950|4.88",
        "|合 计|65||||950|4.88",
        "|總計|65箱||||950KGS|4.88CBM",
        "||65||||950|4.88",
        "||||||950|4.88",
        "|Grand total|65|110|80|70|950|4.88",
        "||65|110|80|70|950|4.88",
        "Total|||110|80||950",
        "|||||Total|950|4.88",
        "Total||#REF!|#DIV/0!|||#VALUE!|4.88",
        "|||#DIV/0!|#DIV/0!|#DIV/0!",
        "|Total gross weight:|950\n|Total cartons:|65\n|Total volume:|4.88",
        "TOTAL: 65 CARTONS, G.W. 950 KGS, N.W. 880 KGS, 4.88 CBM",
        "SAY TOTAL SIXTY-FIVE (65) CARTONS ONLY",
        "共65箱，毛重950公斤",
        "|Total for order 4471|65||||950",
        "3|||||||0\n4|||||||0",
        "Total||65\n|Tel:|5551234\n|||Signature||Date: 2026-03-01",
        "|Gross weight|950\n|Volume|4.88",
    ],
)
def test_totals_and_footers(desk, form, below):
    manifest = desk.read(file_bytes(sheet(below=below), form))
    assert cargo(manifest) == CARGO
    assert "agree" not in notes(manifest)


@pytest.mark.parametrize(
    ("below", "said"),
    [
        ("Total||70||||950|4.88", "pieces in row 4, 70, does not agree with the lines, which add up to 65"),
        ("||70||||990|", "weight in row 4, 990 kg, does not agree with the lines, which add up to 950 kg"),
        ("Total||65||||950|6.1", "volume in row 4, 6.1 m³, does not agree"),
        ("Total: 66 cartons", "pieces in row 4, 66, does not agree"),
    ],
)
def test_a_total_that_does_not_agree_is_reported(desk, below, said):
    manifest = desk.read(sheet(below=below))
    assert cargo(manifest) == CARGO
    assert said in notes(manifest)


@pytest.mark.parametrize("place", ["between", "below"])
@pytest.mark.parametrize(
    "row",
    [
        "3|Fan|10||||80",
        "|Fan|10",
        "|Fan|||||80",
        "3|Fan",
        "|Total station|3||||80",
        "3|Fan||50|40|30|80",
        "3|Fan|TBD|TBD|TBD|TBD",
        "3|Fan|10|#N/A|#N/A|#N/A",
        "3|Fan|10|0|0|0",
        "||7||||80",
        "|Fan|ten",
        "|Weights|3",
        "||?|?|?|?|?|?",
    ],
)
def test_a_row_that_looks_like_cargo_is_never_dropped(desk, place, row):
    assert f"(row {3 if place == 'between' else 4}" in desk.refusal(sheet(**{place: row}))


@pytest.mark.parametrize("name", ["Total", "Total station", "合计器", "Length", "Box", "Note:"])
def test_cargo_may_have_any_name(desk, name):
    assert cargo(desk.read(sheet(below=f"3|{name}|65|30|30|30|650")))[-1] == (65, 30, 30, 30, 10)


def test_cargo_after_the_total_is_read(desk):
    manifest = desk.read(sheet(below="Total||65||||950\n\n\n3|Fan|10|50|40|30|80"))
    assert cargo(manifest) == [*CARGO, (10, 50, 40, 30, 8)]


def test_cargo_above_the_header_is_refused(desk):
    assert "row 1 looks like cargo" in desk.refusal(f"{KETTLE}\n{HEADER}\n{TOASTER}")


def test_a_second_table_in_other_units_is_refused(desk):
    assert "row 3 begins a second table" in desk.refusal(sheet(HEADER.replace("(cm)", "(mm)")))


def test_zero_quantities_are_left_out_with_a_note(desk):
    manifest = desk.read(sheet("3|Fan|0|50|40||0"))
    assert cargo(manifest) == CARGO
    assert "quantity is 0: row 3" in notes(manifest)
    assert "every quantity is 0" in desk.refusal(f"{HEADER}\n3|Fan|0|50|40|30")


def test_a_placeholder_for_a_size_is_named(desk):
    assert '"n/a" gives no value' in desk.refusal(sheet("3|Fan|10|n/a|40|30"))


def test_a_header_alone_is_no_cargo(desk):
    assert "there is no cargo" in desk.refusal(HEADER)


@pytest.mark.parametrize("form", WORKBOOKS)
def test_hidden_rows_are_cargo_unless_the_total_leaves_them_out(desk, form):
    kept = desk.read(file_bytes(sheet(), form, hidden_rows=[2]))
    assert cargo(kept) == CARGO
    assert "Hidden cargo was read like the rest: row 2" in notes(kept)
    left = desk.read(file_bytes(sheet(below="Total||25"), form, hidden_rows=[2]))
    assert cargo(left) == CARGO[1:]
    assert "Hidden cargo was left out" in notes(left)


def test_every_problem_comes_at_once_with_sheet_cell_and_value(desk):
    rows = f"{HEADER}|Stackable\n1|A|2.5|60|40|30|50\n2|B|4|-60|abc|0|50\n3|C|4|60|40|30|inf||maybe"
    problems = desk.refusal(file_bytes(rows, "xlsx")).split("\n")
    expected = [
        'cell C2 (row 2, column "Cartons"): "2.5" is not a whole number. Expected',
        'cell D3 (row 3, column "L (cm)"): "-60" is negative. Expected',
        'cell E3 (row 3, column "W (cm)"): "abc" is not a number. Expected',
        'cell F3 (row 3, column "H (cm)"): "0" is zero. Expected',
        'cell G4 (row 4, column "Total G.W. (kg)"): "inf" is not a finite number. Expected',
        'cell I4 (row 4, column "Stackable"): "maybe" is not a known answer. Expected yes or no',
        'no value in I "Stackable" is known, so it may be about something else. Use --column ignore=',
    ]
    assert len(problems) == len(expected)
    for problem, text in zip(problems, expected, strict=True):
        assert f'sheet "List": {text}' in problem


def test_a_line_that_repeats_the_count_above_it_is_no_subtotal(desk):
    assert "(row 3" in desk.refusal("Qty|Size (cm)\n10|60x40x30\n10|\n5|50x40x30")


@pytest.mark.parametrize("place", ["between", "below"])
@pytest.mark.parametrize("row", ["|Total care shampoo|{}||||470", "3|合计器|{}", "||{}||||80"])
def test_a_count_that_matches_the_sum_by_chance_makes_no_total(desk, place, row):
    count, number = (40, 3) if place == "between" else (65, 4)
    assert f"(row {number}" in desk.refusal(sheet(**{place: row.format(count)}))


def test_a_numbered_row_with_sizes_is_cargo_even_if_all_adds_up(desk):
    manifest = desk.read(sheet(below="3|Total|65|110|80|70|650"))
    assert cargo(manifest) == [*CARGO, (65, 110, 80, 70, 10)]
    assert "Row 4 looks like a total" in notes(manifest)


def test_the_sizes_of_containers_above_the_table_are_no_cargo(desk):
    containers = "Container|Length (cm)|Width (cm)|Height (cm)\n20'GP|589|235|239\n40HC|1203|235|269"
    assert cargo(desk.read(f"{containers}\n\n{sheet()}")) == CARGO
