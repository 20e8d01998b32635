import pytest

from packer_cli.planning.pallets import sharing


@pytest.fixture(autouse=True)
def _few_builds(monkeypatch):
    """More builds only make mixed pallets a little fuller."""
    monkeypatch.setattr(sharing, "_BUILDS", 60)
