import pytest

from packer_cli.manifest.files.number_formats import formatted_cell
from tests.manifest.sheets import cargo, file_bytes, ods_with

TONNES_FROM_1000 = '[>=1000]0.0," t";0" kg"'


@pytest.mark.parametrize(
    ("value", "code", "seen"),
    [
        (1250, '#,##0.00" kg"', "1250 kg"),
        (1250, '0.0," t"', "1.25 t"),
        (1250, '#,##0,.0" t"', "1.25 t"),
        (1250, r"0.0,\ \t", "1.25 t"),
        (1250, "0.00,", "1.25"),
        (2_500_000, '0.0,," t"', "2.5 t"),
        (1250, r'0\.000" t"', "1.25 t"),
        (1250, '0.0,"k"', "1250"),
        (1250, '0.0,"k lb"', "1250 lb"),
        (12500, '0!.0,"万"', "12500"),
        (1250, TONNES_FROM_1000, "1.25 t"),
        (999, TONNES_FROM_1000, "999 kg"),
        (40, '[<10]0" mm";[Red][<100]0" cm";0" in"', "40 cm"),
        (400, '[<10]0" mm";[Red][<100]0" cm";0" in"', "400 in"),
        (12, '0"; kg";0" g"', "12 ; kg"),
        (12, "0.0 [$lb]", "12 lb"),
        (12, "0.0 [$kg-407]", "12 kg"),
        (12, "[$€-407]0.00", "12"),
        (12, "[$-409]General", "12"),
        (0, '0;-0;"-"', "0"),
        (12, '_(* #,##0_);_(* (#,##0);_(* "-"_);_(@_)', "12"),
        (12, "0.00E+00", "12"),
        (12, "# ?/?", "12"),
        (0.5, "0%", "50 %"),
        (2, "[$-409]d-mmm", "1900-01-01"),
    ],
)
def test_a_number_is_read_as_a_person_sees_it(value, code, seen):
    assert formatted_cell(float(value), code).text == seen


def test_one_column_in_tonnes_and_kilograms(desk):
    rows = "Name|Qty|L cm|W cm|H cm|Weight each\nPress|1|120|100|100|1250\nFan|2|60|40|30|12"
    book = file_bytes(rows, "xlsx", formats=dict.fromkeys(("F2", "F3"), TONNES_FROM_1000))
    assert cargo(desk.read(book)) == [(1, 120, 100, 100, 1250), (2, 60, 40, 30, 12)]


@pytest.mark.parametrize(("factor", "value", "shown"), [(1000, 1250, "1,250 t"), (1, 1.25, "1,250 t")])
def test_an_open_document_style_that_scales(desk, factor, value, shown):
    style = (
        f'<number:number-style><number:number number:display-factor="{factor}"/>'
        "<number:text> t</number:text></number:number-style>"
    )
    texts = ["Size cm", "Weight each"], ["120x100x100"]
    header, row = (
        "".join(f"<table:table-cell><text:p>{t}</text:p></table:table-cell>" for t in r) for r in texts
    )
    row += f'<table:table-cell office:value-type="float" office:value="{value}"><text:p>{shown}</text:p>'
    row += "<draw:rect><text:p>check 2</text:p></draw:rect></table:table-cell>"
    table = f"<table:table-row>{header}</table:table-row><table:table-row>{row}</table:table-row>"
    assert cargo(desk.read(ods_with(f"{style}<table:table>{table}</table:table>"))) == [
        (1, 120, 100, 100, 1250)
    ]
