import json
import re
from pathlib import Path

import pytest

from tests.cli.office import pack
from tests.manifest.sheets import file_bytes

SAMPLE = Path(__file__).parents[2] / "sample_data" / "sample.xlsx"
ROWS = """
    PACKING LIST
    Goods|Pcs|Cartons|Size|Gross weight (kg)|CBM|Stackable
    Kettle|240|40|60x40x30|500|2.88|no
    Total|240|41||500"""


@pytest.fixture
def packing_list(tmp_path):
    path = tmp_path / "list.xlsx"
    path.write_bytes(file_bytes(ROWS, "xlsx"))
    return path


def test_shows_columns_units_skipped_rows_totals_and_notes(packing_list):
    result = pack("inspect", packing_list)
    assert result.exit_code == 0
    shown = re.sub(" +", " ", result.output)
    for text in (
        'B "Pcs" -> (not used)',
        'C "Cartons" -> quantity',
        'Sizes cm as the volumes in F "CBM" show',
        "3 Kettle 40 60 x 40 x 30 12.5 carton upright not stackable",
        "1 above the header",
        "pieces 40 DOES NOT AGREE with the total in row 4",
        "weight 500 kg agrees with the total in row 4",
        "- No orientation is given",
    ):
        assert text in shown


def test_json_has_the_lines_of_a_plan_and_notes_in_the_language_asked_for(packing_list):
    document = json.loads(pack("inspect", packing_list, "--json", "--lang", "zh").stdout_bytes)
    assert list(document) == ["lines", "notes"]
    expected = {"line": 1, "name": "Kettle", "quantity": 40, "length": 60, "weight": 12.5, "stackable": False}
    assert document["lines"][0].items() >= expected.items()
    assert any("正放" in note for note in document["notes"])


def test_an_open_file_exits_1_and_a_settings_file_settles_it(tmp_path):
    path, settings = tmp_path / "list.csv", tmp_path / "office.toml"
    path.write_text("Kolit,L,W,H,Weight\n4,24,18,12,60\n")
    refused = pack("inspect", path)
    assert (refused.exit_code, refused.stdout) == (1, "")
    assert "--column quantity=" in refused.stderr
    settings.write_text(
        'length-unit = "in"\nweight-unit = "lb"\nweight-is = "line"\norientation = "any"\n'
        '[column]\nquantity = "Kolit"\n'
    )
    (line,) = json.loads(pack("inspect", path, "--json", "--config", settings).stdout)["lines"]
    assert (line["quantity"], line["length"], round(line["weight"], 3)) == (4, 60.96, 6.804)
    assert line["rotations"] == [0, 1, 2, 3, 4, 5]


@pytest.mark.parametrize("column", ["quantity", "colour=A", "quantity="])
def test_a_malformed_column_option_is_wrong_usage(packing_list, column):
    assert pack("inspect", packing_list, "--column", column).exit_code == 2


def test_the_sample_leaves_nothing_to_infer():
    document = json.loads(pack("inspect", SAMPLE, "--json").stdout)
    assert {line["package"] for line in document["lines"]} == {"carton", "crate", "pallet"}
    assert document["notes"] == []


def test_a_total_that_only_adds_up_its_column_does_not_vouch_for_the_volume(tmp_path):
    path = tmp_path / "list.csv"
    path.write_text("Name,Cartons,Size (cm),CBM\nA,100,60x40x30,7\nB,100,50x40x30,5.8\nTotal,200,,12.8\n")
    shown = re.sub(" +", " ", pack("inspect", path).output)
    assert "volume 13.2 m³ the total in row 4, 12.8, adds up the sheet's own figures" in shown
