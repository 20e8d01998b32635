import pytest

from packer_cli.solvers.blocks.beam import DEFAULT_WORK

SHIPPED_WORK = DEFAULT_WORK


@pytest.fixture(autouse=True, scope="module")
def short_searches(kernels):
    """A fixed, small amount of work keeps these tests quick and repeatable."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("packer_cli.solvers.blocks.beam.DEFAULT_WORK", 10_000_000)
        yield
