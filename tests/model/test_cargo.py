import pytest

from packer_cli.model.cargo import CargoClass, Package, cargo_class
from packer_cli.model.rotation import rotate
from packer_cli.model.units import MICRONS, Size, from_cm, to_cm
from tests.planning.cargo import line, manifest


def test_the_rotation_codes_are_those_of_table_1():
    expected = ["LWH", "WLH", "LHW", "HLW", "WHL", "HWL"]
    assert ["".join(rotate(Size("L", "W", "H"), code)) for code in range(6)] == expected


def test_decimal_sizes_are_exact():
    assert from_cm(0.7) * 3 == from_cm(2.1)
    assert to_cm(round(15.75 * MICRONS["in"])) == 40.005


@pytest.mark.parametrize(
    ("packages", "expected", "target"),
    [
        ([Package.CARTON, Package.CRATE], CargoClass.CARTONS, 0.90),
        ([Package.CRATE, Package.PALLET], CargoClass.MIXED, 0.88),
        ([Package.PALLET], CargoClass.PALLETS, 0.73),
    ],
)
def test_the_class_follows_the_packages(packages, expected, target):
    found = cargo_class(manifest(*(line(1, 1, 1, 1, package=package) for package in packages)).lines)
    assert (found, found.target) == (expected, target)
