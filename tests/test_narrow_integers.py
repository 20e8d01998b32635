"""NumPy 1.26 on Windows makes integers of 32 bits by default. Areas in micrometres overflow them."""

import sys
from pathlib import Path

import numpy as np
import pytest

import packer_cli as pack
from packer_cli.pipeline.outputs import write_outputs
from packer_cli.planning import plan_load

SAMPLE = Path(__file__).parents[1] / "sample_data" / "sample.xlsx"


def narrowed(function, dtype_at):
    def call(*arguments, **named):
        result = function(*arguments, **named)
        asked = named.get("dtype", arguments[dtype_at] if len(arguments) > dtype_at else int)
        is_ours = sys._getframe(1).f_globals["__name__"].startswith("packer_cli")
        if not is_ours or asked is not int or result.dtype != np.int64:
            return result
        is_wide = has_wide_array(arguments) or np.abs(result).max(initial=0) >= 2**31
        return result if is_wide else result.astype(np.int32)

    return call


def has_wide_array(value):
    if isinstance(value, list | tuple):
        return any(map(has_wide_array, value))
    return getattr(value, "dtype", None) == np.int64


@pytest.mark.parametrize("options", [{}, {"pallet_types": ("EUR",)}], ids=["loose", "on pallets"])
def test_plans_and_reports_are_the_same_with_32_bit_integers(kernels, monkeypatch, tmp_path, options):
    def outputs(folder):
        folder.mkdir()
        settings = pack.Settings(container_types=("20GP",), generations=2, population=6, **options)
        write_outputs(plan_load(pack.read_manifest(SAMPLE), settings, work=0.01), folder)
        return {path.name: path.read_text("utf-8") for path in folder.iterdir() if path.suffix != ".xlsx"}

    wide = outputs(tmp_path / "wide")
    for name, dtype_at in {"array": 1, "asarray": 1, "full": 2, "zeros": 1, "arange": 3}.items():
        monkeypatch.setattr(np, name, narrowed(getattr(np, name), dtype_at))
    narrow = outputs(tmp_path / "narrow")
    assert [name for name in wide if wide[name] != narrow[name]] == []
