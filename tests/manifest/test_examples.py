"""Invented data in the layouts of real packing lists, against answers worked out beforehand."""

import json
from pathlib import Path

import pytest

from packer_cli.manifest import read_manifest
from packer_cli.model.errors import ManifestError

EXAMPLES = Path(__file__).parent / "examples"
EXPECTED = json.loads((EXAMPLES / "expected.json").read_text("utf-8"))


@pytest.mark.parametrize("name", [name for name, answer in EXPECTED.items() if "pieces" in answer])
def test_is_read(name):
    manifest, answer = read_manifest(EXAMPLES / name), EXPECTED[name]
    lines = manifest.lines
    assert sum(line.quantity for line in lines) == answer["pieces"]
    assert round(sum(line.quantity * line.size.volume for line in lines) / 1e18, 4) == answer["volume_m3"]
    assert round(sum(line.quantity * (line.weight or 0) for line in lines), 2) == answer["weight_kg"]
    assert [side / 10_000 for side in lines[0].size] == answer["first_size_cm"]
    assert bool(manifest.notes) == answer.get("note", False)


@pytest.mark.parametrize("name", [name for name, answer in EXPECTED.items() if "pieces" not in answer])
def test_is_refused(name):
    with pytest.raises(ManifestError) as caught:
        read_manifest(EXAMPLES / name)
    assert any(word in caught.value.say("en") for word in EXPECTED[name]["refused_naming_one_of"])
