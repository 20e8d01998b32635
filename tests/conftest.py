import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from packer_cli.planning import load_kernels

# One kernel cache for the whole run and its subprocesses, kept between runs and out of the user's own.
os.environ.setdefault("PACK_CACHE_DIR", str(Path(__file__).parents[1] / ".cache"))

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def kernels():
    load_kernels()
