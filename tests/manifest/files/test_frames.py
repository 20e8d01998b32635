"""A pandas DataFrame is read like a sheet, and errors speak the manifest's language."""

import pandas as pd
import pytest

from packer_cli import PackError, read_manifest
from tests.manifest.sheets import cargo

COLUMNS = {
    "name": ["Kettle", "Toaster"],
    "quantity": [40, 25],
    "length_cm": [60, 55.5],
    "width_cm": [40, 35],
    "height_cm": [30, 42],
    "weight_kg": [12.5, None],
    "stackable": [True, False],
}
CARGO = [(40, 60, 40, 30, 12.5), (25, 55.5, 35, 42, None)]


@pytest.mark.parametrize(
    "shaped",
    [
        lambda frame: frame,
        lambda frame: frame.convert_dtypes(),
        lambda frame: frame.set_index("name"),
        lambda frame: pd.DataFrame([list(frame.columns), *frame.to_numpy().tolist()]),
    ],
)
def test_a_frame_is_read(shaped):
    manifest = read_manifest(shaped(pd.DataFrame(COLUMNS)))
    assert cargo(manifest) == CARGO
    assert [(line.name, line.stackable) for line in manifest.lines] == [("Kettle", True), ("Toaster", False)]


def test_what_is_no_manifest_raises_the_public_error():
    with pytest.raises(PackError, match=r'DataFrame: cell D3 .*"wide" is not a number'):
        read_manifest(pd.DataFrame(COLUMNS | {"width_cm": [40, "wide"]}))
    with pytest.raises(PackError, match="not from a dict"):
        read_manifest(COLUMNS)


def test_errors_are_in_the_language_of_the_headers():
    with pytest.raises(PackError, match=r"单元格 A2.*不是整数") as caught:
        read_manifest(pd.DataFrame({"件数": [2.5], "尺寸(cm)": ["60x40x30"]}))
    assert "is not a whole number" in caught.value.say("en")
