import pytest

from tests.manifest.sheets import Desk


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path)
